//! Locks: spin locks, mutexes, reentrant locks, semaphores and readers-writer locks.
//!
//! A `-sync` funcon takes a lock or fails. Its `-else-wait` form suspends the thread instead,
//! until a release hands the lock over.
//!
//! The variables of a lock are allocated from left to right. Any other order would only rename
//! them, and a search would go through everything after it once for each.

use super::*;
use crate::prelude::*;

funcon! {
    /// Whether the running thread holds a lock.
    Funcon is-exclusive-lock-holder(SY: syncs) : =>booleans
        ~> is-equal(current-thread, else(assigned sync-feature(SY, sync-holder), null-value))

    /// A lock with no waiting list, to be requested in `thread-spin`.
    Funcon spin-lock-create : =>syncs
        ~> sync-create left-to-right(
            sync-feature-create sync-held,
            sync-feature-create sync-holder)

    /// Takes a spin lock, or fails.
    Funcon spin-lock-sync(SY: syncs) : =>null-type
        ~> thread-atomic sequential(
            check-true not assigned sync-feature(SY, sync-held),
            assign(sync-feature(SY, sync-held), true),
            assign(sync-feature(SY, sync-holder), current-thread))

    /// Frees a spin lock. Fails unless the running thread holds it.
    Funcon spin-lock-release(SY: syncs) : =>null-type
        ~> thread-atomic sequential(
            check-true is-exclusive-lock-holder(SY),
            assign(sync-feature(SY, sync-held), false),
            un-assign(sync-feature(SY, sync-holder)))

    /// A mutex: a lock that one thread holds while others wait in line.
    Funcon exclusive-lock-create : =>syncs
        ~> sync-create left-to-right(
            sync-feature-create sync-waiting-list,
            sync-feature-create sync-held,
            sync-feature-create sync-holder)

    /// Takes a mutex, or fails.
    Funcon exclusive-lock-sync(SY: syncs) : =>null-type
        ~> spin-lock-sync(SY)

    /// Takes a mutex, waiting for it if need be.
    Funcon exclusive-lock-sync-else-wait(SY: syncs) : =>null-type
        ~> thread-atomic else(exclusive-lock-sync(SY), sync-wait(SY, current-thread))

    /// Hands a mutex to the first waiting thread, or frees it. Fails unless the running thread
    /// holds it.
    Funcon exclusive-lock-release(SY: syncs) : =>null-type
        ~> thread-atomic sequential(
            check-true is-exclusive-lock-holder(SY),
            if-true-else(
                is-sync-waiting-list-empty(SY),
                sequential(
                    assign(sync-feature(SY, sync-held), false),
                    un-assign(sync-feature(SY, sync-holder))),
                give(
                    sync-waiting-list-head-remove(SY),
                    sequential(assign(sync-feature(SY, sync-holder), given), thread-resume given))))

    /// A mutex that its holder may take again.
    Funcon reentrant-lock-create : =>syncs
        ~> sync-create left-to-right(
            sync-feature-create sync-waiting-list,
            sync-feature-create sync-held,
            sync-feature-create sync-holder,
            sync-feature-create sync-count)

    /// Takes a reentrant lock or enters it once more. Fails if another thread holds it.
    Funcon reentrant-lock-sync(SY: syncs) : =>null-type
        ~> thread-atomic else(
            exclusive-lock-sync(SY),
            sequential(check-true is-exclusive-lock-holder(SY), sync-count-up(SY)))

    /// Takes a reentrant lock, waiting for it if need be.
    Funcon reentrant-lock-sync-else-wait(SY: syncs) : =>null-type
        ~> thread-atomic else(reentrant-lock-sync(SY), sync-wait(SY, current-thread))

    /// Gives up a reentrant lock, however often it was entered.
    Funcon reentrant-lock-release(SY: syncs) : =>null-type
        ~> thread-atomic sequential(
            exclusive-lock-release(SY),
            assign(sync-feature(SY, sync-count), 0))

    /// Undoes one entry of a reentrant lock. The last exit releases it.
    Funcon reentrant-lock-exit(SY: syncs) : =>null-type
        ~> thread-atomic sequential(
            check-true is-exclusive-lock-holder(SY),
            else(sync-count-down(SY), reentrant-lock-release(SY)))

    /// A lock that up to `N` threads hold at once.
    Funcon semaphore-create(N: pos-ints) : =>syncs
        ~> sync-create-counting(N)

    /// Takes one place in a semaphore, or fails.
    Funcon semaphore-sync(SY: syncs) : =>null-type
        ~> thread-atomic sync-count-down(SY)

    /// Takes one place in a semaphore, waiting for it if need be.
    Funcon semaphore-sync-else-wait(SY: syncs) : =>null-type
        ~> thread-atomic else(semaphore-sync(SY), sync-wait(SY, current-thread))

    /// Hands a place to the first waiting thread, or frees it. Any thread may do this.
    Funcon semaphore-release(SY: syncs) : =>null-type
        ~> thread-atomic if-true-else(
            is-sync-waiting-list-empty(SY),
            sync-count-up(SY),
            thread-resume sync-waiting-list-head-remove(SY))
}

