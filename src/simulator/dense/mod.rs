//! A full state vector, for stretches of a circuit in which the state fills the space of its changing qubits.
//!
//! Each pass picks a few qubits, gathers the amplitudes that differ in them only into a cache-sized chunk, and
//! applies every gate that it can reach before moving on.

mod kernel;

use super::options::Context;
use super::rows::{Columns, Packer};
use super::state::State;
use super::step::Step;
use super::tile::{TILE_ROWS, Tile};
use crate::circuit::Qubit;
use kernel::{Kernel, LANE_BITS, LANES, Place, Vector};
use rayon::prelude::*;
use std::collections::VecDeque;

/// A chunk is 2^11 vectors, or 256 KiB.
const CHUNK_BITS: usize = 11;
/// How many waiting steps a pass looks at.
const WINDOW: usize = 1024;

pub struct Dense {
    /// Where each qubit is in the index of an amplitude.
    places: Vec<Place>,
    vectors: Vec<Vector>,
}

impl Dense {
    /// The fewest changing qubits that the layout allows.
    pub const FEWEST_QUBITS: usize = LANE_BITS;

    /// The most memory in use at once, from the conversion to the conversion back.
    pub fn peak_bytes(qubits: usize, changing: usize) -> u64 {
        ((size_of::<Vector>() as u64) << (changing - LANE_BITS)) + Tile::bytes_for(qubits, 1 << changing)
    }

    /// Takes the amplitudes out of `state`. `fixed` has the value of each qubit that neither varies nor will change.
    pub fn take(state: &mut State, fixed: &[Option<bool>], context: &Context) -> Self {
        let mut changing = Vec::new();
        let place = |(qubit, fixed): (Qubit, &Option<bool>)| {
            fixed.map(Place::Fixed).unwrap_or_else(|| {
                changing.push(qubit);
                let bit = changing.len() - 1;
                bit.checked_sub(LANE_BITS).map_or(Place::Lane(bit), Place::Index)
            })
        };
        let places = (0..).zip(fixed).map(place).collect();
        let mut vectors = zeros(1 << (changing.len() - LANE_BITS));
        let columns = Columns::new(state.qubits, changing, Vec::new());
        columns.for_each(&std::mem::take(&mut state.tiles), context.simd, |key, amplitude| {
            vectors[key[0] as usize / LANES].set(key[0] as usize % LANES, amplitude);
        });
        Self { places, vectors }
    }

    /// Puts the amplitudes that are not negligible back into `state`.
    pub fn give_back(self, state: &mut State, context: &Context) {
        let (mut keyed, mut ones) = (vec![0; LANE_BITS + self.index_bits()], Vec::new());
        for (qubit, place) in (0..).zip(&self.places) {
            match *place {
                Place::Lane(bit) => keyed[bit] = qubit,
                Place::Index(bit) => keyed[LANE_BITS + bit] = qubit,
                Place::Fixed(value) => ones.extend(value.then_some(qubit)),
            }
        }
        let columns = Columns::new(state.qubits, keyed, ones);
        let floor = context.negligible.powi(2) / (self.vectors.len() * LANES) as f64;
        let pack = |(share, vectors): (usize, &[Vector])| {
            let (mut packer, mut lost) = (Packer::new(&columns, context.simd), 0.0);
            for (index, vector) in (share * TILE_ROWS..).zip(vectors) {
                for lane in 0..LANES {
                    match vector.get(lane) {
                        kept if kept.norm_sqr() > floor => packer.push((index * LANES + lane) as u64, &[], kept),
                        dropped => lost += dropped.norm_sqr(),
                    }
                }
            }
            (packer.finish(), lost)
        };
        let (tiles, lost): (Vec<_>, Vec<f64>) = self.vectors.par_chunks(TILE_ROWS).enumerate().map(pack).unzip();
        state.tiles = tiles.into_iter().flatten().collect();
        state.dropped += lost.iter().sum::<f64>().sqrt();
        state.compact(context.simd);
    }

    fn index_bits(&self) -> usize {
        self.vectors.len().ilog2() as usize
    }

