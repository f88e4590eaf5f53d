//! The value of an angle's expression. It shares nothing with the reader, whose value the circuit was made from.

use crate::error::{Error, Result};
use astro_float::{BigFloat, Consts, Radix, RoundingMode};

/// Enough for the whole turns in any float, and for 400 bits after the point even where a root halves them.
pub const PRECISION: usize = 2560;
pub const ROUNDING: RoundingMode = RoundingMode::None;
const DEEPEST: usize = 256;

/// Binary operators, from the loosest to the tightest. Powers, which bind tighter than a sign, come apart.
const LEVELS: [&[&str]; 3] = [&["<<", ">>"], &["+", "-"], &["*", "/", "%"]];

pub fn evaluate(text: &str, constants: &mut Consts) -> Result<BigFloat> {
    let mut parser = Parser { rest: text, constants, depth: 0 };
    let value = parser.level(0).filter(|_| parser.rest.trim().is_empty());
    value.filter(|value| !value.is_nan() && !value.is_inf()).ok_or_else(|| {
        Error::new(format!(
            "the angle `{text}` cannot be checked: verify takes finite values of numbers, pi, tau, euler, \
             + - * / % ^ ** << >> and the real functions"
        ))
    })
}

struct Parser<'a> {
    rest: &'a str,
    constants: &'a mut Consts,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn level(&mut self, level: usize) -> Option<BigFloat> {
        let Some(operators) = LEVELS.get(level) else { return self.signed() };
        let mut value = self.level(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            let right = self.level(level + 1)?;
            value = self.operate(operator, &value, &right)?;
        }
        Some(value)
    }

    fn signed(&mut self) -> Option<BigFloat> {
        self.depth = (self.depth < DEEPEST).then_some(self.depth + 1)?;
        let value = if self.eat("-") {
            self.signed()?.neg()
        } else if self.eat("+") {
            self.signed()?
        } else {
            let base = self.primary()?;
            match self.eat("**") || self.eat("^") {
                true => self.signed().and_then(|exponent| self.operate("pow", &base, &exponent))?,
                false => base,
            }
        };
        self.depth -= 1;
        Some(value)
    }

    /// A name or a number.
    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        let is_decimal = text.starts_with(|c: char| c.is_ascii_digit() || c == '.') && !text.starts_with("0x");
        let continues = |(at, c): &(usize, char)| {
            let signs_exponent = is_decimal && "+-".contains(*c) && text[..*at].ends_with(['e', 'E']);
            c.is_alphanumeric() || "_.".contains(*c) || signs_exponent
        };
        let end = text.char_indices().find(|next| !continues(next)).map_or(text.len(), |(at, _)| at);
        self.rest = &text[end..];
        &text[..end]
    }

    fn primary(&mut self) -> Option<BigFloat> {
        let word = self.word();
        if self.eat("(") {
            let first = self.level(0)?;
            let value = match self.eat(",") {
                true => self.level(0).and_then(|second| self.operate(word, &first, &second)),
                false => self.apply(word, first),
            };
            return value.filter(|_| self.eat(")"));
        }
        let pi = self.constants.pi(PRECISION, ROUNDING);
        let digits = word.replace('_', "").to_ascii_lowercase();
        let (radix, digits) = match (word, digits.split_at_checked(2)) {
            ("pi" | "π", _) => return Some(pi),
            ("tau" | "τ", _) => return Some(pi.add(&pi, PRECISION, ROUNDING)),
            ("euler" | "ℇ", _) => return Some(self.constants.e(PRECISION, ROUNDING)),
            (_, Some(("0x", digits))) => (16, digits),
            (_, Some(("0o", digits))) => (8, digits),
            (_, Some(("0b", digits))) => (2, digits),
            _ if word.starts_with(|c: char| c.is_ascii_digit() || c == '.') => (10, &digits[..]),
            _ => return None,
        };
        let decimal = match radix {
            10 => digits.parse::<f64>().ok().map(|_| digits.to_string())?,
            _ => dashu_int::UBig::from_str_radix(digits, radix).ok()?.to_string(),
        };
        Some(BigFloat::parse(&decimal, Radix::Dec, PRECISION, ROUNDING, self.constants))
    }

    fn apply(&mut self, function: &str, x: BigFloat) -> Option<BigFloat> {
        let of_real = match function {
            "" | "float" => return Some(x),
            "sqrt" => return Some(x.sqrt(PRECISION, ROUNDING)),
            "floor" => return Some(settled(x).floor()),
            "ceiling" => return Some(settled(x).ceil()),
            "int" | "uint" => return Some(settled(x).int()),
            "sin" => BigFloat::sin,
            "cos" => BigFloat::cos,
            "tan" => BigFloat::tan,
            "arcsin" | "asin" => BigFloat::asin,
            "arccos" | "acos" => BigFloat::acos,
            "arctan" | "atan" => BigFloat::atan,
            "exp" => BigFloat::exp,
            "ln" | "log" => BigFloat::ln,
            _ => return None,
        };
        Some(of_real(&settled(in_range(x)?), PRECISION, ROUNDING, self.constants))
    }

    fn operate(&mut self, operator: &str, left: &BigFloat, right: &BigFloat) -> Option<BigFloat> {
        let mut two_to = |power: &BigFloat| self.operate("pow", &BigFloat::from_word(2, PRECISION), power);
        in_range(match operator {
            "+" => left.add(right, PRECISION, ROUNDING),
            "-" => left.sub(right, PRECISION, ROUNDING),
            "*" => left.mul(right, PRECISION, ROUNDING),
            "/" => left.div(right, PRECISION, ROUNDING),
            "<<" => left.mul(&two_to(right)?, PRECISION, ROUNDING),
            ">>" => settled(left.div(&two_to(right)?, PRECISION, ROUNDING)).floor(),
            "%" | "mod" => {
                let whole = settled(left.div(right, PRECISION, ROUNDING)).int();
                left.sub(&whole.mul(right, PRECISION, ROUNDING), PRECISION, ROUNDING)
            }
            "pow" => {
                let exponent = settled(right.clone());
                let size = left.abs().pow(&exponent, PRECISION, ROUNDING, self.constants);
                let is_even = exponent.div(&BigFloat::from_word(2, 64), PRECISION, ROUNDING).is_int();
                match left.is_negative() && !left.is_zero() && !is_even {
                    true => exponent.is_int().then(|| size.neg())?,
                    false => size,
                }
            }
            _ => return None,
        })
    }
}

