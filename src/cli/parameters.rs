//! A construction's name and parameters on the command line.

use super::options::OracleArguments;
use crate::circuit::Query;
use crate::error::{Error, Result, bail};
use crate::input;
use crate::oracles::MOST_QUERIES;
use crate::spec::{Construction, Memory, SparseState, Value};
use clap::{Args, ValueEnum};
use num_complex::Complex64;
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// The most rows of a report, per method.
const MOST_SIZES: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Name {
    /// t copies of a Haar-random state (-n -t [--memory])
    Gen,
    /// The step from t to t + 1 copies (-n -t [--memory])
    Extend,
    /// A sorted list to the symmetric state over its orders (-n -t)
    Sym,
    /// The state of the next copy, given the bank's list (-n -t)
    Psi,
    /// The uniform state outside a set (-n, and --set or -t)
    Complement,
    /// A state of small support (-n --amplitudes)
    Sparse,
    /// A superposition of two orthogonal states (-n --first --second --weights)
    Superpose,
    /// Rz (--angle)
    Rotation,
    /// Any unitary on up to 6 qubits (--matrix)
    Unitary,
    /// A sequence of oracle calls (-n --queries [--reflect] [--sampler])
    Oracle,
}

/// What `verify`, `report` and `draw` work on.
pub enum Subject<'a> {
    Construction(Name),
    File(&'a Path),
}

impl<'a> Subject<'a> {
    /// A construction's name wins over a file of that name, which can be given as `./gen`.
    pub fn of(word: &'a Path) -> Result<Self> {
        let text = word.to_string_lossy();
        match Name::from_str(&text, false) {
            Ok(name) => Ok(Self::Construction(name)),
            Err(_) if text == "-" || word.exists() || text.contains(['.', '/']) => Ok(Self::File(word)),
            Err(_) => {
                let names: Vec<String> = Name::value_variants().iter().map(|name| name.text()).collect();
                bail!("{text:?} is neither a file nor a construction ({})", names.join(", "))
            }
        }
    }
}

impl Name {
    fn text(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_string()).unwrap_or_default()
    }

    fn takes(self) -> &'static [&'static str] {
        match self {
            Name::Gen | Name::Extend => &["-n", "-t", "--memory"],
            Name::Sym | Name::Psi => &["-n", "-t"],
            Name::Complement => &["-n", "-t", "--set"],
            Name::Sparse => &["-n", "--amplitudes", "--normalize"],
            Name::Superpose => &["-n", "--first", "--second", "--weights", "--normalize"],
            Name::Rotation => &["--angle"],
            Name::Unitary => &["--matrix"],
            Name::Oracle => &["-n", "--queries", "--reflect", "--sampler"],
        }
    }
}

/// Sizes such as `4`, `1..8` or `2,4,8..10`. A range includes both ends.
#[derive(Clone)]
pub struct Sizes(Vec<usize>);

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

