//! Types of sequences, which are regular expressions over types of values.
//!
//! Most leave no choice of where to split. The others are matched from all positions at once,
//! as an automaton would, so nothing backtracks. A recursive abbreviation is unfolded as the match
//! comes to it, and is refused if it keeps coming back before a value is taken.

use hashbrown::{HashMap, HashSet};

use super::instances::unfolded_sequence;
use super::{Test, is_sequence_operator, is_sequence_type, is_top};
use crate::limits::Limit;
use crate::term::{STRIDE, Symbol, Term};

/// Past this many positions, the memory of them is cleared.
const REMEMBERED: usize = 1 << 22;
/// The most abbreviations that may be unfolded, one within another, at one position.
const MOST_UNFOLDED: usize = 1000;

/// The types that the operator of `ty` applies to.
fn operands(ty: &Term) -> impl ExactSizeIterator<Item = &Term> + Clone {
    ty.args().take(ty.arity().saturating_sub(usize::from(ty.head() == Symbol::POWER)))
}

/// The `N` of `T^N`, unless that is `_` or the like.
fn exponent(ty: &Term) -> Option<usize> {
    ty.args().last().filter(|_| ty.head() == Symbol::POWER)?.to()
}

impl Test {
    /// Whether the arguments of `holder` have the type `ty` as a sequence.
    pub(super) fn sequence(&mut self, holder: &Term, mut ty: &Term) -> bool {
        use Symbol as S;
        let length = holder.arity();
        while is_sequence_type(ty) {
            let only = ty.arg(0).filter(|_| operands(ty).len() == 1);
            match (ty.head(), only) {
                _ if !is_sequence_operator(ty) => return self.search(holder, ty),
                (S::OPTIONAL | S::STAR, _) if length == 0 => return true,
                (S::OPTIONAL | S::SEQUENCE, Some(only)) => ty = only,
                (S::OPTIONAL | S::SEQUENCE, None) => return self.in_turn(holder, ty),
                (S::STAR | S::PLUS, Some(only)) if matches!(only.head(), S::STAR | S::PLUS) => {
                    ty = only
                }
                (head, Some(only)) if !is_sequence_type(only) => {
                    let fits = match head {
                        S::POWER => exponent(ty).is_none_or(|count| count == length),
                        _ => length > 0,
                    };
                    return fits && self.all(holder, only);
                }
                _ => return self.search(holder, ty),
            }
        }
        length == 1 && self.all(holder, ty)
    }

    /// Whether the arguments of `holder` split into runs that have each operand of `ty` in turn.
    fn in_turn(&mut self, holder: &Term, ty: &Term) -> bool {
        let mut runs = ty.args().enumerate().filter(|(_, part)| is_sequence_type(part));
        let Some((front, run)) = runs.next() else {
            return holder.arity() == ty.arity()
                && self.spend(ty.arity())
                && holder.args().zip(ty.args()).all(|(value, part)| self.has(value, part));
        };
        if runs.next().is_some() {
            return self.search(holder, ty);
        }
        let back = ty.arity() - front - 1;
        holder.arity() >= front + back && self.spend(ty.arity()) && {
            let first = holder.args().zip(ty.args()).take(front);
            let last = holder.args().skip(holder.arity() - back).zip(ty.args().skip(front + 1));
            first.chain(last.take(back)).all(|(value, ty)| is_top(ty) || self.has(value, ty))
                && crate::deep(|| self.sequence(&holder.trimmed(front, back), run))
        }
    }

    fn search(&mut self, holder: &Term, ty: &Term) -> bool {
        let (values, known) = (holder.args().collect(), HashMap::new());
        let mut search = Search { test: self, values, known, remembered: 0, work: 0 };
        search.ends(ty, &[0]).last() == Some(&holder.arity())
    }
}

/// Positions in the sequence, ascending.
type Positions = Vec<usize>;

struct Search<'a> {
    test: &'a mut Test,
    values: Vec<&'a Term>,
    /// The costly results of `ends`. Nested repetitions and shared types ask for them again.
    /// Holding the type keeps its address from being reused.
    known: HashMap<(usize, Positions), (Positions, Term)>,
    remembered: usize,
    work: usize,
}

impl Search<'_> {
    /// Where a run of type `ty` can end, if it begins at one of `starts`.
    fn ends(&mut self, ty: &Term, starts: &[usize]) -> Positions {
        if starts.is_empty() || !self.test.spend(starts.len()) {
            return Positions::new();
        } else if !is_sequence_type(ty) {
            let mut fits = |value: &&Term| is_top(ty) || self.test.has(value, ty);
            let starts = starts.iter().filter(|&&at| self.values.get(at).is_some_and(&mut fits));
            return starts.map(|at| at + 1).collect();
        }
        let key = (ty.word(), starts.to_vec());
        if let Some((known, _)) = self.known.get(&key) {
            return known.clone();
        }
        let before = self.work;
        let ends = crate::deep(|| match unfolded_sequence(ty) {
            Some(unfolded) => self.ends_of_abbreviation(ty, &unfolded, starts),
            None => self.ends_of_operator(ty, starts),
        });
        if self.work - before >= STRIDE {
            self.remembered += starts.len() + ends.len();
            if self.remembered > REMEMBERED {
                (self.known, self.remembered) = (HashMap::new(), 0);
            }
            self.known.insert(key, (ends.clone(), ty.clone()));
            self.work = before;
        }
        self.work += 1;
        ends
    }

    fn ends_of_abbreviation(&mut self, ty: &Term, unfolded: &Term, starts: &[usize]) -> Positions {
        let at = (starts[0], self.values.get(starts[0]).map_or(0, |value| value.word()));
        let outer = self.test.unfolding;
        self.test.unfolding = (at, if outer.0 == at { outer.1 + 1 } else { 1 });
        if self.test.unfolding.1 > MOST_UNFOLDED {
            self.test.refuse(Limit::EndlessType(ty.head().name()));
        }
        let ends = self.ends(unfolded, starts);
        self.test.unfolding = outer;
        ends
    }

    fn ends_of_operator(&mut self, ty: &Term, starts: &[usize]) -> Positions {
        match (ty.head(), exponent(ty)) {
            (Symbol::SEQUENCE, _) => self.once(ty, starts),
            (Symbol::OPTIONAL, _) => ascending([&self.once(ty, starts), starts].concat()),
            (Symbol::PLUS, _) => {
                let first = self.once(ty, starts);
                self.repeatedly(ty, first)
            }
            (_, None) => self.repeatedly(ty, starts.to_vec()),
            (_, Some(count)) => {
                // The positions only grow if a turn can be empty, and otherwise run out.
                let mut ends = starts.to_vec();
                for _ in 0..count {
                    let next = self.once(ty, &ends);
                    if std::mem::replace(&mut ends, next) == ends {
                        break;
                    }
                }
                ends
            }
        }
    }

    fn once(&mut self, ty: &Term, starts: &[usize]) -> Positions {
        operands(ty).fold(starts.to_vec(), |starts, part| self.ends(part, &starts))
    }

    fn repeatedly(&mut self, ty: &Term, mut newest: Positions) -> Positions {
        let mut reached: HashSet<usize> = newest.iter().copied().collect();
        while !newest.is_empty() {
            newest = self.once(ty, &newest);
            newest.retain(|&at| reached.insert(at));
        }
        ascending(reached.into_iter().collect())
    }
}

fn ascending(mut positions: Positions) -> Positions {
    positions.sort_unstable();
    positions.dedup();
    positions
}
