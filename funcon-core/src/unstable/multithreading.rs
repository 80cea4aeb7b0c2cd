//! Threads: computations kept in a mutable entity, of which one at a time takes a step.
//!
//! A thread is active or suspended until it terminates. The value of a joinable thread is then
//! kept, and a detached thread is forgotten.

use super::*;
use crate::prelude::*;

funcon! {
    /// The names of threads.
    Auxiliary Datatype thread-ids ::= thread-id(_: atoms)

    /// What a thread has left to do and, if it is joinable, the threads that wait for its end.
    Auxiliary Datatype threads ::= thread(_: thunks(values), _: (lists(thread-ids))?)

    /// A thread that others can wait for.
    Funcon thread-joinable(TH: thunks(values)) : =>threads
        ~> thread(TH, [ ])

    /// A thread that others cannot wait for.
    Funcon thread-detached(TH: thunks(values)) : =>threads
        ~> thread(TH)

    /// The threads that have not terminated.
    Entity < _, thread-map(_: maps(thread-ids, threads)) >
        ---> < _, thread-map(_: maps(thread-ids, threads)) >

    /// The threads that may take a step.
    Entity < _, active-thread-set(_: sets(thread-ids)) >
        ---> < _, active-thread-set(_: sets(thread-ids)) >

    /// The thread whose turn it is. There is none after a thread has yielded.
    Entity < _, thread-stepping(_: thread-ids?) > ---> < _, thread-stepping(_: thread-ids?) >

    /// The values of the joinable threads that have terminated.
    Entity < _, terminated-thread-map(_: maps(thread-ids, values)) >
        ---> < _, terminated-thread-map(_: maps(thread-ids, values)) >

    /// Whether any thread may take a step.
    Funcon is-some-thread-active : =>booleans
    Rule < is-some-thread-active, active-thread-set(ATS) > ---> not is-equal(ATS, { })

    /// Whether any thread waits to be resumed.
    Funcon is-some-thread-suspended : =>booleans
    Rule < is-some-thread-suspended, active-thread-set(ATS), thread-map(TM) >
        ---> not is-equal(ATS, dom TM)

    /// Forgets every thread, and the schedule.
    Funcon initialise-multithreading : =>null-type
    Rule < initialise-multithreading, thread-map(_?), active-thread-set(_?), thread-stepping(_?),
           terminated-thread-map(_?), thread-schedule(_?) >
        ---> < null-value, thread-map(map( )), active-thread-set({ }), thread-stepping( ),
               terminated-thread-map(map( )), thread-schedule({ }) >

    /// Runs a computation as the first thread, and gives its value once all threads have ended.
    /// If a thread ends abruptly, gives the reason instead; on deadlock, gives `failed`.
    Funcon multithread(_: =>values) : =>values
    Rule multithread(X)
        ~> sequential(
            initialise-multithreading,
            give(
                thread-activate thread-joinable thunk closure X,
                handle-abrupt(
                    sequential(
                        thread-turns,
                        check not is-some-thread-suspended,
                        thread-value given),
                    given)))

    /// Schedules and steps threads while any is active. A turn is one step, where a `while-true`
    /// would take a dozen, so traces and searches see only what the threads do.
    Auxiliary Funcon thread-turns : =>null-type
    Rule
        is-some-thread-active ---> true;
        update-thread-stepping ---> null-value;
        thread-step ---> null-value
        ---------------------------------------
        thread-turns ---> thread-turns
    Rule
        is-some-thread-active ---> false
        --------------------------------
        thread-turns ---> null-value

    /// Starts a thread, and gives its name.
    Funcon thread-activate(_: threads) : =>thread-ids
    Rule
        thread-id(fresh-atom) ---> TI;
        map-unite({TI |-> THR}, TM) ~> TM1;
        set-unite({TI}, ATS) ~> ATS1
        -------------------------------------------------------------------------
        < thread-activate(THR: threads), thread-map(TM), active-thread-set(ATS) >
            ---> < TI, thread-map(TM1), active-thread-set(ATS1) >

    /// Makes a thread detached. If it has terminated, forgets its value.
    Funcon thread-detach(_: thread-ids) : =>null-type
    Rule
        map-lookup(TM, TI) ~> thread(TH, _?);
        map-override({TI |-> thread(TH)}, TM) ~> TM1
        --------------------------------------------------------------------------------------
        < thread-detach(TI: thread-ids), thread-map(TM) > ---> < null-value, thread-map(TM1) >
    Rule
        is-in-set(TI, dom TVM) == true;  map-delete(TVM, {TI}) ~> TVM1
        --------------------------------------------------------------
        < thread-detach(TI: thread-ids), terminated-thread-map(TVM) >
            ---> < null-value, terminated-thread-map(TVM1) >
}

