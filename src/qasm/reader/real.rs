//! Real numbers that stay exact for as long as they can, and know their error after that (ball arithmetic).

use super::limits::{DECIMALS, NUMBER_BITS};
use crate::circuit::Angle;
use astro_float::{BigFloat, Consts, RoundingMode, Sign, WORD_BIT_SIZE};
use dashu_base::{Abs, BitTest, EstimatedLog2, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::cell::{OnceCell, RefCell};
use std::f64::consts::LOG2_10;
use std::sync::LazyLock;

/// The bits of a value that is not exact. A root near zero keeps only half of them, which must cover [`DECIMALS`].
const PRECISION: usize = 768;
/// Rounding to this many bits removes the noise from a value that is really a whole number or a tie.
const SETTLED: usize = 600;
/// A decimal literal with more digits is refused, and one with a lower exponent is zero within its radius.
const MOST_DIGITS: usize = 4000;

/// With enough further bits for the whole turns in any float.
static PI: LazyLock<RBig> =
    LazyLock::new(|| RBig::from_parts(Angle::pi(1, 1).fixed(PRECISION + 1100), UBig::ONE << (PRECISION + 1100)));

/// The base-2 logarithm of a size, since errors fall far below the range of floats.
type Log = f64;
const EXACT: Log = f64::NEG_INFINITY;

/// Within 2^`radius` of π·`pi` + `rest`, and within the range of a float.
#[derive(Clone, Debug)]
pub struct Real {
    pi: RBig,
    rest: RBig,
    radius: Log,
    angle: OnceCell<Angle>,
}

fn log(value: &RBig) -> Log {
    if value.is_zero() { EXACT } else { value.log2_bounds().1.into() }
}

fn log_sum(a: Log, b: Log) -> Log {
    if a.min(b) == EXACT { a.max(b) } else { a.max(b) + libm::log2(1.0 + libm::exp2(-(a - b).abs())) }
}

fn size(ratio: &RBig) -> usize {
    ratio.numerator().bit_len().max(ratio.denominator().bit_len())
}

fn two_to(exponent: isize) -> RBig {
    let power = RBig::from(UBig::ONE << exponent.unsigned_abs());
    if exponent < 0 { RBig::ONE / power } else { power }
}

/// The nearest integer; of two, the even one.
pub fn round_to_even(value: &RBig) -> IBig {
    let doubled = value * RBig::from(2);
    let up = (doubled.floor() + IBig::ONE) >> 1;
    if doubled.is_int() && doubled.numerator().bit(0) && up.bit(0) { up - IBig::ONE } else { up }
}

/// The nearest number of `bits` significant bits, whose last place is no lower than 2^`lowest`.
fn round_to_bits(value: &RBig, bits: usize, lowest: isize) -> RBig {
    let guess = value.numerator().unsigned_abs().bit_len() as isize - value.denominator().bit_len() as isize;
    let top = guess + isize::from(value.clone().abs() >= two_to(guess));
    let unit = two_to((top - bits as isize).max(lowest));
    RBig::from(round_to_even(&(value / &unit))) * unit
}

type Function = fn(&BigFloat, usize, RoundingMode, &mut Consts) -> BigFloat;

/// f(x), with a word more than [`PRECISION`].
fn evaluate(f: Function, x: &RBig) -> Option<RBig> {
    thread_local!(static CONSTANTS: RefCell<Option<Consts>> = RefCell::new(Consts::new().ok()));
    let (bits, mode) = (PRECISION + 64, RoundingMode::None);
    let whole =
        |size: &UBig, sign| BigFloat::from_words(size.as_words(), sign, (size.as_words().len() * WORD_BIT_SIZE) as i32);
    let sign = if *x < RBig::ZERO { Sign::Neg } else { Sign::Pos };
    let x = whole(&x.numerator().unsigned_abs(), sign).div(&whole(x.denominator(), Sign::Pos), bits, mode);
    let value = CONSTANTS.with_borrow_mut(|constants| Some(f(&x, bits, mode, constants.as_mut()?)))?;
    let (words, _, sign, exponent, _) = value.as_raw_parts()?;
    let size = RBig::from(UBig::from_words(words)) * two_to(exponent as isize - (words.len() * WORD_BIT_SIZE) as isize);
    Some(if sign == Sign::Neg { -size } else { size })
}

/// Operations give `None` where the result is undefined, is too large for a float, or has lost its precision.
impl Real {
    fn unchecked(pi: RBig, rest: RBig, radius: Log) -> Self {
        Self { pi, rest, radius, angle: OnceCell::new() }
    }

    fn new(pi: RBig, rest: RBig, radius: Log) -> Option<Self> {
        let (bits, mut real) = (size(&pi).max(size(&rest)), Self::unchecked(pi, rest, radius));
        if radius != EXACT || bits > NUMBER_BITS {
            let (centre, radius) = real.centre();
            let radius = log_sum(radius, log(&centre) - PRECISION as f64);
            real = match log(&centre) {
                1025.0.. => return None,
                // What may be zero counts as zero, so that sin(π) has no sign.
                size if size <= radius + 1.0 || size < -(NUMBER_BITS as f64) => {
                    Self::unchecked(RBig::ZERO, RBig::ZERO, log_sum(radius, size))
                }
                _ => Self::unchecked(RBig::ZERO, round_to_bits(&centre, PRECISION, isize::MIN), radius),
            };
            if !real.is_precise(1.0) && real.radius > log(&real.rest) - 128.0 {
                return None;
            }
        }
        (log(&real.pi).max(log(&real.rest)) < 1000.0 || real.float().is_finite()).then_some(real)
    }

    pub fn pi(multiple: impl Into<RBig>) -> Self {
        Self::unchecked(multiple.into(), RBig::ZERO, EXACT)
    }

    pub fn whole(value: i64) -> Self {
        Self::unchecked(RBig::ZERO, value.into(), EXACT)
    }

    pub fn ratio(value: impl Into<RBig>) -> Option<Self> {
        Self::new(RBig::ZERO, value.into(), EXACT)
    }

    pub fn of_angle(angle: &Angle) -> Option<Self> {
        Self::new(RBig::ZERO, RBig::from_parts(angle.fixed(PRECISION), UBig::ONE << PRECISION), -(PRECISION as f64))
    }

    /// The value of a decimal literal.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.replace('_', "");
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: IBig = (mantissa.len() <= MOST_DIGITS).then(|| [whole, fraction].concat())?.parse().ok()?;
        let shift = exponent.parse::<f64>().ok()? - fraction.len() as f64;
        if shift.abs() > 2.0 * MOST_DIGITS as f64 {
            let tiny = Self::unchecked(RBig::ZERO, RBig::ZERO, -LOG2_10 * MOST_DIGITS as f64);
            return (shift < 0.0 || digits.is_zero()).then_some(tiny);
        }
        let scale = UBig::from(10u8).pow(shift.abs() as usize);
        Self::ratio(if shift < 0.0 { RBig::from_parts(digits, scale) } else { RBig::from(digits * scale) })
    }

    /// Whether `factor` times this number is still right to [`DECIMALS`] decimals.
    pub fn is_precise(&self, factor: f64) -> bool {
        self.radius == EXACT || self.radius + libm::log2(factor) <= -LOG2_10 * DECIMALS as f64
    }

    pub fn angle(&self) -> &Angle {
        self.angle.get_or_init(|| Angle::linear(self.pi.clone(), self.rest.clone()))
    }

    pub fn float(&self) -> f64 {
        self.angle().unreduced_value()
    }

    /// The value as a fraction, and its radius.
    fn centre(&self) -> (RBig, Log) {
        match self.pi.is_zero() {
            true => (self.rest.clone(), self.radius),
            false => (&self.pi * &*PI + &self.rest, log_sum(self.radius, log(&self.pi) - (PRECISION + 1100) as f64)),
        }
    }

    /// The value as a fraction, without the noise in its last bits.
    pub fn settled(&self) -> RBig {
        match self.centre() {
            (exact, EXACT) => exact,
            (centre, _) => round_to_bits(&centre, SETTLED, isize::MIN),
        }
    }

    /// The nearest IEEE 754 number of `width` bits. Any other width, or none, changes nothing.
    pub fn as_float(&self, width: Option<usize>) -> Option<Self> {
        let (bits, largest) = match width {
            Some(16) => (11, 15),
            Some(32) => (24, 127),
            Some(64) => (53, 1023),
            Some(128) => (113, 16_383),
            _ => return Some(self.clone()),
        };
        let rounded = round_to_bits(&self.settled(), bits, 2 - largest - bits as isize);
        (largest > 1000 || rounded.clone().abs() < two_to(largest + 1)).then(|| Self::ratio(rounded))?
    }

    /// What is compared, or cut to an integer: the nearest 64-bit float, unless the type is wider. So log(8)/log(2) is 3,
    /// and so is 3.141592653589793/(π/3).
    pub fn for_decision(&self, width: Option<usize>) -> RBig {
        if width > Some(64) { self.settled() } else { RBig::try_from(self.float()).unwrap_or_default() }
    }

    pub fn is_zero(&self) -> bool {
        self.pi.is_zero() && self.rest.is_zero()
    }

    pub fn negated(&self) -> Self {
        Self::unchecked(-&self.pi, -&self.rest, self.radius)
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        Self::new(&self.pi + &other.pi, &self.rest + &other.rest, log_sum(self.radius, other.radius))
    }

    pub fn minus(&self, other: &Self) -> Option<Self> {
        self.plus(&other.negated())
    }

    fn is_fraction(&self) -> bool {
        self.pi.is_zero() && self.radius == EXACT
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        if self.radius.max(other.radius) == EXACT && (self.pi.is_zero() || other.pi.is_zero()) {
            return Self::new(&self.pi * &other.rest + &self.rest * &other.pi, &self.rest * &other.rest, EXACT);
        }
        let ((a, a_radius), (b, b_radius)) = (self.centre(), other.centre());
        let radius = log_sum(log(&a) + b_radius, a_radius + log_sum(log(&b), b_radius));
        Self::new(RBig::ZERO, a * b, radius)
    }

    pub fn over(&self, other: &Self) -> Option<Self> {
        if other.is_zero() {
            return None;
        }
        if self.radius == EXACT && other.is_fraction() {
            return Self::new(&self.pi / &other.rest, &self.rest / &other.rest, EXACT);
        }
        if self.radius.max(other.radius) == EXACT && self.rest.is_zero() && other.rest.is_zero() {
            return Self::ratio(&self.pi / &other.pi);
        }
        let (b, relative) = other.relative()?;
        self.times(&Self::unchecked(RBig::ZERO, RBig::ONE / &b, relative - log(&b)))
    }

    /// The centre, and a bound on the relative change of it and of its inverse within the ball.
    fn relative(&self) -> Option<(RBig, Log)> {
        let (centre, radius) = self.centre();
        let relative = radius - log(&centre) + 0.01;
        (relative < -16.0).then_some((centre, relative))
    }

    /// What is left after taking away a multiple of `other`, which `round` picks from the quotient.
    pub fn remainder(&self, other: &Self, round: fn(&RBig) -> IBig) -> Option<Self> {
        self.minus(&other.times(&Self::ratio(round(&self.over(other)?.settled()))?)?)
    }

    pub fn power(&self, exponent: &Self) -> Option<Self> {
        let whole = Some(exponent.settled()).filter(RBig::is_int).map(|whole| whole.trunc());
        let count = whole.as_ref().and_then(|whole| usize::try_from(whole.unsigned_abs()).ok());
        if let Some(count) = count.filter(|count| exponent.is_fraction() && *count <= NUMBER_BITS) {
            let base = if exponent.rest < RBig::ZERO { Self::whole(1).over(self)? } else { self.clone() };
            return (0..count.bit_len()).rev().try_fold(Self::whole(1), |power, place| {
                let squared =
                    if place + 1 == count.bit_len() { return Some(base.clone()) } else { power.times(&power)? };
                if count.bit(place) { squared.times(&base) } else { Some(squared) }
            });
        }
        match self.settled().numerator().signum().try_into() {
            Ok(1i8) => self.ln()?.times(exponent)?.exp(),
            Ok(0) => {
                (exponent.float() > 0.0).then(|| Self::new(RBig::ZERO, RBig::ZERO, self.radius * exponent.float()))?
            }
            _ => {
                let (odd, size) = (whole?.bit(0), self.negated().power(exponent)?);
                Some(if odd { size.negated() } else { size })
            }
        }
    }

    /// f(x), where `moved` bounds how far f moves within the ball, given the size of its value.
    fn apply(x: &RBig, f: Function, moved: impl Fn(Log) -> Log) -> Option<Self> {
        let value = evaluate(f, x)?;
        let rounding = log(&value).max(0.0) - PRECISION as f64;
        Self::new(RBig::ZERO, value.clone(), log_sum(rounding, moved(log(&value))))
    }

    pub fn sin(&self) -> Option<Self> {
        let (x, radius) = self.centre();
        let turn = &*PI * RBig::from(2);
        let reduced = &x - RBig::from((&x / &turn).round()) * turn;
        Self::apply(&reduced, BigFloat::sin, |_| radius)
    }

    pub fn cos(&self) -> Option<Self> {
        self.plus(&Self::pi(two_to(-1)))?.sin()
    }

    pub fn tan(&self) -> Option<Self> {
        self.sin()?.over(&self.cos()?)
    }

    pub fn arctan(&self) -> Option<Self> {
        let (x, radius) = self.centre();
        Self::apply(&x, BigFloat::atan, |_| radius - (2.0 * log(&x) - 2.0).max(0.0))
    }

    /// The angle of the point (`self`, `y`), in (−π, π]; zero at the origin.
    pub fn angle_to(&self, y: &Self) -> Option<Self> {
        if self.float() < 0.0 {
            return self.negated().angle_to(&y.negated())?.plus(&Self::pi(if y.float() < 0.0 { -1 } else { 1 }));
        }
        match self.hypot(y)? {
            length if length.is_zero() => Some(Self::whole(0)),
            length => y.over(&length.plus(self)?)?.arctan()?.times(&Self::whole(2)),
        }
    }

    pub fn hypot(&self, other: &Self) -> Option<Self> {
        self.times(self)?.plus(&other.times(other)?)?.sqrt()
    }

    pub fn arcsin(&self) -> Option<Self> {
        Self::whole(1).minus(&self.times(self)?)?.sqrt()?.angle_to(self)
    }

    pub fn arccos(&self) -> Option<Self> {
        Self::pi(two_to(-1)).minus(&self.arcsin()?)
    }

    pub fn exp(&self) -> Option<Self> {
        let (x, radius) = self.centre();
        match self.float() {
            710.0.. => None,
            ..-2000.0 => Self::new(RBig::ZERO, RBig::ZERO, -2000.0),
            // As a quotient, a tiny value keeps its relative precision.
            -700.0..0.0 => Self::whole(1).over(&self.negated().exp()?),
            _ => Self::apply(&x, BigFloat::exp, |value| value + radius + 0.01),
        }
    }

    pub fn ln(&self) -> Option<Self> {
        let (x, relative) = self.relative().filter(|(x, _)| *x > RBig::ZERO)?;
        Self::apply(&x, BigFloat::ln, |_| relative)
    }

    pub fn sqrt(&self) -> Option<Self> {
        let (x, radius) = self.centre();
        let (top, bottom) = (UBig::try_from(x.numerator().clone()).ok()?, x.denominator());
        let scaled = (top * bottom) << (2 * PRECISION);
        let root = scaled.sqrt();
        let is_exact = &root * &root == scaled;
        let root = RBig::from_parts(root.into(), bottom << PRECISION);
        let moved = if x.is_zero() { radius / 2.0 } else { radius - log(&root) + 0.01 };
        Self::new(
            RBig::ZERO,
            root.clone(),
            if is_exact { moved } else { log_sum(moved, log(&root) - PRECISION as f64) },
        )
    }
}
