//! Integers, bits and angles, as constants and as measured values.

use super::{assert_same, circuit};
use crate::circuit::testing::seeded;
use crate::circuit::{Gate, Op};
use crate::qasm::reader::condition::size_and_depth;
use rand::Rng;
use rand::seq::IndexedRandom;

/// The result bits of a program that has X gates only, as a number.
fn run(source: &str) -> u128 {
    fn step(op: &Op, qubits: &mut [bool], bits: &mut [bool]) {
        match op {
            Op::Gate(gate) if gate.gate == Gate::X => qubits[gate.qubits()[0] as usize] ^= true,
            Op::Measure { qubit, bit } => bits[*bit as usize] = qubits[*qubit as usize],
            Op::Reset(qubit) => qubits[*qubit as usize] = false,
            Op::If(branch) => {
                let holds = branch.condition.iter().all(|(bit, value)| bits[*bit as usize] == *value);
                (if holds { &branch.then } else { &branch.otherwise }).iter().for_each(|op| step(op, qubits, bits));
            }
            Op::Zero(..) => {}
            other => panic!("{other:?}"),
        }
    }
    let circuit = circuit(source);
    let (mut qubits, mut bits) = (vec![false; circuit.qubits()], vec![false; circuit.bits()]);
    circuit.body.ops().iter().for_each(|op| step(op, &mut qubits, &mut bits));
    circuit.result_bits().iter().take(128).rfold(0, |high, bit| high << 1 | u128::from(bits[*bit as usize]))
}

/// Declares `name` as `width` measured bits that spell `value`.
fn measured(name: &str, width: usize, value: u128) -> String {
    let flips: String = (0..width).filter(|at| value >> at & 1 == 1).map(|at| format!("x {name}_q[{at}]; ")).collect();
    format!("qubit[{width}] {name}_q; {flips} bit[{width}] {name} = measure {name}_q;")
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Uint,
    Angle,
}

/// A random expression of type `of[width]` in the registers a, b and c, with its value worked out in machine integers.
fn expression(rng: &mut impl Rng, of: Type, width: usize, inputs: &[i64; 3], depth: usize) -> (String, i64) {
    let name = |of: Type, width: usize| format!("{}[{width}]", ["int", "uint", "angle"][of as usize]);
    let unsigned = |value: i64| value & ((1 << width) - 1);
    let wrap = |value: i64| if of == Type::Int { value << (64 - width) >> (64 - width) } else { unsigned(value) };
    let (cast, by) = (name(of, width), rng.random_range(1..=width + 1));
    if depth == 0 {
        let (input, from) = (rng.random_range(0..3), rng.random_range(0..=6 - width));
        let slice = format!("{}[{from}:{}]", ["a", "b", "c"][input], from + width - 1);
        return (format!("{cast}({slice})"), wrap(inputs[input] >> from));
    }
    let ((a, x), (b, y)) =
        (expression(rng, of, width, inputs, depth - 1), expression(rng, of, width, inputs, depth / 2));
    let integer = if of == Type::Angle { Type::Uint } else { of };
    let (factor, k) = expression(rng, integer, width, inputs, 0);
    let (other_type, other_width) =
        (if of == Type::Angle { of } else { *[Type::Int, Type::Uint].choose(rng).unwrap() }, rng.random_range(1..=6));
    let (other, z) = expression(rng, other_type, other_width, inputs, depth / 2);
    let (operator, holds) =
        *[("<", x < y), ("<=", x <= y), ("==", x == y), ("!=", x != y), (">", x > y), (">=", x >= y)]
            .choose(rng)
            .unwrap();
    let rotation = by % width;
    let (text, value) = match rng.random_range(0..17) {
        0 => (format!("({a} + {b})"), x + y),
        1 => (format!("({a} - {b})"), x - y),
        2 => (format!("({factor} * {a})"), k * x),
        3 => (format!("({a} & {b})"), x & y),
        4 => (format!("({a} | {b})"), x | y),
        5 => (format!("({a} ^ {b})"), x ^ y),
        6 => (format!("(~{a})"), !x),
        7 => (format!("(-{a})"), -x),
        8 => (format!("({a} << {by})"), x << by),
        9 => (format!("({a} >> {by})"), x >> by),
        10 => (format!("rotl({a}, {by})"), x << rotation | unsigned(x) >> (width - rotation)),
        11 => (format!("{cast}({a} / {by})"), x / by as i64),
        12 => (format!("{cast}(bit[{width}]({a} {operator} {b}))"), i64::from(holds)),
        13 => (
            format!("{cast}(bit[{width}]({a}[-1] && !{b}[0] || {other}))"),
            i64::from(x >> (width - 1) & 1 == 1 && y & 1 == 0 || z != 0),
        ),
        14 if of != Type::Angle => {
            (format!("{cast}({a} % {by} + int(popcount({b})))"), x % by as i64 + i64::from(unsigned(y).count_ones()))
        }
        _ if of == Type::Angle => (
            format!("{cast}({other})"),
            (z as f64 * 2f64.powi(width as i32 - other_width as i32)).round_ties_even() as i64,
        ),
        _ => (format!("{cast}({other})"), z),
    };
    (text, wrap(value))
}

