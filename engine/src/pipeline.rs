//! The way of a formula without opaque terms: cheap rewriting, the schedule for what that leaves, and a last pass that
//! shortens an answer.

use crate::entrants::{Cells, eliminate_by_cells};
use crate::schedule::{self, Shape, budgets, in_racing_order};
use crate::skolem::Skolemised;
use crate::{Method, Obstacle, Options};
use realqe_cells::Tuning;
use realqe_formula::{Formula, View};
use realqe_polyhedra::as_convex;
use realqe_proof::{Decision, Fact, Hint, Label, Rewrite};
use realqe_rewrite::{DepthFirst, Eliminator, Reach, Simplifier};
use realqe_work::{limit, trial, try_limit};
use std::cell::RefCell;

/// A brief substitution is taken if it ends with at most so many times the atoms, or with a few.
const MODEST_GROWTH: u32 = 3;
const FEW_ATOMS: u32 = 40;

/// An example's sample has a value for each free variable of the formula.
pub(crate) fn decide(formula: &Formula, options: &Options) -> Result<Decision, Obstacle> {
    let decision = if formula.is_quantified() {
        let skolemised = Skolemised::new(formula);
        skolemised.lift(decide_skolemised(skolemised.formula(), options)?)
    } else {
        decide_skolemised(formula, options)?
    };
    Ok(match decision {
        Decision::Satisfiable(example) => Decision::Satisfiable(example.completed(formula.variables().iter().copied())),
        refuted @ Decision::Unsatisfiable(_) => refuted,
    })
}

fn decide_skolemised(formula: &Formula, options: &Options) -> Result<Decision, Obstacle> {
    match options.method {
        Method::Cells => Ok(realqe_cells::decide(formula, &options.tuned(&Tuning::BROWN))),
        Method::Rewrite => decide_by_rewriting(formula, options),
        Method::Auto if !formula.is_quantified() => schedule::decide(formula, options).ok_or(Obstacle::Selection),
        Method::Auto => {
            let prepared = prepare(formula, &[], options);
            Ok(schedule::decide_prepared(&prepared, options).ok_or(Obstacle::Selection)?.before(&prepared))
        }
    }
}

fn decide_by_rewriting(formula: &Formula, options: &Options) -> Result<Decision, Obstacle> {
    let tactics = options.tactics(Reach::Quadratic);
    let inner = Eliminator::new(tactics, None).eliminate(formula, &[]);
    if inner.to.is_quantified() {
        return Err(Obstacle::degree(&inner.to));
    }
    let stuck = RefCell::new(None);
    let note = |rest: &Formula| {
        stuck.borrow_mut().get_or_insert_with(|| Formula::exists(rest.variables().to_vec(), rest.clone()));
        None
    };
    match DepthFirst::new(tactics, &note).decide(&inner.to) {
        Some(decision) => Ok(decision.before(&inner)),
        None => Err(Obstacle::degree(&stuck.take().expect("the search stops only at what it hands over"))),
    }
}

pub(crate) fn eliminate(formula: &Formula, context: &[Formula], options: &Options) -> Result<Rewrite, Obstacle> {
    let rewriter = |method| Eliminator::new(options.tactics(Reach::Quadratic), method);
    let cells = Cells::new(options);
    let eliminated = match (options.method, options.partial) {
        (Method::Rewrite, Some(budget)) => rewriter(None).within(budget).eliminate(formula, context),
        (_, Some(budget)) => match limit(budget / 2, || eliminate(formula, context, &options.complete())) {
            Some(whole) => return whole,
            None => rewriter(Some(&cells)).within(budget / 2).eliminate(formula, context),
        },
        (Method::Rewrite, None) => {
            let rewrite = rewriter(None).eliminate(formula, context);
            if rewrite.to.is_quantified() {
                return Err(Obstacle::degree(&rewrite.to));
            }
            rewrite
        }
        (Method::Cells, None) => eliminate_by_cells(formula, context, options),
        (Method::Auto, None) => {
            let prepared = prepare(formula, context, options);
            if prepared.to.is_quantified() {
                let rest = truth(&prepared.to, options)
                    .or_else(|| reduced_and_eliminated(&prepared, context, options))
                    .or_else(|| schedule::eliminate(&prepared, context, options));
                return Ok(prepared.then(rest.ok_or(Obstacle::Selection)?));
            }
            prepared
        }
    };
    Ok(last_pass(eliminated, context, options))
}

