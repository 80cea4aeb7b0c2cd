//! Files as people save them, large programs, and programs that would never end.

use funcon_core::{Diagnostic, Encoding, Engine, Limit, Limits, Source};
use ocaml_light::Error;

use crate::{ENGINES, printed, source};

fn output_of(bytes: &[u8]) -> Vec<u8> {
    let mut output = Vec::new();
    let source = Source::from_bytes("test.ml", bytes, Encoding::Bytes).unwrap();
    ocaml_light::Interpreter::default().output(&mut output).toplevel(&source).unwrap();
    output
}

#[test]
fn each_form_of_a_file_gives_the_clean_result() {
    let clean =
        "(* né *)\nlet s = \"é\\\n  x\ny\"\nlet n = String.length s\nlet () = assert false\n";
    let expected = "s = \"éx\\ny\"\nn = 5\nException: Assert_failure (\"test.ml\", 6, 9).\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect()
    };
    let forms: [Vec<u8>; 8] = [
        clean.into(),
        format!("\u{feff}{clean}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean.replace('\n', "\r\n").into(),
        clean.replace(' ', "\t").into(),
        clean.trim_end().into(),
        clean.replace("(* né *)", "#!/usr/bin/env ocaml").into(),
    ];
    for form in forms {
        assert_eq!(output_of(&form), expected.as_bytes(), "{}", form.escape_ascii());
    }
    assert_eq!(output_of(b""), b"");
}

#[test]
fn latin_1_keeps_its_bytes() {
    let output = output_of(b"(* \xe9 *) print_string \"\xe9\"; String.length \"\xe9\", '\xe9'");
    assert_eq!(output, b"\xe9- = (1, '\\233')\n");
}

#[test]
fn endless_recursion_raises_stack_overflow() {
    let program = source("let rec f n = 1 + f n;; try f 0 with Stack_overflow -> -1;; f 0;; 2");
    let mut limits = Limits::default();
    limits.depth = 50;
    for engine in ENGINES {
        let (output, result) = printed(engine, limits, |it| it.toplevel(&program));
        result.unwrap();
        assert_eq!(output, "f = <fun>\n- = -1\nException: Stack_overflow.\n- = 2\n");
    }
}

#[test]
fn tail_calls_loops_and_list_map_take_no_depth() {
    let program = source(
        "let rec down n = match n with 0 -> true | n when n > 0 -> n < 0 || (ignore n; down (n - 1)) | _ -> false;;
         let rec retry n = match raise Exit with () -> () | exception Exit -> if n > 0 then retry (n - 1);;
         down 500, retry 500, for i = 1 to 500 do () done, List.length (List.map succ (List.init 500 Fun.id))",
    );
    let mut limits = Limits::default();
    limits.depth = 100;
    let (output, result) = printed(Engine::Machine, limits, |it| it.toplevel(&program));
    result.unwrap();
    assert_eq!(output, "down = <fun>\nretry = <fun>\n- = (true, (), (), 500)\n");
}

#[test]
fn a_run_stops_at_each_limit() {
    let mut limits = Limits::default();
    (limits.steps, limits.value_size) = (Some(2000), 20);
    for (text, limit) in [
        ("while true do () done", Limit::Steps(2000)),
        ("Array.make 99999999999 0", Limit::ValueSize(20)),
        ("let rec grow s = s = \"\" || grow (s ^ s) in grow \"eleven long\"", Limit::ValueSize(20)),
    ] {
        for engine in ENGINES {
            let (_, result) = printed(engine, limits, |it| it.run(&source(text)));
            assert!(
                matches!(result, Err(Error::Limit(reached)) if reached == limit),
                "{text}: {result:?}"
            );
        }
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let mut limits = Limits::default();
    limits.nesting = 500;
    for opening in ["(", "[", "fun x -> ", "match 1 with _ -> ", "{a = ", "let x = "] {
        let error = ocaml_light::translate(&source(&opening.repeat(10_000)), &limits).unwrap_err();
        assert!(Diagnostic::from(error).message().contains("nest"), "{opening}");
    }
}

#[test]
fn nested_forms_with_several_readings_are_parsed_once() {
    for (opening, closing) in [
        ("(match 1 with _ -> ", " | exception _ -> 0)"),
        ("(let f x : int = ", " in 0)"),
        ("((", " : int) :> int)"),
        ("[|0|].(", ")"),
        ("{(", ") with contents = 0}.contents"),
    ] {
        let text = [&opening.repeat(60), "0", &closing.repeat(60)].concat();
        ocaml_light::translate(&source(&text), &Limits::default()).unwrap();
        ocaml_light::translate(&source(&text[..text.len() / 2]), &Limits::default()).unwrap_err();
    }
}

#[test]
fn long_programs_and_long_lists_run() {
    let lines: String = (0..200).map(|n| format!("let x = x + {n}\n")).collect();
    let commands = "incr r; ".repeat(200);
    let list = "1; ".repeat(10_000);
    let text = format!(
        "let x = 0\n{lines};; let r = ref 0 in {commands} print_int (x + !r + List.length [{list}])"
    );
    let (output, result) = printed(Engine::Machine, Limits::default(), |it| it.run(&source(&text)));
    result.unwrap();
    assert_eq!(output, (199 * 100 + 200 + 10_000).to_string());
}

#[test]
fn a_nan_has_one_sign_on_both_engines() {
    for engine in ENGINES {
        let program = source(include_str!("nan_sign.ml"));
        let (output, result) = printed(engine, Limits::default(), |it| it.run(&program));
        result.unwrap();
        assert_eq!(output, "nan\nnan\nnan 1.000000\n", "{engine:?}");
    }
}