#[test]
fn random_expressions_have_one_value_as_constants_variables_and_measured_bits() {
    for seed in 0..1500 {
        let rng = &mut seeded(seed);
        let (of, width) = (*[Type::Int, Type::Uint, Type::Angle].choose(rng).unwrap(), rng.random_range(1..=6));
        let inputs = [(); 3].map(|()| rng.random_range(0..64));
        let (text, value) = expression(rng, of, width, &inputs, 3);
        let value = (value & ((1 << width) - 1)) as u128;
        let forms: [fn(&str, i64) -> String; 3] = [
            |name, value| format!("const bit[6] {name} = \"{value:06b}\";"),
            |name, value| format!("uint[6] {name} = {value};"),
            |name, value| measured(name, 6, value as u128),
        ];
        for form in forms {
            let declarations: String =
                ["a", "b", "c"].iter().zip(inputs).map(|(name, value)| form(name, value)).collect();
            let source = format!(
                "bit[{width}] out; bit equal; {declarations} out = bit[{width}]({text});
                 if (bit[{width}]({text}) == {value}) equal = 1; else out = ~out;"
            );
            assert_eq!(run(&source) & ((2 << width) - 1), value | 1 << width, "{source}");
        }
    }
}

/// Bitwise operators between operands with and without a width, where a type could come to depend on a value.
fn mixed_widths(rng: &mut impl Rng, depth: usize) -> String {
    if depth == 0 {
        return ["c", "int(c)", "uint[2](c[1:2])", "int[3](c)", "m", "k", "1", "5", "(-2)"]
            .choose(rng)
            .unwrap()
            .to_string();
    }
    let operator = ["&", "|", "^", "&", "^", "+", "-"].choose(rng).unwrap();
    let sign = ["", "", "~"].choose(rng).unwrap();
    format!("({sign}({} {operator} {}))", mixed_widths(rng, depth - 1), mixed_widths(rng, depth / 2))
}

#[test]
fn no_type_depends_on_whether_a_value_is_known() {
    for seed in 0..1500 {
        let rng = &mut seeded(seed);
        let (text, value) = (mixed_widths(rng, 2), rng.random_range(0..8));
        let [known, measured] = [format!("const bit[3] c = \"{value:03b}\";"), measured("c", 3, value)].map(|c| {
            run(&format!("bit[8] out; {c} uint[2] m = 3; int k = 2; out = bit[8](int[8]({text} + 0));")) & 255
        });
        assert_eq!(known, measured, "{text} at {value}");
    }
}

#[test]
fn floor_keeps_the_meaning_of_a_quotient_in_an_angle() {
    assert_same(
        "rx(floor(3/4*4)) q[0]; rx(ceiling(3/4*4)) q[0]; rx(floor(3*5/4)) q[0];",
        "rx(3) q[0]; rx(3) q[0]; rx(3) q[0];",
    );
}

#[test]
fn values_follow_the_specification() {
    for (setting, holds) in [
        (
            "angle[4] a = 7 * (pi / 8); angle[4] b = pi / 8; angle[4] e = 5 * (pi / 4); uint[4] two = 2;",
            "a + b == pi && b - a == 5 * pi / 4 && a / two == 3 * pi / 8 && two * e == pi / 2 && e / b == 10 && -b == 15 * pi / 8",
        ),
        ("angle a = pi;", "(a + a) / 2 == 0 && a * 3 == pi && -a / 2 == pi / 2 && a + 3 * pi / 2 < a"),
        ("float[64] f = float[64](6.283185307179586) * (127. / 512.);", "bit[8](angle[8](f)) == \"01000000\""),
        ("angle[2] a = 3 * pi / 4; angle[2] b = pi / 4;", "a == pi && b == 0 && angle[3](a) == pi"),
        (
            "uint[4] u = 15; uint[4] one = 1; uint[8] wide = 1;",
            "u + one == 0 && u + 1 == 16 && u + wide == 16 && one - u == 2",
        ),
        ("int[4] i = -1; uint[4] u = 15;", "i != u && i < u && uint[4](i) == u && int[4](u) == i && int[8](i) == -1"),
        ("uint[4] u = 5;", "~(u | 2) >> 1 == 4 && (u & ~1) == 4 && u ** u == 5 && rotr(u, 1) == 10"),
        ("int[32] k = 15; k[4:7] = \"1010\"; k[-1] = 1;", "k == 0xAF - 2 ** 31 && k[0:2:7] == \"0011\""),
        (
            "array[int[8], 3] a = {1, 2, 3}; array[int[8], 4] b = a[0:1] ++ a[1:2]; b[0][2] = 1; b[2:3] = a[0:1];",
            "b[0] == 5 && b[1] == 2 && b[2] == 1 && b[-1] == 2 && a[0] == 1 && sizeof(b, 0) == 4",
        ),
        (
            "uint i = 0; int n = 3; float f = n / 2;",
            "(i - 1 + n) % n == 2 && int(i - 1) == -1 && f == 1 && -7 / 2 == -3 && -7 % 2 == -1",
        ),
        ("uint n = 3; int i = -1;", "i < n && n > -1 && i * n == -3"),
        ("const bit[2] low = \"01\"; const bit[3] high = \"110\";", "(low ++ high) == \"11001\" && true + true == 2"),
    ] {
        assert_same(&format!("{setting} if ({holds}) x q[0];"), "x q[0];");
    }
}

