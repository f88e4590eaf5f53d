//! Integers of any size, known or computed from measured bits. Operations are exact; types and widths come on top.

use super::limits::NUMBER_BITS;
use super::logic::{Logic, Test};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Integer {
    Known(IBig),
    /// Two's complement digits from the lowest. The last one is the sign, and repeats for ever.
    Measured(Rc<[Test]>),
}

impl<T: Into<IBig>> From<T> for Integer {
    fn from(value: T) -> Self {
        Integer::Known(value.into())
    }
}

impl Integer {
    pub fn parse(text: &str) -> Option<Self> {
        if let Ok(small) = text.parse::<u64>() {
            return Some(small.into());
        }
        let digits = (text.len() <= 2 * NUMBER_BITS).then(|| text.replace('_', "").to_ascii_lowercase())?;
        Some(Self::Known(IBig::from_str_with_radix_prefix(&digits).ok()?.0)).filter(Self::is_bounded)
    }

    /// The last digit is the sign.
    fn signed(mut digits: Vec<Test>) -> Self {
        while matches!(digits[..], [.., below, top] if below == top) {
            digits.pop();
        }
        if digits.iter().any(|digit| digit.known().is_none()) {
            return Self::Measured(digits.into());
        }
        let (sign, mut low) = (digits.pop() == Some(Test::TRUE), UBig::ZERO);
        (0..digits.len()).rev().filter(|place| digits[*place] == Test::TRUE).for_each(|place| low.set_bit(place));
        Self::Known(IBig::from(low) - (IBig::from(sign) << digits.len()))
    }

    /// From its binary digits, the lowest first.
    pub fn unsigned(digits: impl IntoIterator<Item = Test>) -> Self {
        Self::signed(digits.into_iter().chain([Test::FALSE]).collect())
    }

    pub fn known(&self) -> Option<&IBig> {
        if let Self::Known(value) = self { Some(value) } else { None }
    }

    /// Enough digits to hold it, with the sign.
    pub fn len(&self) -> usize {
        match self {
            Self::Known(value) => value.unsigned_abs().bit_len() + 1,
            Self::Measured(digits) => digits.len(),
        }
    }

    pub fn is_bounded(&self) -> bool {
        self.len() <= NUMBER_BITS + 1
    }

    pub fn digit(&self, place: usize) -> Test {
        match self {
            Self::Known(value) if place >= self.len() => Test::Known(*value < IBig::ZERO),
            Self::Known(value) => Test::Known(value.bit(place)),
            Self::Measured(digits) => digits[place.min(digits.len() - 1)],
        }
    }

    pub fn digits(&self, count: usize) -> impl Iterator<Item = Test> {
        (0..count).map(|place| self.digit(place))
    }

    pub fn is_negative(&self) -> Test {
        self.digit(usize::MAX)
    }

    /// Whether it surely lies in [0, 2^`width`).
    pub fn fits(&self, width: usize) -> bool {
        self.is_negative() == Test::FALSE && self.len() <= width + 1
    }

    /// The number with the same lowest `width` digits, in the range of a signed or an unsigned type.
    pub fn wrapped(self, width: usize, signed: bool) -> Self {
        match &self {
            _ if self.fits(width - usize::from(signed)) => self,
            Self::Known(value) => {
                let low = value & ((IBig::ONE << width) - 1u8);
                Self::Known(if signed && low.bit(width - 1) { low - (IBig::ONE << width) } else { low })
            }
            Self::Measured(_) if signed => Self::signed(self.digits(width.min(self.len())).collect()),
            Self::Measured(_) => Self::unsigned(self.digits(width)),
        }
    }

    pub fn complement(&self) -> Self {
        match self {
            Self::Known(value) => Self::Known(!value),
            Self::Measured(digits) => Self::Measured(digits.iter().map(|digit| !*digit).collect()),
        }
    }

    pub fn shifted_left(&self, places: usize) -> Self {
        match self {
            Self::Known(value) => Self::Known(value << places),
            Self::Measured(digits) => Self::signed([&vec![Test::FALSE; places][..], digits].concat()),
        }
    }

    /// Rounds down.
    pub fn shifted_right(&self, places: usize) -> Self {
        let places = places.min(self.len() - 1);
        match self {
            Self::Known(value) => Self::Known(value >> places),
            Self::Measured(digits) => Self::signed(digits[places..].to_vec()),
        }
    }
}

/// Arithmetic. It takes O(n) nodes for n digits, and O(n²) for products and quotients.
impl Logic {
    fn digitwise(&mut self, a: &Integer, b: &Integer, mut join: impl FnMut(&mut Self, Test, Test) -> Test) -> Integer {
        Integer::signed((0..a.len().max(b.len())).map(|place| join(self, a.digit(place), b.digit(place))).collect())
    }

