//! The gates of `stdgates.inc` that Braket lacks, in terms of those that it has.
//!
//! PennyLane has all the standard gates built in and skips these definitions, so one file serves both. Definitions from `U`
//! and `ctrl @` would suit any reader, but Braket's simulator fails on those above 10 qubits.

use super::reader::without_layout;

/// The line that defines the gate of this name, exactly; `None` if Braket has it.
pub fn definition(name: &str) -> Option<&'static str> {
    Some(match name {
        "sdg" => "gate sdg a { si a; }",
        "tdg" => "gate tdg a { ti a; }",
        "p" => "gate p(theta) a { phaseshift(theta) a; }",
        "cx" => "gate cx a, b { cnot a, b; }",
        "ccx" => "gate ccx a, b, c { ccnot a, b, c; }",
        "cp" => "gate cp(theta) a, b { cphaseshift(theta) a, b; }",
        "ch" => "gate ch a, b { ry(-pi/4) b; cz a, b; ry(pi/4) b; }",
        "crx" => "gate crx(theta) a, b { rx(theta/2) b; cz a, b; rx(-theta/2) b; cz a, b; }",
        "cry" => "gate cry(theta) a, b { ry(theta/2) b; cnot a, b; ry(-theta/2) b; cnot a, b; }",
        "crz" => "gate crz(theta) a, b { rz(theta/2) b; cnot a, b; rz(-theta/2) b; cnot a, b; }",
        _ => return None,
    })
}

/// Whether a statement is one of these lines. The reader then keeps the standard gate.
pub fn is_definition(statement: &str) -> bool {
    let name = statement.strip_prefix("gate ").and_then(|rest| rest.split([' ', '(']).next());
    name.and_then(definition).is_some_and(|line| without_layout(line) == without_layout(statement))
}
