//! Gen and an exact CReflect, on two lists.
//!
//! The bank's state is a function of φ. One list holds polynomials in φ; a reflection multiplies by φ_x·conj(φ_y), so a
//! second list holds the conjugated factors. With C = `grow` on the first list and D = `draw` on the second,
//! multiplication by φ is the isometry
//!
//! ```text
//! M h = G (u·C h + v·D h)
//! ```
//!
//! where G is a phase on the range of D and then one on the range of C. Gen is M, and CReflect is 1 − 2MM†. The numbers
//! u, v and the two phases depend on the lists' lengths only. Both maps are exact on the states that queries can reach.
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
            b.x(lists.valid);
            lists.prepare_branch(b);
            lists.by_length(b, Gate::P, &[], 0, bank.reflections, |sector| sector.omega());
            b.adjoint(|b| lists.decode(b));
            lists.correct(b, bank.reflections);
        });
    })
}

/// 1 − 2MM†. Registers: the two lists, the n qubits to reflect, and the control.
pub fn reflect(b: &Builder, bank: Bank) -> Arc<Block> {
    let [first, second] = bank.slots().map(|slots| slots * (bank.n + 1));
    b.block("reflect", [first, second, bank.n, 1], |b, [first, second, x, control]| {
        with_lists(b, bank, [first, second], x, |b, lists| {
            b.adjoint(|b| lists.correct(b, bank.reflections - 1));
            b.within(
                |b| {
                    lists.decode(b);
                    b.adjoint(|b| lists.prepare_branch(b));
                },
                |b| {
                    b.controlled_on(&[(lists.valid, true), (lists.drawn, false)], |b| b.gate(Gate::Z, &[control.at(0)]))
                },
            );
            lists.correct(b, bank.reflections);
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
    valid: Qubit,
    /// The branch: 0 for C, 1 for D.
    drawn: Qubit,
}

fn with_lists(b: &mut Builder, bank: Bank, [first, second]: [Reg; 2], x: Reg, body: impl FnOnce(&mut Builder, &Lists)) {
    let (grow, draw) = (grow(b, Shape::Marked { n: bank.n }, bank.slots()[0]), draw(b, bank.n, bank.slots()[1]));
    b.flags(2 + grow.flags().max(draw.flags()), |b, all| {
        let (valid, drawn, flags) = (all.at(0), all.at(1), all.slice(2..all.len()));
        body(b, &Lists { bank, first, second, x, grow, draw, flags, valid, drawn });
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

    /// Takes C h or D h to h, the branch and `valid`. C comes first: D h is orthogonal to the range of C, but C h is not
    /// orthogonal to the range of D.
    fn decode(&self, b: &mut Builder) {
        b.adjoint(|b| self.grow(b));
        with_zero(b, &self.left_by_grow(), |b, grown| b.cx(grown, self.valid));
        b.controlled_on(&[(self.valid, false)], |b| {
            self.grow(b);
            b.adjoint(|b| self.draw(b));
            with_zero(b, &self.left_by_draw(), |b, drawn| b.cx(drawn, self.drawn));
        });
        b.cx(self.drawn, self.valid);
    }

    /// Takes the branch qubit from 0 to (u, v), but for the phase ω of u.
    fn prepare_branch(&self, b: &mut Builder) {
        let longest = self.bank.reflections;
        self.by_length(b, Gate::Cry, &[self.drawn], 0, longest, |sector| sector.branch_angle());
        self.by_length(b, Gate::Cp, &[self.drawn], 0, longest, |sector| &-&sector.shorter().phi() - &sector.omega());
    }

    /// G, on a bank whose second list has at most `longest` entries.
    fn correct(&self, b: &mut Builder, longest: usize) {
        if longest == 0 {
            return;
        }
        b.within(
            |b| b.adjoint(|b| self.draw(b)),
            |b| {
                with_zero(b, &self.left_by_draw(), |b, hit| {
                    self.by_length(b, Gate::Cp, &[hit], 1, longest, Sector::phi)
                })
            },
        );
        b.within(
            |b| b.adjoint(|b| self.grow(b)),
            |b| {
                with_zero(b, &self.left_by_grow(), |b, hit| {
                    self.by_length(b, Gate::Cp, &[hit], 0, longest, Sector::chi)
                })
            },
        );
    }

    /// Rotates by the angle of sector q ≤ `longest`, where the second list has q + `extra` entries. The marks count in
    /// unary, so each adds the difference from the sector before.
    fn by_length(
        &self,
        b: &mut Builder,
        gate: Gate,
        target: &[Qubit],
        extra: usize,
        longest: usize,
        angle: fn(&Sector) -> Angle,
    ) {
        let n = self.bank.n;
        for q in 1..=longest {
            let sector = Sector { d_plus_p: (UBig::ONE << n) + (self.bank.copies - 1 + q), q };
            let mark = self.second.entry(q - 1 + extra, n + 1).at(n);
            b.rotate(gate, &angle(&sector) - &angle(&sector.shorter()), &[&[mark], target].concat());
        }
    }
}

/// The states h whose lists have p and q entries. Every angle is the arc sine of the root of a ratio, and 0 at q = 0.
struct Sector {
    d_plus_p: UBig,
    q: usize,
}

impl Sector {
    /// Both lists one entry shorter.
    fn shorter(&self) -> Sector {
        Sector { d_plus_p: &self.d_plus_p - 1u8, q: self.q.saturating_sub(1) }
    }

    fn m(&self) -> UBig {
        &self.d_plus_p + self.q
    }

    /// The Ry angle for |v|² = q/(m − 1).
    fn branch_angle(&self) -> Angle {
        if self.q == 0 { Angle::zero() } else { Angle::for_probability(self.q, self.m() - 1u8) }
    }

    /// s² = m/((d + p)(q + 1)), and sin²(φ/2) = sin²γ/(4s²c²), where c² = 1 − s², tan γ = κc/(1 − κs) and
    /// κ² = (q + 1)/(m(d + p)).
    fn squares(&self) -> (RBig, RBig) {
        let (d_plus_p, m, next) = (RBig::from(self.d_plus_p.clone()), RBig::from(self.m()), RBig::from(self.q + 1));
        let s2 = &m / (&d_plus_p * &next);
        let c2 = RBig::ONE - &s2;
        let opposite2 = next / (m * &d_plus_p) * &c2;
        let adjacent = RBig::ONE - RBig::ONE / d_plus_p;
        let sin2_gamma = &opposite2 / (&opposite2 + &adjacent * &adjacent);
        let sin2_half_phi = sin2_gamma / (RBig::from(4) * &s2 * c2);
        (s2, sin2_half_phi)
    }

    /// The phase on the range of D.
    fn phi(&self) -> Angle {
        if self.q == 0 { Angle::zero() } else { Angle::asin_sqrt(self.squares().1).times(2, 1) }
    }

    /// The phase of u: −arg(1 − e^{iφ}).
    fn omega(&self) -> Angle {
        if self.q == 0 { Angle::zero() } else { &Angle::pi(1, 2) - &self.phi().times(1, 2) }
    }

    /// The phase on the range of C: −arg(c² + s²e^{iφ}) − ω.
    fn chi(&self) -> Angle {
        if self.q == 0 {
            return Angle::zero();
        }
        let (s2, h) = self.squares();
        let real = RBig::ONE - RBig::from(2) * &s2 * &h;
        let imaginary2 = RBig::from(4) * &s2 * &s2 * &h * (RBig::ONE - &h);
        let acute = Angle::asin_sqrt(&imaginary2 / (&imaginary2 + &real * &real));
        let argument = if real < RBig::ZERO { &Angle::pi(1, 1) - &acute } else { acute };
        &-&argument - &self.omega()
    }
}
