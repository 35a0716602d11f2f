//! The flags that limit a run.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::Args;

use super::{guard, output, system};
use crate::{Limits, Options};

// The limits on a run.
#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct Resources {
    /// Give up after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Give up past this much memory: megabytes, or a size such as 2G [default: 3/4 of the machine's or the container's]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub memory: Option<u64>,
    /// Use at most this many threads [default: one a core, up to 8]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

impl Resources {
    /// For a command that gives many answers: each library call then stops by itself.
    pub fn options(&self) -> Options {
        let mut options = self.as_given();
        default_if_unlimited(&mut options.limits);
        options
    }

    fn as_given(&self) -> Options {
        let mut options = Options::default();
        options.limits.timeout = self.timeout;
        options.limits.memory = self.memory;
        options.limits.threads = self.threads.map_or(0, NonZeroUsize::get);
        options
    }

    /// For a command that gives one answer: the limits bind the whole process, and a terminal shows progress. Only
    /// the guard knows the default limit on memory, unless [`default_if_unlimited`] tells the library too.
    pub fn enforce(&self, quiet: bool) -> Options {
        let mut options = self.as_given();
        options.limits.start();
        guard::arm(&options.limits, !quiet && output::is_screen(&std::io::stderr()));
        options
    }
}

/// The limit on memory if none is given. The rest is for the system, and for what is filled between two measurements.
pub(super) fn default_memory() -> Option<u64> {
    system::total_memory().map(|total| total / 4 * 3)
}

pub(super) fn default_if_unlimited(limits: &mut Limits) {
    limits.memory = limits.memory.or_else(default_memory);
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    let duration = seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    duration.ok_or("expected a positive number of seconds")
}

pub(crate) fn size(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = match unit.to_uppercase().as_str() {
        "K" | "KB" | "KIB" => Some(1),
        "" | "M" | "MB" | "MIB" => Some(2),
        "G" | "GB" | "GIB" => Some(3),
        _ => None,
    };
    let number = number.trim().parse::<f64>().ok().filter(|&number| number > 0.0);
    let bytes = number.zip(power).map(|(number, power)| (number * 1024f64.powi(power)) as u64);
    bytes.ok_or("expected a positive number of megabytes, or a size such as 2G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_times() {
        assert_eq!(["500", "2G", "1.5 GiB", "64k"].map(size), [500 << 20, 2 << 30, 3 << 29, 64 << 10].map(Ok));
        assert!(["", "0", "-1", "2X", "nan"].map(size).iter().all(|size| size.is_err()));
        assert_eq!(["0.25", "3s"].map(seconds), [250, 3000].map(Duration::from_millis).map(Ok));
        assert!(["", "0", "-1", "soon", "nan"].map(seconds).iter().all(|time| time.is_err()));
    }
}
