//! Prints the tables of counts in docs/costs.md: `cargo run --release --example costs`.

use haarc::{
    Basis, Construction, Memory, Method, Minimize, OracleOptions, Query, Reflection, Result, Target, Uncompute,
};

/// A label, the circuit, and the circuit before its last query if only that query is counted.
type Case = (String, Construction, Option<Construction>, Target);

const ECHOES: [Query; 4] = [Query::Eval, Query::Invert, Query::Eval, Query::Invert];

fn oracle(n: usize, queries: &[Query]) -> Construction {
    Construction::Oracle { n, queries: queries.to_vec(), options: OracleOptions::default() }
}

fn label(construction: &Construction, options: &str) -> String {
    format!("`{construction}{options}`").replace(" --memory sorted", "").replace(" --reflect auto --sampler auto", "")
}

fn cases() -> Vec<Case> {
    let target = |epsilon: f64, method: Method| {
        let mut target = Target::default();
        (target.epsilon, target.method) = (epsilon, method);
        target
    };
    let (memory, usual) = (Memory::Sorted, Target::default());
    let mut cases = Vec::new();
    let mut add = |construction: Construction, options: &str, target: Target| {
        cases.push((label(&construction, options), construction, None, target));
    };
    add(Construction::Gen { n: 32, t: 16, memory }, "", usual.clone());
    add(Construction::Gen { n: 32, t: 16, memory }, " --epsilon 0", target(0.0, Method::Direct));
    add(Construction::Gen { n: 128, t: 16, memory }, "", usual.clone());
    add(Construction::Gen { n: 32, t: 6, memory }, "", usual.clone());
    add(Construction::Gen { n: 32, t: 6, memory }, " --method paper", target(1e-9, Method::Paper));
    add(Construction::Extend { n: 32, t: 16, memory }, "", usual.clone());
    add(Construction::Sym { n: 32, t: 16 }, "", usual.clone());
    add(Construction::Psi { n: 32, t: 16 }, "", usual.clone());
    add(Construction::ComplementOfList { n: 32, t: 16 }, "", usual.clone());
    add(oracle(128, &[Query::Eval; 4]), "", usual.clone());
    [128, 24, 8].into_iter().for_each(|n| add(oracle(n, &ECHOES), "", usual.clone()));

    let queries = [Query::Gen, Query::Gen, Query::Verify, Query::Gen, Query::Reflect];
    for reflection in [Reflection::Exact, Reflection::Paper] {
        let mut options = OracleOptions::default();
        options.reflect = reflection;
        let oracle = |count: usize| Construction::Oracle { n: 128, queries: queries[..count].to_vec(), options };
        for count in 2..=queries.len() {
            let label = format!("n = 128, `{reflection}`: query {count}, `{:?}`", queries[count - 1]).to_lowercase();
            cases.push((label, oracle(count), Some(oracle(count - 1)), usual.clone()));
        }
    }
    cases
}

/// Qubits; Toffolis and T gates, without and with measured uncomputation; rotations; CX gates.
fn counts(construction: &Construction, base: &Target) -> Result<[Option<u64>; 7]> {
    let compile = |basis: Basis, uncompute: Uncompute| {
        let mut target = base.clone();
        (target.basis, target.uncompute) = (basis, uncompute);
        haarc::compile(construction, &target)
    };
    let t_count = |uncompute| {
        (base.epsilon > 0.0).then(|| compile(Basis::CliffordT, uncompute).map(|done| done.counts().t_count)).transpose()
    };
    let plain = compile(Basis::Toffoli, Uncompute::Unitary)?;
    Ok([
        Some(plain.qubits() as u64),
        Some(plain.counts().toffoli),
        Some(compile(Basis::Toffoli, Uncompute::Measure)?.counts().toffoli),
        Some(plain.counts().rotations),
        Some(compile(Basis::Cx, Uncompute::Unitary)?.counts().cx),
        t_count(Uncompute::Unitary)?,
        t_count(Uncompute::Measure)?,
    ])
}

fn with_commas(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", with_commas(number / 1000), number % 1000) }
}

fn table() -> Result<String> {
    let mut table = String::from("| circuit | qubits | Toffolis | measured | rotations | CX | T | measured |\n| --- |");
    table += &" ---: |".repeat(7);
    let mut last = (None, [None; 7]);
    for (label, construction, before, target) in cases() {
        let earlier = match &before {
            None => [None; 7],
            Some(_) if before == last.0 => last.1,
            Some(before) => counts(before, &target)?,
        };
        last = (Some(construction.clone()), counts(&construction, &target)?);
        let cell = |(now, earlier): (&Option<u64>, Option<u64>)| {
            now.map_or("-".into(), |now| with_commas(now - earlier.unwrap_or(0)))
        };
        table +=
            &format!("\n| {label} | {} |", last.1.iter().zip(earlier).map(cell).collect::<Vec<String>>().join(" | "));
    }
    Ok(table)
}

/// Qubits, depth and Toffolis under each value of `--minimize`.
fn trade_offs() -> Result<String> {
    let copies = |n, t| Construction::Gen { n, t, memory: Memory::Sorted };
    let constructions = [
        copies(2, 3),
        copies(32, 16),
        copies(128, 16),
        Construction::Sym { n: 128, t: 64 },
        Construction::Extend { n: 128, t: 16, memory: Memory::Sorted },
        oracle(128, &[Query::Gen, Query::Gen, Query::Verify]),
        oracle(128, &ECHOES),
    ];
    let mut table =
        String::from("| circuit | `--minimize` | qubits | depth | Toffolis |\n| --- | --- | ---: | ---: | ---: |");
    for construction in constructions {
        let mut name = label(&construction, "");
        for minimize in [Minimize::Balanced, Minimize::Depth, Minimize::Qubits] {
            let mut target = Target::default();
            target.minimize = minimize;
            let compiled = haarc::compile(&construction, &target)?;
            let figures = [compiled.qubits() as u64, compiled.depth(), compiled.counts().toffoli].map(with_commas);
            table += &format!("\n| {} | `{minimize}` | {} |", std::mem::take(&mut name), figures.join(" | "));
        }
    }
    Ok(table)
}

fn main() -> Result<()> {
    println!("{}\n\n{}", table()?, trade_offs()?);
    Ok(())
}

#[test]
fn the_manual_has_the_current_counts() -> Result<()> {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/costs.md")).unwrap();
    let is_current = page.contains(&table()?) && page.contains(&trade_offs()?);
    assert!(is_current, "docs/costs.md is stale: paste in `cargo run --release --example costs`");
    Ok(())
}
