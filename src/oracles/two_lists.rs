//! Gen and an exact CReflect, on two lists.
//!
//! The bank's state is a function of φ, and a copy of φ multiplies it by φ_x. One list holds such factors. A reflection
//! multiplies by φ_x·conj(φ_y), so a second list holds the conjugated ones. Multiplying by φ_x then either adds x to the
//! first list (C = `grow`) or cancels an x in the second (D = `draw`):
//!
//! ```text
//! M h = G (u·C h + v·D h)
//! ```
//!
//! The part of C h in which x could still cancel is counted by D already. G turns it away, by one exact round of amplitude
//! amplification: a phase on the range of D, and then one on the range of C. Gen is M, and CReflect is 1 − 2MM†. The
//! numbers u, v and the two phases depend on the lists' lengths only, and docs/derivations.md derives them. Both maps are
//! exact on the states that queries can reach.
//!
//! Cost: Gen takes 4 C and 3 D steps, and CReflect 8 and 6; each is O(n·slots) Toffolis and O(slots) rotations.

use crate::arithmetic::with_zero;
use crate::circuit::{Angle, Block, Builder, Gate, Qubit, Reg};
use crate::constructions::urn::{Shape, draw, grow};
use dashu_int::UBig;
use dashu_ratio::RBig;
use std::sync::Arc;

/// The bank once a query is answered. The second list has q ≤ `reflections` entries, and the first `copies` + q.
#[derive(Clone, Copy)]
pub struct Bank {
    pub n: usize,
    pub copies: usize,
    pub reflections: usize,
}

impl Bank {
    /// The slots of each list. The test for the range of D needs a spare one.
    pub fn slots(self) -> [usize; 2] {
        [self.copies + self.reflections, self.reflections + 1]
    }
}

/// M. Registers: the two lists, and n zeroed qubits.
pub fn generate(b: &Builder, bank: Bank) -> Arc<Block> {
    let [first, second] = bank.slots().map(|slots| slots * (bank.n + 1));
    b.block("generate", [first, second, bank.n], |b, [first, second, x]| {
        with_lists(b, bank, [first, second], x, |b, lists| {
            b.x(lists.in_range);
            lists.prepare_branch(b);
            lists.rotate_by_length(b, Gate::P, &[], 0, bank.reflections, |lengths| lengths.branch_phase());
            b.adjoint(|b| lists.undo_step(b));
            lists.remove_trace(b, bank.reflections);
        });
    })
}

/// 1 − 2MM†. Registers: the two lists, the n qubits to reflect, and the control.
pub fn reflect(b: &Builder, bank: Bank) -> Arc<Block> {
    let [first, second] = bank.slots().map(|slots| slots * (bank.n + 1));
    b.block("reflect", [first, second, bank.n, 1], |b, [first, second, x, control]| {
        with_lists(b, bank, [first, second], x, |b, lists| {
            b.adjoint(|b| lists.remove_trace(b, bank.reflections - 1));
            b.within(
                |b| {
                    lists.undo_step(b);
                    b.adjoint(|b| lists.prepare_branch(b));
                },
                |b| {
                    b.controlled_on(&[(lists.in_range, true), (lists.drawn, false)], |b| {
                        b.gate(Gate::Z, &[control.at(0)])
                    })
                },
            );
            lists.remove_trace(b, bank.reflections);
        });
    })
}

struct Lists {
    bank: Bank,
    first: Reg,
    second: Reg,
    x: Reg,
    grow: Arc<Block>,
    draw: Arc<Block>,
    /// The flags of C and D, which are zero after an adjoint exactly on the step's range.
    flags: Reg,
    /// Whether the state is in the range of C or of D.
    in_range: Qubit,
    /// The branch: 0 for C, 1 for D.
    drawn: Qubit,
}

