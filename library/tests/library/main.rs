//! The library through its public API.

mod certificates;
mod design;
mod division;
mod entrants;
mod hurwitz;
mod linear;
mod read_back;
mod session;
mod sturm;
mod unwinding;
mod witnesses;
