use funcon_core::prelude::*;

funcon! {
    Language "Tiny ML"
    Chapter extensions

    Syntax expr ::= ... | "{" expr "}" | "object" Reject "objects are not supported"
        | expr "#" name @field Reject "methods are not supported"

    Rule tree[[ "here" ]] = [phrase-file, phrase-line, phrase-column]
    Rule tree[[ "where" E ]] = [phrase-line(E), phrase-column(E)]
    Rule tree[[ "forbidden" ]] = Reject "that name is forbidden"
    Rule tree[[ "{" E "}" ]] = if-true-else(given, tree[[ E ]], tree[[ E ]])
}
