//! Writing a circuit as text. Calls are expanded as they are written, so the flat circuit is never in memory.

use super::buffer::{Buffer, Word};
use super::spread_bit::SpreadBit;
use super::{Header, braket, version2};
use crate::circuit::{Angle, Bit, BitRegister, Block, Branch, Circuit, Gate, Op, Work, by_gate};
use crate::spec::{QasmVersion, Structure};
use rustc_hash::FxHashMap;
use std::io::{self, Write};
use std::sync::Arc;

const MOST_NESTED_TESTS: usize = 8;

/// What the text says beyond the circuit and its header.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    /// Further lines for the header; `None` for text with no header, and none of the comments that go with one.
    pub notes: Option<&'a [String]>,
    /// The decimals of an angle; the shortest digits of its nearest float if `None`.
    pub decimals: Option<usize>,
}

impl Default for Style<'_> {
    fn default() -> Self {
        Self { notes: Some(&[]), decimals: None }
    }
}

/// The name and length of each register of qubits that the text declares.
pub fn qubit_registers(circuit: &Circuit) -> Vec<(String, usize)> {
    let work = (circuit.work_name(), circuit.qubits() - circuit.body.params());
    let named = circuit.registers.iter().map(|register| (register.name.clone(), register.len));
    named.chain([work]).filter(|(_, len)| *len > 0).collect()
}

/// The registers of bits that the text declares.
pub fn bit_registers(circuit: &Circuit, version: QasmVersion) -> Vec<BitRegister> {
    match (SpreadBit::of(circuit, version), circuit.bit_registers.split_last()) {
        (Some(spread), Some((_, others))) => [others, &spread.registers].concat(),
        _ => circuit.bit_registers.clone(),
    }
}

/// Writes a circuit that the passes have prepared for the header's target.
pub fn write(out: &mut dyn Write, circuit: &Circuit, header: &Header, style: Style) -> io::Result<()> {
    let mut out = Buffer::new(out);
    style.notes.map_or(Ok(()), |notes| header.write(&mut out, circuit, notes))?;
    let (version, no_include) = (header.target.qasm, header.target.no_include);
    out.write_all(match version {
        QasmVersion::Three if no_include => b"OPENQASM 3.0;\n",
        QasmVersion::Three => b"OPENQASM 3.0;\ninclude \"stdgates.inc\";\n",
        QasmVersion::Two => b"OPENQASM 2.0;\ninclude \"qelib1.inc\";\n",
    })?;
    if no_include {
        let used = by_gate(&circuit.body);
        used.keys().filter_map(|name| braket::definition(name)).try_for_each(|line| writeln!(out, "{line}"))?;
    }

    let (quantum, bit_registers) = (qubit_registers(circuit), bit_registers(circuit, version));
    let classical: Vec<_> = bit_registers.iter().map(|register| (register.name.clone(), register.len)).collect();
    let indexed = |registers: &[(String, usize)]| -> Vec<String> {
        registers.iter().flat_map(|(name, len)| (0..*len).map(move |i| format!("{name}[{i}]"))).collect()
    };
    let mut writer = Writer {
        out,
        circuit,
        version,
        no_include,
        marks: style.notes.is_some(),
        decimals: style.decimals,
        bits: indexed(&classical),
        spread: SpreadBit::of(circuit, version),
        gate_names: std::array::from_fn(|at| Word::new(Gate::ALL[at].name())),
        angles: FxHashMap::default(),
        defined: FxHashMap::default(),
    };
    if header.target.structure == Structure::Nested {
        writer.define_blocks()?;
    }
    for (registers, [new, old]) in [(&quantum, ["qubit", "qreg"]), (&classical, ["bit", "creg"])] {
        registers.iter().try_for_each(|(name, len)| match version {
            QasmVersion::Three => writeln!(writer.out, "{new}[{len}] {name};"),
            QasmVersion::Two => writeln!(writer.out, "{old} {name}[{len}];"),
        })?;
    }
    for register in bit_registers.iter().filter(|register| register.internal && writer.marks) {
        writeln!(writer.out, "// internal bits: {}", register.name)?;
    }
    let qubits = Vec::from_iter(indexed(&quantum).into_iter().map(Word::new));
    writer.sequence(circuit.body.ops(), &Vec::from_iter(&qubits), "")?;
    writer.out.flush()
}

