//! Variants: values tagged with an identifier.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// A tag with a value of type `T`.
    Datatype variants(T) ::= variant(_: identifiers, _: T)

    /// The tag.
    Funcon variant-id(_: variants(T)) : =>identifiers
    Rule variant-id(variant(I: identifiers, _: T)) ~> I

    /// The value under the tag.
    Funcon variant-value(_: variants(T)) : =>T
    Rule variant-value(variant(_: identifiers, V: T)) ~> V
}
