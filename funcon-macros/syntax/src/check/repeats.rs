//! Which checks would only repeat others.
//!
//! Checks are most of what a block costs to compile, and most ask what has been asked
//! before: is `values` a type, does `give` take two arguments? Uses with the same key get the
//! same verdict, so checking the first few of them lets no mistake through.

use std::collections::HashMap;

use crate::ast::{Form, Repeat, Term};

/// How many times one mistake is reported in a block.
const REPORTS: usize = 5;

/// How often each check has been asked for in a block.
#[derive(Default)]
pub struct Repeats {
    counts: HashMap<String, usize>,
    calls: HashMap<String, usize>,
    /// The funcon of the current rule, if its meta-variables may hold computations of sequences.
    pub lenient_for: Option<String>,
}

impl Repeats {
    /// Notes a check, and says whether to emit it.
    pub fn admit(&mut self, key: String) -> bool {
        let count = self.counts.entry(key).or_default();
        *count += 1;
        *count <= REPORTS
    }

    /// A short form of `key`, for the keys of the arguments, of which there may be thousands.
    pub fn call(&mut self, name: &str, args: &[Term]) -> usize {
        let (key, next) = (self.key(name, args), self.calls.len());
        *self.calls.entry(key).or_insert(next)
    }

    /// All that the arity of an application depends on.
    pub fn key(&self, name: &str, args: &[Term]) -> String {
        let mut key = format!("{name}(");
        args.iter().for_each(|arg| key += &self.argument(arg));
        key + ")"
    }

    fn argument(&self, arg: &Term) -> String {
        match &arg.form {
            Form::Apply(name) => format!("{},", name.text),
            Form::Slot(_, Repeat::One) => {
                format!("V{},", self.lenient_for.as_deref().unwrap_or(""))
            }
            Form::Slot(_, repeat) | Form::Any(repeat) => format!("_{},", repeat.suffix()),
            Form::Typed => self.key(":", &arg.parts[..1]),
            Form::Sequence => self.key("", &arg.parts),
            Form::Hole(_) => "#,".to_owned(),
            _ => "1,".to_owned(),
        }
    }
}
