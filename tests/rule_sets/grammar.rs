//! Random texts from the productions in `terms.txt` and `funcons.txt`.
//!
//! A line `== sort` begins the productions of a sort. Each starts in the first column, perhaps
//! with a weight such as `3x`, and goes on over indented lines. In a production:
//!
//! | Mark | Stands for |
//! |---|---|
//! | `$sort` | a text of that sort; `$same` is the sort that is being produced |
//! | `@sort` | the same text of that sort throughout the rule set |
//! | `#sort` | a value of that sort that comes from the input |
//! | `<<a \|\| b>>` | one of the alternatives |
//!
//! The productions of `control` serve every sort in `COMPUTED`.

use std::collections::BTreeMap;
use std::iter::{repeat, repeat_n};
use std::sync::LazyLock;

use fastrand::Rng;

/// The sorts of computations, each with the meta-variable that stands for one in a rule until
/// `mutate::settle` finds it a bound one.
const COMPUTED: [(&str, &str); 4] =
    [("any", "Any"), ("int", "Int"), ("null", "Unit"), ("bool", "true")];

/// The productions of a sort, each as often as its weight.
#[derive(Default)]
struct Sort {
    /// Whether it may occur within itself, so that its holes count towards the depth.
    nests: bool,
    /// Those that can be taken at any depth.
    leaves: Vec<&'static str>,
    branches: Vec<&'static str>,
}

static SORTS: LazyLock<BTreeMap<&str, Sort>> = LazyLock::new(|| {
    let mut sorts = BTreeMap::<_, Sort>::new();
    let sections = |file: &'static str, nests| file.split("\n== ").skip(1).zip(repeat(nests));
    let terms = sections(include_str!("terms.txt"), true);
    for (section, nests) in terms.chain(sections(include_str!("funcons.txt"), false)) {
        let (name, body) = section.split_once('\n').expect("a sort has productions");
        let sort = sorts.entry(name.trim()).or_default();
        sort.nests = nests;
        let breaks = body.match_indices('\n').map(|(at, _)| at);
        let mut start = 0;
        for end in breaks.filter(|at| !body[at + 1..].starts_with(' ')).chain([body.len()]) {
            let text = body[std::mem::replace(&mut start, end)..end].trim();
            let weighted =
                text.split_once("x ").and_then(|(n, text)| Some((n.parse().ok()?, text)));
            let (weight, text) = weighted.unwrap_or((1, text));
            if !text.is_empty() && !text.starts_with("//") {
                let is_branch = nests && text.contains('$');
                let list = if is_branch { &mut sort.branches } else { &mut sort.leaves };
                list.extend(repeat_n(text, weight));
            }
        }
    }
    sorts
});

/// The source of the texts of one rule set.
pub struct Writer {
    pub rng: Rng,
    /// The sort and the production of each way to use the rule set's own declarations.
    pub uses: Vec<(String, String)>,
    /// Whether the text is part of a rule, and so may have meta-variables.
    pub in_rule: bool,
    /// What the `read`s written so far are meant to get.
    pub input: Vec<String>,
    /// The values to read first, and to bind to "in1", "in2" and so on.
    pub early_input: Vec<String>,
    fixed: BTreeMap<String, String>,
    /// Productions tend to come again, so that a rule set dwells on a few features.
    taken: BTreeMap<String, Vec<&'static str>>,
}

impl Writer {
    pub fn new(seed: u64) -> Self {
        let (rng, fixed, taken) = (Rng::with_seed(seed), BTreeMap::new(), BTreeMap::new());
        let (input, early_input) = Default::default();
        Self { rng, uses: Vec::new(), in_rule: true, input, early_input, fixed, taken }
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    /// One production of a sort, as it is written.
    pub fn production(&mut self, name: &str, depth: usize) -> &'static str {
        let sort = SORTS.get(name).unwrap_or_else(|| panic!("no sort is named `{name}`"));
        if sort.branches.is_empty() || !sort.leaves.is_empty() && (depth == 0 || self.chance(15)) {
            return sort.leaves[self.rng.usize(..sort.leaves.len())];
        }
        let taken = self.taken.entry(name.to_owned()).or_default();
        let from = if taken.len() > 1 && self.rng.u8(..4) == 0 { &*taken } else { &sort.branches };
        let production = from[self.rng.usize(..from.len())];
        taken.push(production);
        production
    }

