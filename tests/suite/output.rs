//! Where results and notes go.

use crate::command::*;

#[cfg(unix)]
mod files {
    use super::*;
    use std::fs;
    use std::os::unix::fs::PermissionsExt;
    use std::path::Path;
    use std::process::{Child, Command};

    const SMALL: &str = "emit psi -n 1 -t 1";
    const LARGE: &str = "emit gen -n 256 -t 512 -o big.qasm";

    /// `$0` is haarc.
    fn shell(folder: &Path, script: &str) -> Child {
        Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_haarc")]).current_dir(folder).spawn().unwrap()
    }

    /// Waits until a draft has at least this size, and returns its mode and size.
    fn draft(folder: &Path, child: &mut Child, least: u64) -> (u32, u64) {
        loop {
            assert!(child.try_wait().unwrap().is_none(), "it ended before it had written that much");
            let drafts = fs::read_dir(folder).unwrap().flatten().filter(|file| file.file_name() != "big.qasm");
            if let Some(found) = drafts.flat_map(|file| file.metadata()).find(|found| found.len() >= least) {
                return (found.permissions().mode() & 0o777, found.len());
            }
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
    }

    fn signal(child: &Child, name: &str) {
        assert!(Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap().success());
    }

    #[test]
    fn an_open_descriptor_is_written_to() {
        let (folder, text) = (tempfile::tempdir().unwrap(), output(SMALL));
        std::os::unix::fs::symlink("/dev/fd/3", folder.path().join("link")).unwrap();
        for target in
            ["/dev/fd/1 >> log", "/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log", "link 3>> log"]
        {
            let script = format!("echo before > log; \"$0\" -q {SMALL} -o {target}; echo after >> log");
            assert!(shell(folder.path(), &script).wait().unwrap().success());
            assert_eq!(
                fs::read_to_string(folder.path().join("log")).unwrap(),
                format!("before\n{text}after\n"),
                "{target}"
            );
        }
        shell(folder.path(), &format!("(echo before; \"$0\" -q {SMALL} -o /dev/fd/3 3>&1; echo after) > log"))
            .wait()
            .unwrap();
        assert_eq!(fs::read_to_string(folder.path().join("log")).unwrap(), format!("before\n{text}after\n"));
        refused(&format!("{SMALL} -o /dev/fd/77"), "not open");
        refused(&format!("{SMALL} -o /dev/fd/0"), "reading only");
        assert_eq!(output(&format!("{SMALL} -o /dev/null")), "");
    }

    #[test]
    fn a_dangling_link_is_followed() {
        let folder = tempfile::tempdir().unwrap();
        let [link, real, looped] = ["link", "real", "loop"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink("real", &link).unwrap();
        std::os::unix::fs::symlink("loop", &looped).unwrap();
        output(&format!("{SMALL} -o {}", link.display()));
        assert!(link.is_symlink() && fs::read_to_string(real).unwrap() == output(SMALL));
        refused(&format!("{SMALL} -o {}", looped.display()), "loop of links");
    }

    #[test]
    fn a_draft_is_private_and_no_signal_leaves_it_behind() {
        for name in ["INT", "HUP", "TERM"] {
            let folder = tempfile::tempdir().unwrap();
            // A test run may itself be started with these signals ignored, and then they have to stay so.
            let ignored = shell(folder.path(), &format!("kill -{name} $$")).wait().unwrap().success();
            let mut child =
                shell(folder.path(), &format!("echo mine > big.qasm; chmod 640 big.qasm; exec \"$0\" {LARGE}"));
            assert_eq!(draft(folder.path(), &mut child, 1).0, 0o600);
            signal(&child, if ignored { "TERM" } else { name });
            assert!(!child.wait().unwrap().success());
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
            assert_eq!(fs::read_to_string(folder.path().join("big.qasm")).unwrap(), "mine\n");
        }
    }

    #[test]
    fn an_ignored_signal_stays_ignored() {
        let folder = tempfile::tempdir().unwrap();
        let mut child = shell(folder.path(), &format!("trap '' INT HUP; exec \"$0\" {LARGE}"));
        let (_, size) = draft(folder.path(), &mut child, 1);
        ["INT", "HUP"].into_iter().for_each(|name| signal(&child, name));
        draft(folder.path(), &mut child, size + (20 << 20));
        signal(&child, "TERM");
        assert!(!child.wait().unwrap().success());
    }

    #[test]
    fn a_replaced_file_keeps_its_mode_and_a_failed_write_leaves_it_alone() {
        let folder = tempfile::tempdir().unwrap();
        shell(folder.path(), &format!("touch old; chmod 640 old; \"$0\" -q {SMALL} -o old")).wait().unwrap();
        let limited =
            shell(folder.path(), "ulimit -f 8; \"$0\" emit gen -n 8 -t 8 -o old 2> /dev/null").wait().unwrap();
        let old = folder.path().join("old");
        assert_eq!((limited.code(), fs::read_dir(folder.path()).unwrap().count()), (Some(2), 1));
        assert_eq!(
            (old.metadata().unwrap().permissions().mode() & 0o777, fs::read_to_string(old).unwrap()),
            (0o640, output(SMALL))
        );
    }
}

#[test]
fn names_are_legal_in_the_version_that_is_written() {
    let program = "qubit q₀; qubit q0; qubit x²; qubit θ; qubit Ⅳ; bit ⓐ; h q₀;";
    let declared = |version: u8| -> Vec<String> {
        let text = output_with(&format!("compile - --qasm {version}"), program);
        let lines =
            text.lines().filter(|line| ["qubit", "bit", "qreg", "creg"].iter().any(|word| line.starts_with(word)));
        lines
            .map(|line| {
                line.split([' ', '[', ';']).rfind(|word| !word.is_empty() && !word.ends_with(']')).unwrap().into()
            })
            .collect()
    };
    assert_eq!(declared(3), ["q0_", "q0", "x_", "θ", "Ⅳ", "_"]);
    assert_eq!(declared(2), ["q0_", "q0", "x_", "r__", "r___", "r____"]);
}

#[test]
fn surprises_get_a_note_unless_quiet() {
    for (command, program, note) in [
        ("compile -", "qubit q; h q;", "no oracle call"),
        ("run - --ideal", "qubit q; bit c = measure q;", "no oracle call"),
        (
            "run -",
            "qubit[2] q; haar_gen_1 q[0]; haar_gen_2 q[1]; bit c;",
            "haar_gen_1 and haar_gen_2 are taken as calls to one",
        ),
        ("compile -", "qubit[2] q; haar_gen q[0];", "--inputs any"),
        ("compile -", "qubit[2] q; gate g a { U(1, 2, 3) a; } ctrl @ g q[0], q[1]; haar_eval q[0];", "phase of U"),
        ("run -", "qubit q; rx(1/2) q; bit c;", "taken as a fraction"),
    ] {
        let (run, quiet) = (run_with(command, program), run_with(&format!("{command} -q"), program));
        assert!(run.err.contains(note) && !run.out.contains(note), "{program}: {}", run.err);
        assert_eq!((quiet.status, quiet.out, quiet.err), (Some(0), run.out, String::new()));
    }
    let plain = "qubit[2] q; bit c; haar_gen_1(1) q[0]; haar_gen_2(2) q[1]; U(1, 2, 3) q[0]; cu3(1, 2, 3) q[0], q[1]; rx(pi/2) q;";
    assert!(!run_with("compile - --inputs any", plain).err.contains("note"));
    refused_with("--quiet compile -", "qubit q; h r;", "not declared");
}

#[test]
fn a_subroutine_discards_what_its_qubits_held() {
    let program = "qubit[2] q; bit[2] m; haar_gen q[0]; haar_gen q[1]; m = measure q;";
    let text = output_with("compile - --inputs any", program);
    for input in 0..4 {
        assert!((probabilities(&format!("--input q={input}"), &text)["11"] - 1.0 / 3.0).abs() < 1e-12);
    }
}

#[test]
fn a_bound_on_the_callers_view_does_not_pass_through_a_control() {
    use haarc::{Circuit, Program, Sampler, Target, UnitarySampler};
    let sampled = |method| {
        let mut program = Program::new();
        let (q, mut u) = (program.qubits("q", 40).unwrap(), UnitarySampler::new(&program, 40, method).unwrap());
        (0..2).for_each(|_| u.eval(&mut program, &q).unwrap());
        program.finish()
    };
    for circuit in [Sampler::Path, Sampler::Polar].map(sampled) {
        let refusal = Circuit::superpose(&circuit, &circuit, [0.6.into(), 0.8.into()]).err().unwrap();
        assert!(refusal.to_string().contains("under a control"));
    }
    // Appended, it keeps its bound: 2q(q − 1)/(d + 1).
    let mut outer = Program::new();
    let all = outer.qubits("all", 200).unwrap();
    outer.append(&sampled(Sampler::Path), &all).unwrap();
    let bound = outer.finish().compile(&Target::default()).unwrap().error_bound().unwrap();
    assert!((1.0..1.01).contains(&(bound / (4.0 * 0.5f64.powi(40)))));
}

#[test]
fn comments_and_spacing_change_no_byte() {
    let plain = "qubit[2] q; bit[2] m; haar_gen q[0]; rz(-1 - -2.5e0) q[0]; m = measure q;";
    let dressed =
        "// mine\r\n qubit [2]\tq ;bit[ 2 ]m;\n\nhaar_gen /* a; b */ q[0];rz( -1- -2.5e0 )q[0];m=measure q; // end";
    assert_eq!(output_with("compile -", plain), output_with("compile -", dressed));
    verified_with("-", &output_with("compile -", dressed), 1e-9);
}

#[test]
fn without_a_header_there_is_no_comment() {
    let arguments = "emit psi -n 2 -t 2 --uncompute measure";
    let full = output(arguments);
    let statements = full.lines().filter(|line| !line.trim_start().starts_with("//"));
    assert!(output(&format!("{arguments} --no-header")).lines().eq(statements));
}

#[test]
fn a_file_without_the_include_is_read_like_any_other() {
    for basis in ["toffoli", "cx", "clifford-t"] {
        let arguments = format!("psi -n 2 -t 2 --basis {basis} --epsilon 1e-6");
        let text = output(&format!("emit {arguments} --no-include"));
        assert!(!text.contains("stdgates") && text.contains("cnot"));
        verified_with("-", &text, 1e-6);
        assert_eq!(json("report - --json", &text)[0], row(&arguments));
        verified_with("-", &output_with("compile -", &text), 1e-9);
        refused_with("verify -", &text.replace("cnot a, b", "cnot b, a"), "cnot");
    }
    refused("emit psi -n 2 -t 2 --no-include --qasm 2", "--qasm 2");
}
