//! Replacing the rotations that are left in a Clifford+T circuit by words.

use super::{Pass, apply};
use crate::circuit::{Angle, Block, Counts, Gate, GateOp, IDENTITY, Op, Qubit, product};
use crate::error::{Result, bail};
use crate::monitor::Monitor;
use crate::spec::Synthesis;
use crate::synthesis::{Word, grid, solovay_kitaev};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// What one word stands for: one rotation, or for Solovay–Kitaev a run of one-qubit gates, which costs it no more.
type Piece = Vec<(Gate, Option<Angle>)>;

/// The circuit with no rotations, and the sum of the words' errors. Each piece gets an equal share of `budget`.
pub fn approximate(root: Arc<Block>, synthesis: Synthesis, budget: f64) -> Result<(Arc<Block>, f64)> {
    if Counts::of(&root).rotations == 0 {
        return Ok((root, 0.0));
    }
    let mut pieces: Vec<(Piece, u64)> = Vec::new();
    let mut places: FxHashMap<Piece, usize> = FxHashMap::default();
    for (block, times) in root.uses() {
        for_each_sequence(block.ops(), &mut |ops| {
            cut(ops, synthesis, &mut |part| {
                if let Part::Piece(_, piece) = part {
                    let place = *places.entry(piece.clone()).or_insert(pieces.len());
                    if place == pieces.len() {
                        pieces.push((piece, 0));
                    }
                    pieces[place].1 += times;
                }
            });
        });
    }
    let count: u64 = pieces.iter().map(|(_, uses)| uses).sum();
    if budget <= 0.0 {
        bail!("the approximations use all of --epsilon, and leave none for the {count} rotations: give a larger one");
    }
    let (done, monitor) = (AtomicU64::new(0), Monitor::current());
    let synthesise = |(piece, _): &(Piece, u64)| {
        monitor.report("synthesising", done.fetch_add(1, Ordering::Relaxed), pieces.len() as u64);
        word(piece, synthesis, budget / count as f64)
    };
    // Collecting every result first makes the error that is reported the same on each run.
    let words: Vec<Word> = pieces.par_iter().map(synthesise).collect::<Vec<_>>().into_iter().collect::<Result<_>>()?;
    let error = words.iter().zip(&pieces).map(|(word, (_, uses))| word.error * *uses as f64).sum();
    Ok((apply(root, Substitute { synthesis, places, words }), error))
}

fn word(piece: &Piece, synthesis: Synthesis, epsilon: f64) -> Result<Word> {
    match (synthesis, &piece[0].1) {
        // An angle and its opposite then share one search.
        (Synthesis::Grid, Some(angle)) if angle.value() < 0.0 => {
            let mut word = grid::rz(&-angle, epsilon)?;
            word.gates = word.gates.iter().rev().map(|gate| gate.inverse()).collect();
            Ok(word)
        }
        (Synthesis::Grid, Some(angle)) => grid::rz(angle, epsilon),
        _ => {
            // The matrix is computed in floating point, to within this.
            let radians = |angle: &Option<Angle>| angle.as_ref().map_or(0.0, Angle::value);
            let rounding: f64 = piece.iter().map(|(_, angle)| f64::EPSILON * (2.0 + radians(angle).abs())).sum();
            let matrices = piece.iter().filter_map(|(gate, angle)| gate.action().matrix(radians(angle)));
            let matrix = matrices.fold(IDENTITY, |so_far, next| product(&next, &so_far));
            let mut word = solovay_kitaev::approximate(&matrix, epsilon - rounding)?;
            word.error += rounding;
            Ok(word)
        }
    }
}

fn for_each_sequence(ops: &[Op], visit: &mut impl FnMut(&[Op])) {
    visit(ops);
    for op in ops {
        if let Op::If(branch) = op {
            for_each_sequence(&branch.then, visit);
            for_each_sequence(&branch.otherwise, visit);
        }
    }
}

enum Part<'a> {
    Exact(&'a Op),
    Piece(Qubit, Piece),
}

/// Splits a sequence into the steps that stay and the pieces that get a word. A run goes from a rotation to the last
/// rotation that follows it with only one-qubit gates between them.
fn cut<'a>(ops: &'a [Op], synthesis: Synthesis, visit: &mut impl FnMut(Part<'a>)) {
    let is_rotation = |op: &Op| op.as_gate().is_some_and(|gate| gate.angle.is_some());
    let mut runs: BTreeMap<Qubit, Vec<&Op>> = BTreeMap::new();
    let close = |(qubit, run): (Qubit, Vec<&'a Op>), visit: &mut dyn FnMut(Part<'a>)| {
        let (piece, rest) = run.split_at(run.iter().rposition(|op| is_rotation(op)).map_or(0, |last| last + 1));
        visit(Part::Piece(
            qubit,
            piece.iter().filter_map(|op| op.as_gate()).map(|op| (op.gate, op.angle.clone())).collect(),
        ));
        rest.iter().for_each(|op| visit(Part::Exact(op)));
    };
    for op in ops {
        match op.as_gate().map(GateOp::qubits) {
            Some(&[qubit]) if is_rotation(op) && synthesis == Synthesis::Grid => close((qubit, vec![op]), visit),
            Some(&[qubit]) if is_rotation(op) || runs.contains_key(&qubit) => runs.entry(qubit).or_default().push(op),
            _ => {
                if !runs.is_empty() {
                    op.for_each_qubit(&mut |qubit| {
                        runs.remove_entry(&qubit).into_iter().for_each(|run| close(run, visit))
                    });
                }
                visit(Part::Exact(op));
            }
        }
    }
    runs.into_iter().for_each(|run| close(run, visit));
}

struct Substitute {
    synthesis: Synthesis,
    places: FxHashMap<Piece, usize>,
    words: Vec<Word>,
}

impl Pass for Substitute {
    fn run(&mut self, ops: Vec<Op>) -> Vec<Op> {
        let mut out = Vec::with_capacity(ops.len());
        cut(&ops, self.synthesis, &mut |part| match part {
            Part::Exact(op) => out.push(op.clone()),
            Part::Piece(qubit, piece) => {
                out.extend(self.words[self.places[&piece]].gates.iter().map(|gate| Op::gate(*gate, &[qubit])));
            }
        });
        out
    }
}
