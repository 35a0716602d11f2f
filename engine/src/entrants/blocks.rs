//! For entrants that only take some variables out of a block, and leave the rest to the schedule.

use crate::pipeline;
use crate::schedule::Goal;
use realqe_formula::{Formula, View, deep};
use realqe_proof::{Decision, Rewrite};
use realqe_rewrite::merged;

/// Takes some variables out of an existential block, or does not apply.
type Step = fn(&Formula) -> Option<Rewrite>;

/// Takes the step on each outermost block for as long as it applies, and eliminates what is left. None if it never does.
pub(super) fn eliminate_after(step: Step, goal: &Goal) -> Option<Rewrite> {
    let fewer = Some(in_outermost(goal.formula, goal.context, step)).filter(Rewrite::changes)?;
    let rest = pipeline::eliminate(&fewer.to, goal.context, goal.options).ok()?;
    Some(fewer.then(rest))
}

/// The same for a decision.
pub(super) fn decide_after(step: Step, goal: &Goal) -> Option<Decision> {
    let fewer = Some(in_outermost(goal.formula, &[], step)).filter(Rewrite::changes)?;
    Some(pipeline::decide(&fewer.to, goal.options).ok()?.before(&fewer))
}

fn in_outermost(formula: &Formula, context: &[Formula], step: Step) -> Rewrite {
    realqe_work::spend(100);
    match formula.view() {
        _ if !formula.is_quantified() => Rewrite::same(formula),
        View::And(parts) => Rewrite::and(parts.map(|part| deep(|| in_outermost(&part, context, step))).collect()),
        View::Exists(..) => {
            let whole = merged(formula, context);
            let steps: Vec<Rewrite> = std::iter::successors(step(&whole.to), |last| step(&last.to)).collect();
            if steps.is_empty() { Rewrite::same(formula) } else { steps.into_iter().fold(whole, Rewrite::then) }
        }
        _ => in_outermost(&!formula, context, step).negated(),
    }
}
