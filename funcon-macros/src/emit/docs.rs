//! What rustdoc shows for a declaration: its doc comment, then its signature, aliases,
//! rules and assertions as they were written.

use funcon_syntax::ast::{Block, Declaration, Form};

pub fn page(declaration: &Declaration, datatype: Option<&Declaration>, block: &Block) -> String {
    let name = &declaration.name.text;
    let mut page = match (declaration.listing.doc.as_str(), datatype) {
        ("", Some(datatype)) => format!("`{name}`, a constructor of `{}`.", datatype.name.text),
        ("", None) => format!("`{name}`"),
        (doc, _) => doc.to_owned(),
    };
    let mut listing = declaration.listing.source.clone();
    for alias in &block.aliases {
        if alias.target.as_ref().is_some_and(|target| target.text == *name) {
            listing += &format!("\nAlias {} = {name}", alias.name.text);
        }
    }
    let rules = block.rules.iter().filter(|rule| rule.funcon.text == *name);
    for rule in rules.filter_map(|rule| rule.listing.as_ref()) {
        if !rule.doc.is_empty() {
            page += &format!("{}\n\n{}", fenced(&std::mem::take(&mut listing)), rule.doc);
        }
        listing += &format!("\n\n{}", rule.source);
    }
    for assertion in &block.assertions {
        if matches!(&assertion.formula.left.form, Form::Apply(head) if head.text == *name) {
            listing += &format!("\n\nAssert {}", assertion.formula.text);
        }
    }
    page + &fenced(&listing)
}

/// A code block that no string literal within it can close.
pub fn fenced(listing: &str) -> String {
    let longest = listing.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("\n\n{fence}text\n{}\n{fence}", listing.trim_start_matches('\n'))
}
