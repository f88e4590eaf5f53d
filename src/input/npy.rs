//! NumPy arrays of any numeric type. `npyz` reads the header; its readers lack half and long floats.

use crate::error::{Error, Result, bail};
use npyz::{DType, Endianness, NpyFile, Order, TypeChar};
use num_complex::Complex64;

const MAGIC: &[u8] = b"\x93NUMPY";

pub fn is_start_of(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// The shape of an array, and its entries: row by row, if it is a matrix.
pub fn parse(bytes: &[u8]) -> Result<(Vec<usize>, Vec<Complex64>)> {
    if !has_plain_header(bytes) {
        bail!("the .npy header is damaged, or does not describe a plain array of numbers");
    }
    let file = NpyFile::new(bytes).map_err(|_| Error::new("the .npy header is damaged"))?;
    let (shape, order): (Vec<usize>, _) = (file.shape().iter().map(|len| *len as usize).collect(), file.order());
    let (dtype, data) = (file.dtype(), file.into_inner());
    let unsupported = || Error::new(format!("the array has type {}; convert it with .astype(complex)", dtype.descr()));
    let DType::Plain(of_type) = &dtype else { return Err(unsupported()) };
    let parts = if of_type.type_char() == TypeChar::Complex { 2 } else { 1 };
    let width = of_type.size_field() as usize / parts;
    let needed = shape.iter().product::<usize>() * parts * width;
    let Some(data) = data.get(..needed) else {
        bail!("the file is cut short: it has {} of {needed} bytes of data", data.len());
    };
    let word = |bytes: &[u8]| {
        let append = |high: u128, byte: &u8| high << 8 | u128::from(*byte);
        if of_type.endianness() == Endianness::Big {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        }
    };
    let words = data.chunks(width.max(1)).map(word);
    let values: Vec<f64> = match (of_type.type_char(), width) {
        (TypeChar::Bool | TypeChar::Uint, 1..=8) => words.map(|word| word as f64).collect(),
        (TypeChar::Int, 1..=8) => {
            words.map(|word| ((word as i128) << (128 - 8 * width) >> (128 - 8 * width)) as f64).collect()
        }
        (TypeChar::Float | TypeChar::Complex, 2) => words.map(|word| ieee(word, 5, 10)).collect(),
        (TypeChar::Float | TypeChar::Complex, 4) => words.map(|word| ieee(word, 8, 23)).collect(),
        (TypeChar::Float | TypeChar::Complex, 8) => words.map(|word| f64::from_bits(word as u64)).collect(),
        (TypeChar::Float | TypeChar::Complex, 16) => long_doubles(&words.collect::<Vec<_>>()),
        _ => return Err(unsupported()),
    };
    let entry = |at: usize| Complex64::new(values[parts * at], if parts == 2 { values[2 * at + 1] } else { 0.0 });
    let place = |at: usize| match (order, &shape[..]) {
        (Order::Fortran, &[rows, columns]) => at % columns * rows + at / columns,
        _ => at,
    };
    let entries = (0..values.len() / parts).map(|at| entry(place(at))).collect();
    Ok((shape, entries))
}

/// `npyz` trusts the header's length, its nesting and the product of its sizes, so these are checked first.
fn has_plain_header(bytes: &[u8]) -> bool {
    let header = match bytes[MAGIC.len()..] {
        [1, _, a, b, ref rest @ ..] => rest.get(..usize::from(u16::from_le_bytes([a, b]))),
        [_, _, a, b, c, d, ref rest @ ..] => rest.get(..u32::from_le_bytes([a, b, c, d]) as usize),
        _ => None,
    };
    header.is_some_and(|header| {
        let numbers = header.split(|byte| !byte.is_ascii_digit()).filter(|digits| !digits.is_empty());
        let sizes = numbers.map(|digits| String::from_utf8_lossy(digits).parse().unwrap_or(u64::MAX).max(1));
        header.trim_ascii().len() < 256
            && header.iter().filter(|byte| b"([{".contains(byte)).count() == 2
            && !header.iter().any(|byte| b"xX\\".contains(byte))
            && !header.windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1] == b'_')
            && sizes.fold(1, u64::saturating_mul) < 1 << 48
    })
}

/// The value of an IEEE 754 binary float with fields of these widths.
fn ieee(word: u128, exponent_bits: u32, fraction_bits: u32) -> f64 {
    let (fraction, highest) = (word & ((1 << fraction_bits) - 1), (1 << exponent_bits) - 1);
    let exponent = (word >> fraction_bits) as i32 & highest;
    let significand = fraction | u128::from(exponent > 0) << fraction_bits;
    let size = libm::scalbn(significand as f64, exponent.max(1) - highest / 2 - fraction_bits as i32);
    match word >> (exponent_bits + fraction_bits) & 1 {
        _ if exponent == highest => f64::NAN,
        0 => size,
        _ => -size,
    }
}

/// The file does not say whether 16 bytes are x86's padded 80-bit format or a quadruple. Only the first spells out its
/// leading 1.
fn long_doubles(words: &[u128]) -> Vec<f64> {
    let exponent = |word: &u128| (word >> 64) as i32 & 0x7FFF;
    let is_zero = |word: &u128| exponent(word) == 0 && *word as u64 == 0;
    let is_normal =
        |word: &u128| word >> 63 & 1 == 1 && ((exponent(word) - 0x3FFF).abs() < 1100 || exponent(word) == 0x7FFF);
    if words.iter().any(is_normal) && words.iter().all(|word| is_zero(word) || is_normal(word)) {
        return words.iter().map(|word| ieee(word >> 64 << 63 | word & (u64::MAX >> 1) as u128, 15, 63)).collect();
    }
    words.iter().map(|word| ieee(*word, 15, 112)).collect()
}
