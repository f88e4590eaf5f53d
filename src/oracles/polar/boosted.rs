//! The boosted search: amplitude amplification over an index of slots, to any accuracy.
//!
//! The index starts uniform, and is good if its slot is a Bell pair with the query. In the outer stages, the start also
//! asks for a traceless memory. That is a second search of the same kind, over one slot of each list.

use super::amplify::Stage;
use super::bell::with_bell_pair;
use super::decode::Registers;
use super::plan::Boost;
use crate::arithmetic::{Sweep, binary_to_one_hot, bits_for, one_hot_to_thermometer, swap_if, whole};
use crate::circuit::{Angle, Block, Builder, Gate, Qubit, Reg};
use std::sync::Arc;

/// A register that an index picks one slot of.
#[derive(Clone, Copy)]
struct Indexed {
    index: Reg,
    column: Reg,
    occupied: Reg,
}

/// One amplitude amplification. All its blocks act on the same qubits, which the registers number.
struct Search<'a> {
    name: &'static str,
    qubits: Reg,
    /// The two sides of the Bell test. A side with no `occupied` is a plain register.
    sides: [Indexed; 2],
    /// One qubit, or none, without which nothing is good.
    enabled: Reg,
    /// Whether the index stays zero without it too, which spares a simulator.
    lazy: bool,
    /// One qubit for each stage that damps.
    dampers: Reg,
    stages: &'a [Stage],
}

/// Sets the flag and the thermometer code as the plain search does.
pub fn search(b: &mut Builder, r: Registers, boost: &Boost) {
    let (slots, partner_slots) = (r.occupied.len(), r.partner_occupied.len());
    let mut start = 0;
    let [code, index, dampers, own_index, partner_index, trace_dampers] =
        boost.search_lens(slots, partner_slots).map(|len| {
            start += len;
            r.search.slice(start - len..start)
        });
    let (qubits, listed) = (Reg::new(0, b.params()), |index| Indexed { index, column: r.column, occupied: r.occupied });
    let query = Indexed { index: Reg::EMPTY, column: r.query, occupied: Reg::EMPTY };
    let main = Search {
        name: "find_slot",
        qubits,
        sides: [query, listed(index)],
        enabled: r.control,
        lazy: false,
        dampers,
        stages: &boost.stages,
    };
    let trace = Search {
        name: "find_trace",
        qubits: Reg::new(0, qubits.len() + 1),
        sides: [
            listed(own_index),
            Indexed { index: partner_index, column: r.partner_column, occupied: r.partner_occupied },
        ],
        enabled: Reg::new(qubits.len() as Qubit, 1),
        lazy: true,
        dampers: trace_dampers,
        stages: &boost.trace_stages,
    };
    let find_trace = (boost.first_traceless < boost.stages.len())
        .then(|| trace.amplified(b, &|b, _, at_start, phase| shift(b, at_start, phase)));
    let find_slot = main.amplified(b, &|b, stage, at_start, phase| {
        shift(b, at_start, phase);
        if let Some(find_trace) = find_trace.as_ref().filter(|_| stage >= boost.first_traceless) {
            let take_back = b.block("reflect_traceless", [trace.qubits.len()], |b, [all]| {
                b.within(|b| b.call(find_trace, &[all]), |b| trace.shift_good(b, trace.dampers, &-phase));
            });
            b.call(&take_back, &[qubits, at_start.into()]);
        }
    });
    b.call(&find_slot, &[qubits]);
    main.with_slots(b, dampers, |b, first, second, conditions| {
        let block = b.block(
            "mark_found",
            [first.len(), second.len(), total(conditions), 1],
            |b, [first, second, conditions, flag]| {
                with_bell_pair(b, first, second, conditions, |b, good| b.cx(good, flag.at(0)));
            },
        );
        b.call(&block, &[&[first, second], conditions, &[r.flag.into()]].concat());
    });

    // What was found has all its dampers at 1. What was not is still in the starting state, up to a known phase.
    dampers.iter().for_each(|damper| b.cx(r.flag, damper));
    b.controlled_on(&[(r.flag, false)], |b| {
        index.iter().for_each(|qubit| b.h(qubit));
        let dampings = boost.stages.iter().filter_map(|stage| stage.damping.as_ref());
        dampers.iter().zip(dampings).for_each(|(damper, angle)| b.rotate(Gate::Ry, -angle, &[damper]));
        let phase = boost.stages.iter().fold(Angle::zero(), |sum, stage| &sum - &stage.phase_if_nothing_is_good());
        b.rotate(Gate::GlobalPhase, phase, &[]);
    });
    if slots > 1 {
        b.cx(r.flag, code.at(0));
        binary_to_one_hot(b, index, code);
        one_hot_to_thermometer(b, code);
        b.cx(r.flag, code.at(slots - 1));
    }
}

fn total(regs: &[Reg]) -> usize {
    regs.iter().map(|reg| reg.len()).sum()
}

fn shift(b: &mut Builder, marked: Qubit, phase: &Angle) {
    b.rotate(Gate::P, phase.clone(), &[marked]);
}

