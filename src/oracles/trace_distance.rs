//! The error of a sampler that is close to the ideal oracle for its caller only.

use std::ops::AddAssign;

/// A bound on the trace distance between the caller's views, with the sampler's memory traced out.
///
/// It is not a block's 2-norm error, and no [`Builder`](crate::circuit::Builder) takes it: the circuit's state may be
/// far from the ideal one, so the bound says nothing about the circuit under a control, or about its adjoint.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TraceDistance(f64);

impl TraceDistance {
    /// No trace distance is above 1.
    pub fn new(bound: f64) -> Self {
        Self(bound.min(1.0))
    }

    pub fn bound(self) -> f64 {
        self.0
    }
}

impl AddAssign for TraceDistance {
    fn add_assign(&mut self, other: Self) {
        *self = Self::new(self.0 + other.0);
    }
}