#[test]
fn assignments_and_loop_variables_copy() {
    let c = measured("c", 4, 0b0110);
    for (steps, expected) in [
        ("c <<= 1;", 0b1100),
        ("c = rotr(c, 1);", 0b0011),
        ("c[0:1] = c[{1, 0}];", 0b0101),
        ("uint[4] u = uint[4](c); c = 0; c = bit[4](u + u);", 0b1100),
        ("uint[4] u; u[3] = measure c_q[1]; c = u;", 0b1000),
        ("int i = 0; for bit b in c { c = 0; c[0] = b; i += 1; if (i == 3) break; }", 0b0001),
        ("def clear() -> bit { c = 0; return 0; } c[3] = c[1] ^ clear();", 0b1000),
        ("def set(bit[4] own) { own = 15; } set(c);", 0b0110),
        ("bit[2] w = 1; if (c[1]) w = 2; if (w == 2) c = 9;", 0b1001),
        ("bit[2] w = 1; if (c[0]) w = 2; else { x c_q[uint(w)]; } c = measure c_q;", 0b0100),
        ("switch (int[4](c)) { case -1, 5 { c = 1; } case 6 { c = 5; } default { c = 2; } }", 0b0101),
    ] {
        assert_eq!(run(&format!("{c} {steps}")) & 15, expected, "{steps}");
    }
}

#[test]
fn conditions_are_linear_in_their_expression() {
    let parity = |bits: usize| (1..bits).fold("c[0]".to_string(), |text, at| format!("{text} ^ c[{at}]"));
    let nested: String = (0..40).map(|at| format!("if (c[{at}] && c[{}] || c[{}]) ", at + 1, at + 2)).collect();
    let chain: String = (0..40).map(|at| format!("if (c[0:5] == {at}) out = {}; else ", at % 2)).collect();
    type Truth = fn(u64) -> bool;
    let cases: [(String, usize, Truth); 5] = [
        (format!("if ({})", parity(64)), 64, |c| c.count_ones() % 2 == 1),
        ("if (c[0:31] == c[32:63])".into(), 64, |c| c >> 32 == c & 0xffff_ffff),
        ("if (int[32](c[0:31]) < int[32](c[32:63]))".into(), 64, |c| (c as i32) < (c >> 32) as i32),
        (nested, 120, |c| (0..40).all(|at| c >> at & 3 == 3 || c >> at & 4 == 4)),
        (chain, 240, |c| c & 63 >= 40 || c & 1 == 1),
    ];
    let rng = &mut seeded(1);
    for (test, bits_read, holds) in cases {
        let source = |c: u64| format!("bit out; {} {test} out = 1;", measured("c", 64, c.into()));
        let (size, depth) = size_and_depth(circuit(&source(0)).body.ops());
        assert!(size < 20 * bits_read && depth < 70, "{test}: {size} steps, {depth} deep");
        for _ in 0..40 {
            let half = u64::from(rng.random::<u32>());
            for c in [
                rng.random(),
                half << 32 | half,
                half << 32 | half ^ 1 << rng.random_range(0..32),
                !(1 << rng.random_range(0..64)),
            ] {
                assert_eq!(run(&source(c)) & 1 == 1, holds(c), "{test} at {c:#x}");
            }
        }
    }
}

#[test]
fn a_small_condition_needs_no_further_qubit_or_bit() {
    for test in ["c[0] ^ c[1] ^ c[2]", "c[0] || c[1] && !c[3]", "c != 5", "uint[4](c) < 11", "c[1:3] == 2"] {
        let circuit = circuit(&format!("qubit q; bit[4] c; if ({test}) x q; else h q;"));
        assert_eq!((circuit.qubits(), circuit.bits()), (1, 4), "{test}");
    }
}