fn with_lists(b: &mut Builder, bank: Bank, [first, second]: [Reg; 2], x: Reg, body: impl FnOnce(&mut Builder, &Lists)) {
    let (grow, draw) = (grow(b, Shape::Marked { n: bank.n }, bank.slots()[0]), draw(b, bank.n, bank.slots()[1]));
    b.flags(2 + grow.flags().max(draw.flags()), |b, all| {
        let (in_range, drawn, flags) = (all.at(0), all.at(1), all.slice(2..all.len()));
        body(b, &Lists { bank, first, second, x, grow, draw, flags, in_range, drawn });
    });
}

impl Lists {
    fn grow(&self, b: &mut Builder) {
        b.call_unpromised(&self.grow, &[self.first, self.x], self.flags);
    }

    fn draw(&self, b: &mut Builder) {
        b.call_unpromised(&self.draw, &[self.second, self.x], self.flags);
    }

    /// What is zero after C† exactly on the range of C.
    fn left_by_grow(&self) -> [Reg; 3] {
        [self.flags.slice(0..self.grow.flags()), self.x, self.first.entry(self.bank.slots()[0] - 1, self.bank.n + 1)]
    }

    /// What is zero after D† exactly on the range of D.
    fn left_by_draw(&self) -> [Reg; 1] {
        [self.flags.slice(0..self.draw.flags())]
    }

    /// Takes C h or D h to h, the branch and `in_range`. C comes first: D h is orthogonal to the range of C, but C h is not
    /// orthogonal to the range of D.
    fn undo_step(&self, b: &mut Builder) {
        b.adjoint(|b| self.grow(b));
        with_zero(b, &self.left_by_grow(), |b, grown| b.cx(grown, self.in_range));
        b.controlled_on(&[(self.in_range, false)], |b| {
            self.grow(b);
            b.adjoint(|b| self.draw(b));
            with_zero(b, &self.left_by_draw(), |b, drawn| b.cx(drawn, self.drawn));
        });
        b.cx(self.drawn, self.in_range);
    }

    /// Takes the branch qubit from 0 to (u, v), but for the phase ω of u.
    fn prepare_branch(&self, b: &mut Builder) {
        let longest = self.bank.reflections;
        self.rotate_by_length(b, Gate::Cry, &[self.drawn], 0, longest, |lengths| lengths.branch_angle());
        self.rotate_by_length(b, Gate::Cp, &[self.drawn], 0, longest, |lengths| {
            &-&lengths.shorter().draw_phase() - &lengths.branch_phase()
        });
    }

    /// G, on a bank whose second list has at most `longest` entries.
    fn remove_trace(&self, b: &mut Builder, longest: usize) {
        if longest == 0 {
            return;
        }
        b.within(
            |b| b.adjoint(|b| self.draw(b)),
            |b| {
                with_zero(b, &self.left_by_draw(), |b, hit| {
                    self.rotate_by_length(b, Gate::Cp, &[hit], 1, longest, Lengths::draw_phase)
                })
            },
        );
        b.within(
            |b| b.adjoint(|b| self.grow(b)),
            |b| {
                with_zero(b, &self.left_by_grow(), |b, hit| {
                    self.rotate_by_length(b, Gate::Cp, &[hit], 0, longest, Lengths::grow_phase)
                })
            },
        );
    }

    /// Rotates by the angle for q ≤ `longest`, where the second list has q + `extra` entries. The marks count in
    /// unary, so each adds the difference from the angle for q − 1: the marks 1, 1, 0 give a₁ + (a₂ − a₁).
    fn rotate_by_length(
        &self,
        b: &mut Builder,
        gate: Gate,
        target: &[Qubit],
        extra: usize,
        longest: usize,
        angle: fn(&Lengths) -> Angle,
    ) {
        let n = self.bank.n;
        let mut before = Angle::zero();
        for q in 1..=longest {
            let total = angle(&Lengths { d_plus_p: (UBig::ONE << n) + (self.bank.copies - 1 + q), q });
            let mark = self.second.entry(q - 1 + extra, n + 1).at(n);
            b.rotate(gate, &total - &before, &[&[mark], target].concat());
            before = total;
        }
    }
}

/// The states h whose lists have p and q entries. Every angle is the arc sine of the root of a ratio, and 0 at q = 0.
struct Lengths {
    d_plus_p: UBig,
    q: usize,
}

