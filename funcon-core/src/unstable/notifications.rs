//! Notifications: barriers, conditions and rendezvous, which wake threads but are never held.

use super::*;
use crate::prelude::*;

funcon! {
    /// A barrier that opens, for good, when `N` threads have reached it.
    Funcon barrier-create(N: pos-ints) : =>syncs
        ~> sync-create-counting(N)

    /// Passes a barrier that is open or lacks only this thread. Otherwise fails.
    Funcon barrier-sync(SY: syncs) : =>null-type
        ~> thread-atomic give(sync-feature(SY, sync-count), else(
            check-true is-equal(assigned given, 0),
            sequential(
                check-true is-equal(assigned given, 1),
                assign(given, 0),
                condition-notify-all(SY))))

    /// Passes a barrier, waiting for it to open if need be.
    Funcon barrier-sync-else-wait(SY: syncs) : =>null-type
        ~> thread-atomic else(
            barrier-sync(SY),
            sequential(sync-count-down(SY), sync-wait(SY, current-thread)))

    /// A condition variable.
    Funcon condition-create : =>syncs
        ~> sync-create(sync-feature-create sync-waiting-list)

    /// Waits to be notified.
    Funcon condition-wait(SY: syncs) : =>null-type
        ~> thread-atomic sync-wait(SY, current-thread)

    /// Releases the mutex `L` and waits to be notified, in one step. Then takes `L` again.
    Funcon condition-wait-with-lock(SY: syncs, L: syncs) : =>null-type
        ~> sequential(
            thread-atomic sequential(exclusive-lock-release(L), sync-wait(SY, current-thread)),
            exclusive-lock-sync-else-wait(L))

    /// Resumes every waiting thread.
    Funcon condition-notify-all(SY: syncs) : =>null-type
        ~> thread-atomic sequential(
            thread-resume list-elements assigned sync-feature(SY, sync-waiting-list),
            assign(sync-feature(SY, sync-waiting-list), [ ]))

    /// Resumes the thread that has waited longest. Fails if none waits.
    Funcon condition-notify-first(SY: syncs) : =>null-type
        ~> thread-atomic thread-resume sync-waiting-list-head-remove(SY)
}

// A waiting request for a rendezvous is `tuple(value, thread)`.
funcon! {
    /// A meeting place for threads that offer equal values. They meet in pairs, whatever `N` is.
    Funcon rendezvous-create(N: pos-ints) : =>syncs
        ~> sync-create-counting(N)

    /// Resumes the first waiting thread that offers `V`. Fails if none does.
    Funcon rendezvous-sync(SY: syncs, V: ground-values) : =>null-type
        ~> thread-atomic assign(
            sync-feature(SY, sync-waiting-list),
            rendezvous-resume-first(assigned sync-feature(SY, sync-waiting-list), V))

    /// Meets a thread that offers `V`, waiting for one if need be.
    Funcon rendezvous-sync-else-wait(SY: syncs, V: ground-values) : =>null-type
        ~> thread-atomic else(rendezvous-sync(SY, V), sync-wait(SY, tuple(V, current-thread)))

    /// Resumes the thread of the first request with a value, and gives the other requests.
    Auxiliary Funcon rendezvous-resume-first(
        _: lists(tuples(ground-values, thread-ids)), _: ground-values)
        : =>lists(tuples(ground-values, thread-ids))
    Rule rendezvous-resume-first([tuple(W, TI), P*], V: values)
        ~> if-true-else(
            is-equal(W, V),
            sequential(thread-resume TI, [P*]),
            cons(tuple(W, TI), rendezvous-resume-first([P*], V)))
    Rule rendezvous-resume-first([ ], _: values) ~> fail
}
