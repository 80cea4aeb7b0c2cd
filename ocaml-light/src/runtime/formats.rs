//! The formats of `Printf`.
//!
//! With no types, a format is an ordinary string, read when it is used. `stdlib/printf.ml`
//! gathers the arguments; the built-ins here split the format and convert one argument.

use funcon_core::prelude::*;
use funcon_core::{Fault, Term, View};

use super::numbers;
use super::strings::{constructor_name, escaped, string_value, text_of};

funcon! {
    /// Splits a format into a list of `` `Text s ``, `` `Convert (conversion, stars) ``,
    /// `` `Printer `` for `%a` and `` `Action `` for `%t`.
    Built-in Funcon format-pieces(_: strings) : =>lists(variants(_)) = pieces;

    /// The text of a value under a conversion such as `%5d`, given a number for each `*` in it.
    Built-in Funcon converted(_: strings, _: lists(integers), _: values) : =>strings = convert;
}

fn pieces(format: String) -> Result<Vec<Term>, Fault> {
    let tag = |name: &str, value| Term::datatype("variant", [name.into(), value]);
    let text = |text: &str| tag("`Text", string_value(text));
    let mut pieces = Vec::new();
    let mut rest = format.as_str();
    while let Some((before, after)) = rest.split_once('%') {
        pieces.extend((!before.is_empty()).then(|| text(before)));
        let modifiers =
            after.len() - after.trim_start_matches(|c| "-+ #*.0123456789lLn".contains(c)).len();
        let letter = after[modifiers..]
            .chars()
            .next()
            .ok_or_else(|| Fault::new("the format ends in `%`"))?;
        let conversion;
        (conversion, rest) = after.split_at(modifiers + letter.len_utf8());
        pieces.push(match letter {
            '%' | '@' => text(&letter.to_string()),
            ',' | '!' => continue,
            'a' => tag("`Printer", Term::tuple([])),
            't' => tag("`Action", Term::tuple([])),
            _ if "diuxXosScCfFeEgGbB".contains(letter) => {
                let stars = conversion.matches('*').count() as i64;
                tag("`Convert", Term::tuple([string_value(conversion), stars.into()]))
            }
            _ => {
                return Err(Fault::new(format!("the conversion `%{conversion}` is not supported")));
            }
        });
    }
    pieces.extend((!rest.is_empty()).then(|| text(rest)));
    Ok(pieces)
}

/// What follows a `%`.
struct Conversion {
    flags: String,
    width: usize,
    precision: Option<usize>,
    letter: char,
}

/// Rust's formatting takes no greater precision.
const MOST_PRECISION: usize = 60_000;

impl Conversion {
    fn read(text: &str, stars: &[i64]) -> Option<Self> {
        let letter = text.chars().last()?;
        let text = text.strip_suffix(letter)?.trim_end_matches(['l', 'L', 'n']);
        let sizes = text.trim_start_matches(['-', '+', ' ', '#', '0']);
        let mut flags = text[..text.len() - sizes.len()].to_owned();
        let mut stars = stars.iter().copied();
        let mut size = |text: &str| match text {
            "" => Some(0),
            "*" => stars.next(),
            digits => digits.parse().ok(),
        };
        let (width, precision) = match sizes.split_once('.') {
            Some((width, precision)) => (size(width)?, Some(size(precision)?)),
            None => (size(sizes)?, None),
        };
        flags.extend((width < 0).then_some('-'));
        let precision = precision.map(|digits| digits.unsigned_abs() as usize);
        let fits = precision.is_none_or(|digits| digits <= MOST_PRECISION);
        fits.then_some(Self { flags, width: width.unsigned_abs() as usize, precision, letter })
    }

    fn apply(&self, value: &Term) -> Option<String> {
        let text = match self.letter {
            's' => text_of(value)?,
            'S' => format!("\"{}\"", escaped(&text_of(value)?, '"', false)),
            'c' => return Some(value.to::<char>()?.to_string()),
            'C' => {
                return Some(format!(
                    "'{}'",
                    escaped(&value.to::<char>()?.to_string(), '\'', false)
                ));
            }
            'b' | 'B' => value.to::<bool>()?.to_string(),
            'd' | 'i' | 'u' | 'x' | 'X' | 'o' => return self.integer(value),
            _ => return Some(self.float(value.to()?)),
        };
        Some(self.padded("", &text, false))
    }

