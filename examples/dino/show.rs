//! Values in Dino's own notation.

use funcon_core::{Term, View};

enum Piece {
    Text(&'static str),
    Value(Term),
}

/// An expression for the value. Values may nest deeply, so this keeps its own stack.
pub fn show(value: &Term) -> String {
    let mut shown = String::new();
    let mut stack = vec![Piece::Value(value.clone())];
    while let Some(piece) = stack.pop() {
        match piece {
            Piece::Text(text) => shown.push_str(text),
            Piece::Value(value) => stack.extend(begin(&value, &mut shown).into_iter().rev()),
        }
    }
    shown
}

/// Writes the start of a value, and gives the rest.
fn begin(value: &Term, shown: &mut String) -> Vec<Piece> {
    let listed = |list: &Term| {
        let elements = list.to::<Vec<Term>>().unwrap_or_default();
        elements.into_iter().map(|element| vec![Piece::Value(element)]).collect()
    };
    let text = value.to::<String>().filter(|text| !text.is_empty());
    let (start, items, end): (String, Vec<Vec<Piece>>, _) = match (value.view(), text) {
        (_, Some(text)) => (quoted(&text, '"'), Vec::new(), ""),
        (View::Character(character), _) => (quoted(&character.to_string(), '\''), Vec::new(), ""),
        (View::Float(float), _) => (format!("{float:?}"), Vec::new(), ""),
        (View::Apply("null-value", _), _) => ("nil".into(), Vec::new(), ""),
        (View::Apply("list", _), _) => ("[".into(), listed(value), "]"),
        (View::Apply("dino-class", _), _) => (class_name(value), Vec::new(), ""),
        (View::Apply("instance", parts), _) => {
            let parts: Vec<_> = parts.collect();
            (class_name(parts[0]) + " (", listed(parts[1]), ")")
        }
        (View::Map(map), _) => {
            let entry = |(key, value): (&Term, Option<&Term>)| {
                let value = value.cloned().unwrap_or(Term::null());
                vec![Piece::Value(key.clone()), Piece::Text(" : "), Piece::Value(value)]
            };
            ("tab [".into(), map.iter().map(entry).collect(), "]")
        }
        _ => (value.to_string(), Vec::new(), ""),
    };
    shown.push_str(&start);
    let separated = items.into_iter().flat_map(|item| [Piece::Text(", ")].into_iter().chain(item));
    separated.skip(1).chain([Piece::Text(end)]).collect()
}

fn class_name(class: &Term) -> String {
    let View::Apply(_, mut parts) = class.view() else {
        return String::new();
    };
    parts.next().and_then(Term::to).unwrap_or_default()
}

fn quoted(text: &str, quote: char) -> String {
    let escaped = text.chars().map(|character| match character {
        '\n' => "\\n".to_owned(),
        '\t' => "\\t".to_owned(),
        _ if character == quote || character == '\\' => format!("\\{character}"),
        _ if character.is_ascii_control() => format!("\\{:03o}", u32::from(character)),
        _ => character.to_string(),
    });
    format!("{quote}{}{quote}", escaped.collect::<String>())
}
