//! Eliminates a variable of any degree from a sign condition on one polynomial over an interval.
//!
//! The answer counts sign variations in the Sturm-Habicht sequence (González-Vega et al. 1989; Iwane et al. 2013). The
//! calculus has no rule for Sturm's theorem, so each use of it is derived, from `split` and identities between
//! subresultants. `docs/internals/roots.md` has the argument.

mod cases;
mod chain;
mod hurwitz;
mod interval;
mod perturbation;
mod pieces;
mod query;
mod side_conditions;
mod theorem;
mod variations;

pub use hurwitz::by_hurwitz;
pub use pieces::eliminate;
pub use side_conditions::by_side_conditions;
