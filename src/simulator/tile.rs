//! A cache-sized share of a state's rows, bit-sliced. A row is a basis state with its amplitude.

use super::simd::{LINE_ROWS, Line, keep_lines_whole};
use crate::circuit::Qubit;
use num_complex::Complex64;

pub const TILE_LINES: usize = 8;
pub const TILE_ROWS: usize = TILE_LINES * LINE_ROWS;

/// One bit for each row of a tile.
pub type Mask = [Line; TILE_LINES];

#[derive(Clone)]
pub struct Tile {
    /// The length of a plane: 1, which keeps small states small, or [`TILE_LINES`].
    pub lines: usize,
    /// For each qubit in turn, its value in every row.
    pub planes: Vec<Line>,
    /// The rows in use. The bits and amplitudes of the others mean nothing.
    pub live: Mask,
    pub amplitudes: Vec<Complex64>,
}

impl Tile {
    /// A row for each amplitude, with every qubit zero.
    pub fn new(qubits: usize, amplitudes: Vec<Complex64>) -> Self {
        let lines = Self::lines_for(amplitudes.len());
        let live = std::array::from_fn(|line| Line::first(amplitudes.len().saturating_sub(line * LINE_ROWS)));
        Self { lines, planes: vec![Line::ZERO; qubits * lines], live, amplitudes }
    }

    fn lines_for(rows: usize) -> usize {
        if rows <= LINE_ROWS { 1 } else { TILE_LINES }
    }

    /// The size of as many tiles as `rows` rows fill.
    pub fn bytes_for(qubits: usize, rows: usize) -> u64 {
        let fixed = size_of::<Tile>() + qubits * Self::lines_for(rows) * size_of::<Line>();
        rows.div_ceil(TILE_ROWS) as u64 * fixed as u64 + rows as u64 * size_of::<Complex64>() as u64
    }

    pub fn bytes(&self) -> u64 {
        (size_of::<Tile>() + size_of_val(&self.planes[..]) + size_of_val(&self.amplitudes[..])) as u64
    }

    pub fn len(&self) -> usize {
        count(&self.live[..self.lines])
    }

    #[inline(always)]
    pub fn plane(&self, qubit: Qubit) -> &[Line] {
        &self.planes[qubit as usize * self.lines..][..self.lines]
    }

    #[inline(always)]
    pub fn plane_mut(&mut self, qubit: Qubit) -> &mut [Line] {
        &mut self.planes[qubit as usize * self.lines..][..self.lines]
    }

    /// The live rows in which `qubit` has `value`.
    pub fn rows_with(&self, qubit: Qubit, value: bool) -> Mask {
        let mut mask = self.live;
        for (rows, &ones) in mask.iter_mut().zip(self.plane(qubit)) {
            *rows = *rows & if value { ones } else { !ones };
        }
        mask
    }

    /// The rows of one line, among `rows`, in which qubit i of `controls` equals bit i of `pattern`.
    #[inline(always)]
    pub fn matching(&self, line: usize, mut rows: Line, controls: &[Qubit], pattern: usize) -> Line {
        for (index, &control) in controls.iter().enumerate() {
            let ones = self.planes[control as usize * self.lines + line];
            rows = rows & if pattern >> index & 1 == 1 { ones } else { !ones };
            keep_lines_whole();
        }
        rows
    }

    /// The squared norm of the given rows.
    pub fn weight(&self, rows: &Mask) -> f64 {
        let mut sum = 0.0;
        for (line, amplitudes) in rows.iter().zip(self.amplitudes.chunks(LINE_ROWS)) {
            line.for_each_row(|row| sum += amplitudes[row].norm_sqr());
        }
        sum
    }
}

#[inline(always)]
pub fn count(mask: &[Line]) -> usize {
    mask.iter().map(|line| line.count()).sum()
}
