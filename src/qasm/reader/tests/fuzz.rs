//! A seeded mutation fuzzer. Whatever the text, the reader gives a located error or a well-formed circuit.

use super::fixtures;
use crate::circuit::testing::seeded;
use crate::circuit::{Circuit, Op};
use crate::qasm::reader::lexer::Token;
use crate::qasm::reader::{Origin, read, self_contained};
use logos::Logos;
use rand::Rng;
use rand::seq::IndexedRandom;

const EXTREMES: [&str; 20] = [
    "0",
    "-1",
    "1",
    "2",
    "64",
    "4096",
    "4294967296",
    "18446744073709551615",
    "2 ** 4095",
    "-(2 ** 63)",
    "1e308",
    "1e-320",
    "0.0",
    "0.5",
    "1e308 * pi",
    "\"\"",
    "{}",
    "true",
    "$3",
    "(-0.5)",
];
const ODDITIES: [&str; 12] =
    ["é", "\u{FEFF}", "\0", "\r", "\n", "/*", "//", "\"", "qubit[0] q;", "bit[0] c;", "\n// zero: ", "OPENQASM 2.0;"];

/// The tokens of a text, each with the blank space before it.
fn pieces(text: &str) -> Vec<(Option<Token>, &str)> {
    let mut end = 0;
    Token::lexer(text)
        .spanned()
        .map(|(token, span)| (token.ok(), &text[std::mem::replace(&mut end, span.end)..span.end]))
        .collect()
}

fn mutated(rng: &mut impl Rng, seeds: &[Vec<(Option<Token>, &str)>]) -> String {
    // Half of all runs start from the first seed, which has the most features.
    let mut choose = || if rng.random() { &seeds[0] } else { seeds.choose(rng).unwrap() };
    let (mut text, donor) = (choose().clone(), choose());
    for _ in 0..rng.random_range(1..4) {
        let at = rng.random_range(0..text.len());
        let alike = |token: Option<Token>| {
            token.as_ref().map(std::mem::discriminant) == text[at].0.as_ref().map(std::mem::discriminant)
        };
        let from = rng.random_range(0..donor.len());
        match rng.random_range(0..10) {
            0 if text.len() > 1 => drop(text.remove(at)),
            1 => text.insert(at, (None, ODDITIES.choose(rng).unwrap())),
            2 => drop(text.splice(at..at, donor[from..].iter().copied().take(rng.random_range(1..12)))),
            3..=6 => {
                let number =
                    text[at..].iter_mut().find(|(token, _)| matches!(token, Some(Token::Integer | Token::Decimal)));
                number.into_iter().for_each(|number| number.1 = EXTREMES.choose(rng).unwrap());
            }
            _ => text[at] = donor[from..].iter().copied().find(|(token, _)| alike(*token)).unwrap_or(donor[from]),
        }
    }
    text.iter().map(|(_, piece)| *piece).collect()
}

fn assert_well_formed(ops: &[Op], circuit: &Circuit) {
    for op in ops {
        op.for_each_qubit(&mut |qubit| assert!((qubit as usize) < circuit.qubits()));
        match op {
            Op::Gate(gate) => assert!(gate.radians().is_finite()),
            Op::Measure { bit, .. } => assert!((*bit as usize) < circuit.bits()),
            Op::Oracle(call) => assert!(!call.register().is_empty()),
            Op::If(branch) => {
                assert!(branch.condition.iter().all(|(bit, _)| (*bit as usize) < circuit.bits()));
                [&branch.then, &branch.otherwise].into_iter().for_each(|arm| assert_well_formed(arm, circuit));
            }
            _ => {}
        }
    }
}

/// Whether the text is accepted.
fn check(text: &str) -> bool {
    let origin = Origin::named("fuzz");
    let _ = self_contained(text, &origin);
    match read(text, &origin) {
        Ok(circuit) => assert_well_formed(circuit.body.ops(), &circuit),
        Err(error) => {
            assert!(error.to_string().starts_with("fuzz:") && error.to_string().len() < 3000);
            return false;
        }
    }
    true
}

fn fuzz(seed: u64, runs: usize) {
    let paths = ["reader", "reader/exports", "programs"].into_iter().flat_map(fixtures);
    let texts: Vec<String> = paths.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    assert!(texts.iter().all(|text| check(text)));
    let (seeds, mut rng): (Vec<_>, _) = (texts.iter().map(|text| pieces(text)).collect(), seeded(seed));
    let survives = |_: &usize| {
        let text = mutated(&mut rng, &seeds);
        std::panic::catch_unwind(|| check(&text)).unwrap_or_else(|_| panic!("the reader panicked on:\n{text}"))
    };
    let accepted = (0..runs).filter(survives).count();
    assert!(accepted > runs / 20, "only {accepted} texts got past the parser and the checks");
}

#[test]
fn mutated_programs_never_panic() {
    fuzz(1, 3000);
}

#[test]
#[ignore = "takes minutes"]
fn many_mutated_programs_never_panic() {
    fuzz(2, 300_000);
}
