//! What is refused before a run, and what stops one.

use funcon_core::{Diagnostic, Engine, Limits};
use ocaml_light::{Error, Pattern};

use crate::{ENGINES, printed, source};

fn place_and_message(error: Error) -> (String, String) {
    let error = Diagnostic::from(error);
    (error.span().map_or("", |span| span.text()).to_owned(), error.message().to_owned())
}

#[test]
fn a_faulty_program_is_refused_before_it_prints() {
    for (text, place, message) in [
        ("let f x = y", "y", "unbound value `y`"),
        ("let f x = f x", "f", "unbound value `f`"),
        ("match 1 with 0 -> a | a -> a", "a", "unbound value `a`"),
        ("(let exception E in 1), E", "E", "unbound constructor `E`"),
        ("1 +++ 2", "+++", "unbound value `( +++ )`"),
        ("List.nothing", "List.nothing", "unbound value `List.nothing`"),
        ("Map.empty", "Map", "unbound module `Map`"),
        ("Internal.seal 1", "Internal", "unbound module `Internal`"),
        ("function Leaf true -> 1", "Leaf", "unbound constructor `Leaf`"),
        ("fun r -> r.size", "size", "unbound record field `size`"),
        ("fun {size} -> 1", "size", "unbound record field `size`"),
        ("type t = {a : int; b : int};; {a = 1}", "{a = 1}", "the field `b` is missing"),
        ("type t = {a : int};; {a = 1; a = 2}", "{a = 1; a = 2}", "the field `a` is given twice"),
        ("type t = {a : int};; fun r -> r.a <- 1", "r.a <- 1", "the field `a` is not mutable"),
        (
            "type t = {a : int};; {a = 1; contents = 2}",
            "{a = 1; contents = 2}",
            "no record type has all of these fields",
        ),
        ("let x = 1 and x = 2", "x = 2", "`x` is bound twice here"),
        ("let rec x = x + 1", "x", "`x` is used before `let rec` has defined it"),
        ("let rec a, b = 1, 2", "a, b = 1, 2", "only a name can stand on the left of `let rec`"),
        ("for 1 = 1 to 2 do () done", "1", "the counter of a `for` loop is a name or `_`"),
        (
            "4611686018427387905",
            "4611686018427387905",
            "this integer is outside the range of `int`",
        ),
        ("2147483649l", "2147483649l", "this integer is outside the range of its type"),
        ("'\\256'", "\\256", "a character code is at most 255"),
        ("\"\\u{d800}\"", "\\u{d800}", "this is not a Unicode character"),
    ] {
        let program = source(&format!("print_int 1;; {text}"));
        for (output, result) in [
            printed(Engine::Machine, Limits::default(), |it| it.run(&program)),
            printed(Engine::Machine, Limits::default(), |it| it.toplevel(&program)),
        ] {
            assert_eq!(output, "");
            assert_eq!(
                place_and_message(result.unwrap_err()),
                (place.into(), message.into()),
                "{text}"
            );
        }
    }
}

#[test]
fn what_is_left_out_is_named() {
    for (text, named) in [
        ("module M = struct end", "modules"),
        ("open List", "`open`"),
        ("include List", "`include`"),
        ("let module M = List in 1", "`let module`"),
        ("let open List in 1", "`let open`"),
        ("List.(length [])", "local `open`"),
        ("let f (module M : S) = 1", "first-class modules"),
        ("class c = object end", "classes"),
        ("let o = object end", "objects"),
        ("let f o = o#size", "objects"),
        ("let f (o : < size : int >) = o", "objects"),
        ("new c", "objects"),
        ("let f ~size = size", "labelled"),
        ("let f ?(size = 1) () = size", "optional"),
        ("succ ~by:1 2", "labelled"),
        ("type t = size:int -> int", "labelled"),
        ("type t = ..", "extensible"),
        ("external f : int -> int = \"f\"", "`external`"),
        ("#use \"a.ml\"", "directives"),
        ("let* x = 1 in x", "binding operators"),
        ("[%node 1]", "extension nodes"),
    ] {
        let (_, message) = place_and_message(
            ocaml_light::translate(&source(text), &Limits::default()).unwrap_err(),
        );
        assert!(message.contains(named) && message.contains("not supported"), "{text}: {message}");
    }
}

