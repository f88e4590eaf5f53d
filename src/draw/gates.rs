//! The diagram with one wire per qubit.

use super::blocks::Sizes;
use super::diagram::{Diagram, Item, MAX_ITEMS, MAX_WIRES, Part, Symbol, Tone, Wire, label, oracle_box};
use crate::circuit::{Action, Bit, Branch, Circuit, GateOp, Op, OracleCall, Qubit, Query};
use crate::error::{Result, bail};
use std::f64::consts::PI;

const ADVICE: &str = "use --level block, or choose a smaller instance";

/// Refuses a circuit that has too many qubits for the gate level. This needs no compiling.
pub fn check_width(circuit: &Circuit) -> Result<()> {
    if circuit.qubits() > MAX_WIRES {
        bail!("{} qubits are too many to draw gate by gate (the limit is {MAX_WIRES}); {ADVICE}", circuit.qubits());
    }
    Ok(())
}

pub fn diagram(circuit: &Circuit) -> Result<Diagram> {
    check_width(circuit)?;
    let gates = Sizes::default().of_ops(circuit.body.ops());
    if gates > MAX_ITEMS as u64 {
        bail!("{gates} gates are too many to draw one by one (the limit is {MAX_ITEMS}); {ADVICE}");
    }
    let work = circuit.unused_name("work");
    let named = circuit.registers.iter().map(|register| (register.name.as_str(), register.len));
    let registers = named.chain([(work.as_str(), circuit.qubits() - circuit.body.params())]);
    let wires =
        registers.flat_map(|(name, len)| (0..len).map(move |at| Wire { label: element(name, len, at), qubits: 1 }));
    let mut drawer = Drawer { circuit, diagram: Diagram { wires: wires.collect(), ..Diagram::default() } };
    circuit.body.walk(&mut |op| drawer.add(op, ""));
    Ok(drawer.diagram)
}

fn element(register: &str, len: usize, at: usize) -> String {
    if len == 1 { label(register) } else { format!("{}[{at}]", label(register)) }
}

struct Drawer<'a> {
    circuit: &'a Circuit,
    diagram: Diagram,
}

impl Drawer<'_> {
    fn add(&mut self, op: &Op, condition: &str) {
        let boxed = |qubit: Qubit, text: &str| vec![Part::on(qubit as usize, Symbol::Box(text.into()))];
        let (parts, note, tone) = match op {
            Op::Gate(gate) => (gate_parts(gate), String::new(), Tone::Gate),
            Op::Measure { qubit, bit } => (boxed(*qubit, "M"), format!("→{}", self.bit_name(*bit)), Tone::Measurement),
            Op::Reset(qubit) => (boxed(*qubit, "|0⟩"), String::new(), Tone::Measurement),
            Op::Barrier(qubits) => (Part::over(wires(qubits), &Symbol::Barrier), String::new(), Tone::Gate),
            Op::Oracle(call) => (oracle_parts(call), self.operand_order(call.register()), Tone::Oracle),
            Op::If(branch) => return self.add_branch(branch, condition),
            Op::Zero(..) | Op::Call(_) => return,
        };
        if !parts.is_empty() {
            let note = label([condition, &note].join(" ").trim());
            self.diagram.items.push(Item { parts, note, tone, conditional: !condition.is_empty() });
        }
    }

    fn add_branch(&mut self, branch: &Branch, outer: &str) {
        let test = |bit: Bit, value: bool| format!("{}{}", if value { "" } else { "!" }, self.bit_name(bit));
        let holds =
            branch.condition.iter().take(16).map(|(bit, value)| test(*bit, *value)).collect::<Vec<_>>().join("&");
        let fails = if let [(bit, value)] = branch.condition[..] { test(bit, !value) } else { format!("!({holds})") };
        for (arm, test) in [(&branch.then, holds), (&branch.otherwise, fails)] {
            let condition = label(&if outer.is_empty() { format!("if {test}") } else { format!("{outer}&{test}") });
            arm.iter().for_each(|op| self.add(op, &condition));
        }
    }

    fn bit_name(&self, bit: Bit) -> String {
        let mut at = bit as usize;
        for register in &self.circuit.bit_registers {
            if at < register.len {
                return element(&register.name, register.len, at);
            }
            at -= register.len;
        }
        format!("bit {bit}")
    }

    /// A box takes its qubits from the top down, unless a note says otherwise.
    fn operand_order(&self, qubits: &[Qubit]) -> String {
        let names = wires(qubits).map(|wire| self.diagram.wires[wire].label.as_str());
        if qubits.is_sorted() { String::new() } else { names.collect::<Vec<_>>().join(",") }
    }
}

fn wires(qubits: &[Qubit]) -> impl Iterator<Item = usize> {
    qubits.iter().map(|qubit| *qubit as usize)
}

fn oracle_parts(call: &OracleCall) -> Vec<Part> {
    let mut parts = Part::over(wires(call.register()), &oracle_box(call));
    if call.query.has_flag() || call.controlled {
        let symbol = if call.query == Query::Reflect || call.controlled { Symbol::Control } else { Symbol::Target };
        parts.push(Part::on(call.qubits[0] as usize, symbol));
    }
    parts
}

/// A global phase has no wire, and so no parts.
fn gate_parts(op: &GateOp) -> Vec<Part> {
    let symbol = match (op.gate.action(), op.controls()) {
        (Action::X, [_, ..]) => Symbol::Target,
        (Action::Z, [_, ..]) => Symbol::Control,
        (Action::Swap, _) => Symbol::Swap,
        (Action::Sdg, _) => Symbol::Box("S†".into()),
        (Action::Tdg, _) => Symbol::Box("T†".into()),
        (action, _) if op.angle.is_some() => Symbol::Box(format!("{action:?}({})", angle_text(op.radians()))),
        (action, _) => Symbol::Box(format!("{action:?}")),
    };
    let controls = wires(op.controls()).map(|wire| Part::on(wire, Symbol::Control));
    controls.chain(wires(op.targets()).map(|wire| Part::on(wire, symbol.clone()))).collect()
}

/// A simple fraction of π, or three digits.
pub fn angle_text(radians: f64) -> String {
    let (sign, size) = (if radians < 0.0 { "-" } else { "" }, radians.abs());
    let fraction = (1..=64).map(|bottom| (size / PI * f64::from(bottom), bottom));
    let mut exact = fraction.filter(|(top, _)| (0.5..300.0).contains(top) && (top - top.round()).abs() < 1e-12);
    match exact.next() {
        Some((top, bottom)) => {
            let top = if top < 1.5 { String::new() } else { format!("{top:.0}") };
            format!("{sign}{top}π{}", if bottom == 1 { String::new() } else { format!("/{bottom}") })
        }
        None if size == 0.0 => "0".into(),
        None if (0.01..100.0).contains(&size) => {
            format!("{radians:.3}").trim_end_matches('0').trim_end_matches('.').into()
        }
        None => format!("{radians:.2e}"),
    }
}
