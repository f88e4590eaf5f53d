//! A diagonal gate as a polynomial in bits, counted in eighths of a turn.

use crate::circuit::Qubit;
use crate::simulator::step::Ones;
use rustc_hash::FxHashMap;

/// Σ k · (product of variables), mod 8. The form is unique, so phases that cancel leave no term behind.
///
/// The coefficient of a product of d variables is always a multiple of 2^(d−1), which keeps d at 3 or below.
pub struct Polynomial {
    terms: FxHashMap<Ones, u8>,
    /// For each variable, the products that it occurs in.
    products: Vec<Vec<Ones>>,
}

impl Polynomial {
    pub fn new(variables: usize) -> Self {
        Self { terms: FxHashMap::default(), products: vec![Vec::new(); variables] }
    }

    /// Whether a polynomial can hold this term.
    pub fn admits(product: Ones, eighths: u8) -> bool {
        (2 * eighths).is_multiple_of(1 << product.len())
    }

    pub fn add(&mut self, product: Ones, eighths: u8) {
        if eighths.is_multiple_of(8) {
            return;
        }
        let sum = self.terms.entry(product).or_insert_with(|| {
            product.iter().for_each(|&variable| self.products[variable as usize].push(product));
            0
        });
        *sum = sum.wrapping_add(eighths) % 8;
        if *sum == 0 {
            self.remove(product);
        }
    }

    /// Adds `eighths` · `product` · (the XOR of `variables`, negated if `negated`).
    pub fn add_parity(&mut self, product: Ones, eighths: u8, variables: &[Qubit], negated: bool) {
        if negated {
            self.add(product, eighths);
            return self.add_parity(product, eighths.wrapping_neg(), variables, false);
        }
        // a ⊕ rest = a + rest − 2 · a · rest
        for (index, &variable) in variables.iter().enumerate() {
            if !eighths.is_multiple_of(8) {
                let with = product.with(variable);
                self.add(with, eighths);
                self.add_parity(with, eighths.wrapping_mul(6), &variables[index + 1..], false);
            }
        }
    }

    /// Removes a term, and returns its coefficient.
    pub fn remove(&mut self, product: Ones) -> u8 {
        product.iter().for_each(|&variable| self.products[variable as usize].retain(|other| *other != product));
        self.terms.remove(&product).unwrap_or(0)
    }

    pub fn products_with(&self, variable: Qubit) -> &[Ones] {
        &self.products[variable as usize]
    }

    pub fn coefficient(&self, product: Ones) -> u8 {
        self.terms.get(&product).copied().unwrap_or(0)
    }

    /// Replaces `variable` by the XOR of `variables`, negated if `negated`.
    pub fn substitute(&mut self, variable: Qubit, variables: &[Qubit], negated: bool) {
        let products = self.products_with(variable).to_vec();
        let terms: Vec<(Ones, u8)> = products.into_iter().map(|product| (product, self.remove(product))).collect();
        for (product, eighths) in terms {
            self.add_parity(product.without(variable), eighths, variables, negated);
        }
    }
}
