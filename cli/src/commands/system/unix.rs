//! Signals, the interval timer, and the C library's heap.

#![allow(unsafe_code)]

use std::ptr::{null, null_mut};
use std::time::Duration;

use libc::c_int;

use super::Stream;
use crate::commands::guard::{self, Cause};

const STOPS: [(c_int, Cause); 4] = [
    (libc::SIGINT, Cause::Interrupt),
    (libc::SIGTERM, Cause::Termination),
    (libc::SIGHUP, Cause::Hangup),
    (libc::SIGXCPU, Cause::Time),
];

extern "C" fn handle(signal: c_int) {
    match STOPS.iter().find(|stop| stop.0 == signal) {
        Some(stop) => guard::stop(stop.1),
        None => guard::tick(),
    }
}

fn catch(signal: c_int) {
    // SAFETY: all zeros is a valid `sigaction`, and the handler neither locks nor allocates.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handle as extern "C" fn(c_int) as libc::sighandler_t;
        action.sa_flags = libc::SA_RESTART;
        libc::sigaction(signal, &action, null_mut());
    }
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

pub fn catch_signals() {
    // `nohup` and a shell's `&` work by leaving a signal ignored.
    STOPS.iter().filter(|stop| !is_ignored(stop.0)).for_each(|stop| catch(stop.0));
}

/// A closed pipe, or a limit on the size of files, then makes a write fail like any other.
pub fn ignore_write_signals() {
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: ignoring a signal is always sound.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
}

/// The C library would reserve 64 MB of addresses for each thread, and a race would not fit under `ulimit -v`.
pub fn share_one_heap() {
    // SAFETY: the call takes plain numbers.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
}

/// The period is below a second.
pub fn start_ticks(period: Duration) {
    catch(libc::SIGALRM);
    let period = libc::timeval { tv_sec: 0, tv_usec: period.subsec_micros() as _ };
    // SAFETY: the new value is a live reference, and the old one may be null.
    unsafe {
        libc::setitimer(libc::ITIMER_REAL, &libc::itimerval { it_interval: period, it_value: period }, null_mut())
    };
}

pub fn is_in_foreground() -> bool {
    // SAFETY: neither call touches memory.
    unsafe { libc::tcgetpgrp(libc::STDERR_FILENO) == libc::getpgrp() }
}

/// One short write, past Rust's locks and buffers.
pub(in crate::commands) fn write(stream: Stream, bytes: &[u8]) {
    // SAFETY: the pointer and the length are those of a live slice.
    unsafe { libc::write(stream as c_int, bytes.as_ptr().cast(), bytes.len()) };
}

/// Runs no destructor and flushes nothing.
pub fn exit(code: i32) -> ! {
    // SAFETY: `_exit` has no precondition.
    unsafe { libc::_exit(code) }
}

/// Ends the process as the signal would have, so that the parent sees which it was.
pub(in crate::commands) fn die_of(cause: Cause) -> ! {
    let signal = STOPS.iter().find(|stop| stop.1 == cause).map_or(libc::SIGTERM, |stop| stop.0);
    // SAFETY: `sigemptyset` initialises the set, and the other calls take it or plain numbers.
    unsafe {
        let mut none: libc::sigset_t = std::mem::zeroed();
        libc::sigemptyset(&mut none);
        libc::signal(signal, libc::SIG_DFL);
        libc::pthread_sigmask(libc::SIG_SETMASK, &none, null_mut());
        libc::raise(signal);
    }
    exit(128 + signal)
}
