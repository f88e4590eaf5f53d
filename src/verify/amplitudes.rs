//! Checking single amplitudes against their closed forms, at sizes where no state fits.

use super::rows::{describe, pack};
use super::{Finding, SIMULATION_TOLERANCE, examples};
use crate::circuit::{Circuit, Reg};
use crate::error::{Error, Result};
use crate::ideal::{ListMap, Values};
use crate::simulator::{AmplitudeProbe, Options};
use num_complex::Complex64;

pub fn compare(circuit: &Circuit, map: &ListMap, registers: &[(String, Reg)], options: &Options) -> Result<Finding> {
    let lists = examples::lists(map.n, map.example_len());
    let mut finding = compare_on(circuit, map, registers, &lists, options).map_err(|error| {
        Error::new(format!("{error}; the circuit of --epsilon 0 --method direct can be checked at any size"))
    })?;
    finding.covered = format!(
        "a sample, not a proof: {} single amplitudes with their relative phases, by relative error, on {}; \
         each step is checked with its flags taken as zero, and a leak of size x shows only as x^2/2",
        lists.len(),
        examples::CASES
    );
    Ok(finding)
}

/// The largest relative error among the amplitudes that the lists stand for.
pub(super) fn compare_on(
    circuit: &Circuit,
    map: &ListMap,
    registers: &[(String, Reg)],
    lists: &[Values],
    options: &Options,
) -> Result<Finding> {
    let cases: Vec<(Values, Values)> = lists.iter().map(|list| map.example(list)).collect();
    let strings: Vec<_> =
        cases.iter().map(|(input, output)| (pack(registers, output), pack(registers, input))).collect();
    let amplitudes = AmplitudeProbe::new(circuit)?.amplitudes(&strings, options)?;
    let ratios: Vec<Complex64> = (cases.iter().zip(amplitudes))
        .map(|((input, output), found)| {
            let wanted = map.probability(input, output).expect("an example lies in the support");
            let doubled_exponent = (2 * found.exponent - wanted.exponent).clamp(-2000, 1000);
            found.mantissa * (libm::exp2(doubled_exponent as f64 / 2.0) / wanted.mantissa.sqrt())
        })
        .collect();
    let phase = Complex64::cis(-ratios.iter().sum::<Complex64>().arg());
    let errors = ratios.iter().map(|ratio| (ratio * phase - 1.0).norm());
    let (at, error) = errors.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).expect("there are examples");
    let (input, output) = &cases[at];
    let from = if input.is_empty() { String::new() } else { format!(" from input {}", describe(registers, input)) };
    let worst = format!(
        "at {}{from}, the amplitude is {:.6} times the expected one",
        describe(registers, output),
        ratios[at] * phase
    );
    Ok(Finding { error, dropped: 0.0, tolerance: SIMULATION_TOLERANCE, sampled: true, covered: String::new(), worst })
}