#[derive(Args)]
#[command(next_help_heading = "Parameters")]
pub struct Parameters {
    /// Qubits per register; `report` also takes ranges and lists, such as 1..8 or 2,4,8
    #[arg(short, allow_negative_numbers = true)]
    n: Option<Sizes>,
    /// Copies, or entries of the list; `report` also takes ranges and lists
    #[arg(short, allow_negative_numbers = true)]
    t: Option<Sizes>,
    /// What the bank stores [default: sorted]
    #[arg(long, value_enum)]
    memory: Option<Memory>,
    /// The values to leave out, such as 1,5,6
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    set: Option<String>,
    /// The state: CSV with the columns index,re,im, or JSON
    #[arg(long, value_name = "FILE")]
    amplitudes: Option<PathBuf>,
    /// The first state, in the format of --amplitudes
    #[arg(long, value_name = "FILE")]
    first: Option<PathBuf>,
    /// The second state, orthogonal to the first
    #[arg(long, value_name = "FILE")]
    second: Option<PathBuf>,
    /// The two weights, such as 0.6,0.8j
    #[arg(long, value_name = "Z0,Z1", allow_hyphen_values = true)]
    weights: Option<String>,
    /// Rescale states and weights whose norm is not 1
    #[arg(long)]
    normalize: bool,
    /// The angle, such as 0.3 or pi/7
    #[arg(long, allow_hyphen_values = true)]
    angle: Option<String>,
    /// The matrix: .npy, or JSON rows of [re, im]
    #[arg(long, value_name = "FILE")]
    matrix: Option<PathBuf>,
    /// The calls in order, from gen, reflect, verify, mint, check, eval, invert, transpose and conjugate; mint*100 repeats one
    #[arg(long, value_delimiter = ',', value_parser = parse_repeated_query)]
    queries: Vec<(Query, usize)>,
    #[command(flatten)]
    pub oracle: OracleArguments,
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
    pub fn allow_only(&self, what: &str, allowed: &[&str]) -> Result<()> {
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
            ("--reflect", self.oracle.reflect.is_some()),
            ("--sampler", self.oracle.sampler.is_some()),
            ("--inputs", self.oracle.inputs.is_some()),
        ];
        match given.iter().find(|(option, given)| *given && !allowed.contains(option)) {
            Some((option, _)) => bail!("{what} does not take {option}"),
            None => Ok(()),
        }
    }

    pub fn single(&self, name: Name) -> Result<Construction> {
        let Ok([construction]) = <[Construction; 1]>::try_from(self.all(name)?) else {
            bail!("only `report` takes more than one value for -n or -t");
        };
        Ok(construction)
    }

    /// One construction for each n and t.
    pub fn all(&self, name: Name) -> Result<Vec<Construction>> {
        self.allow_only(&name.text(), name.takes())?;
        let missing = |option: &str| Error::new(format!("{} needs {option}", name.text()));
        let ns = || self.n.as_ref().map(|sizes| &sizes.0).ok_or_else(|| missing("-n"));
        let per_n = |make: &dyn Fn(usize) -> Construction| Ok(ns()?.iter().copied().map(make).collect());
        let per_size = |make: &dyn Fn(usize, usize) -> Construction| {
            let (ns, ts) = (ns()?, &self.t.as_ref().ok_or_else(|| missing("-t"))?.0);
            if ns.len() * ts.len() > MOST_SIZES {
                bail!("{} sizes are past the limit of {MOST_SIZES}", ns.len() * ts.len());
            }
            Ok(ns.iter().flat_map(|n| ts.iter().map(|t| make(*n, *t))).collect())
        };
        let state = |file: &Option<PathBuf>, option: &str| self.state(file.as_ref().ok_or_else(|| missing(option))?);
        let memory = self.memory.unwrap_or_default();
        match name {
            Name::Gen => per_size(&|n, t| Construction::Gen { n, t, memory }),
            Name::Extend => per_size(&|n, t| Construction::Extend { n, t, memory }),
            Name::Sym => per_size(&|n, t| Construction::Sym { n, t }),
            Name::Psi => per_size(&|n, t| Construction::Psi { n, t }),
            Name::Complement => match (&self.set, &self.t) {
                (Some(set), None) => {
                    let values = set.split(',').filter(|value| !value.trim().is_empty()).map(Value::from_str);
                    let set = values.collect::<Result<Vec<_>>>().map_err(|error| error.about("--set"))?;
                    per_n(&|n| Construction::Complement { n, set: set.clone() })
                }
                (None, Some(_)) => per_size(&|n, t| Construction::ComplementOfList { n, t }),
                _ => Err(missing("either --set or -t")),
            },
            Name::Sparse => {
                let state = state(&self.amplitudes, "--amplitudes")?;
                per_n(&|n| Construction::Sparse { n, state: state.clone() })
            }
            Name::Superpose if self.first == self.second && self.first.as_deref() == Some(Path::new("-")) => {
                bail!("standard input can hold only one of --first and --second")
            }
            Name::Superpose => {
                let (first, second) = (state(&self.first, "--first")?, state(&self.second, "--second")?);
                let weights = self.weights.as_ref().ok_or_else(|| missing("--weights"))?;
                let weights = self.weights(weights).map_err(|error| error.about("--weights"))?;
                per_n(&|n| Construction::Superpose { n, first: first.clone(), second: second.clone(), weights })
            }
            Name::Rotation => {
                Ok(vec![Construction::Rotation { angle: self.angle.clone().ok_or_else(|| missing("--angle"))? }])
            }
            Name::Unitary => {
                let matrix = input::matrix(self.matrix.as_ref().ok_or_else(|| missing("--matrix"))?)?;
                Ok(vec![Construction::Unitary { matrix }])
            }
            Name::Oracle if self.queries.is_empty() => Err(missing("--queries")),
            Name::Oracle => {
                let queries: Vec<Query> = self.queries.iter().flat_map(|(query, times)| vec![*query; *times]).collect();
                per_n(&|n| Construction::Oracle { n, queries: queries.clone(), options: self.oracle.options() })
            }
        }
    }

    fn state(&self, file: &Path) -> Result<SparseState> {
        let amplitudes = input::amplitudes(file)?;
        let state = if self.normalize { SparseState::normalized(amplitudes) } else { SparseState::new(amplitudes) };
        state.map_err(|error| error.about(input::text::name(file)))
    }

    fn weights(&self, text: &str) -> Result<[Complex64; 2]> {
        let [first, second] = text.split(',').collect::<Vec<_>>()[..] else {
            bail!("expected two numbers with a comma between them, such as 0.6,0.8j");
        };
        let weights = [input::complex(first)?, input::complex(second)?];
        let norm = weights[0].norm().hypot(weights[1].norm());
        Ok(if self.normalize && norm > 0.0 { weights.map(|weight| weight / norm) } else { weights })
    }
}
