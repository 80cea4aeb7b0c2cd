//! Running a case on both engines.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Once};
use std::thread;
use std::time::Duration;

use funcon_core::{Engine, Limit};

use crate::built_ins::Trapped;
use crate::case::{Action, Case};
use crate::observe::{Observation, Unseen, limits, observe};
use crate::rules::names;

const THREAD: &str = "rule set";

/// A rule set takes milliseconds. After this long its runs are interrupted, and so skipped.
const PATIENCE: Duration = Duration::from_secs(3);
/// An engine that ignores so many interrupts hangs.
const INTERRUPTS: usize = 30;

/// What came of one session.
pub enum Verdict {
    Agreed {
        did_work: bool,
        is_stuck: bool,
    },
    /// The stepper reached a limit or the trap.
    Skipped,
    /// A change to a signature has left a term with the wrong number of arguments.
    Unreadable,
    Failed(Failure),
}

pub struct Failure {
    pub kind: Kind,
    pub stepper: String,
    pub machine: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Panic,
    Hang,
    Differs { is_stuck: bool },
}

impl Kind {
    /// Dropping parts easily makes a term stuck, which would turn a rare fault into a common one.
    pub fn may_follow(self, earlier: Self) -> bool {
        self == earlier
            || self == Self::Differs { is_stuck: false } && matches!(earlier, Self::Differs { .. })
    }
}

thread_local! {
    static LAST_PANIC: Cell<String> = const { Cell::new(String::new()) };
}

/// The verdict on each session, or the loader's error.
pub fn compare(case: &Case) -> Result<Vec<Verdict>, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| match thread::current().name() {
            Some(THREAD) => LAST_PANIC.set(info.to_string().replace('\n', " ")),
            _ => usual(info),
        }));
    });
    let (rules, sessions) = (case.rules(), case.sessions.clone());
    let interrupt = Arc::new(AtomicBool::new(false));
    let (flag, (sender, receiver)) = (interrupt.clone(), mpsc::channel());
    let work = move || {
        funcon_core::__private::load(&rules)?;
        let has_tape = names(&rules).any(|name| name == "tape");
        let verdicts = sessions.into_iter().map(|mut session| {
            session.retain(|action| has_tape || !matches!(action, Action::Input("tape", _)));
            verdict(&session, &flag)
        });
        Ok(verdicts.collect())
    };
    let builder = thread::Builder::new().name(THREAD.to_owned()).stack_size(16 << 20);
    let thread = builder.spawn(move || sender.send(work()).is_ok()).expect("a thread");
    for _ in 0..INTERRUPTS {
        match receiver.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Timeout) => interrupt.store(true, Ordering::Relaxed),
            Err(RecvTimeoutError::Disconnected) => panic!("the loader panicked on\n{case}"),
            Ok(verdicts) => return thread.join().map(|_| verdicts).expect("the thread's end"),
        }
    }
    let [stepper, machine] = ["one of the engines hangs"; 2].map(str::to_owned);
    Ok(vec![Verdict::Failed(Failure { kind: Kind::Hang, stepper, machine })])
}

enum Ending {
    Seen(Observation),
    Unseen(Unseen),
    Trapped,
    Panicked(String),
}

impl Ending {
    fn describe(self) -> String {
        match self {
            Self::Seen(observation) => observation.text,
            Self::Unseen(Unseen::Limit(limit)) => limit.to_string(),
            Self::Unseen(Unseen::Unreadable(message)) | Self::Panicked(message) => message,
            Self::Trapped => "calls `trap`".to_owned(),
        }
    }
}

fn verdict(session: &[Action], interrupt: &Arc<AtomicBool>) -> Verdict {
    let run = |engine, are_low| {
        let work = AssertUnwindSafe(|| observe(session, engine, limits(are_low), interrupt));
        match panic::catch_unwind(work) {
            Ok(seen) => seen.map_or_else(Ending::Unseen, Ending::Seen),
            Err(payload) if payload.is::<Trapped>() => Ending::Trapped,
            Err(_) => Ending::Panicked(LAST_PANIC.take()),
        }
    };
    let stepper = run(Engine::Stepper, true);
    let machine = run(Engine::Machine, !matches!(stepper, Ending::Seen(_)));
    let kind = match (&stepper, &machine) {
        (Ending::Panicked(_), _) | (_, Ending::Panicked(_)) => Kind::Panic,
        (Ending::Unseen(Unseen::Unreadable(_)), _) => {
            return Verdict::Unreadable;
        }
        (Ending::Seen(expected), Ending::Seen(seen)) if expected.text == seen.text => {
            return Verdict::Agreed { did_work: seen.did_work, is_stuck: seen.is_stuck };
        }
        (_, Ending::Unseen(Unseen::Limit(Limit::Interrupted))) => return Verdict::Skipped,
        (Ending::Seen(expected), _) => Kind::Differs { is_stuck: expected.is_stuck },
        _ => return Verdict::Skipped,
    };
    Verdict::Failed(Failure { kind, stepper: stepper.describe(), machine: machine.describe() })
}
