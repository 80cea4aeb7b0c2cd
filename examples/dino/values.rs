//! Dino's values, its implicit conversions and its operators, as funcons.
//!
//! `nil` is `null-value`, a vector is a list and a table a map. So a string is a vector of
//! characters, as it is in Dino.

use funcon_core::prelude::*;
use funcon_core::{Integer, Term};

funcon! {
    /// Raises the Dino exception of this name.
    Funcon raise(Name: strings) : =>empty-type ~> throw(Name)

    /// The value of a name. Unlike `bound`, it never fails, which would pass for a mismatch.
    Funcon declared(I: identifiers) : =>values ~> else(bound I, raise "accessop")

    /// The one format of floats that Dino has.
    Type doubles ~> floats(binary64)

    /// What arithmetic works on.
    Type numbers ~> integers | doubles

    /// The number that a text begins with, or 0.
    Built-in Funcon leading-number(_: strings) : =>numbers = |text: String| leading_number(&text);

    /// The value of a decimal numeral, whose digits `_` may part.
    Funcon numeral(S: strings) : =>numbers
        ~> leading-number [left-to-right-filter(not is-equal(given, '_'), list-elements S)]

    /// The arithmetic conversion.
    Funcon number(_: values) : =>numbers
    Rule number(N: numbers) ~> N
    Rule number(C: characters) ~> unicode-point(C)
    Rule number(S: strings) ~> leading-number(S)
    Rule number(_: ~(numbers | characters | strings)) ~> raise "optype"

    /// The integer conversion.
    Funcon whole-number(_: values) : =>integers
    Rule whole-number(N: integers) ~> N
    Rule whole-number(F: doubles)
        ~> if-true-else(
            compare("<", float-absolute-value(binary64, F), positive-infinity(binary64)),
            float-truncate(binary64, F),
            raise "optype")
    Rule whole-number(V: ~numbers) ~> whole-number number(V)

    /// The string conversion.
    Funcon spelling(_: values) : =>values
    Rule spelling(C: characters) ~> [C]
    Rule spelling(N: numbers) ~> to-string(N)
    Rule spelling(V: ~(numbers | characters)) ~> V

    /// Whether a value counts as true.
    Funcon is-nonzero(V: values) : =>booleans ~> not(compare("==", number V, 0))

    /// 1 for true and 0 for false.
    Funcon truth(B: booleans) : =>integers ~> if-true-else(B, 1, 0)

    /// Dino's `==`, which converts one operand to the kind of the other.
    Funcon equals(_: values, _: values) : =>booleans
    Rule equals(V: numbers | characters, W: numbers | characters) ~> compare("==", number V, number W)
    Rule equals(V: numbers | characters, W: ~(numbers | characters)) ~> is-equal(spelling V, W)
    Rule equals(V: ~(numbers | characters), W: values) ~> is-equal(V, spelling W)

    /// An integer as a float.
    Funcon widened(N: integers) : =>doubles ~> leading-number string-append(to-string N, ".0")

    /// Applies `==`, `<` or `<=`.
    Funcon compare(_: strings, _: numbers, _: numbers) : =>booleans
    Rule compare("==", M: integers, N: integers) ~> is-equal(M, N)
    Rule compare("<", M: integers, N: integers) ~> is-less(M, N)
    Rule compare("<=", M: integers, N: integers) ~> is-less-or-equal(M, N)
    Rule compare("==", F: doubles, G: doubles) ~> float-equal(binary64, F, G)
    Rule compare("<", F: doubles, G: doubles) ~> float-is-less(binary64, F, G)
    Rule compare("<=", F: doubles, G: doubles) ~> float-is-less-or-equal(binary64, F, G)
    Rule compare(Op: strings, M: integers, G: doubles) ~> compare(Op, widened M, G)
    Rule compare(Op: strings, F: doubles, N: integers) ~> compare(Op, F, widened N)

    /// Applies `+`, `-`, `*`, `/` or `%`. Division rounds towards zero.
    Funcon calculate(_: strings, _: numbers, _: numbers) : =>numbers
    Rule calculate("+", M: integers, N: integers) ~> integer-add(M, N)
    Rule calculate("-", M: integers, N: integers) ~> integer-subtract(M, N)
    Rule calculate("*", M: integers, N: integers) ~> integer-multiply(M, N)
    Rule calculate("/", M: integers, N: integers)
        ~> integer-multiply(
            if-true-else(is-less(integer-multiply(M, N), 0), -1, 1),
            else(
                checked integer-divide(integer-absolute-value M, integer-absolute-value N),
                raise "opvalue"))
    Rule calculate("%", M: integers, N: integers)
        ~> integer-subtract(M, integer-multiply(N, calculate("/", M, N)))
    Rule calculate("+", F: doubles, G: doubles) ~> float-add(binary64, F, G)
    Rule calculate("-", F: doubles, G: doubles) ~> float-subtract(binary64, F, G)
    Rule calculate("*", F: doubles, G: doubles) ~> float-multiply(binary64, F, G)
    Rule calculate("/", F: doubles, G: doubles) ~> float-divide(binary64, F, G)
    Rule calculate("%", F: doubles, G: doubles)
        ~> calculate("-", F, calculate("*", G, whole-number calculate("/", F, G)))
    Rule calculate(Op: strings, M: integers, G: doubles) ~> calculate(Op, widened M, G)
    Rule calculate(Op: strings, F: doubles, N: integers) ~> calculate(Op, F, widened N)

    /// The elements of a vector.
    Funcon elements(_: values) : =>values*
    Rule elements([V*: values*]) ~> V*
    Rule elements(_: ~lists(_)) ~> raise "optype"

    /// Dino's `#`.
    Funcon size(_: values) : =>natural-numbers
    Rule size(M: maps(_, _)) ~> set-size dom(M)
    Rule size(V: ~maps(_, _)) ~> length elements spelling(V)

    /// The element of a vector at an index from 0, or of a table at a key.
    Funcon element(_: values, _: values) : =>values
    Rule element(M: maps(_, _), K: values) ~> else(checked map-lookup(M, K), raise "keyvalue")
    Rule element([V*: values*], I: values)
        ~> give(whole-number I, else(
            sequential(check-true is-less(-1, given), checked index(integer-add(given, 1), V*)),
            raise "indexvalue"))
    Rule element(_: ~(lists(_) | maps(_, _)), _: values) ~> raise "indexop"

    /// `N` copies of a value, and none if `N` is negative.
    Funcon copies(N: integers, V: values) : =>values*
        ~> n-of(if-true-else(is-less(N, 0), 0, N), V)

    /// The table of some entries, whose keys must differ.
    Funcon table(E*: (tuples(values, values))*) : =>maps(values, values)
        ~> else(checked map(E*), raise "keyvalue")
}

