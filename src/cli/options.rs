//! The options that several commands share.

use super::progress::Progress;
use crate::circuit::Minimize;
use crate::error::{Result, bail};
use crate::simulator;
use crate::spec::{
    Basis, Inputs, Method, OracleOptions, QasmVersion, Reflection, Sampler, Structure, Synthesis, Target, Uncompute,
};
use clap::Args;
use std::sync::Arc;

#[derive(Args)]
#[command(next_help_heading = "Target")]
pub struct TargetArguments {
    /// The gates that the output may use
    #[arg(long, value_enum, default_value_t)]
    basis: Basis,
    /// Bound on the error of the whole circuit; 0 allows only floating-point rounding
    #[arg(long, default_value = "1e-9", allow_hyphen_values = true, value_parser = parse_epsilon)]
    epsilon: f64,
    /// How rotations are approximated in Clifford+T
    #[arg(long, value_enum, default_value_t)]
    synthesis: Synthesis,
    /// How temporary ANDs are erased
    #[arg(long, value_enum, default_value_t)]
    uncompute: Uncompute,
    /// Which circuit is built; `report` takes both as direct,paper
    #[arg(long, value_enum, value_delimiter = ',', default_value = "direct")]
    method: Vec<Method>,
    /// What to save at the cost of the rest; `report` takes several, as balanced,depth
    #[arg(long, value_enum, value_delimiter = ',', default_value = "balanced")]
    minimize: Vec<Minimize>,
    /// The OpenQASM version
    #[arg(long, value_enum, default_value_t)]
    qasm: QasmVersion,
    /// Whether blocks are kept as gate definitions
    #[arg(long, value_enum, default_value_t)]
    structure: Structure,
    /// Optimisation: 0 none, 1 each block on its own, 2 the whole circuit too
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 2, value_parser = clap::value_parser!(u8).range(0..=2))]
    optimisation: u8,
}

impl TargetArguments {
    /// One target for each method and each resource to minimize.
    pub fn all(&self) -> Vec<Target> {
        let &Self { basis, epsilon, synthesis, uncompute, qasm, structure, optimisation, .. } = self;
        let target = |method, minimize| Target {
            basis,
            epsilon,
            synthesis,
            uncompute,
            method,
            qasm,
            structure,
            optimisation,
            minimize,
        };
        self.method.iter().flat_map(|method| self.minimize.iter().map(|minimize| target(*method, *minimize))).collect()
    }

    pub fn single(&self) -> Result<Target> {
        let Ok([target]) = <[Target; 1]>::try_from(self.all()) else {
            bail!("only `report` takes more than one --method or --minimize")
        };
        crate::compile::validate_target(&target)?;
        Ok(target)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Oracles")]
pub struct OracleArguments {
    /// The reflection of the state sampler [default: auto]
    #[arg(long, value_enum)]
    pub reflect: Option<Reflection>,
    /// The method of the unitary sampler [default: auto]
    #[arg(long, value_enum)]
    pub sampler: Option<Sampler>,
    /// What a program's qubits hold at the start [default: zero]
    #[arg(long, value_enum)]
    pub inputs: Option<Inputs>,
}

impl OracleArguments {
    pub fn options(&self) -> OracleOptions {
        OracleOptions {
            reflect: self.reflect.unwrap_or_default(),
            sampler: self.sampler.unwrap_or_default(),
            inputs: self.inputs.unwrap_or_default(),
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Simulation")]
pub struct SimulationArguments {
    /// The most memory to simulate in, such as 500M or 4G [default: half of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory_limit: Option<u64>,
}

impl SimulationArguments {
    pub fn options(&self, progress: &Progress) -> simulator::Options {
        let defaults = simulator::Options::default();
        simulator::Options {
            memory_limit: self.memory_limit.unwrap_or(defaults.memory_limit),
            progress: Some(Arc::new(progress.reporter())),
            ..defaults
        }
    }
}

pub fn parse_epsilon(text: &str) -> Result<f64> {
    let Ok(epsilon) = text.parse::<f64>() else { bail!("expected a number such as 1e-9") };
    if epsilon == 0.0 && text.split(['e', 'E']).next().is_some_and(|digits| digits.contains(|c| matches!(c, '1'..='9')))
    {
        bail!("it is too small to tell from 0");
    }
    // Adding zero turns −0 into 0.
    Ok(epsilon + 0.0)
}

fn parse_size(text: &str) -> Result<u64> {
    let upper = text.trim().to_ascii_uppercase();
    let number = upper.trim_end_matches(char::is_alphabetic);
    let unit = upper[number.len()..].trim_end_matches('B').trim_end_matches('I');
    match (number.trim().parse::<f64>(), ["", "K", "M", "G", "T"].iter().position(|known| *known == unit)) {
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * 1024f64.powi(power as i32)) as u64),
        _ => bail!("expected a size such as 500M or 4G"),
    }
}
