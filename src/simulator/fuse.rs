//! Joins a branching gate with the later steps on its target, so that rows are paired once for all of them.
//!
//! A controlled rotation that was lowered to hundreds of gates becomes one step again. It is the identity where the
//! control is off, so those rows are never touched.

use super::step::{Mux, NOT, Step, eighth_root};
use crate::circuit::{IDENTITY, Matrix2, Qubit};
use num_complex::Complex64;

/// A fused gate holds a matrix for each value of its controls.
const MOST_CONTROLS: usize = 6;

/// Returns the fused steps, and the error of rounding entries below `negligible` to zero.
pub fn fuse(steps: Vec<Step>, negligible: f64) -> (Vec<Step>, f64) {
    let mut fuser = Fuser { out: Vec::with_capacity(steps.len()), growing: Vec::new(), negligible, error: 0.0 };
    steps.into_iter().for_each(|step| fuser.push(step));
    fuser.close(|_| true);
    (fuser.out.into_iter().flatten().collect(), fuser.error)
}

struct Fuser {
    out: Vec<Option<Step>>,
    /// Gates that commute with all that came after them, each with the place of its last part.
    growing: Vec<(Mux, usize)>,
    negligible: f64,
    error: f64,
}

impl Fuser {
    fn push(&mut self, step: Step) {
        let factor = match step {
            Step::Eighths(_, eighths) => Some(eighth_root(eighths)),
            Step::Phase(_, factor) => Some(factor),
            _ => None,
        };
        // A phase can count any of its qubits as the target.
        let latest =
            || self.growing.iter().filter(|(mux, _)| step.controls().contains(&mux.target)).max_by_key(|g| g.1);
        let target = step.target().or_else(|| factor.and(latest()).map(|(mux, _)| mux.target));
        self.close(|mux| {
            let reads_target = Some(mux.target) != target && step.controls().contains(&mux.target);
            reads_target || step.target().is_some_and(|target| mux.controls.contains(&target))
        });
        let Some(target) = target else { return self.out.push(Some(step)) };

        let fits = |mux: &Mux| {
            let new = step.controls().iter().filter(|&&qubit| qubit != target && !mux.controls.contains(&qubit));
            mux.controls.len() + new.count() <= MOST_CONTROLS && !matches!(step, Step::Discard { .. })
        };
        self.close(|mux| mux.target == target && !fits(mux));
        let Some((mux, place)) = self.growing.iter_mut().find(|(mux, _)| mux.target == target) else {
            match step {
                Step::Mux(mux) => {
                    self.growing.push((*mux, self.out.len()));
                    self.out.push(None);
                }
                step => self.out.push(Some(step)),
            }
            return;
        };
        match (&step, factor) {
            (Step::Mux(next), _) => mux.absorb(&next.controls, |pattern| Some(next.cases[pattern])),
            (_, Some(factor)) => {
                let controls: Vec<Qubit> = step.controls().iter().copied().filter(|&qubit| qubit != target).collect();
                absorb_controlled(mux, &controls, [IDENTITY[0], [Complex64::ZERO, factor]]);
            }
            _ => absorb_controlled(mux, step.controls(), NOT),
        }
        if *place + 1 < self.out.len() {
            *place = self.out.len();
            self.out.push(None);
        }
    }

    fn close(&mut self, ends: impl Fn(&Mux) -> bool) {
        for (mut mux, place) in self.growing.extract_if(.., |(mux, _)| ends(mux)) {
            self.error += mux.cases.iter_mut().map(|case| tidy(case, self.negligible)).fold(0.0, f64::max);
            drop_idle_controls(&mut mux);
            self.out[place] = (mux.cases != [IDENTITY]).then(|| Step::Mux(Box::new(mux)));
        }
    }
}

fn absorb_controlled(mux: &mut Mux, controls: &[Qubit], matrix: Matrix2) {
    mux.absorb(controls, |pattern| (pattern + 1 == 1 << controls.len()).then_some(matrix));
}

/// Rounds a matrix to a permutation with phases if it nearly is one, and returns a bound on the change.
fn tidy(case: &mut Matrix2, negligible: f64) -> f64 {
    // The float nearest to 1/√2 is too large, which adds up over a long product.
    let norm = (case[0][0].norm_sqr() + case[1][0].norm_sqr()).sqrt();
    let mut change = 0.0;
    for entry in case.as_flattened_mut() {
        *entry /= norm;
        for exact in [Complex64::ZERO, Complex64::ONE] {
            let squared = (*entry - exact).norm_sqr();
            if squared <= negligible * negligible {
                (*entry, change) = (exact, change + squared);
            }
        }
    }
    change.sqrt()
}

fn drop_idle_controls(mux: &mut Mux) {
    for place in (0..mux.controls.len()).rev() {
        let bit = 1 << place;
        if (0..mux.cases.len()).all(|pattern| mux.cases[pattern] == mux.cases[pattern & !bit]) {
            mux.controls.remove(place);
            mux.cases = (0..mux.cases.len()).filter(|pattern| pattern & bit == 0).map(|i| mux.cases[i]).collect();
        }
    }
}
