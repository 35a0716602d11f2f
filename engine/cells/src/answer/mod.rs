//! Small ordinary formulas, proved equivalent to given ones.

mod bits;
mod closure;
mod evidence;
mod guessing;
mod oracle;
mod pruning;
mod separator;

use crate::Tuning;
use evidence::Evidence;
use guessing::Guesser;
use oracle::Oracle;
use pruning::Pruner;
use realqe_algebra::{Poly, Sign};
use realqe_formula::{Formula, Kind, Node, Signs, deep};
use realqe_proof::Rewrite;
use realqe_work::{limit, spent, try_limit};
use rustc_hash::FxHashMap;
use separator::cost;

/// The elimination of one quantifier, by a tuning that is still to be chosen.
pub type Tunable<'a> = &'a (dyn Fn(&Tuning) -> Rewrite + Sync);

/// Runs the elimination of this quantified formula with one tuning, or with several in a race.
pub type Tuner<'a> = &'a dyn Fn(&Formula, Tunable) -> Rewrite;

/// A formula without quantifiers or root atoms that is equivalent wherever the context holds.
///
/// Each outermost quantifier is eliminated apart, over its own free variables.
pub fn eliminate(formula: &Formula, context: &[Formula], tuner: Tuner) -> Rewrite {
    let positive = formula.negated_if(formula.signs() != Signs::POSITIVE);
    let siblings = positive.conjuncts().iter().filter(|part| !part.is_quantified());
    let context: Vec<Formula> = context.iter().chain(siblings).cloned().collect();
    let mut done = FxHashMap::default();
    match positive.conjuncts() {
        _ if !formula.is_quantified() => Rewrite::same(formula),
        parts => Rewrite::and(parts.iter().map(|part| outermost(part, &context, tuner, &mut done)).collect())
            .negated_if(positive != *formula),
    }
}

fn outermost(formula: &Formula, context: &[Formula], tuner: Tuner, done: &mut FxHashMap<Node, Rewrite>) -> Rewrite {
    if !formula.is_quantified() {
        return Rewrite::same(formula);
    }
    let negated = formula.signs() != Signs::POSITIVE;
    if let Some(known) = done.get(formula.node()) {
        return known.clone().negated_if(negated);
    }
    let rewrite = if let Kind::And(parts) = formula.node().kind() {
        let parts = parts.iter().map(|part| deep(|| outermost(part, context, tuner, done))).collect();
        let rewrite = Rewrite::and(parts);
        let (forward, backward) = (rewrite.forward(context), rewrite.backward(context));
        Rewrite::by_facts(rewrite.from, rewrite.to, forward, backward)
    } else {
        let exists = formula.negated_if(negated);
        let search = |tuning: &Tuning| Guesser::new(&exists, context, tuning).run(None).expect("there is no ceiling");
        tuner(&exists, &|tuning| tuning.run(search))
    };
    done.insert(formula.node().clone(), rewrite.clone());
    rewrite.negated_if(negated)
}

/// A short formula on the polynomials, which has the given truth value wherever they have the given signs. No sign
/// condition is listed with both values.
pub fn separate(polynomials: &[Poly], conditions: &[(Vec<Sign>, bool)]) -> Formula {
    Evidence::of_signs(polynomials, conditions).guess()
}

/// The smallest equivalent of a formula without quantifiers that is found within the budget of work.
pub fn minimise(formula: &Formula, context: &[Formula], tuning: &Tuning, budget: u64) -> Rewrite {
    let deadline = spent().saturating_add(budget);
    let left = || deadline.saturating_sub(spent());
    let mut best = Rewrite::same(formula);
    if formula.is_quantified() || formula.as_constant().is_some() {
        return best;
    }
    let Some(mut guesser) = limit(budget, || Guesser::new(formula, context, tuning)) else { return best };
    let guessed = try_limit(left() / 4 * 3, || {
        guesser.probe();
        guesser.run(Some(cost(formula)))
    });
    best = guessed.unwrap_or(best);
    if cost(&best.to) > cost(formula) {
        best = Rewrite::same(formula);
    }
    let oracle = limit(left(), || Oracle::new(formula, context, tuning));
    let mut pruner = Pruner { oracle, points: guesser.evidence.points, deadline };
    loop {
        let step = pruner.prune(&best.to, &mut Vec::new());
        if !step.changes() {
            return best;
        }
        best = best.then(step);
    }
}
