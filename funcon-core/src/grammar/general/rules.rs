//! The grammar in the form that the parser uses: repetitions are rules of their own, and nothing
//! matches the empty text. A symbol that could is marked, and is left out instead.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashMap;

use crate::grammar::data::{Atom, Disambiguation, Grammar, Mark, Restriction, Symbol};
use crate::rules::data::Repeat;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Token {
    Literal(u16),
    Lexical(u16),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Token(Token),
    /// A syntax sort, or past the sorts a repetition.
    Phrase(u32),
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub part: Part,
    pub may_skip: bool,
    /// No layout comes before it.
    pub glued: bool,
}

/// The first rules are the productions, by their indices. The start and the repetitions follow.
pub struct Rule {
    pub phrase: u32,
    pub slots: Vec<Slot>,
    pub marks: Vec<Mark>,
    /// Some priority or associativity mentions it.
    is_ranked: bool,
}

/// A set of bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Bytes([u128; 2]);

impl Bytes {
    fn between(low: u8, high: u8) -> Self {
        (low..=high).fold(Self::default(), |mut all, byte| {
            all.0[usize::from(byte / 128)] |= 1 << (byte % 128);
            all
        })
    }

    fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }
}

pub struct Rules {
    pub grammar: &'static Grammar,
    sdf: &'static Disambiguation,
    pub rules: Vec<Rule>,
    /// For each sort and repetition, its rules.
    pub of: Vec<Vec<u32>>,
    /// The rule for the whole text.
    pub start: u32,
    /// For each sort, whether it can be empty.
    empty: Vec<bool>,
    /// For each sort, the bytes that its phrases can start with.
    pub first: Vec<Bytes>,
    /// For each lexical sort, whether it can contain itself. No other can take exponential time.
    pub is_recursive: Vec<bool>,
    /// By the literal, or the sort whether lexical or not.
    restrictions: HashMap<Token, Vec<&'static Restriction>>,
}

fn is_recursive(rules: &Rules, sort: u16) -> bool {
    let (mut pending, mut seen) = (vec![sort], hashbrown::HashSet::new());
    while let Some(outer) = pending.pop() {
        let productions = rules.of[usize::from(outer)].iter();
        for symbol in productions.flat_map(|&rule| rules.grammar.production(rule as u16).symbols) {
            if let Atom::Sort(inner) | Atom::Except(inner) | Atom::Ahead(inner, _) = symbol.atom {
                pending.extend(seen.insert(inner).then_some(inner));
            }
        }
    }
    seen.contains(&sort)
}

thread_local! {
    /// By the address of the grammar, and the sort of the whole text.
    static KNOWN: RefCell<HashMap<(usize, u16), Rc<Rules>>> = RefCell::default();
}

impl Rules {
    pub fn of(grammar: &'static Grammar, sdf: &'static Disambiguation, start: u16) -> Rc<Self> {
        let key = (std::ptr::from_ref(grammar).addr(), start);
        KNOWN.with_borrow_mut(|known| {
            Rc::clone(known.entry(key).or_insert_with(|| Rc::new(Self::new(grammar, sdf, start))))
        })
    }

    fn new(grammar: &'static Grammar, sdf: &'static Disambiguation, start: u16) -> Self {
        let sorts = grammar.sorts.len();
        let mut this = Self {
            grammar,
            sdf,
            rules: Vec::new(),
            of: vec![Vec::new(); sorts],
            start: grammar.productions.len() as u32,
            empty: vec![false; sorts],
            first: vec![Bytes::default(); sorts],
            is_recursive: Vec::new(),
            restrictions: HashMap::new(),
        };
        for restriction in sdf.restrictions {
            let key = match restriction.atom {
                Atom::Literal(literal) => Token::Literal(literal),
                Atom::Sort(sort) => Token::Lexical(sort),
                _ => continue,
            };
            this.restrictions.entry(key).or_default().push(restriction);
        }
        for production in grammar.productions {
            this.add(production.sort.into(), Vec::new());
        }
        sdf.marks.iter().for_each(|&(rule, mark)| this.rules[usize::from(rule)].marks.push(mark));
        for rule in sdf.conflicts.iter().flat_map(|&(parent, _, child)| [parent, child]) {
            this.rules[usize::from(rule)].is_ranked = true;
        }
        this.find_beginnings();
        let recursive =
            (0..).zip(grammar.sorts).map(|(at, sort)| sort.lexical && is_recursive(&this, at));
        this.is_recursive = recursive.collect();
        let whole = Slot { part: this.part(Atom::Sort(start)), may_skip: false, glued: false };
        this.add(sorts as u32, vec![whole]);
        let mut lists = HashMap::new();
        for (index, production) in grammar.productions.iter().enumerate() {
            if !grammar.sort(production.sort).lexical {
                let slots = production.symbols.iter().map(|symbol| this.slot(symbol, &mut lists));
                this.rules[index].slots = slots.collect();
            }
        }
        this
    }

    fn add(&mut self, phrase: u32, slots: Vec<Slot>) {
        self.of.resize(self.of.len().max(phrase as usize + 1), Vec::new());
        self.of[phrase as usize].push(self.rules.len() as u32);
        self.rules.push(Rule { phrase, slots, marks: Vec::new(), is_ranked: false });
    }