#[test]
fn a_faulty_pattern_is_refused() {
    for (text, place, message) in [
        ("x, Some x", "x", "`x` is bound twice here"),
        ("(1 as x) as x", "(1 as x) as x", "`x` is bound twice here"),
        (
            "(x, 1) | (1, y)",
            "(x, 1) | (1, y)",
            "`x` must be bound on both sides of this `|` pattern",
        ),
        ("{a = 1; a = 2}", "{a = 1; a = 2}", "the field `a` is given twice"),
        ("x :: ", "", "expected pattern, found end of input"),
        ("Some then", "then", "expected"),
    ] {
        let (actual_place, actual) = place_and_message(Pattern::new(text).unwrap_err());
        assert!(
            actual_place == place && actual.starts_with(message),
            "{text}: {actual_place}: {actual}"
        );
    }
}

#[test]
fn an_ill_typed_operation_stops_the_run_at_its_place() {
    for (text, place) in [
        ("match 1 with n -> print_int (n + \"a\") | _ -> print_int 0", "(n + \"a\")"),
        ("match 1 with n when n -> () | _ -> print_int 0", "n when n -> ()"),
        ("try ignore (!3) with _ -> print_int 0", "(!3)"),
        ("type t = {a : int};; match 1 with n -> n.a | _ -> print_int 0", "n.a"),
        ("List.iter 1 [2]", "List.iter 1 [2]"),
        ("print_string 1", "print_string 1"),
        ("1 = \"a\"", "1 = \"a\""),
        ("if 1 then ()", "if 1 then ()"),
    ] {
        for engine in ENGINES {
            let (output, result) = printed(engine, Limits::default(), |it| it.run(&source(text)));
            let Err(Error::IllTyped(stuck)) = result else {
                panic!("{text} on {engine:?}: {result:?}")
            };
            assert_eq!(
                (output.as_str(), stuck.span().map(|span| span.text())),
                ("", Some(place)),
                "{engine:?}"
            );
        }
    }
}

#[test]
fn the_report_of_an_ill_typed_program() {
    let program = source("let half n = n / 2\nlet () = print_int (half 4.5)\n");
    let (_, result) = printed(Engine::Stepper, Limits::default(), |it| it.run(&program));
    let report = result.unwrap_err().to_string().replace('\\', "/");
    // The rules' line numbers would change the snapshot with each edit of their file.
    let lines = report.lines().map(|line| line.split_once(".rs:").map_or(line, |(file, _)| file));
    insta::assert_snapshot!(lines.collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_name_whose_definition_raised_has_no_value() {
    let program = source("let x = failwith \"a\";; print_int 1;; x");
    let (output, result) = printed(Engine::Machine, Limits::default(), |it| it.toplevel(&program));
    assert_eq!(output, "Exception: Failure \"a\".\n1- = ()\n");
    let message = "`x` has no value, as its definition raised an exception";
    assert_eq!(place_and_message(result.unwrap_err()), ("x".into(), message.into()));
}

#[test]
fn no_text_makes_the_translation_panic() {
    let samples = [
        "let rec f (x : int) = function [] | [_] -> x | {a; _} :: r when x > 0 -> f (x - 1) r",
        "type 'a t = {mutable a : 'a} and u = A | B of int * u;; let r = {a = B (1, A)};; r.a <- A; {r with a = 1}",
        "exception E of string;; match \"a\\n\".[0] with 'a' .. 'z' as c -> [|c|] | exception E s -> [||]",
        "let rec l = 0x1 :: l in for i = 1 to 2 do try lazy (`A 1.e3) with _ -> assert false done",
    ];
    let tokens = [
        "(", ")", "(*", "*)", "[", "]", "{", "}", "\"", "'", ";", ";;", "|", "->", " let ", " in ",
        " rec ", " and ", " as ", "::", ".", "-", "{|", "Stdlib.", " x ", " A ",
    ];
    funcon_workspace::fuzz::fuzz(&samples, &tokens, 400, |bytes| {
        let source =
            funcon_core::Source::from_bytes("fuzz.ml", bytes, funcon_core::Encoding::Bytes);
        let translated = source
            .map_err(Error::from)
            .and_then(|source| ocaml_light::translate(&source, &Limits::default()));
        translated.map_err(|error| error.to_string()).is_ok()
    });
}
