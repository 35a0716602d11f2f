//! Generators of symmetries, as solutions of linear equations. Each unknown of those bears a variable's number.

use realqe_algebra::{Int, Poly, Var};
use realqe_formula::{Formula, Signs};
use realqe_linear::{Monomial, Program};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A whole number for each unknown, which is 1 for the one that is to be fixed.
pub(super) struct Direction {
    pub fixed: Var,
    pub entries: Vec<(Var, Int)>,
}

/// The variables by falling degree. Fixing the first helps most.
pub(super) fn by_degree(formula: &Formula, variables: &[Var]) -> Vec<Var> {
    let (polynomials, mut variables) = (formula.polynomials(), variables.to_vec());
    variables.sort_by_cached_key(|&x| Reverse(polynomials.iter().map(|p| p.degree(x)).sum::<u32>()));
    variables
}

/// For each unknown in turn, a whole solution in which it is 1, if the simplex comes to one.
pub(super) fn directions(unknowns: Vec<Var>, constraints: Vec<Formula>) -> impl Iterator<Item = Direction> {
    let constraints: Vec<Formula> = constraints.into_iter().filter(|atom| atom.as_constant().is_none()).collect();
    let mut program = Program::feasible(&constraints).ok();
    unknowns.clone().into_iter().filter_map(move |fixed| {
        let unit = Formula::atom(Poly::var(fixed) - Poly::one(), Signs::ZERO);
        let point = program.as_mut()?.point_with(&unit)?;
        let whole = |&x: &Var| Some((x, Some(point.get(x)).filter(|value| value.is_integer())?.numerator().clone()));
        Some(Direction { fixed, entries: unknowns.iter().map(whole).collect::<Option<_>>()? })
    })
}

/// That the polynomials, each times its unknown, sum to zero.
pub(super) fn cancel(summands: impl Iterator<Item = (Var, Poly)>) -> impl Iterator<Item = Formula> {
    let mut coefficients: BTreeMap<Monomial, Poly> = BTreeMap::new();
    for (unknown, summand) in summands {
        for term in summand.terms() {
            let sum = coefficients.entry(Monomial::of(&term)).or_default();
            *sum = &*sum + Poly::var(unknown).scale(term.coefficient());
        }
    }
    coefficients.into_values().map(|sum| Formula::atom(sum, Signs::ZERO))
}
