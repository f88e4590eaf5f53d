//! The diagram with one wire per register.

use super::diagram::{Diagram, Item, MAX_ITEMS, MAX_WIRES, Part, Section, Symbol, Tone, Wire, label, oracle_box};
use crate::circuit::{Block, Call, Circuit, Op};
use crate::error::{Result, bail};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The number of gates and other steps in each block, with calls expanded and marks left out.
#[derive(Default)]
pub struct Sizes(FxHashMap<*const Block, u64>);

impl Sizes {
    pub fn of_ops(&mut self, ops: &[Op]) -> u64 {
        let size = |op: &Op| match op {
            Op::Zero(..) => 0,
            Op::Call(call) => self.of_block(&call.block),
            Op::If(branch) => self.of_ops(&branch.then).saturating_add(self.of_ops(&branch.otherwise)),
            _ => 1,
        };
        ops.iter().map(size).fold(0, u64::saturating_add)
    }

    fn of_block(&mut self, block: &Block) -> u64 {
        self.0.get(&std::ptr::from_ref(block)).copied().unwrap_or_else(|| {
            let size = self.of_ops(block.ops());
            self.0.insert(block, size);
            size
        })
    }
}

pub fn diagram(circuit: &Circuit, depth: usize) -> Result<Diagram> {
    let named = circuit.registers.iter().map(|register| Wire { label: label(&register.name), qubits: register.len });
    let work = Wire { label: circuit.unused_name("work"), qubits: circuit.qubits() - circuit.body.params() };
    let wires: Vec<Wire> = named.chain([work]).filter(|wire| wire.qubits > 0).collect();
    if wires.len() > MAX_WIRES {
        bail!("{} registers are too many to draw (the limit is {MAX_WIRES}); choose a smaller instance", wires.len());
    }
    let wire_of = wires.iter().enumerate().flat_map(|(at, wire)| std::iter::repeat_n(at, wire.qubits));
    let wire_of: Vec<usize> = wire_of.collect();
    let diagram = Diagram { wires, ..Diagram::default() };
    let mut drawer = Drawer {
        circuit,
        depth,
        diagram,
        loose: Vec::new(),
        sizes: Sizes::default(),
        last_call: None,
        open_sections: 0,
    };
    let (ops, mut drawn) = (circuit.body.ops(), 0);
    for (query, steps) in &circuit.answers {
        drawer.add_steps(&ops[drawn..steps.start], &wire_of, false, 0)?;
        drawer.add_section(query.name().into(), |drawer| drawer.add_steps(&ops[steps.clone()], &wire_of, false, 0))?;
        drawn = steps.end;
    }
    drawer.add_steps(&ops[drawn..], &wire_of, false, 0)?;
    Ok(drawer.diagram)
}

/// Steps between two calls that share wires, and are shown as one box.
struct Loose {
    wires: BTreeSet<usize>,
    /// The name that they all have, if they do. A branch has none.
    name: Option<&'static str>,
    count: u64,
    tone: Tone,
}

struct Drawer<'a> {
    circuit: &'a Circuit,
    depth: usize,
    diagram: Diagram,
    loose: Vec<Loose>,
    sizes: Sizes,
    /// If the last item is a call: how often it is repeated, and the size of all repeats.
    last_call: Option<(u64, u64)>,
    open_sections: usize,
}

