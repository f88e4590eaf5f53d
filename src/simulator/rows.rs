//! Turning tiles into one key per row, and back.

use super::simd::{LINE_ROWS, Line, Simd, keep_lines_whole, transpose};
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

    /// Visits the key and amplitude of every live row.
    pub fn for_each(&self, tiles: &[Tile], simd: Simd, mut visit: impl FnMut(&[u64], Complex64)) {
        let (mut transposer, words) = (Transposer::new(self, simd), self.words());
        let mut records = vec![0; tiles.iter().map(|tile| tile.amplitudes.len()).max().unwrap_or(0) * self.stride()];
        for tile in tiles {
            let len = transposer.unpack(tile, &tile.live, &mut records);
            records[..len].chunks_exact(words + 2).for_each(|record| visit(&record[..words], amplitude(record)));
        }
    }
}

/// Converts between tiles and records, and keeps its work space from one tile to the next.
pub struct Transposer<'a> {
    columns: &'a Columns,
    simd: Simd,
    /// For each line of a tile, 64 planes or one word of its keys.
    blocks: Vec<[Line; 64]>,
    rows: Vec<u16>,
}

impl<'a> Transposer<'a> {
    pub fn new(columns: &'a Columns, simd: Simd) -> Self {
        Self { columns, simd, blocks: Vec::new(), rows: Vec::new() }
    }

    fn blocks_for(&mut self, tile: &Tile) -> usize {
        let lines = tile.amplitudes.len().div_ceil(LINE_ROWS);
        if self.blocks.len() < lines {
            self.blocks.resize(lines, [Line::ZERO; 64]);
        }
        lines
    }

    /// Writes the record of each of the given rows to the front of `records`, and returns how many words that took.
    pub fn unpack(&mut self, tile: &Tile, mask: &Mask, records: &mut [u64]) -> usize {
        let (words, stride, lines) = (self.columns.words(), self.columns.stride(), self.blocks_for(tile));
        let (blocks, rows, keyed) = (&mut self.blocks[..lines], &mut self.rows, &self.columns.keyed);
        self.simd.run(
            #[inline(always)]
            || {
                // With the rows listed first, the loops below have no branches, and their cache misses overlap.
                rows.clear();
                for (line, mask) in mask[..lines].iter().enumerate() {
                    mask.append_rows((line * LINE_ROWS) as u16, rows);
                }
                if rows.is_empty() {
                    return 0;
                }
                let records = &mut records[..rows.len() * stride];
                for word in 0..words {
                    let qubits = &keyed[64 * word..keyed.len().min(64 * word + 64)];
                    for (slot, &qubit) in qubits.iter().enumerate() {
                        for (block, &line) in blocks.iter_mut().zip(tile.plane(qubit)) {
                            block[slot] = line;
                            keep_lines_whole();
                        }
                    }
                    for (block, _) in blocks.iter_mut().zip(mask).filter(|(_, mask)| mask.any()) {
                        block[qubits.len()..].fill(Line::ZERO);
                        transpose(block);
                    }
                    for (record, &row) in records.chunks_exact_mut(stride).zip(rows.iter()) {
                        let row = usize::from(row);
                        record[word] = blocks[row / LINE_ROWS][row % 64].0[row / 64 % 8];
                    }
                }
                for (record, &row) in records.chunks_exact_mut(stride).zip(rows.iter()) {
                    record[words..words + 2].copy_from_slice(&amplitude_words(tile.amplitudes[usize::from(row)]));
                }
                records.len()
            },
        )
    }

    fn pack(&mut self, records: &[u64]) -> Tile {
        let (columns, stride) = (self.columns, self.columns.stride());
        let mut tile = Tile::new(columns.qubits, records.chunks_exact(stride).map(amplitude).collect());
        columns.ones.iter().for_each(|&qubit| tile.plane_mut(qubit).fill(Line::ONES));
        let lines = self.blocks_for(&tile);
        let blocks = &mut self.blocks[..lines];
        self.simd.run(
            #[inline(always)]
            || {
                for (word, qubits) in columns.keyed.chunks(64).enumerate() {
                    for (block, records) in blocks.iter_mut().zip(records.chunks(LINE_ROWS * stride)) {
                        for (row, record) in records.chunks_exact(stride).enumerate() {
                            block[row % 64].0[row / 64 % 8] = record[word];
                        }
                        transpose(block);
                    }
                    for (slot, &qubit) in qubits.iter().enumerate() {
                        for (block, line) in blocks.iter().zip(tile.plane_mut(qubit)) {
                            *line = block[slot];
                            keep_lines_whole();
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
    transposer: Transposer<'a>,
    /// The length of a tile's records.
    full: usize,
    /// Only the first `len` words are in use.
    records: Vec<u64>,
    len: usize,
    tiles: Vec<Tile>,
}

impl<'a> Packer<'a> {
    pub fn new(columns: &'a Columns, simd: Simd) -> Self {
        let (transposer, full) = (Transposer::new(columns, simd), TILE_ROWS * columns.stride());
        Self { transposer, full, records: Vec::new(), len: 0, tiles: Vec::new() }
    }

    /// Adds a row whose key is `first` followed by `rest`.
    #[inline(always)]
    pub fn push(&mut self, first: u64, rest: &[u64], amplitude: Complex64) {
        self.push_if(true, first, rest, amplitude);
    }

    /// [`Packer::push`] on a condition that is too irregular to branch on.
    #[inline(always)]
    pub fn push_if(&mut self, is_kept: bool, first: u64, rest: &[u64], amplitude: Complex64) {
        let stride = rest.len() + 3;
        self.make_room(stride);
        let record = &mut self.records[self.len..self.len + stride];
        record[0] = first;
        record[1..stride - 2].copy_from_slice(rest);
        record[stride - 2..].copy_from_slice(&amplitude_words(amplitude));
        self.len += stride * usize::from(is_kept);
        if self.len == self.full {
            self.pack();
        }
    }

    /// Adds the live rows of a tile.
    pub fn push_tile(&mut self, tile: &Tile) {
        self.make_room(tile.len() * self.transposer.columns.stride());
        self.len += self.transposer.unpack(tile, &tile.live, &mut self.records[self.len..]);
        if self.len >= self.full {
            self.pack();
        }
    }

    #[inline(always)]
    fn make_room(&mut self, words: usize) {
        if self.records.len() < self.len + words {
            self.records.resize((self.len + words).max(self.full.min(4 * self.len + 64)), 0);
        }
    }

    fn pack(&mut self) {
        let packed = self.len.min(self.full);
        self.tiles.push(self.transposer.pack(&self.records[..packed]));
        self.records.copy_within(packed..self.len, 0);
        self.len -= packed;
    }

    /// Hands over the tiles, and leaves the packer ready for more rows.
    pub fn finish(&mut self) -> Vec<Tile> {
        if self.len > 0 {
            self.pack();
        }
        std::mem::take(&mut self.tiles)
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
