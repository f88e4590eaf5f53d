//! The command line is compiled here a second time, where `crate::` reaches only what the library exports. Work that
//! moves into `src/cli` and needs the library's insides therefore breaks this test's build.

use haarc::*;

#[allow(dead_code, unused_imports, reason = "the binary uses the rest")]
#[path = "../src/cli/mod.rs"]
mod cli;

#[test]
fn the_command_line_needs_only_the_public_api() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("sym.qasm");
    let words = ["haarc", "-q", "emit", "sym", "-n", "2", "-t", "3", "-o", file.to_str().unwrap()];
    assert_eq!(cli::run_command(words.map(Into::into).to_vec()), 0);
    let compiled = command::compile(&Construction::Sym { n: 2, t: 3 }.into(), &Target::default(), &Monitor::default());
    assert_eq!(std::fs::read_to_string(file).unwrap(), compiled.unwrap().to_qasm());
}
