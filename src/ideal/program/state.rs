//! A sparse state whose amplitudes are polynomials, and linear maps on it.

use super::polynomial::{Factor, Polynomial, combine};
use super::reach::{Budget, TERMS_PER_KEY};
use crate::error::Result;
use dashu_base::BitTest;
use dashu_int::UBig;
use num_complex::Complex64;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// What sorting a basis state costs, in steps.
pub const STEPS_PER_KEY: usize = 24;
/// Fewer terms than this are not worth a second thread.
const TERMS_PER_TASK: usize = 1 << 14;

/// A bit of a key, which stands for a qubit or a classical bit of the program.
pub type Place = usize;

/// A basis state of the program and of its surroundings.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    /// Stands for everything that was discarded or overwritten.
    pub lost: u64,
    /// The first 64 places, and the others if any of them is set.
    low: u64,
    high: Option<Box<UBig>>,
}

impl Key {
    pub fn with_lost(&self, lost: u64) -> Key {
        Key { lost, ..self.clone() }
    }

    #[inline]
    pub fn get(&self, place: Place) -> bool {
        match place.checked_sub(64) {
            None => self.low >> place & 1 == 1,
            Some(place) => self.high.as_ref().is_some_and(|high| high.bit(place)),
        }
    }

    #[inline]
    pub fn set(&mut self, place: Place, value: bool) {
        match place.checked_sub(64) {
            None => self.low = self.low & !(1 << place) | u64::from(value) << place,
            Some(place) if value => self.high.get_or_insert_default().set_bit(place),
            Some(place) => {
                self.high.iter_mut().for_each(|high| high.clear_bit(place));
                self.high.take_if(|high| high.is_zero());
            }
        }
    }

    /// The number at a few places, with the first as its lowest bit.
    pub fn read(&self, places: &[Place]) -> usize {
        places.iter().rfold(0, |high, place| high << 1 | usize::from(self.get(*place)))
    }

    pub fn write(&mut self, places: &[Place], value: usize) {
        places.iter().enumerate().for_each(|(at, place)| self.set(*place, value >> at & 1 == 1));
    }
}

pub type State = Vec<(Key, Polynomial)>;

/// All wires zero, with the amplitude 1.
pub fn start() -> State {
    vec![(Key::default(), Polynomial::from_slice(&[(0, Complex64::ONE)]))]
}

pub fn terms(state: &State) -> usize {
    state.iter().map(|(_, polynomial)| polynomial.len()).sum()
}

/// The memory that a state takes, in terms.
pub fn size(state: &State) -> usize {
    TERMS_PER_KEY * state.len() + terms(state)
}

/// A basis state whose transformed places were read into `column` and cleared.
struct Source {
    rest: Key,
    column: usize,
    polynomial: Polynomial,
}

/// A row of the matrix, the source that its entry multiplies, and that entry.
type Product<'a> = (usize, usize, Factor<'a>);

/// Applies a matrix to some places. `column` lists the rows and entries of one column; a row may come several times.
///
/// `elsewhere` is the size of what else is in memory.
pub fn transform<'a>(
    state: State,
    places: &[Place],
    (budget, elsewhere): (&mut Budget, usize),
    column: impl Fn(usize, &mut dyn FnMut(usize, Factor<'a>)) + Sync,
) -> Result<State> {
    let tasks = (size(&state) / TERMS_PER_TASK).clamp(1, 256);
    let cleared = |(mut rest, polynomial): (Key, Polynomial)| {
        let column = rest.read(places);
        rest.write(places, 0);
        Source { rest, column, polynomial }
    };
    let mut sources: Vec<Source> = state.into_iter().map(cleared).collect();
    sources.par_sort_unstable_by(|a, b| a.rest.cmp(&b.rest));
    let (held, steps, limits) = (AtomicUsize::new(elsewhere), AtomicUsize::new(0), *budget);
    let of_share = |share: &mut [Source]| -> Result<State> {
        let (mut output, mut products) = (State::new(), Vec::<Product>::new());
        for group in share.chunk_by_mut(|a, b| a.rest == b.rest) {
            products.clear();
            for (at, source) in group.iter().enumerate() {
                column(source.column, &mut |row, factor| products.push((row, at, factor)));
                limits.hold(TERMS_PER_KEY * products.len())?;
            }
            products.sort_by_key(|(row, ..)| *row);
            let mut spent = 0;
            for row in products.chunk_by(|a, b| a.0 == b.0) {
                let terms: usize = row.iter().map(|(_, source, _)| group[*source].polynomial.len()).sum();
                spent += terms * (row.len().ilog2() as usize + row[0].2.steps()) + STEPS_PER_KEY;
                let polynomial = sum_of_products(row, group);
                if !polynomial.is_empty() {
                    let added = TERMS_PER_KEY + polynomial.len();
                    limits.hold(held.fetch_add(added, Relaxed) + added)?;
                    let mut key = group[0].rest.clone();
                    key.write(places, row[0].0);
                    output.push((key, polynomial));
                }
            }
            steps.fetch_add(spent, Relaxed);
            group.iter_mut().for_each(|source| source.polynomial = Polynomial::new());
        }
        Ok(output)
    };
    let output = if tasks == 1 {
        of_share(&mut sources)?
    } else {
        let outputs: Vec<State> = shares(&mut sources, tasks).into_par_iter().map(of_share).collect::<Result<_>>()?;
        drop(sources);
        let mut output = State::with_capacity(outputs.iter().map(State::len).sum());
        outputs.into_iter().for_each(|part| output.extend(part));
        output
    };
    budget.spend(steps.into_inner())?;
    Ok(output)
}

/// About `count` runs of sorted sources, which keep those with one rest together.
fn shares(mut sources: &mut [Source], count: usize) -> Vec<&mut [Source]> {
    let (len, mut shares) = (sources.len().div_ceil(count), Vec::new());
    while !sources.is_empty() {
        let last = &sources[len.min(sources.len()) - 1].rest;
        let end = sources.partition_point(|source| source.rest <= *last);
        shares.extend(sources.split_off_mut(..end));
    }
    shares
}

fn sum_of_products(products: &[Product], sources: &[Source]) -> Polynomial {
    match products {
        [(_, source, factor)] => factor.times(&sources[*source].polynomial),
        [
            (_, first, Factor { scale: x, variables: [None, None] }),
            (_, second, y @ Factor { variables: [None, None], .. }),
        ] => combine([*x, y.scale], &sources[*first].polynomial, &sources[*second].polynomial),
        _ => {
            let (first, second) = products.split_at(products.len() / 2);
            combine([Complex64::ONE; 2], &sum_of_products(first, sources), &sum_of_products(second, sources))
        }
    }
}
