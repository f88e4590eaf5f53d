//! A program's density matrix as a tensor network, with a gap for each entry of φ or U.
//!
//! Each wire has one index for the ket and one for the bra. A measurement makes the two equal, and so does a trace.

use super::tensor::{Index, Tensor};
use crate::circuit::Query;
use crate::ideal::program::plan::{Call, Step};
use crate::ideal::program::state::Place;
use num_complex::Complex64;
use std::collections::BTreeMap;

/// The most controls and tested bits of one gate.
const MOST_CONTROLS: usize = 8;
const KET: usize = 0;
const BRA: usize = 1;

/// The indices of a wire, for the ket and for the bra.
pub type Wire = [Index; 2];

/// An entry of φ or U, or its conjugate.
pub struct Entry {
    pub oracle: usize,
    pub conjugated: bool,
    /// The bits of its row, and those of its column, of which φ has none.
    pub indices: [Vec<Index>; 2],
}

/// A product of tensors, Kronecker deltas and random entries.
#[derive(Default)]
pub struct Product {
    pub tensors: Vec<Tensor<'static>>,
    pub equal: Vec<[Index; 2]>,
    pub entries: Vec<Entry>,
}

/// The product of `common` and of the `sums`.
#[derive(Default)]
pub struct Network {
    pub indices: usize,
    pub common: Product,
    pub sums: Vec<Vec<Product>>,
    /// Any other wire is zero.
    pub wires: BTreeMap<Place, Wire>,
}

/// Whether all the places have their values, or else that some does not.
#[derive(Clone)]
struct Test {
    values: Vec<(Place, bool)>,
    holds: bool,
}

impl Product {
    fn of(tensor: Tensor<'static>, entries: impl IntoIterator<Item = Entry>) -> Self {
        Self { tensors: vec![tensor], equal: Vec::new(), entries: entries.into_iter().collect() }
    }

    fn and_equal(mut self, first: &[Index], second: &[Index]) -> Self {
        self.equal.extend(first.iter().zip(second).map(|(a, b)| [*a, *b]));
        self
    }

    fn and_zero(mut self, indices: impl IntoIterator<Item = Index>) -> Self {
        self.tensors.extend(indices.into_iter().map(zero));
        self
    }
}

fn zero(index: Index) -> Tensor<'static> {
    Tensor::real(&[index], &[1.0, 0.0])
}

fn side_of(wires: &[Wire], side: usize) -> Vec<Index> {
    wires.iter().map(|wire| wire[side]).collect()
}

impl Network {
    /// All places but the `kept` ones are traced out. `None` if a branch holds more than gates, or tests many bits.
    pub fn new(steps: &[Step], kept: &[Place]) -> Option<Self> {
        let mut network = Self::default();
        network.steps(steps, &[])?;
        let others: Vec<Place> = network.wires.keys().copied().filter(|place| !kept.contains(place)).collect();
        network.discard(&others);
        Some(network)
    }

    fn fresh(&mut self) -> Index {
        self.indices += 1;
        self.indices as Index - 1
    }

    fn wire(&mut self, place: Place) -> Wire {
        if !self.wires.contains_key(&place) {
            let index = self.fresh();
            self.common.tensors.push(zero(index));
            self.wires.insert(place, [index; 2]);
        }
        self.wires[&place]
    }

    fn current(&mut self, places: &[Place]) -> Vec<Wire> {
        places.iter().map(|place| self.wire(*place)).collect()
    }

    /// Gives the places new indices.
    fn renew(&mut self, places: &[Place]) -> Vec<Wire> {
        let wires: Vec<Wire> = places.iter().map(|_| [self.fresh(), self.fresh()]).collect();
        self.wires.extend(places.iter().copied().zip(wires.iter().copied()));
        wires
    }

    fn discard(&mut self, places: &[Place]) {
        self.common.equal.extend(places.iter().filter_map(|place| self.wires.remove(place)));
    }

    fn steps(&mut self, steps: &[Step], tests: &[Test]) -> Option<()> {
        let one_if = |holds: bool| Complex64::from(f64::from(holds));
        for step in steps {
            match step {
                Step::Flip { controls, target } => self.gate(tests, controls, &[*target], |y, x| one_if(y != x))?,
                Step::Swap { controls, targets } => {
                    self.gate(tests, controls, targets, |y, x| one_if(y == [0, 2, 1, 3][x]))?
                }
                Step::Gate { controls, target, matrix } => {
                    self.gate(tests, controls, &[*target], |y, x| matrix[y][x])?
                }
                Step::If { condition, then, otherwise } => {
                    for (arm, holds) in [(then, true), (otherwise, false)] {
                        self.steps(arm, &[tests, &[Test { values: condition.clone(), holds }]].concat())?;
                    }
                }
                _ if !tests.is_empty() => return None,
                Step::Measure { qubit, bit } => {
                    let wire = self.wire(*qubit);
                    self.common.equal.push(wire);
                    self.wires.extend(bit.map(|bit| (bit, wire)));
                }
                Step::Reset(qubit) => self.discard(&[*qubit]),
                Step::Query(call) => self.query(call),
            }
        }
        Some(())
    }

