//! Naming compound coefficients: the more general problem has polynomials of lower degree, and its answer is instantiated.

use crate::pipeline::{self, last_pass};
use crate::schedule::Goal;
use realqe_algebra::{Int, Poly, Var};
use realqe_formula::{Formula, fresh_variables};
use realqe_linear::Monomial;
use realqe_proof::Rewrite;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// Cells are doubly exponential in the number of parameters, so naming pays only if it adds no more than this.
const MOST_ADDED_PARAMETERS: usize = 1;

/// The polynomial's coefficients, by monomial in some of its variables.
pub(super) fn by_monomial(polynomial: &Poly, is_main: impl Fn(Var) -> bool) -> BTreeMap<Monomial, Poly> {
    realqe_work::spend(150 * polynomial.len() as u64);
    let mut terms: BTreeMap<Monomial, Vec<(Int, Vec<_>)>> = BTreeMap::new();
    for term in polynomial.terms() {
        let (main, others) = term.powers().partition(|(variable, _)| is_main(*variable));
        terms.entry(Monomial(main)).or_default().push((term.coefficient().clone(), others));
    }
    terms.into_iter().map(|(monomial, terms)| (monomial, Poly::from_terms(terms))).collect()
}

pub(crate) fn by_coefficients(goal: &Goal) -> Option<Rewrite> {
    let named = Named::of(goal.formula);
    let has_few =
        beside_bound_variables(&named.general) <= beside_bound_variables(goal.formula) + MOST_ADDED_PARAMETERS;
    (!named.names.is_empty() && has_few).then_some(())?;
    let solved = pipeline::eliminate(&named.general, &[], goal.options).ok()?;
    Some(last_pass(named.instance(&solved), goal.context, goal.options))
}

/// The number of parameters that share a polynomial with a bound variable.
fn beside_bound_variables(formula: &Formula) -> usize {
    let (bound, mut polynomials) = (formula.bound_variables(), formula.polynomials());
    polynomials.retain(|polynomial| bound.iter().any(|&variable| polynomial.contains(variable)));
    let parameters = polynomials.iter().flat_map(Poly::variables).filter(|variable| !bound.contains(variable));
    parameters.collect::<FxHashSet<_>>().len()
}

/// A formula with a variable for each compound coefficient of its bound variables.
pub(super) struct Named {
    pub general: Formula,
    /// Each with what it stands for.
    names: Vec<(Var, Poly)>,
}

impl Named {
    pub fn of(formula: &Formula) -> Self {
        let (parameters, bound) = (formula.variables(), formula.bound_variables());
        let mut fresh = fresh_variables(&[parameters, &bound].concat());
        let mut names: Vec<(Var, Poly)> = Vec::new();
        let mut named = |coefficient: Poly| {
            if coefficient.total_degree() <= 1 && coefficient.variables().len() <= 1 {
                return coefficient;
            }
            let primitive = coefficient.normalised().1;
            let factor = coefficient.divide_exact(&primitive).expect("the primitive part divides");
            let place = names.iter().position(|(_, known)| *known == primitive).unwrap_or_else(|| {
                names.push((fresh.next().expect("fresh variables do not run out"), primitive));
                names.len() - 1
            });
            factor * Poly::var(names[place].0)
        };
        let general = formula.map_atoms(parameters, &mut |polynomial, signs| {
            if !polynomial.variables().iter().any(|variable| bound.contains(variable)) {
                return Formula::atom(polynomial.clone(), signs);
            }
            let terms = by_monomial(polynomial, |variable| bound.contains(&variable)).into_iter();
            Formula::atom(
                Poly::sum(terms.map(|(monomial, coefficient)| named(coefficient) * monomial.polynomial())),
                signs,
            )
        });
        Self { general, names }
    }

    /// From a rewrite of the general formula that relies on no context, one of the formula itself.
    pub fn instance(&self, general: &Rewrite) -> Rewrite {
        if self.names.is_empty() {
            return general.clone();
        }
        let [forward, backward] = general.both_ways(&[]).map(|fact| fact.instantiate(self.names.clone()));
        Rewrite::by_facts(general.from.substitute(&self.names), general.to.substitute(&self.names), forward, backward)
    }
}
