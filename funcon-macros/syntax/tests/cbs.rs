//! What the tree of a `.cbs` file holds.

use funcon_syntax::ast::{Form, Repeat};
use funcon_syntax::cbs::sdf::{self, Attribute, Class, Level, Link};
use funcon_syntax::cbs::{self, File, Listed, Passage};
use funcon_syntax::errors::Errors;
use funcon_syntax::grammar::ast::{Atom, Hole, Piece};

const TALLY: &str = include_str!("tally.cbs");

/// The tree, and each mistake with its line.
fn read(text: &str) -> (File, Vec<(usize, String)>) {
    let mut errors = Errors::default();
    let mut file = cbs::read(text, 0, usize::MAX, &mut errors);
    errors.append(std::mem::take(&mut file.warnings));
    let errors = errors.into_sorted().into_iter();
    (file, errors.map(|error| (error.at.first.start.line, error.message)).collect())
}

#[track_caller]
fn sound(text: &str) -> File {
    let (file, mistakes) = read(text);
    assert_eq!(mistakes, []);
    file
}

#[test]
fn headings_indexes_and_prose_are_kept_in_order() {
    let file = sound(TALLY);
    let [Passage::Item("Language", _), Passage::Index(index, _), Passage::Heading(heading), ..] =
        &file.outline[..]
    else {
        panic!("the file begins with its language, an index and a heading");
    };
    let entry = |entry: &Listed| match entry {
        Listed::Heading(heading) => heading.title.clone(),
        Listed::Name(keyword, name) => format!("{keyword} {}", name.text),
    };
    let entries: Vec<_> = index.iter().map(entry).collect();
    assert_eq!(entries, ["Counting", "Funcon bump", "Alias up", "Semantics count"]);
    assert_eq!((heading.level, &*heading.title, heading.at.first.start.line), (1, "1 Counting", 9));
    let bump = file.block.declarations.iter().find(|own| own.name.text == "bump").unwrap();
    assert_eq!(bump.listing.doc, "`bump(N)` adds `N` to the tally.\n  It gives the sum.");
}

#[test]
fn layout_separates_premises() {
    let table: [(&str, &[&str]); 7] = [
        ("f(X) ~> true   g(X) == 1", &["f(X) ~> true", "g(X) == 1"]),
        ("f(X) ~> true g(X) == 1", &["f(X) ~> true", "g(X) == 1"]),
        ("X ~> some thing\n other thing ~> Y", &["X ~> some thing", "other thing ~> Y"]),
        ("X ~> true  Y : booleans", &["X ~> true", "Y : booleans"]),
        ("X ~> box Y : boxes", &["X ~> box Y : boxes"]),
        ("X : nats  Y : nats  Z =/= -1", &["X : nats", "Y : nats", "Z =/= -1"]),
        ("N : nats  depth(N) |- X ---> X'", &["N : nats", "depth(N) |- X ---> X'"]),
    ];
    for (above, expected) in table {
        let file = sound(&format!("Rule {above}\n-----\nh(X) ---> X"));
        let premises: Vec<_> = file.block.rules[0].premises.iter().map(|it| &it.text).collect();
        assert_eq!(premises, expected);
    }
}

#[test]
fn composed_steps_are_one_arrow() {
    let file = sound(TALLY);
    let rule = file.block.rules.iter().find(|rule| rule.funcon.text == "twice").unwrap();
    let labels = rule.step.iter().flat_map(|step| &step.arrow);
    let labels: Vec<_> = labels.map(|label| (&*label.entity.text, label.args.len())).collect();
    assert_eq!((rule.premises.len(), &labels[..]), (2, &[("said", 2), ("rung", 0)][..]));
    assert_eq!(sound("Rule f --->1").block.rules[0].target.form, Form::Integer("1".into()));
}

#[test]
fn productions_keep_their_underscores_and_escapes() {
    let chapter = sound(TALLY).chapter;
    let [stmt, number, _, letters] = &chapter.definitions[..] else { panic!("four sorts") };
    let glued: Vec<_> = stmt.alternatives[2].symbols.iter().map(|symbol| symbol.glued).collect();
    assert_eq!(glued, [false, false, true, true]);
    assert_eq!(
        (&*number.sort.text, number.lexical, letters.lexical),
        ("signedNumber", false, true)
    );
    assert!(number.alternatives[0].symbols[1].glued);
    assert!(matches!(&number.alternatives[1].symbols[0].atom, Atom::Group(it) if it[0].glues_next));
    let Atom::Group(choices) = &letters.alternatives[0].symbols[0].atom else { panic!("a group") };
    let escape: Vec<_> = choices[1].symbols.iter().map(|symbol| &symbol.atom).collect();
    assert!(matches!(escape[..], [Atom::Literal(a), Atom::Literal(b)] if a == "\\" && b == "'"));
}

