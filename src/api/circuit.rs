//! A circuit before any pass, which can be simulated, combined or compiled.

use super::Qubit;
use crate::catalog::{build, prepare_weights, unit_weights};
use crate::circuit::{self, Builder, Reg};
use crate::compile::{Built, Compiled, validate_target};
use crate::constructions::superpose::superpose;
use crate::error::{Error, Result, bail};
use crate::simulator::{self, Leaks, Options, State};
use crate::spec::{Construction, OracleOptions, Target};
use crate::verify::Mixture;
use num_complex::Complex64;
use std::collections::BTreeMap;

/// The most qubits whose density matrix is written out.
const MOST_MATRIX_QUBITS: usize = 12;

/// A circuit with named registers and no oracle calls left.
#[derive(Clone)]
pub struct Circuit {
    pub(super) built: Built,
    /// Where each [`Qubit`] of the program that made it lies; `None` if they are in order.
    pub(super) places: Option<Vec<circuit::Qubit>>,
}

impl Circuit {
    /// A construction. Of the target, the method and ε matter here.
    pub fn build(construction: &Construction, target: &Target) -> Result<Self> {
        Ok(Self { built: build(construction, target)?, places: None })
    }

    /// An OpenQASM 2 or 3 program, with any oracle calls linked by the default options.
    ///
    /// ```
    /// let circuit = haarc::Circuit::from_qasm("qubit[2] q; bit[2] m; haar_gen q[0]; haar_gen q[1]; m = measure q;")?;
    /// assert!((circuit.probabilities()?["11"] - 1.0 / 3.0).abs() < 1e-12);
    /// # Ok::<(), haarc::Error>(())
    /// ```
    pub fn from_qasm(source: &str) -> Result<Self> {
        Self::build(
            &Construction::Program { source: source.into(), options: OracleOptions::default() },
            &Target::default(),
        )
    }

    /// |j⟩|0⟩ → |j⟩ (z0 ζ_{0,j} + z1 ζ_{1,j}), from two circuits that map |j⟩|0⟩ to |j⟩ ζ_{0,j} and |j⟩ ζ_{1,j}.
    ///
    /// Both have the same registers. The last one gets the state, and any before it are the shared index j. The two
    /// states must be orthogonal for every j, which is not checked. Neither may hold an approximate sampler, whose error is
    /// a trace distance.
    ///
    /// ```
    /// use haarc::{Circuit, Complex64};
    ///
    /// let same = Circuit::from_qasm("qubit j; qubit out; cx j, out;")?;
    /// let opposite = Circuit::from_qasm("qubit j; qubit out; cx j, out; x out;")?;
    /// let both = Circuit::superpose(&same, &opposite, [Complex64::from(0.6), Complex64::from(0.8)])?;
    /// let out = both.state_of(&both.register("out")?)?.to_matrix()?;
    /// assert!((out[0][1].re - 0.48).abs() < 1e-12);
    /// # Ok::<(), haarc::Error>(())
    /// ```
    pub fn superpose(first: &Circuit, second: &Circuit, weights: [Complex64; 2]) -> Result<Self> {
        let (weights, [first, second]) = (unit_weights(weights)?, [first, second].map(|part| &part.built));
        let lens =
            |built: &Built| -> Vec<usize> { built.circuit.registers.iter().map(|register| register.len).collect() };
        let Some(&out_len) = lens(first).last().filter(|_| lens(first) == lens(second)) else {
            bail!(
                "the two circuits need registers of the same lengths, and have {:?} and {:?}",
                lens(first),
                lens(second)
            );
        };
        let blocks = [&first.circuit.body, &second.circuit.body];
        if !blocks.iter().all(|block| block.is_unitary()) {
            bail!("a circuit that measures, resets or branches cannot be superposed");
        }
        if [first, second].iter().any(|part| part.view_error.bound() > 0.0) {
            bail!(
                "a circuit with an approximate sampler cannot be superposed: its bound is on the caller's view only, and does not hold under a control"
            );
        }
        let body = Builder::new().block("main", [blocks[0].params() - out_len, out_len], |b, [index, out]| {
            superpose(b, blocks, index, out, prepare_weights(weights));
        });
        let circuit = circuit::Circuit::new(first.circuit.registers.clone(), Vec::new(), body);
        Ok(Self { built: Built { bounded: first.bounded && second.bounded, ..Built::new(circuit) }, places: None })
    }

    /// Optimises the circuit, and lowers it to the target's basis.
    pub fn compile(&self, target: &Target) -> Result<Compiled> {
        validate_target(target)?;
        self.built.compile(target)
    }

    /// The qubits of a register, the least significant first.
    pub fn register(&self, name: &str) -> Result<Vec<Qubit>> {
        let reg: Reg =
            self.built.circuit.register(name).ok_or_else(|| Error::new(format!("there is no register {name:?}")))?;
        let mut qubits: Vec<(circuit::Qubit, Qubit)> = match &self.places {
            None => reg.iter().map(|place| (place, Qubit(place))).collect(),
            Some(places) => places
                .iter()
                .zip(0..)
                .filter(|(place, _)| reg.iter().contains(place))
                .map(|(place, number)| (*place, Qubit(number)))
                .collect(),
        };
        qubits.sort_by_key(|(place, _)| *place);
        Ok(qubits.into_iter().map(|(_, qubit)| qubit).collect())
    }

    /// The exact distribution of the classical bits, when all qubits start at zero. The highest bit is on the left, and
    /// later registers are further left. In a large state, what an approximate sampler has leaked is left out, up to a
    /// quarter of its error bound.
    pub fn probabilities(&self) -> Result<BTreeMap<String, f64>> {
        let circuit = &self.built.circuit;
        let options = Options { leaks: Leaks::of(circuit, self.built.view_error.bound()), ..Options::default() };
        simulator::probabilities(circuit, State::zero(circuit.qubits()), &options)
    }

    /// The final state of these qubits, when all qubits start at zero. All others are traced out.
    pub fn state_of(&self, qubits: &[Qubit]) -> Result<ReducedState> {
        let circuit = &self.built.circuit;
        let numbers = Qubit::numbers(qubits, circuit.body.params())?;
        let keep: Vec<_> = numbers
            .iter()
            .map(|number| self.places.as_ref().map_or(*number, |places| places[*number as usize]))
            .collect();
        let outcomes = simulator::evolve(circuit, State::zero(circuit.qubits()), &Options::default())?;
        Ok(ReducedState { mixture: Mixture::of(&outcomes, &keep), qubits: keep.len() })
    }
}

/// A density matrix, held sparsely. The first qubit is the lowest bit of a row or column.
pub struct ReducedState {
    mixture: Mixture,
    qubits: usize,
}

impl ReducedState {
    /// Half the trace norm of the difference.
    pub fn trace_distance(&self, other: &ReducedState) -> Result<f64> {
        if self.qubits != other.qubits {
            bail!("the states have {} and {} qubits", self.qubits, other.qubits);
        }
        self.mixture.trace_distance(&other.mixture)
    }

    /// The rows of the matrix, for up to 12 qubits.
    pub fn to_matrix(&self) -> Result<Vec<Vec<Complex64>>> {
        if self.qubits > MOST_MATRIX_QUBITS {
            bail!("the state has {} qubits, and the limit for a full matrix is {MOST_MATRIX_QUBITS}", self.qubits);
        }
        Ok(self.mixture.to_matrix(self.qubits).row_iter().map(|row| row.iter().copied().collect()).collect())
    }
}
