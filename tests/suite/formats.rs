//! Files that a release wrote must verify in every later one. Add a folder for each new format, and never regenerate one.

use crate::command::*;

#[test]
fn every_stored_format_still_verifies() {
    let formats = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats")).unwrap();
    let files: Vec<_> = formats.flat_map(|folder| std::fs::read_dir(folder.unwrap().path()).unwrap()).collect();
    assert!(files.len() >= EACH_CONSTRUCTION.len());
    for file in files {
        verified_with("-", &std::fs::read_to_string(file.unwrap().path()).unwrap(), 1e-2);
    }
}
