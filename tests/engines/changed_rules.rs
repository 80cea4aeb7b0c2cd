//! The specialised run follows the rules: here are three copies of a language, which differ in one.

use funcon_core::grammar::Language;
use funcon_core::{Limits, Program, Runner, Source, Term};

macro_rules! sums {
    ($module:ident, { $($translation:tt)* }, { $($rule:tt)* }) => {
        mod $module {
            use funcon_core::prelude::*;

            funcon! {
                Language "Sums"

                Syntax E : expr ::= "x" | number | expr "+" expr @sum
                Lexis N : number ::= ('0'-'9')+
                Precedence left sum

                Semantics value[[ _:expr ]] : =>integers
                Rule value[[ "x" ]] = given
                Rule value[[ N ]] = decimal-natural(text(N))
                $($translation)*

                Funcon combine(_: integers, _: integers) : =>integers
                $($rule)*
            }
        }
    };
}

sums!(original,
    { Rule value[[ E1 "+" E2 ]] = combine(value[[ E1 ]], value[[ E2 ]]) },
    { Rule combine(M: integers, N: integers) ~> integer-subtract(M, N) });
sums!(other_translation,
    { Rule value[[ E1 "+" E2 ]] = combine(value[[ E2 ]], value[[ E1 ]]) },
    { Rule combine(M: integers, N: integers) ~> integer-subtract(M, N) });
sums!(other_rule,
    { Rule value[[ E1 "+" E2 ]] = combine(value[[ E1 ]], value[[ E2 ]]) },
    { Rule combine(M: integers, N: integers) ~> integer-multiply(M, N) });

#[test]
fn changing_a_rule_changes_the_specialised_run() {
    let at_ten = |language: &Language| {
        let term = language.translate("value", &Source::new("sum", "x + 3"), &Limits::default());
        Runner::new()
            .run_program(&Program::new(&term.expect("a sum")), Term::from(10))
            .value::<i64>()
    };
    assert_eq!(at_ten(&original::SUMS), Some(7));
    assert_eq!(at_ten(&other_translation::SUMS), Some(-7));
    assert_eq!(at_ten(&other_rule::SUMS), Some(30));
}
