//! Counting roots: Sturm-Habicht sequences where a variable's degree is beyond virtual substitution, and Hurwitz's
//! criterion for complex roots.

use super::blocks::reduced_by;
use super::coefficients::Named;
use crate::pipeline::{self, last_pass};
use crate::schedule::{self, Goal};
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, View};
use realqe_proof::{Decision, Label, Rewrite};
use realqe_rewrite::{Eliminator, Method, Reach, Tactics};

/// The identities come from the subresultants of two general polynomials, which beyond this degree have millions of terms.
const DEGREES: std::ops::RangeInclusive<u32> = 3..=8;

pub(crate) fn by_sequences(goal: &Goal) -> Option<Rewrite> {
    Some(last_pass(eliminated(goal, Beside::Bounds)?, goal.context, goal.options))
}

/// Its answers are long, so it is an entrant of its own, which can wait for cells to find a short one.
pub(crate) fn by_side_conditions(goal: &Goal) -> Option<Rewrite> {
    let bound = goal.formula.bound_variables();
    let is_curved = |p: &&Poly| p.total_degree() > 1 && bound.iter().any(|&x| p.contains(x));
    let repeats_rival = goal.has_all_rivals && goal.formula.polynomials().iter().filter(is_curved).count() <= 1;
    (!repeats_rival).then_some(())?;
    Some(last_pass(eliminated(goal, Beside::SideConditions)?, goal.context, goal.options))
}

/// Eliminates the quantifiers, and decides what is left.
pub(crate) fn with_sequences(goal: &Goal) -> Option<Decision> {
    let inner = eliminated(goal, Beside::Bounds)?;
    Some(schedule::decide(&inner.to, goal.options)?.before(&inner))
}

pub(crate) fn by_hurwitz(goal: &Goal) -> Option<Rewrite> {
    reduced_by(&|block| Some(realqe_sturm::by_hurwitz(block)?.sealed(&[], Label::Hurwitz, None)), goal)
}

pub(crate) fn with_hurwitz(goal: &Goal) -> Option<Decision> {
    let inner = by_hurwitz(goal)?;
    Some(pipeline::decide(&inner.to, goal.options).ok()?.before(&inner))
}

fn eliminated(goal: &Goal, beside: Beside) -> Option<Rewrite> {
    let (bound, polynomials) = (goal.formula.bound_variables(), goal.formula.polynomials());
    bound.iter().any(|&x| polynomials.iter().any(|p| p.degree(x) >= *DEGREES.start())).then_some(())?;
    let method = Sequences { tactics: goal.options.tactics(Reach::Quadratic), beside };
    let rewrite = Eliminator::new(method.tactics, Some(&method)).eliminate(goal.formula, goal.context);
    (!rewrite.to.is_quantified()).then_some(rewrite)
}

/// What may stand beside the polynomial of high degree.
#[derive(Clone, Copy, PartialEq)]
enum Beside {
    Bounds,
    SideConditions,
}

struct Sequences {
    tactics: Tactics,
    beside: Beside,
}

impl Sequences {
    fn on_intervals(&self, block: &Formula, x: Var) -> Option<Rewrite> {
        let degree = block.polynomials().iter().map(|p| p.degree(x)).max()?;
        DEGREES.contains(&degree).then_some(())?;
        let named = Named::of(block);
        Some(named.instance(&realqe_sturm::eliminate(&named.general, self.tactics)?))
    }
}

impl Method for Sequences {
    fn finish(&self, block: &Formula, context: &[Formula]) -> Option<Rewrite> {
        let View::Exists(&[x], body) = block.view() else { return None };
        (!body.is_quantified()).then_some(())?;
        let rewrite = match self.on_intervals(block, x) {
            None if self.beside == Beside::SideConditions => {
                realqe_sturm::by_side_conditions(block, context, self.tactics, self)
            }
            outcome => outcome,
        };
        Some(rewrite?.sealed(context, Label::Sturm, Some(x)))
    }
}
