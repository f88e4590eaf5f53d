//! The blocks of oracle circuits at n = 128, where no whole oracle circuit can be simulated.

use super::*;
use crate::circuit::{Block, Gate, GateOp, Minimize, Qubit, Query, Register};
use crate::compile::oracle_program;
use crate::constructions::prefix_sorted;
use crate::constructions::urn::{Shape, draw, grow};
use crate::simulator::{Endpoints, PathSampler, Straightened, Transition};
use crate::spec::{OracleOptions, Reflection, Sampler};
use rand::Rng;
use std::sync::Arc;

const N: usize = 128;

fn random_value(rng: &mut impl Rng) -> UBig {
    rng.random::<u128>().into()
}

/// Each case is an input, an output, and the amplitude as m·2^e. One global phase is allowed.
fn assert_amplitudes(circuit: &Circuit, cases: Vec<(UBig, UBig, f64, i64)>) {
    let endpoints = Endpoints { input_qubits: (0..circuit.body.params() as Qubit).collect(), unordered: Vec::new() };
    let transition =
        |(input, output, ..): &(UBig, UBig, f64, i64)| Transition { input: input.clone(), output: output.clone() };
    let transitions: Vec<Transition> = cases.iter().map(transition).collect();
    let found = PathSampler::new(&Straightened::new(circuit, false, 0.0).unwrap(), &endpoints, 1e-9, 0)
        .amplitudes(&transitions, &|_| ());
    let ratios: Vec<Complex64> =
        found.iter().zip(&cases).map(|(found, case)| found.in_units(case.3) / case.2).collect();
    assert!((ratios[0].norm() - 1.0).abs() < 1e-12, "{}", ratios[0]);
    ratios
        .iter()
        .enumerate()
        .for_each(|(case, ratio)| assert!((ratio - ratios[0]).norm() < 1e-12, "case {case}: {ratio}"));
}

fn alone(block: Arc<Block>) -> Circuit {
    Circuit::new(vec![Register::input("all", block.params(), "")], Vec::new(), block)
}

/// A list in `slots` slots, and then x.
fn packed(shape: Shape, slots: usize, list: &[UBig], x: &UBig) -> UBig {
    let mut list = list.to_vec();
    list.sort();
    if shape != (Shape::Full { n: N }) {
        list = list.into_iter().rev().map(|value| value + (UBig::ONE << N)).collect();
    }
    let entries: UBig = list.iter().enumerate().map(|(slot, value)| value << (slot * shape.width())).sum();
    entries + (x << (slots * shape.width()))
}

