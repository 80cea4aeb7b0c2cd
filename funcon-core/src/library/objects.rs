//! Objects: instances of classes, with one subobject for each direct superclass.

use crate::prelude::*;

funcon! {
    /// An identity, the name of a class, features, and subobjects.
    Datatype objects ::= object(_: atoms, _: identifiers, _: environments, _: objects*)

    /// The atom that tells an object from all others.
    Funcon object-identity(_: objects) : =>atoms
    Rule object-identity object(A: atoms, _: identifiers, _: environments, _*: objects*) ~> A

    /// The name of the class of an object.
    Funcon object-class-name(_: objects) : =>identifiers
    Rule object-class-name object(_: atoms, C: identifiers, _: environments, _*: objects*) ~> C

    /// The features of an object, without those of its subobjects.
    Funcon object-feature-map(_: objects) : =>environments
    Rule object-feature-map object(_: atoms, _: identifiers, Env: environments, _*: objects*)
        ~> Env

    /// The direct subobjects.
    Funcon object-subobject-sequence(_: objects) : =>objects*
    Rule object-subobject-sequence object(_: atoms, _: identifiers, _: environments, O*: objects*)
        ~> O*

    /// An object, above the trees of its subobjects.
    Funcon object-tree(_: objects) : =>trees(objects)
    Rule object-tree(O: objects)
        ~> tree(O, interleave-map(object-tree given, object-subobject-sequence O))

    /// The features of `O` over those of its subobjects. Fails on multiple inheritance.
    Funcon object-single-inheritance-feature-map(O: objects) : =>environments
        ~> map-override left-to-right-map(
            object-feature-map given,
            single-branching-sequence object-tree O)
}
