//! The steps that add an entry to a sorted list, or take one out, in superposition.
//!
//! All three rest on one fact: an entry picked uniformly from a list is, once its value x is known, uniform over the
//! run of entries equal to x. That superposition depends on the list and x alone, so it can be unprepared.

mod draw;
mod grow;
mod list;
mod run;
mod stopping;

#[cfg(test)]
mod tests;

pub use draw::{draw, draw_in_place};
pub use grow::{grow, pick_value};
pub use list::{Shape, compute_matches, toggle_following};
pub use run::{
    compute_run_bounds, erase_offset, erase_offset_by_counting, erase_position, subtract_preceding, to_binary,
};