    /// Works out `empty` and `first`.
    fn find_beginnings(&mut self) {
        let mut barred = Vec::new();
        // Whether a `{reject}` production is empty can hang on another, or on itself for ever.
        for _ in 0..8 {
            self.find_beginnings_without(&barred);
            let rejects = (0..).zip(self.grammar.productions).filter(|&(index, production)| {
                self.is(index, Mark::Reject)
                    && !self.grammar.sort(production.sort).lexical
                    && production.symbols.iter().all(|symbol| self.may_skip(symbol))
            });
            let sorts = rejects.map(|(_, production)| production.sort).collect();
            if std::mem::replace(&mut barred, sorts) == barred {
                break;
            }
        }
    }

    /// The same, where the `barred` sorts are never empty.
    fn find_beginnings_without(&mut self, barred: &[u16]) {
        self.empty.fill(false);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, production) in (0..).zip(self.grammar.productions) {
                if self.is(index, Mark::Reject) {
                    continue;
                }
                let sort = usize::from(production.sort);
                let mut first = self.first[sort];
                let is_empty = production.symbols.iter().all(|symbol| {
                    first = first.union(self.first_of(symbol.atom));
                    self.may_skip(symbol)
                });
                has_changed |= std::mem::replace(&mut self.first[sort], first) != first;
                has_changed |= is_empty
                    && !barred.contains(&production.sort)
                    && !std::mem::replace(&mut self.empty[sort], true);
            }
        }
    }

    fn first_of(&self, atom: Atom) -> Bytes {
        let lead = |character: char| character.encode_utf8(&mut [0; 4]).as_bytes()[0];
        match atom {
            Atom::Literal(literal) => {
                let first = self.grammar.literal(literal).bytes().next();
                first.map(|byte| Bytes::between(byte, byte)).unwrap_or_default()
            }
            Atom::Sort(sort) => self.first[usize::from(sort)],
            Atom::Range(low, high) => Bytes::between(lead(low), lead(high)),
            Atom::Except(_) => Bytes([u128::MAX; 2]),
            Atom::Ahead(..) => Bytes::default(),
        }
    }

    pub fn may_be_empty(&self, sort: u16) -> bool {
        self.empty[usize::from(sort)]
    }

    pub fn may_skip(&self, symbol: &Symbol) -> bool {
        symbol.repeat.bounds().0 == 0
            || match symbol.atom {
                Atom::Literal(literal) => self.grammar.literal(literal).is_empty(),
                Atom::Sort(sort) => self.may_be_empty(sort),
                Atom::Range(..) | Atom::Except(_) => false,
                Atom::Ahead(..) => true,
            }
    }

    fn part(&self, atom: Atom) -> Part {
        match atom {
            Atom::Literal(literal) => Part::Token(Token::Literal(literal)),
            Atom::Sort(sort) if self.grammar.sort(sort).lexical => {
                Part::Token(Token::Lexical(sort))
            }
            Atom::Sort(sort) => Part::Phrase(sort.into()),
            _ => unreachable!("the model wraps other atoms of a syntax sort in a lexical one"),
        }
    }

    fn slot(&mut self, symbol: &Symbol, lists: &mut HashMap<(Part, bool), u32>) -> Slot {
        let element = self.part(symbol.atom);
        let slot = Slot { part: element, may_skip: self.may_skip(symbol), glued: symbol.glued };
        if matches!(symbol.repeat, Repeat::One | Repeat::Optional) {
            return slot;
        }
        let glues_next = |&rule: &u32| self.grammar.production(rule as u16).glues_next;
        let glued = symbol.glued
            || matches!(element, Part::Phrase(group)
                if self.name(group).is_empty() && self.of[group as usize].iter().all(glues_next));
        let list = *lists.entry((element, glued)).or_insert_with(|| {
            let list = self.of.len() as u32;
            let slot = |part, glued| Slot { part, may_skip: false, glued };
            self.add(list, vec![slot(element, false)]);
            self.add(list, vec![slot(Part::Phrase(list), false), slot(element, glued)]);
            list
        });
        Slot { part: Part::Phrase(list), ..slot }
    }

    /// The name of a sort. A group and a repetition have none.
    pub fn name(&self, phrase: u32) -> &'static str {
        self.grammar.sorts.get(phrase as usize).map_or("", |sort| sort.name)
    }

    pub fn is(&self, rule: u32, mark: Mark) -> bool {
        self.rules[rule as usize].marks.contains(&mark)
    }

    pub fn is_ranked(&self, rule: u32) -> bool {
        self.rules[rule as usize].is_ranked
    }

    /// Greater for `{prefer}`, and less for `{avoid}`.
    pub fn preference(&self, rule: u32) -> i8 {
        i8::from(self.is(rule, Mark::Prefer)) - i8::from(self.is(rule, Mark::Avoid))
    }

    /// Whether a priority keeps `child` from standing in a slot of `parent`.
    pub fn forbids(&self, parent: u32, slot: usize, child: u32) -> bool {
        parent.max(child) < self.start
            && self.sdf.conflicts.binary_search(&(parent as u16, slot as u16, child as u16)).is_ok()
    }

    /// Whether `rest` may follow a literal, or a sort of either kind.
    pub fn may_follow(&self, token: Token, rest: &str) -> bool {
        let is_met = |restriction: &&Restriction| {
            let mut characters = rest.chars().map(u32::from);
            restriction.lookahead.iter().all(|class| {
                characters.next().is_some_and(|c| class.iter().any(|&(a, b)| (a..=b).contains(&c)))
            })
        };
        !self.restrictions.get(&token).is_some_and(|all| all.iter().any(is_met))
    }
}
