//! Scalings that keep the sign of each polynomial, and take a variable to 1, −1 or 0.

use super::at;
use super::direction::{Direction, by_degree, directions};
use crate::{Options, schedule};
use realqe_algebra::{Int, Poly, Term, Var};
use realqe_formula::{Formula, Signs, fresh_variables};
use realqe_proof::{Decision, Fact, Hint, Identity, Rewrite};
use realqe_rewrite::{rewrite_atoms, without_equation};

/// Weights that are not negative, under which each polynomial is homogeneous.
pub(super) fn scaling(formula: &Formula) -> Option<Direction> {
    let weight =
        |term: Term| Poly::from_terms(term.powers().map(|(x, exponent)| (i64::from(exponent).into(), vec![(x, 1)])));
    let mut constraints: Vec<Formula> =
        formula.variables().iter().map(|&x| Formula::atom(x.into(), Signs::NON_NEGATIVE)).collect();
    for polynomial in formula.polynomials() {
        let weights: Vec<Poly> = polynomial.terms().map(weight).collect();
        constraints.extend(weights.windows(2).map(|pair| Formula::atom(&pair[0] - &pair[1], Signs::ZERO)));
    }
    directions(by_degree(formula, formula.variables()), constraints).next()
}

/// Any point can be scaled by the positive r with `r·x = ±1`, unless the fixed variable x is zero.
pub(super) fn scaled(formula: &Formula, options: &Options) -> Option<Decision> {
    let Some(Direction { fixed, entries }) = scaling(formula) else { return schedule::decide(formula, options) };
    let factor = fresh_variables(formula.variables()).next()?;
    let (r, x) = (Poly::var(factor), Poly::var(fixed));
    let power = |(variable, weight): &(Var, Int)| {
        Some((*variable, Poly::var(*variable) * r.pow(weight.to_i64()?.try_into().ok()?)))
    };
    let scaling: Vec<(Var, Poly)> = entries.iter().map(power).collect::<Option<_>>()?;
    let keeps_signs = rewrite_atoms(formula, formula.variables(), &[], &mut |polynomial, signs| {
        let image = polynomial.substitute(&scaling);
        let identity = Identity::new()
            .plus(-1, [&image])
            .plus_powers(1, [(r.clone(), image.degree(factor)), (polynomial.clone(), 1)]);
        Rewrite::by_signs(Formula::atom(polynomial.clone(), signs), Formula::atom(image, signs), move || {
            vec![identity.clone()]
        })
    });
    let mut cases = Vec::new();
    for value in [1, -1, 0] {
        let fact = match at(formula, fixed, value, |rest| schedule::decide(rest, options))? {
            Decision::Unsatisfiable(fact) if value == 0 => fact,
            Decision::Unsatisfiable(fact) => {
                let size = x.scale(&value.into());
                let equation = &r * &size - Poly::one();
                let identity = Identity::new().plus(1, [&r, &size]).plus(-1, [&equation]).plus(-1, []);
                let is_positive =
                    Hint::Case(Formula::atom(r.clone(), Signs::NON_POSITIVE), vec![Hint::signs(vec![identity])]);
                let clause = [
                    Formula::atom(size, Signs::NON_POSITIVE),
                    Formula::atom(equation.clone(), Signs::NON_ZERO),
                    !formula,
                ];
                let hints = [is_positive, Hint::Rewrite(keeps_signs.clone()), fact.instantiate(scaling.clone()).into()];
                without_equation(&Fact::resolve(clause, hints), factor, &equation)
            }
            found @ Decision::Satisfiable(_) => return Some(found),
        };
        cases.push(Hint::Fact(fact));
    }
    Some(Decision::Unsatisfiable(Fact::resolve([!formula], cases)))
}