    /// Fills in a production. Its holes nest at most about `depth` deep.
    pub fn write(&mut self, production: &str, depth: usize) -> String {
        let mut text = String::new();
        self.fill(production, "any", depth, &mut text);
        text
    }

    fn fill(&mut self, mut rest: &str, same: &str, depth: usize, text: &mut String) {
        let is_mark = |rest: &str, at: usize| {
            rest[at..].starts_with("<<")
                || rest[at..].starts_with(['$', '@', '#'])
                    && rest[at + 1..].starts_with(char::is_lowercase)
        };
        while let Some(at) = (0..rest.len()).find(|&at| is_mark(rest, at)) {
            text.push_str(&rest[..at]);
            let (mark, after) = rest[at..].split_at(1);
            if mark == "<" {
                let (choices, after) = alternatives(&after[1..]);
                let choice = choices[self.rng.usize(..choices.len())];
                self.fill(choice.trim(), same, depth, text);
                rest = after;
                continue;
            }
            let end = after.find(|c: char| !c.is_lowercase() && c != '-').unwrap_or(after.len());
            let sort = if &after[..end] == "same" { same } else { &after[..end] };
            rest = &after[end..];
            match mark {
                "$" => self.produce(sort, depth, text),
                "@" => text.push_str(self.fixed(sort)),
                _ => text.push_str(&self.unknown(sort)),
            }
        }
        text.push_str(rest);
    }

    /// A `read` in a branch or a loop puts the later ones out of step with the input. So one that
    /// needs more than a digit mostly happens before the term starts.
    fn unknown(&mut self, sort: &str) -> String {
        let value = self.write(&format!("${sort}"), 1);
        if sort == "digit" || self.chance(15) {
            self.input.push(value);
            "read".to_owned()
        } else if self.in_rule {
            value
        } else {
            self.read_early(value)
        }
    }

    /// The term for a value that is read before the run's term starts.
    pub fn read_early(&mut self, value: String) -> String {
        self.early_input.push(value);
        format!("bound-directly(\"in{}\")", self.early_input.len())
    }

    fn fixed(&mut self, sort: &str) -> &str {
        if !self.fixed.contains_key(sort) {
            let text = self.write(&format!("${sort}"), 0);
            self.fixed.insert(sort.to_owned(), text);
        }
        &self.fixed[sort]
    }

    /// `$own` is any use of the rule set's declarations.
    fn produce(&mut self, sort: &str, depth: usize, text: &mut String) {
        let computed = COMPUTED.iter().find(|computed| computed.0 == sort);
        if let Some((_, variable)) = computed
            && self.in_rule
            && self.chance(if depth == 0 { 65 } else { 25 })
        {
            return text.push_str(variable);
        }
        let inner = depth.saturating_sub(self.rng.usize(1..=2));
        if sort == "own" || depth > 0 && self.chance(25) {
            let fits = |(own, _): &&(String, String)| {
                own == sort || own == "control" && computed.is_some() || sort == "own"
            };
            let fitting: Vec<_> = self.uses.iter().filter(fits).collect();
            if let Some((_, production)) = self.rng.choice(fitting).cloned() {
                let (same, depth) = if sort == "own" { ("any", depth) } else { (sort, inner) };
                return self.fill(&production, same, depth, text);
            }
        }
        let sort = if sort == "own" { "any" } else { sort };
        let is_control = computed.is_some() && depth > 0 && self.chance(35);
        let production = self.production(if is_control { "control" } else { sort }, depth);
        // Naming another sort adds nothing to the depth of the text.
        let is_alias = production.starts_with('$') && !production.contains(' ');
        self.fill(
            production,
            sort,
            if is_alias || !SORTS[sort].nests { depth } else { inner },
            text,
        );
    }
}

/// The alternatives up to the closing `>>`, and what follows it.
fn alternatives(text: &str) -> (Vec<&str>, &str) {
    let (mut choices, mut start, mut at, mut depth) = (Vec::new(), 0, 0, 0);
    loop {
        let mark = text.get(at..at + 2).unwrap_or_else(|| panic!("`<<{text}` is not closed"));
        match mark {
            "<<" => depth += 1,
            ">>" if depth > 0 => depth -= 1,
            ">>" | "||" if depth == 0 => {
                choices.push(&text[start..at]);
                start = at + 2;
                if mark == ">>" {
                    return (choices, &text[start..]);
                }
            }
            _ => {}
        }
        at += if ["<<", ">>", "||"].contains(&mark) { 2 } else { 1 };
    }
}
