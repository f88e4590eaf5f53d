//! `haarc draw`

use super::takes_no_options;
use crate::api::Subject;
use crate::catalog::build;
use crate::circuit::Circuit;
use crate::draw::{self, Level};
use crate::error::{Result, bail};
use crate::monitor::Monitor;
use crate::spec::Target;

/// How much a picture shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Detail {
    /// One wire per register, and the blocks that the construction is made of
    Block,
    /// One wire per qubit, and the gates that `emit` writes
    Gate,
}

/// What a picture is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it")]
pub enum PictureFormat {
    Text,
    Svg,
}

/// The options of [`draw`]. Start from [`DrawOptions::default`] and set fields.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct DrawOptions {
    /// The kind of picture [default: text, or svg for an output file that is not .txt]
    #[arg(long, value_enum)]
    pub format: Option<PictureFormat>,
    /// What it shows [default: gate for a small circuit without blocks, otherwise block]
    #[arg(long, value_enum)]
    pub level: Option<Detail>,
    /// How many levels of blocks to open
    #[arg(long, value_name = "LEVELS")]
    pub depth: Option<usize>,
}

impl DrawOptions {
    fn level_for(&self, circuit: &Circuit) -> Level {
        match (self.level, self.depth) {
            (_, Some(depth)) => Level::Blocks { depth },
            (Some(Detail::Block), None) => Level::blocks_of(circuit),
            (Some(Detail::Gate), None) => Level::Gates,
            (None, None) => Level::suiting(circuit),
        }
    }
}

/// A picture of a construction, or of OpenQASM as it stands.
pub fn draw(subject: &Subject, target: &Target, options: &DrawOptions, monitor: &Monitor) -> Result<String> {
    if options.level == Some(Detail::Gate) && options.depth.is_some() {
        bail!("--depth opens blocks, so it does not go with --level gate");
    }
    let render = if options.format == Some(PictureFormat::Svg) { draw::svg } else { draw::text };
    monitor.watch(|| match subject {
        Subject::Construction(construction) => {
            let built = build(construction, target)?;
            match options.level_for(&built.circuit) {
                Level::Gates => {
                    draw::check_width(&built.circuit)?;
                    render(&built.compile(target)?.circuit, Level::Gates)
                }
                blocks => render(&built.circuit, blocks),
            }
        }
        Subject::Source(source, oracles) => {
            takes_no_options("a file is drawn as it is", oracles, std::slice::from_ref(target))?;
            let circuit = source.circuit()?;
            render(&circuit, options.level_for(&circuit))
        }
    })
}
