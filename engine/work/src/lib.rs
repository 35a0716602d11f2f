//! Work budgets, races and interruption for realqe's engine.
//!
//! Computations report their work through [`spend`]. A budget that runs out unwinds the stack to the call that set
//! it, so no algorithm passes budgets around, and the outcome depends on neither the clock nor the threads.

mod meter;
mod parallel;
mod race;
mod restarts;

pub use meter::{Interrupted, Session, limit, spend, spent, try_limit};
pub use parallel::map;
pub use race::{Entrant, race};
pub use restarts::luby;

/// A unit of work is meant to take about a nanosecond.
pub const MILLISECOND: u64 = 1_000_000;
