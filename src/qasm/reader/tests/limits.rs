//! Programs past a limit are refused, and ones well beyond ordinary use are not. These run on a test thread's small stack.

use super::{circuit, error};
use crate::qasm::reader::limits::NESTING;

/// Definitions 1 to `levels`, each made from the one before.
fn tower(first: &str, levels: usize, next: impl Fn(usize, usize) -> String) -> String {
    (1..=levels).fold(format!("qubit[2] q; bit[2] c; {first}"), |text, level| text + &next(level, level - 1))
}

#[track_caller]
fn assert_past_limit(source: &str, limit: &str) {
    let message = error(source);
    assert!(message.lines().next().unwrap().contains(limit), "{message}");
}

#[test]
fn doubling_definitions_are_refused_unopened() {
    for body in ["h a;", ""] {
        let first = format!("gate g0 a {{ {body} }} def f0(qubit a) {{ {body} }}");
        let gates = tower(&first, 70, |new, old| format!("gate g{new} a {{ g{old} a; inv @ g{old} a; }}"));
        assert_past_limit(&format!("{gates} g70 q[0];"), "million steps");
        let subroutines = tower(&first, 70, |new, old| format!("def f{new}(qubit a) {{ f{old}(a); f{old}(a); }}"));
        assert_past_limit(&format!("{subroutines} f70(q[0]);"), "million steps");
        let loops = tower(&first, 70, |new, old| format!("gate g{new} a {{ for i in [0:1] g{old} a; }}"));
        assert_past_limit(&format!("{loops} g70 q[0];"), "million steps");
        assert_eq!(circuit(&format!("{gates} g10 q[0];")).body.ops().len(), if body.is_empty() { 0 } else { 1024 });
    }
    let powers = tower("gate g0 a { h a; t a; }", 70, |new, old| format!("gate g{new} a {{ pow(2) @ g{old} a; }}"));
    assert_past_limit(&format!("{powers} g70 q[0];"), "million steps");
    let values = tower("def f0() -> int { return 1; }", 70, |new, old| {
        format!("def f{new}() -> int {{ return f{old}() + f{old}(); }}")
    });
    assert_past_limit(&format!("{values} int n = f70();"), "million steps");
}

#[test]
fn long_loops_and_large_powers_are_refused_before_they_run() {
    for source in [
        "for i in [0:10 ** 30] { }",
        "for i in [0:9999] for j in [0:9999] h q;",
        "gate g a { h a; t a; } pow(10 ** 12) @ g q;",
        "qubit[4000000] wide; for i in [0:99] h wide;",
        "qubit[4000000] wide; for i in [0:999] barrier;",
        "array[int, 10 ** 9] a;",
    ] {
        assert_past_limit(&format!("qubit q; {source}"), "million steps");
    }
    assert!(
        circuit("qubit q; for i in [0:999999] break; for i in [0:9999] if (i == 0) for j in [0:9999] { }")
            .body
            .ops()
            .is_empty()
    );
}

#[test]
fn sizes_are_bounded() {
    assert_past_limit("qubit[4194304] a; qubit b;", "limit of 4194304 qubits");
    assert_past_limit("qubit[99999999999999999999999] a;", "qubits");
    assert_past_limit("h $99999999999999999999999;", "qubits");
    assert_past_limit("bit[2 ** 40] c;", "bits");
    assert_past_limit("int n = 2; for i in [0:99] n *= n;", "4096 bits");
    assert_past_limit("int n = 9 ** 9 ** 9;", "4096 bits");
    assert_past_limit("float a = 1.5; for i in [0:99] a *= a;", "finite");
    assert_past_limit(&tower("let a0 = q;", 70, |new, old| format!("let a{new} = a{old} ++ a{old};")), "limit");
    assert_past_limit(
        &format!("qubit q; bit[99] c; if (c[0]{}) h q;", (1..99).map(|at| format!("^c[{at}]")).collect::<String>()),
        "limit",
    );
    let arms: String = (0..60).map(|at| format!("if (c[{at}] && c[{}] || c[{}]) ", at + 1, at + 2)).collect();
    assert_past_limit(&format!("qubit q; bit[99] c; {arms} h q;"), "million steps");
}

#[test]
fn deep_nesting_is_refused_without_overflowing_the_stack() {
    let deep = 100_000;
    for source in [
        format!("rz({}1) q;", "(".repeat(deep)),
        format!("rz({}1) q;", "-".repeat(deep)),
        format!("rz({}1) q;", "1**".repeat(deep)),
        format!("rz({}1) q;", "sin(".repeat(deep)),
        format!("h q{};", "[:]".repeat(deep)),
        format!("h {};", "q[".repeat(deep)),
        format!("rz({}1) q;", "int[".repeat(deep)),
        "{".repeat(deep),
        "if (true) ".repeat(deep),
        format!("for i in {}", "{".repeat(deep)),
        "def f() { f(); } f();".into(),
        "def f(int n) -> int { for i in [0:0] if (true) switch (1) { default { return 1 + f(n); } } } f(1);".into(),
        "bit c; def f() { if (c) f(); } f();".into(),
    ] {
        assert_past_limit(&format!("qubit q; {source}"), "nesting");
    }
    let chain = |levels| {
        tower("gate g0 a { x a; }", levels, |new, old| format!("gate g{new} a {{ inv @ g{old} a; }}"))
            + &format!("g{levels} q[0];")
    };
    assert_past_limit(&chain(20_000), "nesting");
    assert_eq!(circuit(&chain(NESTING - 5)).body.ops().len(), 1);
    assert_eq!(circuit(&format!("qubit q; rz(0{}) q;", "+1".repeat(deep))).body.ops().len(), 1);
}

#[test]
fn a_gate_may_have_thousands_of_arguments() {
    let list = |item: fn(usize) -> String| (0..20_000).map(item).collect::<Vec<_>>().join(", ");
    let source = format!(
        "qubit[20000] q; gate g {} {{ cx a0, a19999; }} inv @ g {};",
        list(|at| format!("a{at}")),
        list(|at| format!("q[{at}]"))
    );
    assert_eq!(circuit(&source).body.ops(), super::ops("qubit[20000] q; cx q[0], q[19999];"));
}
