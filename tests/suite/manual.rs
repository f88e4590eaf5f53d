//! The manual's commands and links.

use crate::command::*;
use std::path::Path;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The arguments of each line that runs haarc, in order.
fn commands(page: &str) -> Vec<&str> {
    let lines = page.lines().map(|line| line.split(" #").next().unwrap().trim());
    lines.filter_map(|line| line.strip_prefix("haarc ").or(line.strip_prefix("cargo run --release -- "))).collect()
}

#[test]
fn the_readme_commands_run() {
    let (readme, folder) = (file("README.md"), tempfile::tempdir().unwrap());
    let program = readme.split("```qasm\n").nth(1).unwrap().split("```").next().unwrap();
    std::fs::write(folder.path().join("program.qasm"), program).unwrap();
    let blocks: String = readme.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(commands(&blocks).len() >= 8);
    for arguments in commands(&blocks) {
        let ended = command(arguments).current_dir(folder.path()).output().unwrap();
        assert!(ended.status.success(), "haarc {arguments}: {}", String::from_utf8_lossy(&ended.stderr));
    }
}

#[test]
fn each_commands_help_has_an_example() {
    for name in ["emit", "compile", "verify", "run", "report", "draw", "completions"] {
        assert!(output(&format!("{name} --help")).split("Example").nth(1).unwrap().contains(&format!("haarc {name} ")));
    }
    assert!(output("completions bash").contains("--epsilon"));
}

#[test]
fn links_lead_somewhere_and_every_page_is_listed() {
    let (readme, docs) = (file("README.md"), Path::new(ROOT).join("docs"));
    let pages: Vec<_> =
        std::fs::read_dir(&docs).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    assert!(pages.iter().all(|page| readme.contains(&format!("(docs/{})", page.file_name().unwrap().display()))));
    for page in pages.into_iter().chain([Path::new(ROOT).join("README.md")]) {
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
