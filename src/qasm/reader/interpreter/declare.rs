//! Declarations, and the registers of the circuit.

use super::Interpreter;
use super::scope::Shape;
use crate::circuit::{Bit, BitRegister, Block, Builder, Circuit, Op, Register};
use crate::qasm::reader::diagnostic::{Located, Span};
use crate::qasm::reader::limits;
use crate::qasm::reader::syntax::{Declaration, Expr, Name, Type};
use crate::qasm::reader::value::{Kind, Scalar, Value, Wires};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Bits that are not declared at the top level are numbered from here, and moved behind the others at the end.
pub const FIRST_LOCAL_BIT: Bit = 1 << 30;

#[derive(Default)]
pub struct Registers {
    quantum: Vec<Register>,
    classical: Vec<BitRegister>,
    /// The names of the bit registers that are marked as internal.
    pub internal: FxHashSet<String>,
    /// The length of the bit register that starts at each bit.
    lens: FxHashMap<Bit, usize>,
    qubits: usize,
    bits: usize,
    local_bits: usize,
}

impl Registers {
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// Whether these distinct bits are all those of one declared register.
    pub fn is_one_register(&self, tests: &[(Bit, bool)]) -> bool {
        let first = tests.iter().map(|(bit, _)| *bit).min().unwrap_or(0);
        self.lens.get(&first) == Some(&tests.len())
            && tests.iter().all(|(bit, _)| ((bit - first) as usize) < tests.len())
    }

    pub fn into_circuit(mut self, mut builder: Builder) -> Circuit {
        builder.register(self.qubits);
        let mut body = builder.finish("program");
        if self.local_bits > 0 {
            let mut ops = body.ops().to_vec();
            renumber_local_bits(&mut ops, self.bits as Bit);
            body = Arc::new(Block::new(body.name(), [body.params(), body.flags(), body.scratch()], ops, 0.0));
        }
        self.classical.iter_mut().for_each(|register| register.internal = self.internal.contains(&register.name));
        let mut circuit = Circuit {
            registers: self.quantum,
            bit_registers: self.classical,
            body,
            spread_bit: None,
            answers: Vec::new(),
        };
        if circuit.registers.is_empty() && self.qubits > 0 {
            circuit.registers.push(Register::input(circuit.unused_name("q"), self.qubits, "the physical qubits"));
        }
        if self.local_bits > 0 {
            let name = circuit.unused_name("local");
            circuit.bit_registers.push(BitRegister { name, len: self.local_bits, internal: true });
        }
        circuit
    }
}

fn renumber_local_bits(ops: &mut [Op], first: Bit) {
    let renumber = |bit: &mut Bit| *bit = bit.checked_sub(FIRST_LOCAL_BIT).map_or(*bit, |local| first + local);
    for op in ops {
        match op {
            Op::Measure { bit, .. } => renumber(bit),
            Op::If(branch) => {
                branch.condition.iter_mut().for_each(|(bit, _)| renumber(bit));
                renumber_local_bits(&mut branch.then, first);
                renumber_local_bits(&mut branch.otherwise, first);
            }
            _ => {}
        }
    }
}

fn check_total(total: usize, limit: usize, what: &str, span: Span) -> Located<()> {
    if total <= limit {
        return Ok(());
    }
    Err(span.error(format!("the program has more than the limit of {limit} {what}"), "use smaller registers"))
}

fn wires(start: usize, width: Option<usize>) -> Wires {
    width.map_or(Wires::One(start as u32), |len| Wires::Run { start: start as u32, len: len as u32 })
}

