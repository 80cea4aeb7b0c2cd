//! The grammar of Dino's patterns, and of enough expressions and declarations to use them.

use funcon_core::prelude::*;

funcon! {
    Language "Dino"
    Chapter syntax

    /// A pattern is an expression that may hold `_` and `...`.
    Syntax
        E : expr ::= "_" | "..." | name | "nil" | numeral _ long-suffix?
            | "'" _ character _ "'"
            | '"' _ string-character* _ '"'
            | "(" expr ")"
            | "[" elements "]"
            | "tab" "[" elements "]"
            | expr "(" elements ")"                  @call
            | expr "[" expr "]"                      @call
            | ("+" | "-" | "!" | "#") expr           @unary
            | expr product-op expr                   @product
            | expr sum-op expr                       @sum
            | expr "@" expr                          @concatenation
            | expr ("<" | "<=" | ">" | ">=") expr    @order
            | expr ("==" | "!=") expr                @equality
            | expr "&&" expr                         @conjunction
            | expr "||" expr                         @disjunction
            | expr "?" expr ":" expr                 @conditional
            | expr ("&" | "|" | "^" | "<<" | ">>" | ">>>" | "===" | "!==" | "in" | ".")
                Reject "this example does not have that operator"
        Es : elements ::= (element comma-element*)?
        EL : element ::= expr (":" expr)?
        CE : comma-element ::= "," element

        N : numeral ::= "0" _ octal | ("0x" | "0X") _ hexadecimal | decimal
        C : character ::= plain-character | escape
        SC : string-character ::= plain-string-character | escape
        ESC : escape ::= '\\' _ (octal-code | escaped-character)

    Precedence left call > unary > left product > left sum > left concatenation > left order
        > left equality > left conjunction > left disjunction > right conditional

    Syntax
        declarations ::= declaration*
        D : declaration ::= ("var" | "val") variable comma-variable* ";"
            | "class" name ("(" parameters ")")? "{" member* "}"
            | "fun" name "(" parameters ")" "{" member* "return" "this" ";" "}"
        V : variable ::= name "=" expr
        CV : comma-variable ::= "," variable
        Ps : parameters ::= ( ) | "..." | parameter ("," parameters)?
        P : parameter ::= qualifier* name ("=" expr)?
        Q : qualifier ::= "pub" | "priv" | "var" | "val"
        M : member ::= "use" name overridden ";" | declaration
        O : overridden ::= (("former" | "later") name ("," name)*)*

    Lexis
        I : name ::= ('a'-'z' | 'A'-'Z' | '_') ('a'-'z' | 'A'-'Z' | '_' | '0'-'9')*
        DEC : decimal ::= digits ('.' digits?)? (('e' | 'E') ('+' | '-')? digits)?
        digits ::= '0'-'9' ('0'-'9' | '_')*
        LONG : long-suffix ::= 'l' | 'L'
        OCT : octal ::= ('0'-'7')+ !('.' | 'e' | 'E')
        HEX : hexadecimal ::= ('0'-'9' | 'a'-'f' | 'A'-'F')+
        MUL : product-op ::= '*' | '/' | '%'
        ADD : sum-op ::= '+' | '-'
        PC : plain-character ::= ~('\'' | '\\' | '\n')
        PSC : plain-string-character ::= ~('"' | '\\' | '\n')
        OC : octal-code ::= '0'-'7' ('0'-'7' ('0'-'7')?)?
        EC : escaped-character ::= ~'\n'
        comment ::= "//" (~'\n')* | "/*" (~"*/")* "*/"

    Keywords "_" | "class" | "former" | "fun" | "in" | "later" | "nil" | "priv" | "pub" | "return"
        | "tab" | "this" | "use" | "val" | "var"
    Layout ' ' | '\t' | '\r' | '\n' | comment
}