impl Lengths {
    /// Both lists one entry shorter.
    fn shorter(&self) -> Lengths {
        Lengths { d_plus_p: &self.d_plus_p - 1u8, q: self.q.saturating_sub(1) }
    }

    /// d + p + q
    fn m(&self) -> UBig {
        &self.d_plus_p + self.q
    }

    /// The Ry angle for |v|² = q/(m − 1).
    fn branch_angle(&self) -> Angle {
        if self.q == 0 { Angle::zero() } else { Angle::for_probability(self.q, self.m() - 1u8) }
    }

    /// s², where s is the overlap of C h with the range of D.
    fn overlap_squared(&self) -> RBig {
        RBig::from_parts(self.m().into(), &self.d_plus_p * (self.q + 1))
    }

    /// sin²(θ/2), for the phase θ on the range of D that turns C h as far as it must go.
    fn half_phase_sine_squared(&self) -> RBig {
        let denominator = self.m() * (self.m() - 1u8) * (&self.d_plus_p - 1u8) * 4u8;
        RBig::from_parts((&self.d_plus_p * (self.q + 1).pow(2)).into(), denominator)
    }

    /// θ, the phase on the range of D.
    fn draw_phase(&self) -> Angle {
        if self.q == 0 { Angle::zero() } else { Angle::asin_sqrt(self.half_phase_sine_squared()).times(2, 1) }
    }

    /// ω, the phase of u: −arg(1 − e^{iθ}).
    fn branch_phase(&self) -> Angle {
        if self.q == 0 { Angle::zero() } else { &Angle::pi(1, 2) - &self.draw_phase().times(1, 2) }
    }

    /// χ, the phase on the range of C: −arg(1 − s² + s²e^{iθ}) − ω.
    fn grow_phase(&self) -> Angle {
        if self.q == 0 {
            return Angle::zero();
        }
        let (s2, h) = (self.overlap_squared(), self.half_phase_sine_squared());
        let real = RBig::ONE - RBig::from(2) * &s2 * &h;
        let imaginary2 = RBig::from(4) * &s2 * &s2 * &h * (RBig::ONE - &h);
        let acute = Angle::asin_sqrt(&imaginary2 / (&imaginary2 + &real * &real));
        let argument = if real < RBig::ZERO { &Angle::pi(1, 1) - &acute } else { acute };
        &-&argument - &self.branch_phase()
    }
}

/// The three phases must take C h to cos γ·C h − sin γ·e, as in docs/derivations.md. At n = 128, sin γ is about 2^−128.
#[test]
fn the_angles_solve_their_equations_at_every_width() {
    use num_complex::Complex64;
    for (n, copies, q) in (1..=128).flat_map(|n| [(n, 0, 1), (n, 1, 1), (n, 3, 2), (n, 40, 17)]) {
        let lengths = Lengths { d_plus_p: (UBig::ONE << n) + (copies + q), q };
        let [theta, omega, chi, branch] =
            [Lengths::draw_phase, Lengths::branch_phase, Lengths::grow_phase, Lengths::branch_angle]
                .map(|of| of(&lengths).value());
        let (d_plus_p, q) = (2f64.powi(n as i32) + (copies + q) as f64, q as f64);
        let m = d_plus_p + q;
        let (sin_gamma, s2) = ((q / (d_plus_p * (m - 1.0))).sqrt(), m / (d_plus_p * (q + 1.0)));
        let change = Complex64::new(2.0 * (theta / 2.0).sin().powi(2), -theta.sin());
        let along = Complex64::cis(omega + chi) * (1.0 - s2 * change);
        let across = Complex64::cis(omega) * (s2 * (1.0 - s2)).sqrt() * change;
        let ratios = [
            along / (1.0 - sin_gamma.powi(2)).sqrt(),
            across / sin_gamma,
            ((branch / 2.0).sin().powi(2) * (m - 1.0) / q).into(),
        ];
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).norm() < 1e-14), "n = {n}, q = {q}: {ratios:?}");
    }
}
