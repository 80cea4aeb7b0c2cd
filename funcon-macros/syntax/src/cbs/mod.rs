//! `.cbs` text.

pub mod lexer;
mod scanner;

use crate::ast::Block;
use crate::errors::Errors;
use crate::parse::{self, items};
use lexer::Part;

/// Reads the declarations and rules of a text. `origin` is put in every span.
pub fn read(text: &str, origin: usize, errors: &mut Errors) -> Block {
    let parts = lexer::parts(text, origin, errors);
    let mut all = Vec::new();
    for part in &parts {
        if let Part::Item { tokens, intact: true } = part {
            all.extend(items::split(tokens, None, errors));
        }
    }
    parse::block(&all, errors)
}
