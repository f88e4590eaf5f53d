//! The stateful machines. Queries are added to a program one at a time, and no number of them is declared.

use super::{Program, Qubit};
use crate::circuit::{self, Label, Op, OracleCall, Query};
use crate::compile::check_n;
use crate::error::{Result, bail};
use crate::oracles::{StateMachine, UnitaryQuery, check, check_reach};
use crate::spec::{Reflection, Sampler};

/// What a machine's queries must fit.
struct Home {
    program: u64,
    n: usize,
}

impl Home {
    fn new(program: &Program, n: usize) -> Result<Self> {
        check_n(n).map(|()| Self { program: program.identity, n })
    }

    /// The numbers of the register's qubits, and then of the flag if there is one.
    fn operands(&self, program: &Program, register: &[Qubit], flag: Option<Qubit>) -> Result<Vec<circuit::Qubit>> {
        if program.identity != self.program {
            bail!("this sampler keeps its memory in another program");
        }
        if register.len() != self.n {
            bail!("this sampler has n = {}, and the register has {} qubits", self.n, register.len());
        }
        program.numbers(&[register, flag.as_slice()].concat())
    }
}

/// One Haar-random state φ of n qubits (the paper's Construction 2).
///
/// ```
/// use haarc::{Program, Reflection, StateSampler};
///
/// let mut program = Program::new();
/// let (copy, ok) = (program.qubits("copy", 2)?, program.qubits("ok", 1)?);
/// let mut sampler = StateSampler::new(&program, 2, Reflection::Exact)?;
/// sampler.generate(&mut program, &copy)?;
/// sampler.verify(&mut program, ok[0], &copy)?;
/// program.measure("m", &ok)?;
/// assert!(program.finish().probabilities()?["1"] > 1.0 - 1e-12);
/// # Ok::<(), haarc::Error>(())
/// ```
pub struct StateSampler {
    home: Home,
    machine: StateMachine,
    reflection: Reflection,
}

impl StateSampler {
    /// Init. [`Reflection::Paper`] is not the ideal oracle, and leaves a circuit that reflects with no error bound.
    /// Each query is answered at once, with no others to go by, so [`Reflection::Auto`] is exact here.
    pub fn new(program: &Program, n: usize, reflection: Reflection) -> Result<Self> {
        Ok(Self { home: Home::new(program, n)?, machine: StateMachine::new(n, reflection), reflection })
    }

    /// Gen: discards what `register` held, and puts a copy of φ there.
    pub fn generate(&mut self, program: &mut Program, register: &[Qubit]) -> Result<()> {
        let register = self.home.operands(program, register, None)?;
        self.machine.generate(&mut program.assembly, &register);
        Ok(())
    }

    /// CReflect: 1 − 2|φ⟩⟨φ| on `register`, where `control` is 1.
    pub fn reflect(&mut self, program: &mut Program, control: Qubit, register: &[Qubit]) -> Result<()> {
        self.reflecting(program, control, register, StateMachine::reflect)
    }

    /// Flips `flag` on the φ component of `register`. Measuring the flag is Ver.
    pub fn verify(&mut self, program: &mut Program, flag: Qubit, register: &[Qubit]) -> Result<()> {
        self.reflecting(program, flag, register, StateMachine::verify)
    }

    /// The qubits of the sampler's lists, so far.
    pub fn lists(&self) -> Vec<Qubit> {
        self.machine.lists().map(Qubit).collect()
    }

    fn reflecting(
        &mut self,
        program: &mut Program,
        flag: Qubit,
        register: &[Qubit],
        query: fn(&mut StateMachine, &mut crate::oracles::Assembly, circuit::Qubit, &[circuit::Qubit]),
    ) -> Result<()> {
        let operands = self.home.operands(program, register, Some(flag))?;
        query(&mut self.machine, &mut program.assembly, flag.0, &operands[..self.home.n]);
        program.bounded &= self.reflection != Reflection::Paper;
        Ok(())
    }
}

/// The bank of Haar money (the paper's Construction 5). Its notes are copies of one Haar-random state.
pub struct Bank(StateSampler);

