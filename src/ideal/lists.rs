//! The maps on sorted lists, by their closed forms. All their amplitudes are positive.
//!
//! |Sym α⟩ has amplitude √(∏ f_x! / t!) on each distinct order of α.

use super::{Definition, Draws, Values, for_each_value};
use crate::spec::{Construction, Memory};
use dashu_int::UBig;
use num_complex::Complex64;
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Gen(Memory),
    Extend(Memory),
    Sym,
    Psi,
    Complement,
}

/// An input's label is its sorted list; that of `gen` is empty.
pub struct ListMap {
    pub(super) kind: Kind,
    pub n: usize,
    pub t: usize,
}

/// A probability as `mantissa`·2^`exponent`, since 2^−nt is far below any float.
#[derive(Clone, Copy)]
pub struct Probability {
    pub mantissa: f64,
    pub exponent: i64,
}

impl Probability {
    pub(super) const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    fn times(self, factor: f64) -> Self {
        let mantissa = self.mantissa * factor;
        if (1e-100..1e100).contains(&mantissa) {
            return Self { mantissa, ..self };
        }
        let (mantissa, shift) = libm::frexp(mantissa);
        Self { mantissa, exponent: self.exponent + i64::from(shift) }
    }

    /// Divides by 2^n + `offset`.
    pub(super) fn over_d_plus(self, n: usize, offset: f64) -> Self {
        Self { exponent: self.exponent - n as i64, ..self }.times(1.0 / (1.0 + libm::scalbn(offset, -(n as i32))))
    }

    /// Times the probability ∏ f_x! / t! of one order of the sorted list.
    pub(super) fn one_order_of<T: PartialEq>(self, sorted: &[T]) -> Self {
        let repeats = sorted.chunk_by(T::eq).flat_map(|run| 1..=run.len());
        repeats.zip(1..).fold(self, |product, (repeat, place)| product.times(repeat as f64 / f64::from(place)))
    }

    pub(super) fn over(self, other: Self) -> Self {
        Self { mantissa: self.mantissa / other.mantissa, exponent: self.exponent - other.exponent }
    }

    fn value(self) -> f64 {
        libm::scalbn(self.mantissa, self.exponent.clamp(-4000, 4000) as i32)
    }
}

type Sorted<'a> = SmallVec<[&'a UBig; 8]>;

fn sorted<'a>(values: impl IntoIterator<Item = &'a UBig>) -> Sorted<'a> {
    let mut list: Sorted = values.into_iter().collect();
    list.sort_unstable();
    list
}

/// The probability of `held` in the bank's state for `list`, as a factor on `so_far`; `None` if it is zero.
fn in_memory(so_far: Probability, memory: Memory, list: &Sorted, held: &[UBig]) -> Option<Probability> {
    match memory {
        Memory::Sorted => list.iter().copied().eq(held).then_some(so_far),
        Memory::Symmetric => (*list == sorted(held)).then(|| so_far.one_order_of(list)),
    }
}

impl ListMap {
    pub fn of(construction: &Construction) -> Option<Self> {
        let kind = match construction {
            Construction::Gen { memory, .. } => Kind::Gen(*memory),
            Construction::Extend { memory, .. } => Kind::Extend(*memory),
            Construction::Sym { .. } => Kind::Sym,
            Construction::Psi { .. } => Kind::Psi,
            Construction::ComplementOfList { .. } => Kind::Complement,
            _ => return None,
        };
        Some(Self { kind, n: construction.n()?, t: construction.t()? })
    }

