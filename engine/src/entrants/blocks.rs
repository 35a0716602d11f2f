//! For entrants that make an existential block easier, one step at a time.

use crate::schedule::Goal;
use realqe_formula::{Formula, View, deep};
use realqe_proof::{Label, Rewrite};
use realqe_rewrite::merged;
use rustc_hash::FxHashMap;

/// Rewrites an existential block, or does not apply.
type Step<'a> = &'a dyn Fn(&Formula) -> Option<Rewrite>;

/// Takes the step on each outermost block for as long as it applies. None if it never does.
pub(super) fn reduced_by(step: Step, goal: &Goal) -> Option<Rewrite> {
    Some(in_outermost(goal.formula, goal.context, step, &mut FxHashMap::default())).filter(Rewrite::changes)
}

fn in_outermost(formula: &Formula, context: &[Formula], step: Step, done: &mut FxHashMap<Formula, Rewrite>) -> Rewrite {
    realqe_work::spend(100);
    if let Some(known) = done.get(formula) {
        return known.clone();
    }
    let rewrite = match formula.view() {
        _ if !formula.is_quantified() => return Rewrite::same(formula),
        View::And(parts) => {
            let whole = Rewrite::and(parts.map(|part| deep(|| in_outermost(&part, context, step, done))).collect());
            // Hints are replayed as a tree, and this part may be shared.
            whole.sealed(context, Label::Part, None)
        }
        View::Exists(..) => {
            let whole = merged(formula, context);
            let steps: Vec<Rewrite> = std::iter::successors(step(&whole.to), |last| step(&last.to)).collect();
            if steps.is_empty() { Rewrite::same(formula) } else { steps.into_iter().fold(whole, Rewrite::then) }
        }
        _ => in_outermost(&!formula, context, step, done).negated(),
    };
    done.insert(formula.clone(), rewrite.clone());
    rewrite
}
