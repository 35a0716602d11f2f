//! The budgets of the schedule and of the steps around it, in units of work.

use realqe_formula::Formula;
use realqe_work::MILLISECOND;

/// A trial that settles most of a prover's goals, which are over before a race could be set up.
pub(crate) const SMALL_GOAL: u64 = MILLISECOND / 2;
/// A trial of a few points with small coordinates.
pub(crate) const GLANCE: u64 = 150_000;
/// A trial of the default variable order. Most quantifiers are gone before the other orders could be worked out.
pub(crate) const ONE_ORDER: u64 = 3 * MILLISECOND;
/// A trial that finds a symmetry or even powers, and proves the step. Most formulas plainly have neither.
pub(crate) const STRUCTURE: u64 = 50 * MILLISECOND;
/// A trial of Hurwitz's criterion. It declines at once where it does not apply, and nothing rivals it where it does.
pub(crate) const CRITERION: u64 = 10_000 * MILLISECOND;
/// A short run of virtual substitution, whose result is taken if it has stayed small.
pub(crate) const BRIEF_SUBSTITUTION: u64 = 10 * MILLISECOND;
/// Steps that cannot make a formula grow. They nearly always pay, so this only guards against a huge input.
pub(crate) const SAFE_STEPS: u64 = 500 * MILLISECOND;
/// Solving linear equations, before an entrant that wants them solved gets what is left.
pub(crate) const REDUCTION: u64 = 20 * MILLISECOND;
/// Clearing the denominators of a formula. If that takes longer, the result would be too large to be of use.
pub(crate) const CLEARING: u64 = 5 * MILLISECOND;
/// A trial of a goal with quotients, long enough for a short race of its own.
pub(crate) const WITH_QUOTIENTS: u64 = 10 * MILLISECOND;
/// Deciding whether the ends of a variable's interval suffice. Where they do, that is nearly always a small goal.
pub(crate) const CORNER: u64 = 20 * MILLISECOND;
/// Shortening an inner result, before the quantifiers around it are eliminated.
pub(crate) const POLISH: u64 = 50 * MILLISECOND;
/// Shortening the answer at the default effort. Each further level of effort gets ten times as much.
pub(crate) const LAST_PASS: u64 = 300 * MILLISECOND;

/// A first look at each direction of a comparison.
pub(crate) const COMPARISON_TRIAL: u64 = 30 * MILLISECOND;
/// Trying simple points for a difference, in all and at each one.
pub(crate) const PROBING: u64 = 300 * MILLISECOND;
pub(crate) const ONE_PROBE: u64 = 40 * MILLISECOND;
/// The other direction of a comparison, once a difference is known and the verdict settled.
pub(crate) const SECOND_DIFFERENCE: u64 = 1000 * MILLISECOND;

/// The work that rewriting takes on a formula of this size if nothing grows. Budgets for rewriting get it on top.
pub(crate) fn allowance(formula: &Formula) -> u64 {
    const FOR_EACH_NODE: u64 = MILLISECOND / 20;
    let mut nodes = 0;
    formula.visit(|_| {
        nodes += 1;
        true
    });
    nodes * FOR_EACH_NODE
}

/// What a linear answer gets, beyond the last pass, to be written as irredundant half-spaces: a program for each atom.
pub(crate) fn convexity(answer: &Formula) -> u64 {
    const PROGRAM_FOR_EACH_ATOM: u64 = 5 * MILLISECOND;
    answer.polynomials().len() as u64 * PROGRAM_FOR_EACH_ATOM
}

/// What an answer that is still long gets after the last pass. The most is about a tenth of a usual time limit.
pub(crate) fn further_pass(answer: &Formula) -> Option<u64> {
    const LONG: u32 = 120;
    const FOR_EACH_ATOM: u64 = 3 * MILLISECOND;
    const MOST: u64 = 600 * MILLISECOND;
    (answer.size() >= LONG).then(|| MOST.min(u64::from(answer.size()) * FOR_EACH_ATOM))
}
