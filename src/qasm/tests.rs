//! Writing and then reading.

use super::reader::{Origin, read};
use super::{Header, Style, check_branches, legalise_names, write};
use crate::circuit::testing::{random_gates, seeded};
use crate::circuit::{Angle, BitRegister, Branch, Builder, Circuit, Gate, Op, Reg, Register, Work};
use crate::spec::{Construction, OracleOptions, QasmVersion, Structure, Target};

fn text_of(circuit: &Circuit, header: &Header) -> String {
    let mut text = Vec::new();
    write(&mut text, circuit, header, Style::default()).unwrap();
    String::from_utf8(text).unwrap()
}

fn header(target: Target) -> Header {
    Header { construction: None, target, error_bound: Some(0.0), exact: true }
}

/// An angle comes back as the digits that were printed, so it is compared as a float.
fn shape(ops: &[Op]) -> String {
    let plain = |op: &Op| match op {
        Op::Gate(op) => format!("{:?} {:?} {:?}\n", op.gate, op.qubits(), op.angle),
        Op::If(branch) => {
            format!("if {:?} {{ {} }} else {{ {} }}\n", branch.condition, shape(&branch.then), shape(&branch.otherwise))
        }
        Op::Zero(reg, kind) => reg.iter().map(|qubit| format!("{kind:?} {qubit}\n")).collect(),
        other => format!("{other:?}\n"),
    };
    // The reader may drop a rotation by zero.
    ops.iter()
        .filter(|op| !op.as_gate().is_some_and(|op| op.angle.as_ref().is_some_and(Angle::is_zero)))
        .map(plain)
        .collect()
}

fn random_circuit(seed: u64, version: QasmVersion) -> Circuit {
    let rng = &mut seeded(seed);
    let missing = if version == QasmVersion::Two {
        &[Gate::GlobalPhase, Gate::Swap, Gate::Cswap, Gate::Crx][..]
    } else {
        &[Gate::GlobalPhase]
    };
    let mut gates = |qubits: usize, count: usize| -> Vec<Op> {
        random_gates(rng, qubits, count)
            .into_iter()
            .filter(|op| !missing.contains(&op.as_gate().unwrap().gate))
            .collect()
    };
    let mut b = Builder::new();
    let all = b.register(5);
    let inner = b.block("inner", [3], |b, _| gates(3, 5).into_iter().for_each(|op| b.push(op)));
    gates(5, 20).into_iter().for_each(|op| b.push(op));
    b.call(&inner, &[all.slice(3..5), all.slice(0..1)]);
    [Op::Zero(Reg::new(1, 2), Work::Flag), Op::Measure { qubit: 4, bit: 2 }, Op::Reset(1), Op::Barrier([0, 3].into())]
        .into_iter()
        .for_each(|op| b.push(op));
    if version == QasmVersion::Three {
        b.push(Op::If(Box::new(Branch {
            condition: vec![(1, seed.is_multiple_of(2))],
            then: [gates(5, 3), vec![Op::Reset(0)]].concat(),
            otherwise: gates(5, 2),
        })));
    }
    let bits = |name: &str, len| BitRegister { name: name.into(), len, internal: name == "outcome" };
    Circuit::new(
        vec![Register::input("a", 2, ""), Register::input("b", 3, "")],
        vec![bits("m", 2), bits("outcome", 1)],
        b.finish("main"),
    )
}

#[test]
fn writing_then_reading_is_the_identity() {
    for seed in 0..200 {
        let qasm = [QasmVersion::Three, QasmVersion::Two][seed as usize / 2 % 2];
        let structure = [Structure::Flat, Structure::Nested][seed as usize / 4 % 2];
        let (circuit, header) = (random_circuit(seed, qasm), header(Target { qasm, structure, ..Target::default() }));
        let text = text_of(&circuit, &header);
        let back = read(&text, &Origin::named("text")).unwrap();
        assert_eq!(shape(back.body.ops()), shape(&circuit.body.flat_ops()), "seed {seed}");
        assert_eq!(back.bit_registers, circuit.bit_registers);
        assert_eq!(back.register("b"), circuit.register("b"));
        assert_eq!(Header::read(&text).unwrap(), Some(header));
    }
}

#[test]
fn text_in_a_header_stays_a_comment() {
    let hostile = "0.3\nx q[0]; /* \r \u{2028} \u{85} */ é";
    let circuit = random_circuit(0, QasmVersion::Three);
    for construction in [
        Construction::Rotation { angle: hostile.into() },
        Construction::Program { source: hostile.into(), options: OracleOptions::default() },
    ] {
        let header = Header { construction: Some(construction), ..header(Target::default()) };
        let text = text_of(&circuit, &header);
        let comment = &text[..text.find("\nOPENQASM").unwrap()];
        assert!(comment.lines().all(|line| line.starts_with("// ")));
        assert!(!comment.contains([';', '\r', '\u{2028}', '\u{85}']) && !comment.contains("/*"));
        assert_eq!(Header::read(&text).unwrap(), Some(header));
    }
}

#[test]
fn a_later_format_is_refused_by_its_number() {
    assert!(Header::read("// haarc format 2\n// record: {}\n").unwrap_err().to_string().contains("format \"2\""));
    assert_eq!(Header::read("OPENQASM 3.0;\nqubit q;\n").unwrap(), None);
}

#[test]
fn forbidden_names_get_unused_ones() {
    let registers = ["t", "t_", "Big", "input"].map(|name| Register::input(name, 1, ""));
    let circuit = Circuit::new(registers.to_vec(), Vec::new(), Builder::new().block("main", [4], |_, _| {}));
    for (version, expected) in
        [(QasmVersion::Three, ["t__", "t_", "Big", "input_"]), (QasmVersion::Two, ["t__", "t_", "r_Big", "input"])]
    {
        let mut circuit = circuit.clone();
        legalise_names(&mut circuit, version);
        assert!(circuit.names().eq(expected));
    }
}

#[test]
fn openqasm_2_takes_branches_on_whole_registers_only() {
    let branching = |condition: Vec<(u32, bool)>| {
        let branch = Branch { condition, then: vec![Op::gate(Gate::X, &[0])], otherwise: Vec::new() };
        random_circuit(0, QasmVersion::Two).with_ops(vec![Op::If(Box::new(branch))])
    };
    assert!(check_branches(&branching(vec![(1, true)])).is_err());
    let whole = branching(vec![(1, true), (0, false)]);
    check_branches(&whole).unwrap();
    assert!(
        text_of(&whole, &header(Target { qasm: QasmVersion::Two, ..Target::default() }))
            .ends_with("if (m == 2) x a[0];\n")
    );
}
