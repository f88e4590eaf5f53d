use super::amplify::Stage;
use super::*;
use crate::circuit::testing::{random_gates, seeded};
use crate::circuit::{Angle, Circuit, Gate, Op, Query, Register};
use crate::simulator::{Options, State, evolve};
use astro_float::{BigFloat, Consts, Radix, RoundingMode};
use dashu_int::IBig;
use dashu_ratio::RBig;
use num_complex::Complex64;
use rand::Rng;
use rand::seq::IndexedRandom;
use std::collections::BTreeMap;

const KINDS: [Query; 4] = [Query::Eval, Query::Invert, Query::Transpose, Query::Conjugate];

fn queries(kinds: &str) -> Vec<UnitaryQuery> {
    let query = |letter: char| UnitaryQuery {
        kind: KINDS["eitc".find(letter.to_ascii_lowercase()).unwrap()],
        controlled: letter.is_uppercase(),
    };
    kinds.chars().map(query).collect()
}

fn partitions(boxes: usize, widest: usize) -> Vec<Vec<i64>> {
    let with_first = |first: usize| {
        partitions(boxes - first, first).into_iter().map(move |rest| [vec![first as i64], rest].concat())
    };
    if boxes == 0 { vec![Vec::new()] } else { (1..=widest.min(boxes)).flat_map(with_first).collect() }
}

fn hook_product(rows: &[i64]) -> RBig {
    let hook = |row: usize, column: i64| {
        rows[row] - column + rows[row + 1..].iter().filter(|len| **len > column).count() as i64
    };
    (0..rows.len())
        .flat_map(|row| (0..rows[row]).map(move |column| RBig::from(hook(row, column))))
        .fold(RBig::ONE, |a, b| a * b)
}

/// dim[λ, μ] times both hook products, by Weyl's formula. The rows of zeros between the two cancel in a closed form.
fn norm(d: &IBig, lambda: &[i64], mu: &[i64]) -> RBig {
    let rows = lambda.iter().zip(0i64..).map(|(len, row)| (*len, IBig::from(row)));
    let rows: Vec<(i64, IBig)> =
        rows.chain(mu.iter().enumerate().rev().map(|(up, len)| (-len, d - (up + 1)))).collect();
    let (mut result, zeros) = (hook_product(lambda) * hook_product(mu), d - rows.len());
    for (at, (len, row)) in rows.iter().enumerate() {
        for (other_len, other_row) in &rows[at + 1..] {
            result *= RBig::from_parts_signed(other_row - row + (len - other_len), other_row - row);
        }
        let nearest_zero = if *len > 0 { lambda.len() - at } else { at + 1 - lambda.len() };
        (0..len.unsigned_abs() as usize).for_each(|step| {
            result *= RBig::from_parts_signed(&zeros + nearest_zero + step, (nearest_zero + step).into())
        });
    }
    result
}

/// For each way to add a box: d + c, σ², and the values d + c + c' for the corners of the other diagram.
fn singular_values(n: usize, slots: usize, partner_slots: usize) -> Vec<(RBig, RBig, Vec<IBig>)> {
    let (d, mut values) = (IBig::ONE << n, Vec::new());
    for (lambda, mu) in (1..=slots)
        .flat_map(|p| partitions(p, p))
        .flat_map(|lambda| (0..=partner_slots).flat_map(|q| partitions(q, q)).map(move |mu| (lambda.clone(), mu)))
    {
        let corners =
            |rows: &[i64]| Vec::from_iter((0..rows.len()).filter(|row| rows.get(row + 1) != Some(&rows[*row])));
        for row in corners(&lambda).into_iter().filter(|_| d >= IBig::from(lambda.len() + mu.len())) {
            let mut before = lambda.clone();
            before[row] -= 1;
            before.retain(|len| *len > 0);
            let shifted = &d + (lambda[row] - 1 - row as i64);
            let traces = corners(&mu).into_iter().map(|row| &shifted + (mu[row] - 1 - row as i64)).collect();
            values.push((shifted.into(), norm(&d, &lambda, &mu) / norm(&d, &before, &mu), traces));
        }
    }
    values
}

/// 400-bit arithmetic, from a crate that the planner does not use.
struct Precise(Consts);

type Complex = [BigFloat; 2];
const BITS: usize = 400;
const MODE: RoundingMode = RoundingMode::ToEven;

