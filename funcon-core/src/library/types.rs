//! Values and types. A type is itself a value, and membership is tested at run time.

use crate::prelude::*;

funcon! {
    /// Every value.
    Built-in Type values
    Alias vals = values

    /// The types of values. `A | B`, `A & B` and `~A` make more of them.
    Built-in Type value-types
    Alias types = value-types

    /// The type with no value.
    Built-in Type empty-type

    /// The values with no abstraction inside. Only these can be compared.
    Built-in Type ground-values
    Alias ground-vals = ground-values

    /// The types of computations, such as `=>T` and `A => B`.
    Built-in Type computation-types

    /// Whether a value has a type.
    Funcon is-in-type(_: values, _: types) : =>booleans
    Alias is = is-in-type
    Rule
        V : T
        ---------------------------------------
        is-in-type(V: values, T: types) ~> true
    Rule
        V : ~T
        ----------------------------------------
        is-in-type(V: values, T: types) ~> false

    /// Whether an optional value is there.
    Funcon is-value(_: values?) : =>booleans
    Alias is-val = is-value
    Rule is-value(_: values) ~> true
    Rule is-value( ) ~> false

    /// The value on `true`, and nothing on `false`.
    Funcon when-true(_: booleans, _: values) : =>values?
    Alias when = when-true
    Rule when-true(true, V: values) ~> V
    Rule when-true(false, _: values) ~> ( )

    /// The value if it has the type, and otherwise nothing.
    Funcon cast-to-type(_: values, _: types) : =>values?
    Alias cast = cast-to-type
    Rule
        V : T
        --------------------------------------
        cast-to-type(V: values, T: types) ~> V
    Rule
        V : ~T
        ----------------------------------------
        cast-to-type(V: values, T: types) ~> ( )

    /// Whether two values are the same and ground.
    Funcon is-equal(_: values, _: values) : =>booleans
    Alias is-eq = is-equal
    Rule
        V == W
        ----------------------------------------------------
        is-equal(V: ground-values, W: ground-values) ~> true
    Rule
        V =/= W
        -----------------------------------------------------
        is-equal(V: ground-values, W: ground-values) ~> false
    Rule is-equal(_: ~ground-values, _: values) ~> false
    Rule is-equal(_: values, _: ~ground-values) ~> false
}
