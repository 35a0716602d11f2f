//! Deciding whether a formula holds somewhere.

use crate::skolem::Skolemised;
use crate::strategy::Cells;
use crate::terms::{Bounds, Purified, default_tables, terms_in};
use crate::{Method, Obstacle, Options, portfolio};
use realqe_cells::Tuning;
use realqe_formula::{Formula, Vocabulary};
use realqe_proof::{Decision, Rewrite};
use realqe_rewrite::{DepthFirst, Eliminator, Reach};
use realqe_work::{Entrant, MILLISECOND, limit, race};
use std::cell::RefCell;

/// An example's sample has a value for each free variable of the formula.
pub fn decide(vocabulary: &mut Vocabulary, formula: &Formula, options: &Options) -> Result<Decision, Obstacle> {
    let decision = match terms_in(vocabulary, formula).is_empty() {
        true => decide_pure(formula, options)?,
        false => decide_with_terms(vocabulary, formula, options)?,
    };
    let Decision::Satisfiable(example) = decision else { return Ok(decision) };
    let free = vocabulary.indeterminates().filter(|&variable| vocabulary.is_free(variable));
    Ok(Decision::Satisfiable(example.completed(free)))
}

fn decide_with_terms(vocabulary: &mut Vocabulary, formula: &Formula, options: &Options) -> Result<Decision, Obstacle> {
    let skolemised = Skolemised::new(formula);
    let formula = skolemised.formula();
    let purified = Purified::new(vocabulary, formula);
    if purified.as_ref().is_none_or(|purified| purified.formula.is_quantified()) {
        match Bounds::new(vocabulary, formula).and_then(|bounds| decide_between(&bounds, options)) {
            Err(Obstacle::Unspecified { .. }) => {}
            Err(Obstacle::Cases) if purified.is_some() => {}
            outcome => return Ok(skolemised.lift(outcome?)),
        }
    }
    let Some(purified) = purified else {
        return Err(Obstacle::Interpretation(default_tables(vocabulary, &terms_in(vocabulary, formula))?));
    };
    let start = realqe_work::spent();
    let decision = purified.lift(vocabulary, decide_pure(&purified.formula, options)?).or_else(|obstacle| {
        // A model that divides by nothing that is zero says more.
        let budget = 4 * (realqe_work::spent() - start) + 20 * MILLISECOND;
        match limit(budget, || decide_pure(&purified.within_domains(vocabulary), options)) {
            Some(Ok(found @ Decision::Satisfiable(_))) => purified.lift(vocabulary, found),
            _ => Err(obstacle),
        }
    })?;
    Ok(skolemised.lift(decision))
}

/// Refutes the upper bound or satisfies the lower. If neither can be done, an unspecified value matters.
pub(crate) fn decide_between(bounds: &Bounds, options: &Options) -> Result<Decision, Obstacle> {
    match (decide_pure(&bounds.upper.to, options)?, bounds.doubt) {
        (Decision::Satisfiable(_), Some(term)) => match decide_pure(&bounds.lower.to, options)? {
            found @ Decision::Satisfiable(_) => Ok(bounds.lift(found)),
            Decision::Unsatisfiable(_) => Err(Obstacle::Unspecified { term }),
        },
        (decision, _) => Ok(bounds.lift(decision)),
    }
}

/// For a formula without opaque terms.
pub(crate) fn decide_pure(formula: &Formula, options: &Options) -> Result<Decision, Obstacle> {
    let decision = if formula.is_quantified() {
        let skolemised = Skolemised::new(formula);
        skolemised.lift(by_method(skolemised.formula(), options)?)
    } else {
        by_method(formula, options)?
    };
    Ok(match decision {
        Decision::Satisfiable(example) => Decision::Satisfiable(example.completed(formula.variables().iter().copied())),
        refuted @ Decision::Unsatisfiable(_) => refuted,
    })
}

fn by_method(formula: &Formula, options: &Options) -> Result<Decision, Obstacle> {
    match options.method {
        Method::Cells => Ok(realqe_cells::decide(formula, &Tuning::default())),
        Method::Rewrite => by_rewriting(formula, options),
        Method::Auto if formula.is_quantified() => Ok(with_alternation(formula, options)),
        Method::Auto => Ok(portfolio::decide(formula, options)),
    }
}

fn by_rewriting(formula: &Formula, options: &Options) -> Result<Decision, Obstacle> {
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

/// Eliminating the inner quantifiers races with searching through them.
fn with_alternation(formula: &Formula, options: &Options) -> Decision {
    let eliminate = |formula: &Formula, reach| Eliminator::new(options.tactics(reach), None).eliminate(formula, &[]);
    let finish = |inner: Rewrite| portfolio::decide(&inner.to, options).before(&inner);
    let quick = limit(3 * MILLISECOND, || eliminate(formula, Reach::Quadratic));
    if let Some(inner) = quick.filter(|inner| !inner.to.is_quantified() && inner.to.size() <= 4 * formula.size()) {
        return finish(inner);
    }
    let lucky = limit(500 * MILLISECOND, || eliminate(formula, Reach::Lucky)).unwrap_or_else(|| Rewrite::same(formula));
    let rest = &lucky.to;
    if !rest.is_quantified() {
        return finish(lucky);
    }
    let layered = Entrant::new(1, || {
        Some(finish(
            Eliminator::new(options.tactics(Reach::Quadratic), Some(&Cells::new(options))).eliminate(rest, &[]),
        ))
    });
    let searching = (1..)
        .zip(Tuning::rivals(rest))
        .take(2)
        .map(|(handicap, tuning)| Entrant::new(handicap, move || Some(realqe_cells::decide(rest, &tuning))));
    let entrants = searching.chain([layered]).collect();
    race(entrants).unwrap_or_else(|| realqe_cells::decide(rest, &Tuning::default())).before(&lucky)
}
