//! Generating: atoms, which differ from each other and have no other property.

use crate::Term;
use crate::prelude::*;

funcon! {
    /// Values that serve only to be told apart.
    Built-in Type atoms

    /// The atom that prints as `atom("@N")`. Tests use it to state what they expect.
    Built-in Funcon atom(_: strings) : =>atoms?
        = |name: String| Some(Term::atom(name.strip_prefix('@')?.parse::<u32>().ok()?.into()));

    /// The atoms generated so far.
    Entity < _, used-atom-set(_: sets(atoms)) > ---> < _, used-atom-set(_: sets(atoms)) >

    /// Runs `X`. A run starts with no atom used, and atoms from before `X` stay used.
    Funcon initialise-generating(X: =>values) : =>values
        ~> X

    /// An atom unlike any generated before.
    Funcon fresh-atom : =>atoms
    Rule
        element-not-in(atoms, SA) ~> A
        ------------------------------------------------------------------------------
        < fresh-atom, used-atom-set(SA) > ---> < A, used-atom-set(set-insert(A, SA)) >

    /// An atom outside a set. It may have been generated before.
    Funcon use-atom-not-in(_: sets(atoms)) : =>atoms
    Rule
        element-not-in(atoms, SA) ~> A
        --------------------------------------------------------
        < use-atom-not-in(SA: sets(atoms)), used-atom-set(SA1) >
            ---> < A, used-atom-set(set-insert(A, SA1)) >
}
