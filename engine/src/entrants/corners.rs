//! A variable that ranges over a closed interval is replaced by the ends, where a decision shows that those suffice.
//!
//! That takes a box to its corners if the condition is monotone, multilinear or concave in each of its variables, or
//! merely behaves so where it matters. Deciding that is far cheaper than eliminating the variable.

use crate::schedule::{Goal, budgets};
use crate::universal::{Instance, Universal};
use crate::{Options, pipeline};
use realqe_algebra::Var;
use realqe_formula::{Formula, Fraction, Signs, View};
use realqe_linear::Knowledge;
use realqe_proof::{Decision, Fact, Label, Rewrite};
use realqe_rewrite::{Eliminator, Method, Reach};
use realqe_work::try_limit;

pub(crate) fn by_corners(goal: &Goal) -> Option<Rewrite> {
    let method = Corners { options: goal.options };
    let reduced = method.eliminate(goal.formula, goal.context);
    let without = Eliminator::new(goal.options.tactics(Reach::Lucky), None).eliminate(goal.formula, goal.context);
    (reduced.to != without.to).then_some(())?;
    let rest = pipeline::eliminate(&reduced.to, goal.context, goal.options).ok()?;
    Some(reduced.then(rest))
}

struct Corners<'a> {
    options: &'a Options,
}

/// The values of x at which a conjunct that is a weak bound on it is tight.
fn closed_ends(x: Var, body: &Formula) -> Vec<Fraction> {
    let end = |conjunct: &Formula| {
        let (bound, signs) = conjunct.as_atom()?;
        (bound.degree(x) == 1 && [Signs::NON_NEGATIVE, Signs::NON_POSITIVE].contains(&signs)).then_some(())?;
        Some(Fraction::new(-bound.coefficient(x, 0), bound.leading_coefficient(x).as_constant()?))
    };
    body.conjuncts().iter().filter_map(end).collect()
}

impl Corners<'_> {
    fn eliminate(&self, formula: &Formula, context: &[Formula]) -> Rewrite {
        Eliminator::new(self.options.tactics(Reach::Lucky), Some(self)).eliminate(formula, context)
    }

    /// Eliminates x from `∃x̄ body`, if the body holds nowhere without holding at one of the ends. Each end is an
    /// instance of the block's negation.
    fn by_ends(
        &self,
        variables: &[Var],
        body: &Formula,
        x: Var,
        ends: &[Instance],
        context: &[Formula],
    ) -> Option<Rewrite> {
        let at_an_end = Formula::or(ends.iter().map(|end| !&end.formula));
        let known = context.iter().filter(|part| !part.is_quantified());
        let only_inside =
            Formula::and(known.chain(body.conjuncts()).chain(ends.iter().map(|end| &end.formula)).cloned());
        let Decision::Unsatisfiable(lemma) =
            try_limit(budgets::CORNER, || pipeline::decide(&only_inside, self.options).ok())?
        else {
            return None;
        };
        let others: Vec<Var> = variables.iter().copied().filter(|&other| other != x).collect();
        let (from, to) =
            (Formula::exists(variables.to_vec(), body.clone()), Formula::exists(others.clone(), at_an_end.clone()));
        let knowledge = Knowledge::new(context).with([lemma, Fact::introduce(&others, &at_an_end)]);
        let forward = knowledge.assuming([!&to]).refute(variables, body);
        let backward =
            Knowledge::new(&[!&from]).with(ends.iter().map(|end| end.fact.clone())).refute(&others, &at_an_end);
        Some(Rewrite::by_facts(from, to, forward, backward).sealed(context, Label::Ends, Some(x)))
    }
}

impl Method for Corners<'_> {
    fn finish(&self, block: &Formula, context: &[Formula]) -> Option<Rewrite> {
        let View::Exists(variables, body) = block.view() else { return None };
        (!body.is_quantified()).then_some(())?;
        let nowhere = Universal::of_block(variables, &!&body);
        let step = variables.iter().find_map(|&x| {
            let ends: Vec<Instance> = closed_ends(x, &body).into_iter().map(|end| nowhere.at(vec![(x, end)])).collect();
            // One end suffices for a monotone condition, and leaves half as much to do.
            let mut choices = ends.chunks(1).chain((ends.len() > 1).then_some(&ends[..]));
            choices.find_map(|ends| self.by_ends(variables, &body, x, ends, context))
        })?;
        let rest = self.eliminate(&step.to, context);
        Some(step.then(rest))
    }
}
