//! The entrants that combine cells with virtual substitution.

mod blocks;
pub(crate) mod candidates;
pub(crate) mod coefficients;
pub(crate) mod corners;
pub(crate) mod even_powers;
pub(crate) mod linear;
pub(crate) mod parts;
pub(crate) mod sturm;
pub(crate) mod symmetry;
pub(crate) mod templates;

use crate::pipeline::{self, last_pass};
use crate::schedule::{self, Goal, budgets};
use crate::{Method, Options};
use realqe_algebra::Poly;
use realqe_cells::Tuning;
use realqe_formula::{Formula, View};
use realqe_linear::{linearise_with, product_signs};
use realqe_proof::{Decision, Fact, Rewrite};
use realqe_rewrite::{DepthFirst, Eliminator, Reach};

pub(crate) fn cells(goal: &Goal, tuning: &Tuning) -> Option<Decision> {
    goal.tunings.contains(tuning).then(|| realqe_cells::decide(goal.formula, &goal.options.tuned(tuning)))
}

/// Runs a method on the formula simplified, and with its linear equations solved.
pub(crate) fn reduced(goal: &Goal, method: impl Fn(&Formula) -> Option<Decision>) -> Option<Decision> {
    DepthFirst::new(goal.options.tactics(Reach::Gauss), &method).within(budgets::REDUCTION).decide(goal.formula)
}

pub(crate) fn reduced_cells(goal: &Goal, tuning: &Tuning) -> Option<Decision> {
    goal.tunings
        .contains(tuning)
        .then(|| reduced(goal, |rest| Some(realqe_cells::decide(rest, &goal.options.tuned(tuning)))))?
}

/// Linearisation that knows the signs of the products and squares as the user wrote them. Multiplied out, a sum of
/// squares needs a semidefinite program; as written, it is one Farkas sum.
pub(crate) fn by_written_products(goal: &Goal) -> Option<Decision> {
    let is_relevant = |factors: &&Vec<(Poly, u32)>| {
        factors.iter().flat_map(|(factor, _)| factor.variables()).all(|&x| goal.formula.mentions(x))
    };
    let lemmas: Vec<Fact> =
        goal.options.written.iter().filter(is_relevant).flat_map(|factors| product_signs(factors)).collect();
    (!lemmas.is_empty()).then(|| linearise_with(goal.formula, lemmas))?
}

/// A search over test points, with cells for the degrees beyond them.
pub(crate) fn depth_first(goal: &Goal) -> Option<Decision> {
    let by_cells = |rest: &Formula| Some(realqe_cells::decide(rest, &goal.options.tuned(&Tuning::BROWN)));
    DepthFirst::new(goal.options.tactics(Reach::Quadratic), &by_cells).decide(goal.formula)
}

pub(crate) fn by_cells(goal: &Goal) -> Option<Rewrite> {
    Some(last_pass(eliminate_by_cells(goal.formula, goal.context, goal.options), goal.context, goal.options))
}

pub(crate) fn eliminate_by_cells(formula: &Formula, context: &[Formula], options: &Options) -> Rewrite {
    realqe_cells::eliminate(formula, context, &|quantified, search| schedule::order(quantified, options, search))
}

/// From the inside out: virtual substitution as far as it reaches, and cells for each block that it leaves.
fn layers(goal: &Goal, reach: Reach) -> Rewrite {
    Eliminator::new(goal.options.tactics(reach), Some(&Cells::new(goal.options))).eliminate(goal.formula, goal.context)
}

pub(crate) fn by_layers(goal: &Goal, reach: Reach) -> Option<Rewrite> {
    (!repeats_rival(goal, reach)).then(|| last_pass(layers(goal, reach), goal.context, goal.options))
}

/// Whether substitution would hand cells the very blocks that they get anyway, or from the substitution that reaches
/// further. With nested quantifiers the order of elimination differs even so.
fn repeats_rival(goal: &Goal, reach: Reach) -> bool {
    let left_by = |reach| {
        let substitute = || Eliminator::new(goal.options.tactics(reach), None).eliminate(goal.formula, goal.context).to;
        realqe_work::limit(budgets::BRIEF_SUBSTITUTION, substitute)
    };
    let mut is_nested = false;
    goal.formula.visit(|part| {
        is_nested |= matches!(part.view(), View::Exists(_, body) | View::Forall(_, body) if body.is_quantified());
        part.is_quantified()
    });
    let is_same =
        |left: Formula| left == *goal.formula || (reach == Reach::Linear && left_by(Reach::Quadratic) == Some(left));
    goal.has_all_rivals && !is_nested && left_by(reach).is_some_and(is_same)
}

/// Eliminates the quantifiers by layers, and decides what is left.
pub(crate) fn with_layers(goal: &Goal) -> Option<Decision> {
    let inner = layers(goal, Reach::Quadratic);
    Some(schedule::decide(&inner.to, goal.options)?.before(&inner))
}

/// Cells, as the method for the blocks that rewriting leaves.
pub(crate) struct Cells {
    options: Options,
}

impl Cells {
    pub fn new(options: &Options) -> Self {
        Self { options: Options { method: Method::Auto, ..options.clone() } }
    }
}

impl realqe_rewrite::Method for Cells {
    fn finish(&self, block: &Formula, context: &[Formula]) -> Option<Rewrite> {
        let is_plain = matches!(block.view(), View::Exists(_, body) if !body.is_quantified());
        let decided = is_plain.then(|| pipeline::truth(block, &self.options)).flatten();
        Some(decided.unwrap_or_else(|| eliminate_by_cells(block, context, &self.options)))
    }

    fn polish(&self, formula: &Formula, context: &[Formula]) -> Rewrite {
        /// So few atoms are hardly ever improved on.
        const SHORT: u32 = 3;
        if formula.size() <= SHORT {
            return Rewrite::same(formula);
        }
        pipeline::minimised(formula, context, &self.options, budgets::POLISH)
    }
}
