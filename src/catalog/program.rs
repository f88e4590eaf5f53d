//! A program with oracle calls, as `haarc compile` takes it.

use super::{Entry, Program, Summary, Usage};
use crate::circuit::{Op, Work};
use crate::compile::{Built, link_program, no_oracle_calls};
use crate::error::Result;
use crate::qasm::reader::{Origin, read_with_notes, without_layout};
use crate::spec::{Construction, Target};

impl Entry for Program {
    fn usage() -> Option<Usage> {
        None
    }

    fn summary(&self) -> Summary {
        Summary { name: "program", arguments: format!(" {}", self.options), n: None, t: None }
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let &Self { ref source, options } = self;
        let (mut program, mut warnings) = read_with_notes(source, &Origin::named("program"))?;
        warnings.extend(no_oracle_calls(&program));
        // The marks of an emitted file hold on its promised inputs only, and there only to within its error.
        let (body, mut ops) = program.body.take_ops();
        Op::retain(&mut ops, &|op| !matches!(op, Op::Zero(_, Work::Flag)));
        program.body = body.with_ops(ops);
        let built = link_program(&program, options, target)?;
        // The header repeats the program, and must not change with its comments or spacing.
        let construction = Some(Construction::Program { source: without_layout(source), options });
        Ok(Built { construction, warnings: [warnings, built.warnings].concat(), ..built })
    }
}
