//! Storing: typed variables, and values with variables inside them.

use crate::prelude::*;

funcon! {
    /// The addresses of variables.
    Type locations ~> atoms
    Alias locs = locations

    /// What each allocated location holds, if anything.
    Type stores ~> maps(locations, values?)

    /// The state of every variable.
    Entity < _, store(_: stores) > ---> < _, store(_: stores) >

    /// Frees every variable.
    Funcon store-clear : =>null-type
    Rule < store-clear, store(_) > ---> < null-value, store(map( )) >

    /// Runs `X` with an empty store and no given value.
    Funcon initialise-storing(X: =>values) : =>values
        ~> sequential(store-clear, initialise-giving(initialise-generating(X)))
    Alias init-storing = initialise-storing

    /// A location, with the type of the values that it may hold.
    Datatype variables ::= variable(_: locations, _: value-types)
    Alias vars = variables
    Alias var = variable

    /// A new variable of a type, which holds nothing yet.
    Funcon allocate-variable(_: types) : =>variables
    Alias alloc = allocate-variable
    Rule
        < use-atom-not-in(dom(Sigma)), store(Sigma) > ---> < L, store(Sigma1) >;
        map-override({L |-> ( )}, Sigma1) ~> Sigma2
        ------------------------------------------------------------------------------------
        < allocate-variable(T: types), store(Sigma) > ---> < variable(L, T), store(Sigma2) >

    /// Frees variables, and fails at one that is free already.
    Funcon recycle-variables(_: variables+) : =>null-type
    Alias recycle = recycle-variables
    Rule
        is-in-set(L, dom(Sigma)) == true
        ---------------------------------------------------------------------
        < recycle-variables(variable(L: locations, _: types)), store(Sigma) >
            ---> < null-value, store(map-delete(Sigma, {L})) >
    Rule
        is-in-set(L, dom(Sigma)) == false
        ---------------------------------------------------------------------
        < recycle-variables(variable(L: locations, _: types)), store(Sigma) >
            ---> < fail, store(Sigma) >
    Rule recycle-variables(Var: variables, Var+: values+)
        ~> sequential(recycle-variables(Var), recycle-variables(Var+))

    /// Like `assign`, but also fails if the variable holds a value already.
    Funcon initialise-variable(_: variables, _: values) : =>null-type
    Alias init = initialise-variable
    Rule
        and(is-in-set(L, dom(Sigma)), not is-value(map-lookup(Sigma, L)), is-in-type(Val, T))
            == true
        -------------------------------------------------------------------------------------
        < initialise-variable(variable(L: locations, T: types), Val: values), store(Sigma) >
            ---> < null-value, store(map-override({L |-> Val}, Sigma)) >
    Rule
        and(is-in-set(L, dom(Sigma)), not is-value(map-lookup(Sigma, L)), is-in-type(Val, T))
            == false
        -------------------------------------------------------------------------------------
        < initialise-variable(variable(L: locations, T: types), Val: values), store(Sigma) >
            ---> < fail, store(Sigma) >

    /// A new variable of type `T` that holds `Val`. Fails unless `Val` has that type.
    Funcon allocate-initialised-variable(T: types, Val: values) : =>variables
        ~> give(allocate-variable(T), sequential(initialise-variable(given, Val), given))
    Alias alloc-init = allocate-initialised-variable

    /// Stores a value in a variable. Fails if the variable is free or of another type.
    Funcon assign(_: variables, _: values) : =>null-type
    Rule
        and(is-in-set(L, dom(Sigma)), is-in-type(Val, T)) == true
        -----------------------------------------------------------------------
        < assign(variable(L: locations, T: types), Val: values), store(Sigma) >
            ---> < null-value, store(map-override({L |-> Val}, Sigma)) >
    Rule
        and(is-in-set(L, dom(Sigma)), is-in-type(Val, T)) == false
        -----------------------------------------------------------------------
        < assign(variable(L: locations, T: types), Val: values), store(Sigma) >
            ---> < fail, store(Sigma) >

    /// What a variable holds. Fails if it holds nothing.
    Funcon assigned(_: variables) : =>values
    Rule
        map-lookup(Sigma, L) ~> (Val: values)
        ---------------------------------------------------------------------------------------
        < assigned(variable(L: locations, _: types)), store(Sigma) > ---> < Val, store(Sigma) >
    Rule
        map-lookup(Sigma, L) == ( )
        ----------------------------------------------------------------------------------------
        < assigned(variable(L: locations, _: types)), store(Sigma) > ---> < fail, store(Sigma) >

    /// What a variable holds. Any other value stands for itself.
    Funcon current-value(_: values) : =>values
    Rule current-value(Var: variables) ~> assigned(Var)
    Rule current-value(U: ~variables) ~> U

    /// Empties a variable, and fails if it is free.
    Funcon un-assign(_: variables) : =>null-type
    Rule
        is-in-set(L, dom(Sigma)) == true
        ----------------------------------------------------------------
        < un-assign(variable(L: locations, _: types)), store(Sigma) >
            ---> < null-value, store(map-override({L |-> ( )}, Sigma)) >
    Rule
        is-in-set(L, dom(Sigma)) == false
        -----------------------------------------------------------------------------------------
        < un-assign(variable(L: locations, _: types)), store(Sigma) > ---> < fail, store(Sigma) >

    /// Assigns to each variable inside the first value the corresponding part of the second.
    /// Fails unless the two are alike everywhere else.
    Funcon structural-assign(_: values, _: values) : =>null-type
    Rule structural-assign(V1: variables, V2: values) ~> assign(V1, V2)
    Rule
        V1 : ~variables;
        V1 ~> datatype-value(I1: identifiers, W1*: values*);
        V2 ~> datatype-value(I2: identifiers, W2*: values*)
        -----------------------------------------------------------
        structural-assign(V1: datatype-values, V2: datatype-values)
            ~> sequential(
                check-true(is-equal(I1, I2)),
                check-true(is-equal(length W1*, length W2*)),
                effect(interleave-map(
                    structural-assign(tuple-elements(given)),
                    tuple-zip(tuple(W1*), tuple(W2*)))))
    Rule
        dom(M1) == { }
        ---------------------------------------------------------------------------------------
        structural-assign(M1: maps(_, _), M2: maps(_, _)) ~> check-true(is-equal(dom(M2), { }))
    Rule
        some-element(dom(M1)) ~> K
        ----------------------------------------------------------------------------
        structural-assign(M1: maps(_, _), M2: maps(_, _))
            ~> sequential(
                check-true(is-in-set(K, dom(M2))),
                structural-assign(tuple map-lookup(M1, K), tuple map-lookup(M2, K)),
                structural-assign(map-delete(M1, {K}), map-delete(M2, {K})))
    Rule
        V1 : ~(datatype-values | maps(_, _))
        -------------------------------------------------------------------------
        structural-assign(V1: values, V2: values) ~> check-true(is-equal(V1, V2))
    Rule
        V1 : ~variables
        -------------------------------------------------------------------
        structural-assign(V1: datatype-values, _: ~datatype-values) ~> fail
    Rule structural-assign(_: maps(_, _), _: ~maps(_, _)) ~> fail

    /// Replaces each variable inside a value by what it holds.
    Funcon structural-assigned(_: values) : =>values
    Rule structural-assigned(Var: variables) ~> assigned(Var)
    Rule
        V : ~variables;  V ~> datatype-value(I: identifiers, W*: values*)
        ------------------------------------------------------------------------
        structural-assigned(V: datatype-values)
            ~> datatype-value(I, interleave-map(structural-assigned(given), W*))
    Rule structural-assigned(M: maps(_, _))
        ~> map(interleave-map(structural-assigned(given), map-elements(M)))
    Rule
        U : ~(datatype-values | maps(_, _))
        -----------------------------------
        structural-assigned(U: values) ~> U
}
