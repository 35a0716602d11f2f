//! Turns the further conditions on a variable into the bounds of intervals, which is all that a sequence can count over.
//!
//! An equation lowers the degree of the other polynomials. One of degree 1 or 2 is then the product of its linear
//! factors, once its roots have names. The names are parameters while the variable is eliminated, and virtual
//! substitution removes them by their defining equations, whatever their degree in the answer.

mod case;

use crate::cases::QUADRATIC;
use case::Case;
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Signs, View};
use realqe_linear::Knowledge;
use realqe_proof::Rewrite;
use realqe_rewrite::{Eliminator, Method, Simplifier, Tactics, split_block};

/// Eliminates `∃x F` by cases, in each of which one polynomial is simpler. The method gets what is left of each.
pub fn by_side_conditions(
    block: &Formula,
    context: &[Formula],
    tactics: Tactics,
    method: &dyn Method,
) -> Option<Rewrite> {
    let View::Exists(&[x], body) = block.view() else { return None };
    let in_use: Vec<Var> = context.iter().chain([&body]).flat_map(Formula::variables).copied().collect();
    let Some((pivot, mut cases)) = by_division(x, &body).or_else(|| by_roots(x, &body, &in_use)) else {
        return by_disjunction(x, &body, context, Eliminator::new(tactics, Some(method)));
    };
    let mut simplifier = Simplifier::new(tactics.without);
    // Rewriting takes equations apart, so it must be told of each factor that is not zero.
    let regular = simplifier.prepare(&Formula::atom(pivot.leading_coefficient(x), Signs::NON_ZERO), context);
    cases.iter_mut().for_each(|case| case.guard.extend_from_slice(regular.to.conjuncts()));
    // It comes last, so that a method which declines the general case has done no work on this one.
    cases.push(Case::truncated(&pivot, x));

    let (mut facts, mut answers) = (vec![regular.forward(context)], Vec::new());
    for case in &cases {
        let guard = simplifier.simplify(&Formula::and(case.guard.iter().cloned()), context);
        facts.extend(guard.both_ways(context));
        if guard.to.as_constant() == Some(false) {
            continue;
        }
        let premises = [context, &case.guard].concat();
        let solved = case.eliminate(x, &body, &premises, tactics, method)?;
        facts.extend(solved.both_ways(&premises));
        answers.push(Formula::and([guard.to, solved.to]));
    }
    Some(Knowledge::new(context).with(facts).equate(block, &Formula::or(answers)))
}

/// A case of a disjunction may have an equation to divide by. Each goes alone, or simplification would join them again.
fn by_disjunction(x: Var, body: &Formula, context: &[Formula], mut eliminator: Eliminator) -> Option<Rewrite> {
    let disjunction = body.conjuncts().iter().find(|part| matches!(part.view(), View::Or(_)))?;
    let split = split_block(&[x], body, disjunction);
    let solve = |case: &Formula| Some(eliminator.eliminate(case, context)).filter(|solved| !solved.to.is_quantified());
    let cases = split.to.disjuncts().iter().map(solve).collect::<Option<_>>()?;
    Some(split.then(Rewrite::or(cases)))
}

/// The equation of least degree, and the case in which it divides a polynomial of high degree.
fn by_division(x: Var, body: &Formula) -> Option<(Poly, Vec<Case>)> {
    let equations = body.conjuncts().iter().filter_map(Formula::as_atom).filter(|atom| atom.1 == Signs::ZERO);
    let divisor = equations.map(|atom| atom.0).filter(|p| p.contains(x)).min_by_key(|p| p.degree(x))?;
    let is_reducible = |p: &Poly| p != divisor && p.degree(x) > QUADRATIC && p.degree(x) >= divisor.degree(x);
    let p = body.polynomials().into_iter().find(is_reducible)?;
    Some((divisor.clone(), vec![Case::divided(&p, x, divisor)]))
}

/// A polynomial of degree 1 or 2 that is not yet a bound, and the cases in which it has that degree.
fn by_roots(x: Var, body: &Formula, in_use: &[Var]) -> Option<(Poly, Vec<Case>)> {
    let is_curved = |p: &Poly| p.degree(x) == QUADRATIC || p.degree(x) == 1 && !p.leading_coefficient(x).is_constant();
    let p = body.polynomials().into_iter().find(is_curved)?;
    let factorised = |sign| Case::with_roots(&p, x, sign, in_use);
    let rootless = Signs::NON_ZERO.iter().filter(|_| p.degree(x) == QUADRATIC).map(|sign| Case::rootless(&p, x, sign));
    Some((p.clone(), Signs::NON_ZERO.iter().map(factorised).chain(rootless).collect()))
}
