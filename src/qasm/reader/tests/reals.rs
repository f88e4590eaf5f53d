//! Real numbers, against digits from mpmath.

use super::{assert_same, ops};
use crate::circuit::Op;
use crate::qasm::reader::parse_angle;

#[test]
fn functions_are_right_to_a_hundred_decimals() {
    for (expression, digits) in [
        (
            "sqrt(2)",
            "1.4142135623730950488016887242096980785696718753769480731766797379907324784621070388503875343276415727",
        ),
        (
            "1/pi",
            "0.3183098861837906715377675267450287240689192914809128974953346881177935952684530701802276055325061719",
        ),
        (
            "arccos(1/3)",
            "1.2309594173407746821349291782479873757103400093550948390555483336639923144782560878532516201708609211",
        ),
        (
            "arcsin(-0.9)",
            "-1.1197695149986341866866770558453996158951621864033028823756818639144375371065333366735674400308878320",
        ),
        (
            "arccos(-1) - arcsin(sqrt(2)^2/2)",
            "1.5707963267948966192313216916397514420985846996875529104874722961539082031431044993140174126710585339",
        ),
        (
            "arctan(7)*tan(2)",
            "-3.1222018703221225776750088380463053080741191703676827932083048886291424474758792843119161414556076700",
        ),
        (
            "euler^pi - ln(0.3)",
            "24.3446654371052049983518325857103858832197171734062355177436799768544206671491962968793534473434154292",
        ),
        (
            "sin(1e300) + cos(pi*pi)",
            "-1.8884357870934480627694558347723494418554072207235664280721661812790774137631971828722270622864482095",
        ),
        (
            "(exp(1e-40) - 1)*1e40",
            "1.0000000000000000000000000000000000000000500000000000000000000000000000000000000016666666666666666666",
        ),
        (
            "exp(-200)*1e87",
            "1.3838965267367375306486814569790846854030475823394772093939253531124360304509929878087989822870270409",
        ),
    ] {
        assert_eq!(&parse_angle(expression).unwrap().to_decimal(108)[..digits.len()], digits, "{expression}");
    }
}

#[test]
fn a_fractional_power_keeps_its_precision() {
    // The root of Ry(1)·Z has the eigenvector (cos 1/2, sin 1/2), so it starts by turning that to |0⟩.
    let root = ops("qubit q; gate g a { z a; ry(2) a; } pow(0.5) @ g q;");
    let angles: Vec<_> = root.iter().filter_map(Op::as_gate).filter_map(|gate| gate.angle.clone()).collect();
    let expected = [parse_angle("-1").unwrap(), parse_angle("pi/2").unwrap()];
    assert_eq!(
        [&angles[1], &angles[angles.len() - 3]].map(|angle| angle.to_decimal(100)),
        expected.map(|angle| angle.to_decimal(100))
    );
}

#[test]
fn reals_are_rounded_to_a_float_before_they_are_cut_or_compared() {
    for holds in [
        "int(log(8) / log(2)) == 3 && floor(log(1000) / log(10)) == 3 && ceiling(log(2 ** 29) / log(2)) == 29",
        "floor(sqrt(2) ** 2) == 2 && ceiling(sqrt(3) * sqrt(3)) == 3 && int(exp(log(7))) == 7",
        "floor(sin(pi)) == 0 && ceiling(cos(pi / 2)) == 0 && sin(pi / 6) == 0.5",
        "int(1.5707963267948966 / (pi / 2)) == 1 && int(-2.7) == -2 && floor(-2.5) == -3",
        "floor(5.5) / 2 == 2.5 && floor(7 / 2) == 3 && 7.5 % 2 == 1.5 && 0.1 + 0.2 == 0.3",
        "float[64](0.1) + 0.2 != 0.3 && float[64](0.1) == 0.1 && float[32](0.1) != 0.1",
        "float[32](16777217) == 16777216 && float[32](16777216) + 1 == 16777216 && float[16](1e-8) == 0",
        "(-2.0) ** 3 == -8 && 2 ** -2 == 0.25 && 4 ** 0.5 == 2 && 0.0 ** 0.5 == 0 && exp(-1000) < 1e-300",
    ] {
        assert_same(&format!("if ({holds}) x q[0];"), "x q[0];");
    }
}
