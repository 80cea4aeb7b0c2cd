//! The side conditions under which the machine equals the rules. `tests` violates each.

/// Something that a funcon's rules must satisfy. `X` is the argument that a rule steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// A sequence that an argument gives cannot move a computation to a strict parameter. The
    /// machine evaluates the strict arguments once, by their first positions.
    ArgumentsKeepTheirModes,
    /// A rule sends at most one signal. Unwinding can look for only one handler.
    OneSignal,
    /// A rule that signals does not leave a computation that it was given. Whether the signal is
    /// final would depend on that term, which compiled code does not have.
    TargetIsKnown,
    /// A rule has at most one step premise. Otherwise it joins steps, which code does not mark.
    OneStep,
    /// The source of the step premise is a meta-variable for one argument. Any other term would
    /// be built anew for each step.
    StepsAnArgument,
    /// The step is given only contextual entities. Those alone stay the same for all its steps.
    GivesOnlyContext,
    /// The step premise asks only about signals. Output, input and mutable entities are acted on
    /// where they arise, so no rule around can see them pass.
    WatchesOnlySignals,
    /// The step's target is any one term, and no premise, entity or second pattern mentions it or
    /// `X`. While `X` runs it is code, so there is no term to look at.
    NeverLooksInside,
    /// A rule for silent steps only puts the step's target back in place of `X`. Anything more
    /// would happen once a step, and code has no steps.
    PutsArgumentBack,
    /// The step premise of a congruence is its last. The others are then proved before `X` runs.
    StepComesLast,
    /// A congruence's conclusion mentions only signals that its premise does. It would take any
    /// other away, and `X` would go on.
    HidesNothing,
    /// A handler rule asks for one signal, with at least one value. It then never applies to a
    /// silent step, and is tried only when that signal arrives.
    CatchesOneSignal,
    /// A handler rule takes no input, and no signal from outside. It would do so before `X` steps.
    ReadsOnlyState,
    /// A handler rule whose target has `X`, or what is left of it, sends a signal on. Unwinding
    /// has let go of both, which is right only if that target is never run.
    DropsTheRest,
    /// A funcon that watches signals has one congruence, and all its step premises are of the same
    /// argument. The machine runs that argument once for all of them.
    OneCongruence,
    /// Those premises give `X` the same contextual entities, for the same reason.
    OneContext,
    /// A rule before a congruence, for the same arguments, depends neither on `X` nor on an entity
    /// that `X` can change. Having failed once, it then fails after each step.
    EarlierRulesStayFailed,
    /// No rule that applies to any `X` stands between two that step it, in a funcon that watches
    /// signals. It would apply after some steps and not after others.
    HandlersStandTogether,
    /// The ways to share arguments among a stepping funcon's patterns are few enough to list, as
    /// the last two conditions need.
    FewSplits,
}

pub(super) fn require(holds: bool, condition: Condition) -> Result<(), Condition> {
    if holds { Ok(()) } else { Err(condition) }
}
