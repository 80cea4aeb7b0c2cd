//! Chapter 1: lexical conventions.
//!
//! A source is read as bytes, one character each, so a literal holds the bytes that were saved.

use funcon_core::prelude::*;

use super::values::*;
use crate::runtime::strings::*;

funcon! {
    Language "OCaml Light"
    Chapter lexical

    // Identifiers

    Lexis
        I : ident ::= capitalized-ident | lowercase-ident
        CI : capitalized-ident ::= uppercase ident-char*
        LI : lowercase-ident ::= lowercase ident-char* | '_' ident-char+
        ident-char ::= uppercase | lowercase | decimal | '_' | '\''
        uppercase ::= 'A'-'Z'
        lowercase ::= 'a'-'z'
        decimal ::= '0'-'9'

    // Integer literals

    Syntax IL : integer-literal ::= ("-" | "+")? natural-literal
    Lexis
        natural-literal ::= decimal-plus
            | ("0x" | "0X") hexadecimal-plus
            | ("0o" | "0O") '0'-'7' ('0'-'7' | '_')*
            | ("0b" | "0B") '0'-'1' ('0'-'1' | '_')*
        decimal-plus ::= decimal (decimal | '_')*
        hexadecimal-plus ::= hexadecimal (hexadecimal | '_')*
        hexadecimal ::= decimal | 'A'-'F' | 'a'-'f'

    Semantics integer-value[[ _:integer-literal ]] : =>implemented-integers
    Rule integer-value[[ IL ]] = implemented-integer-literal(text(IL))

    // Floating-point literals

    Syntax FL : float-literal ::= ("-" | "+")? non-negative-float-literal
    Lexis
        non-negative-float-literal ::= decimal-plus '.' (decimal | '_')* float-exponent?
            | decimal-plus float-exponent
            | ("0x" | "0X") hexadecimal-plus '.' (hexadecimal | '_')* binary-exponent?
            | ("0x" | "0X") hexadecimal-plus binary-exponent
        float-exponent ::= ('e' | 'E') ('+' | '-')? decimal-plus
        binary-exponent ::= ('p' | 'P') ('+' | '-')? decimal-plus

    Semantics float-value[[ _:float-literal ]] : =>implemented-floats
    Rule float-value[[ FL ]] = implemented-float-literal(text(FL))

    // Character literals

    Syntax
        CL : char-literal ::= '\'' _ regular-char _ '\'' | '\'' _ escape-sequence _ '\''
        ES : escape-sequence ::= '\\' _ escaped-char
            | '\\' _ escaped-char-code
            | '\\' _ three-digits Reject "a character code is at most 255"
    Lexis
        RC : regular-char ::= ~('\'' | '\\')
        EC : escaped-char ::= '\\' | '"' | '\'' | 'n' | 't' | 'b' | 'r' | ' '
        ECC : escaped-char-code ::= '0'-'1' decimal decimal | '2' '0'-'4' decimal | "25" '0'-'5'
        three-digits ::= decimal decimal decimal

    Semantics character-value[[ _:char-literal ]] : =>implemented-characters
    Rule character-value[[ "'" RC "'" ]] = implemented-character(text(RC))
    Rule character-value[[ "'" ES "'" ]] = capture[[ ES ]]

    Semantics capture[[ _:escape-sequence ]] : =>implemented-characters
    Rule capture[[ "\\" "n" ]] = '\n'
    Rule capture[[ "\\" "t" ]] = '\t'
    Rule capture[[ "\\" "b" ]] = '\x08'
    Rule capture[[ "\\" "r" ]] = '\r'
    Rule capture[[ "\\" EC ]] = implemented-character(text(EC))
    Rule capture[[ "\\" ECC ]] = unicode-character checked decimal-natural(text(ECC))

    // String literals

    Syntax
        SL : string-literal ::= '"' _ string-piece* _ '"'
        SPC : string-piece ::= regular-string-chars | escape-sequence
    Lexis RSC : regular-string-chars ::= (~('"' | '\\'))+

    Semantics string-value[[ _:string-literal ]] : =>implemented-strings
    Rule string-value[[ "\"" RSC "\"" ]] = implemented-string(text(RSC))
    Rule string-value[[ "\"" SPC* "\"" ]] =
        implemented-string concatenation(string-pieces[[ SPC* ]])

    Semantics string-pieces[[ _:(string-piece*) ]] : (=>strings)*
    Rule string-pieces[[ ]] = ( )
    Rule string-pieces[[ SPC SPC* ]] = string-capture[[ SPC ]], string-pieces[[ SPC* ]]

    Semantics string-capture[[ _:string-piece ]] : =>strings
    Rule string-capture[[ RSC ]] = text(RSC)
    Rule string-capture[[ ES ]] = [capture[[ ES ]]]

    // Prefix and infix symbols

    Lexis
        PS : prefix-symbol ::= '!' operator-char* | ('?' | '~') operator-char+
        operator-char ::= '!' | '$' | '%' | '&' | '*' | '+' | '-' | '.' | '/'
            | ':' | '<' | '=' | '>' | '?' | '@' | '^' | '|' | '~'

    // Keywords, blanks and comments

    Lexis
        keyword ::= "and" | "as" | "assert" | "asr" | "begin" | "class"
            | "constraint" | "do" | "done" | "downto" | "else" | "end"
            | "exception" | "external" | "false" | "for" | "fun" | "function"
            | "functor" | "if" | "in" | "include" | "inherit" | "initializer"
            | "land" | "lazy" | "let" | "lor" | "lsl" | "lsr"
            | "lxor" | "match" | "method" | "mod" | "module" | "mutable"
            | "new" | "nonrec" | "object" | "of" | "open" | "or"
            | "private" | "rec" | "sig" | "struct" | "then" | "to"
            | "true" | "try" | "type" | "val" | "virtual" | "when"
            | "while" | "with"
        comment ::= "(*" (comment | skipped-literal | ~("(*" | "*)" | '"'))* "*)"
        skipped-literal ::= '"' ('\\' any-char | ~('"' | '\\'))* '"'
            | '\'' ('\\' any-char | ~('\'' | '\\')) '\''
            | quoted-string
            | lowercase-ident
        any-char ::= ~'\n' | '\n'

    Keywords keyword | "->" | "<-" | "|" | "!="
    Layout ' ' | '\t' | '\r' | '\n' | '\x0c' | comment | attribute
}
