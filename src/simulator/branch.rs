//! Running a gate that makes superpositions: the rows it acts on are taken out, paired up, mixed and put back.

use super::mixer::{Mixed, Mixer, Sorted};
use super::options::Context;
use super::rows::Columns;
use super::simd::{LINE_ROWS, Line};
use super::state::{State, TASK_TILES};
use super::step::{Mux, branches};
use super::tile::{Mask, TILE_LINES, TILE_ROWS, Tile, count};
use crate::circuit::Qubit;
use crate::error::Result;
use rayon::prelude::*;

/// About this many rows are paired at a time, so that their table stays in the cache.
const BUCKET_ROWS: usize = 1 << 13;
const MOST_BUCKETS: usize = 1 << 10;
/// How many buckets make one task, and share its last tile.
const TASK_BUCKETS: usize = 4;

/// Calls a method of a mixer with the key length as a constant where it is small, so that loops over keys unroll.
macro_rules! with_words {
    ($mixer:ident . $method:ident ( $($argument:expr),* )) => {
        match $mixer.words() {
            1 => $mixer.$method(1, $($argument),*),
            2 => $mixer.$method(2, $($argument),*),
            words => $mixer.$method(words, $($argument),*),
        }
    };
}

/// Applies the cases of `mux` that branch.
pub fn branch(state: &mut State, mux: &Mux, context: &Context) -> Result<()> {
    let simd = context.simd;
    let patterns: Vec<usize> = (0..mux.cases.len()).filter(|&pattern| branches(&mux.cases[pattern])).collect();
    let masks: Vec<Mask> = state.tiles.par_iter().map(|tile| touched(tile, mux, &patterns, context)).collect();
    let counts: Vec<usize> = masks.iter().map(|mask| count(mask)).collect();
    let total: usize = counts.iter().sum();
    if total == 0 {
        return Ok(());
    }
    let seen = state.values_seen(&masks, simd);
    let columns = key_columns(mux, &seen);
    let len = state.len();
    let mixer = || Mixer::new(mux, &columns, len, context);
    // Where the target has one value only, no row has a partner.
    let alone = seen[mux.target as usize] != [true; 2];

    let emptied = state.tiles.iter().zip(&counts).filter(|(tile, count)| tile.len() == **count);
    let kept = state.bytes() - emptied.map(|(tile, _)| tile.bytes()).sum::<u64>();
    let in_records = if alone { total.min(TASK_TILES * TILE_ROWS) } else { total };
    let records = (in_records * columns.stride() * size_of::<u64>()) as u64;
    // An eighth more allows for the last tile of each task, which is not full.
    let made = Tile::bytes_for(state.qubits, 2 * total) / 8 * 9;
    context.reserve(kept + records + made, len + total, "amplitudes")?;
    context.spend(total)?;

    let shares = state.tiles.par_chunks_mut(TASK_TILES).zip(masks.par_chunks(TASK_TILES));
    let mixed: Vec<Mixed> = if alone {
        shares.map_init(mixer, |mixer, (tiles, masks)| with_words!(mixer.split(tiles, masks))).collect()
    } else {
        let buckets = total.div_ceil(BUCKET_ROWS).min(MOST_BUCKETS);
        let sorted: Vec<Sorted> =
            shares.map_init(mixer, |mixer, (tiles, masks)| with_words!(mixer.sort(tiles, masks, buckets))).collect();
        let groups = (0..buckets).into_par_iter().chunks(TASK_BUCKETS);
        groups.map_init(mixer, |mixer, group| with_words!(mixer.pair(&sorted, &group))).collect()
    };
    state.dropped += mixed.iter().map(|mixed| mixed.lost).sum::<f64>().sqrt();
    state.tiles.extend(mixed.into_iter().flat_map(|mixed| mixed.tiles));
    state.compact(simd);
    Ok(())
}

/// The rows whose controls have one of the patterns.
fn touched(tile: &Tile, mux: &Mux, patterns: &[usize], context: &Context) -> Mask {
    if patterns.len() == mux.cases.len() {
        return tile.live;
    }
    let mut mask = [Line::ZERO; TILE_LINES];
    context.simd.run(
        #[inline(always)]
        || {
            for (line, rows) in mask.iter_mut().enumerate().take(tile.amplitudes.len().div_ceil(LINE_ROWS)) {
                for &pattern in patterns {
                    *rows = *rows | tile.matching(line, tile.live[line], &mux.controls, pattern);
                }
            }
        },
    );
    mask
}

/// The target is bit 0 of a key, and the controls follow. Qubits with one value are left out, to keep keys short.
fn key_columns(mux: &Mux, seen: &[[bool; 2]]) -> Columns {
    let mut keyed: Vec<Qubit> = [mux.target].into_iter().chain(mux.controls.iter().copied()).collect();
    let mut ones = Vec::new();
    for (qubit, seen) in (0..).zip(seen).filter(|(qubit, _)| *qubit != mux.target && !mux.controls.contains(qubit)) {
        match seen {
            [true, true] => keyed.push(qubit),
            [false, true] => ones.push(qubit),
            _ => {}
        }
    }
    Columns::new(seen.len(), keyed, ones)
}
