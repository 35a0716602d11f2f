//! The strategy of realqe's engine: elimination and decision, with proofs.
//!
//! Each function runs until it has an answer or an [`Obstacle`]. Call it inside [`realqe_work::Session::run`] to be
//! able to stop it.

mod compare;
mod decide;
mod eliminate;
mod entrants;
mod exclusion;
mod options;
mod pipeline;
mod schedule;
mod skolem;
mod terms;
mod universal;

pub use compare::{Comparison, compare};
pub use decide::{decide, example_within};
pub use eliminate::{Elimination, eliminate, sufficient};
pub use exclusion::Exclusion;
pub use options::{Method, Obstacle, Options, Table};
pub use realqe_rewrite::{Refinement, Refinements, flatten};
pub use schedule::Selection;
pub use terms::example_at;
