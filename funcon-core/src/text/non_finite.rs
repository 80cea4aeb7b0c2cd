//! The floats that have no numeral, which are written as the funcons that give them.
//!
//! Only a host can make a NaN with another payload. It is written as the library's of its kind.

use crate::term::Term;

const NEGATE: &str = "float-negate";

/// The name of a format, the positions of its sign bit and its quiet bit, and its infinity.
type Format = (&'static str, u32, u32, u64);

const FORMATS: [Format; 2] =
    [("binary64", 63, 51, 0x7ff0 << 48), ("binary32", 31, 22, 0x7f80 << 16)];

fn funcons((_, sign, quiet, infinity): Format) -> [(&'static str, u64); 4] {
    [
        ("positive-infinity", infinity),
        ("negative-infinity", infinity | 1 << sign),
        ("quiet-not-a-number", infinity | 1 << quiet),
        ("signaling-not-a-number", infinity | 1 << (quiet - 1)),
    ]
}

/// The text of the infinity or the NaN that has these bits.
pub(super) fn non_finite_text(bits: u64, format: &str) -> String {
    let found @ (_, sign, quiet, _) = FORMATS[usize::from(format != FORMATS[0].0)];
    let all = funcons(found);
    if let Some((name, _)) = all.iter().find(|funcon| funcon.1 == bits) {
        return format!("{name}({format})");
    }
    let nan = format!("{}({format})", all[if bits >> quiet & 1 == 1 { 2 } else { 3 }].0);
    if bits >> sign == 1 { format!("{NEGATE}({format}, {nan})") } else { nan }
}

/// The float that the library's funcon `name` gives, if that is how the float is written.
pub(super) fn non_finite_value(name: &str, args: &[Term]) -> Option<Term> {
    let (format, operands) = args.split_first().filter(|it| it.0.head().is_constructor())?;
    let format = FORMATS.into_iter().find(|it| it.0 == format.head().name())?;
    let is_wide = format == FORMATS[0];
    let bits = match operands {
        [] => funcons(format).into_iter().find(|funcon| funcon.0 == name)?.1,
        [nan] if name == NEGATE && is_wide => (-nan.as_float().filter(|x| x.is_nan())?).to_bits(),
        [nan] if name == NEGATE => (-nan.as_float32().filter(|x| x.is_nan())?).to_bits().into(),
        _ => return None,
    };
    Some(if is_wide { f64::from_bits(bits).into() } else { f32::from_bits(bits as u32).into() })
}
