//! Real algebraic numbers, points, and the signs and roots of polynomials over points.
//!
//! Numbers narrow their intervals in place, and clones share that state. It changes no result, but it changes the work
//! of later calls. So where work must not depend on threads, a [`Real`] or [`Point`] belongs to one job.

mod algebraic;
mod bernstein;
mod fibre;
mod float;
mod interval;
mod isolation;
mod number;
mod point;
mod refinement;
mod roots;
mod stack;
mod tower;

pub use number::Real;
pub use point::Point;
pub use roots::Roots;
pub use stack::{Section, Stack};
