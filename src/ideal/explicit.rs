//! Maps that are given by their data.

use super::{Definition, Draws, Values, for_each_value};
use crate::error::{Result, bail};
use crate::spec::{SparseState, Value};
use dashu_int::UBig;
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::collections::{BTreeMap, BTreeSet};

/// A map on one register, as the nonzero entries of each column.
pub struct Columns {
    register: &'static str,
    columns: Vec<BTreeMap<UBig, Complex64>>,
}

impl Columns {
    /// 0 → the normalised sum of the weighted states
    pub fn state(terms: &[(Complex64, &SparseState)]) -> Self {
        let mut sum: BTreeMap<UBig, Complex64> = BTreeMap::new();
        for (weight, state) in terms {
            state.amplitudes().iter().for_each(|(x, z)| *sum.entry(x.0.clone()).or_default() += weight * z);
        }
        sum.retain(|_, z| *z != Complex64::ZERO);
        let norm = sum.values().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        sum.values_mut().for_each(|z| *z /= norm);
        Self { register: "out", columns: vec![sum] }
    }

    pub fn matrix(matrix: &DMatrix<Complex64>) -> Self {
        let column = |j: usize| {
            (0..matrix.nrows())
                .map(|i| (UBig::from(i), matrix[(i, j)]))
                .filter(|(_, z)| *z != Complex64::ZERO)
                .collect()
        };
        Self { register: "q", columns: (0..matrix.ncols()).map(column).collect() }
    }

    /// The unitary factor of the polar decomposition, as the limit of U ← (U + U^−†)/2.
    pub fn nearest_unitary(matrix: &DMatrix<Complex64>) -> Result<Self> {
        let mut unitary = matrix.clone();
        for _ in 0..6 {
            let Some(inverse) = unitary.adjoint().try_inverse() else { bail!("the matrix is not unitary") };
            unitary = (unitary + inverse).unscale(2.0);
        }
        Ok(Self::matrix(&unitary))
    }

    fn column(&self, input: &[UBig]) -> &BTreeMap<UBig, Complex64> {
        &self.columns[usize::try_from(&input[0]).expect("labels are column numbers")]
    }
}

impl Definition for Columns {
    fn registers(&self) -> Vec<String> {
        vec![self.register.to_string()]
    }

    fn inputs(&self, _most: f64) -> Option<Vec<Values>> {
        Some((0..self.columns.len()).map(|j| vec![j.into()]).collect())
    }

    fn amplitude(&self, input: &[UBig], output: &[UBig]) -> Complex64 {
        self.column(input).get(&output[0]).copied().unwrap_or_default()
    }

    fn outputs(&self, input: &[UBig]) -> f64 {
        self.column(input).len() as f64
    }

    fn for_each_output(&self, input: &[UBig], visit: &mut dyn FnMut(&[UBig])) {
        self.column(input).keys().for_each(|value| visit(std::slice::from_ref(value)));
    }
}

/// 0 → the uniform state outside a classical set
pub struct Complement {
    pub(super) n: usize,
    pub(super) set: BTreeSet<UBig>,
}

impl Complement {
    pub fn new(n: usize, set: &[Value]) -> Self {
        Self { n, set: set.iter().map(|value| value.0.clone()).collect() }
    }
}

impl Definition for Complement {
    fn draws(&self) -> Option<&dyn Draws> {
        Some(self)
    }

    fn registers(&self) -> Vec<String> {
        vec!["out".to_string()]
    }

    fn inputs(&self, _most: f64) -> Option<Vec<Values>> {
        Some(vec![Vec::new()])
    }

    fn amplitude(&self, input: &[UBig], output: &[UBig]) -> Complex64 {
        Complex64::from(if self.set.contains(&output[0]) { 0.0 } else { self.outputs(input).powf(-0.5) })
    }

    fn outputs(&self, _input: &[UBig]) -> f64 {
        (self.n as f64).exp2() - self.set.len() as f64
    }

    fn for_each_output(&self, _input: &[UBig], visit: &mut dyn FnMut(&[UBig])) {
        for_each_value(self.n, |x| {
            if !self.set.contains(x) {
                visit(std::slice::from_ref(x));
            }
        });
    }
}
