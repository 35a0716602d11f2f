//! The schedule: every method that the engine tries, with its budgets. `docs/internals/schedule.md` explains it.

use super::budgets::{CRITERION, GLANCE, ONE_ORDER, SMALL_GOAL, STRUCTURE, WITH_QUOTIENTS};
use super::{Job, Row, Share};
use crate::compare::Difference;
use crate::decide::{with_quotients_cleared, with_quotients_named};
use crate::entrants::{
    by_cells, by_layers, by_written_products, candidates, cells, coefficients, corners, depth_first, even_powers,
    linear, parts, reduced, reduced_cells, sturm, symmetry, templates, with_layers,
};
use Job::{Alternate, Compare, Decide, Eliminate, Order, Quotients, Reduce};
use realqe_cells::Tuning;
use realqe_linear::{decompose, linearise};
use realqe_models::{bounded_domains, descend, far_points, frequent_domains, walk};
use realqe_polyhedra::play;
use realqe_rewrite::Reach;

const FULL: Share = Some(1);
const HALF: Share = Some(2);
const QUARTER: Share = Some(4);
const EIGHTH: Share = Some(8);
const SIXTEENTH: Share = Some(16);
const SLIVER: Share = Some(32);
const OUT: Share = None;

const NO_TRIAL: u64 = 0;

const fn row(name: &'static str, trial: u64, [linear, multilinear, general]: [Share; 3], job: Job) -> Row {
    Row { name, trial, linear, multilinear, general, job }
}

