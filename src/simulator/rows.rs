//! Turning tiles into one key per row, and back.

use super::simd::{LINE_ROWS, Line, Simd, transpose};
use super::tile::{Mask, TILE_ROWS, Tile};
use crate::circuit::Qubit;
use num_complex::Complex64;

/// Says which qubits make up a row's key. A *record* is the words of a key followed by two for the amplitude.
pub struct Columns {
    qubits: usize,
    /// Bit i of a key is qubit `keyed[i]`.
    keyed: Vec<Qubit>,
    /// Of the other qubits, those that are 1 in every row. The rest are 0.
    ones: Vec<Qubit>,
}

impl Columns {
    pub fn new(qubits: usize, keyed: Vec<Qubit>, ones: Vec<Qubit>) -> Self {
        Self { qubits, keyed, ones }
    }

    pub fn all(qubits: usize) -> Self {
        Self::new(qubits, (0..qubits as Qubit).collect(), Vec::new())
    }

    /// The length of a key.
    pub fn words(&self) -> usize {
        self.keyed.len().div_ceil(64).max(1)
    }

    /// The length of a record.
    pub fn stride(&self) -> usize {
        self.words() + 2
    }

    /// Appends the record of each of the given rows.
    pub fn unpack(&self, tile: &Tile, rows: &Mask, records: &mut Vec<u64>, simd: Simd) {
        let (words, stride) = (self.words(), self.stride());
        simd.run(
            #[inline(always)]
            || {
                let mut block = [Line::ZERO; 64];
                for (line, &rows) in rows.iter().enumerate().filter(|(_, rows)| rows.any()) {
                    let start = records.len();
                    records.resize(start + rows.count() * stride, 0);
                    let records = &mut records[start..];
                    for (word, qubits) in self.keyed.chunks(64).enumerate() {
                        for (slot, &qubit) in block.iter_mut().zip(qubits) {
                            *slot = tile.plane(qubit)[line];
                        }
                        block[qubits.len()..].fill(Line::ZERO);
                        transpose(&mut block);
                        let mut at = word;
                        rows.for_each_row(|row| {
                            records[at] = block[row % 64].0[row / 64];
                            at += stride;
                        });
                    }
                    let (amplitudes, mut at) = (&tile.amplitudes[line * LINE_ROWS..], words);
                    rows.for_each_row(|row| {
                        records[at..at + 2].copy_from_slice(&amplitude_words(amplitudes[row]));
                        at += stride;
                    });
                }
            },
        );
    }

    /// Visits the key and amplitude of every live row.
    pub fn for_each(&self, tiles: &[Tile], simd: Simd, mut visit: impl FnMut(&[u64], Complex64)) {
        let (mut records, words) = (Vec::new(), self.words());
        for tile in tiles {
            records.clear();
            self.unpack(tile, &tile.live, &mut records, simd);
            records.chunks_exact(words + 2).for_each(|record| visit(&record[..words], amplitude(record)));
        }
    }

    fn pack(&self, records: &[u64], simd: Simd) -> Tile {
        let stride = self.stride();
        let mut tile = Tile::new(self.qubits, records.chunks_exact(stride).map(amplitude).collect());
        self.ones.iter().for_each(|&qubit| tile.plane_mut(qubit).fill(Line::ONES));
        simd.run(
            #[inline(always)]
            || {
                let mut block = [Line::ZERO; 64];
                for (line, records) in records.chunks(LINE_ROWS * stride).enumerate() {
                    for (word, qubits) in self.keyed.chunks(64).enumerate() {
                        for (row, record) in records.chunks_exact(stride).enumerate() {
                            block[row % 64].0[row / 64 % 8] = record[word];
                        }
                        transpose(&mut block);
                        for (&slot, &qubit) in block.iter().zip(qubits) {
                            tile.plane_mut(qubit)[line] = slot;
                        }
                    }
                }
            },
        );
        tile
    }
}

#[inline(always)]
pub fn amplitude(record: &[u64]) -> Complex64 {
    Complex64::new(f64::from_bits(record[record.len() - 2]), f64::from_bits(record[record.len() - 1]))
}

#[inline(always)]
fn amplitude_words(amplitude: Complex64) -> [u64; 2] {
    [amplitude.re.to_bits(), amplitude.im.to_bits()]
}

/// Collects rows into full tiles.
pub struct Packer<'a> {
    columns: &'a Columns,
    simd: Simd,
    /// The length of a tile's records.
    full: usize,
    records: Vec<u64>,
    tiles: Vec<Tile>,
}

impl<'a> Packer<'a> {
    pub fn new(columns: &'a Columns, simd: Simd) -> Self {
        Self { columns, simd, full: TILE_ROWS * columns.stride(), records: Vec::new(), tiles: Vec::new() }
    }

    /// Adds a row whose key is `first` followed by `rest`.
    #[inline(always)]
    pub fn push(&mut self, first: u64, rest: &[u64], amplitude: Complex64) {
        self.records.push(first);
        self.records.extend_from_slice(rest);
        self.records.extend_from_slice(&amplitude_words(amplitude));
        if self.records.len() == self.full {
            self.pack();
        }
    }

    /// Adds the live rows of a tile.
    pub fn push_tile(&mut self, tile: &Tile) {
        self.columns.unpack(tile, &tile.live, &mut self.records, self.simd);
        if self.records.len() >= self.full {
            self.pack();
        }
    }

    fn pack(&mut self) {
        let len = self.records.len().min(self.full);
        self.tiles.push(self.columns.pack(&self.records[..len], self.simd));
        self.records.drain(..len);
    }

    pub fn finish(mut self) -> Vec<Tile> {
        if !self.records.is_empty() {
            self.pack();
        }
        self.tiles
    }
}

/// Mixes the words of a key. Every bit of the result depends on all of them.
#[inline(always)]
pub fn hash(first: u64, rest: &[u64]) -> u64 {
    let fold = |value: u64| {
        let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    fold(rest.iter().fold(fold(first), |sum, word| fold(sum ^ word)))
}
