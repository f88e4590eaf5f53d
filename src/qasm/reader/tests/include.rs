//! What `include` may read.

use super::ops;
use crate::qasm::reader::{Origin, read, self_contained};
use std::fs;
use tempfile::TempDir;

/// A folder `project` with these files, beside a file `outside.inc`.
fn project(files: &[(&str, &str)]) -> (TempDir, Origin) {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir_all(root.path().join("project/lib")).unwrap();
    fs::write(root.path().join("outside.inc"), "gate g a { }").unwrap();
    files.iter().for_each(|(name, text)| fs::write(root.path().join("project").join(name), text).unwrap());
    let origin = Origin::of_file(&root.path().join("project/main.qasm"));
    (root, origin)
}

fn refusal(name: &str, origin: &Origin) -> String {
    let source = format!("include \"{name}\";");
    let error = read(&source, origin).unwrap_err();
    assert_eq!(self_contained(&source, origin).unwrap_err(), error);
    error.to_string()
}

#[test]
fn included_files_are_read_and_can_be_pasted_in() {
    let (_root, origin) = project(&[
        ("lib/outer.inc", "\u{FEFF}OPENQASM 3;\r\ninclude \"inner.inc\"; gate g a { f a; } // no line end"),
        ("lib/inner.inc", "include \"stdgates.inc\"; gate f a { t a; }"),
    ]);
    let source = "OPENQASM 3; // include \"absent.inc\";\ninclude \"/usr/share/stdgates.inc\"; include 'lib/outer.inc'; qubit q; g q;";
    assert_eq!(read(source, &origin).unwrap().body.ops(), ops("qubit q; t q;"));
    assert_eq!(ops(&self_contained(source, &origin).unwrap()), ops("qubit q; t q;"));
}

#[test]
fn an_error_in_an_included_file_names_that_file() {
    let (_root, origin) = project(&[("bad.inc", "\ngate g a { h a }")]);
    assert!(read("include \"bad.inc\";", &origin).unwrap_err().to_string().starts_with("bad.inc:2:15: expected `;`"));
}

#[test]
fn only_regular_files_in_the_programs_folder_are_read() {
    let (root, origin) = project(&[("a.inc", "include \"b.inc\";"), ("b.inc", "include \"./a.inc\";")]);
    for name in
        ["../outside.inc", "../absent.inc", "lib/../../outside.inc", root.path().join("outside.inc").to_str().unwrap()]
    {
        assert!(refusal(name, &origin).contains("outside the program's folder"), "{name}");
    }
    assert!(refusal("lib", &origin).contains("not a regular file"));
    assert!(refusal("absent.inc", &origin).contains("no such file"));
    assert!(refusal("a.inc", &origin).contains("includes itself"));
    assert!(refusal("a.inc", &Origin::named("text")).contains("not read from a file"));
}

#[cfg(unix)]
#[test]
fn a_link_cannot_lead_outside() {
    let (root, origin) = project(&[]);
    std::os::unix::fs::symlink(root.path().join("outside.inc"), root.path().join("project/link.inc")).unwrap();
    std::os::unix::fs::symlink(root.path(), root.path().join("project/up")).unwrap();
    for name in ["link.inc", "up/outside.inc"] {
        assert!(refusal(name, &origin).contains("outside the program's folder"), "{name}");
    }
}

#[test]
fn includes_cannot_multiply_without_bound() {
    let (many, more) = ("include \"empty.inc\";".repeat(40), "include \"many.inc\";".repeat(40));
    let (_root, origin) = project(&[("empty.inc", ""), ("many.inc", &many), ("more.inc", &more)]);
    assert!(refusal("more.inc", &origin).contains("limit is 1000 files"));
}
