//! `unitary`: any small unitary, given as a matrix.

use super::registers::assemble;
use super::{Data, Entry, Summary, Unitary, Usage};
use crate::circuit::Register;
use crate::compile::Built;
use crate::error::{Result, bail};
use crate::spec::{Construction, Target};
use crate::{input, synthesis};

const MOST_QUBITS: usize = 6;

impl Entry for Unitary {
    fn usage() -> Option<Usage> {
        Some(Usage {
            name: "unitary",
            summary: "Any unitary on up to 6 qubits (--matrix)",
            takes: &["--matrix"],
            example: "echo '[[0.6, 0.8], [0.8, -0.6]]' | haarc emit unitary --matrix -",
            read: |given| {
                let matrix = match given.parameters.matrix.as_ref().ok_or_else(|| given.missing("--matrix"))? {
                    Data::File(path) => input::matrix(path)?,
                    Data::Given(matrix) => matrix.clone(),
                };
                Ok(vec![Construction::Unitary { matrix }])
            },
        })
    }

    fn summary(&self) -> Summary {
        let arguments = format!(", of size {0}x{0}", self.matrix.0.nrows());
        Summary { name: "unitary", arguments, n: Some(self.matrix.qubits()), t: None }
    }

    fn check(&self, _: &Target) -> Result<()> {
        if self.matrix.qubits() > MOST_QUBITS {
            bail!("the matrix acts on {} qubits, and the limit is {MOST_QUBITS}", self.matrix.qubits());
        }
        Ok(())
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let matrix = &self.matrix;
        let (nearest, distance) = synthesis::nearest_unitary(&matrix.0)?;
        let register = Register::input("q", matrix.qubits(), "qubit 0 is the lowest bit of a row or column");
        let mut built = assemble(target.minimize, [vec![register]], |b, [q]| {
            synthesis::unitary(b, &Vec::from_iter(q.iter()), &nearest)
        })?;
        if distance > 1e-13 {
            built.notes.push(format!("the matrix is taken as its nearest unitary, at distance {distance:.2e}"));
        }
        Ok(built.with_map("the given unitary"))
    }
}
