use super::gates::angle_text;
use super::{Level, svg, text};
use crate::circuit::{Builder, Circuit, Register};
use crate::qasm::reader::{Origin, read};
use std::f64::consts::PI;

fn program(source: &str) -> Circuit {
    read(source, &Origin::named("test")).unwrap()
}

/// Calls `outer` on the first and last register, and then undoes it. `outer` calls `inner` twice.
fn nested(first_name: &str) -> Circuit {
    let mut b = Builder::new();
    let [first, middle, last] = [2, 1, 2].map(|len| b.register(len));
    let outer = b.block("outer", [2, 2], |b, [from, to]| {
        b.h(from.at(0));
        for at in 0..2 {
            b.shared("inner", &[], [from.at(at).into(), to.at(at).into()], |b, [from, to]| b.cx(from.at(0), to.at(0)));
        }
    });
    b.within(|b| b.call(&outer, &[first, last]), |b| last.iter().for_each(|qubit| b.cx(qubit, middle.at(0))));
    let registers = [(first_name, 2), ("f", 1), ("b", 2)].map(|(name, len)| Register::input(name, len, ""));
    Circuit::new(registers.into(), Vec::new(), b.finish("whole"))
}

#[test]
fn gates_are_drawn_on_their_qubits() {
    let source = "qubit[3] q; bit m; h q[0]; cx q[0], q[2]; haar_verify q[0], q[2], q[1]; m = measure q[0]; \
                  if (m) rz(-pi/4) q[1]; cswap q[0], q[1], q[2];";
    let expected = "
q[0] ──[H]──●────────⊕────────[M]──────────────●──
            │        │        →m               │
            │  ┌─────┴─────┐                   │
q[1] ───────┼──┤haar_verify├───────[Rz(-π/4)]──×──
            │  │           │          if m     │
q[2] ───────⊕──┤           ├───────────────────×──
               └───────────┘
                 q[2],q[1]
";
    assert_eq!(text(&program(source), Level::Gates).unwrap(), expected[1..]);
}

#[test]
fn calls_are_boxes_until_they_are_opened() {
    let closed = "
a /2 ──[outer]──────────[outer†]──
          │     ┌────┐      │
   f ─────┼─────┤2 cx├──────┼─────
          │     │    │      │
b /2 ──[outer]──┤    ├──[outer†]──
                └────┘
       3 gates           3 gates
";
    assert_eq!(text(&nested("a"), Level::Blocks { depth: 0 }).unwrap(), closed[1..]);
    let opened = "
      ╭─────outer──────╮        ╭─────outer†─────╮
a /2 ──[h]────[inner]─────────────[inner†]────[h]──
                 │       ┌────┐       │
   f ────────────┼───────┤2 cx├───────┼────────────
                 │       │    │       │
b /2 ─────────[inner]────┤    ├───[inner†]─────────
                         └────┘
            ×2, 2 gates          ×2, 2 gates
";
    assert_eq!(text(&nested("a"), Level::Blocks { depth: 1 }).unwrap(), opened[1..]);
}

#[test]
fn a_lone_block_is_opened_by_default() {
    let two_calls = nested("a");
    let mut b = Builder::new();
    let all = b.register(5);
    b.call(&two_calls.body, &[all]);
    let one_call = Circuit::new(two_calls.registers.clone(), Vec::new(), b.finish("around"));
    assert_eq!([&two_calls, &one_call].map(Level::suiting), [0, 1].map(|depth| Level::Blocks { depth }));
}

#[test]
fn long_circuits_are_folded_without_losing_gates() {
    let circuit = program("qubit[2] q; for i in [1:150] { h q[0]; cx q[0], q[1]; }");
    let picture = text(&circuit, Level::Gates).unwrap();
    assert!(picture.lines().all(|line| line.chars().count() <= 100));
    assert_eq!((picture.matches("[H]").count(), picture.matches('⊕').count()), (150, 150));
    assert_eq!(svg(&circuit, Level::Gates).unwrap().matches(">H</text>").count(), 150);
}

#[test]
fn user_text_stays_text() {
    for level in [Level::Gates, Level::Blocks { depth: 0 }] {
        let picture = svg(&nested("</text><script>&\u{1b}"), level).unwrap();
        assert!(picture.contains("&lt;/text&gt;&lt;script&gt;&amp; ") && !picture.contains("<script"));
        assert!(!text(&nested("\u{1b}[2J"), level).unwrap().contains('\u{1b}'));
    }
}

#[test]
fn pictures_that_are_too_large_say_what_to_do() {
    for source in ["qubit[101] q;", "qubit q; for i in [0:2000] h q;"] {
        let circuit = program(source);
        assert!(svg(&circuit, Level::Gates).unwrap_err().to_string().contains("--level block"));
        assert!(svg(&circuit, Level::suiting(&circuit)).is_ok());
    }
    let calls = program("qubit q; for i in [0:2000] haar_eval q;");
    assert!(text(&calls, Level::Blocks { depth: 1 }).unwrap_err().to_string().contains("lower --depth"));
}

#[test]
fn circuits_without_qubits_or_gates_are_drawn() {
    for source in ["bit c; gphase(1);", "qubit q;"] {
        for level in [Level::Gates, Level::Blocks { depth: 0 }] {
            assert!(svg(&program(source), level).is_ok() && text(&program(source), level).is_ok());
        }
    }
}

#[test]
fn angles_are_short() {
    let texts = [PI, -3.0 * PI / 4.0, PI / 7.0, 0.0, 1.23456, 10.0, 2.5e-19].map(angle_text);
    assert_eq!(texts, ["π", "-3π/4", "π/7", "0", "1.235", "10", "2.50e-19"]);
}
