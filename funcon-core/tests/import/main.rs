//! `funcon import`. What it prints for the folder `abacus` is `abacus.rs`, which is compiled here.

#[allow(dead_code, unused_imports, reason = "it is the root of a program, not a module")]
mod abacus;

use std::path::Path;
use std::process::Command;

use funcon_core::{Limits, Runner, Source};

const ABACUS: &str = "tests/import/abacus";

/// The exit code, standard output and standard error.
fn funcon(args: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_funcon"));
    let output = command.args(args).env_remove("CLICOLOR_FORCE").output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().unwrap(), out, err)
}

/// Imports a folder whose files are the parts of `text` between form feeds.
fn import(name: &str, text: &str, flags: &[&str]) -> (i32, String, String) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("import").join(name);
    std::fs::create_dir_all(&folder).unwrap();
    for (file, text) in ["type.cbs", "use.cbs"].into_iter().zip(text.split('\x0c')) {
        std::fs::write(folder.join(file), text).unwrap();
    }
    funcon(&[&["import", folder.to_str().unwrap()], flags].concat())
}

#[test]
fn the_program_is_the_one_that_is_compiled_here() {
    let (code, program, _) = funcon(&["import", ABACUS]);
    assert_eq!((code, &*program), (0, include_str!("abacus.rs")));
}

#[test]
fn each_omission_has_a_warning_at_its_place() {
    let (_, _, warnings) = funcon(&["import", ABACUS]);
    let places =
        warnings.lines().filter_map(|line| line.split_once("Abacus-")?.1.split_once(".cbs"));
    let places: Vec<_> = places.map(|(file, place)| format!("{}{place}", &file[..1])).collect();
    assert_eq!(places, ["1:44:17", "2:10:22", "2:32:24", "2:60:54", "3:24:3", "3:27:10", "3:64:3"]);
}

