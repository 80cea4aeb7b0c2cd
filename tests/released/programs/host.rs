//! The language of the page on grammars, and the calls that the manual makes from Rust.

use funcon_core::prelude::*;
use funcon_core::{Coverage, Diagnostic, Engine, Limits, Outcome, Program, Runner};
use funcon_core::{Sequence, Source, Term};

funcon! {
    Language "Sums"

    Syntax E : expr ::= number | "(" expr ")" | expr "+" expr @sum | expr "*" expr @product
    Lexis N : number ::= ('0'-'9')+
    Precedence left product > left sum

    Rule [[ "(" E ")" ]] : expr = [[ E ]]

    Semantics value[[ _:expr ]] : =>integers
    Rule value[[ N ]] = decimal-natural(text(N))
    Rule value[[ E1 "+" E2 ]] = integer-add(value[[ E1 ]], value[[ E2 ]])
    Rule value[[ E1 "*" E2 ]] = integer-multiply(value[[ E1 ]], value[[ E2 ]])
}

fn main() -> Result<(), Diagnostic> {
    let source = Source::new("sum.txt", "1 + 2 * 3");
    let phrase = SUMS.parse("expr", &source, &Limits::default())?;
    let term = phrase.translate("value")?;
    println!("{} {} {term}", phrase.sort(), phrase.text());
    for engine in [Engine::Machine, Engine::Stepper] {
        println!("{:?}", Runner::new().engine(engine).run(&term).value::<i64>());
    }
    let cut = SUMS.translate("value", &Source::new("cut", "1 +"), &Limits::default());
    println!("{:?}", cut.map_err(|error| error.is_incomplete()));
    println!("{} {}", SUMS.uncovered().len(), funcon_core::check().len());

    let numbers = vec![1, 2];
    println!("{}", term!(tuple(#numbers, #(3 + 4))));
    println!("{}", term!(tuple(#(Sequence(numbers)))));

    let run = Runner::new().input([Term::from(5)]).run(&term!(print(read, "!")));
    println!("{:?}", run.output);
    let divide = Program::new(&term!(checked integer-divide(10, given)));
    if let Outcome::Signal { entity, values, .. } =
        Runner::new().run_program(&divide, Term::from(0)).outcome
    {
        println!("{entity} {values:?}");
    }
    let mut limits = Limits::default();
    limits.steps = Some(1000);
    let run = Runner::new().limits(limits).run(&term!(while-true(true, null-value)));
    println!("{}", matches!(run.outcome, Outcome::Limit(_)));

    let coverage = Coverage::new();
    coverage.count_translation(&phrase, "value")?;
    Runner::new().coverage(&coverage).run(&term);
    println!("{}", coverage.never_fired("host").len());
    Ok(())
}
