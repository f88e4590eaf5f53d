//! Plain descriptions of what to build and how. An emitted file's header stores them.

mod construction;
mod data;
mod target;

pub(crate) use construction::with_constructions;
pub use construction::{Construction, Inputs, Memory, OracleOptions, Reflection, Sampler};
pub(crate) use data::NORM_TOLERANCE;
pub use data::{Matrix, SparseState, Value};
pub use target::{Basis, Method, QasmVersion, Structure, Synthesis, Target, Uncompute};

/// Options at their default stay out of a header, which keeps the bytes of files that do not use them.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Defines an option whose values have the same names on the command line and in a header. The first is the default.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $(#[$first_doc:meta])* $first:ident = $first_text:literal,
        $($(#[$value_doc:meta])* $value:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[derive(serde::Serialize, serde::Deserialize, clap::ValueEnum)]
        #[non_exhaustive]
        pub enum $name {
            $(#[$first_doc])* #[default] #[serde(rename = $first_text)] #[value(name = $first_text)] $first,
            $($(#[$value_doc])* #[serde(rename = $text)] #[value(name = $text)] $value,)*
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { Self::$first => $first_text, $(Self::$value => $text,)* })
            }
        }
    };
}
use choice;
