//! Binding: environments, scopes and recursive declarations.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// Bindings of identifiers. An identifier that is mapped to no value is hidden.
    Type environments ~> maps(identifiers, values?)
    Alias envs = environments

    /// Strings, and identifiers with a tag that sets them apart from every string.
    Datatype identifiers ::= {_: strings} | identifier-tagged(_: identifiers, _: values)
    Alias ids = identifiers
    Alias id-tagged = identifier-tagged

    /// An identifier unlike any before it.
    Funcon fresh-identifier : =>identifiers
    Rule fresh-identifier ~> identifier-tagged("generated", fresh-atom)

    /// The bindings in force.
    Entity environment(_: environments) |- _ ---> _
    Alias env = environment

    /// Runs `X` with no bindings and an empty store.
    Funcon initialise-binding(X: =>T) : =>T
        ~> initialise-linking(initialise-generating(closed(X)))

    /// The environment that binds `I` to `V`.
    Funcon bind-value(I: identifiers, V: values) : =>environments
        ~> { I |-> V }
    Alias bind = bind-value

    /// The environment that hides `I`.
    Funcon unbind(I: identifiers) : =>environments
        ~> { I |-> ( ) }

    /// What an identifier is bound to, even if that is a link. Fails if it is unbound.
    Funcon bound-directly(_: identifiers) : =>values
    Rule
        lookup(Rho, I) ~> (V: values)
        ---------------------------------------------------------
        environment(Rho) |- bound-directly(I: identifiers) ---> V
    Rule
        lookup(Rho, I) ~> ( )
        ------------------------------------------------------------
        environment(Rho) |- bound-directly(I: identifiers) ---> fail

    /// What `I` is bound to, through the link of a recursive binding. Fails if it is unbound.
    Funcon bound-value(I: identifiers) : =>values
        ~> follow-if-link(bound-directly(I))
    Alias bound = bound-value

    /// Runs a computation with no bindings.
    Funcon closed(_: =>T) : =>T
    Rule
        environment(map( )) |- X ---> X1
        -------------------------------------------
        environment(_) |- closed(X) ---> closed(X1)
    Rule closed(V: T) ~> V

    /// Runs a computation with further bindings, which shadow the current ones.
    Funcon scope(_: environments, _: =>T) : =>T
    Rule
        environment(map-override(Rho1, Rho0)) |- X ---> X1
        ----------------------------------------------------------------------
        environment(Rho0) |- scope(Rho1: environments, X) ---> scope(Rho1, X1)
    Rule scope(_: environments, V: T) ~> V

    /// Runs declarations in order, each in the scope of those before it.
    Funcon accumulate(_: (=>environments)*) : =>environments
    Rule
        D ---> D1
        -----------------------------------------
        accumulate(D, D2) ---> accumulate(D1, D2)
    Rule accumulate(Rho: environments, D2) ~> scope(Rho, map-override(D2, Rho))
    Rule accumulate( ) ~> map( )
    Rule accumulate(D1) ~> D1
    Rule accumulate(D1, D2, D+) ~> accumulate(D1, accumulate(D2, D+))

    /// Unites environments, and fails if two of them bind the same identifier.
    Funcon collateral(Rho*: environments*) : =>environments
        ~> checked map-unite(Rho*)

    /// Binds `I` to the value of `E`, whose closures may refer to `I`.
    Funcon bind-recursively(I: identifiers, E: =>values) : =>environments
        ~> recursive({I}, bind-value(I, E))

    /// Runs the declaration `D`, whose closures may refer to its own bindings of `SI`.
    Funcon recursive(SI: sets(identifiers), D: =>environments) : =>environments
        ~> re-close(bind-to-forward-links(SI), D)

    /// Runs `D` among the links `M`, then points each link at what `D` bound.
    Auxiliary Funcon re-close(M: maps(identifiers, links), D: =>environments) : =>environments
        ~> accumulate(scope(M, D), sequential(set-forward-links(M), map( )))

    /// Binds each identifier to a link that is not yet set.
    Auxiliary Funcon bind-to-forward-links(SI: sets(identifiers)) : =>maps(identifiers, links)
        ~> map-unite(interleave-map(bind-value(given, fresh-link(values)), set-elements(SI)))

    /// Sets each link to the value that its identifier now has.
    Auxiliary Funcon set-forward-links(M: maps(identifiers, links)) : =>null-type
        ~> effect(interleave-map(
            set-link(map-lookup(M, given), bound-value(given)),
            set-elements(map-domain(M))))
}
