//! `lazy`, as an expression and as a pattern.

use funcon_core::prelude::*;

funcon! {
    Language "OCaml Light"
    Chapter laziness

    Syntax
        expr ::= ... | "lazy" expr          @application
        pattern ::= ... | "lazy" pattern    @application

    // OCaml does not delay a constant or a name, and its toplevel shows that.
    Rule evaluate[[ "lazy" CNST ]] = new-lazy-value forced(value[[ CNST ]])
    Rule evaluate[[ "lazy" VP ]] = new-lazy-value forced(evaluate[[ VP ]])
    Rule evaluate[[ "lazy" E ]] = new-lazy-value thunk closure evaluate[[ E ]]
    Rule evaluate-pattern[[ "lazy" P ]] = pattern-lazy(evaluate-pattern[[ P ]])

    /// A variable that holds a thunk until it is `forced`.
    Datatype lazy-values ::= lazy-value(_: variables)

    /// The result that a lazy value keeps.
    Datatype forced-values ::= forced(_: values)

    /// A lazy value in this state.
    Funcon new-lazy-value(V: thunks(_) | forced-values) : =>lazy-values
        ~> lazy-value allocate-initialised-variable(values, V)

    /// The result of a lazy value.
    Funcon force-lazy(_: lazy-values) : =>values
    Rule force-lazy(lazy-value(Var)) ~> force-state(Var, assigned(Var))

    /// Runs the thunk at most once. If it raises, so does every later attempt.
    Auxiliary Funcon force-state(_: variables, _: thunks(_) | forced-values) : =>values
    Rule force-state(_: variables, forced(V)) ~> follow-if-link(V)
    Rule force-state(Var: variables, thunk(A)) ~> sequential(
        assign(Var, thunk abstraction throw variant("CamlinternalLazy.Undefined", tuple( ))),
        handle-thrown(
            give(force thunk(A), sequential(assign(Var, forced(given)), given)),
            sequential(assign(Var, supply(function abstraction throw given, given)), throw given)))

    /// Matches a lazy value whose result matches `P`.
    Funcon pattern-lazy(P: values) : =>patterns ~> pattern abstraction match(force-lazy given, P)
}
