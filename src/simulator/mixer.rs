//! One thread's part in a branching gate: taking rows out, finding their partners, and making the new rows.

use super::options::Context;
use super::rows::{Columns, Packer, Transposer, amplitude, hash};
use super::simd::{LINE_ROWS, Line};
use super::step::{Mux, branches};
use super::tile::{Mask, Tile, count};
use crate::circuit::Matrix2;
use num_complex::Complex64;

/// Records in the order of their buckets. Partners share a bucket.
pub struct Sorted {
    records: Vec<u64>,
    /// Where each bucket starts, and where the last ends.
    starts: Vec<usize>,
}

pub struct Mixed {
    pub tiles: Vec<Tile>,
    /// The squared norm of what was dropped.
    pub lost: f64,
}

/// Keys have the target in bit 0 and the controls above it. Methods take the key length as `words`.
pub struct Mixer<'a> {
    mux: &'a Mux,
    words: usize,
    transposer: Transposer<'a>,
    output: Output<'a>,
    // Work space, kept because fresh pages cost more than the work on them.
    records: Vec<u64>,
    buckets: Vec<u16>,
    table: Vec<u32>,
    keys: Vec<u64>,
    pairs: Vec<[Complex64; 2]>,
}

impl<'a> Mixer<'a> {
    /// `len` is the number of rows in the whole state.
    pub fn new(mux: &'a Mux, columns: &'a Columns, len: usize, context: &Context) -> Self {
        let share = context.negligible * context.negligible;
        Self {
            mux,
            words: columns.words(),
            transposer: Transposer::new(columns, context.simd),
            output: Output { packer: Packer::new(columns, context.simd), share, floor: share / len as f64, lost: 0.0 },
            records: Vec::new(),
            buckets: Vec::new(),
            table: Vec::new(),
            keys: Vec::new(),
            pairs: Vec::new(),
        }
    }

    pub fn words(&self) -> usize {
        self.words
    }

    /// Moves the given rows into `records`, frees the tiles that this empties, and returns how many words it wrote.
    fn take(&mut self, tiles: &mut [Tile], masks: &[Mask]) -> usize {
        let len = masks.iter().map(|mask| count(mask)).sum::<usize>() * (self.words + 2);
        grow(&mut self.records, len);
        let mut at = 0;
        for (tile, rows) in tiles.iter_mut().zip(masks) {
            at += self.transposer.unpack(tile, rows, &mut self.records[at..]);
            if tile.live == *rows {
                *tile = Tile::new(0, Vec::new());
            } else {
                tile.live.iter_mut().zip(rows).for_each(|(live, &rows)| *live = *live & !rows);
            }
        }
        len
    }

    /// Applies the gate to rows that have no partners.
    #[inline(always)]
    pub fn split(&mut self, words: usize, tiles: &mut [Tile], masks: &[Mask]) -> Mixed {
        let mut twins = Vec::new();
        for (tile, rows) in tiles.chunks_mut(1).zip(masks.chunks(1)) {
            if let Some(twin) = self.split_whole(&mut tile[0], &rows[0]) {
                twins.push(twin);
                continue;
            }
            let len = self.take(tile, rows);
            for record in self.records[..len].chunks_exact(words + 2) {
                let (case, value, amplitude) = (case(self.mux, record[0]), (record[0] & 1) as usize, amplitude(record));
                self.output.put(&record[..words], [case[0][value] * amplitude, case[1][value] * amplitude]);
            }
        }
        self.output.finish(twins)
    }

    /// Splits a tile by copying it, if all of its rows branch and neither half is small enough to prune.
    fn split_whole(&self, tile: &mut Tile, rows: &Mask) -> Option<Tile> {
        let Mux { controls, target, cases } = self.mux;
        let branching = || cases.iter().enumerate().filter(|(_, case)| branches(case));
        if tile.live != *rows || branching().any(|(_, case)| case[0].iter().any(|entry| entry.norm_sqr() < 0.01)) {
            return None;
        }
        let value = usize::from(tile.rows_with(*target, true) == *rows);
        let mut twin = tile.clone();
        twin.plane_mut(*target).fill(if value == 0 { Line::ONES } else { Line::ZERO });
        for (line, flipped) in twin.amplitudes.chunks_mut(LINE_ROWS).enumerate() {
            for (pattern, case) in branching() {
                let (stay, flip) = (case[value][value], case[1 - value][value]);
                let rows = tile.matching(line, rows[line], controls, pattern);
                let kept = &mut tile.amplitudes[line * LINE_ROWS..];
                rows.for_each_row(|row| (kept[row], flipped[row]) = (kept[row] * stay, kept[row] * flip));
            }
        }
        Some(twin)
    }

