//! Names that other readers accept.

use crate::circuit::Circuit;
use crate::spec::QasmVersion;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

const RESERVED_IN_BOTH: &str = "OPENQASM include qreg creg gate opaque measure reset barrier if pi sin cos tan exp ln sqrt \
    U CX id x y z h s sdg t tdg sx sxdg rx ry rz p u u0 u1 u2 u3 cx cy cz ch cp crx cry crz cu cu1 cu3 swap ccx cswap \
    csx rxx rzz rccx rc3x c3x c3sqrtx c4x asin acos atan";
const RESERVED_IN_3: &str = "defcalgrammar def cal defcal extern box let break continue else end return for while in switch \
    case default pragma input output const readonly mutable qubit bool bit int uint float angle complex array void duration \
    stretch gphase inv pow ctrl negctrl dim durationof delay true false im tau euler phase cphase arccos arcsin arctan \
    ceiling floor log mod popcount rotl rotr real imag sizeof nop π τ ℇ";

fn is_reserved(name: &str, version: QasmVersion) -> bool {
    let newer = if version == QasmVersion::Three { RESERVED_IN_3 } else { "" };
    RESERVED_IN_BOTH.split(' ').chain(newer.split(' ')).any(|reserved| reserved == name)
}

/// OpenQASM 3 takes any Unicode letter, and OpenQASM 2 only those of ASCII.
fn is_letter(character: char, version: QasmVersion) -> bool {
    character.is_ascii_alphabetic()
        || version == QasmVersion::Three
            && (character.general_category_group() == GeneralCategoryGroup::Letter
                || character.general_category() == GeneralCategory::LetterNumber)
}

/// The nearest spelling that the version allows. OpenQASM 2 wants a small letter first.
fn spelled_for(name: &str, version: QasmVersion) -> String {
    let legal = |character: char| match character {
        '₀'..='₉' => char::from(b'0' + (character as u32 - '₀' as u32) as u8),
        _ if character.is_ascii_digit() || is_letter(character, version) => character,
        _ => '_',
    };
    let mut name: String = name.chars().map(legal).collect();
    if version == QasmVersion::Two && !name.starts_with(|first: char| first.is_ascii_lowercase()) {
        name.insert_str(0, "r_");
    }
    if is_reserved(&name, version) {
        name.push('_');
    }
    name
}

/// Renames the registers whose names the version forbids, and returns each change as (old, new).
pub fn legalise_names(circuit: &mut Circuit, version: QasmVersion) -> Vec<(String, String)> {
    let mut changes = Vec::new();
    let quantum = circuit.registers.len();
    for at in 0..quantum + circuit.bit_registers.len() {
        let old =
            if at < quantum { &circuit.registers[at].name } else { &circuit.bit_registers[at - quantum].name }.clone();
        let spelled = spelled_for(&old, version);
        if spelled != old {
            let new = circuit.unused_name(&spelled);
            *if at < quantum {
                &mut circuit.registers[at].name
            } else {
                &mut circuit.bit_registers[at - quantum].name
            } = new.clone();
            changes.push((old, new));
        }
    }
    changes
}