    pub fn bit_and(&mut self, a: &Integer, b: &Integer) -> Integer {
        if let (Integer::Known(a), Integer::Known(b)) = (a, b) {
            (a & b).into()
        } else {
            self.digitwise(a, b, Self::and)
        }
    }

    pub fn bit_or(&mut self, a: &Integer, b: &Integer) -> Integer {
        self.bit_and(&a.complement(), &b.complement()).complement()
    }

    pub fn bit_xor(&mut self, a: &Integer, b: &Integer) -> Integer {
        if let (Integer::Known(a), Integer::Known(b)) = (a, b) {
            (a ^ b).into()
        } else {
            self.digitwise(a, b, Self::xor)
        }
    }

    pub fn sum(&mut self, a: &Integer, b: &Integer) -> Integer {
        if let (Integer::Known(a), Integer::Known(b)) = (a, b) {
            return (a + b).into();
        }
        let mut carry = Test::FALSE;
        let digit = |place: usize| {
            let (a, b) = (a.digit(place), b.digit(place));
            let differ = self.xor(a, b);
            let digit = self.xor(differ, carry);
            carry = match (a.known(), b.known()) {
                (Some(true), _) => self.or(b, carry),
                (_, Some(true)) => self.or(a, carry),
                (Some(false), _) | (_, Some(false)) => self.and(differ, carry),
                _ => self.select(differ, carry, a),
            };
            digit
        };
        Integer::signed((0..=a.len().max(b.len())).map(digit).collect())
    }

    pub fn difference(&mut self, a: &Integer, b: &Integer) -> Integer {
        self.sum(&a.complement(), b).complement()
    }

    fn choice(&mut self, test: Test, then: &Integer, otherwise: &Integer) -> Integer {
        match test.known() {
            Some(holds) => if holds { then } else { otherwise }.clone(),
            None => self.digitwise(then, otherwise, |logic, then, otherwise| logic.select(test, then, otherwise)),
        }
    }

    fn negated_if(&mut self, test: Test, value: &Integer) -> Integer {
        let opposite = self.difference(&0.into(), value);
        self.choice(test, &opposite, value)
    }

    pub fn product(&mut self, a: &Integer, b: &Integer) -> Integer {
        let (a, b) = match (a, b) {
            (Integer::Known(a), Integer::Known(b)) => return (a * b).into(),
            (Integer::Known(_), _) => (b, a),
            _ => (a, b),
        };
        (0..b.len()).fold(0.into(), |total, place| {
            let term = self.choice(b.digit(place), &a.shifted_left(place), &0.into());
            // The sign digit has a negative weight.
            if place + 1 == b.len() { self.difference(&total, &term) } else { self.sum(&total, &term) }
        })
    }

    /// The quotient, rounded towards zero, and the remainder. `divisor` is not zero.
    pub fn divided(&mut self, a: &Integer, divisor: &IBig) -> [Integer; 2] {
        if let Integer::Known(a) = a {
            return [(a / divisor).into(), (a % divisor).into()];
        }
        let (size, by) = (self.negated_if(a.is_negative(), a), Integer::from(divisor.unsigned_abs()));
        let (mut quotient, mut rest) = (vec![Test::FALSE; a.len()], Integer::from(0));
        for place in (0..a.len()).rev() {
            rest = Integer::unsigned([size.digit(place)].into_iter().chain(rest.digits(by.len() - 1)));
            let less = self.difference(&rest, &by);
            quotient[place] = !less.is_negative();
            rest = self.choice(less.is_negative(), &rest, &less).wrapped(by.len() - 1, false);
        }
        let opposite_signs = self.xor(a.is_negative(), Test::Known(*divisor < IBig::ZERO));
        [self.negated_if(opposite_signs, &Integer::unsigned(quotient)), self.negated_if(a.is_negative(), &rest)]
    }

    pub fn equal(&mut self, a: &Integer, b: &Integer) -> Test {
        if let (Integer::Known(a), Integer::Known(b)) = (a, b) {
            return Test::Known(a == b);
        }
        (0..a.len().max(b.len())).fold(Test::TRUE, |equal, place| {
            let differ = self.xor(a.digit(place), b.digit(place));
            self.and(equal, !differ)
        })
    }

    pub fn less(&mut self, a: &Integer, b: &Integer) -> Test {
        self.difference(a, b).is_negative()
    }

    /// The number of ones among the digits, added up as a tree.
    pub fn count_ones(&mut self, digits: &[Test]) -> Integer {
        if digits.len() <= 1 {
            return Integer::unsigned(digits.iter().copied());
        }
        let (low, high) = digits.split_at(digits.len() / 2);
        let (low, high) = (self.count_ones(low), self.count_ones(high));
        self.sum(&low, &high).wrapped(digits.len().bit_len(), false)
    }
}
