//! Reading and writing numbers as OCaml does.

/// The `int` that agrees with `number` in its last 63 bits.
pub(crate) fn wrapped(number: i64) -> i64 {
    number << 1 >> 1
}

/// `int_of_float`. Beyond 64 bits OCaml leaves it open, and gives 0 on x86-64.
pub(super) fn truncated(number: f64) -> i64 {
    if number.abs() < 2f64.powi(63) { wrapped(number as i64) } else { 0 }
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Reads an integer of `width` bits. Only plain decimal is signed: the other forms may fill
/// every bit, and wrap round.
pub(crate) fn read_integer(text: &str, width: u32) -> Option<i64> {
    let (negative, text) = split_sign(text);
    let prefixed = match text.get(..2) {
        Some("0x" | "0X") => Some(16),
        Some("0o" | "0O") => Some(8),
        Some("0b" | "0B") => Some(2),
        Some("0u" | "0U") => Some(10),
        _ => None,
    };
    let (radix, digits) = prefixed.map_or((10, text), |radix| (radix, &text[2..]));
    digits.chars().next()?.to_digit(radix)?;
    let size = u64::from_str_radix(&digits.replace('_', ""), radix).ok()?;
    let most = match prefixed {
        Some(_) => u64::MAX >> (64 - width),
        None => (1 << (width - 1)) - u64::from(!negative),
    };
    let number = if negative { size.wrapping_neg() } else { size } as i64;
    (size <= most).then_some(number << (64 - width) >> (64 - width))
}

/// Reads a decimal or hexadecimal float, `nan` or `inf`.
pub(crate) fn read_float(text: &str) -> Option<f64> {
    let text = text.trim_start().replace('_', "").to_ascii_lowercase();
    let (negative, unsigned) = split_sign(&text);
    match unsigned.strip_prefix("0x") {
        Some(digits) => read_hexadecimal(digits).map(|size| if negative { -size } else { size }),
        None => text.parse().ok(),
    }
}

fn read_hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once('p').unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mut exponent = i64::from(exponent.parse::<i32>().ok()?) - 4 * fraction.len() as i64;
    let mut mantissa = 0u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // Digits beyond the precision count only for rounding.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    // In parts, since the whole power of two may be out of range where the result is not.
    let exponent = exponent.clamp(-2000, 2000) as i32;
    let scaled = mantissa as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
    (whole.len() + fraction.len() > 0).then_some(scaled)
}

fn digits_and_exponent(number: f64, decimals: usize) -> (String, i32) {
    let text = format!("{number:.decimals$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (digits.to_owned(), exponent.parse().unwrap_or(0))
}

/// C's `%e`, for a finite number.
pub(super) fn scientific(number: f64, decimals: usize) -> String {
    let (digits, exponent) = digits_and_exponent(number, decimals);
    format!("{digits}e{exponent:+03}")
}

/// C's `%g`, for a finite number.
pub(super) fn general(number: f64, precision: usize) -> String {
    let decimals = precision.max(1) - 1;
    let (digits, exponent) = digits_and_exponent(number, decimals);
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    match usize::try_from(decimals as i32 - exponent) {
        Ok(decimals) if exponent >= -4 => trimmed(&format!("{number:.decimals$}")),
        _ => format!("{}e{exponent:+03}", trimmed(&digits)),
    }
}

/// Adds the point that tells a float from an integer.
pub(super) fn pointed(text: String) -> String {
    if text.contains(['.', 'e']) { text } else { text + "." }
}

/// What C prints for a number that is not finite.
pub(super) fn c_name(number: f64) -> String {
    let sign = if number.is_sign_negative() { "-" } else { "" };
    format!("{sign}{}", if number.is_nan() { "nan" } else { "inf" })
}

/// What OCaml calls a number that is not finite.
pub(super) fn ocaml_name(number: f64) -> &'static str {
    match number {
        f64::INFINITY => "infinity",
        f64::NEG_INFINITY => "neg_infinity",
        _ => "nan",
    }
}

/// `string_of_float`.
pub(super) fn short_text(number: f64) -> String {
    if number.is_finite() { pointed(general(number, 12)) } else { c_name(number) }
}

/// The toplevel's text of a float: the first of three precisions that reads back.
pub(super) fn exact_text(number: f64) -> String {
    if !number.is_finite() {
        return ocaml_name(number).to_owned();
    }
    let mut texts = [12, 15].into_iter().map(|precision| general(number, precision));
    pointed(texts.find(|text| text.parse() == Ok(number)).unwrap_or_else(|| general(number, 18)))
}