impl Bank {
    /// A bank for notes of n qubits.
    pub fn new(program: &Program, n: usize, reflection: Reflection) -> Result<Self> {
        StateSampler::new(program, n, reflection).map(Self)
    }

    /// Mint: discards what `note` held, and puts a banknote there.
    pub fn mint(&mut self, program: &mut Program, note: &[Qubit]) -> Result<()> {
        self.0.generate(program, note)
    }

    /// Ver: discards what `verdict` and `note` held. It leaves a classical verdict, and a fresh note or zero.
    pub fn check(&mut self, program: &mut Program, verdict: Qubit, note: &[Qubit]) -> Result<()> {
        self.0.reflecting(program, verdict, note, check)
    }

    /// The qubits of the bank's lists, so far.
    pub fn lists(&self) -> Vec<Qubit> {
        self.0.lists()
    }
}

/// One Haar-random unitary U on n qubits (the paper's section 4). Each sampler is independent of all others.
///
/// ```
/// use haarc::{Program, Sampler, UnitarySampler};
///
/// let mut program = Program::new();
/// let q = program.qubits("q", 1)?;
/// let mut unitary = UnitarySampler::new(&program, 1, Sampler::Schur)?;
/// unitary.eval(&mut program, &q)?;
/// unitary.invert(&mut program, &q)?;
/// program.measure("m", &q)?;
/// assert!(program.finish().probabilities()?["0"] > 1.0 - 1e-12);
/// # Ok::<(), haarc::Error>(())
/// ```
pub struct UnitarySampler {
    home: Home,
    method: Sampler,
    label: Label,
    queries: Vec<UnitaryQuery>,
}

impl UnitarySampler {
    /// Init. The circuits are chosen in [`Program::finish`], when the queries are known: [`Sampler::Auto`] takes the
    /// cheapest method, and `Polar` the cheapest level, that meets [the program's ε](Program::set_epsilon). The error of
    /// `Path` is what it is, so the circuit then compiles only with an ε that covers it.
    pub fn new(program: &Program, n: usize, method: Sampler) -> Result<Self> {
        Ok(Self { home: Home::new(program, n)?, method, label: 0, queries: Vec::new() })
    }

    /// Eval: applies U. A query out of the method's reach is an error, and adds nothing to the program.
    pub fn eval(&mut self, program: &mut Program, register: &[Qubit]) -> Result<()> {
        self.query(program, Query::Eval, None, register)
    }

    /// Invert: applies U†.
    pub fn invert(&mut self, program: &mut Program, register: &[Qubit]) -> Result<()> {
        self.query(program, Query::Invert, None, register)
    }

    /// Applies the transpose of U.
    pub fn transpose(&mut self, program: &mut Program, register: &[Qubit]) -> Result<()> {
        self.query(program, Query::Transpose, None, register)
    }

    /// Applies the complex conjugate of U.
    pub fn conjugate(&mut self, program: &mut Program, register: &[Qubit]) -> Result<()> {
        self.query(program, Query::Conjugate, None, register)
    }

    /// Any of the four, where `control` is 1. A measured qubit as the control makes the query depend on its result.
    pub fn controlled(
        &mut self,
        program: &mut Program,
        query: Query,
        control: Qubit,
        register: &[Qubit],
    ) -> Result<()> {
        if !query.is_unitary() {
            bail!("{query:?} is not a query to a random unitary");
        }
        self.query(program, query, Some(control), register)
    }

    fn query(&mut self, program: &mut Program, query: Query, control: Option<Qubit>, register: &[Qubit]) -> Result<()> {
        let (mut qubits, controlled) = (self.home.operands(program, register, control)?, control.is_some());
        qubits.rotate_right(usize::from(controlled));
        self.queries.push(UnitaryQuery { kind: query, controlled });
        check_reach(self.method, self.home.n, &self.queries).inspect_err(|_| _ = self.queries.pop())?;
        if self.queries.len() == 1 {
            self.label = program.unitaries.len() as Label;
            program.unitaries.push(self.method);
        }
        program.assembly.push(Op::Oracle(Box::new(OracleCall { query, label: self.label, controlled, qubits })));
        Ok(())
    }
}
