//! What is refused, and how it is reported.

use super::{DECLARATIONS, error};

/// Checks the cause and the place of an error. `»` in the source marks where it should point.
#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (marked, cause) in cases {
        let column = 1 + marked.chars().position(|character| character == '»').unwrap();
        let message = error(&format!("{DECLARATIONS}{}", marked.replace('»', "")));
        let first_line = message.lines().next().unwrap();
        assert!(
            first_line.starts_with(&format!("test.qasm:2:{column}: ")) && first_line.contains(cause),
            "{marked}\n{message}"
        );
        assert!(message.lines().last().unwrap().starts_with("hint: "), "{message}");
    }
}

#[test]
fn an_error_shows_the_place_the_line_and_a_hint() {
    let expected = "\
test.qasm:3:17: `thetta` is not declared
 3 | gate g(θ) a {rz(thetta) a;}
   |                 ^^^|^^
   |                    `---- here
note: reached from the call at test.qasm:4:1
hint: did you mean `theta`?";
    assert_eq!(error("qubit q;\nconst float theta = 1;\ngate g(θ) a {rz(thetta) a;}\ng(1) q;"), expected);
}

#[test]
fn an_error_in_a_very_long_line_stays_short() {
    let (gates, name) = ("h q; ".repeat(400_000), "n".repeat(1_000_000));
    let message = error(&format!("qubit q; {gates}{name} q; {gates}"));
    assert!(message.starts_with("test.qasm:1:2000010: unknown gate `nnn") && message.len() < 1000, "{message}");
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    assert_refused(&[
        ("»while (c[0]) { h q; }", "`while`"),
        ("»input float theta;", "`input`"),
        ("»delay[10ns] q;", "`delay`"),
        ("if (false) { »box { h q; } }", "`box`"),
        ("const »duration t = 1ns;", "`duration`"),
        ("»stretch s;", "`stretch`"),
        ("rz(»3ns) q;", "durations"),
        ("»defcal x $0 { play(d0, wave); }", "`defcal`"),
        ("»cal { }", "`cal`"),
        ("»defcalgrammar \"openpulse\";", "`defcalgrammar`"),
        ("»extern f(int) -> int;", "`extern`"),
        ("»pragma anything at all", "`pragma`"),
        ("»#pragma braket verbatim", "`#pragma`"),
        ("»@reversible gate g a { }", "annotations"),
        ("»complex z;", "`complex`"),
        ("»end;", "`end`"),
        ("opaque magic a; »magic q;", "opaque"),
        ("gate g a, b { cx a, b; h a; } »pow(0.5) @ g q[0], q[1];", "fractional power"),
        ("if (»4 / uint(c) == 2) h q;", "a divisor that depends on measured bits"),
        ("if (»1 << uint(c) == 2) h q;", "the distance of a shift"),
        ("if (»uint(c) ** 2 == 4) h q;", "a power"),
        ("angle[4] a = angle[4](c); rz(»a) q;", "angle that depends on measured bits"),
        ("h q[»uint(d)];", "depends on measured bits"),
        ("array[int, 2», 2] a;", "multi-dimensional"),
        ("def f(readonly array[int, »#dim = 1] a) { }", "`#dim`"),
        ("if (1 »in {1, 2}) h q;", "`in`"),
        ("rz(»real(1)) q;", "complex"),
    ]);
    assert!(error("OPENQASM 2.0; opaque delay(t) a; qreg q[1]; delay(1) q;").contains("`delay` is not supported"));
    assert!(error("OPENQASM 4;").contains("version `4`"));
    assert!(error("// nothing\n").contains("empty"));
}

#[test]
fn values_that_the_specification_leaves_open_or_forbids_are_refused() {
    assert_refused(&[
        ("float f = »1/2;", "ambiguous"),
        ("int k = int(ceiling(»7/2));", "ambiguous"),
        ("int k = int(floor(»3/4*4));", "ambiguous"),
        ("int k = int(floor(»-1/2));", "ambiguous"),
        ("uint u = 0; if (»u - 1 < 0) h q;", "no value below zero"),
        ("int k = 5; if (k[»-1]) h q;", "needs a type with a width"),
        ("if ((»c[1] << 1) == 2) h q;", "single bit"),
        ("if (»c << -1 == 2) h q;", "cannot be negative"),
        ("bit[4] e = »\"01\";", "no cast from `bit[2]` to `bit[4]`"),
        ("d = »c;", "no cast from `bit[4]` to `bit[2]`"),
        ("if (»uint[2](c) == 1) h q;", "no cast"),
        ("angle[3] a = »d;", "no cast"),
        ("angle[4] a; int k = »a;", "no cast"),
        ("uint[4] k; angle[4] a = »k;", "no cast"),
        ("d = »1.0;", "no cast"),
        ("angle[4] a = pi; a = »2 / a;", "does not apply"),
        ("float[32] f = »1e39;", "no finite"),
        ("rz(»exp(400)) q;", "no finite"),
        ("»pow(10 ** 150) @ rz(sqrt(2)) q[0];", "no finite"),
        ("if (c[0])»; x q;", "expected a statement"),
        ("for i in [0:1]»; x q;", "expected a statement"),
        ("switch (1) { case 1 { } case 2, »1 { } }", "given twice"),
        ("def f(qubit a, qubit[2] b) { } f(r[1], »r);", "same qubit twice"),
    ]);
}