    fn gate(
        &mut self,
        tests: &[Test],
        controls: &[Place],
        targets: &[Place],
        matrix: impl Fn(usize, usize) -> Complex64,
    ) -> Option<()> {
        let controls = Test { values: controls.iter().map(|place| (*place, true)).collect(), holds: true };
        let tests = [tests, &[controls]].concat();
        let tested: Vec<Place> = tests.iter().flat_map(|test| &test.values).map(|(place, _)| *place).collect();
        (tested.len() <= MOST_CONTROLS).then_some(())?;
        let acts = |pattern: usize| {
            let mut bits = (0..).map(|at| pattern >> at & 1 == 1);
            tests.iter().all(|test| {
                let wrong = test.values.iter().zip(&mut bits).filter(|((_, value), bit)| value != bit).count();
                (wrong == 0) == test.holds
            })
        };
        let size = 1 << targets.len();
        let is_diagonal = (0..size).all(|x| (0..size).all(|y| x == y || matrix(y, x) == Complex64::ZERO));
        let before = self.current(targets);
        let wires =
            [self.current(&tested), before, if is_diagonal { Vec::new() } else { self.renew(targets) }].concat();
        let entry = |place: usize| {
            let x = (place >> tested.len()) % size;
            let y = if is_diagonal { x } else { (place >> tested.len()) / size };
            if acts(place) { matrix(y, x) } else { f64::from(x == y).into() }
        };
        self.common.tensors.push(Tensor::new(&side_of(&wires, KET), entry));
        self.common.tensors.push(Tensor::new(&side_of(&wires, BRA), |place| entry(place).conj()));
        Some(())
    }

    fn query(&mut self, call: &Call) {
        let (flag, register) = call.places.split_at(usize::from(call.controlled || call.query.has_flag()));
        let entry = |side: usize, conjugated: bool, indices: [Vec<Index>; 2]| Entry {
            oracle: call.oracle,
            conjugated: conjugated != (side == BRA),
            indices,
        };
        let phi = |wires: &[Wire], side, conjugated| entry(side, conjugated, [side_of(wires, side), Vec::new()]);
        if matches!(call.query, Query::Gen | Query::Mint) {
            self.discard(register);
            let after = self.renew(register);
            return self.common.entries.extend([KET, BRA].map(|side| phi(&after, side, false)));
        }
        let (before, after) = (self.current(register), self.renew(register));
        let projector = |side| [phi(&after, side, false), phi(&before, side, true)];
        let unchanged = |side| Product::default().and_equal(&side_of(&before, side), &side_of(&after, side));
        let unitary = |side| {
            let [y, x] = [&after, &before].map(|wires| side_of(wires, side));
            entry(side, call.query.conjugates(), if call.query.transposes() { [x, y] } else { [y, x] })
        };
        let on_each_side = |network: &mut Self, sum: &dyn Fn(usize) -> [Product; 2]| {
            network.sums.extend([KET, BRA].map(|side| Vec::from(sum(side))))
        };
        match (call.query, flag) {
            (_, []) => self.common.entries.extend([KET, BRA].map(unitary)),
            // ρ → PρP ⊗ |1⟩⟨1| + (tr ρ − ⟨φ|ρ|φ⟩)·|0⟩⟨0| ⊗ |0⟩⟨0|
            (Query::Check, _) => {
                self.discard(flag);
                let verdict = self.fresh();
                self.wires.insert(flag[0], [verdict; 2]);
                let with =
                    |weights: [f64; 2], entries: Vec<Entry>| Product::of(Tensor::real(&[verdict], &weights), entries);
                let cleared = |product: Product| product.and_zero(after.iter().flatten().copied());
                self.sums.push(vec![
                    cleared(with([1.0, 0.0], Vec::new())).and_equal(&side_of(&before, KET), &side_of(&before, BRA)),
                    cleared(with([-1.0, 0.0], [KET, BRA].map(|side| phi(&before, side, true)).into())),
                    with([0.0, 1.0], [KET, BRA].into_iter().flat_map(projector).collect()),
                ]);
            }
            // 1 + (X − 1) ⊗ P
            (Query::Verify, _) => {
                let ends = [self.wire(flag[0]), self.renew(flag)[0]];
                on_each_side(self, &|side| {
                    let ends = side_of(&ends, side);
                    let flip = Tensor::real(&ends, &[-1.0, 1.0, 1.0, -1.0]);
                    [unchanged(side).and_equal(&ends[..1], &ends[1..]), Product::of(flip, projector(side))]
                });
            }
            (query, _) => {
                let control = self.wire(flag[0]);
                let if_set = |side: usize, factor: f64| Tensor::real(&[control[side]], &[0.0, factor]);
                on_each_side(self, &|side| match query {
                    Query::Reflect => [unchanged(side), Product::of(if_set(side, -2.0), projector(side))],
                    _ => [unchanged(side).and_zero([control[side]]), Product::of(if_set(side, 1.0), [unitary(side)])],
                });
            }
        }
    }
}