    fn integer(&self, value: &Term) -> Option<String> {
        let (number, width): (i64, u32) = match value.view() {
            View::Apply("sized-integer", mut parts) => {
                (parts.next()?.to()?, if parts.next()?.to() == Some('l') { 32 } else { 64 })
            }
            _ => (value.to()?, 63),
        };
        let bits = number as u64 & u64::MAX >> (64 - width);
        let marked = |mark| {
            if self.flags.contains('#') && number != 0 { mark } else { "" }
        };
        let (prefix, digits) = match self.letter {
            'x' => (marked("0x"), format!("{bits:x}")),
            'X' => (marked("0X"), format!("{bits:X}")),
            'o' => (marked("0"), format!("{bits:o}")),
            'u' => ("", self.grouped(bits)),
            _ => (self.sign(number < 0), self.grouped(number.unsigned_abs())),
        };
        let least = self.precision.unwrap_or(0);
        Some(self.padded(prefix, &format!("{digits:0>least$}"), self.precision.is_none()))
    }

    /// Decimal digits, which the flag `#` sets in threes.
    fn grouped(&self, number: u64) -> String {
        match number {
            1000.. if self.flags.contains('#') => {
                format!("{}_{:03}", self.grouped(number / 1000), number % 1000)
            }
            _ => number.to_string(),
        }
    }

    fn float(&self, number: f64) -> String {
        let (size, precision) = (number.abs(), self.precision.unwrap_or(6));
        let digits = match self.letter {
            'F' if !number.is_finite() => {
                return self.padded("", numbers::ocaml_name(number), false);
            }
            _ if !number.is_finite() => numbers::c_name(size),
            'F' => numbers::pointed(numbers::general(size, self.precision.unwrap_or(12))),
            'f' => format!("{size:.precision$}"),
            'e' | 'E' => numbers::scientific(size, precision),
            _ => numbers::general(size, precision),
        };
        let digits = if "EG".contains(self.letter) { digits.to_uppercase() } else { digits };
        self.padded(self.sign(number.is_sign_negative()), &digits, number.is_finite())
    }

    fn sign(&self, negative: bool) -> &'static str {
        match negative {
            true => "-",
            false => ["+", " "].into_iter().find(|flag| self.flags.contains(flag)).unwrap_or(""),
        }
    }

    fn padded(&self, prefix: &str, text: &str, takes_zeros: bool) -> String {
        let room = self.width.saturating_sub(prefix.len() + text.chars().count());
        if self.flags.contains('-') {
            [prefix, text, &" ".repeat(room)].concat()
        } else if takes_zeros && self.flags.contains('0') {
            [prefix, &"0".repeat(room), text].concat()
        } else {
            [&" ".repeat(room), prefix, text].concat()
        }
    }
}

fn convert(text: String, stars: Vec<i64>, value: Term) -> Result<String, Fault> {
    let conversion = Conversion::read(&text, &stars)
        .ok_or_else(|| Fault::new(format!("the conversion `%{text}` is not supported")))?;
    Fault::check_size(conversion.width)?;
    conversion
        .apply(&value)
        .ok_or_else(|| Fault::new(format!("`%{text}` takes a value of another type")))
}

/// `Printexc.to_string`, which shows only the arguments that are numbers or strings.
pub(super) fn exception_text(exception: Term) -> Result<String, Fault> {
    let parts = match exception.view() {
        View::Apply("variant", mut parts) => parts.next().zip(parts.next()),
        _ => None,
    };
    let (id, argument) = parts.ok_or_else(|| Fault::new("this is not an exception"))?;
    let name = constructor_name(id);
    let place = |what: &str, length: i64| {
        let (file, line, column) = argument.to::<(Term, i64, i64)>()?;
        let (file, end) = (text_of(&file)?, column + length);
        Some(format!("File \"{file}\", line {line}, characters {column}-{end}: {what} failed"))
    };
    let special = match name.as_str() {
        "Stack_overflow" => Some("Stack overflow".to_owned()),
        "Out_of_memory" => Some("Out of memory".to_owned()),
        "Match_failure" => place("Pattern matching", 5),
        "Assert_failure" => place("Assertion", 6),
        _ => None,
    };
    let arguments: Vec<String> = match argument.view() {
        View::Apply("tuple", parts) => parts.map(argument_text).collect(),
        _ => vec![argument_text(argument)],
    };
    let plain =
        if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) };
    Ok(special.unwrap_or(plain))
}

fn argument_text(value: &Term) -> String {
    match (text_of(value), value.view()) {
        (Some(text), _) => format!("\"{}\"", escaped(&text, '"', false)),
        (_, View::Float(number)) => numbers::short_text(number),
        _ => super::hashing::as_word(value).map_or_else(|| "_".to_owned(), |word| word.to_string()),
    }
}