    /// |⟨output|map|input⟩|², or `None` outside the support.
    pub(super) fn probability(&self, alpha: &[UBig], output: &[UBig]) -> Option<Probability> {
        let (n, t, one) = (self.n, self.t, Probability::ONE);
        let next_value = |x: &UBig| {
            one.times((1 + alpha.iter().filter(|entry| *entry == x).count()) as f64).over_d_plus(n, t as f64)
        };
        match self.kind {
            Kind::Gen(memory) => {
                let list = sorted(&output[..t]);
                // One over the dimension C(d + t − 1, t) of the symmetric subspace.
                let per_list = (0..t).fold(one, |product, k| product.times((k + 1) as f64).over_d_plus(n, k as f64));
                in_memory(per_list.one_order_of(&list), memory, &list, &output[t..])
            }
            Kind::Extend(memory) => {
                let x = &output[t + 1];
                in_memory(next_value(x), memory, &sorted(alpha.iter().chain([x])), &output[..=t])
            }
            Kind::Sym => in_memory(one, Memory::Symmetric, &sorted(alpha), output),
            Kind::Psi => (alpha == &output[..t]).then(|| next_value(&output[t])),
            Kind::Complement => (alpha == &output[..t] && !alpha.contains(&output[t]))
                .then(|| one.over_d_plus(n, -(distinct(alpha) as f64))),
        }
    }

    /// The length of the sequences that [`ListMap::example`] takes.
    pub(super) fn example_len(&self) -> usize {
        self.t + usize::from(!matches!(self.kind, Kind::Gen(_) | Kind::Sym))
    }

    /// An input and an output made of these values: the copies in their order, or a list and then the new value.
    pub(super) fn example(&self, values: &[UBig]) -> (Values, Values) {
        let ascending = |values: &[UBig]| -> Values { sorted(values).into_iter().cloned().collect() };
        let (alpha, last) = (ascending(&values[..self.t]), &values[self.t..]);
        let held = |memory: Memory| {
            if memory == Memory::Sorted { ascending(values) } else { values.iter().rev().cloned().collect() }
        };
        match self.kind {
            Kind::Gen(memory) => (Vec::new(), [values, &held(memory)].concat()),
            Kind::Extend(memory) => (alpha, [&held(memory), last].concat()),
            Kind::Sym => (alpha, values.to_vec()),
            Kind::Psi | Kind::Complement => (alpha.clone(), [&alpha, last].concat()),
        }
    }

    /// Whether every input is a single basis state.
    pub(super) fn takes_basis_states(&self) -> bool {
        self.kind != Kind::Extend(Memory::Symmetric)
    }

    pub(super) fn is_promised(&self, alpha: &[UBig]) -> bool {
        self.kind != Kind::Complement || (distinct(alpha) as f64) < self.d()
    }

    pub(super) fn d(&self) -> f64 {
        (self.n as f64).exp2()
    }

    fn for_each_list(&self, visit: &mut dyn FnMut(&[UBig])) {
        let (mut list, top) = (vec![UBig::ZERO; self.t], (UBig::ONE << self.n) - 1u8);
        loop {
            visit(&list);
            let Some(at) = list.iter().rposition(|entry| *entry < top) else { return };
            let next = &list[at] + 1u8;
            list[at..].fill(next);
        }
    }
}

fn distinct(sorted: &[UBig]) -> usize {
    sorted.chunk_by(UBig::eq).count()
}

/// The number of distinct orders.
fn orders<T: PartialEq>(sorted: &[T]) -> f64 {
    (1.0 / Probability::ONE.one_order_of(sorted).value()).round()
}

/// Visits each distinct order of a sorted list; or the list alone, for the sorted memory.
fn for_each_order(memory: Memory, sorted: &[UBig], visit: &mut dyn FnMut(&[UBig])) {
    let mut list = sorted.to_vec();
    loop {
        visit(&list);
        let Some(at) = list.windows(2).rposition(|pair| pair[0] < pair[1]).filter(|_| memory == Memory::Symmetric)
        else {
            return;
        };
        let larger = list.iter().rposition(|entry| *entry > list[at]).expect("its neighbour is larger");
        list.swap(at, larger);
        list[at + 1..].reverse();
    }
}

impl Definition for ListMap {
    fn draws(&self) -> Option<&dyn Draws> {
        Some(self)
    }

