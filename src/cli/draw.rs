//! `haarc draw`

use super::options::TargetArguments;
use super::output::Destination;
use super::parameters::{Parameters, Subject};
use crate::circuit::Circuit;
use crate::compile::build;
use crate::draw::{self, Level};
use crate::error::{Result, bail};
use crate::input;
use crate::qasm::reader::{Origin, read};
use crate::spec::Target;
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Detail {
    /// One wire per register, and the blocks that the construction is made of
    Block,
    /// One wire per qubit, and the gates that `emit` writes
    Gate,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Svg,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A construction as for `emit`, or an OpenQASM file; - is standard input
    #[arg(value_name = "CONSTRUCTION|FILE")]
    subject: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// [default: svg for a file, text for a .txt file or standard output]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// [default: gate for a small circuit without blocks, otherwise block]
    #[arg(long, value_enum)]
    level: Option<Detail>,
    /// How many levels of blocks to open
    #[arg(long, value_name = "LEVELS")]
    depth: Option<usize>,
    #[command(flatten)]
    parameters: Parameters,
    #[command(flatten)]
    target: TargetArguments,
}

pub fn execute(arguments: Arguments) -> Result<()> {
    let destination = Destination::new(arguments.output.as_deref())?;
    let extension = arguments.output.as_ref().and_then(|path| path.extension()?.to_str()).map(str::to_lowercase);
    let format = match (arguments.format, extension.as_deref()) {
        (Some(format), _) => format,
        (None, Some("svg")) => Format::Svg,
        (None, None) if !matches!(destination, Destination::Standard) => Format::Svg,
        (None, None | Some("txt")) => Format::Text,
        (None, Some(_)) => bail!("pictures are SVG or text: name the file .svg or .txt, or pass --format"),
    };
    let (circuit, level) = subject(&arguments)?;
    destination.write_text(match format {
        Format::Text => draw::text(&circuit, level)?,
        Format::Svg => draw::svg(&circuit, level)?,
    })
}

fn subject(arguments: &Arguments) -> Result<(Circuit, Level)> {
    if matches!(arguments.level, Some(Detail::Gate)) && arguments.depth.is_some() {
        bail!("--depth opens blocks, so it does not go with --level gate");
    }
    let level_for = |circuit: &Circuit| match (arguments.level, arguments.depth) {
        (_, Some(depth)) => Level::Blocks { depth },
        (Some(Detail::Block), None) => Level::blocks_of(circuit),
        (Some(Detail::Gate), None) => Level::Gates,
        (None, None) => Level::suiting(circuit),
    };
    let target = arguments.target.single()?;
    match Subject::of(&arguments.subject)? {
        Subject::Construction(name) => {
            let built = build(&arguments.parameters.single(name)?, &target)?;
            match level_for(&built.circuit) {
                Level::Gates => {
                    draw::check_width(&built.circuit)?;
                    Ok((built.compile(&target, &|_, _| {})?.circuit, Level::Gates))
                }
                blocks => Ok((built.circuit, blocks)),
            }
        }
        Subject::File(path) => {
            arguments.parameters.allow_only("a file", &[])?;
            if target != Target::default() {
                bail!("a file is drawn as it is, so it takes no target options; run `haarc compile` on it first");
            }
            let circuit = read(&input::text::read(path)?, &Origin::of_file(path))?;
            let level = level_for(&circuit);
            Ok((circuit, level))
        }
    }
}
