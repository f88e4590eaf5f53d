//! Bounds on the singular values that a decoder meets. docs/polar.md derives them.
//!
//! Adding a pair adds a box of content c to the list's Young diagram, and multiplies the norm by √(d + c). Of that, the
//! share ρ = Π (1 − (d + c + c')⁻²) is traceless, where c' runs over the contents of the other list's diagram.

use super::amplify::Band;

/// Every bound falls with d, and beyond this its square would leave the range of floats.
const LARGEST_N: usize = 400;

/// A list of up to `slots` pairs, beside one of up to `partner_slots`.
#[derive(Clone, Copy)]
pub struct Spectrum {
    d: f64,
    slots: usize,
    partner_slots: usize,
}

impl Spectrum {
    pub fn new(n: usize, slots: usize, partner_slots: usize) -> Self {
        Self { d: libm::exp2(n.min(LARGEST_N) as f64), slots, partner_slots }
    }

    /// The most of 1 − ρ, from the q smallest values that d + c + c' can take. Those of a column are consecutive. Once
    /// they would pass 2, a value v fits v − 1 times at most, and in each of the d − 1 rows once at most.
    pub fn traced_share(self) -> f64 {
        let (lowest, q) = ((self.d - (self.slots - 1) as f64).max(2.0), self.partner_slots as f64);
        if lowest - q >= 1.0 {
            return q / (lowest * (lowest - q + 1.0));
        }
        let values =
            (2usize..).flat_map(|value| std::iter::repeat_n(value as f64, (value - 1).min(self.d as usize - 1)));
        (1.0 - values.take(self.partner_slots).map(|value| 1.0 - 1.0 / (value * value)).product::<f64>())
            * (1.0 + 1e-12)
    }

    /// The amplitude of the good indices among those of a slot: √((d + c)/(d · indices)).
    pub fn slot_band(self) -> Band {
        self.band(1.0, self.slots - 1, self.slots.next_power_of_two())
    }

    /// The same among the indices of two slots, where the memory has a trace: √((d + c + c')/(d · indices)).
    pub fn trace_band(self) -> Band {
        self.band(
            2.0,
            self.slots + self.partner_slots - 2,
            self.slots.next_power_of_two() * self.partner_slots.next_power_of_two(),
        )
    }

    fn band(self, least: f64, largest_content: usize, indices: usize) -> Band {
        let amplitude = |value: f64| (value / self.d / indices as f64).sqrt();
        match indices {
            1 => Band::with_leak(0.0),
            _ => Band::between(
                amplitude((self.d - largest_content as f64).max(least)),
                amplitude(self.d + largest_content as f64),
            ),
        }
    }

    /// The angle between the output of the plain decoder and the right one: what the tests disturb, and the traces.
    pub fn plain_error(self) -> f64 {
        let p = self.slots as f64;
        let disturbed = 2.0 * ((p - 1.0) * (2.0 * p - 1.0) / 6.0).sqrt() / self.d;
        (libm::asin(disturbed.min(1.0)) + libm::asin(self.traced_share().sqrt())) * (1.0 + 1e-12)
    }
}
