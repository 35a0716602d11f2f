//! Certified approximations, for an elimination that does not end in time.

use std::sync::Arc;
use std::time::Duration;

use realqe_engine::Exclusion;
use realqe_syntax::raise;
use realqe_work::{MILLISECOND, Session};

use crate::certify::certify;
use crate::error::Result;
use crate::limits::Watch;
use crate::question::{Lowered, Question, obstructed};
use crate::{Elimination, Error, ErrorKind, Formula, Options, Proof, Verdict, eliminate};

/// The share of the time that the elimination gets, and the share after which the search for bounds ends. The rest is
/// for their certificates.
const SHARE_FOR_ANSWER: f64 = 0.5;
const SHARE_FOR_SEARCH: f64 = 0.75;
/// The share of the memory that the elimination gets, since a host may end the process at the whole limit.
const SHARE_OF_MEMORY: f64 = 0.75;
/// At first each try gets the work of one part in so many of the time. That doubles whenever a bound has not grown.
const FIRST_TRIES: u128 = 500;
/// Each round adds at most one region to a bound, and more would be hard to read.
const MOST_ROUNDS: usize = 8;

/// The result of [`eliminate_or_bound`].
#[derive(Clone, Debug)]
pub enum Bounded {
    /// The elimination ended in time.
    Exact(Box<Elimination>),
    /// It did not.
    Between(Box<Bounds>),
}

/// Formulas without quantifiers between which a problem lies, wherever the assumption holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bounds {
    /// A sufficient condition. Its proof says that the problem is valid if this is assumed.
    pub inner: Bound,
    /// A necessary condition. Its proof says that the problem is unsatisfiable if the opposite is assumed.
    pub outer: Bound,
    /// The limit that stopped the elimination.
    pub cause: Error,
}

/// One of the [`Bounds`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bound {
    /// It is constant if nothing was found.
    pub formula: Formula,
    /// Its certificate.
    pub proof: Proof,
}

/// [`eliminate`] for half of the time limit, or of 10 s. If that is not enough, the rest goes to bounds.
pub fn eliminate_or_bound(problem: &Formula, options: &Options) -> Result<Bounded> {
    let time = options.limits.timeout.unwrap_or(Options::PARTIAL_TIME);
    let mut options = Options { generic: false, partial: false, ..options.clone() };
    options.limits.ensure_started();
    let mut early = options.clone();
    early.limits.timeout = Some(time.mul_f64(SHARE_FOR_ANSWER));
    early.limits.memory = options.limits.memory.map(|bytes| (bytes as f64 * SHARE_OF_MEMORY) as u64);
    let cause = match eliminate(problem, &early) {
        Err(error) if matches!(error.kind(), ErrorKind::Time | ErrorKind::Memory | ErrorKind::Size) => error,
        outcome => return outcome.map(|found| Bounded::Exact(found.into())),
    };
    let [inner, outer] = bound(problem, &options, time)?;
    Ok(Bounded::Between(Bounds { inner, outer, cause }.into()))
}

/// The inner bound and the outer one.
fn bound(problem: &Formula, options: &Options, time: Duration) -> Result<[Bound; 2]> {
    options.limits.run(|watch| {
        let question = Question::new(problem, options)?;
        let mut lowered = question.lower(&[])?;
        let mut exclusion = |formula| {
            Exclusion::new(&mut lowered.vocabulary, &formula, &lowered.assumptions, &options.for_engine())
                .map_err(|obstacle| obstructed(obstacle, &lowered.vocabulary))
        };
        let mut sides = [exclusion(!&lowered.problem)?, exclusion(lowered.problem.clone())?];
        let (watcher, limits) = (watch.clone(), options.limits.clone());
        let is_late = move || watcher.must_stop() || limits.time_used() > time.mul_f64(SHARE_FOR_SEARCH);
        let budget = (time.as_millis() * u128::from(MILLISECOND) / FIRST_TRIES).try_into().unwrap_or(u64::MAX);
        // What was found before the time ran out stays.
        _ = Session::watched(options.limits.threads, is_late).run(|| grow(&mut sides, budget));

        let [inside, outside] = sides;
        let (inner, proof) = certified(inside, Verdict::Valid, &question, &lowered, options, watch)?;
        let inner = Bound { formula: Formula::of(raise(&inner, &lowered.vocabulary).formula), proof };
        let (beyond, proof) = certified(outside, Verdict::Unsat, &question, &lowered, options, watch)?;
        let outer = Bound { formula: Formula::of(raise(&!beyond, &lowered.vocabulary).formula), proof };
        Ok([inner, outer])
    })
}

fn grow(sides: &mut [Exclusion; 2], first_budget: u64) {
    let mut budgets = [first_budget; 2];
    for _ in 0..MOST_ROUNDS {
        for (side, budget) in sides.iter_mut().zip(&mut budgets) {
            *budget = budget.saturating_mul(if side.grow(*budget) { 1 } else { 2 });
        }
    }
}

fn certified(
    side: Exclusion,
    verdict: Verdict,
    question: &Question,
    lowered: &Lowered,
    options: &Options,
    watch: &Arc<Watch>,
) -> Result<(realqe_formula::Formula, Proof)> {
    let (region, conclusion) = side.finish();
    let assumed = raise(&region, &lowered.vocabulary).formula;
    let claim = question.clone().assuming([assumed]).claim(format!("{verdict}\n"));
    Ok((region, certify(conclusion, &lowered.vocabulary, &lowered.binders, claim, options, watch)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_hold_the_problem_between_them() {
        for (text, assumption) in [
            ("forall x, y. x^2 + a*x*y + y^2 + b >= 0", "true"),
            ("forall x. x^2 + a*x + b > 0", "a > 0 and b < 9"),
            ("exists x, y. x^2 + y^2 < a and x + y > b and x < 1 and y < 1", "true"),
            ("exists x. abs(x - a) < 1 and x*b = 1", "a != 0"),
            ("forall x. exists y. y^2 = x^2 + a and y > b", "true"),
            ("(exists x. x^2 = a) and (forall y. y^2 > b) or p", "true"),
        ] {
            let (problem, mut options) = (Formula::parse(text).unwrap(), Options::default());
            options.assumption = Some(Formula::parse(assumption).unwrap());
            let found = bound(&problem, &options, Duration::from_secs(600)).unwrap();
            let [inner, outer] = found.each_ref().map(|bound| &bound.formula);
            assert!(inner.as_bool().is_none() && outer.as_bool().is_none(), "{text}: {inner}, {outer}");
            assert!(found.iter().all(|bound| bound.proof.checked));
            let between = inner.implies(&problem).and(&problem.implies(outer));
            assert_eq!(crate::prove(&between, &options).unwrap().verdict, Verdict::Valid, "{text}");
        }
    }

    #[test]
    fn a_bound_that_was_not_found_is_constant() {
        let problem = Formula::parse("forall x. x^2 + a^2 >= 0").unwrap();
        let [_, outer] = bound(&problem, &Options::default(), Duration::from_secs(600)).unwrap();
        assert_eq!((outer.formula.as_bool(), outer.proof.checked), (Some(true), true));
    }
}
