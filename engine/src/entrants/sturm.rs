//! Virtual substitution, with Sturm-Habicht sequences for a variable whose degree is beyond it.

use super::coefficients::Named;
use crate::pipeline::last_pass;
use crate::schedule::{self, Goal};
use realqe_formula::{Formula, View};
use realqe_proof::{Decision, Label, Rewrite};
use realqe_rewrite::{Eliminator, Method, Reach, Tactics, split_on};

/// The identities come from the subresultants of two general polynomials, which beyond this degree have millions of terms.
const DEGREES: std::ops::RangeInclusive<u32> = 3..=8;

pub(crate) fn by_sequences(goal: &Goal) -> Option<Rewrite> {
    Some(last_pass(eliminated(goal)?, goal.context, goal.options))
}

/// Eliminates the quantifiers, and decides what is left.
pub(crate) fn with_sequences(goal: &Goal) -> Option<Decision> {
    let inner = eliminated(goal)?;
    Some(schedule::decide(&inner.to, goal.options)?.before(&inner))
}

fn eliminated(goal: &Goal) -> Option<Rewrite> {
    let (bound, polynomials) = (goal.formula.bound_variables(), goal.formula.polynomials());
    bound.iter().any(|&x| polynomials.iter().any(|p| p.degree(x) >= *DEGREES.start())).then_some(())?;
    let method = Sequences { tactics: goal.options.tactics(Reach::Quadratic) };
    Some(method.eliminate(goal.formula, goal.context)).filter(|rewrite| !rewrite.to.is_quantified())
}

struct Sequences {
    tactics: Tactics,
}

impl Sequences {
    fn eliminate(&self, formula: &Formula, context: &[Formula]) -> Rewrite {
        Eliminator::new(self.tactics, Some(self)).eliminate(formula, context)
    }
}

impl Method for Sequences {
    fn finish(&self, block: &Formula, context: &[Formula]) -> Option<Rewrite> {
        let View::Exists(&[x], body) = block.view() else { return None };
        DEGREES.contains(&body.polynomials().iter().map(|p| p.degree(x)).max()?).then_some(())?;
        if let Some(disjunction) = body.conjuncts().iter().find(|part| matches!(part.view(), View::Or(_))) {
            let cases = split_on(&body, disjunction).under_exists(&[x], context);
            let rest = self.eliminate(&cases.to, context);
            return (!rest.to.is_quantified()).then(|| cases.then(rest));
        }
        let named = Named::of(block);
        let general = realqe_sturm::eliminate(&named.general, self.tactics)?;
        Some(named.instance(&general).sealed(context, Label::Sturm, Some(x)))
    }

    fn polish(&self, formula: &Formula, _: &[Formula]) -> Rewrite {
        Rewrite::same(formula)
    }
}
