//! `--spec`: the funcons of `.cbs` files.

use crate::{Folder, funcon, funcon_given};

const SHAPES: &str = r#"Language "Shapes"

# Areas
[ Datatype shapes  Funcon area ]

Datatype
  shapes ::= square(_:integers) | beside(_:shapes, _:shapes) | blot
Funcon
  area(_:shapes) : =>integers
/*
  `area(S)` counts unit squares.
*/
Rule
  area(square(N)) ~> integer-multiply(N, N)
Rule
  integer-add(N', N'') ~> N   area(S) ~> N'   area(S') ~> N''
  -----------------------------------------------------------
  area(beside(S, S')) ~> N
"#;

const AREA: &str = "area beside(square 2, square 3)";

fn shapes(name: &str) -> Folder {
    let folder = Folder::new(name);
    folder.write("deep/Shapes.cbs", SHAPES);
    folder
}

fn run(folder: &Folder, term: &str) -> String {
    let [stepper, machine] = ["stepper", "machine"]
        .map(|engine| funcon(&["run", "--spec", folder.path(), "--engine", engine, "-e", term]));
    assert_eq!(stepper, machine);
    machine.printed()
}

#[test]
fn every_command_has_the_funcons_of_a_specification() {
    let folder = shapes("spec-commands");
    let with = |args: &[&str]| funcon(&[args, &["--spec", folder.path()]].concat()).printed();
    let config = format!("general {{ funcon-term: {AREA}; }} tests {{ result-term: 13; }}");
    assert_eq!(run(&folder, AREA), "13\n");
    assert_eq!(with(&["run", &folder.write("area.fct", AREA)]), "13\n");
    assert_eq!(with(&["test", &folder.write("area.config", config)]), "1 passed, 0 failed\n");
    assert!(with(&["trace", "-e", "area square 2"]).contains("deep/Shapes.cbs:14"));
    assert!(with(&["explore", "-e", AREA]).contains("13"));
    assert!(with(&["list", "area"]).ends_with("funcon       `area(S)` counts unit squares.\n"));
    assert!(with(&["show", "area"]).contains("deep/Shapes.cbs:9\n"));
    assert_eq!(with(&["check"]), "found no mistake, and every funcon has rules\n");
    assert!(funcon_given(&["repl", "--spec", folder.path()], AREA.as_bytes()).out.contains("13"));
    assert_eq!(funcon(&["run", "-e", "blot"]).error(), "unknown name `blot`");
}

#[test]
fn a_stuck_report_points_into_the_files() {
    let folder = shapes("spec-stuck");
    let ran = funcon(&["run", "--spec", folder.path(), "-e", "area beside(blot, square 1)"]);
    assert!(ran.code == 2 && ran.err.contains("Shapes.cbs:18"), "{ran:?}");
}

#[test]
fn run_warns_of_each_mistake_and_check_reports_it() {
    let folder = shapes("spec-mistakes");
    let mistakes = [
        ("Rule area(blot) ~> integer-ad(1)", "unknown name `integer-ad`; did you mean"),
        ("Rule area(blot) ~> N", "`N` is never bound"),
        ("Rule area(blot ~> 0", "this bracket is never closed"),
        ("Rule not(B) ~> B", "`not` is a funcon of the crate `funcon_core`"),
        ("Funcon edge(S:shaeps) : =>values ~> S", "unknown name `shaeps`"),
        ("Funcon square : =>values ~> 1", "`square` is already declared, at "),
        ("Built-in Funcon magic : =>values", "the library has no built-in `magic`"),
        (
            "Semantics draw[[ _:'x' ]] : values = if-true-else(true)",
            "`if-true-else` takes 3 arguments",
        ),
    ];
    folder
        .write("more.cbs", mistakes.map(|(item, _)| item).join("\n") + "\nFuncon idle : =>values");
    let ran = funcon(&["run", "--spec", folder.path(), "-e", &format!("[{AREA}, edge 1]")]);
    let checked = funcon(&["check", "--spec", folder.path()]);
    assert_eq!((ran.code, &*ran.out, checked.code), (0, "[13, 1]\n", 1), "{}", ran.err);
    for (level, text) in [("warning: ", &ran.err), ("error: ", &checked.out)] {
        let reports: Vec<_> = text.split(level).skip(1).collect();
        assert_eq!(reports.len(), mistakes.len(), "{text}");
        for (line, (report, (_, message))) in (1..).zip(reports.iter().zip(mistakes)) {
            assert!(report.starts_with(message), "{report}");
            assert!(report.contains(&format!("more.cbs:{line}:")), "{report}");
        }
    }
    assert!(checked.out.ends_with("more.cbs:9: `idle` has no rules\n"), "{}", checked.out);
}

#[test]
fn a_file_means_the_same_however_it_is_saved() {
    let text = format!("// é\n{SHAPES}");
    let units = || std::iter::once(0xFEFF).chain(text.encode_utf16());
    for bytes in [
        format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes(),
        units().flat_map(u16::to_le_bytes).collect(),
        units().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|c| c as u8).collect(),
    ] {
        let folder = Folder::new("spec-encodings");
        folder.write("Shapes.cbs", bytes);
        assert_eq!(run(&folder, AREA), "13\n");
    }
}

#[test]
fn a_copy_of_the_library_gives_way_and_other_declarations_hide_it() {
    let folder = shapes("spec-copy");
    let copy = "Datatype booleans ::= true | false
        Funcon not(_:booleans) : =>booleans  Rule not(B) ~> B
        Built-in Funcon integer-add(_:integers*) : =>integers
        Funcon neither(B:booleans, C:booleans) : =>booleans ~> not or(B, C)";
    folder.write("library/Logic.cbs", copy);
    folder.write("Own.cbs", "Funcon reverse(S:shapes) : =>shapes ~> blot");
    folder.write("._Own.cbs", b"\0\x05");
    #[cfg(unix)]
    for link in ["Funcons-beta", "Gone.cbs"] {
        std::os::unix::fs::symlink("nowhere", folder.0.join(link)).unwrap();
    }
    let term = "[not true, neither(false, false), integer-add(1, 2), reverse square 1]";
    assert_eq!(run(&folder, term), "[false, true, 3, blot]\n");
}

#[test]
fn names_and_rules_are_shared_between_files() {
    let folder = Folder::new("spec-files");
    let first = r#"Funcon kind(_:values) : =>strings
        Otherwise kind(_) ~> "other"
        Entity mood(_:values?) |- _ ---> _
        Funcon mood : =>values  Rule mood( ) |- mood ---> "calm""#;
    folder.write("A.cbs", first);
    folder.write("B.cbs", r#"Alias sort = kind  Rule sort(_:thread-ids | integers) ~> "known""#);
    assert_eq!(run(&folder, "[sort 1, kind true, mood]"), "[\"known\", \"other\", \"calm\"]\n");
}

#[test]
fn the_standard_streams_are_always_the_real_ones() {
    let folder = Folder::new("spec-streams");
    let text = r#"Language "Echo"
        Entity _ --standard-in(_:values*)-> _
        Entity _ --standard-out!(_:values*)-> _
        Funcon echo : =>null-type
        Rule echo --standard-in?(V), standard-out!(V)-> null"#;
    folder.write("Echo.cbs", text);
    let ran = funcon_given(&["run", "--spec", folder.path(), "-e", "echo"], b"7\n");
    assert_eq!(ran.printed().trim_end(), "7");
}

#[test]
fn the_limits_apply_and_an_empty_folder_is_an_error() {
    let folder = shapes("spec-limits");
    let with = |flag| funcon(&["run", "--spec", folder.path(), flag, "-e", "1"]);
    assert!(with("--max-file-size=100").error().ends_with("the file size limit of 100 bytes"));
    assert!(with("--max-nesting=1").err.contains("passes the nesting limit of 1"));
    let empty = Folder::new("spec-empty");
    assert_eq!(funcon(&["check", "--spec", empty.path()]).error(), "found no `.cbs` files");
}

#[test]
fn a_string_of_a_term_may_hold_a_line_break() {
    assert_eq!(funcon(&["run", "-e", "[\"one\ntwo\"]"]).printed(), "[\"one\\ntwo\"]\n");
}

#[test]
fn a_type_with_no_definition_holds_all_that_its_bound_allows() {
    let folder = Folder::new("undefined-types");
    let rules = r#"
        Type reals
        Type letters <: characters
        Type rows(T) <: lists(T)
        Funcon kind(_:values) : =>strings
        Rule kind(_:reals) ~> "real"
        Rule kind(_:letters) ~> "letter"
        Rule kind(_:rows(letters)) ~> "word"
        Rule kind(_:lists(_)) ~> "list"
    "#;
    folder.write("Kinds.cbs", rules);
    let kinds = run(&folder, r#"[kind 1.5, kind 'a', kind "ab", kind [1]]"#);
    assert_eq!(kinds, "[\"real\", \"letter\", \"word\", \"list\"]\n");
}

#[test]
fn a_postfix_form_that_no_priority_mentions_binds_tighter_than_the_ranked_operators() {
    let folder = Folder::new("postfix");
    let grammar = "Language \"Postfix\"
        Syntax E : exp ::= '1' | exp '!' | exp '-' exp | exp '?' exp
        Semantics start[[ _:exp ]] : =>values
        Rule start[[ '1' ]] = 1
        Rule start[[ E '!' ]] = [ start[[ E ]] ]
        Rule start[[ E1 '-' E2 ]] = tuple(start[[ E1 ]], start[[ E2 ]])
        Rule start[[ E1 '?' E2 ]] = null-value
        Syntax SDF /* context-free syntax ``exp ::= exp '-' exp`` {left} */";
    folder.write("Postfix.cbs", grammar);
    assert_eq!(run(&folder, "1 - 1! - 1!!"), "tuple(tuple(1, [1]), [[1]])\n");
    let unranked = funcon(&["run", "--spec", folder.path(), "-e", "1 ? 1!"]);
    assert_eq!(unranked.error(), "this exp is ambiguous");
}

#[test]
fn a_rule_whose_right_side_has_a_mistake_is_stuck_when_it_is_taken() {
    let folder = Folder::new("spec-right-sides");
    let rules = "Funcon g(_:integers) : =>values
        Rule g(0) ~> intger-add(1, 2)
        Rule g(1) ~> N
        Rule N == 2 ---- g(N) ---> not(true, true)
        Rule g(N:integer) ~> intger-add(N, 2)
        Otherwise g(N) ---> 7";
    folder.write("G.cbs", rules);
    for engine in ["stepper", "machine"] {
        let run = |term| funcon(&["run", "--spec", folder.path(), "--engine", engine, "-e", term]);
        for (line, term) in (2..).zip(["g 0", "g 1", "g 2"]) {
            let ran = run(term);
            let report = ran.err.split_once("error: stuck").expect(&ran.err).1;
            assert!(ran.code == 2 && report.contains(&format!("G.cbs:{line}>")), "{ran:?}");
        }
        assert_eq!(run("g 3").out, "7\n");
    }
    assert!(!funcon(&["list", "--spec", folder.path()]).out.contains("<mistake"));
    let imported = funcon(&["import", folder.path()]);
    assert!(imported.code == 0 && !imported.out.contains("<mistake"), "{imported:?}");
}

#[test]
fn check_lists_the_copies_and_a_file_that_uses_the_specification_is_none() {
    let folder = Folder::new("spec-own-print");
    folder.write("Print.cbs", "Funcon print(V*:values*) : =>null-type ~> quiet(V*)");
    folder.write("Quiet.cbs", "Funcon quiet(_:values*) : =>null-type ~> null");
    let copy = folder.write("Not.cbs", "Funcon not(B:booleans) : =>booleans ~> B");
    assert_eq!(run(&folder, "sequential(print 1, not true)"), "false\n");
    let checked = funcon(&["check", "--spec", folder.path()]);
    let note = format!("note: {copy} is taken for a copy of the library, and gives way to it\n");
    assert_eq!((checked.code, checked.err), (0, note));
}

const MINUS: &str = "Language \"Minus\"
    Syntax E : exp ::= '1' | exp '-' exp
    Semantics start[[ _:exp ]] : =>integers
    Rule start[[ '1' ]] = 1
    Rule start[[ E1 '-' E2 ]] = integer-subtract(start[[ E1 ]], start[[ E2 ]])
";

#[test]
fn sdf_that_seems_meant_otherwise_gets_a_warning() {
    let misspelt = "warning: the attribute `lefft` is ignored; did you mean `left`?";
    let second = "warning: this comment is ignored; an SDF section has only one, so join them";
    for (sdf, warning) in [
        ("context-free syntax P {lefft}", misspelt),
        ("context-free priorities {lefft: P}", misspelt),
        ("context-free syntax */ /* context-free syntax P {left}", second),
        ("context-free syntax P {left, bracket} */ /* That is all.", ""),
    ] {
        let folder = Folder::new("spec-doubts");
        let sdf = sdf.replace('P', "``exp ::= exp '-' exp``");
        folder.write("Minus.cbs", format!("{MINUS} Syntax SDF /* {sdf} */"));
        let ran = funcon(&["run", "--spec", folder.path(), "-e", "1 - 1"]);
        assert_eq!((&*ran.out, ran.err.lines().next().unwrap_or("")), ("0\n", warning));
    }
}

#[test]
fn the_letter_case_of_a_language_does_not_matter() {
    let folder = Folder::new("spec-case");
    folder.write("A.cbs", MINUS);
    let sdf = "Syntax SDF /* context-free syntax ``exp ::= exp '-' exp`` {left} */";
    folder.write("B.cbs", format!("Language \"MINUS\" {sdf}"));
    assert_eq!(run(&folder, "1 - 1 - 1"), "-1\n");
}

#[test]
fn a_slip_in_a_grammar_is_reported_once_with_its_fix() {
    let check = |text: &str| {
        let folder = Folder::new("spec-slips");
        folder.write("L.cbs", text);
        funcon(&["check", "--spec", folder.path()])
    };
    for (text, fix) in [
        ("Syntax all ::= l '.'  l ::= | 'k' l", "`l` derives no text; add a production"),
        ("Lexis l ::= ('k' l)+", "an empty one is written `( )`"),
        ("Rule f[[S';'S2]] = 1", "`S'` is a meta-variable, so put a space"),
    ] {
        let ran = check(text);
        assert_eq!((ran.code, ran.out.matches("error: ").count()), (1, 1), "{ran:?}");
        assert!(ran.out.contains(fix), "{ran:?}");
    }
    assert_eq!(check("Syntax l ::= ( ) | 'k' l  m ::= 'k' m?").code, 0);
}
