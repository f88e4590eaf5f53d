//! Running a list of steps on one state, as rows or as a full vector, whichever is quicker.

use super::branch::branch;
use super::dense::Dense;
use super::options::Context;
use super::state::State;
use super::step::Step;
use super::sweep::sweep;
use crate::error::Result;

/// Rough costs, in units of one step on one entry of a full vector: pairing one row, and converting one entry to a
/// full vector and back.
const PAIRING_COST: u64 = 64;
const CONVERSION_COST: u64 = 48;
/// A full vector is not considered for more changing qubits than this.
const MOST_DENSE_QUBITS: usize = 36;

/// Runs `steps` up to the first discard of a qubit that is not zero, and returns how many ran. `report` is told that
/// number along the way.
pub fn execute(state: &mut State, steps: &[Step], context: &Context, report: &dyn Fn(usize)) -> Result<usize> {
    let (mut done, mut stretch) = (0, Stretch::default());
    while done < steps.len() {
        let end = steps[done..].iter().position(Step::branches).map_or(steps.len(), |at| done + at + 1);
        done += sweep(state, &steps[done..end], context.simd);
        if done < end {
            break;
        }
        if let Some(Step::Mux(mux)) = steps.get(end - 1).filter(|step| step.branches()) {
            branch(state, mux, context)?;
            stretch.start_at(done, steps, state.qubits);
            if let Some(fixed) = stretch.dense_layout(done, state, context) {
                let mut dense = Dense::take(state, &fixed, context);
                dense.run(&steps[done..stretch.end], context, &|count| report(done + count));
                dense.give_back(state, context);
                done = stretch.end;
            }
        }
        report(done);
    }
    Ok(done)
}

/// The unitary steps that lie ahead, up to the next discard.
#[derive(Default)]
struct Stretch {
    end: usize,
    branchings: u64,
    /// For each qubit, one past the last step that can change it.
    changes_until: Vec<usize>,
}

impl Stretch {
    /// Moves on to the step at `start`, which follows a branching one.
    fn start_at(&mut self, start: usize, steps: &[Step], qubits: usize) {
        if start <= self.end {
            self.branchings -= 1;
            return;
        }
        *self = Self { end: start, branchings: 0, changes_until: vec![0; qubits] };
        for step in steps[start..].iter().take_while(|step| !matches!(step, Step::Discard { .. })) {
            self.end += 1;
            self.branchings += u64::from(step.branches());
            step.target().into_iter().for_each(|target| self.changes_until[target as usize] = self.end);
        }
    }

    /// If a full vector is quicker for the steps from `start` on and fits, the value of each qubit it can leave out.
    fn dense_layout(&self, start: usize, state: &State, context: &Context) -> Option<Vec<Option<bool>>> {
        let pays = |changing: usize| {
            context.dense
                && changing <= MOST_DENSE_QUBITS
                && ((self.end - start) as u64 + CONVERSION_COST) << changing
                    < PAIRING_COST * self.branchings * state.len() as u64
        };
        if !pays(self.changes_until.iter().filter(|&&until| until > start).count()) {
            return None;
        }
        let live: Vec<_> = state.tiles.iter().map(|tile| tile.live).collect();
        let value = |(seen, &until): ([bool; 2], &usize)| (until <= start && seen != [true; 2]).then_some(seen[1]);
        let fixed: Vec<_> =
            state.values_seen(&live, context.simd).into_iter().zip(&self.changes_until).map(value).collect();
        let changing = fixed.iter().filter(|value| value.is_none()).count();
        (changing >= Dense::FEWEST_QUBITS && pays(changing) && context.fits(Dense::peak_bytes(state.qubits, changing)))
            .then_some(fixed)
    }
}