    /// Runs unitary steps. `report` is told how many are done.
    pub fn run(&mut self, steps: &[Step], context: &Context, report: &dyn Fn(usize)) {
        let chunk_bits = CHUNK_BITS.min(self.index_bits());
        let (mut waiting, mut spare) = (steps.iter().collect::<VecDeque<_>>(), Vec::new());
        while !waiting.is_empty() {
            let (pass, targets) = self.plan(&mut waiting, chunk_bits);
            let gather = (targets >> chunk_bits != 0).then(|| self.move_down(targets, chunk_bits));
            if gather.is_some() {
                if spare.is_empty() {
                    spare = zeros(self.vectors.len());
                }
                std::mem::swap(&mut spare, &mut self.vectors);
            }
            let kernels: Vec<Kernel> = pass.into_iter().flat_map(|step| Kernel::of(step, &self.places)).collect();
            self.vectors.par_chunks_mut(1 << chunk_bits).enumerate().for_each(|(number, chunk)| {
                context.simd.run(
                    #[inline(always)]
                    || {
                        if let Some(local) = gather {
                            let (base, mut offset) = (deposit(number, !local), 0usize);
                            for vector in chunk.iter_mut() {
                                *vector = spare[base | offset];
                                offset = offset.wrapping_sub(local) & local;
                            }
                        }
                        for kernel in &kernels {
                            kernel.apply(chunk, number << chunk_bits);
                        }
                    },
                );
            });
            report(steps.len() - waiting.len());
        }
    }

    /// Takes the steps of the next pass out of `waiting`. Also returns the index bits of their targets.
    fn plan<'a>(&self, waiting: &mut VecDeque<&'a Step>, chunk_bits: usize) -> (Vec<&'a Step>, usize) {
        let (mut pass, mut skipped, mut targets) = (Vec::new(), Vec::new(), 0usize);
        // A step may overtake the skipped ones if it changes nothing they use, and uses nothing they change.
        let (mut read, mut changed) = (vec![false; self.places.len()], vec![false; self.places.len()]);
        for step in waiting.drain(..WINDOW.min(waiting.len())) {
            let target = step.target().map(|target| target as usize);
            let wanted = match target.map(|target| self.places[target]) {
                Some(Place::Index(bit)) => targets | 1 << bit,
                _ => targets,
            };
            let is_blocked = target.is_some_and(|target| read[target] || changed[target])
                || step.controls().iter().any(|&control| changed[control as usize]);
            if is_blocked || wanted.count_ones() as usize > chunk_bits {
                target.into_iter().for_each(|target| changed[target] = true);
                step.controls().iter().for_each(|&control| read[control as usize] = true);
                skipped.push(step);
            } else {
                targets = wanted;
                pass.push(step);
            }
        }
        skipped.into_iter().rev().for_each(|step| waiting.push_front(step));
        (pass, targets)
    }

    /// Renumbers the index bits so that `targets` lie within a chunk. Returns the old bits that now do.
    fn move_down(&mut self, targets: usize, chunk_bits: usize) -> usize {
        let mut local = targets;
        while (local.count_ones() as usize) < chunk_bits {
            local |= local + 1;
        }
        for place in &mut self.places {
            if let Place::Index(bit) = place {
                let local_below = (local & ((1 << *bit) - 1)).count_ones() as usize;
                *bit = if local >> *bit & 1 == 1 { local_below } else { chunk_bits + *bit - local_below };
            }
        }
        local
    }
}

/// Filled on every core, since first touching the pages is most of the cost.
fn zeros(len: usize) -> Vec<Vector> {
    (0..len).into_par_iter().with_min_len(1 << CHUNK_BITS).map(|_| Vector::default()).collect()
}

/// Spreads the low bits of `value` over the bits of `mask`.
fn deposit(mut value: usize, mut mask: usize) -> usize {
    let mut result = 0;
    while value != 0 {
        result |= (value & 1) << mask.trailing_zeros();
        (value, mask) = (value >> 1, mask & (mask - 1));
    }
    result
}
