//! Ends the process at a limit or a signal, whatever it is doing.
//!
//! Work that must be cleaned up, such as a file that is being written, takes a [`Hold`]. The end then comes when the
//! last hold is dropped. The end itself takes no lock and allocates nothing, since memory may have run out.

use std::fmt;
use std::io::{Cursor, Write};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use super::resources::default_if_unlimited;
use super::system::{self, Stream};
use crate::{ErrorKind, Limits};

/// How the process says that it was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// `unknown`, the cause on standard error, and exit 3.
    Text,
    /// One JSON object, and exit 3.
    Json,
    /// This reply alone, and exit 0.
    Slot(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Time = 1,
    Memory,
    Interrupt,
    Termination,
    Hangup,
}

const TICK: Duration = Duration::from_millis(20);
/// A call that has reached a limit gets this long to stop by itself, and to say what it was doing. Memory may be
/// growing meanwhile, so its grace is shorter.
const TIME_GRACE: Duration = Duration::from_millis(250);
const MEMORY_GRACE: Duration = Duration::from_millis(60);
const CAUSE_SHIFT: u32 = 24;
const HOLDS: u32 = (1 << CAUSE_SHIFT) - 1;

/// The cause of the stop, if there is one, above the number of holds.
static STATE: AtomicU32 = AtomicU32::new(0);
static STYLE: OnceLock<Style> = OnceLock::new();
/// Held while the answer starts, and while the watching thread acts on its not having started.
static TURN: Mutex<()> = Mutex::new(());
static ANSWERED: AtomicBool = AtomicBool::new(false);
/// The second that the progress line shows, or 0 if there is no line.
static SHOWN: AtomicU64 = AtomicU64::new(0);

pub(super) fn install(style: Style) {
    STYLE.get_or_init(|| style);
    system::catch_signals();
}

/// Holds the whole process to limits that have been started, for a command that gives one answer. This ends what does
/// not look at them itself, such as reading the input. Progress goes to standard error.
pub(crate) fn arm(limits: &Limits, shows_progress: bool) {
    let limits = limits.clone();
    // Without the thread, the library's calls still keep to the limits.
    _ = system::start_helper(move || watch(limits, shows_progress));
}

/// Lifts the limits before the answer is written, so that `unknown` never follows it.
pub(crate) fn disarm() {
    if STYLE.get().is_some() && !ANSWERED.load(SeqCst) {
        let _hold = hold();
        let _turn = TURN.lock();
        ANSWERED.store(!is_stopping(), SeqCst);
        clear_progress();
    }
}

pub(super) fn is_disarmed() -> bool {
    ANSWERED.load(SeqCst)
}

/// While one lives, a limit or a signal only makes [`is_stopping`] true.
pub(crate) struct Hold(());

pub(crate) fn hold() -> Hold {
    while STATE.fetch_update(SeqCst, SeqCst, |state| (state == 0 || state & HOLDS > 0).then_some(state + 1)).is_err() {
        // Another thread is ending the process.
        std::thread::sleep(TICK);
    }
    Hold(())
}

pub(crate) fn is_stopping() -> bool {
    STATE.load(SeqCst) > HOLDS
}

impl Drop for Hold {
    fn drop(&mut self) {
        let state = STATE.fetch_sub(1, SeqCst) - 1;
        let causes = [Cause::Time, Cause::Memory, Cause::Interrupt, Cause::Termination, Cause::Hangup];
        if let Some(cause) = causes.into_iter().find(|&cause| state == (cause as u32) << CAUSE_SHIFT) {
            end(cause);
        }
    }
}

pub(super) fn stop(cause: Cause) {
    let marked = |state| (state <= HOLDS).then_some(state | (cause as u32) << CAUSE_SHIFT);
    if STATE.fetch_update(SeqCst, SeqCst, marked) == Ok(0) {
        end(cause);
    }
}

/// For the allocator, which cannot wait for a hold.
pub fn out_of_memory() -> ! {
    static FIRST: AtomicBool = AtomicBool::new(true);
    if FIRST.swap(false, SeqCst) {
        end(Cause::Memory);
    }
    loop {
        std::thread::sleep(TICK);
    }
}

fn watch(mut limits: Limits, shows_progress: bool) {
    // Finding out a container's memory takes as long as a small goal, which is over by then.
    std::thread::sleep(TICK);
    default_if_unlimited(&mut limits);
    while !ANSWERED.load(SeqCst) {
        if let Some(kind) = limits.reached() {
            let (cause, grace) =
                if kind == ErrorKind::Memory { (Cause::Memory, MEMORY_GRACE) } else { (Cause::Time, TIME_GRACE) };
            std::thread::sleep(grace);
            let _turn = TURN.lock();
            if !ANSWERED.load(SeqCst) {
                stop(cause);
            }
            return;
        }
        let (turn, second) = (TURN.lock(), limits.time_used().as_secs());
        let is_due = shows_progress && !ANSWERED.load(SeqCst) && SHOWN.swap(second, SeqCst) < second;
        if is_due && system::is_in_foreground() {
            write(Stream::Error, format_args!("\r\x1b[Kworking: {second} s, {} MB", limits.memory_used() >> 20));
        }
        drop(turn);
        std::thread::sleep(TICK);
    }
}

fn clear_progress() {
    if SHOWN.swap(0, SeqCst) > 0 && system::is_in_foreground() {
        system::write(Stream::Error, b"\r\x1b[K");
    }
}

fn end(cause: Cause) -> ! {
    clear_progress();
    let kind = match cause {
        Cause::Time => ErrorKind::Time,
        Cause::Memory => ErrorKind::Memory,
        Cause::Interrupt => ErrorKind::Cancelled,
        Cause::Termination | Cause::Hangup => system::die_of(cause),
    };
    let (reason, message) = (kind.name(), kind.stop_message());
    match STYLE.get().unwrap_or(&Style::Text) {
        Style::Slot(_) if ANSWERED.load(SeqCst) => system::exit(0),
        Style::Slot(reply) => {
            write(Stream::Output, format_args!("{reply}\n"));
            system::exit(0);
        }
        _ if ANSWERED.load(SeqCst) => write(Stream::Error, format_args!("realqe: {message}\n")),
        Style::Text => {
            write(Stream::Output, format_args!("unknown\n"));
            write(Stream::Error, format_args!("realqe: {message}\n"));
        }
        Style::Json => write(
            Stream::Output,
            format_args!("{{\"result\":\"unknown\",\"reason\":\"{reason}\",\"message\":\"{message}\"}}\n"),
        ),
    }
    system::exit(super::Exit::Unknown as i32)
}

fn write(stream: Stream, text: fmt::Arguments) {
    let mut line = Cursor::new([0; 128]);
    if line.write_fmt(text).is_ok() {
        system::write(stream, &line.get_ref()[..line.position() as usize]);
    }
}
