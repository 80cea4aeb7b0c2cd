//! A language in chapters. It translates a phrase to its tree, made of lists and strings.

mod expressions;
mod extensions;
mod lexical;
mod patterns;

funcon_core::funcon! {
    Language "Tiny ML"
    Chapters extensions, lexical, patterns, expressions

    Precedence bang > left field > left application > negation > right power > left product > left sum
        > right cons > comparison > right conjunction > tuple > left alias > conditional
        > right sequence > binder
}
