//! Classical values and conditions, against the OpenQASM specification.

use crate::command::*;

/// Both as it is and once compiled, which also shows that the output can be read back.
fn results(program: &str) -> Distribution {
    let (direct, compiled) = (probabilities("", program), probabilities("", &output_with("compile -", program)));
    assert!(distance(&direct, &compiled) < 1e-9, "{program}");
    direct.into_iter().filter(|(_, probability)| *probability > 1e-12).collect()
}

#[test]
fn small_programs_give_the_values_of_the_specification() {
    for (program, result) in [
        (
            "qubit[2] q; qubit r; x q; bit[2] c = measure q; if (((uint[2](c[1]) << 1) | uint[2](c[0])) == 3) x r; bit ok = measure r;",
            "111",
        ),
        ("const int n = int(log(8)/log(2)); qubit[n] q; bit[n] c = measure q;", "000"),
        ("qubit q; angle[4] a = pi; rx((a + a) / 2) q; bit c = measure q;", "0"),
        ("qubit q; rx(angle[2](\"10\")) q; bit c = measure q;", "1"),
        ("const uint[8] k = 128; qubit q; if (k[-1]) x q; bit c = measure q;", "1"),
        (
            "uint[4] u = 5; uint[4] v = ~u >> 1; qubit[4] q; for int i in [0:3] if (v[i]) x q[i]; bit[4] c = measure q;",
            "0101",
        ),
        (
            "qubit q; qubit r; x q; bit[1] c; c[0] = measure q; for bit b in c { reset q; c[0] = measure q; if (b) x r; } bit ok = measure r;",
            "10",
        ),
        ("qubit[3] q; x q[1]; bit[2] b = measure q[0:1]; if (int[2](b) < 0) x q[2]; bit c = measure q[2];", "110"),
        ("qubit q; if (floor(5.5)/2 == 2.5) x q; bit c = measure q;", "1"),
        ("const int n = 5; qubit[n] q; x q[int(floor(n/2))]; bit[n] c = measure q;", "00100"),
        ("bit[2] w = \"01\"; qubit[2] q; x q[uint[2](w)]; bit[2] c = measure q;", "1001"),
        ("uint[2] m = 1; qubit[2] q; bit[2] c = measure q; if ((uint[2](c) & ~m) == 0) x q; c = measure q;", "11"),
    ] {
        assert!(results(program).keys().eq([result]), "{program}");
    }
    refused_with("run -", "float f = 1/2; qubit q; rx(f*2*pi) q; bit c = measure q;", "ambiguous");
    refused_with("run -", "qubit q; bit c = measure q; if (c); x q;", "expected a statement");
}

#[test]
fn parity_feed_forward_is_linear() {
    let parity = |bits: usize| (0..bits).map(|at| format!("c[{at}]")).collect::<Vec<_>>().join(" ^ ");
    let program = |bits: usize, prepare: &str| {
        format!(
            "qubit[{bits}] q; qubit r; bit[{bits}] c; {prepare} c = measure q; if ({}) x r; bit p = measure r;",
            parity(bits)
        )
    };
    let found = results(&program(6, "h q;"));
    assert!(found.len() == 64 && found.keys().all(|result| result.matches('1').count() % 2 == 0));
    let wide = program(64, "x q[3]; h q[63]; cx q[63], q[20]; cx q[63], q[41];");
    assert!(results(&wide).keys().map(|result| &result[..2]).eq(["01", "10"]));
    assert!(output_with("compile -", &wide).lines().count() < 5 * 64);
}

#[test]
fn unread_results_leave_a_small_mixture() {
    // From the density matrix in NumPy.
    for forget in ["reset q[1];", "measure q[1]; reset q[1];", "junk = measure q[1]; reset q[1];"] {
        let program = format!(
            "qubit[2] q; bit c; {{ bit junk; for int i in [1:17] {{ ry(0.3) q[0]; cx q[0], q[1]; ry(0.5) q[1]; {forget} }} }} c = measure q[0];"
        );
        assert!((results(&program)["0"] - 0.72994725).abs() < 1e-8);
        let zeros = json("run - --json --shots 1000000", &program)["counts"]["0"].as_f64().unwrap();
        assert!((zeros / 1e6 - 0.72994725).abs() < 3e-3);
    }
    // The same mixture beside a wide pure state has the same rank.
    let wide = "qubit[2] q; qubit[12] w; bit c; h w; for int i in [1:17] { ry(0.3) q[0]; cx q[0], q[1]; ry(0.5) q[1]; reset q[1]; } c = measure q[0];";
    assert!((probabilities("--memory-limit 200M", wide)["0"] - 0.72994725).abs() < 1e-8);
}

#[test]
fn a_tested_measurement_of_a_whole_register_is_written_back() {
    let program = "OPENQASM 2.0; qreg q[2]; creg c[2]; x q; if(c==0) measure q -> c;";
    let text = output_with("compile - --qasm 2", program);
    assert!(text.ends_with("if (c == 0) measure q -> c;\n") && results(&text).keys().eq(["11"]));
}

#[test]
fn an_angle_is_printed_as_precisely_as_epsilon_needs() {
    // From mpmath.
    for (angle, digits) in [
        ("sqrt(2)", "1.41421356237309504880168872420969807856"),
        ("1/pi", "0.31830988618379067153776752674502872406"),
        ("arccos(1/3)", "1.23095941734077468213492917824798737571"),
    ] {
        assert!(output(&format!("emit rotation --angle {angle} --epsilon 1e-40")).contains(&format!("({digits}")));
        assert!(
            output_with("compile - --epsilon 1e-40", &format!("qubit q; rx({angle}) q;"))
                .contains(&format!("({digits}"))
        );
    }
}

#[test]
fn a_quote_in_a_comment_takes_in_no_rows() {
    let state = |rows: &str| {
        probabilities(
            "",
            &(output_with("emit sparse -n 1 --normalize --amplitudes -", rows) + "bit c = measure out[0];"),
        )
    };
    assert!((state("0 0.6 0\n# from \"run 7\n1 0.8 0\n")["1"] - 0.64).abs() < 1e-12);
    refused_with("emit sparse -n 1 --normalize --amplitudes -", "0,0.6,\"0\n1,0.8,0\n", "a quote opens");
}
