use serde_json::{Value, json};

use crate::funcon;

const HANDLED: &str = "else(sequential(print 1, abrupt failed), 2)";

/// A trace in text, without the lines of the library on which its rules happen to stand.
fn trace(args: &[&str]) -> String {
    let printed = funcon(&[&["trace"], args].concat()).printed();
    printed.lines().filter_map(|line| line.split(" at ").next()).collect::<Vec<_>>().join("\n")
}

#[test]
fn each_step_shows_its_redex_its_rule_and_its_effects() {
    let expected = "\
1   else(sequential(«print(1)», abrupt(failed)), 2)
    gives  null-value
    by     print
    output standard-out: 1
2   else(«sequential(null-value, abrupt(failed))», 2)
    gives  sequential(abrupt(failed))
    by     sequential
3   else(«sequential(abrupt(failed))», 2)
    gives  abrupt(failed)
    by     sequential
4   else(«abrupt(failed)», 2)
    gives  stuck
    by     abrupt
    and by else
    signal abrupted: failed
result after 4 steps: 2";
    assert_eq!(trace(&["-e", HANDLED]), expected);
}

#[test]
fn a_changed_entity_shows_only_its_change() {
    let term = "recycle-variables(allocate-variable atoms, allocate-variable booleans)";
    let steps = trace(&["-e", term]);
    assert!(
        steps.contains(r#"store: + {atom("@2") |-> ( )}"#) && steps.contains("store: - {atom("),
        "{steps}"
    );
}

#[test]
fn steps_can_be_filtered_and_bounded() {
    let numbers = |args: &[&str]| -> Vec<u32> {
        let steps = trace(&[&["-e", HANDLED], args].concat());
        steps.lines().filter_map(|line| line.split(' ').next()?.parse().ok()).collect()
    };
    assert_eq!(numbers(&["--funcon", "else"]), [4]);
    assert_eq!(numbers(&["--funcon", "print,seq"]), [1, 2, 3]);
    assert_eq!(numbers(&["--max-steps", "2"]), [1, 2]);
    assert_eq!(funcon(&["trace", "--funcon", "prin", "-e", "1"]).error(), "unknown name `prin`");
}

#[test]
fn json_has_one_versioned_object_a_line() {
    let printed = funcon(&["trace", "--format", "json", "-e", HANDLED]).printed();
    let lines: Vec<Value> =
        printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let first =
        ["version", "step", "path", "redex", "output", "place"].map(|field| &lines[0][field]);
    let place = json!({"file": "<command line>", "line": 1, "column": 17});
    assert_eq!(json!(first), json!([1, 1, [0, 0], "print(1)", {"standard-out": ["1"]}, place]));
    let derivation = lines[0]["derivation"].as_array().unwrap().iter().map(|it| &it["funcon"]);
    assert_eq!(derivation.collect::<Vec<_>>(), ["else", "sequential", "print"]);
    assert_eq!(lines[3]["signals"], json!({"abrupted": ["failed"]}));
    assert_eq!(
        lines[4],
        json!({"version": 1, "kind": "end", "steps": 4, "outcome": "values", "values": ["2"]})
    );
}

#[test]
fn a_trace_that_gets_stuck_ends_with_the_report() {
    let ran = funcon(&["trace", "-e", "not integer-add(1, 2)"]);
    assert_eq!(ran.error(), "stuck at `not(3)`");
    assert!(ran.out.ends_with("after 1 step: stuck at not(3)\n"));
}

#[test]
fn a_page_holds_the_text_of_the_program_only_as_data() {
    let term = r#"print "</script><!-- <img src=x> TRACE_DATA""#;
    let page = funcon(&["trace", "--format", "html", "-e", term]).printed();
    assert!(!page.contains("<img") && !page.contains("<!--") && !page.contains("http:"));
    let data = page.split_once(r#"id="data">"#).unwrap().1.split_once("</script>").unwrap().0;
    let data: Value = serde_json::from_str(data).unwrap();
    assert!(data["terms"].as_array().unwrap().contains(&json!(term["print ".len()..])));
}
