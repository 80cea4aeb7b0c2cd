use funcon_core::prelude::*;

funcon! {
    Language "Tiny ML"
    Chapter lexical

    Lexis
        I : name ::= ('a'-'z' | 'é') ('a'-'z' | '0'-'9' | '_' | 'é')*
        D : digits ::= ('0'-'9')+
        H : hex-digits ::= ('0'-'9' | 'a'-'f')+
        C : plain-text ::= (~('"' | '\\'))+
        operator-char ::= '*' | '+' | '-' | '<' | '>' | '=' | '&' | '.'
        OP : operator ::= product-op | sum-op | comparison-op | conjunction-op
        OP-1 : product-op ::= '*' | "mod"
        OP-2 : sum-op ::= ('+' | '-') operator-char*
        OP-3 : comparison-op ::= ('<' | '>' | '=') operator-char*
        OP-4 : conjunction-op ::= "&" | "&&"
        keyword ::= "let" | "in" | "if" | "then" | "else" | "fun" | "as" | "mod" | "object"
        comment ::= "(*" (comment | quoted | "'\"'" | ~("(*" | "*)" | '"'))* "*)"
        quoted ::= '"' ('\\' ~'\n' | ~('"' | '\\'))* '"'
        attribute ::= "[@" bracketed* ']'
        bracketed ::= '[' bracketed* ']' | ~('[' | ']')

    Keywords keyword | "->"
    Layout ' ' | '\n' | comment | attribute

    Syntax
        K : constant ::= "-"? _ natural | '"' _ string-part* _ '"' | "(" ")" | "[" "]"
        N : natural ::= digits | "0x" _ hex-digits
        SP : string-part ::= plain-text | '\\' _ ('n' | '"')

    Semantics constant[[ _:constant ]] : =>values
    Rule constant[[ '"' SP* '"' ]] = ["string", parts[[ SP* ]]]
    Otherwise constant[[ K ]] = text(K)

    Semantics parts[[ _:string-part* ]] : (=>values)*
    Rule parts[[ ]] =
    Rule parts[[ C SP* ]] = text(C), parts[[ SP* ]]
    Rule parts[[ '\\' 'n' SP* ]] = "newline", parts[[ SP* ]]
    Rule parts[[ '\\' '"' SP* ]] = "quote", parts[[ SP* ]]
}
