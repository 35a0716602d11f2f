//! Certified simplification and virtual substitution for realqe's engine.

mod apply;
mod block;
mod components;
mod depth_first;
mod equals;
mod model;
mod plan;
mod quantifiers;
mod refinement;
mod simplify;
mod substitute;
mod surroundings;

pub use block::{Eliminator, Method};
pub use components::components;
pub use depth_first::DepthFirst;
pub use equals::Equations;
pub use plan::{Reach, Tactics, obstacle};
pub use quantifiers::{merged, rewrite_atoms, split_block};
pub use refinement::{Refinement, Refinements};
pub use simplify::{Simplifier, flatten};
pub use substitute::{substitute_linear, without_equation};
