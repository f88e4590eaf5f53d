//! Running steps that keep basis states apart. A tile takes a whole run of them while it is in the cache.

use super::simd::{LINE_ROWS, Line, Simd, keep_lines_whole};
use super::state::State;
use super::step::{Mux, Ones, Step, branches, eighth_root};
use super::tile::{TILE_LINES, Tile};
use crate::circuit::IDENTITY;
use num_complex::Complex64;
use rayon::prelude::*;

/// Runs `steps` up to the first discard of a qubit that is not zero, and returns how many ran. Of a multiplexed gate
/// it applies only the cases that do not branch.
pub fn sweep(state: &mut State, steps: &[Step], simd: Simd) -> usize {
    if steps.is_empty() {
        return 0;
    }
    let reached: Vec<usize> = state.tiles.par_iter_mut().map(|tile| sweep_tile(tile, steps, simd)).collect();
    let done = reached.iter().copied().min().unwrap_or(steps.len());
    // Tiles do not wait for each other at a discard, since it nearly always passes. Those that ran on go back.
    if reached.iter().any(|&end| end > done) {
        let undo: Vec<Option<Step>> = steps[done..].iter().map(Step::inverse).collect();
        state.tiles.par_iter_mut().zip(reached).for_each(|(tile, end)| {
            let back: Vec<Step> = undo[..end - done].iter().rev().flatten().cloned().collect();
            sweep_tile(tile, &back, simd);
        });
    }
    done
}

fn sweep_tile(tile: &mut Tile, steps: &[Step], simd: Simd) -> usize {
    simd.run(
        #[inline(always)]
        || if tile.lines == 1 { run::<1>(tile, steps) } else { run::<TILE_LINES>(tile, steps) },
    )
}

#[inline(always)]
fn run<const LINES: usize>(tile: &mut Tile, steps: &[Step]) -> usize {
    macro_rules! each {
        ($line:ident, $body:expr) => {
            for $line in 0..LINES {
                $body;
                keep_lines_whole();
            }
        };
    }
    // Each row's phase in eighths of a turn, as a bit-sliced counter. It reaches the amplitudes once, at the end.
    let mut counter = [[Line::ZERO; 3]; LINES];
    let mut done = 0;
    for step in steps {
        let planes = tile.planes.as_chunks_mut::<LINES>().0;
        match step {
            Step::Flip(controls, target) => {
                let target = *target as usize;
                match **controls {
                    [] => each!(i, planes[target][i] = !planes[target][i]),
                    [a] => each!(i, planes[target][i] = planes[target][i] ^ planes[a as usize][i]),
                    [a, b, ..] => {
                        each!(i, planes[target][i] = planes[target][i] ^ planes[a as usize][i] & planes[b as usize][i])
                    }
                }
            }
            Step::Eighths(ones, eighths) => {
                let digits = [1, 2, 4].map(|digit| if eighths & digit == 0 { Line::ZERO } else { Line::ONES });
                for (i, [low, middle, high]) in counter.iter_mut().enumerate() {
                    let rows = all_set(planes, ones, i);
                    let (one, two, four) = (rows & digits[0], rows & digits[1], rows & digits[2]);
                    let carry = *low & one;
                    *high = *high ^ four ^ (*middle & two | carry & (*middle ^ two));
                    *middle = *middle ^ two ^ carry;
                    *low = *low ^ one;
                    keep_lines_whole();
                }
            }
            Step::Phase(ones, factor) => {
                for (i, amplitudes) in tile.amplitudes.chunks_mut(LINE_ROWS).enumerate() {
                    scale(amplitudes, all_set(planes, ones, i) & tile.live[i], *factor);
                }
            }
            Step::Mux(mux) => permute(tile, mux),
            Step::Discard { qubit, .. } => {
                let mut ones = Line::ZERO;
                each!(i, ones = ones | planes[*qubit as usize][i] & tile.live[i]);
                if ones.any() {
                    break;
                }
            }
        }
        done += 1;
    }
    for ((digits, amplitudes), &live) in counter.iter().zip(tile.amplitudes.chunks_mut(LINE_ROWS)).zip(&tile.live) {
        ((digits[0] | digits[1] | digits[2]) & live).for_each_row(|row| {
            let digit = |place: usize| u8::from(digits[place].bit(row)) << place;
            amplitudes[row] *= eighth_root(digit(0) | digit(1) | digit(2));
        });
    }
    done
}

#[inline(always)]
fn all_set<const LINES: usize>(planes: &[[Line; LINES]], ones: &Ones, line: usize) -> Line {
    let mut rows = Line::ONES;
    for &qubit in ones.iter() {
        rows = rows & planes[qubit as usize][line];
        keep_lines_whole();
    }
    rows
}

#[inline(always)]
fn scale(amplitudes: &mut [Complex64], rows: Line, factor: Complex64) {
    if factor != Complex64::ONE {
        rows.for_each_row(|row| amplitudes[row] *= factor);
    }
}

/// Applies the cases that have at most one entry in each column.
#[inline(always)]
fn permute(tile: &mut Tile, mux: &Mux) {
    for (pattern, case) in mux.cases.iter().enumerate().filter(|(_, case)| **case != IDENTITY && !branches(case)) {
        for line in 0..tile.amplitudes.len().div_ceil(LINE_ROWS) {
            let rows = tile.matching(line, tile.live[line], &mux.controls, pattern);
            if !rows.any() {
                continue;
            }
            let before = tile.plane(mux.target)[line];
            let mut after = before;
            for (value, rows) in [(0, rows & !before), (1, rows & before)] {
                let image = if case[value][value] == Complex64::ZERO { 1 - value } else { value };
                scale(&mut tile.amplitudes[line * LINE_ROWS..], rows, case[image][value]);
                if image != value {
                    after = after ^ rows;
                }
            }
            tile.plane_mut(mux.target)[line] = after;
        }
    }
}
