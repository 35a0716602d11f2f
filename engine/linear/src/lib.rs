//! The simplex, clause learning over it, and the deciders that linearise a formula without quantifiers.
//!
//! A decider takes the free indeterminates as existential variables. It returns `None` when it has nothing more to try, and
//! may otherwise run until its budget ends.

mod contraction;
mod cut;
mod decompose;
mod intervals;
mod knowledge;
mod lemma;
mod linearise;
mod monomial;
mod point;
mod products;
mod program;
mod propagation;
mod propositional;
mod refine;
mod relaxation;
mod repair;
mod sat;
mod simplex;
mod smt;

pub use decompose::decompose;
pub use knowledge::Knowledge;
pub use lemma::{offset, product_signs, substitution};
pub use linearise::{linearise, linearise_with};
pub use monomial::Monomial;
pub use point::{Values, verify};
pub use program::{Extreme, Program};
pub use repair::{cover, repair};
pub use smt::Solver;
