//! Moving one entry of a list to a quantum position.

use super::{Sweep, one_hot_to_thermometer, swap_if, whole};
use crate::circuit::{Builder, Minimize, Reg};

/// Moves up each entry whose qubit of the thermometer `moves` is set. The last slot's content sinks into the gap.
pub fn move_up(b: &mut Builder, list: Reg, moves: Reg) {
    let (slots, width) = (moves.len() + 1, list.len() / (moves.len() + 1));
    if b.minimize() != Minimize::Depth || slots < 4 {
        return Sweep::down("shift", moves.len()).run(b, [(moves, 1), (list, width)], |b, [moves, pair]| {
            swap_if(b, moves.at(0), pair.entry(0, width), pair.entry(1, width));
        });
    }
    // If the gap is in the lower part, the last slots of the two parts trade places. Each part then shifts on its own.
    b.shared("shift", &[], [list, moves], |b, [list, moves]| {
        let lower = slots.next_power_of_two() / 2;
        swap_if(b, moves.at(lower - 1), list.entry(lower - 1, width), list.entry(slots - 1, width));
        move_up(b, list.slice(0..lower * width), moves.slice(0..lower - 1));
        move_up(b, list.slice(lower * width..list.len()), moves.slice(lower..slots - 1));
    });
}

/// Brings the last entry of `list` to the place that the one-hot `place` names, if it names any. The other entries may
/// change their order, in a way that depends on the place alone.
pub fn move_last_to(b: &mut Builder, list: Reg, place: Reg) {
    let (others, width) = (place.len() - 1, list.len() / place.len());
    let place = place.slice(0..others);
    if b.minimize() == Minimize::Depth && others > 3 {
        return b.within(|b| one_hot_to_thermometer(b, place), |b| move_up(b, list, place));
    }
    let lanes = [(place, 1), (list.slice(0..others * width), width), whole(list.entry(others, width))];
    Sweep::up("swap_away", others).run(b, lanes, |b, [chosen, entry, last]| swap_if(b, chosen.at(0), entry, last));
}