    fn registers(&self) -> Vec<String> {
        let numbered =
            |prefix: &str, count: usize| -> Vec<String> { (1..=count).map(|i| format!("{prefix}{i}")).collect() };
        let (t, out) = (self.t, vec!["out".to_string()]);
        match self.kind {
            Kind::Gen(_) => [numbered("a", t), numbered("b", t)].concat(),
            Kind::Extend(_) => [numbered("b", t + 1), out].concat(),
            Kind::Sym => numbered("a", t),
            Kind::Psi | Kind::Complement => [numbered("b", t), out].concat(),
        }
    }

    fn inputs(&self, most: f64) -> Option<Vec<Values>> {
        if matches!(self.kind, Kind::Gen(_)) {
            return Some(vec![Vec::new()]);
        }
        if (0..self.t).map(|k| (self.d() + k as f64) / (k + 1) as f64).product::<f64>() > most {
            return None;
        }
        let mut lists = Vec::new();
        self.for_each_list(&mut |list| lists.push(list.to_vec()));
        lists.retain(|list| self.is_promised(list));
        Some(lists)
    }

    fn input_state(&self, alpha: &[UBig]) -> Vec<(Values, f64)> {
        let memory = if self.takes_basis_states() { Memory::Sorted } else { Memory::Symmetric };
        let mut terms = Vec::new();
        for_each_order(memory, alpha, &mut |order| terms.push(order.to_vec()));
        let amplitude = (terms.len() as f64).powf(-0.5);
        terms.into_iter().map(|order| (order, amplitude)).collect()
    }

    fn amplitude(&self, input: &[UBig], output: &[UBig]) -> Complex64 {
        self.probability(input, output).map_or(0.0, |probability| probability.value().sqrt()).into()
    }

    fn outputs(&self, alpha: &[UBig]) -> f64 {
        let (d, t) = (self.d(), self.t);
        match self.kind {
            Kind::Gen(Memory::Sorted) => d.powi(t as i32),
            Kind::Gen(Memory::Symmetric) if d.powi(t as i32) > 1e8 => f64::INFINITY,
            Kind::Gen(Memory::Symmetric) => {
                let mut total = 0.0;
                self.for_each_list(&mut |list| total += orders(list).powi(2));
                total
            }
            Kind::Extend(Memory::Symmetric) => {
                let shares: f64 = alpha.chunk_by(UBig::eq).map(|run| 1.0 / (run.len() + 1) as f64).sum();
                (orders(alpha) * (t + 1) as f64 * (d - distinct(alpha) as f64 + shares)).round()
            }
            Kind::Extend(Memory::Sorted) | Kind::Psi => d,
            Kind::Sym => orders(alpha),
            Kind::Complement => d - distinct(alpha) as f64,
        }
    }

    fn for_each_output(&self, alpha: &[UBig], visit: &mut dyn FnMut(&[UBig])) {
        let mut visit_pair = |first: &[UBig], second: &[UBig]| visit(&[first, second].concat());
        match self.kind {
            Kind::Gen(memory) => self.for_each_list(&mut |list| {
                for_each_order(Memory::Symmetric, list, &mut |copies| {
                    for_each_order(memory, list, &mut |held| visit_pair(copies, held))
                });
            }),
            Kind::Extend(memory) => for_each_value(self.n, |x| {
                let longer: Values = sorted(alpha.iter().chain([x])).into_iter().cloned().collect();
                for_each_order(memory, &longer, &mut |held| visit_pair(held, std::slice::from_ref(x)));
            }),
            Kind::Sym => for_each_order(Memory::Symmetric, alpha, &mut |order| visit_pair(order, &[])),
            Kind::Psi | Kind::Complement => for_each_value(self.n, |x| {
                if self.kind == Kind::Psi || !alpha.contains(x) {
                    visit_pair(alpha, std::slice::from_ref(x));
                }
            }),
        }
    }
}
