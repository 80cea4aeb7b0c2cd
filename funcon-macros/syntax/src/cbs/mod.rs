//! `.cbs` text: a file of items in the notation of the macros, with prose around them.
//!
//! `lexer` makes the tokens that rustc would, and the same parser reads them. Where CBS has
//! something that Rust's lexer rules out, that parser asks for the item's [`Notation`].

mod lexer;
mod scanner;
pub mod sdf;

use crate::ast::{Block, Listing};
use crate::errors::Errors;
use crate::grammar::{self, ast::Chapter};
use crate::parse;
use crate::parse::cursor::Cursor;
use crate::parse::items::{Item, MODIFIERS, Notation};
use crate::tokens::{Extent, Token};
pub use lexer::{Heading, Listed, Part, Prose, parts};
pub use scanner::unescape;

/// All that a file holds.
#[derive(Default)]
pub struct File {
    /// The funcons, types and entities, with their rules.
    pub block: Block,
    /// The grammar, desugarings and translations.
    pub chapter: Chapter,
    /// The `Syntax SDF` and `Lexis SDF` sections.
    pub sdf: sdf::Sdf,
    /// The mistakes in those sections, which the IDE does not check.
    pub warnings: Errors,
    /// The file from top to bottom.
    pub outline: Vec<Passage>,
}

pub enum Passage {
    Heading(Heading),
    Prose(Prose),
    Index(Vec<Listed>, Extent),
    /// Its keyword. What it declares is in the other fields of the file, within this extent.
    Item(&'static str, Extent),
    /// The comment of an SDF section.
    Sdf(Prose),
}

/// Reads a text, in which brackets may nest to `depth`. `origin` is put in every span.
pub fn read(text: &str, origin: usize, depth: usize, errors: &mut Errors) -> File {
    let mut reader = Reader { file: File::default(), errors, undocumented: None };
    let mut parts = lexer::parts(text, origin, depth, reader.errors).into_iter().peekable();
    let mut follows_sdf = false;
    while let Some(part) = parts.next() {
        if let Part::Item { tokens, .. } = &part {
            follows_sdf = begins_sdf(tokens);
        }
        let passage = match part {
            Part::Heading(heading) => {
                reader.undocumented = None;
                Some(Passage::Heading(heading))
            }
            Part::Index(entries, at) => Some(Passage::Index(entries, at)),
            Part::Prose(prose) => {
                if follows_sdf {
                    reader.file.sdf.pass_over(&prose);
                }
                reader.document(&prose);
                Some(Passage::Prose(prose))
            }
            Part::Item { tokens, .. } if begins_sdf(&tokens) => {
                reader.undocumented = None;
                if let Some(Part::Prose(prose)) = parts.next_if(|it| matches!(it, Part::Prose(_))) {
                    reader.file.sdf.read(&prose, &mut reader.file.warnings);
                    Some(Passage::Sdf(prose))
                } else {
                    reader.errors.add(tokens[1].at, "expected the SDF after this, in `/* */`");
                    None
                }
            }
            Part::Item { tokens, intact } => reader.item(&tokens, intact),
        };
        reader.file.outline.extend(passage);
    }
    reader.file
}

fn begins_sdf(tokens: &[Token]) -> bool {
    matches!(tokens, [keyword, sdf]
        if matches!(keyword.word(), Some("Syntax" | "Lexis")) && sdf.word() == Some("SDF"))
}

struct Reader<'e> {
    file: File,
    errors: &'e mut Errors,
    /// The declaration that the next comment describes. In CBS a comment follows its subject.
    undocumented: Option<usize>,
}

impl Reader<'_> {
    fn document(&mut self, prose: &Prose) {
        if let Some(index) = self.undocumented.take() {
            let Listing { doc, .. } = &mut self.file.block.declarations[index].listing;
            *doc = prose.unindented();
        }
    }

    /// Of an item that is not `intact` only the declarations are kept, so that their uses raise
    /// no further error.
    fn item(&mut self, tokens: &[Token], intact: bool) -> Option<Passage> {
        let mut unreported = Errors::default();
        let errors = if intact { &mut *self.errors } else { &mut unreported };
        let modifiers = tokens.iter().map_while(Token::word).take_while(|w| MODIFIERS.contains(w));
        let modifiers: Vec<_> = modifiers.collect();
        let mut input = Cursor::new(tokens, Extent::default());
        input.take(modifiers.len());
        let word = input.peek().and_then(Token::word);
        let Some(&keyword) = lexer::KEYWORDS.iter().find(|keyword| Some(**keyword) == word) else {
            return errors
                .keep(Err(input.expected("a keyword such as `Funcon`, `Syntax` or `Rule`")));
        };
        input.take(1);
        let item = Item {
            notation: Notation::Cbs,
            doc: String::new(),
            auxiliary: modifiers.contains(&"Auxiliary"),
            built_in: modifiers.contains(&"Built-in"),
            keyword,
            at: input.extent_since(0),
            body: input.rest(),
            tokens,
        };

        let File { block, chapter, .. } = &mut self.file;
        let (declarations, rules) = (block.declarations.len(), block.rules.len());
        if !item.is_grammar() {
            parse::item(&item, block, errors);
            block.rules[rules..].iter_mut().for_each(|rule| rule.faulty |= !intact);
        } else if intact {
            grammar::parse::item(&item, chapter, errors);
        } else {
            chapter.damaged |= !matches!(keyword, "Rule" | "Otherwise");
        }
        if block.declarations.len() > declarations {
            self.undocumented = Some(declarations);
        } else if item.is_grammar() {
            self.undocumented = None;
        }
        Some(Passage::Item(keyword, Extent::of(tokens)?))
    }
}