#[test]
fn the_program_behaves_as_the_loaded_specification_does() {
    let cases = [
        ("say 1 + 2 * 3 + 4;", "#11 is what it comes to\n"),
        ("say max(2, 7) * max(3, 1);", "#21 is what it comes to\n"),
        ("say 0; /* layout */ say depth;", "nothing is what it comes to\n#2 is what it comes to\n"),
        (r#"twice say "a\tb"; // layout"#, "a\tba\tb"),
    ];
    for (text, expected) in cases {
        let source = Source::new("input", text);
        let term = abacus::ABACUS.translate("start", &source, &Limits::default()).unwrap();
        let output = Runner::new().run(&term).output;
        let compiled: String = output.iter().map(|it| it.to::<String>().unwrap()).collect();
        let (code, loaded, _) = funcon(&["run", "--spec", ABACUS, "-e", text]);
        assert_eq!((code, &*compiled, loaded.trim_end()), (0, expected, expected.trim_end()));
    }
}

#[test]
fn a_translation_with_a_mistake_still_takes_its_phrases() {
    let source = Source::new("input", "say half 4;");
    let error = abacus::ABACUS.translate("start", &source, &Limits::default()).unwrap_err();
    assert!(error.to_string().contains("has a mistake"), "{error}");
}

#[test]
fn funcons_alone_get_the_command_line_of_terms() {
    let (code, program, warnings) = import("funcons", "Funcon one : =>integers ~> 1\r\n", &[]);
    assert_eq!((code, &*warnings), (0, ""));
    let module = "pub mod type_2 {\n    use super::*;\n\n    funcon! {\n        \
        Funcon one : =>integers ~> 1\n    }\n}\npub use type_2::*;\n";
    assert!(program.contains(module) && program.contains("cli::main()"), "{program}");
}

#[test]
fn a_module_whose_names_all_hide_the_librarys_has_no_idle_glob() {
    let text = "Language \"L\" Funcon not(_:values) : =>values Funcon and : =>values";
    let (_, program, _) = import("hiding", text, &[]);
    assert!(program.contains("}\npub use type_2::AND;\npub use type_2::NOT;\n\n"), "{program}");
}

#[test]
fn a_language_without_start_needs_a_function() {
    let text = "Language \"1\" Syntax s ::= 'x' Semantics f[[ _:s ]] : =>values Rule f[['x']] = 1";
    let (code, _, error) = import("function", text, &[]);
    let message = "error: the specification has no semantic function `start`; \
        give `--function` one of `f`";
    assert_eq!((code, error.trim_end()), (2, message));
    let (_, program, _) = import("function", text, &["--function", "f"]);
    assert!(program.contains("language_main(&LANGUAGE_1, \"f\")"), "{program}");
    assert!(program.contains("Syntax SDF \"\""), "{program}");
}

#[test]
fn the_grammar_of_another_language_is_left_out() {
    let language = |name: &str, function: &str| {
        format!(
            "Language {name:?} Syntax s ::= '{name}' Lexis SDF /* lexical syntax */
            Semantics {function}[[ _:s ]] : =>values Rule {function}[[ '{name}' ]] = 1"
        )
    };
    let text = [language("A", "other"), language("B", "start")].join("\x0c");
    let (code, program, warnings) = import("two", &text, &[]);
    assert!(code == 0 && warnings.contains("this is not of the language \"B\""), "{warnings}");
    let code: Vec<_> = program.lines().filter(|line| !line.trim().starts_with("//")).collect();
    assert!(!code.concat().contains("\"A\"") && code.concat().contains("s ::= \"B\""), "{program}");
}

#[test]
fn only_what_cannot_be_read_of_an_sdf_section_is_left_out() {
    let kept = "``e ::= e '+' e`` {left}";
    for wrong in ["{prefer\n", "\n``e ::= 'x'`` = =\n", "\ncontext-free priorities\n{left:\n} >\n"]
    {
        let text = format!(
            "Language \"E\" Syntax e ::= 'x' | e '+' e Semantics start[[ _:e ]] : =>values
            Syntax SDF /* context-free syntax\n{kept} {wrong}*/"
        );
        let (code, program, warnings) = import("sdf", &text, &[]);
        assert!(code == 0 && warnings.starts_with("warning"), "{warnings}");
        let section = program.split('"').find(|part| part.contains("context-free syntax")).unwrap();
        let rest = section.replace("context-free priorities", "").replace("``e ::= 'x'``", "");
        assert!(rest.trim_end().ends_with(kept), "{program}");
    }
}

#[test]
fn no_prose_is_a_doctest() {
    let cases = [
        ("a\n```rust\nb\n```", "a\n```text\nb\n```"),
        ("a\n~~~~\nb", "a\n~~~~text\nb\n~~~~"),
        ("a\n\n    b\n\nc", "a\n\n```text\n    b\n```\n\nc"),
        ("# a\n\tb\nc", "# a\n```text\n    b\n```\nc"),
        ("a\n    b\nc", "a\n    b\nc"),
        ("> ```\n-      b", "> \\```\n- b"),
    ];
    for (prose, expected) in cases {
        let (_, program, _) = import("prose", &format!("Type t ~> values\n/*\n{prose}\n*/"), &[]);
        let doc = program.lines().filter_map(|line| line.trim().strip_prefix("///"));
        let doc: Vec<_> = doc.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
        assert_eq!(doc.join("\n"), expected);
    }
}

#[test]
fn a_name_changes_only_if_it_must_and_then_clashes_with_none() {
    let text = "Language \"WHILE\" Syntax s ::= 'go'
        Semantics start[[ _:s ]] : =>values Rule start[[ 'go' ]] = while(false, null)
        Datatype trees ::= text(_:strings)
        Funcon g(_:values, _:values) : =>values
        Rule g(Layout:values, LayoutVar:values) ~> tuple(Layout, LayoutVar)";
    let (_, program, _) = import("names", text, &[]);
    for expected in ["Language \"WHILE language\"", "::= text(", "tuple(LayoutVar1, LayoutVar)"] {
        assert!(program.contains(expected), "{expected}\n{program}");
    }
}
