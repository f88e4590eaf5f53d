//! The oracle calls, as matrices whose entries are variables.

use super::machine::Machine;
use super::monomials::{Measure, Part, Shifts, entry};
use super::state::{Factor, Key, State, Variable, monomials, transform};
use crate::circuit::{OracleCall, Qubit, Query};
use crate::error::Result;
use std::collections::BTreeSet;

/// Expanding 1 − 2|φ⟩⟨φ| may triple the rounding error each time. With more reflections than this, its 1 is written as
/// Σ |φ_z|², which costs more terms but keeps the coefficients small.
const PLAIN_REFLECTIONS: usize = 5;

/// The entries of φ, or of conj(φ), for one query.
enum Entries {
    Tabled(Shifts),
    AtNodes { conjugated: bool },
}

impl Entries {
    /// The entry with this index, or the factor 1.
    fn get<'a>(&'a self, measure: &'a Measure, index: Option<u32>) -> Option<Variable<'a>> {
        match (self, measure) {
            (Entries::Tabled(shifts), _) => Some(shifts.by(index)),
            (Entries::AtNodes { conjugated }, Measure::OneQubit(su2)) => {
                Some(su2.variable(index? as usize, *conjugated))
            }
            (Entries::AtNodes { .. }, _) => unreachable!("only one qubit has nodes"),
        }
    }
}

impl Machine {
    pub(super) fn query(&mut self, mut state: State, call: &OracleCall) -> Result<State> {
        let (register, flag) = (call.register(), self.field(&call.qubits[..1]).mask());
        let qubits = self.field(register).mask();
        match call.query {
            Query::Gen | Query::Mint => {
                self.discard(&mut state, qubits)?;
                self.copy(state, register)
            }
            Query::Reflect => self.project(state, call, [[0.0, 0.0], [0.0, -2.0]]),
            Query::Verify => self.project(state, call, [[-1.0, 1.0], [1.0, -1.0]]),
            Query::Check => {
                self.discard(&mut state, flag)?;
                let mut state = self.query(state, &OracleCall { query: Query::Verify, ..call.clone() })?;
                // An accepted register holds exactly φ, so swapping it for a fresh note would change nothing.
                let seen = |key: &Key| if key.qubits & flag == 0 { key.qubits & qubits } else { flag };
                self.lose(&mut state, seen)?;
                state.iter_mut().filter(|(key, _)| key.qubits & flag == 0).for_each(|(key, _)| key.qubits &= !qubits);
                Ok(state)
            }
            Query::Eval => self.unitary(state, register, false),
            Query::Invert => self.unitary(state, register, true),
            Query::Transpose | Query::Conjugate => crate::error::bail!("--ideal has no haar_{}", call.query.name()),
        }
    }

    fn entries(&mut self, state: &State, part: Part, with_one: bool) -> Result<Entries> {
        let Measure::Moments(dimension) = self.variables.state else {
            return Ok(Entries::AtNodes { conjugated: matches!(part, Part::StateConjugate) });
        };
        let factors = (0..dimension as u32).map(Some).chain(with_one.then_some(None));
        self.variables.grow(part, monomials(state), factors).map(Entries::Tabled)
    }

    /// Puts φ in a register that is zero.
    fn copy(&mut self, state: State, register: &[Qubit]) -> Result<State> {
        let entries = self.entries(&state, Part::State, false)?;
        let (field, measure) = (self.field(register), &self.variables.state);
        transform(state, &field, (&mut self.work, self.waiting), |_, put| {
            for x in 0..measure.dimension() {
                put(x, Factor { scale: 1.0.into(), variables: [entries.get(measure, Some(x as u32)), None] });
            }
        })
    }

    /// Applies 1 + `on_flag` ⊗ |φ⟩⟨φ|.
    fn project(&mut self, state: State, call: &OracleCall, on_flag: [[f64; 2]; 2]) -> Result<State> {
        let (plain, conjugate) =
            (self.entries(&state, Part::State, true)?, self.entries(&state, Part::StateConjugate, true)?);
        let (field, measure) = (self.field(&call.qubits), &self.variables.state);
        let values = 0..measure.dimension() as u32;
        let times = |scale: f64, y, x| Factor {
            scale: scale.into(),
            variables: [plain.get(measure, y), conjugate.get(measure, x)],
        };
        let plain_one = self.reflections <= PLAIN_REFLECTIONS || matches!(measure, Measure::OneQubit(_));
        transform(state, &field, (&mut self.work, self.waiting), |column, put| {
            let (flag, x) = (column & 1, column as u32 >> 1);
            if plain_one {
                put(column, times(1.0, None, None));
            } else {
                values.clone().for_each(|z| put(column, times(1.0, Some(z), Some(z))));
            }
            for new_flag in (0..2).filter(|new_flag| on_flag[*new_flag][flag] != 0.0) {
                let scale = on_flag[new_flag][flag];
                values.clone().for_each(|y| put((y as usize) << 1 | new_flag, times(scale, Some(y), Some(x))));
            }
        })
    }

    fn unitary(&mut self, state: State, register: &[Qubit], inverse: bool) -> Result<State> {
        let (field, rows) = (self.field(register), 0..self.variables.unitary.dimension());
        if let Measure::OneQubit(su2) = &self.variables.unitary {
            return transform(state, &field, (&mut self.work, self.waiting), |x, put| {
                rows.clone().for_each(|y| put(y, su2.entry(y, x, inverse)));
            });
        }
        let part = if inverse { Part::UnitaryConjugate } else { Part::Unitary };
        let name = |y, x| Some(if inverse { entry(x, y) } else { entry(y, x) });
        let inputs: BTreeSet<usize> = state.iter().map(|(key, _)| field.read(key.qubits)).collect();
        let factors = inputs.iter().flat_map(|x| rows.clone().map(|y| name(y, *x)));
        let shifts = self.variables.grow(part, monomials(&state), factors)?;
        transform(state, &field, (&mut self.work, self.waiting), |x, put| {
            rows.clone()
                .for_each(|y| put(y, Factor { scale: 1.0.into(), variables: [Some(shifts.by(name(y, x))), None] }));
        })
    }
}
