//! Running a gate that makes superpositions: the rows it acts on are taken out, paired up, mixed and put back.

use super::options::Context;
use super::rows::{Columns, Packer, amplitude, hash};
use super::simd::{LINE_ROWS, Line};
use super::state::{State, TASK_TILES};
use super::step::{Mux, branches};
use super::tile::{Mask, TILE_LINES, TILE_ROWS, Tile, count};
use crate::circuit::Qubit;
use crate::error::Result;
use num_complex::Complex64;
use rayon::prelude::*;

/// About this many rows are paired at a time, so that their table stays in the cache.
const BUCKET_ROWS: usize = 1 << 14;
const MOST_BUCKETS: usize = 1 << 10;

/// Whether the same basis state may occur in several rows.
#[derive(Clone, Copy, PartialEq)]
pub enum Rows {
    Distinct,
    Repeated,
}

/// Applies the cases of `mux` that branch.
pub fn branch(state: &mut State, mux: &Mux, rows: Rows, context: &Context) -> Result<()> {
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
    let mixer = Mixer { mux, columns: &columns, context, floor: context.negligible.powi(2) / len as f64 };
    // Where the target has one value only, no row has a partner.
    let alone = rows == Rows::Distinct && seen[mux.target as usize] != [true; 2];

    let emptied = state.tiles.iter().zip(&counts).filter(|(tile, count)| tile.len() == **count);
    let kept = state.bytes() - emptied.map(|(tile, _)| tile.bytes()).sum::<u64>();
    let in_records = if alone { total.min(TASK_TILES * TILE_ROWS) } else { total };
    let records = (in_records * columns.stride() * size_of::<u64>()) as u64;
    // An eighth more allows for the last tile of each task, which is not full.
    let made = Tile::bytes_for(state.qubits, 2 * total) / 8 * 9;
    context.reserve(kept + records + made, len + total, "amplitudes")?;

    let shares = state.tiles.par_chunks_mut(TASK_TILES).zip(masks.par_chunks(TASK_TILES));
    let mixed: Vec<Mixed> = if alone {
        shares.map(|(tiles, masks)| mixer.split(tiles, masks)).collect()
    } else {
        let buckets = total.div_ceil(BUCKET_ROWS).min(MOST_BUCKETS);
        let sorted: Vec<Sorted> = shares.map(|(tiles, masks)| mixer.sort(tiles, masks, buckets)).collect();
        (0..buckets).into_par_iter().map(|bucket| mixer.pair(&sorted, bucket)).collect()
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

/// Records in the order of their buckets. Partners share a bucket.
struct Sorted {
    records: Vec<u64>,
    /// Where each bucket starts, and where the last ends.
    starts: Vec<usize>,
}

struct Mixed {
    tiles: Vec<Tile>,
    /// The squared norm of what was dropped.
    lost: f64,
}

struct Mixer<'a> {
    mux: &'a Mux,
    columns: &'a Columns,
    context: &'a Context,
    /// A squared amplitude that is negligible whatever it came from.
    floor: f64,
}

/// Calls a method with the key length as a constant where it is small, so that its loops over keys unroll.
macro_rules! with_words {
    ($self:ident . $method:ident ( $($argument:expr),* )) => {
        match $self.columns.words() {
            1 => $self.$method(1, $($argument),*),
            2 => $self.$method(2, $($argument),*),
            words => $self.$method(words, $($argument),*),
        }
    };
}

impl Mixer<'_> {
    /// Moves the given rows out of a tile, and frees the tile if that empties it.
    fn take(&self, tile: &mut Tile, rows: &Mask, records: &mut Vec<u64>) {
        self.columns.unpack(tile, rows, records, self.context.simd);
        if tile.live == *rows {
            *tile = Tile::new(0, Vec::new());
        } else {
            tile.live.iter_mut().zip(rows).for_each(|(live, &rows)| *live = *live & !rows);
        }
    }

    fn split(&self, tiles: &mut [Tile], masks: &[Mask]) -> Mixed {
        with_words!(self.split_with(tiles, masks))
    }

    #[inline(always)]
    fn split_with(&self, words: usize, tiles: &mut [Tile], masks: &[Mask]) -> Mixed {
        let (mut packer, mut records, mut lost) = (Packer::new(self.columns, self.context.simd), Vec::new(), 0.0);
        for (tile, rows) in tiles.iter_mut().zip(masks) {
            records.clear();
            self.take(tile, rows, &mut records);
            for record in records.chunks_exact(words + 2) {
                let (case, value, amplitude) = (self.case(record[0]), (record[0] & 1) as usize, amplitude(record));
                let pair = [case[0][value] * amplitude, case[1][value] * amplitude];
                self.put(&record[..words], pair, &mut packer, &mut lost);
            }
        }
        Mixed { tiles: packer.finish(), lost }
    }

    fn sort(&self, tiles: &mut [Tile], masks: &[Mask], buckets: usize) -> Sorted {
        let len = masks.iter().map(|mask| count(mask)).sum::<usize>() * self.columns.stride();
        let mut records = Vec::with_capacity(len);
        tiles.iter_mut().zip(masks).for_each(|(tile, rows)| self.take(tile, rows, &mut records));
        if buckets == 1 {
            return Sorted { records, starts: vec![0, len] };
        }
        with_words!(self.sort_with(&records, buckets))
    }

    #[inline(always)]
    fn sort_with(&self, words: usize, unsorted: &[u64], buckets: usize) -> Sorted {
        let stride = words + 2;
        let bucket =
            |record: &[u64]| (((hash(record[0] | 1, &record[1..words]) >> 32) * buckets as u64) >> 32) as usize;
        let mut starts = vec![0; buckets + 1];
        unsorted.chunks_exact(stride).for_each(|record| starts[bucket(record) + 1] += stride);
        (0..buckets).for_each(|bucket| starts[bucket + 1] += starts[bucket]);
        let (mut records, mut next) = (vec![0; unsorted.len()], starts.clone());
        for record in unsorted.chunks_exact(stride) {
            let at = &mut next[bucket(record)];
            records[*at..*at + stride].copy_from_slice(record);
            *at += stride;
        }
        Sorted { records, starts }
    }

    fn pair(&self, sorted: &[Sorted], bucket: usize) -> Mixed {
        let parts: Vec<&[u64]> =
            sorted.iter().map(|part| &part.records[part.starts[bucket]..part.starts[bucket + 1]]).collect();
        with_words!(self.pair_with(&parts))
    }

    #[inline(always)]
    fn pair_with(&self, words: usize, parts: &[&[u64]]) -> Mixed {
        const VACANT: u32 = u32::MAX;
        let len = parts.iter().map(|part| part.len()).sum::<usize>() / (words + 2);
        let mut table = vec![VACANT; (4 * len).next_power_of_two()];
        let last = table.len() - 1;
        let (mut keys, mut pairs) = (Vec::with_capacity(len * words), Vec::<[Complex64; 2]>::with_capacity(len));
        for part in parts {
            for record in part.chunks_exact(words + 2) {
                let (first, rest) = (record[0] | 1, &record[1..words]);
                let mut slot = hash(first, rest) as usize & last;
                let index = loop {
                    if table[slot] == VACANT {
                        table[slot] = pairs.len() as u32;
                        keys.push(first);
                        keys.extend_from_slice(rest);
                        pairs.push([Complex64::ZERO; 2]);
                        break pairs.len() - 1;
                    }
                    let key = &keys[table[slot] as usize * words..][..words];
                    if key[0] == first && key[1..].iter().eq(rest) {
                        break table[slot] as usize;
                    }
                    slot = (slot + 1) & last;
                };
                pairs[index][(record[0] & 1) as usize] += amplitude(record);
            }
        }
        let (mut packer, mut lost) = (Packer::new(self.columns, self.context.simd), 0.0);
        for (key, &[zero, one]) in keys.chunks_exact(words).zip(&pairs) {
            let [[a, b], [c, d]] = *self.case(key[0]);
            self.put(key, [a * zero + b * one, c * zero + d * one], &mut packer, &mut lost);
        }
        Mixed { tiles: packer.finish(), lost }
    }

    #[inline(always)]
    fn case(&self, first_word: u64) -> &[[Complex64; 2]; 2] {
        &self.mux.cases[(first_word >> 1) as usize & (self.mux.cases.len() - 1)]
    }

    /// Adds the two rows of a pair, but for one that is only the rounding error of a cancellation.
    #[inline(always)]
    fn put(&self, key: &[u64], pair: [Complex64; 2], packer: &mut Packer, lost: &mut f64) {
        let weights = [pair[0].norm_sqr(), pair[1].norm_sqr()];
        let floor = self.floor + (weights[0] + weights[1]) * self.context.negligible * self.context.negligible;
        for value in 0..2 {
            if weights[value] >= floor && pair[value] != Complex64::ZERO {
                packer.push(key[0] & !1 | value as u64, &key[1..], pair[value]);
            } else {
                *lost += weights[value];
            }
        }
    }
}
