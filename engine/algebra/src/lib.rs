//! Polynomials, factorisation and real algebraic numbers for realqe's engine.
//!
//! Everything is exact and deterministic, and reports its cost to [`realqe_work::spend`].

mod factor;
mod gcd;
mod int;
mod lifting;
mod modular;
mod poly;
mod rational;
mod real;
mod resultant;
mod sign;
mod univariate;

pub use factor::Factorisation;
pub use int::{Int, ParseIntError};
pub use poly::{Poly, PseudoDivision, Term, Var};
pub use rational::Rational;
pub use real::{Point, Real, Roots, Section, Stack};
pub use sign::Sign;

/// Derives the other mixes of value and reference from `&T op &T`.
macro_rules! forward_operator {
    ($type:ty, $operator:ident, $method:ident) => {
        impl std::ops::$operator<$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                std::ops::$operator::$method(&self, &other)
            }
        }
        impl std::ops::$operator<&$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: &$type) -> $type {
                std::ops::$operator::$method(&self, other)
            }
        }
        impl std::ops::$operator<$type> for &$type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                std::ops::$operator::$method(self, &other)
            }
        }
    };
}

/// Derives `T op= T` and `T op= &T` from `&T op &T`.
macro_rules! forward_assignment {
    ($type:ty, $operator:ident, $method:ident, $symbol:tt) => {
        impl std::ops::$operator<&$type> for $type {
            #[inline]
            fn $method(&mut self, other: &$type) {
                *self = &*self $symbol other;
            }
        }
        impl std::ops::$operator<$type> for $type {
            #[inline]
            fn $method(&mut self, other: $type) {
                *self = &*self $symbol &other;
            }
        }
    };
}

pub(crate) use {forward_assignment, forward_operator};