#[test]
fn every_form_of_translation_is_read() {
    let chapter = sound(TALLY).chapter;
    assert_eq!(chapter.desugarings[0].sort.repeat, Repeat::Plus);
    let count = &chapter.functions[0];
    assert_eq!(count.variable.as_ref().unwrap().variable.to_string(), "S*");
    assert_eq!(count.argument.repeat, Repeat::Star);
    let [empty, say, backslash, otherwise, value] = &chapter.translations[..] else {
        panic!("five translations");
    };
    assert!(empty.target.as_ref().is_ok_and(|it| it.form == Form::Sequence && it.parts.is_empty()));
    assert!(matches!(&say.holes[..], [Hole::Quoted(_), Hole::Translate(..)]));
    assert!(matches!(&backslash.phrase.pieces[..], [Piece::Literal(text)] if text == "\\"));
    assert!(backslash.holes.is_empty(), "`text` is a name like any other");
    assert!(otherwise.otherwise && !say.otherwise);
    assert!(matches!(&value.phrase.pieces[..], [Piece::Variable(it)] if it.variable.stem == "D"));
}

#[test]
fn sdf_sections_are_structured() {
    let sdf = sound(TALLY).sdf;
    let [_, (Level::Lexical, remark), (_, reject), (Level::ContextFree, block)] =
        &sdf.productions[..]
    else {
        panic!("four productions");
    };
    assert!(matches!(&remark.form, sdf::Form::Sdf(_, symbols) if symbols.len() == 3));
    assert!(matches!(reject.form, sdf::Form::Sdf(sdf::Symbol::Cbs(_), _)));
    assert_eq!(reject.attributes, [Attribute::Reject]);
    assert_eq!(block.attributes, [Attribute::Left, Attribute::Prefer]);
    assert_eq!(TALLY.lines().nth(block.at.first.start.line - 1).unwrap().find('`'), Some(2));

    let [digits, layout] = &sdf.restrictions[..] else { panic!("two restrictions") };
    assert_eq!(digits.symbols.len(), 2);
    assert_eq!(digits.lookaheads, [[Class(vec![(48, 57), (95, 95), (97, 97), (99, 99)])]]);
    assert_eq!(layout.lookaheads.iter().map(Vec::len).collect::<Vec<_>>(), [2, 1]);

    let [chain] = &sdf.priorities[..] else { panic!("one chain") };
    let link = |arguments: &[usize], transitive| Link { arguments: arguments.into(), transitive };
    assert_eq!(chain.links, [link(&[0, 2], false), link(&[], true)]);
    assert_eq!(chain.groups[1].associativity, Some(Attribute::NonAssoc));
    assert!(matches!(chain.groups[1].productions[1].form, sdf::Form::Group(_)));
}

#[test]
fn a_mistake_spoils_only_its_own_item() {
    for (broken, message) in [
        ("Rule f(X ~> X", "this bracket is never closed"),
        ("Rule f(X] ~> X", "this `]` does not match the bracket at line 2, column 7"),
        ("Rule f(X) ~> \"open", "this quote is not closed on its line"),
        ("Rule f(X) ~> §", "unexpected character `§`"),
        ("Rule f(X) ~>", "expected a term, but nothing follows"),
        ("Rule f --->2 ; --->1 f", "number the steps in the order in which they are composed"),
        ("Syntax e ::= 'a' |", "expected a literal in quotes"),
        ("[ Funcon f 3 ]", "this index is not closed"),
        ("Syntax SDF", "expected the SDF after this"),
        ("Lexis SDF /* lexical restrictions ``id`` -/- a */", "expected a class of characters"),
        (&format!("Rule f ~> {}", "[".repeat(9999)), "passes the nesting limit of 128"),
        (&format!("Rule f ~> {}", "not ".repeat(9999)), "nested more than 128 deep"),
        (&format!("Rule f ~> [{}]", "1,".repeat(99_999)), "more than 32768 tokens"),
    ] {
        let (file, mistakes) = read(&format!("Rule before ~> 1\n{broken}\nRule after ~> 2"));
        assert!(matches!(&mistakes[..], [(2, it)] if it.contains(message)), "{mistakes:?}");
        let sound = file.block.rules.iter().filter(|rule| !rule.faulty);
        assert_eq!(sound.map(|rule| &*rule.funcon.text).collect::<Vec<_>>(), ["before", "after"]);
    }
}
