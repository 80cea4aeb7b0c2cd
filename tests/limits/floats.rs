//! A NaN has the same bits on both engines, and prints as what it is.

use funcon_core::{Runner, Term};

use crate::{ENGINES, read};

#[test]
fn a_division_of_zeros_is_the_quiet_nan() {
    for engine in ENGINES {
        let mut runner = Runner::new().engine(engine).input([Term::from(0.0)]);
        assert_eq!(runner.run(&read(include_str!("cases/nan_sign.fct"))).value(), Some(true));
    }
}

#[test]
fn every_operation_gives_the_one_quiet_nan() {
    let operations = [
        "float-add(FF, read, pos-inf FF)",
        "float-subtract(FF, neg-inf FF, read)",
        "float-multiply(FF, read, float(FF, 0, 0, 0))",
        "float-divide(FF, read, pos-inf FF)",
        "float-sqrt(FF, read)",
        "float-log(FF, read)",
        "float-sin(FF, read)",
        "float-remainder(FF, read, float-pi FF)",
        "float-multiply-add(FF, read, float-pi FF, pos-inf FF)",
    ];
    for format in ["binary32", "binary64"] {
        let term = |text: &str| read(&text.replace("FF", format));
        for operand in ["negative-infinity FF", "sNaN FF", "float-negate(FF, qNaN FF)"] {
            for (operation, engine) in operations.iter().flat_map(|it| ENGINES.map(|e| (it, e))) {
                let run = Runner::new().engine(engine).input([term(operand)]).run(&term(operation));
                assert_eq!(
                    run.value(),
                    Some(term("qNaN FF")),
                    "{engine:?}: {operation}, {operand}"
                );
            }
        }
    }
}

#[test]
fn each_nan_prints_as_itself_and_reads_back() {
    let cases: [(Term, &str); 6] = [
        (f64::from_bits(0x7ff8 << 48).into(), "quiet-not-a-number(binary64)"),
        (f64::from_bits(0x7ff4 << 48).into(), "signaling-not-a-number(binary64)"),
        (f32::from_bits(0x7fc0 << 16).into(), "quiet-not-a-number(binary32)"),
        (f32::from_bits(0x7fa0 << 16).into(), "signaling-not-a-number(binary32)"),
        (
            f64::from_bits(0xfff8 << 48).into(),
            "float-negate(binary64, quiet-not-a-number(binary64))",
        ),
        (
            f32::from_bits(0xffa0 << 16).into(),
            "float-negate(binary32, signaling-not-a-number(binary32))",
        ),
    ];
    for (nan, text) in cases {
        assert_eq!(nan.to_string(), text);
        assert_eq!(read(text), nan);
        let computed = read(&text.replace("(binary", "(first binary"));
        assert_eq!(Runner::new().run(&computed).value(), Some(nan));
    }
}
