//! The base net: every Clifford+T operator with at most 16 T gates, and a spatial index over them.
//!
//! Each of the 4.7 million operators is one normal-form prefix T?(HT|SHT)* times a Clifford. Only the prefixes are
//! stored, each turned by the Clifford that brings it nearest to the identity, and a query tries all 24 turns.

use super::{Product, Rotation, distance, letter};
use std::sync::LazyLock;

const MOST_T_GATES: usize = 16;
/// A stored rotation has a scalar part of at least cos²(π/8), and so no other coordinate beyond `REACH`.
const LEAST_SCALAR: f64 = 0.85;
const REACH: f64 = 0.39;
const CELLS_PER_AXIS: usize = 48;
const CELL_WIDTH: f64 = 2.0 * REACH / CELLS_PER_AXIS as f64;

pub static NET: LazyLock<Net> = LazyLock::new(Net::build);

pub struct Net {
    cliffords: Vec<Product>,
    /// In order of T count.
    entries: Vec<Entry>,
    /// The entries of cell c are `by_cell[cell_starts[c]..cell_starts[c + 1]]`.
    by_cell: Vec<u32>,
    cell_starts: Vec<u32>,
}

struct Entry {
    /// The prefix times `clifford`, with a positive scalar part.
    rotation: Rotation,
    /// The entry whose prefix this one extends by `syllable`.
    parent: u32,
    syllable: u8,
    clifford: u8,
}

const SYLLABLES: [&str; 4] = ["", "T", "HT", "SHT"];

impl Net {
    fn build() -> Self {
        let cliffords = cliffords();
        let syllables = SYLLABLES.map(|letters| Product::of(letters).rotation);
        let mut prefixes = vec![(Rotation::identity(), 0, 0)];
        let mut level = 0..1;
        for t_count in 1..=MOST_T_GATES {
            for parent in level.clone() {
                for syllable in if t_count == 1 { 1..4 } else { 2..4 } {
                    prefixes.push((prefixes[parent].0 * syllables[syllable], parent, syllable));
                }
            }
            level = level.end..prefixes.len();
        }
        let inverses: Vec<Rotation> = cliffords.iter().map(|clifford| clifford.rotation.inverse()).collect();
        let entry = |(prefix, parent, syllable): (Rotation, usize, usize)| {
            let scalars = inverses.iter().map(|inverse| prefix.dot(inverse).abs()).enumerate();
            let (clifford, _) = scalars.fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best });
            let rotation = super::positive(prefix * cliffords[clifford].rotation);
            Entry { rotation, parent: parent as u32, syllable: syllable as u8, clifford: clifford as u8 }
        };
        let entries: Vec<Entry> = prefixes.into_iter().map(entry).collect();

        let cell_of = |entry: &Entry| cell([entry.rotation.i, entry.rotation.j, entry.rotation.k].map(slab));
        let mut cell_starts = vec![0; CELLS_PER_AXIS.pow(3) + 1];
        entries.iter().for_each(|entry| cell_starts[cell_of(entry)] += 1);
        (1..cell_starts.len()).for_each(|cell| cell_starts[cell] += cell_starts[cell - 1]);
        let mut by_cell = vec![0; entries.len()];
        for (index, entry) in entries.iter().enumerate() {
            let start = &mut cell_starts[cell_of(entry)];
            *start -= 1;
            by_cell[*start as usize] = index as u32;
        }
        Self { cliffords, entries, by_cell, cell_starts }
    }

    /// The operator nearest to `target`.
    pub fn nearest(&self, target: &Rotation) -> Product {
        let mut radius = CELL_WIDTH / 2.0;
        loop {
            let mut best = (radius, None);
            for (clifford, turned) in self.turns(target, radius) {
                for index in self.around(&turned, radius) {
                    let found = distance(&self.entries[index].rotation, &turned);
                    if found < best.0 {
                        best = (found, Some((index, clifford)));
                    }
                }
            }
            if let Some((index, clifford)) = best.1 {
                return self.product(index, clifford);
            }
            radius *= 2.0;
        }
    }

    /// An operator within `radius` of `target` that has the fewest T gates.
    pub fn cheapest(&self, target: &Rotation, radius: f64) -> Option<Product> {
        let nearest = self.nearest(target);
        if distance(&nearest.rotation, target) > radius {
            return None;
        }
        let turns: Vec<_> = self.turns(target, radius).collect();
        let first = self.entries.iter().enumerate().find_map(|(index, entry)| {
            let distances = turns.iter().map(|(clifford, turned)| (distance(&entry.rotation, turned), *clifford));
            let (found, clifford) = distances.min_by(|a, b| a.0.total_cmp(&b.0))?;
            (found <= radius).then(|| self.product(index, clifford))
        });
        first.or(Some(nearest))
    }

    /// `target` times the inverse of each Clifford, where that can be within `radius` of an entry.
    fn turns(&self, target: &Rotation, radius: f64) -> impl Iterator<Item = (usize, Rotation)> {
        let turned = self.cliffords.iter().map(move |clifford| super::positive(target * clifford.rotation.inverse()));
        turned.enumerate().filter(move |(_, turned)| turned.w >= LEAST_SCALAR - radius)
    }

    /// The entries of the cells that come within `radius` of `point`.
    fn around(&self, point: &Rotation, radius: f64) -> impl Iterator<Item = usize> {
        let [xs, ys, zs] = [point.i, point.j, point.k].map(|at| (slab(at - radius), slab(at + radius)));
        let columns =
            (xs.0..=xs.1).flat_map(move |x| (ys.0..=ys.1).map(move |y| [zs.0, zs.1].map(|z| cell([x, y, z]))));
        columns
            .flat_map(|[first, last]| {
                &self.by_cell[self.cell_starts[first] as usize..self.cell_starts[last + 1] as usize]
            })
            .map(|&index| index as usize)
    }

    fn product(&self, index: usize, clifford: usize) -> Product {
        let entry = &self.entries[index];
        let ancestors = std::iter::successors(Some(entry), |entry| {
            (entry.syllable != 0).then(|| &self.entries[entry.parent as usize])
        });
        let mut syllables: Vec<&str> = ancestors.map(|entry| SYLLABLES[usize::from(entry.syllable)]).collect();
        syllables.reverse();
        syllables.extend([usize::from(entry.clifford), clifford].map(|at| self.cliffords[at].letters.as_str()));
        Product { rotation: entry.rotation * self.cliffords[clifford].rotation, letters: syllables.concat() }
    }
}

