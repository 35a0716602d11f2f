//! Where there are no signals, a thread gives the ticks.

use std::io::Write;
use std::time::Duration;

use super::Stream;
use crate::commands::guard::{self, Cause};

/// Ctrl-C keeps the system's own meaning.
pub fn catch_signals() {}

pub fn ignore_write_signals() {}

pub fn share_one_heap() {}

pub fn start_ticks(period: Duration) {
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(period);
            guard::tick();
        }
    });
}

pub fn is_in_foreground() -> bool {
    true
}

pub(in crate::commands) fn write(stream: Stream, bytes: &[u8]) {
    _ = match stream {
        Stream::Output => std::io::stdout().write_all(bytes),
        Stream::Error => std::io::stderr().write_all(bytes),
    };
}

pub fn exit(code: i32) -> ! {
    std::process::exit(code)
}

pub(in crate::commands) fn die_of(_: Cause) -> ! {
    exit(crate::commands::Exit::Unknown as i32)
}
