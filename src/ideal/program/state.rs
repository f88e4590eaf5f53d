//! A sparse state whose amplitudes are polynomials, and linear maps on it.

use super::monomials::{Monomial, Part};
use super::reach::{TERMS_PER_KEY, Work, check_terms};

use crate::error::Result;
use num_complex::Complex64;
use std::cmp::Ordering;

/// A sum that is this small beside its terms has cancelled.
const CANCELLED: f64 = 4.0 * f64::EPSILON;

/// A basis state of the program and of its surroundings.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    /// Stands for everything that was discarded or overwritten.
    pub lost: u64,
    pub bits: u128,
    pub qubits: u128,
}

impl Key {
    pub fn without(self, qubits: u128) -> Key {
        Key { qubits: self.qubits & !qubits, ..self }
    }
}

/// Terms in ascending order.
pub type Polynomial = Vec<(Monomial, Complex64)>;
pub type State = Vec<(Key, Polynomial)>;

/// The memory that a state takes, in terms.
pub fn size(state: &State) -> usize {
    state.iter().map(|(_, polynomial)| TERMS_PER_KEY + polynomial.len()).sum()
}

pub fn monomials(state: &State) -> impl Iterator<Item = Monomial> {
    state.iter().flat_map(|(_, polynomial)| polynomial.iter().map(|(monomial, _)| *monomial))
}

/// Some qubits of a key, read as a number with the first as its lowest bit.
pub struct Field(pub Vec<u128>);

impl Field {
    pub fn mask(&self) -> u128 {
        self.0.iter().fold(0, |all, qubit| all | qubit)
    }

    pub fn read(&self, qubits: u128) -> usize {
        self.0.iter().rfold(0, |high, qubit| high << 1 | usize::from(qubits & qubit != 0))
    }

    pub fn spell(&self, value: usize) -> u128 {
        self.0.iter().enumerate().filter(|(place, _)| value >> place & 1 == 1).fold(0, |all, (_, qubit)| all | qubit)
    }
}

/// Multiplication by one variable.
#[derive(Clone, Copy)]
pub struct Variable<'a> {
    pub part: Part,
    /// Where each place of that part goes.
    pub places: &'a [u16],
    /// On one qubit: the part that holds the node, and the variable's modulus at each node.
    pub moduli: Option<(Part, &'a [f64])>,
}

/// A number times up to two variables.
#[derive(Clone, Copy)]
pub struct Factor<'a> {
    pub scale: Complex64,
    pub variables: [Option<Variable<'a>>; 2],
}

impl Factor<'_> {
    fn times(&self, &(mut monomial, coefficient): &(Monomial, Complex64)) -> (Monomial, Complex64) {
        let mut scale = self.scale;
        for Variable { part, places, moduli } in self.variables.iter().flatten() {
            monomial = monomial.with(*part, places[monomial.get(*part)]);
            scale *= moduli.map_or(1.0, |(node, moduli)| moduli[monomial.get(node)]);
        }
        (monomial, coefficient * scale)
    }
}

/// Applies a matrix to a field. `column` lists the rows and entries of one column; a row may come several times.
///
/// `elsewhere` is the size of what else is in memory.
pub fn transform<'a>(
    mut state: State,
    field: &Field,
    (work, elsewhere): (&mut Work, usize),
    column: impl Fn(usize, &mut dyn FnMut(usize, Factor<'a>)),
) -> Result<State> {
    let mask = field.mask();
    state.sort_unstable_by_key(|(key, _)| key.without(mask));
    let (mut output, mut held, mut parts) = (State::new(), elsewhere, Vec::new());
    for group in state.chunk_by_mut(|a, b| a.0.without(mask) == b.0.without(mask)) {
        parts.clear();
        for (source, (key, _)) in group.iter().enumerate() {
            column(field.read(key.qubits), &mut |row, factor| parts.push((row, source, factor)));
            check_terms(TERMS_PER_KEY * parts.len())?;
        }
        parts.sort_by_key(|(row, ..)| *row);
        for row in parts.chunk_by(|a, b| a.0 == b.0) {
            let terms: usize = row.iter().map(|(_, source, _)| group[*source].1.len()).sum();
            check_terms(held + terms)?;
            work.spend(terms * (1 + row.len().ilog2() as usize) + 4 * TERMS_PER_KEY)?;
            let polynomial = sum_of_products(row, group);
            if !polynomial.is_empty() {
                held += TERMS_PER_KEY + polynomial.len();
                let rest = group[0].0.without(mask);
                output.push((Key { qubits: rest.qubits | field.spell(row[0].0), ..rest }, polynomial));
            }
        }
        group.iter_mut().for_each(|(_, polynomial)| *polynomial = Polynomial::new());
    }
    Ok(output)
}

fn sum_of_products(parts: &[(usize, usize, Factor)], sources: &[(Key, Polynomial)]) -> Polynomial {
    let terms = |(_, source, factor): &(usize, usize, Factor)| {
        sources[*source].1.iter().map(|term| factor.times(term)).collect()
    };
    if let [only] = parts {
        return terms(only);
    }
    let (first, second) = parts.split_at(parts.len() / 2);
    sum(&sum_of_products(first, sources), &sum_of_products(second, sources))
}

fn sum(mut first: &[(Monomial, Complex64)], mut second: &[(Monomial, Complex64)]) -> Polynomial {
    let mut total = Polynomial::with_capacity(first.len() + second.len());
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (first, second) {
        match a.0.cmp(&b.0) {
            Ordering::Less => {
                total.push(*a);
                first = after_a;
            }
            Ordering::Greater => {
                total.push(*b);
                second = after_b;
            }
            Ordering::Equal => {
                if (a.1 + b.1).l1_norm() > CANCELLED * a.1.l1_norm() {
                    total.push((a.0, a.1 + b.1));
                }
                (first, second) = (after_a, after_b);
            }
        }
    }
    total.extend(first.iter().chain(second));
    total.shrink_to_fit();
    total
}