/// Without the noise in the last bits, so that log(8)/log(2) is a whole number.
fn settled(mut x: BigFloat) -> BigFloat {
    _ = x.set_precision(PRECISION - 256, RoundingMode::ToEven);
    x
}

/// The sine of a far larger number would take for ever.
fn in_range(x: BigFloat) -> Option<BigFloat> {
    x.exponent().is_some_and(|exponent| exponent < 1 << 14).then_some(x)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The digits are from mpmath.
    #[test]
    fn expressions_have_their_known_digits() {
        let constants = &mut Consts::new().unwrap();
        for (text, digits) in [
            ("sqrt(2)", "1.41421356237309504880168872420969807856967187537694807317668"),
            ("2^0.5", "1.41421356237309504880168872420969807856967187537694807317668"),
            ("1/pi", "0.318309886183790671537767526745028724068919291480912897495335"),
            ("arccos(1/3)", "1.23095941734077468213492917824798737571034000935509483905555"),
            ("-2**2 + 2^-1 - 1/2*3 + (-2)^3", "-13"),
            ("2^3^2 % 10 + .5e+1 + 1_0. + 0x1e-0b11", "44"),
            ("floor(log(8)/log(2)) + mod(7, 4) + (1 << 3) + tau/π + ln(euler) + cos(0)", "18"),
        ] {
            let [found, wanted] = [text, digits].map(|text| evaluate(text, constants).unwrap());
            let gap = found.sub(&wanted, PRECISION, ROUNDING);
            assert!(gap.is_zero() || gap.exponent() < Some(-190), "{text}");
        }
        for text in
            ["", "1 +", "(1", "1/0", "sqrt(-1)", "foo", "popcount(3)", "1 2", "sin(exp(exp(20)))", &"(".repeat(9999)]
        {
            assert!(evaluate(text, constants).is_err(), "{text}");
        }
    }
}
