//! The numbers, states and matrices that constructions take.

use crate::error::{Error, Result, bail};
use dashu_int::UBig;
use nalgebra::DMatrix;
use num_complex::Complex64;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// The value of a register, of any width. It parses from decimal, or from `0x`, `0o` or `0b` digits.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Value(pub(crate) UBig);

impl From<u64> for Value {
    fn from(value: u64) -> Self {
        Self(value.into())
    }
}

impl FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match UBig::from_str_with_radix_prefix(&text.trim().to_ascii_lowercase()) {
            Ok((value, _)) => Ok(Self(value)),
            Err(_) => bail!("{text:?} is not a whole number of 0 or more"),
        }
    }
}

impl TryFrom<String> for Value {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Value> for String {
    fn from(value: Value) -> Self {
        value.to_string()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A norm this close to 1 is taken as 1 typed with few digits.
pub(crate) const NORM_TOLERANCE: f64 = 1e-3;

type Amplitudes = Vec<(Value, Complex64)>;

/// A unit vector given by its nonzero amplitudes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Amplitudes", try_from = "Amplitudes")]
pub struct SparseState(Amplitudes);

impl SparseState {
    /// The state with these amplitudes, whose norm must be within 0.001 of 1.
    pub fn new(amplitudes: Vec<(Value, Complex64)>) -> Result<Self> {
        let (state, norm) = Self::with_norm(amplitudes)?;
        if (norm - 1.0).abs() > NORM_TOLERANCE {
            bail!("the norm is {norm}, not 1; pass --normalize to rescale");
        }
        Ok(state)
    }

    /// The state in the direction of these amplitudes.
    pub fn normalized(amplitudes: Vec<(Value, Complex64)>) -> Result<Self> {
        Ok(Self::with_norm(amplitudes)?.0)
    }

    fn with_norm(mut amplitudes: Amplitudes) -> Result<(Self, f64)> {
        amplitudes.sort_by(|a, b| a.0.cmp(&b.0));
        if let Some(pair) = amplitudes.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            bail!("index {} is given twice", pair[0].0);
        }
        if let Some((index, _)) = amplitudes.iter().find(|(_, amplitude)| !amplitude.is_finite()) {
            bail!("the amplitude of index {index} is not a finite number");
        }
        amplitudes.retain(|(_, amplitude)| *amplitude != Complex64::ZERO);
        if amplitudes.is_empty() {
            bail!("the state is the zero vector");
        }
        // Scaling first keeps the squares from overflowing or vanishing.
        let largest = amplitudes.iter().map(|(_, z)| z.re.abs().max(z.im.abs())).fold(0.0, f64::max);
        let scaled_norm = amplitudes.iter().map(|(_, z)| (z / largest).norm_sqr()).sum::<f64>().sqrt();
        let norm = largest * scaled_norm;
        // A unit vector keeps its digits, so that reading a header back gives the state that was written.
        if (norm - 1.0).abs() > 4.0 * f64::EPSILON {
            amplitudes.iter_mut().for_each(|(_, z)| *z = *z / largest / scaled_norm);
        }
        Ok((Self(amplitudes), norm))
    }

    pub(crate) fn indices(&self) -> impl Iterator<Item = &Value> {
        self.0.iter().map(|(index, _)| index)
    }

    /// The nonzero amplitudes, in ascending order of index.
    pub fn amplitudes(&self) -> &[(Value, Complex64)] {
        &self.0
    }
}

impl TryFrom<Amplitudes> for SparseState {
    type Error = Error;

    fn try_from(amplitudes: Amplitudes) -> Result<Self> {
        Self::new(amplitudes)
    }
}

impl From<SparseState> for Amplitudes {
    fn from(state: SparseState) -> Self {
        state.0
    }
}

type Rows = Vec<Vec<Complex64>>;

/// A square matrix of size 2^k with finite entries. Qubit 0 is the lowest bit of a row or column index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Rows", try_from = "Rows")]
pub struct Matrix(pub(crate) DMatrix<Complex64>);

impl Matrix {
    /// The matrix with these rows.
    pub fn from_rows(rows: Vec<Vec<Complex64>>) -> Result<Self> {
        let size = rows.len();
        if let Some((at, row)) = rows.iter().enumerate().find(|(_, row)| row.len() != size) {
            bail!("the matrix is not square: it has {size} rows, and row {} has {} entries", at + 1, row.len());
        }
        if size < 2 || !size.is_power_of_two() {
            bail!("the matrix is {size}×{size}, but a matrix on k ≥ 1 qubits has size 2^k");
        }
        if let Some(at) = rows.iter().flatten().position(|entry| !entry.is_finite()) {
            bail!("the entry in row {}, column {} is NaN or infinite", at / size + 1, at % size + 1);
        }
        Ok(Self(DMatrix::from_fn(size, size, |row, column| rows[row][column])))
    }

    pub(crate) fn qubits(&self) -> usize {
        self.0.nrows().ilog2() as usize
    }
}

impl TryFrom<Rows> for Matrix {
    type Error = Error;

    fn try_from(rows: Rows) -> Result<Self> {
        Self::from_rows(rows)
    }
}

impl From<Matrix> for Rows {
    fn from(matrix: Matrix) -> Self {
        matrix.0.row_iter().map(|row| row.iter().copied().collect()).collect()
    }
}
