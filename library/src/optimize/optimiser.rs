//! Where a parametric optimum is taken: regions of the parameters, each with a point and the value there.

use std::sync::Arc;

use realqe_algebra::{Poly, Sign, Var};
use realqe_formula::{self as engine, Signs};
use realqe_syntax::{Expr, LawCase, Name, Op, Sort};

use super::{Objective, OptimumCase};
use crate::Options;
use crate::error::Result;
use crate::limits::Watch;
use crate::question::Question;
use crate::witness::{Case, Search, has_value, proved};

/// A problem whose variables and parameters have been told apart.
pub(super) struct Program<'a> {
    /// Its problem is the constraints, and its assumption is on the parameters.
    pub question: Question,
    pub objective: &'a Objective,
    pub variables: Vec<(Name, Sort)>,
    /// A new variable, for the objective's value.
    pub bound: Name,
}

pub(super) struct Optimiser {
    /// No two guards overlap.
    pub cases: Vec<Case>,
    /// The optimum in each of those cases.
    pub optima: Vec<OptimumCase>,
    /// Whether the cases cover all feasible parameters, and whether they cover all parameters.
    pub is_complete: bool,
    pub is_total: bool,
}

impl Program<'_> {
    /// None if no terms were found that are optimal wherever any point is.
    pub fn optimiser(&self, options: &Options, watch: &Arc<Watch>) -> Result<Option<Optimiser>> {
        let mut search = Search::new(&self.question, options)?;
        let (constraints, value) = (search.read(&self.question.problem.expr())?, search.read(&self.has_bound())?);
        let indeterminates = search.indeterminates(&self.unknowns());
        let (bound, variables) = indeterminates.split_last().expect("the bound is one");
        let gradient = value.as_atom().map(|(equation, _)| gradient(equation, *bound, variables, self.objective));
        let stationary = gradient.and_then(|gradient| kuhn_tucker(&constraints, variables, gradient, &mut search));
        let optimal = engine::Formula::exists([*bound], search.read(&self.is_optimal())?);
        // A stationary point of an objective that is not convex may fail the check.
        for candidates in stationary.into_iter().chain([optimal]) {
            let law = search.closed_law(&self.unknowns(), &candidates, &value)?;
            if let Some(optimiser) = self.checked(law, options, watch)? {
                return Ok(Some(optimiser));
            }
        }
        Ok(None)
    }

    fn unknowns(&self) -> Vec<(Name, Sort)> {
        self.variables.iter().cloned().chain([(self.bound.clone(), Sort::Real)]).collect()
    }

    fn compared(&self, relation: Op) -> Expr {
        self.objective.term().0.clone().compare(relation, Expr::real(self.bound.clone()))
    }

    fn has_bound(&self) -> Expr {
        self.compared(Op::Equal)
    }

    /// The point is feasible, the bound is its value, and no feasible point has a better one.
    fn is_optimal(&self) -> Expr {
        let feasible = self.question.problem.expr();
        let is_no_better = self.compared(self.objective.pick(Op::GreaterEqual, Op::LessEqual));
        Expr::and([
            feasible.clone(),
            self.has_bound(),
            Expr::forall(self.variables.clone(), feasible.implies(is_no_better)),
        ])
    }

    fn checked(&self, law: Vec<LawCase>, options: &Options, watch: &Arc<Watch>) -> Result<Option<Optimiser>> {
        let is_valid = |goal| proved(goal, &self.question, options, watch).map(|proof| proof.is_some());
        let (unknowns, mut cases, mut optima) = (self.unknowns(), Vec::new(), Vec::new());
        for case in &law {
            let equations = unknowns.iter().zip(&case.values).map(|(unknown, value)| has_value(unknown, value));
            let solves = Expr::exists(unknowns.clone(), Expr::and(equations.chain([self.is_optimal()])));
            if !is_valid(case.guard.clone().implies(solves))? {
                return Ok(None);
            }
            let mut shown = Case::of(&unknowns, case);
            let value = shown.values.pop().map(|(_, value)| value);
            optima.push(OptimumCase { condition: shown.guard.clone(), value, attained: true });
            cases.push(shown);
        }
        let covered = Expr::or(law.into_iter().map(|case| case.guard));
        let is_complete = is_valid(self.question.problem.expr().implies(covered.clone()))?;
        if !is_complete && !is_valid(self.is_optimal().implies(covered.clone()))? {
            return Ok(None);
        }
        Ok(Some(Optimiser { cases, optima, is_complete, is_total: is_complete && is_valid(covered)? }))
    }
}

/// The direction in which the objective gets worse, up to a positive factor, from the equation `objective = bound`.
fn gradient(equation: &Poly, bound: Var, variables: &[Var], objective: &Objective) -> Vec<Poly> {
    let is_turned = equation.coefficient(bound, 1).leading_sign() == objective.pick(Sign::Positive, Sign::Negative);
    variables.iter().map(|&x| if is_turned { -equation.derivative(x) } else { equation.derivative(x) }).collect()
}

/// The conditions of Karush, Kuhn and Tucker, if they are linear: the gradient is a combination of the normals of the
/// constraints that are tight. They are far easier than "no point is better", and the same for a convex objective.
fn kuhn_tucker(
    constraints: &engine::Formula,
    variables: &[Var],
    mut gradient: Vec<Poly>,
    search: &mut Search,
) -> Option<engine::Formula> {
    let is_linear = |p: &Poly| p.total_degree() <= 1 && p.variables().iter().all(|&x| search.is_variable(x));
    let (conjuncts, _) = realqe_engine::flatten(constraints);
    let atoms: Vec<(&Poly, Signs)> = conjuncts.iter().map(engine::Formula::as_atom).collect::<Option<_>>()?;
    let is_closed = |(p, signs): &(&Poly, Signs)| is_linear(p) && signs.contains(Sign::Zero);
    if !gradient.iter().all(is_linear) || !atoms.iter().all(is_closed) {
        return None;
    }
    let (mut multipliers, mut parts) = (Vec::new(), vec![constraints.clone()]);
    for (polynomial, signs) in atoms {
        let multiplier = search.fresh_variable();
        for (slope, &x) in gradient.iter_mut().zip(variables) {
            *slope -= Poly::var(multiplier) * polynomial.derivative(x);
        }
        let atom = |signs| engine::Formula::atom(multiplier.into(), signs);
        parts.extend((signs != Signs::ZERO).then(|| atom(signs)));
        parts.push(engine::Formula::or([atom(Signs::ZERO), engine::Formula::atom(polynomial.clone(), Signs::ZERO)]));
        multipliers.push(multiplier);
    }
    parts.extend(gradient.into_iter().map(|slope| engine::Formula::atom(slope, Signs::ZERO)));
    Some(engine::Formula::exists(multipliers, engine::Formula::and(parts)))
}