#[test]
fn the_wrong_version_is_named() {
    for source in
        ["qubit[2] q;", "qubit q;", "qreg q[2]; ctrl @ x q[0], q[1];", "for int i in [0:1] { }", "const int n = 1;"]
    {
        assert!(error(&format!("OPENQASM 2.0; {source}")).contains("OPENQASM 3.0;"), "{source}");
    }
}

#[test]
fn slips_are_located() {
    assert_refused(&[
        ("h q[0]»\nh q[1];", "expected `;`"),
        ("cx q[0] »q[1];", "expected `;`"),
        ("h q[»4];", "index 4 is out of range"),
        ("h q[0:»4];", "index 4 is out of range"),
        ("h »q[2:1];", "empty"),
        ("cx q[1], »q[1];", "same qubit twice"),
        ("ctrl @ h q[0], »q;", "same qubit twice"),
        ("cx q, »r;", "has 2 qubits"),
        ("»cx q[0];", "takes 2 qubits, not 1"),
        ("»rz q[0];", "takes 1 angle, not 0"),
        ("»ctrl(3) @ x q[0], q[1];", "more controls"),
        ("»cnot q[0], q[1];", "unknown gate"),
        ("gate g a { »g a; }", "unknown gate"),
        ("gate g a { } gate »g a { }", "already defined"),
        ("gate g a, »a { }", "already declared"),
        ("gate g a { cx a, »q[0]; } g q[0];", "cannot use the register"),
        ("gate g a { »reset a; } g q[0];", "cannot hold a reset"),
        ("h »c;", "classical bits"),
        ("bit »q;", "already declared"),
        ("d = »measure q;", "4 qubits into 2 bits"),
        ("d = »4;", "does not fit"),
        ("h »$0;", "physical"),
        ("rz(»1/0) q;", "division by zero"),
        ("rz(pi/(»2^3)) q;", "exclusive or"),
        ("int k = 1; rz(»k/2*pi) q;", "ambiguous"),
        ("rz(»1e400) q;", "too large"),
        ("rz(»−1) q;", "U+2212"),
        ("rz(»c) q;", "measured bits"),
        ("const int n = 1; »n = 2;", "cannot be changed"),
        ("int n; if (c[0]) »n = 2;", "cannot change under"),
        ("for i in [0:1] if (c[0]) »break;", "cannot jump"),
        ("for i in [0:»0:1] { }", "step"),
        ("if (c[0] && »measure q[0]) { }", "cannot guard"),
        ("if (c[0]) { qubit »a; }", "top level"),
        ("h q; »OPENQASM 3;", "first statement"),
        ("gate g a »{ h a;", "never closed"),
        ("»/* h q;", "never closed"),
    ]);
}

#[test]
fn oracle_calls_that_cannot_be_honoured_are_located() {
    assert_refused(&[
        ("haar_mint q[0], q[1]; »haar_verify q[0], q[1];", "acts on 1 qubit here, but the random state has 2"),
        ("haar_gen q[0]; haar_eval q[0], q[1]; »haar_invert q[0];", "the random unitary has 2"),
        ("haar_reflect q[0], q[1], »q[0];", "same qubit twice"),
        ("gate haar_gen a { »h a; }", "body must be empty"),
        ("def »haar_gen(qubit a) { }", "cannot be given a body"),
        ("gate haar_gen a, b { } »haar_gen q[0];", "takes 2 qubits, not 1"),
        ("»haar_verify q[0];", "takes 2 qubits, not 1"),
        ("»haar_gen(1, 2) q[0];", "one label at most"),
        ("»haar_eval(0.5) q[0];", "not a whole number"),
        ("»haar_eval(1/2) q[0];", "not a whole number"),
        ("»haar_gen(-1) q[0];", "not a whole number"),
        ("haar_eval(2) q[0]; haar_eval q[0], q[1]; »haar_transpose(2) q[0], q[1];", "with label 2 has 1"),
        ("haar_gen »r;", "ambiguous"),
        ("if (c[0]) »haar_gen q[0];", "under `if`"),
        ("gate g a { »haar_mint a; } if (c == 1) { } else g q[0];", "under `if`"),
        ("»ctrl @ haar_check q[0], q[1], q[2];", "cannot be controlled"),
        ("gate g a { »haar_gen a; } negctrl @ g q[0], q[1];", "cannot be controlled"),
        ("»inv @ haar_check q[0], q[1];", "no inverse"),
        ("gate haar_gen_dg a { } »haar_gen_dg q[0];", "no inverse"),
        ("»pow(0.5) @ haar_eval q[0];", "fractional power"),
        ("gate »haar_evaluate a { }", "not an oracle call"),
        ("gate »chaar_eval c, a { }", "controlled oracle call"),
    ]);
}
