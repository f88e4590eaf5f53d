use super::*;
use crate::circuit::testing::{run_dense, seeded};
use crate::circuit::{Action, Block, Builder, Gate, Minimize, Op, Reg};
use dashu_int::UBig;
use num_complex::Complex64;
use rand::Rng;

const FORMS: [Minimize; 3] = [Minimize::Balanced, Minimize::Depth, Minimize::Qubits];

/// The values that `body` leaves in the registers, which must be the same in each of its forms.
fn run<const N: usize>(lens: [usize; N], values: [u128; N], body: impl Fn(&mut Builder, [Reg; N])) -> [u128; N] {
    let results = FORMS.map(|form| run_block(&Builder::minimizing(form).block("test", lens, &body), lens, values));
    assert_eq!(results, [results[0]; 3], "from {values:?}");
    results[0]
}

/// Runs classical gates on the given register values, and checks every promise about zeros on the way.
fn run_block<const N: usize>(block: &Block, lens: [usize; N], values: [u128; N]) -> [u128; N] {
    let mut bits: Vec<bool> = (0..N).flat_map(|r| (0..lens[r]).map(move |i| values[r] >> i & 1 == 1)).collect();
    bits.resize(block.width(), false);
    block.walk(&mut |op| match op {
        Op::Gate(op) => {
            let target = op.targets()[0] as usize;
            assert!(op.gate != Gate::And || !bits[target]);
            if op.controls().iter().all(|control| bits[*control as usize]) {
                match op.gate.action() {
                    Action::X => bits[target] ^= true,
                    Action::Swap => bits.swap(target, op.targets()[1] as usize),
                    other => panic!("{other:?} is not classical"),
                }
            }
            assert!(op.gate != Gate::Unand || !bits[target]);
        }
        Op::Zero(reg, _) => assert!(reg.iter().all(|qubit| !bits[qubit as usize])),
        other => panic!("unexpected {other:?}"),
    });
    let mut bits = bits.into_iter();
    lens.map(|len| bits.by_ref().take(len).enumerate().map(|(i, bit)| u128::from(bit) << i).sum())
}

#[test]
fn comparisons_and_sums_match_integers() {
    for n in 1..=4 {
        for (x, y) in (0..1 << n).flat_map(|x| (0..1 << n).map(move |y| (x, y))) {
            let verdicts = run([n, n, 3], [x, y, 0], |b, [x, y, out]| {
                with_precedes(b, Order::Ascending, x, y, |b, result| b.cx(result, out.at(0)));
                with_precedes(b, Order::Descending, x, y, |b, result| b.cx(result, out.at(1)));
                with_equal(b, x, y, |b, result| b.cx(result, out.at(2)));
            });
            assert_eq!(verdicts, [x, y, u128::from(x < y) + 2 * u128::from(x > y) + 4 * u128::from(x == y)]);
            assert_eq!(run([n, n], [x, y], |b, [x, y]| add(b, x, y)), [x, (x + y) % (1 << n)]);
            let carry = x & 1;
            assert_eq!(run([1, n], [carry, y], |b, [c, y]| increment(b, c.at(0), y)), [carry, (y + carry) % (1 << n)]);
        }
    }
}

#[test]
fn a_control_switches_a_whole_block() {
    for (on, x, y) in [(0, 5, 6), (1, 5, 6), (1, 7, 7), (0, 7, 1)] {
        let result = run([1, 3, 3], [on, x, y], |b, [on, x, y]| {
            b.controlled(on.at(0), |b| {
                subtract(b, x, y);
                swap_if(b, x.at(0), x.slice(1..3), y.slice(1..3));
            });
        });
        let difference = (8 + y - x) % 8;
        assert_eq!(result, if on == 1 { [1, difference & 6 | 1, x & 6 | difference & 1] } else { [0, x, y] });
    }
}

