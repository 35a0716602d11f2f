//! Fixing variables without loss of generality, by translations, rotations and scalings.

mod direction;
mod motion;
mod scaling;

use super::blocks::reduced_by;
use crate::Options;
use crate::schedule::Goal;
use crate::universal::Universal;
use motion::Motion;
use realqe_algebra::{Poly, Rational, Var};
use realqe_formula::{Formula, Signs, View};
use realqe_proof::{Coordinate, Decision, Example, Fact, Hint, Label, Rewrite};
use realqe_rewrite::Equations;
use realqe_work::{Entrant, race};
use scaling::{scaled, scaling};

/// Among more variables than this, a few less make no difference to the methods that suffer from their number.
const MOST_VARIABLES: usize = 24;
/// The points that are each turned onto an axis, in a race. Cells can take a hundred times as long with one as with another.
const MOST_AXES: usize = 3;

pub(crate) fn with_symmetry(goal: &Goal) -> Option<Decision> {
    let (formula, variables) = (goal.formula, goal.formula.variables());
    (variables.len() <= MOST_VARIABLES).then_some(())?;
    let choices = Motion::choices(formula, variables);
    (!choices.is_empty() || scaling(formula).is_some()).then_some(())?;
    let options = Options { selection: goal.options.selection.without("symmetry")?, ..goal.options.clone() };
    moved(formula, &choices, MOST_AXES, &options)
}

/// Decides the formula with a variable at zero for each motion, and then by scaling. The first rotation has so many tries.
fn moved(formula: &Formula, choices: &[Motion], axes: usize, options: &Options) -> Option<Decision> {
    let by = |motion: &Motion, axes| {
        let further = |rest: &Formula| moved(rest, &Motion::choices(rest, rest.variables()), axes, options);
        Some(match at(formula, motion.fixed(), 0, further)? {
            Decision::Unsatisfiable(fact) => Decision::Unsatisfiable(motion.without_loss_of_generality(&fact, formula)),
            found @ Decision::Satisfiable(_) => found,
        })
    };
    match choices {
        [] => scaled(formula, options),
        [Motion::Rotation(_), _, ..] if axes > 1 => {
            race(choices.iter().take(axes).map(|motion| Entrant::new("symmetry", 1, move || by(motion, 1))).collect())
        }
        [first, ..] => by(first, axes),
    }
}

/// Decides the formula where the variable has the value. A refutation denies that equation too.
fn at(
    formula: &Formula,
    variable: Var,
    value: i64,
    decide: impl FnOnce(&Formula) -> Option<Decision>,
) -> Option<Decision> {
    let equation: Equations = [(variable, Poly::from(value).into())].into_iter().collect();
    let rewrite = equation.rewrite(formula);
    Some(match decide(&rewrite.to)? {
        Decision::Unsatisfiable(fact) => Decision::Unsatisfiable(Fact::resolve(
            [!&equation.atoms()[0], !formula],
            [Hint::Rewrite(rewrite), fact.into()],
        )),
        Decision::Satisfiable(Example { mut sample, .. }) => {
            sample.insert(0, (variable, Coordinate::Rational(Rational::from(value))));
            Decision::Satisfiable(Example::evident(formula, sample).completed(formula.variables().iter().copied()))
        }
    })
}

/// Fixes a bound variable for each motion of those.
pub(crate) fn by_symmetry(goal: &Goal) -> Option<Rewrite> {
    reduced_by(&fix_one, goal)
}

/// `∃x ȳ F(x, ȳ) ↔ ∃ȳ F(0, ȳ)`.
fn fix_one(block: &Formula) -> Option<Rewrite> {
    let View::Exists(variables, body) = block.view() else { return None };
    (variables.len() <= MOST_VARIABLES && !body.is_quantified()).then_some(())?;
    let motion = Motion::choices(&body, variables).into_iter().next()?;
    let (x, zero) = (motion.fixed(), Poly::zero().into());
    let others: Vec<Var> = variables.iter().copied().filter(|&other| other != x).collect();
    let at_zero = [(x, zero)].into_iter().collect::<Equations>().rewrite(&body);
    let fewer = Formula::exists(others.clone(), at_zero.to.clone());
    let hints = [Hint::Rewrite(at_zero.clone()), Fact::introduce(&others, &at_zero.to).into()];
    let conditional = Fact::resolve([Formula::atom(x.into(), Signs::NON_ZERO), !&body, fewer.clone()], hints);
    let forward = motion.without_loss_of_generality(&conditional, &body).generalise(variables, &body);
    let backward = Universal::of_block(variables, &!&body).at(vec![(x, Poly::zero().into())]).for_all(&others).fact;
    Some(Rewrite::by_facts(block.clone(), fewer, forward, backward).sealed(&[], Label::Symmetry, Some(x)))
}
