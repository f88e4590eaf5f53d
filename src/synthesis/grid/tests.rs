use super::*;
use crate::circuit::testing::seeded;
use dashu_float::FBig;
use dashu_ratio::RBig;
use rand::Rng;

/// The distance of a word from Rz(`angle`), found by turning the Bloch sphere's X and Z axes in 800-bit floats.
fn distance(gates: &[Gate], angle: &Angle) -> f64 {
    const BITS: usize = 800;
    let float = |value: IBig| -> FBig { FBig::from(value).with_precision(BITS).value() };
    let (zero, one) = (float(0.into()), float(1.into()));
    let root_half = dashu_base::SquareRoot::sqrt(&(&one / 2u8));
    let mut axes = [0, 1, 2].map(|axis| [0, 1, 2].map(|at| if at == axis { one.clone() } else { zero.clone() }));
    for [x, y, z] in &mut axes {
        for gate in gates {
            let eighths = [Gate::T, Gate::S, Gate::Z, Gate::Sdg, Gate::Tdg].iter().position(|known| known == gate);
            (*x, *y, *z) = match (gate, eighths) {
                (_, Some(at)) => (0..[1, 2, 4, 6, 7][at]).fold((x.clone(), y.clone(), z.clone()), |(x, y, z), _| {
                    ((&x - &y) * &root_half, (x + y) * &root_half, z)
                }),
                (Gate::H, _) => (z.clone(), -y.clone(), x.clone()),
                (Gate::X, _) => (x.clone(), -y.clone(), -z.clone()),
                (Gate::Y, _) => (-x.clone(), y.clone(), -z.clone()),
                _ => panic!("{gate:?} is not a Clifford+T gate"),
            };
        }
    }
    let turn = Angle::pi(2, 1).fixed(3 * BITS);
    let theta = float((angle.fixed(3 * BITS) % turn) >> (2 * BITS)) >> BITS as isize;
    let (mut cos, mut sin, mut term) = (zero.clone(), zero, [one, float(0.into())]);
    for order in 1..300u32 {
        (cos, sin) = (cos + &term[0], sin + &term[1]);
        term = [-&term[1] * &theta / order, &term[0] * &theta / order];
    }
    // A turn by δ has trace 1 + 2·cos δ, and is 2·sin(δ/4) from the identity as a unitary.
    let trace = cos * (&axes[0][0] + &axes[1][1]) + sin * (&axes[0][1] - &axes[1][0]) + &axes[2][2];
    2.0 * (((3u8 - trace).to_f64().value().abs().sqrt() / 2.0).asin() / 2.0).sin()
}

/// Returns the T count.
fn check(angle: &Angle, epsilon: f64) -> usize {
    let word = rz(angle, epsilon).unwrap();
    let distance = distance(&word.gates, angle);
    assert!(word.error <= epsilon, "{angle:?} at {epsilon:e}");
    assert!(distance <= word.error * (1.0 + 1e-12) + 1e-118, "{angle:?} at {epsilon:e}: {distance:e}");
    assert!(word.gates.len() <= 2 * t_count(&word.gates) + 5);
    t_count(&word.gates)
}

#[test]
fn words_are_near_the_optimal_length_at_every_precision() {
    let mut rng = seeded(6);
    for epsilon in [3.0, 0.5, 0.19, 0.1, 1e-2, 1e-3, 1e-6, 1e-10, 1e-20, 1e-36, LEAST_EPSILON] {
        for _ in 0..if epsilon > 1e-15 { 20 } else { 2 } {
            let t_count = check(&Angle::radians(rng.random_range(-7.0..7.0)), epsilon);
            assert!(t_count as f64 <= 14.0 - 3.0 * epsilon.log2(), "{t_count} T at {epsilon:e}");
        }
    }
}

#[test]
fn three_rotations_reach_1e_10_in_340_t_gates() {
    let mut rng = seeded(7);
    for _ in 0..30 {
        let mut word = |_| rz(&Angle::radians(rng.random_range(-3.2..3.2)), 1e-10 / 3.0).unwrap();
        assert!((0..3).map(|turn| t_count(&word(turn).gates)).sum::<usize>() <= 340);
    }
}

#[test]
fn multiples_of_a_quarter_pi_are_exact() {
    for quarters in -9..=9 {
        assert_eq!(check(&Angle::pi(quarters, 4), 0.0), quarters.rem_euclid(2) as usize);
    }
}

#[test]
fn angles_just_out_of_reach_of_a_power_of_t_take_at_most_four_t_gates_a_bit() {
    for epsilon in [1e-3, 1e-10, 1e-30] {
        for (quarters, multiple) in [(0, 1.9), (0, 2.001), (0, -3.0), (1, 2.5), (2, 10.0), (0, 1e3), (-3, 1e6)] {
            let t_count = check(&(&Angle::pi(quarters, 4) + &Angle::radians(multiple * epsilon)), epsilon);
            assert!(t_count as f64 <= if multiple == 1.9 { 0.0 } else { 14.0 - 4.0 * epsilon.log2() });
        }
    }
}

#[test]
fn exact_angles_keep_their_precision() {
    let tiny = Angle::for_probability(3u8, dashu_int::UBig::ONE << 128);
    let huge = Angle::linear(RBig::from(IBig::from(10).pow(40)) / RBig::from(7), RBig::ZERO);
    // tan(θ/2) = 1/2 and 1/√2 point along the grid, which makes it as lopsided as it can be.
    let aligned = [Angle::for_probability(1u8, 5u8), Angle::for_probability(1u8, 3u8)];
    for angle in [tiny, huge, Angle::radians(1e300), Angle::pi(1, 8)].iter().chain(&aligned) {
        assert!(check(angle, 1e-30) <= 414);
    }
}

#[test]
fn an_error_out_of_reach_is_refused() {
    for epsilon in [0.0, -1.0, 1e-101, f64::NAN] {
        assert!(rz(&Angle::radians(0.3), epsilon).unwrap_err().to_string().contains("at least 1e-100"));
    }
}