fn reduced_and_eliminated(prepared: &Rewrite, context: &[Formula], options: &Options) -> Option<Rewrite> {
    let easier = schedule::reduce(prepared, context, options)?;
    let options = Options { selection: options.selection.for_subproblems(), ..options.clone() };
    let rest = eliminate(&easier.to, context, &options).ok()?;
    Some(easier.then(rest))
}

/// Rewrites as far as is plainly worth it: to the end if that is quick and stays small, and else by the steps that
/// cannot make a formula grow.
fn prepare(formula: &Formula, context: &[Formula], options: &Options) -> Rewrite {
    let rewrite = |formula: &Formula, reach| Eliminator::new(options.tactics(reach), None).eliminate(formula, context);
    let allowance = budgets::allowance(formula);
    let brief = || {
        let safe = rewrite(formula, Reach::Lucky);
        if !safe.to.is_quantified() {
            return Some(safe);
        }
        let whole = rewrite(&safe.to, Reach::Quadratic);
        let most = safe.to.size().saturating_mul(MODEST_GROWTH).max(FEW_ATOMS);
        (!whole.to.is_quantified() && whole.to.size() <= most).then(|| safe.then(whole))
    };
    // An entrant that is to run alone must get the problem.
    if options.selection.singles_out_any() {
        return Rewrite::same(formula);
    }
    trial("rewriting", budgets::BRIEF_SUBSTITUTION + allowance, brief).unwrap_or_else(|| {
        let sorted = in_racing_order(formula, Shape::of(formula));
        let safe = limit(budgets::SAFE_STEPS + allowance, || rewrite(&sorted, Reach::Lucky));
        safe.unwrap_or_else(|| Rewrite::same(&sorted))
    })
}

/// The truth of a formula, if it has no free variable.
pub(crate) fn truth(formula: &Formula, options: &Options) -> Option<Rewrite> {
    if !formula.variables().is_empty() {
        return None;
    }
    // Asked for its negation, a universal formula needs no search through its quantifier.
    let negate = matches!(formula.view(), View::Forall(..));
    let formula = formula.negated_if(negate);
    let (value, fact) = match decide(&formula, options).ok()? {
        Decision::Unsatisfiable(fact) => (false, fact),
        Decision::Satisfiable(example) => {
            let conditional = Fact::resolve([!&example.condition, formula.clone()], [example.fact.into()]);
            (true, conditional.witness(example.sample))
        }
    };
    Some(Rewrite::new(formula, Formula::constant(value), vec![Hint::Fact(fact)]).negated_if(negate))
}

/// Shortens an answer.
pub(crate) fn last_pass(rewrite: Rewrite, context: &[Formula], options: &Options) -> Rewrite {
    if options.simplify == 0 || rewrite.to.is_quantified() || rewrite.to.as_constant().is_some() {
        return rewrite;
    }
    let budget = budgets::LAST_PASS * 10u64.pow(u32::from(options.simplify.min(3)) - 1);
    let simplified = Simplifier::new(options.without).simplify(&rewrite.to, context);
    let simplified = if simplified.to.size() <= rewrite.to.size() { rewrite.then(simplified) } else { rewrite };
    // Irredundant half-spaces cannot be improved on, and a long list of them is worth its cost.
    let convex = try_limit(budget + budgets::convexity(&simplified.to), || as_convex(&simplified.to, context));
    if let Some(convex) = convex {
        // This joins the two halves of an equation.
        let joined = Simplifier::new(options.without).simplify(&convex.to, context);
        return simplified.then(convex.sealed(context, Label::Minimise, None)).then(joined);
    }
    let shorter = minimised(&simplified.to, context, options, budget);
    simplified.then(shorter)
}

/// The shortest equivalent that cells find within the budget.
pub(crate) fn minimised(formula: &Formula, context: &[Formula], options: &Options, budget: u64) -> Rewrite {
    realqe_cells::minimise(formula, context, &options.tuned(&Tuning::BROWN), budget).sealed(
        context,
        Label::Minimise,
        None,
    )
}

/// A long answer is worth a further pass. It comes after the race, where each rival would be given as much work.
pub(crate) fn shortened(rewrite: Rewrite, context: &[Formula], options: &Options) -> Rewrite {
    let is_wanted = options.simplify == 1 && options.partial.is_none() && !rewrite.to.is_quantified();
    match budgets::further_pass(&rewrite.to).filter(|_| is_wanted && Shape::of(&rewrite.to) != Shape::Linear) {
        Some(budget) => {
            let shorter = minimised(&rewrite.to, context, options, budget);
            rewrite.then(shorter)
        }
        None => rewrite,
    }
}
