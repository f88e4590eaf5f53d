//! `rotation`: Rz of one angle.

use super::registers::assemble;
use super::{Entry, Rotation, Summary, Usage};
use crate::circuit::{Gate, Register};
use crate::compile::Built;
use crate::error::Result;
use crate::qasm::reader::parse_angle;
use crate::spec::{Construction, Target};

impl Entry for Rotation {
    fn usage() -> Option<Usage> {
        Some(Usage {
            name: "rotation",
            summary: "Rz (--angle)",
            takes: &["--angle"],
            example: "haarc emit rotation --angle pi/7 --basis clifford-t --epsilon 1e-6",
            read: |given| {
                let angle = given.parameters.angle.clone().ok_or_else(|| given.missing("--angle"))?;
                Ok(vec![Construction::Rotation { angle }])
            },
        })
    }

    fn summary(&self) -> Summary {
        Summary { name: "rotation", arguments: format!(" --angle {}", self.angle), n: Some(1), t: None }
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let angle = parse_angle(&self.angle)?;
        let built = assemble(target.minimize, [vec![Register::input("q", 1, "the qubit to rotate")]], |b, [q]| {
            b.rotate(Gate::Rz, angle, &[q.at(0)]);
            Ok(())
        })?;
        Ok(built.with_map("Rz(angle)"))
    }
}