// A waiting request for a readers-writer lock is `tuple(thread, whether-it-shares)`.
funcon! {
    /// A lock that one thread holds exclusively, or any number share.
    Funcon rw-lock-create : =>syncs
        ~> sync-create left-to-right(
            sync-feature-create sync-waiting-list,
            sync-feature-create sync-held,
            sync-feature-create sync-count)

    /// Takes the lock exclusively. Fails if it is held at all.
    Funcon rw-lock-sync-exclusive(SY: syncs) : =>null-type
        ~> thread-atomic sequential(
            check-true not assigned sync-feature(SY, sync-held),
            check-true is-equal(assigned sync-feature(SY, sync-count), 0),
            assign(sync-feature(SY, sync-held), true))

    /// Shares the lock, ahead of any waiting writer. Fails if it is held exclusively.
    Funcon rw-lock-sync-shared(SY: syncs) : =>null-type
        ~> thread-atomic sequential(
            check-true not assigned sync-feature(SY, sync-held),
            sync-count-up(SY))

    /// Takes the lock exclusively, waiting for it if need be.
    Funcon rw-lock-sync-exclusive-else-wait(SY: syncs) : =>null-type
        ~> thread-atomic else(
            rw-lock-sync-exclusive(SY),
            sync-wait(SY, tuple(current-thread, false)))

    /// Shares the lock, waiting for it if need be.
    Funcon rw-lock-sync-shared-else-wait(SY: syncs) : =>null-type
        ~> thread-atomic else(
            rw-lock-sync-shared(SY),
            sync-wait(SY, tuple(current-thread, true)))

    /// Ends an exclusive hold, and fails if there is none.
    Funcon rw-lock-release-exclusive(SY: syncs) : =>null-type
        ~> thread-atomic sequential(
            check-true assigned sync-feature(SY, sync-held),
            assign(sync-feature(SY, sync-held), false),
            rw-lock-sync(SY))

    /// Ends one shared hold, and fails if there is none.
    Funcon rw-lock-release-shared(SY: syncs) : =>null-type
        ~> thread-atomic sequential(
            sync-count-down(SY),
            if-true-else(
                is-equal(0, assigned sync-feature(SY, sync-count)),
                rw-lock-sync(SY),
                null-value))

    /// Hands a free lock to the first waiting thread and, if that shares, to all others that do.
    Auxiliary Funcon rw-lock-sync(SY: syncs) : =>null-type
        ~> if-true-else(
            is-sync-waiting-list-empty(SY),
            null-value,
            give(sync-waiting-list-head-remove(SY), sequential(
                thread-resume first tuple-elements given,
                if-true-else(
                    second tuple-elements given,
                    sequential(sync-count-up(SY), rw-lock-sync-all-shared(SY)),
                    assign(sync-feature(SY, sync-held), true)))))

    /// Grants every waiting request to share.
    Auxiliary Funcon rw-lock-sync-all-shared(SY: syncs) : =>null-type
        ~> assign(
            sync-feature(SY, sync-waiting-list),
            [left-to-right-filter(
                if-true-else(
                    second tuple-elements given,
                    sequential(thread-resume first tuple-elements given, sync-count-up(SY), false),
                    true),
                list-elements assigned sync-feature(SY, sync-waiting-list))])
}
