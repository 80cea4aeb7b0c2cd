//! What type and exception definitions do at run time.
//!
//! A value carries only the names of its constructor or fields, so patterns need no types. The
//! order of those names, which comparing and printing need, is kept in an entity.

use funcon_core::prelude::*;

funcon! {
    /// Maps the set of a record type's fields to their list, and a constructor to the lists of
    /// constructors that it was defined in, the latest first.
    Entity < _, declared-orders(_: maps(_, _)?) > ---> < _, declared-orders(_: maps(_, _)?) >

    /// Records an order under a key.
    Auxiliary Funcon declare-order(_: ground-values, _: values) : =>null-type
    Rule
        map-override({Key |-> Order}, M?) ~> M1
        ---------------------------------------
        < declare-order(Key: ground-values, Order: values), declared-orders(M?) >
            ---> < null-value, declared-orders(M1) >

    /// The order under a key, or else the second argument.
    Auxiliary Funcon declared-order(_: ground-values, _: values) : =>values
    Rule
        first(map-lookup(map-override(M?), Key), Default) ~> Order
        ----------------------------------------------------------
        < declared-order(Key: ground-values, Default: values), declared-orders(M?) >
            ---> < Order, declared-orders(M?) >

    /// Defines a constructor. Its name stands for it without an argument.
    Funcon new-constructor(I: ids) : =>environments ~> bind-value(I, variant(I, tuple( )))

    /// Defines a variant type from the definitions of its constructors.
    Funcon variant-type(Rho+: environments+) : =>environments
        ~> sequential(
            declare-constructors [left-to-right-map(checked some-element dom(given), Rho+)],
            collateral(Rho+))

    /// Records the constructors of one type under each of them.
    Auxiliary Funcon declare-constructors(Names: lists(ids)) : =>null-type
        ~> effect left-to-right-map(
            declare-order(given, cons(Names, declared-order(given, [ ]))),
            list-elements(Names))

    /// The lists of constructors in which a constructor was defined, the latest first.
    Funcon types-of-constructor(I: ids) : =>lists(lists(ids)) ~> declared-order(I, [ ])

    /// Defines a record type with these fields.
    Funcon record-type(I+: ids+) : =>environments
        ~> sequential(declare-order(set(I+), [I+]), map( ))

    /// The name of a field, marked for the static pass as mutable.
    Funcon mutable-field-name(I: ids) : =>ids ~> I

    /// The names of a record's fields as its type orders them, or else alphabetically.
    Funcon fields-in-order(M: maps(_, _)) : =>ids*
        ~> list-elements declared-order(dom(M), [set-elements dom(M)])

    /// Defines an exception that differs from every other, whatever its name.
    Funcon new-exception(I: ids) : =>environments
        ~> bind-value(I, variant(identifier-tagged(I, fresh-atom), tuple( )))

    /// Defines another name for an exception.
    Funcon renamed-exception(I: ids, V: values) : =>environments ~> bind-value(I, V)
}
