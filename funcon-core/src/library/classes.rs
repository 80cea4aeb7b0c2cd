//! Classes: a way to make objects, shared features, and the names of superclasses.

use crate::prelude::*;

funcon! {
    /// An instantiator, the features that instances share, and the direct superclasses by name.
    Datatype classes ::= class(_: thunks(references(objects)), _: environments, _: identifiers*)

    /// The thunk that makes an instance.
    Funcon class-instantiator(_: classes) : =>thunks(references(objects))
    Rule class-instantiator class(Thunk: thunks(_), _: environments, _*: identifiers*) ~> Thunk

    /// The features that a class declares itself.
    Funcon class-feature-map(_: classes) : =>environments
    Rule class-feature-map class(_: thunks(_), Env: environments, _*: identifiers*) ~> Env

    /// The names of the direct superclasses.
    Funcon class-superclass-name-sequence(_: classes) : =>identifiers*
    Rule class-superclass-name-sequence class(_: thunks(_), _: environments, C*: identifiers*)
        ~> C*

    /// The name of a class, above the trees of its superclasses as they are now bound.
    Funcon class-name-tree(_: identifiers) : =>trees(identifiers)
    Rule class-name-tree(C: identifiers)
        ~> tree(C, interleave-map(
            class-name-tree given,
            class-superclass-name-sequence bound-value C))

    /// Whether the class named `Sub` is, or inherits from, the class named `Super`.
    Funcon is-subclass-name(Super: identifiers, Sub: identifiers) : =>booleans
        ~> is-in-set(Super, { forest-value-sequence class-name-tree Sub })

    /// The features of `C` over those that it inherits. Fails on multiple inheritance.
    Funcon class-name-single-inheritance-feature-map(C: identifiers) : =>environments
        ~> map-override interleave-map(
            class-feature-map bound-value given,
            single-branching-sequence class-name-tree C)
}
