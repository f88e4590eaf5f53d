//! Running a list of steps on one state.

use super::branch::{Rows, branch};
use super::options::Context;
use super::state::State;
use super::step::Step;
use super::sweep::sweep;
use crate::error::Result;

/// Runs `steps` up to the first discard of a qubit that is not zero, and returns how many ran. `report` is told that
/// number along the way.
pub fn execute(state: &mut State, steps: &[Step], context: &Context, report: &dyn Fn(usize)) -> Result<usize> {
    let mut done = 0;
    for run in steps.split_inclusive(Step::branches) {
        let swept = sweep(state, run, context.simd);
        done += swept;
        if swept < run.len() {
            break;
        }
        if let Some(Step::Mux(mux)) = run.last().filter(|step| step.branches()) {
            branch(state, mux, Rows::Distinct, context)?;
        }
        report(done);
    }
    Ok(done)
}