#[test]
fn one_hot_and_binary_convert_both_ways() {
    for places in [1, 2, 3, 7, 8, 37, 100] {
        for place in 0..places as u128 {
            let lens = [bits_for(places), places];
            assert_eq!(
                run(lens, [place, 1], |b, [binary, token]| binary_to_one_hot(b, binary, token)),
                [0, 1 << place]
            );
            assert_eq!(run(lens, [0, 1 << place], |b, [binary, token]| xor_index(b, token, binary))[0], place);
        }
    }
}

#[test]
fn iteration_finds_members_and_only_members() {
    let values = [1u8, 5, 6, 12, 13].map(UBig::from);
    for x in 0..16u128 {
        let [_, exact, promised] = run([4, 5, 5], [x, 0, 0], |b, [x, exact, promised]| {
            let bits: Vec<_> = x.iter().collect();
            for_each_member(b, None, &bits, &values, |b, i, hit| toggle(b, hit, exact.at(i)));
            for_each_value(b, None, &bits, &values, |b, i, hit| toggle(b, hit, promised.at(i)));
        });
        let expected = values.iter().position(|value| *value == x.into()).map_or(0, |i| 1 << i);
        assert_eq!(exact, expected);
        assert!(expected == 0 || promised == expected);
    }
}

#[test]
fn networks_sort() {
    let sorts = |network: &Network, mut list: Vec<u32>| {
        for (low, high) in &network.comparators {
            if list[*low] > list[*high] {
                list.swap(*low, *high);
            }
        }
        list.is_sorted()
    };
    // A network that sorts all lists of zeros and ones sorts every list.
    for t in 1..=17 {
        let network = Network::new(t);
        assert!((0..1u32 << t).all(|bits| sorts(&network, (0..t).map(|i| bits >> i & 1).collect())), "t = {t}");
    }
    let mut rng = seeded(1);
    for t in 18..130 {
        let network = Network::new(t);
        assert!((0..20).all(|_| sorts(&network, (0..t).map(|_| rng.random_range(0..50)).collect())), "t = {t}");
    }
    assert_eq!(Network::new(16).len(), 60);
}

#[test]
fn uniform_superpositions_are_exact_with_their_phase() {
    for count in (1..=32usize).chain([61]) {
        let block = Builder::new().block("test", [bits_for(count)], |b, [out]| uniform_below(b, &count.into(), out));
        for (value, amplitude) in run_dense(&block, &[Complex64::ONE]).iter().enumerate() {
            let expected = if value < count { (count as f64).powf(-0.5) } else { 0.0 };
            assert!((amplitude - expected).norm() < 1e-14, "value {value} of {count}");
        }
    }
}

#[test]
fn wide_comparisons_and_increments_match_integers() {
    let mut rng = seeded(2);
    for n in (5..40).chain([64, 69, 127]) {
        for split in (0..=n).step_by(n / 12 + 1) {
            // The two agree above the split, and the sum carries up to it.
            let (all, low) = ((1u128 << n) - 1, (1u128 << split) - 1);
            let x = rng.random::<u128>() & all;
            let y = x ^ (rng.random::<u128>() & low);
            let [.., verdicts] = run([n, n, 4], [x, y, 0], |b, [x, y, out]| {
                with_precedes(b, Order::Ascending, x, y, |b, result| b.cx(result, out.at(0)));
                with_precedes(b, Order::Descending, x, y, |b, result| b.cx(result, out.at(1)));
                with_equal(b, x, y, |b, result| b.cx(result, out.at(2)));
            });
            assert_eq!(verdicts, u128::from(x < y) + 2 * u128::from(x > y) + 4 * u128::from(x == y));
            for carry in 0..2 {
                let [_, sum] = run([1, n], [carry, x | low], |b, [c, x]| increment(b, c.at(0), x));
                assert_eq!(sum, ((x | low) + carry) & all);
            }
        }
    }
}

