//! Linking: variables that are set once, which tie the knot of a recursive binding.

use crate::prelude::*;

funcon! {
    /// Stand-ins for values that may not be known yet.
    Datatype links ::= link(_: variables)

    /// Runs `X` with an empty store.
    Funcon initialise-linking(X: =>values) : =>values
        ~> initialise-storing(X)

    /// A new link, to be set to a value of type `T`.
    Funcon fresh-link(T: types) : =>links
        ~> link(allocate-variable(T))

    /// A new link to `V`. Fails unless `V` has type `T`.
    Funcon fresh-initialised-link(T: types, V: values) : =>links
        ~> link(allocate-initialised-variable(T, V))
    Alias fresh-init-link = fresh-initialised-link

    /// Sets a link, and fails if it is set already.
    Funcon set-link(_: links, _: values) : =>null-type
    Rule set-link(link(Var: variables), V: values) ~> initialise-variable(Var, V)

    /// The value of a link. Fails if it is not set.
    Funcon follow-link(_: links) : =>values
    Rule follow-link(link(Var: variables)) ~> assigned(Var)

    /// Follows a link, and leaves any other value as it is.
    Funcon follow-if-link(_: values) : =>values
    Rule follow-if-link(link(Var: variables)) ~> assigned(Var)
    Rule follow-if-link(V: ~links) ~> V
}
