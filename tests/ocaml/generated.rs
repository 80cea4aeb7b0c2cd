//! The machine and the stepper agree on generated programs and patterns.
//!
//! `OCAML_SEEDS=1000..5000` tries other ones.

use std::ops::Range;

use funcon_core::Limits;

use crate::generator::Generator;
use crate::patterns::answer;
use crate::{ENGINES, printed, source, toplevel};

fn seeds(usual: u64) -> Range<u64> {
    let Ok(range) = std::env::var("OCAML_SEEDS") else {
        return 0..usual;
    };
    let (start, end) = range.split_once("..").expect("a range such as 0..100");
    start.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn the_engines_agree_on_programs() {
    for seed in seeds(6) {
        let text = Generator::new(seed).program();
        let [machine, stepper] = ENGINES.map(|engine| toplevel(engine, &text));
        assert_eq!(machine, stepper, "seed {seed}:\n{text}");
        // As one term, the specialiser sees across the items.
        let [machine, stepper] = ENGINES.map(|engine| {
            let (output, result) = printed(engine, Limits::default(), |it| it.run(&source(&text)));
            (output, result.map_err(|error| error.to_string()))
        });
        assert_eq!(machine, stepper, "seed {seed}:\n{text}");
    }
}

#[test]
fn the_engines_agree_on_patterns() {
    let (mut matched, mut tried) = (0, 0);
    for seed in seeds(60) {
        let mut generator = Generator::new(seed);
        let ty = generator.data_type(2);
        let (pattern, value) = (generator.pattern(&ty, 3, true), generator.value(&ty));
        let [machine, stepper] = ENGINES.map(|engine| answer(engine, &pattern, &value).unwrap());
        assert_eq!(machine, stepper, "seed {seed}: {pattern} against {value}");
        matched += usize::from(machine != "no match");
        tried += 1;
    }
    assert!(tried / 10 < matched && matched < tried * 9 / 10, "{matched} of {tried} matched");
}