fn times([a, b]: &Complex, [c, d]: &Complex) -> Complex {
    [
        a.mul(c, BITS, MODE).sub(&b.mul(d, BITS, MODE), BITS, MODE),
        a.mul(d, BITS, MODE).add(&b.mul(c, BITS, MODE), BITS, MODE),
    ]
}

fn plus(a: &Complex, b: &Complex) -> Complex {
    [0, 1].map(|part| a[part].add(&b[part], BITS, MODE))
}

fn real(value: impl Into<BigFloat>) -> Complex {
    [value.into(), 0.into()]
}

fn squared_norm(z: &Complex) -> BigFloat {
    times(z, &[z[0].clone(), z[1].neg()])[0].clone()
}

fn rest_of_unit(z: &Complex) -> Complex {
    real(BigFloat::from(1).sub(&squared_norm(z), BITS, MODE).abs().sqrt(BITS, MODE))
}

fn size(z: &Complex) -> f64 {
    squared_norm(z).sqrt(BITS, MODE).to_string().parse().unwrap()
}

impl Precise {
    fn number(&mut self, text: String) -> BigFloat {
        BigFloat::parse(&text, Radix::Dec, BITS, MODE, &mut self.0)
    }

    fn root(&mut self, value: &RBig) -> Complex {
        let [top, bottom] =
            [value.numerator().to_string(), value.denominator().to_string()].map(|text| self.number(text));
        real(top.div(&bottom, BITS, MODE).sqrt(BITS, MODE))
    }

    fn cis(&mut self, angle: &Angle) -> Complex {
        let angle = self.number(angle.to_decimal(115));
        [angle.cos(BITS, MODE, &mut self.0), angle.sin(BITS, MODE, &mut self.0)]
    }

    /// The good amplitude after the stages, relative to what they do where nothing is good once that is corrected.
    fn amplifier(&mut self, stages: &[Stage]) -> impl Fn(Complex) -> Complex + use<> {
        let mut prepared = Vec::new();
        for stage in stages {
            let damping = stage.damping.as_ref().map_or(real(1), |angle| real(self.cis(&angle.times(1, 2))[1].clone()));
            let starts = stage.rounds.iter().fold(Angle::zero(), |sum, [_, start]| &sum + start);
            let turns: Vec<[Complex; 2]> =
                stage.rounds.iter().map(|round| round.each_ref().map(|angle| self.cis(angle))).collect();
            prepared.push((damping, turns, self.cis(&(&stage.phase_if_nothing_is_good() - &starts))));
        }
        move |amplitude| {
            prepared.iter().fold(amplitude, |amplitude, (damping, turns, correction)| {
                let sin = times(&amplitude, damping);
                let (cos, conjugate) = (rest_of_unit(&sin), [sin[0].clone(), sin[1].neg()]);
                let (mut good, mut bad) = (sin.clone(), cos.clone());
                for [good_turn, start_turn] in turns {
                    good = times(&good, good_turn);
                    let change =
                        times(&plus(&times(&conjugate, &good), &times(&cos, &bad)), &plus(start_turn, &real(-1)));
                    (good, bad) = (plus(&good, &times(&change, &sin)), plus(&bad, &times(&change, &cos)));
                }
                times(&good, correction)
            })
        }
    }
}

#[test]
fn the_phases_meet_their_bounds_on_the_exact_singular_values() {
    let mut precise = Precise(Consts::new().unwrap());
    for (n, kinds, epsilon) in [
        (1, "eieieie", 1e-9),
        (1, "eeeeeeii", 1e-30),
        (2, "eieiei", 1e-3),
        (3, "eeeeeee", 1e-30),
        (4, "iieeei", 1e-15),
        (8, "eieiei", 1e-9),
        (24, "eeiie", 1e-30),
        (50, "eieie", 1e-30),
        (128, "eie", 1e-90),
    ] {
        let decoders = plan::cheapest(n, &queries(kinds), epsilon).unwrap();
        assert!(decoders.iter().any(|decoder| decoder.boost.is_some()));
        assert!(decoders.iter().map(|decoder| decoder.error).sum::<f64>().powi(2) <= epsilon);
        for (decoder, boost) in decoders.iter().filter_map(|decoder| Some((decoder, decoder.boost.as_ref()?))) {
            let (inner, outer) = boost.stages.split_at(boost.first_traceless);
            let reflections = (outer.iter().map(|stage| 2 * stage.rounds.len() + 1).product::<usize>() / 2) as f64;
            let [inner, outer, trace] = [inner, outer, &boost.trace_stages].map(|stages| precise.amplifier(stages));
            let indices = |slots: usize| RBig::from(slots.next_power_of_two());
            let all = RBig::from(IBig::ONE << n) * indices(decoder.slots);
            for (shifted, sigma_squared, traces) in singular_values(n, decoder.slots, decoder.partner_slots) {
                let traceless = precise.root(&(sigma_squared / &shifted));
                let good = outer(times(&inner(precise.root(&(shifted / &all))), &traceless));
                let mut error = size(&plus(&good, &real(-1))).hypot(size(&rest_of_unit(&good)));
                assert!(size(&real(good[1].clone())) < 1e-100, "the amplitude is real");
                let mut trace_leak = |value: IBig| {
                    size(&rest_of_unit(&trace(
                        precise.root(&(RBig::from(value) / &all / indices(decoder.partner_slots))),
                    )))
                };
                let leak = traces.into_iter().map(&mut trace_leak).fold(0.0, f64::max);
                error += 2.0 * reflections * leak * (2.0 * reflections * size(&rest_of_unit(&traceless))).min(1.0);
                assert!(
                    error <= decoder.error + 1e-55,
                    "n = {n}, {} and {} slots: {error:e}",
                    decoder.slots,
                    decoder.partner_slots
                );
            }
        }
    }
}

