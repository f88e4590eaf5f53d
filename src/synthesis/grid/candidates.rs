//! The grid problem: which u in Z[ω] have u/√2^k in the ε-cap around a direction, and u•/√2^k in the unit disk?
//!
//! Z[ω] is a plane over Z[√2]. Gauss reduction finds a basis (v, w) that is short for the thin cap, so that only a few
//! lines βw + Z[√2]·v meet it. Finding those lines, and then the points on each, are problems in one dimension.

use super::real::{Pair, Real, cross, dot, relative};
use super::ring::{Embedding, element, root_two, unit, unit_exponent};
use dashu_int::IBig;
use rsgridsynth::ring::ZOmega;

/// Near a multiple of π/4 a single line can hold exponentially many points, of which a few suffice.
const MOST_POINTS: usize = 256;

type Interval = [Real; 2];

/// The points of the unit disk whose component along `direction` is at least 1 − ε²/2.
pub struct Cap<'a> {
    embedding: &'a Embedding,
    direction: Pair,
    epsilon: Real,
    along: ZOmega,
    across: ZOmega,
}

impl<'a> Cap<'a> {
    pub fn new(embedding: &'a Embedding, direction: Pair, epsilon: Real) -> Self {
        let mut cap =
            Self { embedding, direction, epsilon, along: element([1, 0, 0, 0]), across: element([0, 1, 0, 0]) };
        cap.reduce_basis();
        cap
    }

    /// u, turned so that the cap lies on the first axis, and u•.
    fn images(&self, u: &ZOmega) -> [Pair; 2] {
        let [plain, conjugate] = self.embedding.both(u);
        [relative(&self.direction, &plain), conjugate]
    }

    fn reduce_basis(&mut self) {
        let stretch = &self.embedding.integer(4) / &self.epsilon;
        // In these coordinates the cap is about as deep as it is wide.
        let rounded = |cap: &Self, u: &ZOmega| {
            let [[depth, width], conjugate] = cap.images(u);
            [[&depth * &stretch, width], conjugate]
        };
        let squares = |images: &[Pair; 2]| [0, 1].map(|side| dot(&images[side], &images[side]));
        loop {
            // Units trade length between the two images. Rounding only shortens a vector whose images are balanced.
            let [first, second] = squares(&rounded(self, &self.along));
            self.along = &self.along * &unit(unit_exponent(second.log2() - first.log2(), 4));
            let along = rounded(self, &self.along);
            let lengths = squares(&along);
            let across = rounded(self, &self.across);
            let [first, second] = [0, 1].map(|side| cross(&along[side], &across[side]).log2() - lengths[side].log2());
            self.across = &self.across * &unit(unit_exponent(second - first, 2));

            let across = rounded(self, &self.across);
            let shadow = [0, 1].map(|side| &dot(&along[side], &across[side]) / &lengths[side]);
            self.across = &self.across - &(&self.along * &self.embedding.nearest(&shadow));
            let shortened = squares(&rounded(self, &self.across));
            if (&shortened[0] * &shortened[1]).times(&9.into()) >= (&lengths[0] * &lengths[1]).shifted(3) {
                return;
            }
            std::mem::swap(&mut self.along, &mut self.across);
        }
    }

    /// The solutions for the exponent `k`, or the first [`MOST_POINTS`] of them.
    pub fn points(&self, k: usize) -> Vec<ZOmega> {
        let (v, w) = (self.images(&self.along), self.images(&self.across));
        let radius = self.embedding.root_two_power(k);
        let half_width = &radius * &self.epsilon;
        let half_depth = (&half_width * &self.epsilon).shifted(-2);
        let floor = &radius - &half_depth.shifted(1);
        let lengths = [0, 1].map(|side| dot(&v[side], &v[side]));
        let areas = [0, 1].map(|side| cross(&v[side], &w[side]));

        // β = (v × u)/(v × w), for u in the cap's bounding box and u• in the disk.
        let centre = -&(&v[0][1] * &(&radius - &half_depth));
        let spread = &(&v[0][0].abs() * &half_width) + &(&v[0][1].abs() * &half_depth);
        let lines = [
            around(&(&centre / &areas[0]), &(&spread / &areas[0])),
            around(&self.embedding.integer(0), &(&(&radius * &lengths[1].sqrt()) / &areas[1])),
        ];

        let radius_squared = self.embedding.integer(IBig::ONE << k);
        let on_line = |beta: ZOmega| {
            let start = &self.across * &beta;
            let origin = self.images(&start);
            let chord = |side: usize| {
                let offset = cross(&v[side], &origin[side]);
                let room = &(&radius_squared * &lengths[side]) - &(&offset * &offset);
                let middle = -&(&dot(&v[side], &origin[side]) / &lengths[side]);
                room.is_positive().then(|| around(&middle, &(&room.sqrt() / &lengths[side])))
            };
            let intervals = [clip(chord(0)?, &v[0][0], &(&floor - &origin[0][0]))?, chord(1)?];
            Some(self.solve_line(intervals).map(move |alpha| &start + &(&self.along * &alpha)))
        };
        self.solve_line(lines).take(MOST_POINTS).filter_map(on_line).flatten().take(MOST_POINTS).collect()
    }

    /// The α in Z[√2] that lie in the first interval, with α• in the second.
    fn solve_line(&self, [x, y]: [Interval; 2]) -> impl Iterator<Item = ZOmega> {
        // With intervals of like width, almost every whole part that is tried has a solution.
        let exponent = unit_exponent((&y[1] - &y[0]).log2() - (&x[1] - &x[0]).log2(), 2);
        let [[scale, _], [conjugate_scale, _]] = self.embedding.both(&unit(exponent));
        let (x, mut y) = (x.map(|end| &end * &scale), y.map(|end| &end * &conjugate_scale));
        y.sort();
        let wholes = integers((&x[0] + &y[0]).shifted(-1).ceil(), (&x[1] + &y[1]).shifted(-1).floor());
        let solutions = wholes.take(MOST_POINTS).flat_map(move |whole| {
            let a = self.embedding.integer(whole.clone());
            let (least, most) = ((&x[0] - &a).max(&a - &y[1]), (&x[1] - &a).min(&a - &y[0]));
            let root_half = &self.embedding.root_half;
            integers((&least * root_half).ceil(), (&most * root_half).floor()).map(move |b| root_two(whole.clone(), b))
        });
        let unscale = unit(-exponent);
        solutions.map(move |alpha| &alpha * &unscale)
    }
}

fn around(centre: &Real, spread: &Real) -> Interval {
    [centre - &spread.abs(), centre + &spread.abs()]
}

/// The part of an interval in which `slope`·α ≥ `least`.
fn clip([low, high]: Interval, slope: &Real, least: &Real) -> Option<Interval> {
    match [&low, &high].map(|end| &(slope * end) >= least) {
        [true, true] => Some([low, high]),
        [true, false] => Some([low, least / slope]),
        [false, true] => Some([least / slope, high]),
        [false, false] => None,
    }
}

fn integers(first: IBig, last: IBig) -> impl Iterator<Item = IBig> {
    std::iter::successors(Some(first), |value| Some(value + IBig::ONE)).take_while(move |value| *value <= last)
}