struct Writer<'a> {
    out: Buffer<'a>,
    circuit: &'a Circuit,
    version: QasmVersion,
    no_include: bool,
    marks: bool,
    decimals: Option<usize>,
    bits: Vec<String>,
    spread: Option<SpreadBit>,
    gate_names: [Word; Gate::ALL.len()],
    angles: FxHashMap<Angle, String>,
    /// The blocks that have a `gate` definition.
    defined: FxHashMap<*const Block, String>,
}

impl Writer<'_> {
    /// A block that measures cannot be a gate, and is expanded where it is called.
    fn define_blocks(&mut self) -> io::Result<()> {
        let mut blocks = self.circuit.body.uses();
        blocks.pop();
        let mut prefix = "w".to_string();
        while self
            .circuit
            .names()
            .any(|name| name.strip_prefix(&prefix).is_some_and(|rest| rest.parse::<u32>().is_ok()))
        {
            prefix.push('w');
        }
        for (block, _) in blocks.iter().filter(|(block, _)| block.is_unitary() && block.flat_len() > 0) {
            let name = self.circuit.unused_name(&format!("{}_{}", block.name(), self.defined.len()));
            let arguments: Vec<String> = (0..block.width()).map(|i| format!("{prefix}{i}")).collect();
            writeln!(self.out, "gate {name} {} {{", arguments.join(", "))?;
            let arguments = Vec::from_iter(arguments.into_iter().map(Word::new));
            self.sequence(block.ops(), &Vec::from_iter(&arguments), "  ")?;
            writeln!(self.out, "}}")?;
            self.defined.insert(Arc::as_ptr(block), name);
        }
        Ok(())
    }

    /// `lead` goes before each statement: an indent, or the `if` of OpenQASM 2.
    fn sequence(&mut self, ops: &[Op], qubits: &[&Word], lead: &str) -> io::Result<()> {
        let name = |qubit: u32| qubits[qubit as usize];
        let indent = if lead.starts_with("if") { "" } else { lead };
        for op in ops {
            match op {
                Op::Gate(gate) => {
                    if !lead.is_empty() {
                        self.out.write_all(lead.as_bytes())?;
                    }
                    match &gate.angle {
                        Some(angle) => self.rotation(gate.gate, angle)?,
                        None => self.out.word(&self.gate_names[gate.gate as usize])?,
                    }
                    self.operands(gate.qubits().iter().copied().map(name), b";\n")?;
                }
                Op::Call(call) => match self.defined.get(&Arc::as_ptr(&call.block)) {
                    Some(gate) => {
                        write!(self.out, "{lead}{gate}")?;
                        self.operands(call.qubits().map(name), b";\n")?;
                    }
                    None => self.sequence(call.block.ops(), &Vec::from_iter(call.qubits().map(name)), lead)?,
                },
                Op::Zero(reg, Work::Flag) if self.marks => {
                    write!(self.out, "{indent}// zero:")?;
                    self.operands(reg.iter().map(name), b"\n")?;
                }
                Op::Zero(..) => {}
                Op::Measure { qubit, bit } => self.measurement(name(*qubit).as_str(), *bit, lead)?,
                Op::Reset(qubit) => writeln!(self.out, "{lead}reset {};", name(*qubit).as_str())?,
                Op::Barrier(fenced) => {
                    write!(self.out, "{indent}barrier")?;
                    self.operands(fenced.iter().copied().map(name), b";\n")?;
                }
                Op::If(branch) if self.version == QasmVersion::Three => {
                    self.branch(branch, &branch.condition, qubits, lead)?
                }
                Op::If(branch) => {
                    for mut arm in version2::arms(self.circuit, branch).expect("branches are checked first") {
                        if let Some(spread) =
                            self.spread.as_ref().filter(|spread| branch.condition == [(spread.bit, true)])
                        {
                            arm.test = format!("{} == 1", spread.register().name);
                        }
                        let lead = format!("if ({}) ", arm.test);
                        self.sequence(arm.steps, qubits, &lead)?;
                        arm.last.iter().try_for_each(|last| writeln!(self.out, "{lead}{last};"))?;
                    }
                }
                Op::Oracle(_) => unreachable!("oracle calls are linked first"),
            }
        }
        Ok(())
    }

    fn measurement(&mut self, qubit: &str, bit: Bit, lead: &str) -> io::Result<()> {
        if let Some(spread) = self.spread.as_mut().filter(|spread| spread.bit == bit) {
            self.bits[bit as usize] = spread.measure(qubit);
        }
        match (self.version, &self.bits[bit as usize]) {
            (QasmVersion::Three, bit) => writeln!(self.out, "{lead}{bit} = measure {qubit};"),
            (QasmVersion::Two, bit) => writeln!(self.out, "{lead}measure {qubit} -> {bit};"),
        }
    }

    /// One `if` per bit while there are few, since more readers take that than any expression. That would repeat an `else`.
    fn branch(&mut self, branch: &Branch, tests: &[(Bit, bool)], qubits: &[&Word], lead: &str) -> io::Result<()> {
        if tests.is_empty() {
            return self.sequence(&branch.then, qubits, lead);
        }
        let nests = tests.len() <= MOST_NESTED_TESTS && branch.otherwise.is_empty();
        let (now, rest) = tests.split_at(if nests { 1 } else { tests.len() });
        let literal = |(bit, value): &(Bit, bool)| match (&self.bits[*bit as usize], value) {
            // Braket has no `!` on a bit.
            (bit, _) if self.no_include => format!("{bit} == {}", u8::from(*value)),
            (bit, true) => bit.clone(),
            (bit, false) => format!("!{bit}"),
        };
        let test = match self.circuit.tested_register(now).filter(|_| now.len() > 1) {
            Some((register, _, value)) => format!("{} == {value}", register.name),
            None => now.iter().map(literal).collect::<Vec<_>>().join(" && "),
        };
        let inner = format!("{lead}  ");
        writeln!(self.out, "{lead}if ({test}) {{")?;
        self.branch(branch, rest, qubits, &inner)?;
        if !branch.otherwise.is_empty() {
            writeln!(self.out, "{lead}}} else {{")?;
            self.sequence(&branch.otherwise, qubits, &inner)?;
        }
        writeln!(self.out, "{lead}}}")
    }

    fn rotation(&mut self, gate: Gate, angle: &Angle) -> io::Result<()> {
        let (name, more) = match (self.version, gate) {
            (QasmVersion::Two, Gate::P) => ("u1", ""),
            (QasmVersion::Two, Gate::Cp) => ("cu1", ""),
            (QasmVersion::Two, Gate::Cry) => ("cu3", ", 0, 0"),
            (_, gate) => (gate.name(), ""),
        };
        let digits = self.angles.entry(angle.clone()).or_insert_with(|| match (self.decimals, self.version) {
            (Some(decimals), _) => angle.to_decimal(decimals),
            (None, QasmVersion::Three) => format!("{:?}", angle.value()),
            // Not every reader of OpenQASM 2 takes an exponent.
            (None, QasmVersion::Two) if angle.value().fract() == 0.0 => format!("{}.0", angle.value()),
            (None, QasmVersion::Two) => angle.value().to_string(),
        });
        write!(self.out, "{name}({digits}{more})")
    }

    #[inline(always)]
    fn operands<'n, const LEN: usize>(
        &mut self,
        names: impl Iterator<Item = &'n Word>,
        end: &[u8; LEN],
    ) -> io::Result<()> {
        for (place, name) in names.enumerate() {
            if place == 0 { self.out.mark(b" ") } else { self.out.mark(b", ") }?;
            self.out.word(name)?;
        }
        self.out.mark(end)
    }
}
