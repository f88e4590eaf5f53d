//! The parameters of all constructions, as options. Each construction reads its own.

use crate::circuit::Query;
use crate::error::{Error, Result, bail};
use crate::input;
use crate::oracles::MOST_QUERIES;
use crate::spec::{Construction, Inputs, Matrix, Memory, OracleOptions, Reflection, Sampler, SparseState, Value};
use clap::Args;
use num_complex::Complex64;
use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;

/// The most rows of a report, per target.
const MOST_SIZES: usize = 10_000;

type Amplitudes = Vec<(Value, Complex64)>;

/// A state or a matrix.
#[derive(Clone, Debug)]
pub enum Data<T> {
    /// In a file; `-` is standard input.
    File(PathBuf),
    /// In memory.
    Given(T),
}

impl<T> From<OsString> for Data<T> {
    fn from(path: OsString) -> Self {
        Self::File(path.into())
    }
}

/// Sizes such as `4`, `1..8` or `2,4,8..10`. A range includes both ends.
#[derive(Clone, Debug)]
pub struct Sizes(pub Vec<usize>);

impl FromStr for Sizes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut sizes = Vec::new();
        for part in text.split(',') {
            let (low, high) = part.split_once("..").unwrap_or((part, part));
            let (Ok(low), Ok(high)) = (low.trim().parse::<usize>(), high.trim().parse::<usize>()) else {
                bail!("expected a whole number, a range such as 1..8, or a list such as 2,4,8");
            };
            if low > high {
                bail!("the range {part} runs backwards");
            }
            if high - low >= MOST_SIZES - sizes.len() {
                bail!("the limit is {MOST_SIZES} sizes");
            }
            sizes.extend(low..=high);
        }
        Ok(Self(sizes))
    }
}

/// The options that go with a construction's name.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Parameters")]
#[non_exhaustive]
pub struct Parameters {
    /// Qubits per register; `report` also takes ranges and lists, such as 1..8 or 2,4,8
    #[arg(short, allow_negative_numbers = true)]
    pub n: Option<Sizes>,
    /// Copies, or entries of the list; `report` also takes ranges and lists
    #[arg(short, allow_negative_numbers = true)]
    pub t: Option<Sizes>,
    /// What the bank stores [default: sorted]
    #[arg(long, value_enum)]
    pub memory: Option<Memory>,
    /// The values to leave out, such as 1,5,6
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    pub set: Option<String>,
    /// The state: CSV with the columns index,re,im, or JSON
    #[arg(long, value_name = "FILE")]
    pub amplitudes: Option<Data<Amplitudes>>,
    /// The first state, in the format of --amplitudes
    #[arg(long, value_name = "FILE")]
    pub first: Option<Data<Amplitudes>>,
    /// The second state, orthogonal to the first
    #[arg(long, value_name = "FILE")]
    pub second: Option<Data<Amplitudes>>,
    /// The two weights, such as 0.6,0.8j
    #[arg(long, value_name = "Z0,Z1", allow_hyphen_values = true)]
    pub weights: Option<String>,
    /// Rescale states and weights whose norm is not 1
    #[arg(long)]
    pub normalize: bool,
    /// The angle, such as 0.3 or pi/7
    #[arg(long, allow_hyphen_values = true)]
    pub angle: Option<String>,
    /// The matrix: .npy, or JSON rows of [re, im]
    #[arg(long, value_name = "FILE")]
    pub matrix: Option<Data<Matrix>>,
    /// The calls in order, from gen, reflect, verify, mint, check, eval, invert, transpose and conjugate; mint*100 repeats one
    #[arg(long, value_delimiter = ',', value_parser = parse_repeated_query)]
    pub queries: Vec<(Query, usize)>,
    #[command(flatten)]
    #[allow(missing_docs, reason = "a comment here would become the command's help")]
    pub oracles: Oracles,
}

/// The options that say how oracle calls are answered.
#[derive(Args, Clone, Debug, Default)]
#[non_exhaustive]
#[command(next_help_heading = "Oracles")]
pub struct Oracles {
    /// The reflection of the state sampler [default: auto]
    #[arg(long, value_enum)]
    pub reflect: Option<Reflection>,
    /// The method of the unitary sampler [default: auto]
    #[arg(long, value_enum)]
    pub sampler: Option<Sampler>,
    /// What a program's qubits hold at the start [default: zero]
    #[arg(long, value_enum)]
    pub inputs: Option<Inputs>,
}

