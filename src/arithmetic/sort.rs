//! Sorting networks that record their swaps.

use super::compare::precedes_then;
use super::{Order, swap_if};
use crate::circuit::{Builder, Minimize, Reg};

type Comparator = (usize, usize);

/// The shortest known network for 16 entries, by M. W. Green: 60 comparators, where merging takes 63.
#[rustfmt::skip]
const SIXTEEN: [Comparator; 60] = [
    (0, 13), (1, 12), (2, 15), (3, 14), (4, 8), (5, 6), (7, 11), (9, 10),
    (0, 5), (1, 7), (2, 9), (3, 4), (6, 13), (8, 14), (10, 15), (11, 12),
    (0, 1), (2, 3), (4, 5), (6, 8), (7, 9), (10, 11), (12, 13), (14, 15),
    (0, 2), (1, 3), (4, 10), (5, 11), (6, 7), (8, 9), (12, 14), (13, 15),
    (1, 2), (3, 12), (4, 6), (5, 7), (8, 10), (9, 11), (13, 14),
    (1, 4), (2, 6), (5, 8), (7, 10), (9, 13), (11, 14),
    (2, 4), (3, 6), (9, 12), (11, 13),
    (3, 5), (6, 8), (7, 9), (10, 12),
    (3, 4), (5, 6), (7, 8), (9, 10), (11, 12),
    (6, 7), (8, 9),
];

#[derive(Clone, Copy)]
enum Kind {
    Shortest,
    MergeSort,
    Merge,
}

/// A fixed sequence of comparators that sorts lists of one length into ascending order.
pub struct Network {
    kind: Kind,
    entries: usize,
    pub(super) comparators: Vec<Comparator>,
}

impl Network {
    /// Batcher's odd-even merge sort, with O(t log² t) comparators, and shorter networks for its small parts.
    pub fn new(entries: usize) -> Self {
        Self { kind: Kind::Shortest, entries, comparators: sorting(&Vec::from_iter(0..entries), true) }
    }

    /// Merge sort throughout: this network on the first ⌊t/2⌋ entries, then on the others, and then [`Network::merge`].
    pub fn merge_sort(entries: usize) -> Self {
        Self { kind: Kind::MergeSort, entries, comparators: sorting(&Vec::from_iter(0..entries), false) }
    }

    /// For lists whose first ⌊t/2⌋ entries are sorted, and the others too.
    pub fn merge(entries: usize) -> Self {
        let (places, mut comparators) = (Vec::from_iter(0..entries), Vec::new());
        merging(&places[..entries / 2], &places[entries / 2..], &mut comparators);
        Self { kind: Kind::Merge, entries, comparators }
    }

    /// The number of comparators, which is the length of a record.
    pub fn len(&self) -> usize {
        self.comparators.len()
    }

    /// Sorts `list`, and notes in the zeroed `record` which comparators swapped. Equal entries do not swap.
    pub fn sort(&self, b: &mut Builder, list: Reg, record: Reg) {
        self.for_each(b, "sort", list, record, |b, swapped, low, high| {
            b.shared("sort_pair", &[], [swapped, low, high], |b, [swapped, low, high]| {
                let swapped = swapped.at(0);
                precedes_then(
                    b,
                    Order::Ascending,
                    high,
                    low,
                    |b, unsorted| b.cx(unsorted, swapped),
                    |b| swap_if(b, swapped, low, high),
                );
            });
        });
    }

    /// Makes the recorded swaps in another list.
    pub fn permute(&self, b: &mut Builder, list: Reg, record: Reg) {
        self.for_each(b, "permute", list, record, |b, swapped, low, high| swap_if(b, swapped.at(0), low, high));
    }

    fn for_each(
        &self,
        b: &mut Builder,
        name: &'static str,
        list: Reg,
        record: Reg,
        cell: fn(&mut Builder, Reg, Reg, Reg),
    ) {
        let width = list.len() / self.entries;
        let each = |b: &mut Builder, [list, record]: [Reg; 2]| {
            for (swapped, (low, high)) in record.iter().zip(&self.comparators) {
                cell(b, swapped.into(), list.entry(*low, width), list.entry(*high, width));
            }
        };
        match b.minimize() {
            // Outside a block of their own, the layers of one network can overlap those of the next.
            Minimize::Depth => each(b, [list, record]),
            _ => b.shared(name, &[self.entries, self.kind as usize], [list, record], each),
        }
    }
}

fn sorting(places: &[usize], shortest: bool) -> Vec<Comparator> {
    if places.len() < 2 {
        return Vec::new();
    }
    let (low, high) = places.split_at(places.len() / 2);
    let mut merged = [sorting(low, shortest), sorting(high, shortest)].concat();
    merging(low, high, &mut merged);
    if shortest && places.len() <= 16 {
        // Missing entries count as larger than all others, so their comparators never swap.
        let present = SIXTEEN.iter().filter(|(_, high)| *high < places.len());
        let pruned: Vec<Comparator> = present.map(|(low, high)| (places[*low], places[*high])).collect();
        if pruned.len() < merged.len() {
            return pruned;
        }
    }
    merged
}

/// Merges two sorted lists, so that `low` followed by `high` is sorted.
fn merging(low: &[usize], high: &[usize], comparators: &mut Vec<Comparator>) {
    match (low, high) {
        ([], _) | (_, []) => {}
        ([low], [high]) => comparators.push((*low, *high)),
        _ => {
            let alternate =
                |places: &[usize], from: usize| places.iter().copied().skip(from).step_by(2).collect::<Vec<_>>();
            for from in 0..2 {
                merging(&alternate(low, from), &alternate(high, from), comparators);
            }
            comparators.extend([low, high].concat()[1..].chunks_exact(2).map(|pair| (pair[0], pair[1])));
        }
    }
}