fn slab(coordinate: f64) -> usize {
    (((coordinate + REACH) / CELL_WIDTH) as usize).min(CELLS_PER_AXIS - 1)
}

fn cell([x, y, z]: [usize; 3]) -> usize {
    (x * CELLS_PER_AXIS + y) * CELLS_PER_AXIS + z
}

/// The 24 Cliffords, up to phases.
fn cliffords() -> Vec<Product> {
    let mut found = vec![Product::of("")];
    let mut next = 0;
    while next < found.len() {
        for generator in ['H', 'S'] {
            let rotation = found[next].rotation * letter(generator);
            if found.iter().all(|known| distance(&known.rotation, &rotation) > 0.1) {
                found.push(Product { rotation, letters: format!("{}{generator}", found[next].letters) });
            }
        }
        next += 1;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::testing::{random_state, seeded};
    use nalgebra::Quaternion;

    #[test]
    fn the_index_agrees_with_a_full_scan() {
        // Matsumoto and Amano count 24·(3·2^t − 2) operators with at most t T gates.
        assert_eq!(NET.cliffords.len() * NET.entries.len(), 24 * (3 * (1 << MOST_T_GATES) - 2));
        let mut rng = seeded(8);
        for scale in [1.0, 1.0, 0.5, 0.02] {
            let q = random_state(&mut rng, 1);
            let target =
                Rotation::new_normalize(Quaternion::new(q[0].re, scale * q[0].im, scale * q[1].re, scale * q[1].im));
            let turns: Vec<Rotation> = NET.cliffords.iter().map(|c| target * c.rotation.inverse()).collect();
            let overlaps =
                NET.entries.iter().flat_map(|entry| turns.iter().map(|turn| turn.dot(&entry.rotation).abs()));
            let nearest = Product::of(&NET.nearest(&target).letters).rotation;
            assert!((nearest.dot(&target).abs() - overlaps.fold(0.0, f64::max)).abs() < 1e-13);
        }
    }
}
