//! How often each rule fired.
//!
//! A rule fires when it is part of the derivation of a step that a run takes. One that was only
//! tried, or that served a rule which then failed, does not count.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::rules::data::{Kind, Place};
use crate::rules::registry;
use crate::stepper::{By, Derivation};

/// Counts of fired rules, gathered over any number of runs. A clone shares the counts, also
/// across threads.
///
/// ```
/// use funcon_core::{Coverage, Runner};
///
/// let coverage = Coverage::new();
/// Runner::new().coverage(&coverage).run(&"if-true-else(true, 1, 2)".parse()?);
///
/// let rules = coverage.rules().into_iter().filter(|rule| rule.name == "if-true-else");
/// assert_eq!(rules.map(|rule| rule.count).collect::<Vec<_>>(), [1, 0]);
/// # Ok::<(), funcon_core::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Coverage(Arc<Mutex<BTreeMap<Key, RuleCount>>>);

/// Orders rules as they stand in their files. Rules that a macro writes share a place, and
/// differ in their names.
type Key = (u32, u32, &'static str, &'static str);

/// A rule, and how often it fired. It displays as `file:line` and the rule's conclusion.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleCount {
    /// The funcon or semantic function that the rule defines, or the sort that it desugars.
    pub name: &'static str,
    /// The path of the rule's module, starting with its crate.
    pub module: &'static str,
    /// The rule's file.
    pub file: &'static str,
    /// The rule's line.
    pub line: u32,
    /// How often it fired.
    pub count: u64,
    summary: String,
}

fn key(name: &'static str, place: Place) -> Key {
    (place.line, place.column, place.file, name)
}

impl Coverage {
    /// Every rule of every funcon, with a count of zero. A type's `~>` is not a rule here: it is
    /// expanded once, and not at each use.
    pub fn new() -> Self {
        let this = Self(Arc::default());
        for rule in registry()
            .all_rules()
            .filter(|rule| matches!(rule.funcon.kind, Kind::Funcon))
        {
            this.declare(rule.funcon.name, rule.place, super::conclusion(rule, 80));
        }
        this
    }

    fn counts(&self) -> MutexGuard<'_, BTreeMap<Key, RuleCount>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn declare(&self, name: &'static str, place: Place, summary: String) {
        let Place {
            module, file, line, ..
        } = place;
        let rule = RuleCount {
            name,
            module,
            file,
            line,
            count: 0,
            summary,
        };
        self.counts().entry(key(name, place)).or_insert(rule);
    }

    pub(crate) fn count_step(&self, derivation: &Derivation) {
        let mut counts = self.counts();
        let mut pending = vec![derivation];
        while let Some(derivation) = pending.pop() {
            if let By::Rule(rule) = derivation.by
                && let Some(rule) = counts.get_mut(&key(rule.funcon.name, rule.place))
            {
                rule.count += 1;
            }
            pending.extend(derivation.premises.iter().map(|premise| &**premise));
        }
    }

    /// Every rule with its count, in the order of their files and lines.
    pub fn rules(&self) -> Vec<RuleCount> {
        let mut rules: Vec<_> = self.counts().values().cloned().collect();
        rules.sort_by_key(|rule| rule.file);
        rules
    }

    /// The rules that never fired, of the crate or module with this path, such as `my_crate` or
    /// `my_crate::loops`. A test asserts that there are none.
    ///
    /// # Panics
    ///
    /// If that module has no rules, since a misspelt path would otherwise pass.
    pub fn never_fired(&self, module: &str) -> Vec<RuleCount> {
        let mut rules = self.rules();
        rules.retain(|rule| {
            let rest = rule.module.strip_prefix(module);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
        });
        assert!(!rules.is_empty(), "`{module}` has no rules");
        rules.retain(|rule| rule.count == 0);
        rules
    }
}

impl Default for Coverage {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Display for RuleCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}  {}", self.file, self.line, self.summary)
    }
}

impl fmt::Debug for RuleCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
