//! Declarations and rules as trees, read from and printed in the notation of `funcon!`.

use std::fmt;

use crate::tree::{Form, Reader, Tree, joined};

#[derive(Clone, PartialEq)]
pub enum Declaration {
    Funcon(Funcon),
    /// An entity, a type or the bounds of meta-variables, as text.
    Other(String),
}

#[derive(Clone, PartialEq)]
pub struct Funcon {
    pub name: String,
    /// The type of each parameter.
    pub params: Vec<String>,
    pub result: String,
    pub rules: Vec<Rule>,
}

#[derive(Clone, PartialEq)]
pub struct Rule {
    pub premises: Vec<Formula>,
    pub conclusion: Formula,
}

/// `context |- < left, before > --labels-> < right, after >`, or a plainer formula.
#[derive(Clone, PartialEq)]
pub struct Formula {
    pub context: Vec<Tree>,
    pub left: Tree,
    pub before: Vec<Tree>,
    pub relation: Relation,
    pub labels: Vec<Tree>,
    pub right: Tree,
    pub after: Vec<Tree>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Rewrites,
    Steps,
    Equal,
    Unequal,
    /// The left side is `A: T`, and the right side is unused.
    HasType,
}

/// Whether a tree in a rule is matched or built.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Pattern,
    Term,
}

const SIGNS: [(&str, Relation); 4] = [
    ("~>", Relation::Rewrites),
    ("--->", Relation::Steps),
    ("==", Relation::Equal),
    ("=/=", Relation::Unequal),
];

const KEYWORDS: &str = "Funcon Rule Entity Datatype Type Meta-variables Alias Built-in Assert";

/// Splits a text before each keyword.
pub fn items(text: &str) -> Vec<String> {
    let mut items: Vec<String> = Vec::new();
    let lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    for word in lines.flat_map(str::split_whitespace).filter(|word| *word != "Auxiliary") {
        if word.starts_with(char::is_uppercase) && KEYWORDS.split(' ').any(|key| key == word) {
            items.push(word.to_owned());
        } else if let Some(item) = items.last_mut() {
            item.extend([" ", word]);
        }
    }
    items
}

/// The names in a text.
pub fn names(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '-');
    words.map(|word| word.trim_matches('-')).filter(|word| word.starts_with(char::is_lowercase))
}

impl Declaration {
    /// Each rule goes to the funcon before it.
    pub fn read_all(items: &[String]) -> Vec<Self> {
        let mut all = Vec::new();
        for item in items {
            match (item.split_once(' '), all.last_mut()) {
                (Some(("Funcon", text)), _) => all.push(Self::Funcon(Funcon::read(text))),
                (Some(("Rule", text)), Some(Self::Funcon(last))) => {
                    last.rules.push(Rule::read(text));
                }
                _ => all.push(Self::Other(item.clone())),
            }
        }
        all
    }

    /// The names that it declares.
    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::Funcon(funcon) => vec![&funcon.name],
            Self::Other(text) if text.starts_with("Meta-variables") => Vec::new(),
            Self::Other(text) => {
                let alternatives = text.split("::=").flat_map(|side| side.split(" | "));
                let own = alternatives.filter(|text| !text.trim_start().starts_with('{'));
                own.filter_map(|text| names(text).next()).collect()
            }
        }
    }

    pub fn funcon(&mut self) -> Option<&mut Funcon> {
        if let Self::Funcon(funcon) = self { Some(funcon) } else { None }
    }
}

impl Funcon {
    /// A `~>` in the declaration becomes a rule.
    fn read(text: &str) -> Self {
        let mut reader = Reader::new(text);
        let Tree { form: Form::Typed(result), mut parts } = reader.tree() else {
            panic!("`{text}` has no result type");
        };
        let mut left = parts.remove(0);
        let mut params = Vec::new();
        for param in &mut left.parts {
            let Form::Typed(ty) = param.form.clone() else { panic!("`{param}` has no type") };
            if ty.contains("=>") {
                *param = param.parts.remove(0);
            }
            params.push(ty);
        }
        let rule = reader.eat("~>").then(|| Rule::read(&format!("{left} ~> {}", reader.tree())));
        reader.finish();
        let name = left.name().expect("a name").to_owned();
        Self { name, params, result, rules: rule.into_iter().collect() }
    }

    pub fn rename(&mut self, name: &str) {
        let old = std::mem::replace(&mut self.name, name.to_owned());
        for tree in self.trees() {
            tree.each(&mut |node| {
                if node.name() == Some(&old) {
                    node.form = Form::Apply(name.to_owned());
                }
            });
        }
    }

    pub fn trees(&mut self) -> impl Iterator<Item = &mut Tree> {
        self.rules.iter_mut().flat_map(Rule::formulas).flat_map(Formula::trees)
    }
}

impl Rule {
    pub fn read(text: &str) -> Self {
        let texts = text.split("----").flat_map(|text| text.trim_start_matches('-').split(';'));
        let mut premises: Vec<_> =
            texts.filter(|text| !text.trim().is_empty()).map(Formula::read).collect();
        Self { conclusion: premises.pop().expect("a conclusion"), premises }
    }