/// Gives the starting state of a stage a phase, given a qubit that says that the index and the dampers are zero.
type ShiftStart<'a> = dyn Fn(&mut Builder, usize, Qubit, &Angle) + 'a;

impl Search<'_> {
    fn indices(&self) -> impl Iterator<Item = Qubit> {
        self.sides.into_iter().flat_map(|side| side.index.iter())
    }

    /// Each stage repeats the block A of the stage before it: A, and then (A · shift start · A† · shift good) per round.
    fn amplified(&self, b: &Builder, shift_start: &ShiftStart) -> Arc<Block> {
        let block = |body: &dyn Fn(&mut Builder)| b.block(self.name, [self.qubits.len()], |b, _| body(b));
        let control = self.enabled.iter().next().filter(|_| self.lazy);
        let mut prepare = block(&|b| b.controlled_if(control, |b| self.indices().for_each(|qubit| b.h(qubit))));
        let mut dampers = self.dampers.slice(0..0);
        for (number, stage) in self.stages.iter().enumerate() {
            if let Some(angle) = &stage.damping {
                dampers = self.dampers.slice(0..dampers.len() + 1);
                prepare = block(&|b| {
                    b.call(&prepare, &[self.qubits]);
                    b.controlled_if(control, |b| b.rotate(Gate::Ry, angle.clone(), &[dampers.at(dampers.len() - 1)]));
                });
            }
            let zeros: Vec<Qubit> = self.indices().chain(dampers.iter()).collect();
            let round = |[good, start]: &[Angle; 2]| {
                block(&|b| {
                    self.shift_good(b, dampers, good);
                    b.adjoint(|b| b.call(&prepare, &[self.qubits]));
                    let flip = |b: &mut Builder| zeros.iter().for_each(|qubit| b.x(*qubit));
                    b.within(flip, |b| b.with_and(&zeros, |b, at_start| shift_start(b, number, at_start, start)));
                    b.call(&prepare, &[self.qubits]);
                })
            };
            let runs: Vec<_> = stage.rounds.chunk_by(|a, b| a == b).map(|run| (round(&run[0]), run.len())).collect();
            prepare = block(&|b| {
                b.call(&prepare, &[self.qubits]);
                runs.iter().for_each(|(round, times)| (0..*times).for_each(|_| b.call(round, &[self.qubits])));
            });
        }
        prepare
    }

    fn shift_good(&self, b: &mut Builder, dampers: Reg, phase: &Angle) {
        self.with_slots(b, dampers, |b, first, second, conditions| {
            // No two phases of one plan are so close that they share a float.
            let (variant, lens) = (phase.value().to_bits() as usize, [first.len(), second.len(), total(conditions)]);
            let block = b.shared_block("bell_phase", &[variant], lens, |b, [first, second, conditions]| {
                with_bell_pair(b, first, second, conditions, |b, good| shift(b, good, phase));
            });
            b.call(&block, &[&[first, second], conditions].concat());
        });
    }

    /// Runs `body` on the two indexed entries, with the qubits that must be 1 for them to count.
    fn with_slots(&self, b: &mut Builder, dampers: Reg, body: impl FnOnce(&mut Builder, Reg, Reg, &[Reg])) {
        let n = self.sides[1].column.len() / self.sides[1].occupied.len();
        // An index past the end finds a slot that is not occupied.
        let padding = self.sides.map(|side| side.occupied.len().next_power_of_two() - side.occupied.len().max(1));
        b.scratch_regs(padding, |b, padding| {
            let [first, second] = self.sides.map(|side| side.occupied.slice(0..side.occupied.len().min(1)));
            b.within(
                |b| self.sides.iter().zip(padding).for_each(|(side, padding)| fetch(b, *side, padding, n)),
                |b| {
                    body(
                        b,
                        self.sides[0].column.entry(0, n),
                        self.sides[1].column.entry(0, n),
                        &[first, second, self.enabled, dampers],
                    )
                },
            );
        });
    }
}

/// Brings the indexed slot to the front, by a tree of controlled swaps.
fn fetch(b: &mut Builder, side: Indexed, padding: Reg, n: usize) {
    let slots = side.occupied.len();
    if slots <= 1 {
        return;
    }
    let block = b.shared_block(
        "fetch",
        &[],
        [side.index.len(), slots * n, slots + padding.len()],
        |b, [index, column, occupied]| {
            for level in (0..bits_for(slots)).rev() {
                let half = 1 << level;
                for (register, width, count) in [(column, n, half.min(slots - half)), (occupied, 1, half)] {
                    let lane = |from: usize| (register.slice(from * width..(from + count) * width), width);
                    Sweep::up("fetch_half", count).variant(width).run(
                        b,
                        [whole(index.at(level)), lane(0), lane(half)],
                        |b, [bit, low, high]| {
                            swap_if(b, bit.at(0), low, high);
                        },
                    );
                }
            }
        },
    );
    b.call(&block, &[side.index, side.column, side.occupied, padding]);
}
