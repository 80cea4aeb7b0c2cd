//! How often each rule fired.
//!
//! A rule fires when it is part of the derivation of a step that a run takes. One that was only
//! tried, or that served a rule which then failed, does not count.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::grammar::{Phrase, PhraseError};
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
pub struct Coverage(Arc<Mutex<BTreeMap<Place, RuleCount>>>);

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

impl Coverage {
    /// Every rule of every funcon and language, with a count of zero. A type's `~>` is not a rule here: it is
    /// expanded once, and not at each use.
    pub fn new() -> Self {
        let this = Self(Arc::default());
        for rule in registry().all_rules().filter(|rule| matches!(rule.funcon.kind, Kind::Funcon)) {
            this.declare(rule.funcon.name, rule.place, super::conclusion(rule, 80));
        }
        crate::grammar::linked().for_each(|language| this.declare_language(language));
        this
    }

    pub(crate) fn declare_language(&self, language: &crate::grammar::Language) {
        for (name, is_desugaring, place) in language.rules() {
            let summary = if is_desugaring {
                format!("[[ ... ]] : {name}")
            } else {
                format!("{name}[[ ... ]]")
            };
            self.declare(name, place, summary);
        }
    }

    fn counts(&self) -> MutexGuard<'_, BTreeMap<Place, RuleCount>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn declare(&self, name: &'static str, place: Place, summary: String) {
        let Place { module, file, line, .. } = place;
        let rule = RuleCount { name, module, file, line, count: 0, summary };
        self.counts().entry(place).or_insert(rule);
    }

    pub(crate) fn count_step(&self, derivation: &Derivation) {
        let mut counts = self.counts();
        let mut pending = vec![derivation];
        while let Some(derivation) = pending.pop() {
            if let By::Rule(rule) = derivation.by
                && let Some(rule) = counts.get_mut(&rule.place)
            {
                rule.count += 1;
            }
            pending.extend(derivation.premises.iter().map(|premise| &**premise));
        }
    }

    /// Counts the rules that desugared the source of `phrase`, and those that translating it by
    /// `function` takes, up to one that rejects it.
    ///
    /// # Errors
    ///
    /// As for [`Phrase::translate`].
    pub fn count_translation(&self, phrase: &Phrase, function: &str) -> Result<(), PhraseError> {
        let (counts, result) = phrase.rule_counts(function);
        for (place, count) in counts {
            self.counts().entry(place).and_modify(|rule| rule.count += count);
        }
        result
    }

    /// Every rule with its count, in the order of their modules and lines.
    pub fn rules(&self) -> Vec<RuleCount> {
        self.counts().values().cloned().collect()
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