    pub fn formulas(&mut self) -> impl Iterator<Item = &mut Formula> {
        self.premises.iter_mut().chain([&mut self.conclusion])
    }

    /// The patterns and terms, in the order in which meta-variables are bound and used.
    pub fn places(&mut self) -> Vec<(Role, &mut Tree)> {
        fn args<'a>(
            role: Role,
            mentions: impl IntoIterator<Item = &'a mut Tree>,
        ) -> impl Iterator<Item = (Role, &'a mut Tree)> {
            mentions.into_iter().flat_map(|tree| &mut tree.parts).map(move |arg| (role, arg))
        }
        let Formula { context, left, before, labels, right, after, .. } = &mut self.conclusion;
        let is_axiom = self.premises.is_empty();
        let (received, sent): (Vec<_>, Vec<_>) = labels.iter_mut().partition(|label| {
            label.name().is_some_and(|name| name.ends_with('?'))
                || is_axiom && label.parts.iter().any(|arg| arg.variable() == Some("Offered"))
        });
        let matched = [left].into_iter().chain(context).chain(before).chain(received);
        let mut places: Vec<_> = args(Role::Pattern, matched).collect();
        for premise in &mut self.premises {
            places.extend(args(Role::Term, premise.context.iter_mut().chain(&mut premise.before)));
            match premise.relation {
                Relation::HasType => places.extend(args(Role::Term, [&mut premise.left])),
                Relation::Equal | Relation::Unequal => places
                    .extend([(Role::Term, &mut premise.left), (Role::Term, &mut premise.right)]),
                Relation::Rewrites | Relation::Steps => {
                    places.push((Role::Term, &mut premise.left));
                    let matched = premise.labels.iter_mut().chain(&mut premise.after);
                    places.extend(args(Role::Pattern, matched));
                    places.push((Role::Pattern, &mut premise.right));
                }
            }
        }
        places.extend(args(Role::Term, sent.into_iter().chain(after)));
        places.push((Role::Term, right));
        places
    }
}

impl Formula {
    pub fn read(text: &str) -> Self {
        fn side(reader: &mut Reader) -> (Tree, Vec<Tree>) {
            if !reader.eat("<") {
                return (reader.tree(), Vec::new());
            }
            let mut trees = reader.list();
            reader.expect(">");
            (trees.remove(0), trees)
        }
        let (context, text) = match text.split_once("|- ") {
            Some((context, text)) => (Reader::new(context).list(), text),
            None => (Vec::new(), text),
        };
        let mut reader = Reader::new(text);
        let (left, before) = side(&mut reader);
        let mut labels = Vec::new();
        let relation = match SIGNS.into_iter().find(|(sign, _)| reader.eat(sign)) {
            Some((_, relation)) => relation,
            None if reader.eat("--") => {
                labels = reader.list();
                reader.expect("->");
                Relation::Steps
            }
            None => Relation::HasType,
        };
        let has_right = relation != Relation::HasType;
        let (right, after) =
            if has_right { side(&mut reader) } else { (Tree::read("0"), Vec::new()) };
        reader.finish();
        Self { context, left, before, relation, labels, right, after }
    }

    pub fn mentions(&mut self) -> [&mut Vec<Tree>; 4] {
        [&mut self.context, &mut self.before, &mut self.labels, &mut self.after]
    }

    pub fn trees(&mut self) -> impl Iterator<Item = &mut Tree> {
        let mentions = [&mut self.context, &mut self.before, &mut self.labels, &mut self.after];
        [&mut self.left, &mut self.right].into_iter().chain(mentions.into_iter().flatten())
    }
}

/// A funcon takes one line, and each of its rules one more.
impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Funcon { name, params, result, rules } = match self {
            Self::Funcon(funcon) => funcon,
            Self::Other(text) => return writeln!(f, "{text}"),
        };
        match params.join(", _: ") {
            params if params.is_empty() => writeln!(f, "Funcon {name} : {result}")?,
            params => writeln!(f, "Funcon {name}(_: {params}) : {result}")?,
        }
        rules.iter().try_for_each(|Rule { premises, conclusion }| match &premises[..] {
            [] => writeln!(f, "Rule {conclusion}"),
            _ => writeln!(f, "Rule {} ---- {conclusion}", joined(premises, "; ")),
        })
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |mentions: &[Tree]| {
            let written =
                |tree: &Tree| format!("{tree}{}", if tree.parts.is_empty() { "( )" } else { "" });
            mentions.iter().map(written).collect::<Vec<_>>().join(", ")
        };
        let side = |tree: &Tree, mutable: &[Tree]| match (mutable, &tree.form) {
            ([], Form::Typed(_)) => format!("({tree})"),
            ([], _) => tree.to_string(),
            _ => format!("< {tree}, {} >", list(mutable)),
        };
        if !self.context.is_empty() {
            write!(f, "{} |- ", list(&self.context))?;
        }
        let sign = match SIGNS.iter().find(|sign| sign.1 == self.relation) {
            None => return write!(f, "{}", self.left),
            Some((sign, _)) if self.labels.is_empty() => (*sign).to_owned(),
            Some(_) => format!("--{}->", list(&self.labels)),
        };
        write!(f, "{} {sign} {}", side(&self.left, &self.before), side(&self.right, &self.after))
    }
}
