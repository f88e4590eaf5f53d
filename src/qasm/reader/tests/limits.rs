//! Programs past a limit are refused, and ones well beyond ordinary use are not. These run on a test thread's small stack.

use super::{circuit, error};
use crate::qasm::reader::Origin;
use crate::qasm::reader::interpreter::Interpreter;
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
    assert_past_limit("bit[70000] c; if (c == 1) { }", "65536 bits");
    assert_past_limit("bit[300] c; if (uint[300](c) * uint[300](c) == 1) { }", "pairs of bits");
}

/// The steps that are taken before the refusal stand in for its time.
#[test]
fn endless_loops_and_recursions_are_refused_early() {
    for source in [
        "def f(int n) { if (n > 0) { f(n - 1); f(n - 1); } } f(60);",
        "def f(int n) { if (n > 0) { f(n - 1); f(n - 1); } } f(24);",
        "def fib(int n) -> int { if (n < 2) return n; return fib(n - 1) + fib(n - 2); } int k = fib(50);",
        "def f(int n, int path) { if (n == 0) return; for int i in [0:2] f(n - 1, 3 * path + i); } f(30, 0);",
        "for int i in [0:20000000] { if (i % 2 == 0) { h q; x q; h q; x q; } }",
        "for int i in [0:20000000] { if (i < 0) break; h q; }",
        "for int i in [0:9000] for int j in [0:2000] { if (j % 2 == 0) continue; h q; }",
        "for int i in [0:99999] for int j in [0:i] h q;",
        "float a; for int i in [0:9999999] a = sin(i);",
    ] {
        let (source, origin) = (format!("qubit q; {source}"), Origin::named("test.qasm"));
        let mut interpreter = Interpreter::new(&source, &origin);
        assert!(interpreter.run_program().unwrap_err().message.contains("million steps"), "{source}");
        assert!(interpreter.steps() < 1_500_000, "{source}: {}", interpreter.steps());
    }
    for source in [
        "def f(int n) { if (n > 0) { f(n - 1); f(n - 1); } } f(16);",
        "def f(int n) { for int i in [0:60000] { } if (n > 0) f(n - 1); } f(8);",
        "for int i in [0:9999] if (i == 0) for int j in [0:300000] { }",
        "for int i in [0:40000000] if (i == 100000) break;",
    ] {
        circuit(source);
    }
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