impl Drawer<'_> {
    /// Puts a bracket with this name over what `add` draws, if it draws anything.
    fn add_section(&mut self, label: String, add: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (section, first) = (self.diagram.sections.len(), self.diagram.items.len());
        self.diagram.sections.push(Section { label, items: first..first, depth: self.open_sections });
        (self.last_call, self.open_sections) = (None, self.open_sections + 1);
        add(self)?;
        (self.last_call, self.open_sections) = (None, self.open_sections - 1);
        match self.diagram.items.len() {
            end if end == first => self.diagram.sections.truncate(section),
            end => self.diagram.sections[section].items.end = end,
        }
        Ok(())
    }

    fn add_steps(&mut self, ops: &[Op], wire_of: &[usize], inverse: bool, level: usize) -> Result<()> {
        for op in (0..ops.len()).map(|at| &ops[if inverse { ops.len() - 1 - at } else { at }]) {
            match op {
                Op::Zero(..) | Op::Barrier(_) => {}
                Op::Call(call) => self.add_call(call, wire_of, inverse != call.inverse, level)?,
                Op::Oracle(call) => {
                    self.end_loose();
                    let parts = Part::over(call.qubits.iter().map(|qubit| wire_of[*qubit as usize]), &oracle_box(call));
                    self.push(Item { parts, note: String::new(), tone: Tone::Oracle, conditional: false });
                }
                _ => self.add_loose(op, wire_of, inverse),
            }
            if self.diagram.items.len() + self.diagram.sections.len() > MAX_ITEMS {
                let advice = if self.depth > 0 { "lower --depth, or choose" } else { "choose" };
                bail!("the picture would have more than {MAX_ITEMS} boxes; {advice} a smaller instance");
            }
        }
        self.end_loose();
        Ok(())
    }

    fn add_call(&mut self, call: &Call, wire_of: &[usize], inverse: bool, level: usize) -> Result<()> {
        let size = self.sizes.of_block(&call.block);
        let wires: Vec<usize> = call.qubits().map(|qubit| wire_of[qubit as usize]).collect();
        if size == 0 || wires.is_empty() {
            return Ok(());
        }
        self.end_loose();
        let name = label(call.block.name()) + if inverse { "†" } else { "" };
        // Opening a block of gates alone would only lose its name.
        if level < self.depth && call.block.ops().iter().any(|op| matches!(op, Op::Call(_))) {
            return self.add_section(name, |drawer| drawer.add_steps(call.block.ops(), &wires, inverse, level + 1));
        }
        let parts = Part::over(wires, &Symbol::Box(name));
        let (repeats, size) = match self.last_call {
            Some((repeats, total)) if self.diagram.items.pop_if(|last| last.parts == parts).is_some() => {
                (repeats + 1, total.saturating_add(size))
            }
            _ => (1, size),
        };
        let note = if repeats == 1 { gates(size) } else { format!("×{repeats}, {}", gates(size)) };
        self.push(Item { parts, note, tone: Tone::Block, conditional: false });
        self.last_call = Some((repeats, size));
        Ok(())
    }

    fn add_loose(&mut self, op: &Op, wire_of: &[usize], inverse: bool) {
        let (name, tone) = match op {
            Op::Gate(op) => (Some(if inverse { op.gate.inverse() } else { op.gate }.name()), Tone::Gate),
            Op::Measure { bit, .. } if !self.is_internal(*bit as usize) => (Some("measure"), Tone::Measurement),
            Op::Reset(_) => (Some("reset"), Tone::Gate),
            _ => (None, Tone::Gate),
        };
        let mut new = Loose { wires: BTreeSet::new(), name, count: self.sizes.of_ops(std::slice::from_ref(op)), tone };
        op.for_each_qubit(&mut |qubit| new.wires.extend([wire_of[qubit as usize]]));
        if new.wires.is_empty() {
            return;
        }
        if self.loose.first().is_some_and(|loose| loose.tone != tone) {
            self.end_loose();
        }
        while let Some(at) = self.loose.iter().position(|loose| !loose.wires.is_disjoint(&new.wires)) {
            let mut old = self.loose.swap_remove(at);
            old.wires.extend(new.wires);
            new = Loose { count: old.count + new.count, name: old.name.filter(|_| old.name == new.name), ..old };
        }
        self.loose.push(new);
    }

    fn is_internal(&self, bit: usize) -> bool {
        self.circuit.internal_bits().nth(bit) == Some(true)
    }

    fn end_loose(&mut self) {
        let mut groups = std::mem::take(&mut self.loose);
        groups.sort_by_key(|loose| loose.wires.first().copied());
        for Loose { wires, name, count, tone } in groups {
            let text = match (name, count) {
                (Some(name), 1) => name.into(),
                (Some(name), _) => format!("{count} {name}"),
                (None, _) => gates(count),
            };
            // One box that is split over the wires counts its gates once.
            let mut parts = Part::over(wires, &Symbol::Box("·".into()));
            parts[0].symbol = Symbol::Box(text);
            self.push(Item { parts, note: String::new(), tone, conditional: name.is_none() });
        }
    }

    fn push(&mut self, item: Item) {
        self.diagram.items.push(item);
        self.last_call = None;
    }
}

fn gates(count: u64) -> String {
    match count {
        1 => "1 gate".into(),
        ..10_000 => format!("{count} gates"),
        10_000..1_000_000 => format!("{:.0}k gates", count as f64 / 1e3),
        _ => format!("{:.1}M gates", count as f64 / 1e6),
    }
}