/// Trials run in this order, and an earlier row wins a tie. The shares were tuned on the sets of
/// `docs/internals/benchmarks.md`.
#[rustfmt::skip]
pub(super) const TABLE: &[Row] = &[
    //  name                     trial       linear     multilinear general

    // Deciding a formula without quantifiers. Solving its linear equations first (`reduced`) helps as often as it
    // hurts, so the entrants differ in that too.
    row("cells",                 SMALL_GOAL, [QUARTER,  HALF,      HALF],      Decide(|goal| cells(goal, &Tuning::BROWN))),
    row("walk",                  GLANCE,     [OUT,      EIGHTH,    EIGHTH],    Decide(|goal| walk(goal.formula))),
    row("simplex",               SMALL_GOAL, [FULL,     EIGHTH,    EIGHTH],    Decide(|goal| linearise(goal.formula))),
    row("substitution",          NO_TRIAL,   [EIGHTH,   SIXTEENTH, QUARTER],   Decide(depth_first)),
    row("decomposition",         NO_TRIAL,   [OUT,      HALF,      SIXTEENTH], Decide(|goal| decompose(goal.formula))),
    row("decomposition-reduced", NO_TRIAL,   [OUT,      EIGHTH,    OUT],       Decide(|goal| reduced(goal, decompose))),
    row("descent",               NO_TRIAL,   [OUT,      EIGHTH,    EIGHTH],    Decide(|goal| descend(goal.formula))),
    row("descent-reduced",       NO_TRIAL,   [OUT,      SLIVER,    SLIVER],    Decide(|goal| reduced(goal, descend))),
    row("domains",               NO_TRIAL,   [OUT,      QUARTER,   EIGHTH],    Decide(|goal| bounded_domains(goal.formula))),
    row("domains-frequent",      NO_TRIAL,   [OUT,      SIXTEENTH, SIXTEENTH], Decide(|goal| frequent_domains(goal.formula))),
    row("domains-reduced",       NO_TRIAL,   [OUT,      SLIVER,    SLIVER],    Decide(|goal| reduced(goal, bounded_domains))),
    row("far-points",            NO_TRIAL,   [OUT,      SIXTEENTH, SIXTEENTH], Decide(|goal| far_points(goal.formula))),
    row("squares",               NO_TRIAL,   [OUT,      EIGHTH,    HALF],      Decide(|goal| reduced(goal, realqe_squares::decide))),
    row("written-products",      NO_TRIAL,   [OUT,      SIXTEENTH, EIGHTH],    Decide(by_written_products)),
    row("symmetry",              NO_TRIAL,   [OUT,      EIGHTH,    QUARTER],   Decide(symmetry::with_symmetry)),
    row("cases",                 NO_TRIAL,   [OUT,      EIGHTH,    QUARTER],   Decide(parts::by_cases)),
    row("relevance",             NO_TRIAL,   [OUT,      SIXTEENTH, EIGHTH],    Decide(parts::by_relevance)),
    row("handelman-unrewritten", NO_TRIAL,   [OUT,      HALF,      HALF],      Decide(|goal| goal.decide_unrewritten_too(templates::by_handelman))),
    row("cells-reduced",         NO_TRIAL,   [OUT,      QUARTER,   HALF],      Decide(|goal| reduced_cells(goal, &Tuning::BROWN))),
    row("cells-greedy",          NO_TRIAL,   [OUT,      EIGHTH,    QUARTER],   Decide(|goal| reduced_cells(goal, &Tuning::GREEDY))),
    row("cells-basis",           NO_TRIAL,   [OUT,      SIXTEENTH, EIGHTH],    Decide(|goal| cells(goal, &Tuning::BASIS))),
    row("cells-pinning",         NO_TRIAL,   [OUT,      SIXTEENTH, EIGHTH],    Decide(|goal| reduced_cells(goal, &Tuning::PINNING))),
    row("cells-backwards",       NO_TRIAL,   [OUT,      SIXTEENTH, EIGHTH],    Decide(|goal| cells(goal, &Tuning::BACKWARDS))),
    row("cells-reversed",        NO_TRIAL,   [OUT,      SIXTEENTH, EIGHTH],    Decide(|goal| reduced_cells(goal, &Tuning::REVERSED))),
    row("cells-given",           NO_TRIAL,   [OUT,      SLIVER,    SIXTEENTH], Decide(|goal| cells(goal, &Tuning::GIVEN))),
    row("cells-adaptive",        NO_TRIAL,   [OUT,      SLIVER,    SIXTEENTH], Decide(|goal| reduced_cells(goal, &Tuning::ADAPTIVE))),
    row("cells-triangular",      NO_TRIAL,   [OUT,      SLIVER,    SIXTEENTH], Decide(|goal| cells(goal, &Tuning::TRIANGULAR))),
    row("cells-random",          NO_TRIAL,   [OUT,      SLIVER,    SIXTEENTH], Decide(|goal| reduced_cells(goal, &Tuning::RANDOM))),
    row("cells-degree-sum",      NO_TRIAL,   [OUT,      SLIVER,    SIXTEENTH], Decide(|goal| cells(goal, &Tuning::DEGREE_SUM))),

    // Deciding a formula with universal quantifiers.
    row("cells",                 NO_TRIAL,   [HALF,     FULL,      FULL],      Alternate(|goal| cells(goal, &Tuning::BROWN))),
    row("cells-greedy",          NO_TRIAL,   [OUT,      HALF,      HALF],      Alternate(|goal| cells(goal, &Tuning::GREEDY))),
    row("substitution",          NO_TRIAL,   [HALF,     FULL,      FULL],      Alternate(with_layers)),
    row("sturm",                 NO_TRIAL,   [OUT,      QUARTER,   QUARTER],   Alternate(sturm::with_sequences)),
    row("hurwitz",               NO_TRIAL,   [OUT,      FULL,      FULL],      Alternate(|goal| goal.decide_unrewritten(sturm::with_hurwitz))),
    row("instances",             NO_TRIAL,   [OUT,      FULL,      FULL],      Alternate(candidates::by_instances)),
    row("counterexamples",       NO_TRIAL,   [OUT,      FULL,      FULL],      Alternate(candidates::by_counterexamples)),
    row("handelman",             NO_TRIAL,   [OUT,      FULL,      HALF],      Alternate(templates::by_handelman)),
    row("handelman-unrewritten", NO_TRIAL,   [OUT,      FULL,      HALF],      Alternate(|goal| goal.decide_unrewritten_too(templates::by_handelman))),
    row("putinar",               NO_TRIAL,   [OUT,      HALF,      HALF],      Alternate(templates::by_putinar)),
    row("game",                  NO_TRIAL,   [FULL,     OUT,       OUT],       Alternate(|goal| play(goal.formula))),
    row("hull",                  NO_TRIAL,   [FULL,     OUT,       OUT],       Alternate(linear::with_hulls)),
    row("fourier-motzkin",       NO_TRIAL,   [HALF,     OUT,       OUT],       Alternate(linear::with_fourier_motzkin)),

    // Making an elimination easier. The first that applies is taken, and the result starts afresh.
    row("hurwitz",               CRITERION,  [OUT,      OUT,       OUT],       Reduce(|goal| goal.reduce_unrewritten(sturm::by_hurwitz))),
    row("symmetry",              STRUCTURE,  [OUT,      OUT,       OUT],       Reduce(|goal| goal.reduce_unrewritten(symmetry::by_symmetry))),
    row("even-powers",           STRUCTURE,  [OUT,      OUT,       OUT],       Reduce(even_powers::by_even_powers)),

    // Eliminating quantifiers.
    row("cells",                 NO_TRIAL,   [QUARTER,  FULL,      FULL],      Eliminate(by_cells)),
    row("substitution",          NO_TRIAL,   [HALF,     FULL,      FULL],      Eliminate(|goal| by_layers(goal, Reach::Quadratic))),
    row("substitution-linear",   NO_TRIAL,   [OUT,      HALF,      HALF],      Eliminate(|goal| by_layers(goal, Reach::Linear))),
    row("coefficients",          NO_TRIAL,   [OUT,      FULL,      FULL],      Eliminate(coefficients::by_coefficients)),
    row("sturm",                 NO_TRIAL,   [OUT,      FULL,      FULL],      Eliminate(sturm::by_sequences)),
    row("sturm-sides",           NO_TRIAL,   [OUT,      HALF,      HALF],      Eliminate(sturm::by_side_conditions)),
    row("corners",               NO_TRIAL,   [OUT,      HALF,      HALF],      Eliminate(corners::by_corners)),
    row("hull",                  NO_TRIAL,   [FULL,     OUT,       OUT],       Eliminate(linear::by_hulls)),
    row("fourier-motzkin",       NO_TRIAL,   [HALF,     OUT,       OUT],       Eliminate(linear::by_fourier_motzkin)),
    row("models",                NO_TRIAL,   [FULL,     OUT,       OUT],       Eliminate(linear::by_models)),
    row("countermodels",         NO_TRIAL,   [HALF,     OUT,       OUT],       Eliminate(linear::by_countermodels)),

    // Eliminating one quantifier by cells, for which no variable order is best everywhere. A race is charged only its
    // winner's work over its share, so full shares would let this one take seven times the machine that its rivals get.
    row("order-brown",           ONE_ORDER,  [QUARTER,  QUARTER,   QUARTER],   Order(Tuning::BROWN)),
    row("order-greedy",          NO_TRIAL,   [QUARTER,  QUARTER,   QUARTER],   Order(Tuning::GREEDY)),
    row("order-basis",           NO_TRIAL,   [QUARTER,  QUARTER,   QUARTER],   Order(Tuning::BASIS)),
    row("order-backwards",       NO_TRIAL,   [QUARTER,  QUARTER,   QUARTER],   Order(Tuning::BACKWARDS)),
    row("order-reversed",        NO_TRIAL,   [EIGHTH,   QUARTER,   QUARTER],   Order(Tuning::REVERSED)),
    row("order-given",           NO_TRIAL,   [EIGHTH,   EIGHTH,    EIGHTH],    Order(Tuning::GIVEN)),
    row("order-triangular",      NO_TRIAL,   [EIGHTH,   EIGHTH,    EIGHTH],    Order(Tuning::TRIANGULAR)),
    row("order-random",          NO_TRIAL,   [EIGHTH,   EIGHTH,    EIGHTH],    Order(Tuning::RANDOM)),
    row("order-degree-sum",      NO_TRIAL,   [EIGHTH,   EIGHTH,    EIGHTH],    Order(Tuning::DEGREE_SUM)),

    // Deciding a formula with quotients, each by a contest of the first kind.
    row("quotients-named",       WITH_QUOTIENTS, [FULL, FULL,      FULL],      Quotients(with_quotients_named)),
    row("quotients-cleared",     NO_TRIAL,   [FULL,     FULL,      FULL],      Quotients(with_quotients_cleared)),

    // Finding out whether an answer differs from its problem in one direction.
    row("compare-directly",      NO_TRIAL,   [FULL,     FULL,      FULL],      Compare(Difference::decide)),
    row("compare-eliminated",    NO_TRIAL,   [FULL,     FULL,      FULL],      Compare(Difference::eliminate_and_decide)),
];
