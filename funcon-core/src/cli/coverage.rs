//! The report of `--coverage`.

use std::io::{self, Write};

use crate::debug::Coverage;

/// Lists the rules whose paths contain `files`: those that fired, most often first, and then
/// those that never did.
pub(super) fn report(coverage: &Coverage, files: &str, out: &mut impl Write) -> io::Result<()> {
    let rules = coverage.rules().into_iter().filter(|rule| rule.file.contains(files));
    let (mut fired, never): (Vec<_>, Vec<_>) = rules.partition(|rule| rule.count > 0);
    fired.sort_by_key(|rule| std::cmp::Reverse(rule.count));
    for (heading, rules) in [("fired", &fired), ("never fired", &never)] {
        if !rules.is_empty() {
            writeln!(out, "{heading}:")?;
        }
        rules.iter().try_for_each(|rule| writeln!(out, "{:>8}  {rule}", rule.count))?;
    }
    writeln!(out, "{} of {} rules fired", fired.len(), fired.len() + never.len())?;
    out.flush()
}
