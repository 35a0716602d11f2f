//! Answers in the shapes that people want: intervals, derivations and plots.
//!
//! Nothing here is trusted. Whoever prints [`Intervals`] has them certified first.

pub mod explain;
mod intervals;
mod markup;
pub mod plot;
mod projection;
mod radical;
mod typeset;

pub use intervals::{Case, End, Intervals, Span};
pub use radical::decimal;
pub use typeset::{Notation, Printer};