    /// Takes the given rows out, and sorts them into buckets by a hash of all but the target.
    #[inline(always)]
    pub fn sort(&mut self, words: usize, tiles: &mut [Tile], masks: &[Mask], buckets: usize) -> Sorted {
        let (len, stride) = (self.take(tiles, masks), words + 2);
        let unsorted = self.records[..len].chunks_exact(stride);
        let mut starts = vec![0; buckets + 1];
        self.buckets.clear();
        self.buckets.extend(
            unsorted
                .clone()
                .map(|record| (((hash(record[0] | 1, &record[1..words]) >> 32) * buckets as u64) >> 32) as u16),
        );
        self.buckets.iter().for_each(|&bucket| starts[usize::from(bucket) + 1] += stride);
        (0..buckets).for_each(|bucket| starts[bucket + 1] += starts[bucket]);
        let (mut records, mut next) = (vec![0; len], starts.clone());
        for (record, &bucket) in unsorted.zip(&self.buckets) {
            let at = &mut next[usize::from(bucket)];
            records[*at..*at + stride].copy_from_slice(&record[..stride]);
            *at += stride;
        }
        Sorted { records, starts }
    }

    /// Applies the gate to the rows of the given buckets.
    #[inline(always)]
    pub fn pair(&mut self, words: usize, sorted: &[Sorted], buckets: &[usize]) -> Mixed {
        for &bucket in buckets {
            let parts = sorted.iter().map(|part| &part.records[part.starts[bucket]..part.starts[bucket + 1]]);
            let len = parts.clone().map(<[u64]>::len).sum::<usize>() / (words + 2);
            self.table.clear();
            self.table.resize((4 * len).next_power_of_two(), 0);
            // Pairs count from 1, so that 0 marks a vacant slot.
            self.pairs.clear();
            self.pairs.resize(len + 1, [Complex64::ZERO; 2]);
            grow(&mut self.keys, (len + 1) * words);
            let (table, keys, pairs) = (&mut self.table[..], &mut self.keys[..], &mut self.pairs[..]);
            let (last, mut next) = (table.len() - 1, 1);
            for part in parts {
                for record in part.chunks_exact(words + 2) {
                    let (first, rest) = (record[0] | 1, &record[1..words]);
                    // The key is entered as a new pair in any case. A vacant slot then finds it there, so that the
                    // only branch is the rare one for a collision.
                    keys[next * words] = first;
                    keys[next * words + 1..][..words - 1].copy_from_slice(rest);
                    let mut slot = hash(first, rest) as usize & last;
                    let index = loop {
                        let index = std::hint::select_unpredictable(table[slot] == 0, next, table[slot] as usize);
                        let key = &keys[index * words..][..words];
                        if key[0] == first && key[1..].iter().eq(rest) {
                            break index;
                        }
                        slot = (slot + 1) & last;
                    };
                    table[slot] = index as u32;
                    next += usize::from(index == next);
                    pairs[index][(record[0] & 1) as usize] += amplitude(record);
                }
            }
            for (key, &[zero, one]) in keys.chunks_exact(words).zip(&pairs[..next]).skip(1) {
                let [[a, b], [c, d]] = *case(self.mux, key[0]);
                self.output.put(key, [a * zero + b * one, c * zero + d * one]);
            }
        }
        self.output.finish(Vec::new())
    }
}

fn grow(buffer: &mut Vec<u64>, len: usize) {
    if buffer.len() < len {
        *buffer = vec![0; len];
    }
}

#[inline(always)]
fn case(mux: &Mux, first_word: u64) -> &Matrix2 {
    &mux.cases[(first_word >> 1) as usize & (mux.cases.len() - 1)]
}

struct Output<'a> {
    packer: Packer<'a>,
    /// A row is dropped if its squared amplitude is below this share of its pair's, plus the floor.
    share: f64,
    floor: f64,
    lost: f64,
}

impl Output<'_> {
    /// Adds the two rows of a pair, but for one that is only the rounding error of a cancellation.
    #[inline(always)]
    fn put(&mut self, key: &[u64], pair: [Complex64; 2]) {
        let weights = [pair[0].norm_sqr(), pair[1].norm_sqr()];
        let least = self.floor + (weights[0] + weights[1]) * self.share;
        for value in 0..2 {
            let is_kept = (weights[value] >= least) & (pair[value].l1_norm() > 0.0);
            self.packer.push_if(is_kept, key[0] & !1 | value as u64, &key[1..], pair[value]);
            self.lost += weights[value] * f64::from(u8::from(!is_kept));
        }
    }

    fn finish(&mut self, mut tiles: Vec<Tile>) -> Mixed {
        tiles.append(&mut self.packer.finish());
        Mixed { tiles, lost: std::mem::take(&mut self.lost) }
    }
}
