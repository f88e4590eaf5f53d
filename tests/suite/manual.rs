//! The manual's commands and links.

use crate::command::*;
use std::path::Path;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// What bash prints for `script`, with our binary on the path.
fn shell(script: &str, folder: &Path) -> String {
    let binary = Path::new(env!("CARGO_BIN_EXE_haarc")).parent().unwrap().display();
    let mut bash = std::process::Command::new("bash");
    bash.args(["-ec", script]).current_dir(folder).env("PATH", format!("{binary}:{}", std::env::var("PATH").unwrap()));
    let ended = bash.output().unwrap();
    let errors = String::from_utf8_lossy(&ended.stderr);
    assert!(ended.status.success() && !errors.contains("error: "), "{script}\n{errors}");
    String::from_utf8(ended.stdout).unwrap()
}

/// Saves the page's programs, runs its commands, and compares the output where it is shown. Returns how many blocks ran.
fn follow(page: &str) -> usize {
    let (text, folder, mut ran) = (file(page), tempfile::tempdir().unwrap(), 0);
    let parts: Vec<&str> = text.split("```").collect();
    for at in (1..parts.len()).step_by(2) {
        if let Some(program) = parts[at].strip_prefix("qasm\n") {
            let name = parts[at - 1].rsplit('`').nth(1).unwrap();
            std::fs::write(folder.path().join(name), program).unwrap();
        } else if let Some(script) = parts[at].strip_prefix("sh\n") {
            let script = script.replace("cargo run --release --", "haarc");
            let printed = shell(
                &Vec::from_iter(script.lines().filter(|line| !line.starts_with("cargo") && !line.starts_with("pip")))
                    .join("\n"),
                folder.path(),
            );
            if let Some(shown) = parts.get(at + 2).and_then(|part| part.strip_prefix("text\n")) {
                assert_eq!(printed, shown, "{script}");
            }
            ran += 1;
        }
    }
    ran
}

#[test]
#[cfg(unix)]
fn the_readme_commands_run() {
    assert!(follow("README.md") >= 3);
}

#[test]
#[cfg(unix)]
fn the_tutorial_prints_what_it_shows() {
    assert!(follow("docs/tutorial.md") >= 7);
}

#[test]
#[cfg(unix)]
fn every_example_in_the_help_works_in_an_empty_folder() {
    for name in ["", "emit", "compile", "verify", "run", "report", "draw", "completions"] {
        let help = output(&format!("{name} --help"));
        let examples = help.split("Example").nth(1).unwrap().split_once('\n').unwrap().1.split("\n\n").next().unwrap();
        assert!(examples.contains(&format!("haarc {name}")));
        shell(examples, tempfile::tempdir().unwrap().path());
    }
    assert!(output("completions bash").contains("--epsilon"));
}

#[test]
fn emit_sends_a_program_to_compile() {
    refused("emit tests/programs/echo.qasm", "haarc compile tests/programs/echo.qasm");
    refused("emit jen -n 2 -t 2", "gen");
}

#[test]
fn links_lead_somewhere_and_every_page_is_listed() {
    let (readme, docs) = (file("README.md"), Path::new(ROOT).join("docs"));
    let pages: Vec<_> =
        std::fs::read_dir(&docs).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    assert!(pages.iter().all(|page| readme.contains(&format!("(docs/{})", page.file_name().unwrap().display()))));
    for page in pages.into_iter().chain(["README.md", "CONTRIBUTING.md"].map(|name| Path::new(ROOT).join(name))) {
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
            .filter(|link| !link.contains("://"))
        {
            assert!(page.parent().unwrap().join(link).exists(), "{}: {link}", page.display());
        }
    }
}