// Stepping, yielding and suspending.
funcon! {
    /// The name of the running thread. Fails outside any thread.
    Funcon current-thread : =>thread-ids
    Rule < current-thread, thread-stepping(TI) > ---> TI
    Rule < current-thread, thread-stepping( ) > ---> fail

    /// One step of the thread whose turn it is, or its termination if it has a value.
    Auxiliary Funcon thread-step : =>null-type
    Rule
        lookup(TM, TI) ~> thread(thunk abstraction(X), _?);
        < X, thread-stepping(TI), thread-map(TM) >
            ---> < X1, thread-stepping(TI?), thread-map(TM1) >;
        thread-map-advance(TM1, TI, thunk abstraction(X1), lookup(TM1, TI)) ~> TM2
        --------------------------------------------------------------------------
        < thread-step, thread-stepping(TI), thread-map(TM) >
            ---> < null-value, thread-stepping(TI?), thread-map(TM2) >
    Rule
        lookup(TM, TI) ~> thread(thunk abstraction(X));
        X ~> (_: values);
        map-delete(TM, {TI}) ~> TM1;
        set-difference(ATS, {TI}) ~> ATS1
        -------------------------------------------------------------------------------------
        < thread-step, active-thread-set(ATS), thread-stepping(TI), thread-map(TM) >
            ---> < null-value, active-thread-set(ATS1), thread-stepping( ), thread-map(TM1) >
    Rule
        lookup(TM, TI) ~> thread(thunk abstraction(X), [TI*]);
        X ~> (V: values);
        map-delete(TM, {TI}) ~> TM1;
        set-unite(set-difference(ATS, {TI}), set-intersect({TI*}, dom TM1)) ~> ATS1;
        map-unite(TVM, {TI |-> V}) ~> TVM1
        ----------------------------------------------------------------------------
        < thread-step, active-thread-set(ATS), thread-stepping(TI),
          thread-map(TM), terminated-thread-map(TVM) >
            ---> < null-value, active-thread-set(ATS1), thread-stepping( ),
                   thread-map(TM1), terminated-thread-map(TVM1) >

    /// Records what a thread has left to do. The last argument is its entry after the step, in
    /// which it may have detached or terminated itself.
    Auxiliary Funcon thread-map-advance(
        _: maps(thread-ids, threads), _: thread-ids, _: thunks(values), _: threads?)
        : =>maps(thread-ids, threads)
    Rule thread-map-advance(TM, TI, TH, thread(_, L?))
        ~> map-override({TI |-> thread(TH, L?)}, TM)
    Rule thread-map-advance(TM, _, _) ~> TM

    /// Runs `X` with no step of another thread in between.
    Auxiliary Funcon thread-atomic(X: =>values) : =>values
        ~> atomic(X)

    /// Gives the turn to a thread, or with no argument to whichever the scheduler picks. Fails
    /// if that thread is not active.
    Funcon thread-yield(_: thread-ids?) : =>null-type
    Rule < thread-yield( ), thread-stepping(_?) > ---> < null-value, thread-stepping( ) >
    Rule
        is-in-set(TI, ATS) == true
        -----------------------------------------------------------------------------
        < thread-yield(TI: thread-ids), active-thread-set(ATS), thread-stepping(_?) >
            ---> < null-value, thread-stepping(TI) >
    Rule
        is-in-set(TI, ATS) == false
        ------------------------------------------------------------------
        < thread-yield(TI: thread-ids), active-thread-set(ATS) > ---> fail

    /// Repeats `X` until it does not fail, yielding between attempts.
    Funcon thread-spin(X: =>values) : =>values
        ~> else(X, sequential(thread-yield( ), thread-spin(X)))

    /// Suspends active threads. The running thread yields if it is among them.
    Funcon thread-suspend(_: thread-ids+) : =>null-type
    Rule
        is-in-set(TI, {TI+}) == false;
        is-subset({TI+}, ATS) == true;
        set-difference(ATS, {TI+}) ~> ATS1
        ---------------------------------------------------------------------------------
        < thread-suspend(TI+: thread-ids+), thread-stepping(TI), active-thread-set(ATS) >
            ---> < null-value, thread-stepping(TI), active-thread-set(ATS1) >
    Rule
        is-in-set(TI, {TI+}) == true;
        is-subset({TI+}, ATS) == true;
        set-difference(ATS, {TI+}) ~> ATS1
        ---------------------------------------------------------------------------------
        < thread-suspend(TI+: thread-ids+), thread-stepping(TI), active-thread-set(ATS) >
            ---> < null-value, thread-stepping( ), active-thread-set(ATS1) >

    /// Makes suspended threads active, but for any that have terminated meanwhile.
    Funcon thread-resume(_: thread-ids*) : =>null-type
    Rule
        is-in-set(TI, {TI*}) == false;
        set-intersect(ATS, {TI*}) == { };
        set-unite(ATS, set-intersect({TI*}, dom TM)) ~> ATS1
        -------------------------------------------------------------------------------
        < thread-resume(TI*: thread-ids*), thread-stepping(TI), active-thread-set(ATS),
          thread-map(TM) >
            ---> < null-value, thread-stepping(TI), active-thread-set(ATS1) >
}

