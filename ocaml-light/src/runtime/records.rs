//! Records and their mutable fields.
//!
//! A mutable field holds a `mutable-field`, which tells it from an immutable field that holds a
//! reference. A reference is a bare variable, and acts as a record with the field `contents`.

use funcon_core::prelude::*;

funcon! {
    /// The variable of a mutable field.
    Datatype mutable-fields ::= mutable-field(_: variables)

    /// A mutable field with this value.
    Funcon new-mutable-field(V: values) : =>mutable-fields
        ~> mutable-field allocate-initialised-variable(values, V)

    /// Evaluates fields from right to left, and unites them.
    Funcon field-values(X+: (=>environments)+) : =>environments ~> collateral right-to-left(X+)

    /// The present value of a field.
    Funcon field-content(_: values) : =>values
    Rule field-content(mutable-field(Var)) ~> follow-if-link assigned(Var)
    Rule field-content(V: ~mutable-fields) ~> follow-if-link(V)

    /// `R.f`.
    Funcon select-field(_: values, _: ids) : =>values
    Rule select-field(record(M), I: ids) ~> field-content map-lookup(M, I)
    Rule select-field(Var: variables, "contents") ~> follow-if-link assigned(Var)

    /// `R.f <- V`.
    Funcon assign-field(_: values, _: ids, _: values) : =>null-type
    Rule assign-field(record(M), I: ids, V: values) ~> assign(field-variable map-lookup(M, I), V)
    Rule assign-field(Var: variables, "contents", V: values) ~> assign(Var, V)

    /// The variable of a field that is mutable.
    Auxiliary Funcon field-variable(_: mutable-fields) : =>variables
    Rule field-variable(mutable-field(Var)) ~> Var

    /// `{R with ...}`, where no field is mutable.
    Funcon record-with(_: records(_), _: environments) : =>records(values)
    Rule record-with(record(M), New: environments) ~> record map-override(New, M)

    /// `{R with ...}` in general: the copy has mutable fields of its own.
    Funcon mutable-record-with(_: values, _: environments) : =>values
    Rule mutable-record-with(record(M), New: environments) ~> record collateral left-to-right-map(
        bind-value(given, copied-field(map-lookup(M, given), map-lookup(New, given))),
        set-elements dom(M))
    Rule mutable-record-with(_: variables, New: environments)
        ~> allocate-initialised-variable(values, map-lookup(New, "contents"))

    /// A copy of a field, with its new value if it has one.
    Auxiliary Funcon copied-field(_: values, _: values?) : =>values
    Rule copied-field(mutable-field(Var)) ~> new-mutable-field assigned(Var)
    Rule copied-field(mutable-field(_), V: values) ~> new-mutable-field(V)
    Rule copied-field(V: ~mutable-fields) ~> V
    Rule copied-field(_: ~mutable-fields, V: values) ~> V

    /// Matches a field whose present value matches `P`.
    Funcon pattern-field-content(P: values) : =>patterns
        ~> pattern abstraction match(field-content given, P)

    /// A reference as the record that it is in OCaml, for a pattern on `contents`.
    Funcon as-record(_: values) : =>records(values)
    Rule as-record(Var: variables) ~> record bind-value("contents", assigned(Var))
    Rule as-record(record(M)) ~> record(M)
}
