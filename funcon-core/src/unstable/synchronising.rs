//! Syncs: the bundles of variables from which locks and notifications are built.

use super::*;
use crate::prelude::*;

funcon! {
    /// A variable for each feature that a lock or notification needs.
    Datatype syncs ::= sync(_: sync-feature-maps)

    /// The pending requests, whether the sync is held, by which thread, and a counter.
    Datatype sync-features ::= sync-waiting-list | sync-held | sync-holder | sync-count

    /// Features with their variables.
    Auxiliary Type sync-feature-maps ~> maps(sync-features, values)

    /// A sync with some features. Fails if one is repeated.
    Funcon sync-create(M+: sync-feature-maps+) : =>syncs
        ~> sync checked map-unite M+

    /// The variable of a feature. Fails if the sync lacks it.
    Funcon sync-feature(_: syncs, _: sync-features) : =>values
    Rule sync-feature(sync(SFM: sync-feature-maps), SF: sync-features)
        ~> checked map-lookup(SFM, SF)

    /// Whether a sync has a feature.
    Funcon is-sync-feature(_: syncs, _: sync-features) : =>booleans
    Rule is-sync-feature(sync(SFM: sync-feature-maps), SF: sync-features)
        ~> is-in-set(SF, dom SFM)

    /// A feature with a new variable: no request pending, not held, no holder, or a count of 0.
    Funcon sync-feature-create(_: sync-features) : =>sync-feature-maps
    Rule sync-feature-create sync-waiting-list
        ~> { sync-waiting-list |-> allocate-initialised-variable(lists(values), [ ]) }
    Rule sync-feature-create sync-held
        ~> { sync-held |-> allocate-initialised-variable(booleans, false) }
    Rule sync-feature-create sync-holder
        ~> { sync-holder |-> allocate-variable(thread-ids) }
    Rule sync-feature-create sync-count
        ~> { sync-count |-> allocate-initialised-variable(nats, 0) }

    /// A sync with a waiting list and a count of `N`.
    Auxiliary Funcon sync-create-counting(N: nats) : =>syncs
        ~> give(
            sync-create left-to-right(
                sync-feature-create sync-waiting-list,
                sync-feature-create sync-count),
            sequential(assign(sync-feature(given, sync-count), N), given))

    /// Adds 1 to the count.
    Auxiliary Funcon sync-count-up(SY: syncs) : =>null-type
        ~> assign(sync-feature(SY, sync-count), nat-succ assigned sync-feature(SY, sync-count))

    /// Takes 1 from the count, and fails at 0.
    Auxiliary Funcon sync-count-down(SY: syncs) : =>null-type
        ~> assign(
            sync-feature(SY, sync-count),
            checked nat-pred assigned sync-feature(SY, sync-count))

    /// Whether no request is pending.
    Auxiliary Funcon is-sync-waiting-list-empty(SY: syncs) : =>booleans
        ~> is-equal(assigned sync-feature(SY, sync-waiting-list), [ ])

    /// Puts the request `V` last in the waiting list, and suspends the running thread.
    Auxiliary Funcon sync-wait(SY: syncs, V: values) : =>null-type
        ~> sequential(
            assign(
                sync-feature(SY, sync-waiting-list),
                list-append(assigned sync-feature(SY, sync-waiting-list), [V])),
            thread-suspend current-thread)

    /// Takes the oldest request from the waiting list. Fails if there is none.
    Auxiliary Funcon sync-waiting-list-head-remove(SY: syncs) : =>values
        ~> give(
            checked list-head assigned sync-feature(SY, sync-waiting-list),
            sequential(
                assign(
                    sync-feature(SY, sync-waiting-list),
                    checked list-tail assigned sync-feature(SY, sync-waiting-list)),
                given))
}