funcon! {
    /// A parameter of a class.
    Datatype parameters ::= required | optional(_: values) | variadic

    /// A class: its name, its parameters, and the names of itself and all that it uses.
    Datatype dino-classes ::= dino-class(_: identifiers, _: lists(parameters), _: sets(identifiers))

    /// An object: its class, and a value for each parameter.
    Datatype instances ::= instance(_: dino-classes, _: lists(values))

    /// The names of a class and of all that it uses.
    Funcon ancestry(_: values) : =>sets(identifiers)
    Rule ancestry(dino-class(_, _, S)) ~> S
    Rule ancestry(_: ~dino-classes) ~> raise "callop"

    /// Calls a class.
    Funcon instantiate(_: values, _: lists(values)) : =>instances
    Rule instantiate(dino-class(I, Ps, S), Vs: lists(_))
        ~> instance(dino-class(I, Ps, S), [arguments(Ps, Vs)])
    Rule instantiate(_: ~dino-classes, _: lists(_)) ~> raise "callop"

    /// One value for each parameter. The arguments for `...` become one vector.
    Funcon arguments(_: lists(parameters), _: lists(values)) : =>values*
    Rule arguments([], []) ~> ( )
    Rule arguments([variadic], Vs: lists(_)) ~> Vs
    Rule arguments([required, P*], [V, V*]) ~> (V, arguments([P*], [V*]))
    Rule arguments([optional(_), P*], [V, V*]) ~> (V, arguments([P*], [V*]))
    Rule arguments([optional(V), P*], []) ~> (V, arguments([P*], []))
    Rule arguments([required, _*], []) ~> raise "parnumber"
    Rule arguments([], [_, _*]) ~> raise "parnumber"
}

/// Reads as C's `strtol` and `strtod` do: the longest start of the text that is a number.
fn leading_number(text: &str) -> Term {
    let text = text.trim_start();
    let digits_from = |at: usize| at + text[at..].bytes().take_while(u8::is_ascii_digit).count();
    let past =
        |at: usize, marks: &str| at + usize::from(text[at..].starts_with(|c| marks.contains(c)));
    let whole = digits_from(past(0, "+-"));
    let fraction = digits_from(past(whole, "."));
    let exponent = digits_from(past(past(fraction, "eE"), "+-"));
    let mut floats = [exponent, fraction].into_iter().filter(|&end| end > whole);
    match floats.find_map(|end| text[..end].parse::<f64>().ok()) {
        Some(float) => float.into(),
        None => Integer::from_digits(text[..whole].trim_start_matches('+'), 10)
            .map_or(0.into(), Term::from),
    }
}