#[test]
fn the_bands_hold_every_singular_value() {
    for (n, slots, partner_slots) in
        [1, 2, 3, 5].into_iter().flat_map(|n| [(n, 1, 1), (n, 2, 2), (n, 6, 0), (n, 5, 3), (n, 2, 7)])
    {
        let spectrum = spectrum::Spectrum::new(n, slots, partner_slots);
        let holds = |band: amplify::Band, value: f64| {
            (band.low..=band.high).contains(&(value / (slots.next_power_of_two() << n) as f64).sqrt())
        };
        for (shifted, sigma_squared, traces) in singular_values(n, slots, partner_slots) {
            assert!((RBig::ONE - sigma_squared / &shifted).to_f64().value() <= spectrum.traced_share() * (1.0 + 1e-15));
            assert!(holds(spectrum.slot_band(), shifted.to_f64().value()));
            assert!(traces.iter().all(|value| holds(
                spectrum.trace_band(),
                value.to_f64().value() / partner_slots.next_power_of_two() as f64
            )));
        }
    }
}

/// Seeded gates on one qubit per `width` and a control, between the queries. Qubit `active` of the register takes the
/// place of qubit 0, if `width` is above the planned n. Returns the caller's qubits and the lists, where all else is zero.
fn final_state(mut polar: Polar, kinds: &str, width: usize, active: usize) -> BTreeMap<Vec<bool>, Complex64> {
    let (n, mut b, rng) = (std::mem::replace(&mut polar.n, width), Builder::new(), &mut seeded(7));
    let (register, control) = (b.register(width), b.register(1));
    let own: Vec<Qubit> = register.slice(active..active + n).iter().chain(control.iter()).collect();
    for query in queries(kinds) {
        own.iter().for_each(|qubit| b.rotate(Gate::Ry, Angle::radians(rng.random_range(0.5..2.5)), &[*qubit]));
        random_gates(rng, n + 1, 6)
            .iter()
            .filter_map(Op::as_gate)
            .for_each(|gate| b.push(Op::Gate(gate.renamed(|at| own[at as usize]))));
        let qubits = control.iter().filter(|_| query.controlled).chain(register.iter()).collect();
        polar.query(&mut b, &OracleCall { query: query.kind, label: 0, controlled: query.controlled, qubits });
    }
    let columns: Vec<Reg> = polar.lists.iter().flatten().flat_map(|slot| slot.columns).collect();
    let occupied = polar.lists.iter().flatten().map(|slot| slot.occupied.at(0));
    let kept: Vec<Qubit> = columns
        .iter()
        .flat_map(|column| column.slice(active..active + n).iter())
        .chain(own.clone())
        .chain(occupied)
        .collect();
    // Without its H gates, an idle position stays zero, and passes every Bell test.
    let is_idle = |qubit: &Qubit| {
        !kept.contains(qubit) && columns.iter().chain([&register]).any(|reg| reg.iter().contains(qubit))
    };
    let body = b.finish("main");
    let mut ops = body.flat_ops();
    ops.retain(|op| !op.as_gate().is_some_and(|op| matches!(op.gate, Gate::H | Gate::Ch) && is_idle(&op.targets()[0])));
    let circuit = Circuit::new(vec![Register::zeroed("all", body.params(), "")], Vec::new(), body.with_ops(ops));
    let mut state = BTreeMap::new();
    evolve(&circuit, State::zero(circuit.qubits()), &Options::default()).unwrap()[0].state.for_each(
        |bits, amplitude| {
            let key: Vec<bool> = kept.iter().map(|qubit| bits[*qubit as usize / 64] >> (qubit % 64) & 1 == 1).collect();
            if key.iter().filter(|bit| **bit).count()
                == bits.iter().map(|word| word.count_ones() as usize).sum::<usize>()
            {
                state.insert(key, amplitude);
            }
        },
    );
    state
}

