//! Two parsers that are not ours read what we write.

use crate::command::*;

const FORMS: [&str; 4] =
    ["", "--basis cx --structure nested", "--uncompute measure", "--basis clifford-t --epsilon 1e-2"];

#[test]
fn oq3_semantics_reads_openqasm_3() {
    for construction in EACH_CONSTRUCTION.into_iter().chain(["psi -n 128 -t 1"]) {
        for form in FORMS {
            let text = output(&format!("emit {construction} {form}"));
            let parsed = oq3_semantics::syntax_to_semantics::parse_source_string(&text, None, None::<&[&str]>);
            assert!(!parsed.any_errors() && !parsed.program().stmts().is_empty(), "{construction} {form}");
        }
    }
}

#[test]
fn openqasm_reads_openqasm_2() {
    use openqasm::{GenericError, Parser, SourceCache, parser::FilePolicy};
    for construction in EACH_CONSTRUCTION.into_iter().chain(["psi -n 128 -t 1"]) {
        for form in FORMS {
            let mut cache = SourceCache::new();
            let mut parser = Parser::new(&mut cache).with_file_policy(FilePolicy::filesystem());
            parser.parse_source(output(&format!("emit {construction} {form} --qasm 2")), None::<&str>);
            let checked = parser.done().to_errors().and_then(|program| program.type_check().to_errors());
            assert!(checked.is_ok(), "{construction} {form}: {checked:?}");
        }
    }
}
