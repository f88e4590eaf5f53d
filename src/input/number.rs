//! Complex numbers and indices, as programs print them and people type them.

use super::text::shortened;
use crate::error::{Result, bail};
use crate::spec::Value;
use num_complex::Complex64;

/// A finite complex number, such as `0.6`, `-1j`, `(0.6+0.8j)`, `0.6 + 0.8i` or `np.complex128(1j)`.
pub fn complex(text: &str) -> Result<Complex64> {
    match parse_complex(&unwrapped(text)) {
        // Python brackets only numbers with an imaginary part.
        Some(_) if text.trim_start().starts_with('(') && !text.contains(['j', 'J', 'i', 'I']) => {
            bail!(
                "the brackets in `{}` may mean a negative number; remove them, or write a minus sign",
                shortened(text)
            )
        }
        Some(number) if number.is_finite() => Ok(number),
        Some(_) => bail!("`{}` is NaN or infinite", shortened(text)),
        None if text.trim().is_empty() => bail!("a number is missing; write 0 for zero"),
        None => bail!("`{}` is not a number; write it as in 0.6, -1e-3, 0.8j or 0.6+0.8j", shortened(text)),
    }
}

pub fn real(text: &str) -> Result<f64> {
    match complex(text)? {
        Complex64 { re, im: 0.0 } => Ok(re),
        _ => bail!("`{}` is complex, but a real or imaginary part must be real", shortened(text)),
    }
}

/// The text in lower case, without the brackets or the type name that Python puts around a number.
fn unwrapped(text: &str) -> String {
    let text = text.trim().to_lowercase().replace(['−', '–'], "-");
    let is_type = |name: &str| {
        let name = name.trim_start_matches("np.").trim_start_matches("numpy.");
        ["", "complex", "float", "int", "uint"].contains(&name.trim_end_matches(|last: char| last.is_ascii_digit()))
    };
    match text.strip_suffix(')').and_then(|call| call.split_once('(')) {
        Some((name, inner)) if is_type(name) => inner.trim().into(),
        _ => text,
    }
}

fn parse_complex(text: &str) -> Option<Complex64> {
    let starts_second_term = |(at, sign): &(usize, char)| {
        matches!(sign, '+' | '-') && *at > 0 && !text[..*at].trim_end().ends_with(['e', '+', '-'])
    };
    let Some((at, _)) = text.char_indices().find(starts_second_term) else {
        return Some(term(text)?.0);
    };
    let ((first, first_imaginary), (second, second_imaginary)) = (term(&text[..at])?, term(&text[at..])?);
    (first_imaginary != second_imaginary).then_some(first + second)
}

/// A real or an imaginary number, and whether it is the latter.
fn term(text: &str) -> Option<(Complex64, bool)> {
    let text = text.trim();
    let text = text.strip_prefix('+').unwrap_or(text).trim_start();
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest.trim_start()));
    let size = |digits: &str| digits.parse::<f64>().ok().filter(|_| !digits.starts_with(['+', '-']));
    Some(match text.strip_suffix("im").or(text.strip_suffix(['j', 'i'])) {
        Some("") => (Complex64::new(0.0, sign), true),
        Some(factor) => (Complex64::new(0.0, sign * size(factor.trim_end_matches(['*', ' ']))?), true),
        None => (Complex64::new(sign * size(text)?, 0.0), false),
    })
}

/// Longer than the index of any register that a circuit can have room for.
const MAX_INDEX_DIGITS: usize = 1 << 16;

/// A whole number of any size: `5`, `0b101`, `0x5`, `|101>`, or `5.0` as a float column prints it.
pub fn index(text: &str) -> Result<Value> {
    let (plain, shown) = (unwrapped(text), shortened(text));
    if plain.len() > MAX_INDEX_DIGITS {
        bail!("the index `{shown}` has more than {MAX_INDEX_DIGITS} digits");
    }
    let ket = plain.strip_prefix('|').and_then(|ket| ket.strip_suffix(['>', '⟩'])).map(|bits| format!("0b{bits}"));
    if let Ok(index) = ket.as_ref().unwrap_or(&plain).parse() {
        return Ok(index);
    }
    if is_grouped(&plain, '.') || is_grouped(&plain, ',') {
        bail!("the index `{shown}` may have a thousands separator or a decimal mark; write digits only");
    }
    let float = plain.replace(',', ".");
    let Some(value) = float.parse::<f64>().ok().filter(|value| *value >= 0.0 && value.fract() == 0.0) else {
        bail!("the index `{shown}` is not a whole number of 0 or more");
    };
    // Spreadsheets round from 12 digits on, and floats from 2^53.
    let digits_given = float.split('e').next().unwrap_or("").bytes().filter(u8::is_ascii_digit).count();
    if value >= 2f64.powi(53) || (value >= 1e11 && value >= 10f64.powi(digits_given as i32)) {
        bail!(
            "the index `{shown}` is a float that may have lost digits; write all digits, or store the column as text"
        );
    }
    Ok(Value::from(value as u64))
}

/// Whether the text reads as a whole number with `mark` between groups of three digits.
pub fn is_grouped(text: &str, mark: char) -> bool {
    let Some((first, rest)) = text.trim_start_matches(['+', '-']).split_once(mark) else { return false };
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && digits(first)
        && rest.split(mark).all(|group| group.len() == 3 && digits(group))
}