fn overlap(a: &BTreeMap<Vec<bool>, Complex64>, b: &BTreeMap<Vec<bool>, Complex64>) -> f64 {
    a.iter().filter_map(|(key, z)| Some(z.conj() * b.get(key)?)).sum::<Complex64>().norm()
}

/// The bound on the view is the square of this one, and so hides a wrong constant far better.
#[test]
fn the_whole_state_is_within_the_sum_of_the_decoders_errors() {
    let mut tightest: f64 = 0.0;
    for (n, kinds) in [(3, "ee"), (4, "ei"), (2, "Tc"), (1, "eee"), (1, "eic")] {
        let sampler = |epsilon| Polar::new(n, &queries(kinds), epsilon).unwrap();
        let exact = final_state(sampler(1e-6), kinds, n, 0);
        assert!(overlap(&exact, &exact) > 1.0 - 1e-6);
        for epsilon in [1.0, 1e-2, 1e-3] {
            let distance = (2.0 - 2.0 * overlap(&exact, &final_state(sampler(epsilon), kinds, n, 0))).max(0.0).sqrt();
            let bound = sampler(epsilon).error().sqrt();
            assert!(distance <= bound + 1e-3, "n = {n}, {kinds}, ε = {epsilon}: {distance} is past {bound}");
            tightest = tightest.max(distance / bound);
        }
    }
    assert!(tightest > 0.4, "{tightest}");
}

/// The circuit treats the n positions alike, but for the AND of all their tests. So each must act as a whole sampler does
/// at n = 1 when the others are idle.
#[test]
fn each_position_of_128_acts_as_one_qubit_does() {
    let plain = |kinds: &str| Polar { n: 1, ..Polar::new(128, &queries(kinds), 1e-9).unwrap() };
    let boosted = |kinds: &str| Polar::new(1, &queries(kinds), 0.5).unwrap();
    let cases = [(&plain as &dyn Fn(&str) -> Polar, "eIt", 1), (&plain, "eeTice", 43), (&boosted, "eCt", 32)];
    for (sampler, kinds, step) in cases {
        let narrow = final_state(sampler(kinds), kinds, 1, 0);
        for active in (0..128).step_by(step) {
            let wide = final_state(sampler(kinds), kinds, 128, active);
            let gap = overlap(&narrow, &narrow) + overlap(&wide, &wide) - 2.0 * overlap(&narrow, &wide);
            assert!(gap < 1e-12 && overlap(&wide, &wide) > 0.01, "{kinds}, position {active}");
        }
    }
}

#[test]
fn sizes_are_known_beforehand() {
    let rng = &mut seeded(3);
    for (n, count, epsilon) in
        [(1, 5, 1e-3), (2, 9, 1e-9), (8, 4, 1e-9), (16, 20, 1e-9), (40, 7, 1e-30), (128, 40, 1e-9)]
    {
        let queries: Vec<UnitaryQuery> =
            (0..count).map(|_| UnitaryQuery { kind: *KINDS.choose(rng).unwrap(), controlled: rng.random() }).collect();
        let (mut polar, mut b) = (Polar::new(n, &queries, epsilon).unwrap(), Builder::new());
        let (memory, estimate, qubits) = (polar.memory_qubits(), polar.estimated_gates(), b.register(n + 1));
        for UnitaryQuery { kind, controlled } in queries {
            polar.query(
                &mut b,
                &OracleCall {
                    query: kind,
                    label: 0,
                    controlled,
                    qubits: qubits.iter().skip(usize::from(!controlled)).collect(),
                },
            );
        }
        assert_eq!(b.params(), n + 1 + memory);
        let gates = crate::circuit::Counts::of(&b.finish("main")).gates as f64;
        assert!((0.4..2.5).contains(&(estimate / gates)), "n = {n}: {gates} gates, not {estimate}");
    }
}
