//! What each part of the language means.

use super::{assert_same, circuit, ops};
use crate::circuit::testing::seeded;
use crate::circuit::{Angle, Gate, GateOp, Op, OracleCall, Query, Reg, Work};
use crate::qasm::reader::parse_angle;
use dashu_ratio::RBig;
use rand::Rng;

#[test]
fn each_gate_of_the_table_is_one_step_on_the_fast_and_the_slow_path() {
    for gate in Gate::ALL.iter().filter(|gate| !matches!(gate, Gate::And | Gate::Unand)) {
        let qubits = &[2, 0, 1][..gate.arity()];
        let operands: Vec<_> = qubits.iter().map(|qubit| format!("q[{qubit}]")).collect();
        let line =
            format!("{}{} {};", gate.name(), if gate.takes_angle() { "(-pi/7)" } else { "" }, operands.join(", "));
        let expected = [Op::Gate(GateOp::new(*gate, qubits, gate.takes_angle().then(|| Angle::pi(-1, 7))))];
        assert_eq!(ops(&format!("qubit[3] q; {line}")), expected);
        assert_eq!(ops(&format!("qubit[3] q; {{ {line} }}")), expected);
    }
}

#[test]
fn registers_keep_their_names_and_order() {
    let circuit = circuit("qreg b[2]; creg m[3]; qubit a; output bit ok; qubit[3] θs; cx a, θs[1];");
    let names: Vec<_> = circuit.registers.iter().map(|register| (register.name.as_str(), register.len)).collect();
    assert_eq!(names, [("b", 2), ("a", 1), ("θs", 3)]);
    let names: Vec<_> = circuit.bit_registers.iter().map(|register| (register.name.as_str(), register.len)).collect();
    assert_eq!(names, [("m", 3), ("ok", 1)]);
    assert_eq!(circuit.body.ops(), [Op::gate(Gate::Cx, &[2, 4])]);
}

#[test]
fn physical_qubits_form_one_register() {
    let circuit = circuit("bit q; cx $5, $2; q = measure $2;");
    assert_eq!((circuit.registers[0].name.as_str(), circuit.registers[0].len), ("q_", 6));
    assert_eq!(circuit.body.ops(), [Op::gate(Gate::Cx, &[5, 2]), Op::Measure { qubit: 2, bit: 0 }]);
}

#[test]
fn operands_are_broadcast_sliced_and_aliased() {
    assert_same("cx q[0], r;", "cx q[0], r[0]; cx q[0], r[1];");
    assert_same("cx q[1:2], r;", "cx q[1], r[0]; cx q[2], r[1];");
    assert_same(
        "h q[-1]; x q[{3, 0}]; z q[3:-2:0]; s q[:1]; t q[-1:];",
        "h q[3]; x q[3]; x q[0]; z q[3]; z q[1]; s q[0]; s q[1]; t q[3];",
    );
    assert_same(
        "let a = r ++ q[0:2:3]; h a[1:][2]; let b = a[0]; cx b, q[0:1];",
        "h q[2]; cx r[0], q[0]; cx r[0], q[1];",
    );
    assert_same("reset r; barrier; barrier r, r[0];", "reset r[0]; reset r[1]; barrier q, r; barrier r;");
}

