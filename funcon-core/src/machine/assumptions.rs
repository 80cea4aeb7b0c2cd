//! What specialised code takes for granted.
//!
//! No assumption is trusted. Where the specialiser sees one fail, it drops it and starts again.
//! What only the run can see has a *guard*, which acts before anything wrong is written; the run
//! then [starts again](super::replay) on code that does without.

use smallvec::SmallVec;

use crate::rules::data::EntityKind;
use crate::rules::{Entity, registry};
use crate::term::Symbol;

/// One thing that makes code faster while it is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Assumption {
    /// No application is left to the stepper, which may do anything to terms and entities.
    /// Guard: reaching such an application.
    NothingIsStepped,
    /// Nothing looks inside a closure, so it need capture only what its code uses.
    /// Guards: asking a closure for its term, and putting one within the host's reach.
    ClosuresAreOpaque,
    /// The only links are those of `recursive`, and they keep their values. So a bound value needs
    /// no test, and a recursive function is known in its own body.
    /// Guards: a link from input, a built-in or the host, and clearing a store that is in use.
    LinksStayInside,
    /// No abstraction reads this contextual entity from its caller, so a call need not pass it.
    /// Guard: compiling an abstraction that arrived as a term.
    CallersKeep(Entity),
    /// Every abstraction is run with a given value. Guard: as for `CallersKeep`.
    CallersGive,
    /// An entity that is declared to have at most one value has no more. Guard: likewise.
    EntitiesAreNarrow,
    /// A step that sends a final signal does nothing else, so a handler has nothing to commit.
    /// Guard: likewise.
    SignalsComeAlone,
    /// The store is a map from atoms, and the used atoms are a set, as the shortcuts for them need.
    /// Guard: a rule that writes anything else.
    StoreIsRegular,
    /// Whatever sends this signal to a handler cannot go on, so the handler may unwind.
    /// Guard: sending it from a computation that goes on.
    IsFinal(Entity),
    /// This funcon meets no case that its shape leaves open. Guard: reaching such a case.
    KeepsShape(Symbol),
    /// This funcon's own function gives one value, as its signature says.
    GivesOne(Symbol),
    /// So does each computation that is passed to a funcon's own function.
    ThunksGiveOne,
    /// The stages of a curried function are found again when it is written.
    StagesStay,
}

impl Assumption {
    /// Whether only the code of one unit relies on it. All of that is in sight, so it has no guard.
    fn is_local(self) -> bool {
        matches!(self, Self::GivesOne(_) | Self::ThunksGiveOne | Self::StagesStay)
    }
}

/// The assumptions in force: at first, all. Units that call each other must have the same.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Assumptions {
    /// Ascending.
    dropped: SmallVec<[Assumption; 4]>,
}

impl Assumptions {
    pub(super) fn hold(&self, assumption: Assumption) -> bool {
        self.dropped.binary_search(&assumption).is_err()
    }

    /// Drops an assumption, and those that cannot stand without it.
    pub(super) fn abandon(&mut self, assumption: Assumption) {
        use Assumption as A;
        let Err(position) = self.dropped.binary_search(&assumption) else {
            return;
        };
        self.dropped.insert(position, assumption);
        match assumption {
            A::IsFinal(_) | A::KeepsShape(_) | A::StoreIsRegular => {
                self.abandon(A::NothingIsStepped)
            }
            A::NothingIsStepped => {
                let contextual =
                    registry().entities().filter(|e| e.kind() == EntityKind::Contextual);
                let others = [
                    A::ClosuresAreOpaque,
                    A::LinksStayInside,
                    A::CallersGive,
                    A::EntitiesAreNarrow,
                    A::SignalsComeAlone,
                ];
                contextual.map(A::CallersKeep).chain(others).for_each(|other| self.abandon(other));
            }
            _ => {}
        }
    }

    /// Drops all that `other` does.
    pub(super) fn weaken_to(&mut self, other: &Self) {
        other.dropped.iter().for_each(|&assumption| self.abandon(assumption));
    }

    /// One that holds here and not in `other`.
    pub(super) fn beyond(&self, other: &Self) -> Option<Assumption> {
        other.dropped.iter().copied().find(|&assumption| self.hold(assumption))
    }

    /// Those that other units must share.
    pub(super) fn shared(mut self) -> Self {
        self.dropped.retain(|assumption| !assumption.is_local());
        self
    }
}
