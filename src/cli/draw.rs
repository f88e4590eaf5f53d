//! `haarc draw`

use super::output::Destination;
use crate::command::{self, DrawOptions, PictureFormat};
use crate::options::{Parameters, Targets};
use crate::{Error, Monitor, Result, Subject};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A construction as for `emit`, or an OpenQASM file; - is standard input
    #[arg(value_name = "CONSTRUCTION|FILE")]
    subject: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: DrawOptions,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    targets: Targets,
}

pub fn execute(arguments: Arguments) -> Result<()> {
    let Arguments { subject, output, mut options, parameters, targets } = arguments;
    let destination = Destination::new(output.as_deref())?;
    let extension = output.as_ref().and_then(|path| path.extension()?.to_str()).map(str::to_lowercase);
    options.format = Some(match (options.format, extension.as_deref()) {
        (Some(format), _) => format,
        (None, Some("svg")) => PictureFormat::Svg,
        (None, None) if !matches!(destination, Destination::Standard) => PictureFormat::Svg,
        (None, None | Some("txt")) => PictureFormat::Text,
        (None, Some(_)) => {
            return Err(Error::new("pictures are SVG or text: name the file .svg or .txt, or pass --format"));
        }
    });
    let (target, subject) = (targets.single()?, Subject::single(Subject::named(&subject, &parameters)?)?);
    destination.write_text(command::draw(&subject, &target, &options, &Monitor::default())?)
}
