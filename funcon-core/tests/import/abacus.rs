//! The semantics of Abacus, in CBS.

use funcon_core::prelude::*;
use funcon_core::unstable::*;

funcon! {
    Language "Abacus"
    Chapters tokens, statements
}

/// A language of sums, with the forms that a macro has to spell in another way.
pub mod tokens {
    use super::*;

    funcon! {
        Language "Abacus"
        Chapter tokens

        // # 1 Tokens

        Lexis
            N : numeral ::= ('0'-'9')+
            W : word ::= ('a'-'z')+
            C : chars ::= (~('"' | '\n'))*

        /// A quotation has escapes:
        /// ```text
        /// say "one\ttwo";
        /// ```
        /// So has this:
        ///
        /// ```text
        ///     say "\n";
        /// ```
        Syntax TypeVar : quotation ::= '"' _ chars _ '"'

        Semantics quoted[[ _:quotation ]] : =>strings
        Rule quoted[[ '"' C '"' ]] = unescaped(C)

        Semantics number[[ N:numeral ]] : =>integers = decimal-natural unescaped(N)

        // Left out: unknown sort `digits`
        // ``digits``

        Lexis SDF r#"
            lexical syntax
              ``word`` = "say" {reject}
            lexical restrictions
              ``numeral``            -/- [0-9]
              ``word`` -/- [a-z]
        "#
    }
}

pub mod statements {
    use super::*;

    funcon! {
        Language "Abacus"
        Chapter statements

        // # 2 Statements

        // Left out: unknown sort `radicand`
        // 'root' radicand

        Syntax E : exp ::= numeral
            | exp "+" exp
            | exp "*" exp
            | "max" "(" exp "," exp ")"
            | "half" exp // rounds down
            | "depth"

        Syntax
            S : stmt ::= "say" exp ";" | "say" quotation ";" | "twice" stmt
            START : start ::= stmt*

        Rule [[ "twice" S S* ]] : stmt+ = [[ S S S* ]]

        Semantics eval[[ _:exp ]] : =>amounts
        Rule eval[[ N ]] = number[[ N ]]
        Rule eval[[ E "+" E1 ]] = integer-add(eval[[ E ]], eval[[ E1 ]])
        Rule eval[[ E2 "*" E1 ]] = integer-multiply(eval[[ E2 ]], eval[[ E1 ]])
        Rule eval[[ "max" "(" E1 "," E2 ")" ]] = larger(eval[[ E1 ]], eval[[ E2 ]])

        // Left out: unknown name `halve`; did you mean `false`?
        // Rule
        //   eval[[ 'half' E ]] = halve(eval[[E]])

        Rule eval[[ "half" E ]] = Reject "the rule that translates this phrase has a mistake"
        Otherwise eval[[ E ]] = deeper deeper depth

        Semantics exec[[ S*:stmt* ]] : =>null-type
        Rule exec[[ ]] = null-value
        Rule exec[[ "say" E ";" S* ]] =
            sequential(print(text-2 eval[[ E ]], " is what it comes to", "\n"), exec[[ S* ]])
        Rule exec[[ "say" TypeVar ";" S* ]] = sequential(print(quoted[[ TypeVar ]]), exec[[ S* ]])

        Semantics start[[ _:start ]] : =>null-type
        Rule start[[ S* ]] = exec[[ S* ]]

        // Left out: the grammar has no such production
        // ``exp ::= exp '/' exp``

        Syntax SDF r"
            context-free syntax
              ``exp ::= exp '+' exp`` {left}
              ``exp ::= exp '*' exp`` {left}
            context-free priorities
              ``exp ::= 'half' exp`` > ``exp ::= exp '*' exp`` > {}        > ``exp ::= exp '+' exp``
        "
    }
}

pub mod funcons {
    use super::*;

    funcon! {
        Auxiliary thread-ids

        // # 3 Funcons

        Meta-variables T1 <: values

        Datatype amounts ::= { _: integers }

        Type workers ~> thread-ids

        /// The greater of two amounts.
        Funcon larger(_: amounts, _: amounts) : =>amounts

        Rule
            identity(N) ~> N1; is-less(M, N1) == true
            -------------------------------------------
            larger(M, N) ~> N1

        Funcon identity(V: T1) : =>T1 ~> V

        // Left out: this rule never applies: the one on line 22 always does first; make that `~>`
        // a `Rule` after this one
        // Rule
        //   identity(0) ~> 1

        // Left out: unknown name `quantities`
        // Funcon
        //   text(_:quantities) : => strings

        Funcon text-2(_: _) : =>strings
        Rule text-2(0) ~> "nothing"

        // ## Depth

        Entity depth-entity(_: integers?) |- _ ---> _

        Funcon depth : =>integers
        Rule depth-entity(N: integers) |- depth ---> N

        Funcon deeper(_: =>T1) : =>T1

        Rule
            integer-add(1, N?) ~> N1;
            depth-entity(N1) |- X ---> X1
            ---------------------------------------
            depth-entity(N?) |- deeper(X) ---> deeper(X1)
        Rule deeper(V: T1) ~> V

        // ## In place of the library's

        Funcon to-string(N: integers) : =>strings ~> string-append("#", decimal-digits N)

        Funcon decimal-digits(N: integers) : =>strings
            ~> if-true-else(is-less(N, 10), [unicode-character integer-add(48, N)],
                string-append(decimal-digits checked integer-divide(N, 10),
                    decimal-digits checked integer-modulo(N, 10)))
        Assert larger(1, 2) == 2

        // Left out: in a macro, an assertion is `A == B` or `A =/= B`
        // Assert
        //   larger(1, 2) : integers
    }
}
pub use funcons::TO_STRING;
pub use funcons::*;

// These rules of `statements` are tried after those above.
funcon! {
    // A rule that must wait for those of its funcon's own file.
    Rule text-2(V: values) ~> to-string(V)
}

// These rules of `funcons` are tried after those above.
funcon! {
    Rule larger(M, _) ~> M
}

fn main() -> std::process::ExitCode {
    funcon_core::cli::language_main(&ABACUS, "start")
}
