//! The names that columns and keys go by.

pub const INDEX_NAMES: [&str; 7] = ["index", "idx", "indices", "basis", "basisstate", "state", "ket"];
pub const AMPLITUDE_NAMES: [&str; 5] = ["amplitude", "amplitudes", "amp", "value", "coefficient"];
pub const REAL_NAMES: [&str; 4] = ["re", "real", "realpart", "reamplitude"];
pub const IMAGINARY_NAMES: [&str; 5] = ["im", "imag", "imaginary", "imaginarypart", "imamplitude"];

/// Whether a key or a column heading is one of `names`, whatever its case, spaces and punctuation.
pub fn is_named(heading: &str, names: &[&str]) -> bool {
    let letters = || heading.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase);
    names.iter().any(|name| name.chars().eq(letters()))
}