/// Lists of each length in the range, and one more value: fresh, repeated, at the ends, or one bit apart.
fn lists_and_values(lengths: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = (Vec<UBig>, UBig, f64)> {
    let rng = &mut seeded(5);
    let cases = lengths.flat_map(|len| [len; 80]).map(|len| {
        let base = random_value(rng);
        let pool =
            [&base ^ (UBig::ONE << rng.random_range(0..N)), base, random_value(rng), UBig::ZERO, u128::MAX.into()];
        let pool = &pool[..rng.random_range(1..=5)];
        let mut list: Vec<UBig> = (0..=len).map(|_| pool.choose(rng).unwrap().clone()).collect();
        let x = list.pop().unwrap();
        let repeats = list.iter().filter(|value| **value == x).count();
        (list, x, repeats as f64)
    });
    cases.collect::<Vec<_>>().into_iter()
}

/// √((1 + f_x)/(d + k)), where d + k is d to a float's precision. A marked list takes a repeat through an angle within
/// 2^−63 of π, which no float holds, so its repeats are left to the last test.
#[test]
fn grow_adds_an_entry_to_a_full_list_and_to_a_marked_one() {
    for (shape, shortest) in [(Shape::Full { n: N }, 5), (Shape::Marked { n: N }, 0)] {
        let case = |(list, x, repeats): (Vec<UBig>, UBig, f64)| {
            let longer = [&list[..], std::slice::from_ref(&x)].concat();
            (packed(shape, 6, &list, &UBig::ZERO), packed(shape, 6, &longer, &x), (1.0 + repeats).sqrt(), -64)
        };
        assert_amplitudes(
            &alone(grow(&Builder::new(), shape, 6)),
            lists_and_values(shortest..=5).filter(|(.., repeats)| shortest > 0 || *repeats == 0.0).map(case).collect(),
        );
    }
}

/// √(f_x / k)
#[test]
fn draw_takes_an_entry_out_of_a_marked_list() {
    let shape = Shape::Marked { n: N };
    let case = |(list, x, repeats): (Vec<UBig>, UBig, f64)| {
        let longer = [&list[..], std::slice::from_ref(&x)].concat();
        (
            packed(shape, 6, &longer, &UBig::ZERO),
            packed(shape, 6, &list, &x),
            ((1.0 + repeats) / longer.len() as f64).sqrt(),
            0,
        )
    };
    assert_amplitudes(&alone(draw(&Builder::new(), N, 6)), lists_and_values(0..=5).map(case).collect());
}

const COMPARED: usize = 70;

/// The list with x before the first entry whose top bits are at least its own, and then x.
fn inserted(list: &[UBig], x: &UBig) -> UBig {
    let mut longer = list.to_vec();
    longer.insert(list.partition_point(|entry| entry >> (N - COMPARED) < x >> (N - COMPARED)), x.clone());
    longer.iter().chain([x]).enumerate().map(|(slot, value)| value << (slot * N)).sum()
}

/// 1/√d
#[test]
fn the_step_that_compares_top_bits_inserts_a_uniform_value() {
    for minimize in [Minimize::Balanced, Minimize::Depth, Minimize::Qubits] {
        let block = Builder::minimizing(minimize)
            .block("step", [5 * N, N], |b, [list, x]| prefix_sorted::insert_uniform(b, COMPARED, list, x));
        let case = |(mut list, x, _): (Vec<UBig>, UBig, f64)| {
            list.sort();
            (packed(Shape::Full { n: N }, 5, &list, &UBig::ZERO), inserted(&list, &x), 1.0, -64)
        };
        assert_amplitudes(&alone(block), lists_and_values(4..=4).map(case).collect());
    }
}

fn oracle(n: usize, queries: &[Query], options: OracleOptions) -> Circuit {
    build(&Construction::Oracle { n, queries: queries.to_vec(), options }, &Target::default()).unwrap().circuit
}

/// Each query answers with any unused y, and the memory holds the pairs (x, y) in the order of y.
#[test]
fn path_records_its_queries() {
    let circuit = oracle(N, &[Query::Eval; 4], OracleOptions { sampler: Sampler::Path, ..OracleOptions::default() });
    let (memory, rng) = (circuit.register("memory").unwrap().start() as usize, &mut seeded(6));
    let joined = |values: &mut dyn Iterator<Item = &UBig>| -> UBig {
        values.enumerate().map(|(at, value)| value << (at * N)).sum()
    };
    let case = |(xs, ..): (Vec<UBig>, UBig, f64)| {
        let (base, close) = (random_value(rng), rng.random_bool(0.5));
        let mut ys: Vec<UBig> =
            (0..4u8).map(|step| if close { &base ^ UBig::from(step) } else { random_value(rng) }).collect();
        rand::seq::SliceRandom::shuffle(&mut ys[..], rng);
        let mut pairs: Vec<[&UBig; 2]> = xs.iter().zip(&ys).map(|(x, y)| [x, y]).collect();
        pairs.sort_by_key(|[_, y]| *y);
        (
            joined(&mut xs.iter()),
            joined(&mut ys.iter()) + (joined(&mut pairs.into_iter().flatten()) << memory),
            1.0,
            -256,
        )
    };
    assert_amplitudes(&circuit, lists_and_values(4..=4).map(case).collect());
}

/// A linear code with four words of 128 bits. Qubits 0 and 1 of a register are a word's number.
struct Code(Vec<[bool; 2]>);

impl Code {
    fn encoder(&self, register: &[Qubit]) -> Vec<Op> {
        let sources = register
            .iter()
            .zip(&self.0)
            .skip(2)
            .flat_map(|(qubit, from)| (0..2).filter(|bit| from[*bit]).map(|bit| [register[bit], *qubit]));
        sources.map(|pair| Op::gate(Gate::Cx, &pair)).collect()
    }

    /// The gates of `wide`, with each layer of 128 Hadamards made to span the four words, and the angles of `narrow`.
    fn restrict(&self, wide: &Circuit, narrow: &Circuit, flags: &[Qubit]) -> Vec<Op> {
        let gates = |circuit: &Circuit| -> Vec<GateOp> {
            circuit.body.flat_ops().iter().filter_map(Op::as_gate).cloned().collect()
        };
        let mut rotations = gates(narrow).into_iter().filter(|gate| gate.angle.is_some());
        let is_in_layer = |gate: &GateOp| {
            matches!(gate.gate, Gate::H | Gate::Ch)
                && (gate.targets()[0] as usize) < wide.body.params()
                && !flags.contains(&gate.targets()[0])
        };
        let spread: Vec<Qubit> =
            gates(wide).iter().filter(|gate| is_in_layer(gate)).map(|gate| gate.targets()[0]).collect();
        let (mut ops, mut seen) = (Vec::new(), 0);
        for mut gate in gates(wide) {
            if is_in_layer(&gate) {
                let mut register = spread[seen / N * N..][..N].to_vec();
                register.sort();
                ops.extend(self.encoder(&register).into_iter().filter(|_| seen % N == 0));
                ops.extend(register[..2].contains(&gate.targets()[0]).then_some(Op::Gate(gate)));
                seen += 1;
                ops.extend(self.encoder(&register).into_iter().filter(|_| seen % N == 0));
                continue;
            }
            if gate.angle.is_some() {
                gate.angle =
                    rotations.next().filter(|model| model.gate == gate.gate).expect("the same rotations").angle;
            }
            ops.push(Op::Gate(gate));
        }
        assert!(rotations.next().is_none());
        ops
    }
}

/// Confined to four values, it takes Σ c_x |α + x⟩|x⟩ to the same with c_x − 2·mean(c).
#[test]
fn the_reflection_by_top_bits_inverts_about_the_mean() {
    let rng = &mut seeded(8);
    let code = Code([[true, false], [false, true]].into_iter().chain((2..N).map(|_| rng.random())).collect());
    let word = |number: usize| -> UBig {
        let is_set = |from: &[bool; 2]| (from[0] && number & 1 == 1) != (from[1] && number & 2 == 2);
        code.0.iter().enumerate().filter(|(_, from)| is_set(from)).map(|(at, _)| UBig::ONE << at).sum()
    };
    let mut list = [word(1), word(3)];
    list.sort();
    for minimize in [Minimize::Balanced, Minimize::Depth, Minimize::Qubits] {
        let wide = alone(prefix_sorted::reflect(&Builder::minimizing(minimize), COMPARED, N, 3));
        let terms = |amplitudes: [f64; 4]| {
            let term = |x: usize| (inserted(&list, &word(x)) + (UBig::ONE << (4 * N)), Complex64::from(amplitudes[x]));
            State::from_amplitudes(wide.qubits(), (0..4).map(term))
        };
        let confined = wide.with_ops(code.restrict(&wide, &wide, &[]));
        let found = evolve(&confined, terms([0.1, 0.7, -0.1, 0.7]), &Options::default()).unwrap();
        let wanted = evolve(&wide.with_ops(Vec::new()), terms([-0.6, 0.0, -0.8, 0.0]), &Options::default()).unwrap();
        let all = Vec::from_iter(0..wide.qubits() as Qubit);
        assert!(Mixture::of(&found, &all).trace_distance(&Mixture::of(&wanted, &all)).unwrap() < 1e-12);
    }
}

/// The circuit for n = 128, confined to four scattered values, must show its caller what a sampler for d = 4 shows. That
/// runs every comparison, shift and zero test at full width. The published reflection is compared with its own n = 2.
#[test]
fn the_reflections_and_money_act_on_128_bit_values_as_the_ideal_oracle_does() {
    use Query::*;
    let rng = &mut seeded(7);
    let code = Code((0..N).map(|_| rng.random()).collect());
    for (queries, reflect) in [
        (&[Gen, Reflect, Gen][..], Reflection::Exact),
        (&[Verify, Reflect], Reflection::Exact),
        (&[Mint, Check], Reflection::Exact),
        (&[Gen, Gen, Verify], Reflection::Paper),
    ] {
        let options = OracleOptions { reflect, ..OracleOptions::default() };
        let (program, narrow, wide) =
            (oracle_program(2, queries), oracle(2, queries, options), oracle(N, queries, options));
        // For each of the program's qubits, its place in the wide circuit.
        let (mut places, mut encoders, mut flags) = (Vec::new(), Vec::new(), Vec::new());
        for ((_, reg), query) in wide.layout().zip(queries) {
            let (all, first) = (Vec::from_iter(reg.iter()), usize::from(query.has_flag()));
            flags.extend(&all[..first]);
            places.extend(&all[..first + 2]);
            encoders.extend(code.encoder(&all[first..]));
        }
        let own = Vec::from_iter(0..places.len() as Qubit);
        let inputs: Vec<Qubit> =
            program.starts_zero().zip(0..).filter(|(zero, _)| !zero).map(|(_, qubit)| qubit).collect();
        let turn = |qubit: &Qubit| {
            [Gate::Ry, Gate::Rz]
                .map(|gate| Op::rotation(gate, crate::circuit::Angle::radians(rng.random_range(0.5..2.5)), &[*qubit]))
        };
        let start: Vec<Op> =
            inputs.iter().flat_map(turn).chain(inputs.windows(2).map(|pair| Op::gate(Gate::Cx, pair))).collect();
        let view = |circuit: &Circuit, ops: Vec<Op>, seen: &[Qubit]| {
            let outcomes = evolve(&circuit.with_ops(ops), State::zero(circuit.qubits()), &Options::default()).unwrap();
            Mixture::of(&outcomes, seen).to_matrix(seen.len())
        };
        let wanted = match reflect {
            Reflection::Exact | Reflection::Auto => {
                ideal::program::density(&program.with_ops([&start, program.body.ops()].concat()), &own).unwrap()
            }
            Reflection::Paper => view(&narrow, [&start, narrow.body.ops()].concat(), &own),
        };
        let mut wide_start = start.clone();
        wide_start.iter_mut().for_each(|op| op.shift(&|qubit| places[qubit as usize]));
        let found = view(
            &wide,
            [wide_start, encoders.clone(), code.restrict(&wide, &narrow, &flags), encoders].concat(),
            &places,
        );
        assert!((found - wanted).norm() < 1e-11, "{queries:?}");
    }
}