impl Oracles {
    /// With the defaults filled in.
    pub fn options(&self) -> OracleOptions {
        OracleOptions {
            reflect: self.reflect.unwrap_or_default(),
            sampler: self.sampler.unwrap_or_default(),
            inputs: self.inputs.unwrap_or_default(),
        }
    }
}

/// `mint`, or `mint*100`.
fn parse_repeated_query(text: &str) -> Result<(Query, usize)> {
    let (name, times) = text.split_once('*').unwrap_or((text, "1"));
    let Some(query) = Query::ALL.into_iter().find(|query| query.name() == name.trim().trim_start_matches("haar_"))
    else {
        bail!("expected one of {}", Query::ALL.map(Query::name).join(", "));
    };
    match times.trim().parse() {
        Ok(times @ 1..=MOST_QUERIES) => Ok((query, times)),
        _ => bail!("expected a number of repeats from 1 to {MOST_QUERIES} after the *, as in mint*100"),
    }
}

impl Parameters {
    /// Refuses a parameter that `what` would ignore.
    pub(crate) fn allow_only(&self, what: &str, allowed: &[&str]) -> Result<()> {
        let given = [
            ("-n", self.n.is_some()),
            ("-t", self.t.is_some()),
            ("--memory", self.memory.is_some()),
            ("--set", self.set.is_some()),
            ("--amplitudes", self.amplitudes.is_some()),
            ("--first", self.first.is_some()),
            ("--second", self.second.is_some()),
            ("--weights", self.weights.is_some()),
            ("--normalize", self.normalize),
            ("--angle", self.angle.is_some()),
            ("--matrix", self.matrix.is_some()),
            ("--queries", !self.queries.is_empty()),
            ("--reflect", self.oracles.reflect.is_some()),
            ("--sampler", self.oracles.sampler.is_some()),
            ("--inputs", self.oracles.inputs.is_some()),
        ];
        match given.iter().find(|(option, given)| *given && !allowed.contains(option)) {
            Some((option, _)) => bail!("{what} does not take {option}"),
            None => Ok(()),
        }
    }
}

/// The parameters that were given with one name.
pub struct Given<'a> {
    pub name: &'static str,
    pub parameters: &'a Parameters,
}

impl Given<'_> {
    pub fn missing(&self, option: &str) -> Error {
        Error::new(format!("{} needs {option}", self.name))
    }

    pub fn memory(&self) -> Memory {
        self.parameters.memory.unwrap_or_default()
    }

    fn ns(&self) -> Result<&[usize]> {
        Ok(&self.parameters.n.as_ref().ok_or_else(|| self.missing("-n"))?.0)
    }

    pub fn each_n(&self, make: impl Fn(usize) -> Construction) -> Result<Vec<Construction>> {
        Ok(self.ns()?.iter().copied().map(make).collect())
    }

    pub fn each_size(&self, make: impl Fn(usize, usize) -> Construction) -> Result<Vec<Construction>> {
        let (ns, ts) = (self.ns()?, &self.parameters.t.as_ref().ok_or_else(|| self.missing("-t"))?.0);
        if ns.len() * ts.len() > MOST_SIZES {
            bail!("{} sizes are past the limit of {MOST_SIZES}", ns.len() * ts.len());
        }
        Ok(ns.iter().flat_map(|n| ts.iter().map(|t| make(*n, *t))).collect())
    }

    pub fn state(&self, data: &Option<Data<Amplitudes>>, option: &str) -> Result<SparseState> {
        let (amplitudes, name) = match data.as_ref().ok_or_else(|| self.missing(option))? {
            Data::File(path) => (input::amplitudes(path)?, input::text::name(path)),
            Data::Given(amplitudes) => (amplitudes.clone(), option.to_string()),
        };
        let state =
            if self.parameters.normalize { SparseState::normalized(amplitudes) } else { SparseState::new(amplitudes) };
        state.map_err(|error| error.about(name))
    }
}
