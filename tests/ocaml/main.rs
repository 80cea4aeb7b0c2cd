//! OCaml Light through its Rust API.

mod errors;
mod generated;
mod generator;
mod limits;
mod patterns;
mod recorded;

use funcon_core::{Encoding, Engine, Limits, Runner, Source};
use ocaml_light::{Error, Interpreter};

const ENGINES: [Engine; 2] = [Engine::Machine, Engine::Stepper];

fn source(text: &str) -> Source {
    Source::from_bytes("test.ml", text.as_bytes(), Encoding::Bytes).unwrap()
}

/// What `work` prints on standard output, and how it ends.
fn printed(
    engine: Engine,
    limits: Limits,
    work: impl FnOnce(Interpreter) -> Result<(), Error>,
) -> (String, Result<(), Error>) {
    let mut output = Vec::new();
    let interpreter = Interpreter::new(Runner::new().engine(engine), limits);
    let result = work(interpreter.output(&mut output).errors(std::io::sink()));
    (String::from_utf8_lossy(&output).into_owned(), result)
}

/// What `toplevel` prints for a program that must run to its end.
fn toplevel(engine: Engine, text: &str) -> String {
    let (output, result) = printed(engine, Limits::default(), |it| it.toplevel(&source(text)));
    result.unwrap_or_else(|error| panic!("{text}\n{error}"));
    output
}
