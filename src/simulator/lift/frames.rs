//! Guesses, by looking ahead, in which basis a qubit is used after each H.
//!
//! An optimiser merges the last H of a rotation with the first of a Toffoli, so counting H gates cannot tell.

use crate::circuit::Qubit;
use crate::simulator::step::Step;

/// How a qubit is used between one H and the next.
#[derive(Clone, Copy, PartialEq)]
pub enum Frame {
    /// As a bit.
    Classical,
    /// As the target of lowered Toffolis.
    ToffoliTarget,
    /// By one-qubit gates only, as in the middle of a rotation.
    Rotation,
}

/// What has been seen of a qubit, going backwards, since an H.
#[derive(Clone, Copy, Default)]
struct Segment {
    is_used_as_bit: bool,
    is_coupled: bool,
    /// A control of the latest CX onto it, and whether there was another.
    source: Option<Qubit>,
    has_two_sources: bool,
    has_t_between_cx: bool,
    has_t_before_cx: bool,
    /// Frames alternate, so this is the guess where there is no evidence.
    is_target_by_parity: bool,
    ends_in_hadamard: bool,
}

/// One frame for each H in `steps`, the last first.
pub fn guess(steps: &[Step], qubits: usize) -> Vec<Frame> {
    let (mut segments, mut frames) = (vec![Segment::default(); qubits], Vec::new());
    for step in steps.iter().rev() {
        match step {
            Step::Mux(mux) if mux.is_hadamard() => {
                let segment = segments[mux.target as usize];
                let is_toffoli = segment.has_two_sources && segment.has_t_between_cx;
                let is_target = !segment.is_used_as_bit && (is_toffoli || segment.is_target_by_parity);
                frames.push(match is_target {
                    _ if segment.ends_in_hadamard && !segment.is_coupled && !segment.is_used_as_bit => Frame::Rotation,
                    true => Frame::ToffoliTarget,
                    false => Frame::Classical,
                });
                segments[mux.target as usize] =
                    Segment { is_target_by_parity: !is_target, ends_in_hadamard: true, ..Segment::default() };
            }
            Step::Flip(controls, _) if controls.is_empty() => {}
            Step::Flip(controls, target) if controls.len() == 1 => {
                segments[controls[0] as usize].is_used_as_bit = true;
                let segment = &mut segments[*target as usize];
                segment.is_coupled = true;
                segment.has_t_between_cx |= segment.has_t_before_cx;
                segment.has_two_sources |=
                    segment.source.replace(controls[0]).is_some_and(|other| other != controls[0]);
            }
            Step::Eighths(ones, eighths) => {
                for &qubit in ones.iter() {
                    let segment = &mut segments[qubit as usize];
                    segment.is_coupled |= ones.len() > 1;
                    segment.has_t_before_cx |= eighths % 2 == 1 && segment.source.is_some();
                }
            }
            // A measured uncomputation reads its qubit in the X basis.
            Step::Discard { qubit, .. } => {
                segments[*qubit as usize] = Segment { is_target_by_parity: true, ..Segment::default() }
            }
            _ => step
                .controls()
                .iter()
                .copied()
                .chain(step.target())
                .for_each(|qubit| segments[qubit as usize].is_used_as_bit = true),
        }
    }
    frames
}