// Terminating and joining.
funcon! {
    /// Ends a thread at once: a detached one with no value, a joinable one with a value or else
    /// with `null-value`.
    Funcon thread-terminate(_: thread-ids, _: values?) : =>null-type
    Rule
        lookup(TM, TI1) ~> thread(_);
        map-delete(TM, {TI1}) ~> TM1;
        set-difference(ATS, {TI1}) ~> ATS1;
        when-true(not is-equal(TI, TI1), TI) ~> TI?
        ---------------------------------------------------------------------------------------
        < thread-terminate(TI1: thread-ids), thread-stepping(TI),
          thread-map(TM), active-thread-set(ATS) >
            ---> < null-value, thread-stepping(TI?), thread-map(TM1), active-thread-set(ATS1) >
    Rule
        lookup(TM, TI1) ~> thread(_, [TI*]);
        map-delete(TM, {TI1}) ~> TM1;
        set-unite(set-difference(ATS, {TI1}), set-intersect({TI*}, dom TM1)) ~> ATS1;
        map-unite(TVM, {TI1 |-> V}) ~> TVM1;
        when-true(not is-equal(TI, TI1), TI) ~> TI?
        ----------------------------------------------------------------------------------
        < thread-terminate(TI1: thread-ids, V: values), thread-stepping(TI),
          thread-map(TM), terminated-thread-map(TVM), active-thread-set(ATS) >
            ---> < null-value, thread-stepping(TI?),
                   thread-map(TM1), terminated-thread-map(TVM1), active-thread-set(ATS1) >
    Rule
        lookup(TM, TI) ~> thread(_, _)
        ------------------------------------------------------------------------------------------
        < thread-terminate(TI: thread-ids), thread-map(TM) > ---> thread-terminate(TI, null-value)

    /// Whether a joinable thread has terminated.
    Funcon is-thread-terminated(_: thread-ids) : =>booleans
    Rule < is-thread-terminated(TI: thread-ids), terminated-thread-map(TVM) >
        ---> is-value(map-lookup(TVM, TI))

    /// The value of a joinable thread. Fails unless it has terminated.
    Funcon thread-value(_: thread-ids) : =>values
    Rule < thread-value(TI: thread-ids), terminated-thread-map(TVM) >
        ---> checked map-lookup(TVM, TI)

    /// Waits until a thread has terminated. Fails if it is detached or forgotten.
    Funcon thread-join(_: thread-ids) : =>null-type
    Rule
        lookup(TM, TI1) ~> thread(TH, [TI*]);
        map-override({TI1 |-> thread(TH, [TI*, TI])}, TM) ~> TM1;
        set-difference(ATS, {TI}) ~> ATS1
        -------------------------------------------------------------------------------------
        < thread-join(TI1: thread-ids), thread-map(TM), thread-stepping(TI),
          active-thread-set(ATS) >
            ---> < null-value, thread-map(TM1), thread-stepping( ), active-thread-set(ATS1) >
    Rule
        is-value(lookup(TVM, TI)) == true
        ---------------------------------------------------------------------------
        < thread-join(TI: thread-ids), terminated-thread-map(TVM) > ---> null-value
    Rule
        lookup(TM, TI) ~> thread(_)
        ---------------------------------------------------------
        < thread-join(TI: thread-ids), thread-map(TM) > ---> fail
    Rule
        lookup(TM, TI) ~> ( );  lookup(TVM, TI) ~> ( )
        -------------------------------------------------------------------------------------
        < thread-join(TI: thread-ids), thread-map(TM), terminated-thread-map(TVM) > ---> fail

    /// Ends another thread and forgets it.
    Funcon thread-exterminate(_: thread-ids) : =>null-type
    Rule
        TI1 =/= TI;
        map-delete(TM, {TI1}) ~> TM1;
        map-delete(TVM, {TI1}) ~> TVM1;
        set-difference(ATS, {TI1}) ~> ATS1
        ---------------------------------------------------------------------------
        < thread-exterminate(TI1: thread-ids), thread-map(TM), thread-stepping(TI),
          terminated-thread-map(TVM), active-thread-set(ATS) >
            ---> < null-value, thread-map(TM1), thread-stepping(TI),
                   terminated-thread-map(TVM1), active-thread-set(ATS1) >
}
