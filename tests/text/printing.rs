use fastrand::Rng;
use funcon_core::prelude::*;
use funcon_core::{Integer, Map, Multiset, Runner, Set, Term};

fn several<T>(rng: &mut Rng, mut make: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..4)).map(|_| make(rng)).collect()
}

fn character(rng: &mut Rng) -> char {
    let awkward =
        rng.choice("\"'\\\n\t\0 01a&-}{/\u{7f}\u{301}\u{feff}日".chars().collect::<Vec<_>>());
    awkward.filter(|_| rng.bool()).unwrap_or_else(|| rng.char(..))
}

fn any_type(rng: &mut Rng, depth: u32) -> Term {
    if depth == 0 {
        return if rng.bool() { term!(atoms) } else { term!(lists(_)) };
    }
    let [a, b] = [(); 2].map(|()| {
        let depth = rng.u32(..depth);
        any_type(rng, depth)
    });
    match rng.u8(..10) {
        0 => term!((#a)*),
        1 => term!((#a)+),
        2 => term!((#a)?),
        3 => term!((#a)^3),
        4 => term!(~(#a)),
        5 => term!((#a) | (#b)),
        6 => term!((#a) & (#b)),
        7 => term!(=>(#a)),
        8 => term!((#a) => (#b)),
        _ => term!(maps(#a, #b)),
    }
}

fn ground_value(rng: &mut Rng, depth: u32) -> Term {
    let part = |rng: &mut Rng| ground_value(rng, depth - 1);
    match rng.u8(..if depth == 0 { 8 } else { 14 }) {
        0 => rng.i64(-3..3).into(),
        1 => (Integer::from(rng.i64(..)) * Integer::from(rng.i64(..))).into(),
        2 => Some(f64::from_bits(rng.u64(..))).filter(|x| !x.is_nan()).unwrap_or(-0.0).into(),
        3 => Some(f32::from_bits(rng.u32(..))).filter(|x| !x.is_nan()).unwrap_or(f32::NAN).into(),
        4 => [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -0.0, 1.0, 1e21][rng.usize(..6)].into(),
        5 => character(rng).into(),
        6 => several(rng, character).into(),
        7 => any_type(rng, 3),
        8 => Term::list(several(rng, part)),
        9 => Term::tuple(several(rng, part)),
        10 => {
            let name = ["Some", "print", "true", "int-add", "a b", ""][rng.usize(..6)];
            Term::datatype(name, several(rng, part))
        }
        11 => several(rng, part).into_iter().collect::<Set>().into(),
        12 => {
            let entries = several(rng, |rng| (part(rng), rng.bool().then(|| part(rng))));
            entries.into_iter().collect::<Map>().into()
        }
        _ => {
            let mut multiset = Multiset::new();
            for element in several(rng, part) {
                multiset.set_count(element, rng.usize(1..3));
            }
            multiset.into()
        }
    }
}

fn any_term(rng: &mut Rng, depth: u32) -> Term {
    if depth == 0 {
        return if rng.bool() { term!(given) } else { ground_value(rng, 2) };
    }
    let [a, b] = [(); 2].map(|()| {
        let depth = rng.u32(..depth);
        any_term(rng, depth)
    });
    match rng.u8(..8) {
        0 => term!(give(#a, #b)),
        1 => term!(sequential(print(), #a, #b)),
        2 => term!(function(abstraction(#a))),
        3 => term!({read |-> #a, #b |-> ( )}),
        4 => term!({#a, read}),
        5 => term!([#a, #b]),
        6 => term!(tuple(fail, #a)),
        _ => a,
    }
}

#[test]
fn printing_a_term_and_reading_it_back_changes_nothing() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let term = Term::sequence(several(rng, |rng| any_term(rng, 4)));
        assert_eq!(term.to_string().parse(), Ok(term.clone()), "seed {seed}");
        assert_eq!(format!("{term:#}").parse(), Ok(term), "seed {seed}, laid out");
    }
}

#[test]
fn values_are_printed_in_the_usual_notation() {
    let texts = [
        "[1, 2]",
        "[]",
        r#"tuple(1, "a")"#,
        "tuple( )",
        r#"{"x" |-> 9}"#,
        "{1 |-> ( )}",
        "{1, 2}",
        "{ }",
        "map( )",
        "'c'",
        "-3",
        "1.0",
        "( )",
        "(1, 2)",
        r#""a\n\"é""#,
        "multiset(1, 1, 2)",
        r#"variable(atom("@1"), integers)"#,
        "(atoms | booleans)*",
        "~(atoms?)",
    ];
    for text in texts {
        assert_eq!(text.parse::<Term>().map(|term| term.to_string()), Ok(text.to_owned()));
    }
}

#[test]
fn a_very_frequent_element_is_printed_once() {
    let mut multiset = Multiset::new();
    multiset.set_count(7.into(), 1 << 20);
    let text = Term::from(multiset.clone()).to_string();
    assert_eq!(text, "multiset-insert(7, 1048576, multiset( ))");
    assert_eq!(Runner::new().run(&text.parse().unwrap()).value(), Some(multiset));
}

#[test]
fn a_deep_term_is_printed_and_read_on_a_small_stack_and_laid_out_in_linear_space() {
    const DEPTH: usize = 5_000;
    let work = || {
        let term = (0..DEPTH).fold(Term::null(), |inner, _| Term::list([inner]));
        let laid_out = format!("{term:#}");
        assert!(laid_out.len() < 60 * DEPTH);
        assert_eq!(laid_out.parse(), Ok(term.clone()));
        assert_eq!(term.to_string().len(), 2 * DEPTH + "null-value".len());
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_long_term_is_laid_out_by_its_arguments() {
    let long = "a".repeat(60);
    let term = term!(sequential(print(#(&*long)), give(#(&*long), print(#(&*long)))));
    let expected = format!(
        "sequential(\n  print(\"{long}\"),\n  give(\n    \"{long}\",\n    print(\"{long}\")))"
    );
    assert_eq!(format!("{term:#}"), expected);
}

#[test]
fn a_shortened_term_is_short_however_much_it_shares() {
    let doubled = (0..200).fold(Term::null(), |half, _| Term::tuple([half.clone(), half]));
    let huge = Runner::new().run(&term!(integer - power(2, 100000))).value().unwrap();
    let cases = [
        (doubled, "tuple(tuple(...), tuple(...))"),
        (Term::from(&*"ab".repeat(100)), r#""abababababababababababababababababa...""#),
        (huge, "<an integer of 100001 bits>"),
    ];
    for (term, short) in cases {
        assert_eq!(format!("{term:.40}"), short);
    }
}

#[test]
fn a_hidden_constructor_of_the_library_prints_by_its_identifier() {
    let print = || {
        funcon_core::__private::load("Datatype chains ::= link(_: values)").unwrap();
        let term = "tuple(link 1, fresh-link values)".parse().unwrap();
        Runner::new().run(&term).outcome.into_values().unwrap()[0].to_string()
    };
    let text = std::thread::spawn(print).join().unwrap();
    assert!(text.starts_with(r#"tuple(link(1), datatype-value("link", variable("#), "{text}");
}
