//! The options of the command line, which the Python package takes as keywords. Both read them with this code.
//!
//! ```
//! use haarc::options::{Parameters, parse};
//!
//! let parameters: Parameters = parse(["-n", "8,32", "-t", "2..4"])?;
//! assert_eq!(haarc::Construction::named("gen", &parameters)?.len(), 6);
//! # Ok::<(), haarc::Error>(())
//! ```

pub use crate::catalog::{Data, Oracles, Parameters, Sizes, Usage, usages};

use crate::circuit::Minimize;
use crate::compile::validate_target;
use crate::error::{Error, Result, bail};
use crate::spec::{Basis, Method, QasmVersion, Structure, Synthesis, Target, Uncompute};
use clap::Args;
use std::ffi::OsString;

/// Reads a group of options from words such as `--basis=cx`.
pub fn parse<T: Args>(words: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> Result<T> {
    let command = T::augment_args(clap::Command::new("haarc").no_binary_name(true).disable_help_flag(true));
    Ok(command.try_get_matches_from(words).and_then(|matches| T::from_arg_matches(&matches))?)
}

/// A group of options at its defaults, which are written once, in its `#[arg]` attributes.
pub(super) fn defaults<T: Args>() -> T {
    parse(Vec::<OsString>::new()).expect("no option is required")
}

/// The cause and the tips, in one line and without the usage text.
impl From<clap::Error> for Error {
    fn from(error: clap::Error) -> Self {
        let message = error.render().to_string();
        let is_usage = |line: &&str| line.starts_with("Usage:") || line.starts_with("For more information");
        let lines = message.trim_start_matches("error: ").lines().map(str::trim).take_while(|line| !is_usage(line));
        let lines: Vec<&str> = lines.filter(|line| !line.is_empty() && !line.starts_with("tip: to pass")).collect();
        Error::new(lines.join(" ").replace(" tip:", "; tip:"))
    }
}

/// The options that make up a [`Target`]. A report may sweep over some.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Target")]
pub struct Targets {
    /// The gates that the output may use
    #[arg(long, value_enum, default_value_t)]
    basis: Basis,
    /// Bound on the error of the whole circuit; 0 allows only floating-point rounding
    #[arg(long, default_value = "1e-9", allow_hyphen_values = true, value_parser = parse_epsilon)]
    epsilon: f64,
    /// How rotations are approximated in Clifford+T
    #[arg(long, value_enum, default_value_t)]
    synthesis: Synthesis,
    /// How temporary ANDs are erased
    #[arg(long, value_enum, default_value_t)]
    uncompute: Uncompute,
    /// Which circuit is built; `report` takes both as direct,paper
    #[arg(long, value_enum, value_delimiter = ',', default_value = "direct")]
    method: Vec<Method>,
    /// What to save at the cost of the rest; `report` takes several, as balanced,depth
    #[arg(long, value_enum, value_delimiter = ',', default_value = "balanced")]
    minimize: Vec<Minimize>,
    /// The OpenQASM version
    #[arg(long, value_enum, default_value_t)]
    qasm: QasmVersion,
    /// Whether blocks are kept as gate definitions
    #[arg(long, value_enum, default_value_t)]
    structure: Structure,
    /// Optimisation: 0 none, 1 each block on its own, 2 the whole circuit too
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 2, value_parser = clap::value_parser!(u8).range(0..=2))]
    optimisation: u8,
    /// Leave out stdgates.inc, for Braket and PennyLane
    #[arg(long)]
    no_include: bool,
}

impl Targets {
    /// One target for each method and each resource to minimize.
    pub fn all(&self) -> Vec<Target> {
        let &Self { basis, epsilon, synthesis, uncompute, qasm, structure, optimisation, no_include, .. } = self;
        let target = |method, minimize| Target {
            basis,
            epsilon,
            synthesis,
            uncompute,
            method,
            qasm,
            structure,
            optimisation,
            minimize,
            no_include,
        };
        self.method.iter().flat_map(|method| self.minimize.iter().map(|minimize| target(*method, *minimize))).collect()
    }

    /// The one target, checked.
    pub fn single(&self) -> Result<Target> {
        let Ok([target]) = <[Target; 1]>::try_from(self.all()) else {
            bail!("only `report` takes more than one --method or --minimize")
        };
        validate_target(&target)?;
        Ok(target)
    }
}

pub(super) fn parse_epsilon(text: &str) -> Result<f64> {
    let Ok(epsilon) = text.parse::<f64>() else { bail!("expected a number such as 1e-9") };
    if epsilon == 0.0 && text.split(['e', 'E']).next().is_some_and(|digits| digits.contains(|c| matches!(c, '1'..='9')))
    {
        bail!("it is too small to tell from 0");
    }
    // Adding zero turns −0 into 0.
    Ok(epsilon + 0.0)
}

pub(super) fn parse_size(text: &str) -> Result<u64> {
    let upper = text.trim().to_ascii_uppercase();
    let number = upper.trim_end_matches(char::is_alphabetic);
    let unit = upper[number.len()..].trim_end_matches('B').trim_end_matches('I');
    match (number.trim().parse::<f64>(), ["", "K", "M", "G", "T"].iter().position(|known| *known == unit)) {
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * 1024f64.powi(power as i32)) as u64),
        _ => bail!("expected a size such as 500M or 4G"),
    }
}
