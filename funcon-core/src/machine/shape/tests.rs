//! Each condition, with rules that violate it and no other.

use super::Shape;
use super::condition::Condition::{self, *};
use crate::rules::{Definition, registry};

const ENTITIES: &str = "
    Entity level(_: values?) |- _ ---> _
    Entity < _, count(_: values?) > ---> < _, count(_: values?) >
    Entity _ --escaped(_: values?)-> _";

/// What `f`, with these parameters and rules, violates. `;;` stands for a bar.
fn violated(params: &str, rules: &[&str]) -> Option<Condition> {
    let rules = rules.iter().map(|rule| format!("Rule {}\n", rule.replace(";;", "\n---\n")));
    let text = format!("{ENTITIES}\nFuncon f({params}) : =>values\n{}", rules.collect::<String>());
    let check = move || {
        crate::__private::load(&text).unwrap_or_else(|error| panic!("{error}"));
        let symbol = registry().lookup("f").expect("it is declared").symbol();
        Shape::of(&Definition::of(symbol).expect("a funcon")).err()
    };
    std::thread::spawn(check).join().expect("the rules load")
}

const ONE: &str = "_: =>values";
const TWO: &str = "_: =>values, _: =>values";
const PASS: &str = "X --abrupted( )-> X1 ;; f(X) --abrupted( )-> f(X1)";
const CATCH: &str = "X --abrupted(V)-> _ ;; f(X) --abrupted( )-> V";

#[test]
fn rules_that_violate_a_condition_are_declined() {
    let cases: &[(Condition, &str, &[&str])] = &[
        (ArgumentsKeepTheirModes, "_: values*, _: =>values, _: values", &["f(_*, X, _) ~> X"]),
        (OneSignal, "", &["f --abrupted(1), escaped(2)-> stuck"]),
        (TargetIsKnown, ONE, &["f(X) --abrupted(1)-> X"]),
        (OneStep, ONE, &["X ---> X1; X1 ---> X2 ;; f(X) ---> f(X2)"]),
        (StepsAnArgument, ONE, &["give(1, X) ---> X1 ;; f(X) ---> X1"]),
        (GivesOnlyContext, ONE, &["< X, count(0) > ---> X1 ;; f(X) ---> f(X1)"]),
        (WatchesOnlySignals, ONE, &["X --standard-out!( )-> X1 ;; f(X) ---> f(X1)"]),
        (NeverLooksInside, ONE, &["X ---> (V: integers) ;; f(X) ---> V"]),
        (NeverLooksInside, ONE, &["X ~> _; X ---> X1 ;; f(X) ---> f(X1)"]),
        (NeverLooksInside, TWO, &["X ---> X1 ;; f(X, X) ---> f(X1, X1)"]),
        (PutsArgumentBack, ONE, &["X ---> _ ;; f(X) --abrupted(failed)-> stuck"]),
        (StepComesLast, "_: values, _: =>values", &["X ---> X1; N == 1 ;; f(N, X) ---> f(N, X1)"]),
        (HidesNothing, ONE, &["X ---> X1 ;; f(X) --abrupted( )-> f(X1)"]),
        (CatchesOneSignal, ONE, &["X --abrupted(V?)-> X1 ;; f(X) --abrupted(V?)-> f(X1)"]),
        (ReadsOnlyState, ONE, &[PASS, "X --abrupted(_)-> _ ;; f(X) --standard-in?(V)-> V"]),
        (DropsTheRest, ONE, &[PASS, "X --abrupted(_)-> _ ;; f(X) --abrupted( )-> X"]),
        (DropsTheRest, ONE, &[PASS, "X --abrupted(_)-> X1 ;; f(X) --abrupted( )-> f(X1)"]),
        (OneCongruence, ONE, &[CATCH]),
        (
            OneCongruence,
            TWO,
            &["X ---> X1 ;; f(X, Y) ---> f(X1, Y)", "Y --abrupted(V)-> _ ;; f(_, Y) ---> V"],
        ),
        (
            OneContext,
            "_: values, _: values, _: =>values",
            &[
                "level(A) |- X --abrupted( )-> X1 ;; f(A, B, X) ---> f(A, B, X1)",
                "level(A) |- X --abrupted(V)-> _ ;; f(_, A, X) ---> V",
            ],
        ),
        (
            EarlierRulesStayFailed,
            ONE,
            &["< f(_), count(3) > ---> 0", "X ---> X1 ;; f(X) ---> f(X1)"],
        ),
        (EarlierRulesStayFailed, ONE, &["X ~> 0 ;; f(X) ~> 1", "X ---> X1 ;; f(X) ---> f(X1)"]),
        (HandlersStandTogether, ONE, &[CATCH, "level(0) |- f(_) ---> 0", PASS]),
        (
            FewSplits,
            "_: (=>values)*",
            &["X ---> X1 ;; f(A*, B*, C*, D*, X) ---> f(A*, B*, C*, D*, X1)"],
        ),
    ];
    for &(condition, params, rules) in cases {
        assert_eq!(violated(params, rules), Some(condition), "{rules:?}");
    }
}

#[test]
fn the_names_of_meta_variables_do_not_matter() {
    let rules = [
        "level(A) |- X --abrupted( )-> X1 ;; f(A, X) ---> f(A, X1)",
        "level(B) |- Y --abrupted(V)-> _ ;; f(B, Y) ---> V",
    ];
    assert_eq!(violated("_: values, _: =>values", &rules), None);
    assert_eq!(violated(ONE, &[PASS, CATCH]), None);
}

#[test]
fn the_library_is_declined_only_where_it_must_be() {
    let is_stable = |decl: &&&crate::rules::data::Decl| decl.place.module.contains("::library::");
    let declined = registry().decls().iter().filter(is_stable).filter(|decl| {
        let funcon = Definition::of(decl.symbol()).filter(|_| decl.symbol().is_funcon());
        funcon.is_some_and(|funcon| Shape::of(&funcon).is_err())
    });
    let mut names: Vec<_> = declined.map(|decl| decl.name).collect();
    names.sort_unstable();
    // The first has a shortcut.
    let expected = [
        "allocate-variable",
        "atomic",
        "delimit-current-continuation",
        "resume-continuation",
        "yield-on-abrupt",
    ];
    assert_eq!(names, expected);
}
