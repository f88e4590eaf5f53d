//! Multiplying by a large block of moments in about linear time.
//!
//! A moment depends only on which indices of its two monomials are equal. Call an index rare if few of the block's
//! monomials have it, and two monomials alike if renaming rare indices turns one into the other. Alike monomials then
//! have one moment with any third that shares no rare index with them. For example, U_y0·conj(U_y5) are alike for all
//! y, and their moments are one number on the diagonal and another off it.

use super::moments::indices;
use super::oracle::Oracle;
use super::polynomial::Monomial;
use num_complex::Complex64;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// An index is rare if it occurs less than once in this many monomials.
const RARITY: usize = 4;

type Indices = SmallVec<[u64; 8]>;

/// Monomials are named by their place in the block.
pub struct Alike {
    /// For each monomial.
    classes: Vec<usize>,
    rare: Vec<Indices>,
    class_count: usize,
    /// The monomials that have each rare index.
    holders: FxHashMap<u64, SmallVec<[usize; 2]>>,
}

impl Alike {
    pub fn new(oracles: &[Oracle], monomials: &[Monomial]) -> Self {
        let mut holders = FxHashMap::<u64, SmallVec<[usize; 2]>>::default();
        for (place, monomial) in monomials.iter().enumerate() {
            indices(oracles, *monomial).for_each(|(index, _)| holders.entry(index).or_default().push(place));
        }
        holders.retain(|_, holders| holders.len() * RARITY < monomials.len());
        let (mut numbers, mut classes, mut rare) = (FxHashMap::default(), Vec::new(), Vec::new());
        for monomial in monomials {
            let mut own = Indices::new();
            // A rare index is replaced by where it first occurs.
            let renamed = |(index, role)| match holders.contains_key(&index) {
                true => {
                    own.push(index);
                    (own.iter().position(|known| *known == index), 0, role)
                }
                false => (None, index, role),
            };
            let (class, next): (SmallVec<[_; 6]>, _) =
                (indices(oracles, *monomial).map(renamed).collect(), numbers.len());
            classes.push(*numbers.entry(class).or_insert(next));
            rare.push(own);
        }
        Self { classes, rare, class_count: numbers.len(), holders }
    }

    /// About how many moments one entry of a product takes.
    pub fn moments_per_entry(&self) -> usize {
        self.class_count + self.holders.values().map(|holders| holders.len().pow(2)).sum::<usize>() / self.classes.len()
    }

    /// The row with these coefficients times the matrix of moments, as a function of the column.
    pub fn times(
        &self,
        row: impl Iterator<Item = (usize, Complex64)>,
        moment: impl Fn(usize, usize) -> f64,
    ) -> impl Fn(usize) -> Complex64 {
        let row: FxHashMap<usize, Complex64> = row.collect();
        let mut classes = vec![(Vec::new(), Complex64::ZERO); self.class_count];
        for (place, coefficient) in &row {
            classes[self.classes[*place]].0.push(*place);
            classes[self.classes[*place]].1 += coefficient;
        }
        move |column| {
            let holders = self.rare[column].iter().flat_map(|index| &self.holders[index]).copied();
            let mut sharing: SmallVec<[usize; 8]> = holders.filter(|place| row.contains_key(place)).collect();
            sharing.sort_unstable();
            sharing.dedup();
            let usual = |(members, _): &(Vec<usize>, _)| {
                let apart = members.iter().find(|member| sharing.binary_search(member).is_err());
                apart.map_or(0.0, |member| moment(*member, column))
            };
            let usual: SmallVec<[f64; 8]> = classes.iter().map(usual).collect();
            let excess = |place: &usize| row[place] * (moment(*place, column) - usual[self.classes[*place]]);
            classes.iter().zip(&usual).map(|((_, sum), usual)| sum * usual).chain(sharing.iter().map(excess)).sum()
        }
    }
}