#[test]
fn an_and_is_set_on_all_ones_only_and_leaves_its_inputs_readable() {
    for (n, x) in (1..=9).flat_map(|n| (0..1 << n).map(move |x| (n, x))) {
        let result =
            run([n, n], [x, 0], |b, [x, out]| b.with_and(&Vec::from_iter(x.iter()), |b, all| xor_if(b, all, x, out)));
        assert_eq!(result, [x, if x + 1 == 1 << n { x } else { 0 }]);
    }
}

#[test]
fn lists_shift_and_are_looked_up_at_every_position() {
    let pack = |list: &[u128]| list.iter().rev().fold(0, |packed, entry| packed << 5 | entry);
    for (slots, gap) in (1..=21usize).flat_map(|slots| (0..slots).map(move |gap| (slots, gap))) {
        let list: Vec<u128> = (1..=slots as u128).collect();
        let mut shifted = list.clone();
        shifted[gap..].rotate_right(1);
        let result = run([5 * slots, slots, 5], [pack(&list), 1 << gap, 0], |b, [list, place, found]| {
            xor_selected(b, place, list, found);
            b.within(|b| one_hot_to_thermometer(b, place), |b| move_up(b, list, place.slice(0..slots - 1)));
        });
        assert_eq!(result, [pack(&shifted), 1 << gap, list[gap]]);
        assert_eq!(run([slots], [(2 << gap) - 1], |b, [tally]| keep_last_one(b, tally)), [1 << gap]);
    }
}

#[test]
fn the_first_item_of_a_run_is_copied_along_it() {
    let mut rng = seeded(4);
    for len in (1..=40usize).flat_map(|len| [len; 4]) {
        let (mut linked, mut items, mut expected, mut current) = (0, 0, 0, 0);
        for i in 0..len {
            if i > 0 && rng.random_bool(0.8) {
                linked |= 1 << (i - 1);
            } else {
                current = rng.random_range(0..8u128);
                items |= current << (3 * i);
            }
            expected |= current << (3 * i);
        }
        assert_eq!(
            run([len - 1, 3 * len], [linked, items], |b, [linked, items]| copy_along_runs(b, linked, items))[1],
            expected
        );
    }
}

#[test]
fn shared_blocks_and_sweeps_of_one_name_keep_their_own_bodies() {
    let result = run([40, 40, 1], [1 << 39, 0, 0], |b, [x, y, bit]| {
        Sweep::up("same", 40).run(b, [(x, 1), (y, 1)], |b, [x, y]| b.cx(x.at(0), y.at(0)));
        Sweep::up("same", 40).run(b, [(x, 1), (y, 1)], |b, [x, y]| b.cx(y.at(0), x.at(0)));
        b.shared("same", &[], [bit], |b, [bit]| b.x(bit.at(0)));
        b.shared("same", &[], [bit], |_, _| {});
    });
    assert_eq!(result, [0, 1 << 39, 1]);
}

#[test]
fn a_range_of_quantum_length_is_filled_evenly() {
    use crate::circuit::{Circuit, Register};
    use crate::simulator::{State, evolve};
    for (form, most) in FORMS.into_iter().flat_map(|form| [1, 2, 5, 8, 44].map(|most| (form, most))) {
        let bits = bits_for(most + 1);
        let body = Builder::minimizing(form)
            .block("test", [bits, bits], |b, [largest, out]| uniform_up_to(b, largest, most, out));
        let circuit = Circuit::new(vec![Register::input("all", 2 * bits, "")], Vec::new(), body);
        for largest in 0..=most {
            let start = State::from_amplitudes(circuit.qubits(), [(largest.into(), Complex64::ONE)]);
            let mut overlap = Complex64::ZERO;
            evolve(&circuit, start, &Default::default()).unwrap()[0].state.for_each(|words, amplitude| {
                let (kept, value) = (words[0] as usize % (1 << bits), words[0] as usize >> bits);
                if kept == largest && value <= largest && words[1..].iter().all(|word| *word == 0) {
                    overlap += amplitude / (largest as f64 + 1.0).sqrt();
                }
            });
            assert!((overlap - 1.0).norm() < 1e-13, "{form}: {largest} of {most}");
        }
    }
}
