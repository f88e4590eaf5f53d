//! Choosing each decoder's level. Decoders with errors δ_i leave the caller's view within (Σ δ_i)².

use super::amplify::{Amplification, Amplifier, Phase, Stage};
use super::spectrum::Spectrum;
use crate::arithmetic::bits_for;
use crate::error::{Result, bail};
use crate::oracles::UnitaryQuery;

/// Boosting costs a large factor at once, and little more for each further digit. So the decoders that stay plain may
/// use this much of the allowance.
const PLAIN_SHARE: f64 = 0.9;
/// Of a boosted decoder's error, the most that goes to its polynomial. The rest goes to the tests for traces.
const POLYNOMIAL_SHARE: f64 = 0.75;

pub struct Decoder {
    pub slots: usize,
    pub partner_slots: usize,
    /// Whether its list has just got a slot, so that it runs backwards to add a pair.
    pub just_grown: bool,
    pub boost: Option<Boost>,
    /// The 2-norm distance from the exact decoder.
    pub error: f64,
    /// To within a factor of about 2.
    pub gates: f64,
}

pub struct Boost {
    pub stages: Vec<Stage>,
    /// From this stage on, the starting state has a traceless memory.
    pub first_traceless: usize,
    pub trace_stages: Vec<Stage>,
}

impl Boost {
    /// The thermometer code; the index and dampers of the search for a slot; the two indices and the dampers of that for
    /// a trace.
    pub fn search_lens(&self, slots: usize, partner_slots: usize) -> [usize; 6] {
        let dampers = |stages: &[Stage]| stages.iter().filter(|stage| stage.damping.is_some()).count();
        let trace_index = |slots: usize| if self.first_traceless < self.stages.len() { bits_for(slots) } else { 0 };
        let code = if slots > 1 { slots } else { 0 };
        [
            code,
            bits_for(slots),
            dampers(&self.stages),
            trace_index(slots),
            trace_index(partner_slots),
            dampers(&self.trace_stages),
        ]
    }
}

impl Decoder {
    fn plain(n: usize, slots: usize, partner_slots: usize, just_grown: bool) -> Self {
        let tests = slots - usize::from(just_grown);
        let gates = (12 * n * tests + (2 * n + 6) * (slots - 1) + 3 * n) as f64;
        Self {
            slots,
            partner_slots,
            just_grown,
            boost: None,
            error: Spectrum::new(n, slots, partner_slots).plain_error(),
            gates,
        }
    }

    pub fn search_qubits(&self) -> usize {
        self.boost
            .as_ref()
            .map_or(self.slots - 1, |boost| boost.search_lens(self.slots, self.partner_slots).iter().sum())
    }

    /// Brings the error down to `allowed`.
    fn boost(&mut self, n: usize, allowed: f64, amplifier: &mut Amplifier) {
        let spectrum = Spectrum::new(n, self.slots, self.partner_slots);
        let (band, traced) = (spectrum.slot_band(), spectrum.traced_share());
        // A leak ℓ is the sine of the angle to the right state, and the error is at most that angle.
        let leak_for = |error: f64| libm::sin(error.min(1.0)) * (1.0 - 1e-9);
        let round_gates = |slots: usize| (2 * (n + 1) * slots + 12 * n + 8 * bits_for(slots)) as f64;
        let slot_gates =
            |uses: f64| (uses + 1.0) / 2.0 * round_gates(self.slots - 1) + (2 * (n + 6) * self.slots) as f64;
        let option = |inner: Amplification, amplifier: &mut Amplifier| {
            let outer =
                amplifier.cheapest(inner.band.losing(traced), leak_for(POLYNOMIAL_SHARE * allowed), Phase::Real);
            // Each reflection errs by twice its search's leak, on the part of the state that has a trace.
            let (reflections, own_error) = ((outer.uses - 1.0) / 2.0, libm::asin(outer.band.leak));
            let magnified = 2.0 * reflections * (2.0 * reflections * traced.sqrt()).min(1.0);
            let trace = match reflections > 0.0 {
                true => amplifier.cheapest(spectrum.trace_band(), (allowed - own_error) / magnified, Phase::Any),
                false => Amplification::none(band),
            };
            let trace_gates = reflections * trace.uses * round_gates(self.slots + self.partner_slots - 2);
            let gates = slot_gates(inner.uses * outer.uses) + trace_gates;
            (gates, own_error + magnified * trace.band.leak, [inner, outer, trace])
        };
        let (gates, error, [inner, outer, trace]) = if self.partner_slots == 0 {
            let only = amplifier.cheapest(band, leak_for(allowed), Phase::Real);
            (
                slot_gates(only.uses),
                libm::asin(only.band.leak),
                [only, Amplification::none(band), Amplification::none(band)],
            )
        } else {
            // Inner stages need no test for traces, but cannot make up for the traces either.
            let inner = [1.0, 0.9, 0.6, 3.0 * traced.sqrt(), traced.sqrt(), 0.3 * traced.sqrt()]
                .map(|leak| amplifier.cheapest(band, leak, Phase::Real));
            let price = |(gates, _, parts): &(f64, f64, [Amplification; 3])| {
                gates * parts.iter().map(Amplification::penalty).product::<f64>()
            };
            let options = inner.into_iter().map(|inner| option(inner, amplifier));
            options.min_by(|a, b| price(a).total_cmp(&price(b))).expect("there are options")
        };
        let [inner, outer, trace_stages] = [inner, outer, trace].map(|part| amplifier.stages(&part));
        let boost = Boost { first_traceless: inner.len(), stages: [inner, outer].concat(), trace_stages };
        (self.boost, self.error, self.gates) = (Some(boost), error, gates);
    }
}

/// The decoders of these queries, in order. A list that has no slots yet needs none.
pub fn cheapest(n: usize, queries: &[UnitaryQuery], epsilon: f64) -> Result<Vec<Decoder>> {
    let (mut slots, mut decoders) = ([0, 0], Vec::new());
    for query in queries {
        let own = usize::from(query.kind.conjugates());
        if slots[1 - own] > 0 {
            decoders.push(Decoder::plain(n, slots[1 - own], slots[own], false));
        }
        slots[own] += 1;
        decoders.push(Decoder::plain(n, slots[own], slots[1 - own], true));
    }
    let allowed = epsilon.min(1.0).sqrt() * (1.0 - 1e-9);
    if decoders.iter().map(|decoder| decoder.error).sum::<f64>() <= allowed {
        return Ok(decoders);
    }
    if epsilon == 0.0 {
        bail!("polar is exact for one query only, so it needs an --epsilon above 0");
    }
    let (mut boosted, mut left) = (Vec::from_iter(&mut decoders), allowed);
    boosted.sort_by(|a, b| a.error.total_cmp(&b.error));
    boosted.retain(|decoder| {
        let stays_plain = left - decoder.error >= (1.0 - PLAIN_SHARE) * allowed;
        left -= if stays_plain { decoder.error } else { 0.0 };
        !stays_plain
    });
    // A larger decoder gets a larger share, and what one leaves goes to the next.
    let weight = |decoder: &Decoder| (decoder.slots * (decoder.slots + decoder.partner_slots)) as f64;
    let (mut weights, mut amplifier): (f64, _) =
        (boosted.iter().map(|decoder| weight(decoder)).sum(), Amplifier::default());
    for decoder in boosted {
        let share = left * weight(decoder) / weights;
        if decoder.error > share {
            decoder.boost(n, share, &mut amplifier);
        }
        (left, weights) = (left - decoder.error, weights - weight(decoder));
    }
    Ok(decoders)
}
