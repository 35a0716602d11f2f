//! What the program needs of the operating system.

#[cfg(not(unix))]
mod portable;
#[cfg(unix)]
mod unix;

#[cfg(not(unix))]
pub(super) use portable::*;
#[cfg(unix)]
pub(super) use unix::*;

#[derive(Clone, Copy)]
pub(super) enum Stream {
    Output = 1,
    Error = 2,
}