#[test]
fn measurement_has_many_spellings() {
    let plain = "c[2] = measure r[0]; c[3] = measure r[1];";
    for source in ["measure r -> c[2:3];", "c[2:3] = measure r;", "let top = c[{2, 3}]; top = measure(r);"] {
        assert_same(source, plain);
    }
    assert_same("def m(qubit[2] a) -> bit[2] { return measure a; } c[2:3] = m(r);", plain);
    let dropped = circuit("qubit q; measure q; bit late = measure q;");
    assert_eq!(dropped.body.ops(), [Op::Measure { qubit: 0, bit: 1 }, Op::Measure { qubit: 0, bit: 0 }]);
    assert_eq!(dropped.bit_registers.iter().map(|register| register.internal).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn loops_constants_and_subroutines_are_unrolled() {
    assert_same("const int n = 5; for uint i in [n / 2:-1:1] cx q[i], q[i - 1];", "cx q[2], q[1]; cx q[1], q[0];");
    assert_same("for float a in {0.5, pi} rz(a / 2) q[0]; for i in [1:0] h q;", "rz(0.25) q[0]; rz(pi/2) q[0];");
    assert_same("for int i in [0:9] { if (i % 2 == 0) continue; if (i > 3) break; h q[i]; }", "h q[1]; h q[3];");
    assert_same("int k = 1; for int i in [0:1] { k *= 2; p(pi / 2 ** k) q[i]; }", "p(pi/4) q[0]; p(pi/16) q[1];");
    assert_same("const uint[4] s = 21; for int i in [0:3] if (s[i]) x q[i];", "x q[0]; x q[2];");
    assert_same("array[float, 2] a = {1, 2}; a[1] += 0.5; for float b in a rx(b) r[0];", "rx(1) r[0]; rx(2.5) r[0];");
    assert_same("switch (2) { case 0 { h q; } case 1, 2 { x r; } default { z q; } }", "x r;");
    assert_same("def f(int n, qubit[4] a) { if (n < 0) return; h a[n]; f(n - 1, a); } f(1, q);", "h q[1]; h q[0];");
    assert_same("const int n = 1; def f(qubit[n] a) { h a; } { const int n = 2; f(q[0:0]); }", "h q[0];");
    assert_same("def half(int n) -> float { return n / 2.0; } angle a = -pi * half(1); p(a) r[0];", "p(3*pi/2) r[0];");
}

#[test]
fn a_definition_replaces_a_standard_gate_only_from_there_on() {
    assert_same(
        "gate g a { h a; } gate h a { h a; x a; } g q[0]; h q[1]; sx q[2];",
        "h q[0]; h q[1]; x q[1]; sx q[2];",
    );
}

#[test]
fn version_two_has_its_own_names_and_powers() {
    let old = ops("OPENQASM 2.0; qreg input[1]; creg bit[1]; gate box(tau) in { u1(tau^2) in; } box(-2^3) input;");
    assert_eq!(old, ops("qubit q; p(64) q;"));
}

#[test]
fn modifiers_use_the_table_where_it_has_room() {
    assert_same(
        "ctrl(2) @ x q[0], q[1], q[2]; negctrl @ z r[0], r[1];",
        "ccx q[0], q[1], q[2]; x r[0]; cz r[0], r[1]; x r[0];",
    );
    assert_same("gate g a, b { s a; cx a, b; } inv @ g r[0], r[1];", "cx r[0], r[1]; sdg r[0];");
    assert_same("pow(1/2) @ z q[0]; pow(10 ** 30) @ x q[1]; pow(-3) @ rx(0.5) q[2];", "p(pi/2) q[0]; rx(-1.5) q[2];");
}

#[test]
fn angles_stay_exact() {
    let ratio = |top: i64, bottom: u64| RBig::from_parts(top.into(), bottom.into());
    assert_eq!(parse_angle("0.3").unwrap(), Angle::linear(RBig::ZERO, ratio(3, 10)));
    assert_eq!(parse_angle("π*-0.25 + 1/2").unwrap(), Angle::linear(ratio(-1, 4), ratio(1, 2)));
    assert_eq!(parse_angle("tau/2^3").unwrap(), Angle::pi(1, 4));
    assert!((parse_angle("arccos(1/sqrt(2))").unwrap().value() - std::f64::consts::FRAC_PI_4).abs() < 1e-15);
    assert!(parse_angle("1e-99999999999999999999").unwrap().is_zero());
    for bad in ["", "1e999", "1e99999999999999999999", "1/0", "sqrt(-1)", "0,3", "theta", "2pi", "measure $0", "$0"] {
        assert!(parse_angle(bad).is_err(), "{bad}");
    }
}

#[test]
fn printed_floats_are_read_back() {
    let mut rng = seeded(1);
    for _ in 0..3000 {
        let value = rng.random_range(-7.0..7.0) * 10f64.powi(rng.random_range(-40..2));
        let [Op::Gate(gate)] = &ops(&format!("qubit q; rz({value:e}) q;"))[..] else { panic!() };
        assert!(gate.radians().to_bits().abs_diff(value.to_bits()) <= 1, "{value}");
    }
}

fn oracle(query: Query, qubits: &[u32]) -> Op {
    Op::Oracle(Box::new(OracleCall::new(query, qubits.to_vec())))
}

#[test]
fn oracle_calls_may_be_declared_in_any_way() {
    let expected = [oracle(Query::Gen, &[1, 0]), oracle(Query::Invert, &[2])];
    for source in [
        "haar_gen q[1], q[0]; haar_invert q[2];",
        "opaque haar_gen a, b; opaque haar_eval a; haar_gen q[1], q[0]; inv @ haar_eval q[2];",
        "gate haar_gen_1403 a, b { } gate haar_eval_dg_0 a { } haar_gen_1403 q[1], q[0]; haar_eval_dg_0 q[2];",
        "gate haar_gen a, b { } haar_gen q[1:-1:0]; gate g a { haar_eval a; } def f(qubit a) { pow(-1) @ g a; } f(q[2]);",
    ] {
        assert_eq!(ops(&format!("qubit[3] q; {source}")), expected, "{source}");
    }
    assert_same(
        "gate haar_eval a { } pow(2) @ haar_eval r[0]; haar_eval r;",
        "haar_eval r[0]; haar_eval r[0]; haar_eval r[0]; haar_eval r[1];",
    );
}

#[test]
fn oracle_calls_take_labels_and_controls() {
    let call = |query, label, controlled, qubits: &[u32]| {
        Op::Oracle(Box::new(OracleCall { query, label, controlled, qubits: qubits.to_vec() }))
    };
    let source = "qubit[3] q; gate haar_conjugate_0(p) a { } gate g(k) a, b { haar_transpose(k + 1) a, b; }
        haar_gen(7) q[0]; haar_gen q[1], q[2]; inv @ haar_conjugate_0(2.0) q[0]; ctrl @ inv @ g(2) q[2], q[0], q[1];";
    let expected = [
        call(Query::Gen, 7, false, &[0]),
        call(Query::Gen, 0, false, &[1, 2]),
        call(Query::Transpose, 2, false, &[0]),
        call(Query::Conjugate, 3, true, &[2, 0, 1]),
    ];
    assert_eq!(ops(source), expected);
}

#[test]
fn marks_count_only_in_our_own_files() {
    let body = "qubit[8] w; bit[2] junk;\n// internal bits: junk\ngate g a, b {\n  // zero: b\n  x a;\n}\n\
                // zero: w[3], w[4:5], w[7]\ng w[0], w[1]; // zero: w[0]\nctrl @ g w[2], w[0], w[1];";
    let zero = |start, len| Op::Zero(Reg::new(start, len), Work::Flag);
    let (x, cx) = (Op::gate(Gate::X, &[0]), Op::gate(Gate::Cx, &[2, 0]));
    let own = circuit(&format!("// title\n// haarc format 1\nOPENQASM 3.0;\n{body}"));
    assert_eq!(own.body.ops(), [zero(3, 3), zero(7, 1), zero(1, 1), x.clone(), cx.clone()]);
    assert!(own.bit_registers[0].internal);
    let foreign = circuit(&format!("{body}\n// haarc format 1\n"));
    assert_eq!(foreign.body.ops(), [x, cx]);
    assert!(!foreign.bit_registers[0].internal);
}
