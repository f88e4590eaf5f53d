use super::add::add;
use super::*;
use crate::circuit::testing::{run_dense, seeded};
use crate::circuit::{Action, Builder, Gate, Op, Reg};
use dashu_int::UBig;
use num_complex::Complex64;
use rand::Rng;

/// Runs classical gates on the given register values, and checks every promise about zeros on the way.
fn run<const N: usize>(lens: [usize; N], values: [u128; N], body: impl FnOnce(&mut Builder, [Reg; N])) -> [u128; N] {
    let block = Builder::new().block("test", lens, body);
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
