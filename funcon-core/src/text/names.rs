//! What a name in a text stands for, and how many arguments it may have. Both are settled
//! before a run, so that a slip in a branch that is seldom taken does not wait to be found.

use funcon_syntax::check::signature::arity::{self, Count};
use funcon_syntax::errors;

use crate::rules::data::{Decl, Kind, Repeat};
use crate::rules::registry;
use crate::source::{Diagnostic, Span};
use crate::term::Term;

/// The candidate that `name` is most likely a slip for; of equals, the first in the alphabet.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let mut candidates: Vec<_> = candidates.into_iter().collect();
    candidates.sort_unstable();
    errors::nearest(&name.replace('_', "-"), candidates)
}

pub(crate) fn unknown_name(name: &str) -> Diagnostic {
    let declared = registry().decls().iter().filter(|decl| !decl.auxiliary).map(|decl| decl.name);
    let aliases = registry().aliases().iter().map(|alias| alias.0);
    let error = Diagnostic::without_span(format!("unknown name `{name:.60}`"));
    match nearest(name, declared.chain(aliases)) {
        Some(near) => error.with_help(format!("did you mean `{near}`?")),
        None => error,
    }
}

/// The funcon, constructor or type that `name` stands for.
pub(super) fn resolve(name: &str, span: impl Fn() -> Span) -> Result<&'static Decl, Diagnostic> {
    match registry().lookup(name) {
        Some(Decl { kind: Kind::Entity(_), .. }) => {
            Err(Diagnostic::new(span(), format!("`{name}` is an entity, not a funcon")))
        }
        Some(decl) => Ok(decl),
        None => Err(unknown_name(name).at(Some(span()))),
    }
}

/// Refuses arguments that cannot come to the right number, however they splice.
pub(super) fn check_arity(decl: &Decl, args: &[Term]) -> Result<(), Diagnostic> {
    let splices = decl.params.iter().any(|p| p.computes.is_none() || p.repeat != Repeat::One);
    let repeats = args.iter().map(|arg| match registry().decl(arg.head()) {
        Some(inner) if splices && arg.head().is_funcon() => inner.result,
        _ => Repeat::One,
    });
    let (given, taken) = (repeats.fold(Count(0, 0), Count::and), arity::taken(decl.params));
    if given.meets(taken) || decl.signature.is_empty() {
        return Ok(());
    }
    let (Count(fewest, greatest), Count(least, most)) = (given, taken);
    let arguments = |n: usize| {
        if n == 1 { "1 argument".to_owned() } else { format!("{n} arguments") }
    };
    let wanted = match most {
        0 => "no arguments".to_owned(),
        _ if least == most => arguments(most),
        _ if fewest > most => format!("at most {}", arguments(most)),
        _ => format!("at least {}", arguments(least)),
    };
    let given = match () {
        () if fewest == greatest => fewest.to_string(),
        () if fewest > most => format!("at least {fewest}"),
        () => format!("at most {greatest}"),
    };
    let message = format!("`{}` takes {wanted}, but is given {given}", decl.name);
    Err(Diagnostic::without_span(message).with_note(decl.signature))
}
