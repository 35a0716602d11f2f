//! The question that a block asks: whether a polynomial has a given sign somewhere in an interval.

use crate::interval::{Bound, Interval};
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Signs};

#[derive(Clone)]
pub(crate) struct Query {
    pub interval: Interval,
    pub polynomial: Poly,
    /// Not `>` or `≥`.
    pub signs: Signs,
}

impl Query {
    /// For a conjunction of one atom with at most one bound on each side.
    pub fn of(x: Var, body: &Formula) -> Option<Self> {
        let (mut interval, mut others) = (Interval { variable: x, lower: None, upper: None }, Vec::new());
        for conjunct in body.conjuncts() {
            match Bound::of(conjunct, x) {
                Some((side, bound)) if interval.bound(side).is_none() => *interval.bound_mut(side) = Some(bound),
                _ => others.push(conjunct.as_atom()?),
            }
        }
        let [(polynomial, signs)] = others[..] else { return None };
        let (polynomial, signs) = match signs {
            Signs::POSITIVE | Signs::NON_NEGATIVE => (-polynomial, signs.mirrored()),
            _ => (polynomial.clone(), signs),
        };
        Some(Self { interval, polynomial, signs })
    }

    pub fn variable(&self) -> Var {
        self.interval.variable
    }

    pub fn degree(&self) -> u32 {
        self.polynomial.degree(self.variable())
    }

    /// That the polynomial's sign is in the set.
    pub fn has(&self, signs: Signs) -> Formula {
        Formula::atom(self.polynomial.clone(), signs)
    }

    pub fn body(&self) -> Formula {
        self.interval.with(self.has(self.signs))
    }

    pub fn formula(&self) -> Formula {
        Formula::exists([self.variable()], self.body())
    }
}
