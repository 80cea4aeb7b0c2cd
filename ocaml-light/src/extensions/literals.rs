//! The other forms of literal and escape, unary plus, and indexing of strings.

use funcon_core::Term;
use funcon_core::prelude::*;

use crate::chapters::values::*;
use crate::runtime::numbers;

funcon! {
    Language "OCaml Light"
    Chapter literals

    Syntax
        constant ::= ... | sized-literal
        SZL : sized-literal ::= ("-" | "+")? sized-natural
        escape-sequence ::= ... | '\\' _ 'x' _ hexadecimal-code | '\\' _ 'o' _ octal-code
        string-piece ::= ... | unicode-escape | line-continuation | lone-backslash
        string-literal ::= ... | quoted-string
        expr ::= ...
            | "+" expr                              @negation
            | "+." expr                             @negation
            | expr "." "[" expr "]"                 @field
            | expr "." "[" expr "]" "<-" expr[>= assignment] @application
    Lexis
        sized-natural ::= natural-literal ('l' | 'L' | 'n')
        HC : hexadecimal-code ::= hexadecimal hexadecimal
        OC : octal-code ::= '0'-'3' '0'-'7' '0'-'7'
        UE : unicode-escape ::= "\\u{" hexadecimal+ '}'
        LC : line-continuation ::= '\\' '\r'* '\n' (' ' | '\t')*
        LBS : lone-backslash ::= '\\'
        QS : quoted-string ::= "{|" (~"|}")* "|}" | '{' quote-name '|' (~quote-end)* quote-end
        quote-end ::= '|' quote-name '}'
        quote-name ::= (lowercase | '_')+

    Rule [[ "+" E ]] : expr = [[ E ]]
    Rule [[ "+." E ]] : expr = [[ E ]]
    Rule [[ E1 "." "[" E2 "]" ]] : expr = [[ (("String" "." "get") E1) E2 ]]
    Rule [[ E1 "." "[" E2 "]" "<-" E3 ]] : expr = [[ ((("Bytes" "." "set") E1) E2) E3 ]]

    Rule value[[ SZL ]] = sized-integer-literal(text(SZL))
    Rule capture[[ "\\" "x" HC ]] = unicode-character checked hexadecimal-natural(text(HC))
    Rule capture[[ "\\" "o" OC ]] = unicode-character checked octal-natural(text(OC))
    Rule string-capture[[ UE ]] = unicode-escape-bytes(text(UE))
    Rule string-capture[[ LC ]] = ""
    // OCaml warns of an unknown escape, and keeps its backslash.
    Rule string-capture[[ LBS ]] = "\\"
    Rule string-value[[ QS ]] = implemented-string quoted-text(text(QS))

    /// An `int32`, `int64` or `nativeint`, with the letter that ends its literals.
    Datatype sized-integers ::= sized-integer(_: integers, _: characters)

    /// Reads a literal such as `1L`, or gives nothing if it is out of range.
    Built-in Funcon sized-integer-literal(_: strings) : =>(sized-integers)?
        = |text: String| read_sized_integer(&text);

    /// The UTF-8 bytes that an escape `\u{...}` stands for, or nothing if it names no character.
    Built-in Funcon unicode-escape-bytes(_: strings) : =>(strings)?
        = |text: String| read_unicode_escape(&text);

    /// What stands between the delimiters of `{name|...|name}`, or nothing if they differ.
    Built-in Funcon quoted-text(_: strings) : =>(strings)? = |text: String| read_quoted(&text);
}

pub(crate) fn read_sized_integer(text: &str) -> Option<Term> {
    let suffix = text.chars().last()?;
    let width = if suffix == 'l' { 32 } else { 64 };
    let number = numbers::read_integer(text.strip_suffix(suffix)?, width)?;
    Some(Term::datatype("sized-integer", [number.into(), suffix.into()]))
}

pub(crate) fn read_unicode_escape(text: &str) -> Option<Term> {
    let digits = text.strip_prefix("\\u{")?.strip_suffix('}')?;
    let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    Some(Term::list(character.to_string().bytes().map(|byte| char::from(byte).into())))
}

pub(crate) fn read_quoted(text: &str) -> Option<Term> {
    let (name, rest) = text.strip_prefix('{')?.split_once('|')?;
    Some(rest.strip_suffix(&format!("|{name}}}"))?.into())
}
