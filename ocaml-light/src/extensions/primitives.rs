//! The rest of the core library: what the standard library cannot define in OCaml Light.
//!
//! Names in `Internal` are for the standard library alone.

use funcon_core::prelude::*;

use super::laziness::*;
use crate::chapters::core_library::*;
use crate::chapters::values::*;
use crate::runtime::arithmetic::*;
use crate::runtime::arrays::*;
use crate::runtime::channels::*;
use crate::runtime::comparison::*;
use crate::runtime::control::*;
use crate::runtime::cycles::*;
use crate::runtime::display::*;
use crate::runtime::formats::*;
use crate::runtime::hashing::*;
use crate::runtime::strings::*;

rule! {
    // Constructors
    Rule core-value "None" ~> variant("None", tuple( ))
    Rule core-value "Some" ~> variant("Some", tuple( ))
    Rule core-value "Ok" ~> variant("Ok", tuple( ))
    Rule core-value "Error" ~> variant("Error", tuple( ))
    Rule core-value "Either.Left" ~> variant("Either.Left", tuple( ))
    Rule core-value "Either.Right" ~> variant("Either.Right", tuple( ))
    Rule core-value "Seq.Nil" ~> variant("Seq.Nil", tuple( ))
    Rule core-value "Seq.Cons" ~> variant("Seq.Cons", tuple( ))

    // Exceptions
    Rule core-value "Assert_failure" ~> variant("Assert_failure", tuple( ))
    Rule core-value "Failure" ~> variant("Failure", tuple( ))
    Rule core-value "Not_found" ~> variant("Not_found", tuple( ))
    Rule core-value "End_of_file" ~> variant("End_of_file", tuple( ))
    Rule core-value "Sys_error" ~> variant("Sys_error", tuple( ))
    Rule core-value "Stack_overflow" ~> variant("Stack_overflow", tuple( ))
    Rule core-value "Out_of_memory" ~> variant("Out_of_memory", tuple( ))
    Rule core-value "Exit" ~> variant("Stdlib.Exit", tuple( ))
    Rule core-value "Queue.Empty" ~> variant("Stdlib.Queue.Empty", tuple( ))
    Rule core-value "Stack.Empty" ~> variant("Stdlib.Stack.Empty", tuple( ))
    Rule core-value "Lazy.Undefined" ~> variant("CamlinternalLazy.Undefined", tuple( ))
    Rule core-value "Printexc.to_string" ~> op-1(implemented-string exception-text(arg))

    // Stdlib
    Rule core-value "compare" ~> op-2(total-order(arg-1, arg-2))
    Rule core-value "exit" ~> op-1(exit-with(arg))
    Rule core-value "infinity" ~> positive-infinity(binary64)
    Rule core-value "nan" ~> quiet-not-a-number(binary64)
    Rule core-value "copysign" ~> op-2(float-with-sign(arg-1, arg-2))
    Rule core-value "hypot" ~> op-2(hypotenuse(arg-1, arg-2))
    Rule core-value "Float.round" ~> op-1(rounded-to-nearest(arg))
    Rule core-value "stdin" ~> abstract-value(0)
    Rule core-value "stdout" ~> abstract-value(1)
    Rule core-value "stderr" ~> abstract-value(2)
    Rule core-value "output_string" ~> op-2(write-to(arg-1, text-of arg-2))

    // Characters and strings
    Rule core-value "Char.code" ~> op-1(unicode-point(arg))
    Rule core-value "Char.unsafe_chr" ~> op-1(unicode-character bitwise-and(arg, 255))
    Rule core-value "String.length" ~> op-1(list-length text-of arg)
    Rule core-value "String.get" ~> op-2(character-at(arg-1, arg-2))
    Rule core-value "String.escaped" ~> op-1(implemented-string escaped-text(text-of arg))
    Rule core-value "Char.escaped" ~> op-1(implemented-string escaped-character(arg))
    Rule core-value "String.concat" ~> op-2(implemented-string joined(
        text-of arg-1, left-to-right-map(text-of given, list-elements whole-list arg-2)))
    Rule core-value "Internal.substring"
        ~> op-3(implemented-string substring(text-of arg-1, arg-2, arg-3))
    Rule core-value "Internal.repeat" ~> op-2(implemented-string [n-of(arg-1, arg-2)])
    Rule core-value "Internal.explode" ~> op-1(text-of arg)
    Rule core-value "Internal.implode" ~> op-1(implemented-string concatenation(whole-list arg))

    // Arrays
    Rule core-value "Array.length" ~> core-value "array_length"
    Rule core-value "Array.get" ~> core-value "array_get"
    Rule core-value "Array.set" ~> core-value "array_set"
    Rule core-value "Array.make" ~> core-value "array_make"
    Rule core-value "Array.of_list" ~> op-1(new-array list-elements whole-list arg)
    Rule core-value "Array.to_list" ~> op-1([array-contents(arg)])

    // Other types
    Rule core-value "Lazy.force" ~> op-1(force-lazy(arg))
    Rule core-value "Hashtbl.hash" ~> op-1(structural-hash hashed-parts(4, arg))
    Rule core-value "Internal.seed_words" ~> op-1(seed-words(arg))
    Rule core-value "Internal.seal" ~> op-1(abstract-value(arg))
    Rule core-value "Internal.as_bytes" ~> op-1(byte-array(arg))
    Rule core-value "Internal.unseal" ~> op-1(unsealed(arg))
    Rule core-value "Internal.format_pieces" ~> op-1(format-pieces(text-of arg))
    Rule core-value "Internal.convert"
        ~> op-3(implemented-string converted(text-of arg-1, arg-2, arg-3))
}

funcon! {
    /// What the library keeps inside a value of one of its own types.
    Funcon unsealed(_: abstract-values | byte-arrays) : =>values
    Rule unsealed(abstract-value(V)) ~> V
    Rule unsealed(byte-array(V)) ~> V
}