impl Interpreter<'_> {
    pub(super) fn shape(&mut self, of_type: &Type) -> Located<Shape> {
        let mut size = |expr: &Option<Expr>| expr.as_ref().map(|expr| self.count(expr, "a size")).transpose();
        let item = Scalar { kind: of_type.kind, width: size(&of_type.width)? };
        let shape = Shape { item, array: size(&of_type.array)? };
        match (&of_type.width, item.width) {
            (Some(expr), _) if item.kind == Kind::Bool => Err(expr.span.error("a `bool` has no width", "remove it")),
            (Some(expr), Some(width))
                if !matches!(item.kind, Kind::Qubit | Kind::Bit) && !(1..=limits::NUMBER_BITS).contains(&width) =>
            {
                Err(expr
                    .span
                    .error(format!("a number has 1 to {} bits", limits::NUMBER_BITS), "change or drop the width"))
            }
            _ => Ok(shape),
        }
    }

    pub(super) fn bind(&mut self, name: Name, value: Value, variable: Option<Shape>) -> Located<()> {
        if self.scopes.bind(name.symbol, value, variable.map(|shape| (shape, self.branches))) {
            return Ok(());
        }
        Err(name.span.error(format!("{} is already declared", self.names.quoted(name.symbol)), "choose another name"))
    }

    pub(super) fn declare(&mut self, declaration: &Declaration) -> Located<()> {
        let Declaration { name, constant, value, .. } = declaration;
        let shape = self.shape(&declaration.of_type)?;
        let initial = match (shape.item.kind, value) {
            (Kind::Qubit, None) => Value::Qubits(self.declare_qubits(*name, shape.item.width)?),
            (Kind::Qubit, Some(value)) => {
                return Err(value.span.error("qubits cannot be given a value", "to name qubits again, use `let`"));
            }
            (_, None) if *constant => return Err(name.span.error("a constant needs a value", "add `= value`")),
            (Kind::Bit, _) if !constant => {
                let bits = self.declare_bits(*name, shape.item.width)?;
                if let Some(value) = value {
                    self.budget.spend_on_wires(bits.len(), name.span)?;
                    bits.iter().for_each(|bit| self.known.set(bit, Some(false)));
                    self.store(value, &bits)?;
                }
                Value::Bits(bits)
            }
            (_, Some(value)) => self.evaluate_as(value, shape)?,
            (_, None) => self.zero_of(shape, name.span)?,
        };
        self.bind(*name, initial, (!constant).then_some(shape))
    }

    fn declare_qubits(&mut self, name: Name, width: Option<usize>) -> Located<Wires> {
        if !self.scopes.is_global() {
            return Err(name.span.error("qubits must be declared at the top level", "move this out of the braces"));
        }
        let (registers, len) = (&mut self.registers, width.unwrap_or(1));
        if registers.quantum.is_empty() && registers.qubits > 0 {
            return Err(name.span.error("declared qubits cannot be mixed with physical ones", "use only one kind"));
        }
        check_total(registers.qubits.saturating_add(len), limits::QUBITS, "qubits", name.span)?;
        if len > 0 {
            registers.quantum.push(Register::input(self.names.text(name.symbol), len, "declared by the program"));
        }
        registers.qubits += len;
        Ok(wires(registers.qubits - len, width))
    }

    pub(super) fn physical_qubit(&mut self, index: usize, span: Span) -> Located<Wires> {
        self.refuse_in_gate("a physical qubit", span)?;
        if !self.registers.quantum.is_empty() {
            return Err(span.error("physical qubits cannot be mixed with declared ones", "use only one kind"));
        }
        check_total(index.saturating_add(1), limits::QUBITS, "qubits", span)?;
        self.registers.qubits = self.registers.qubits.max(index + 1);
        Ok(Wires::One(index as u32))
    }

    fn declare_bits(&mut self, name: Name, width: Option<usize>) -> Located<Wires> {
        if !self.scopes.is_global() {
            return self.local_bits(width, name.span);
        }
        let (registers, len) = (&mut self.registers, width.unwrap_or(1));
        check_total(registers.bits.saturating_add(len), limits::BITS, "bits", name.span)?;
        if len > 0 {
            registers.lens.insert(registers.bits as Bit, len);
            registers.classical.push(BitRegister { name: self.names.text(name.symbol).into(), len, internal: false });
        }
        registers.bits += len;
        Ok(wires(registers.bits - len, width))
    }

    /// New bits, at zero, that are no part of the program's result.
    pub(super) fn local_bits(&mut self, width: Option<usize>, span: Span) -> Located<Wires> {
        self.refuse_in_gate("classical bits", span)?;
        let (used, len) = (self.registers.local_bits, width.unwrap_or(1));
        check_total(used.saturating_add(len), limits::BITS, "bits", span)?;
        self.registers.local_bits += len;
        Ok(wires(FIRST_LOCAL_BIT as usize + used, width))
    }

    pub(super) fn alias(&mut self, name: Name, value: &Expr) -> Located<()> {
        match self.evaluate(value)? {
            wires @ (Value::Qubits(_) | Value::Bits(_)) => self.bind(name, wires, None),
            other => {
                let message = format!("`let` names qubits or bits, but this is {}", other.description());
                Err(value.span.error(message, "for a number, write `const int n = 3;`"))
            }
        }
    }
}
