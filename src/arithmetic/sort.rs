//! Sorting networks that record their swaps.

use super::{Order, swap_if, with_precedes};
use crate::circuit::{Builder, Reg};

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

/// A fixed sequence of comparators that sorts any list of one length into ascending order.
pub struct Network {
    entries: usize,
    pub(super) comparators: Vec<Comparator>,
}

impl Network {
    /// Batcher's odd-even merge sort, with O(t log² t) comparators.
    pub fn new(entries: usize) -> Self {
        Self { entries, comparators: sorting(&(0..entries).collect::<Vec<_>>()) }
    }

    /// The number of comparators, which is the length of a record.
    pub fn len(&self) -> usize {
        self.comparators.len()
    }

    /// Sorts `list`, and notes in the zeroed `record` which comparators swapped. Equal entries do not swap.
    pub fn sort(&self, b: &mut Builder, list: Reg, record: Reg) {
        self.for_each(b, "sort", list, record, |b, swapped, low, high| {
            b.shared("sort_pair", &[], [swapped, low, high], |b, [swapped, low, high]| {
                with_precedes(b, Order::Ascending, high, low, |b, unsorted| b.cx(unsorted, swapped.at(0)));
                swap_if(b, swapped.at(0), low, high);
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
        b.shared(name, &[self.entries], [list, record], |b, [list, record]| {
            for (swapped, (low, high)) in record.iter().zip(&self.comparators) {
                cell(b, swapped.into(), list.entry(*low, width), list.entry(*high, width));
            }
        });
    }
}

fn sorting(places: &[usize]) -> Vec<Comparator> {
    if places.len() < 2 {
        return Vec::new();
    }
    let (low, high) = places.split_at(places.len() / 2);
    let mut merged = [sorting(low), sorting(high)].concat();
    merging(low, high, &mut merged);
    if places.len() <= 16 {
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
