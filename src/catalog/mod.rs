//! One file for each construction: its parameters, limits, registers, formula and example.
//!
//! The list of them is in `spec/construction.rs`. The gates are in `constructions/`, and the definitions that `verify`
//! compares them with are in `ideal/`, which shares no code with either.

mod complement;
mod extend;
mod r#gen;
mod limits;
mod oracle;
mod parameters;
mod program;
mod psi;
mod registers;
mod rotation;
mod sparse;
mod superpose;
mod sym;
mod unitary;

pub use parameters::{Data, Oracles, Parameters, Sizes};
pub use superpose::{prepare_weights, unit_weights};

use crate::circuit::Query;
use crate::compile::{Built, check_n, validate_target};
use crate::error::{Result, bail};
use crate::spec::{Construction, Matrix, Memory, OracleOptions, SparseState, Target, Value, with_constructions};
use num_complex::Complex64;
use parameters::Given;
use std::fmt;

/// What every construction provides.
trait Entry {
    /// How it is asked for by name; `None` if it is asked for in another way.
    fn usage() -> Option<Usage>
    where
        Self: Sized;

    fn summary(&self) -> Summary;

    /// The limits on the parameters other than n, before any work.
    fn check(&self, _target: &Target) -> Result<()> {
        Ok(())
    }

    /// The circuit, with its registers and its map as a formula.
    fn build(&self, target: &Target) -> Result<Built>;
}

/// What a header and a report say about a construction.
struct Summary {
    name: &'static str,
    /// What follows the name on the command line. Data is only summarised.
    arguments: String,
    /// The qubits per register, where that is a parameter.
    n: Option<usize>,
    /// The length of the list, or the number of queries.
    t: Option<usize>,
}

impl Summary {
    fn with_n(name: &'static str, n: usize) -> Self {
        Self { name, arguments: format!(" -n {n}"), n: Some(n), t: None }
    }

    fn with_list(name: &'static str, n: usize, t: usize) -> Self {
        Self { t: Some(t), ..Self::with_n(name, n).and(format!(" -t {t}")) }
    }

    fn and(self, more: String) -> Self {
        Self { arguments: self.arguments + &more, ..self }
    }
}

/// How a construction is asked for.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Usage {
    /// The name on the command line.
    pub name: &'static str,
    /// What it is, in one line.
    pub summary: &'static str,
    /// The options of [`Parameters`] that it takes.
    pub takes: &'static [&'static str],
    /// A shell command that emits it.
    pub example: &'static str,
    /// One construction for each size.
    read: fn(&Given) -> Result<Vec<Construction>>,
}

/// Gives each variant of [`Construction`] a struct of the same name and fields, which implements [`Entry`].
macro_rules! entries {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* },)*) => {
        $(struct $name { $($field: $type),* })*

        fn entry(construction: &Construction) -> Box<dyn Entry> {
            match construction.clone() {
                $(Construction::$name { $($field),* } => Box::new($name { $($field),* }),)*
            }
        }

        /// The constructions that have a name on the command line.
        pub fn usages() -> Vec<Usage> {
            [$($name::usage()),*].into_iter().flatten().collect()
        }
    };
}
with_constructions!(entries);

/// The checks that come before any work.
pub fn validate(construction: &Construction, target: &Target) -> Result<()> {
    let entry = entry(construction);
    validate_target(target)?;
    entry.summary().n.map_or(Ok(()), check_n)?;
    entry.check(target)
}

/// Builds a construction, with its blocks and before any pass.
pub fn build(construction: &Construction, target: &Target) -> Result<Built> {
    validate(construction, target)?;
    let built = entry(construction).build(target)?;
    Ok(Built { construction: built.construction.or_else(|| Some(construction.clone())), ..built })
}

impl Construction {
    /// The construction of this name, once for each n and t of the parameters.
    pub fn named(name: &str, parameters: &Parameters) -> Result<Vec<Self>> {
        let Some(usage) = usages().into_iter().find(|usage| usage.name == name) else {
            bail!("{name:?} is not a construction ({})", names());
        };
        parameters.allow_only(name, usage.takes)?;
        (usage.read)(&Given { name: usage.name, parameters })
    }

    pub(crate) fn name(&self) -> &'static str {
        entry(self).summary().name
    }

    pub(crate) fn n(&self) -> Option<usize> {
        entry(self).summary().n
    }

    pub(crate) fn t(&self) -> Option<usize> {
        entry(self).summary().t
    }
}

/// All names, for a message.
pub fn names() -> String {
    usages().iter().map(|usage| usage.name).collect::<Vec<_>>().join(", ")
}

/// The name and the parameters, as on the command line. Data from files is only summarised.
impl fmt::Display for Construction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Summary { name, arguments, .. } = entry(self).summary();
        write!(f, "{name}{arguments}")
    }
}

fn joined(items: impl Iterator<Item = impl fmt::Display>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}
