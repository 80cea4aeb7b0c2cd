//! The call of OCaml Light from Rust that its page shows.

use ocaml_light::{Pattern, Value};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pattern = Pattern::new("x :: (1 | 2) :: rest")?;
    if let Some(bindings) = pattern.matches(&Value::new("[5; 2; 7]")?)? {
        println!("{:?}", bindings.get("x").and_then(|x| x.term().to::<i64>()));
    }
    Ok(())
}
