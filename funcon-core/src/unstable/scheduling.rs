//! Scheduling: which thread takes the next step.
//!
//! The choice is `some-element` of the active threads. An ordinary run takes the oldest, and a
//! search takes each in turn.

use super::*;
use crate::prelude::*;

funcon! {
    /// The settings of the scheduler.
    Entity < _, thread-schedule(_: sets(ground-values)) >
        ---> < _, thread-schedule(_: sets(ground-values)) >

    /// Whether a thread can lose its turn at any step, or only when it yields.
    Datatype thread-preemtibilities ::= thread-preemptible | thread-cooperative

    /// Picks the thread that takes the next step.
    Funcon update-thread-stepping : =>null-type
    Rule
        is-thread-preemptible(TI) ---> false
        ---------------------------------------------------------------
        < update-thread-stepping, thread-stepping(TI) > ---> null-value
    Rule
        is-thread-preemptible(TI) ---> true;  some-element(ATS) ~> TI1
        -----------------------------------------------------------------------
        < update-thread-stepping, thread-stepping(TI), active-thread-set(ATS) >
            ---> < null-value, thread-stepping(TI1) >
    Rule
        some-element(ATS) ~> TI1
        ----------------------------------------------------------------------
        < update-thread-stepping, thread-stepping( ), active-thread-set(ATS) >
            ---> < null-value, thread-stepping(TI1) >
    Rule < update-thread-stepping, thread-stepping(_?), active-thread-set({ }) >
        ---> < null-value, thread-stepping( ) >

    /// Replaces the settings of the scheduler.
    Funcon update-thread-schedule(_: sets(ground-values)) : =>null-type
    Rule < update-thread-schedule(VS: sets(ground-values)), thread-schedule(_?) >
        ---> < null-value, thread-schedule(VS) >

    /// The settings of the scheduler.
    Funcon current-thread-schedule : =>sets(ground-values)
    Rule < current-thread-schedule, thread-schedule(VS) > ---> VS

    /// Whether a thread can lose its turn at any step. All can, unless the settings include
    /// `thread-cooperative`.
    Funcon is-thread-preemptible(_: thread-ids) : =>booleans
        ~> not is-in-set(thread-cooperative, current-thread-schedule)
}
