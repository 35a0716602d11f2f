//! Stability stated by the roots themselves: whether a real polynomial has a complex root that is not left of a margin.
//! Hurwitz's criterion eliminates its real and its imaginary part at once.

mod criterion;
mod plane;
mod routh;

use crate::interval::Bound;
use criterion::Symbols;
use plane::Plane;
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Signs, View};
use realqe_linear::Knowledge;
use realqe_proof::{Fact, Rewrite, Side};

/// Eliminates x and y from an existential block in which they occur only in the three conjuncts `Re p(x + iy) = 0`,
/// `Im p(x + iy) = 0` and `x ≥ margin`.
pub fn by_hurwitz(block: &Formula) -> Option<Rewrite> {
    let View::Exists(variables, body) = block.view() else { return None };
    let equations = body.conjuncts().iter().filter(|part| is_equation(part));
    let (plane, p, bound) =
        equations.flat_map(|equation| planes(equation, variables)).find_map(|plane| recognised(plane, &body))?;
    let symbols = Symbols::new(plane, &[variables, body.variables()].concat(), p.degree(plane.x));
    let (is_unstable, facts) = instability(&symbols, &p);

    // The margin may be a fraction, which only an equation can give to a variable.
    let margin = Poly::var(symbols.margin);
    let at_bound = Bound { polynomial: bound.polynomial.substitute(&[(plane.x, margin.clone())]), ..bound }
        .equation(symbols.margin);
    let [roots, answer] = [plane.has_root_from(&p, &margin), is_unstable].map(|formula| at_bound.rewrite(&formula));
    let knowledge = Knowledge::new(at_bound.atoms())
        .with(facts)
        .with([&roots, &answer].into_iter().flat_map(|side| side.both_ways(at_bound.atoms())));
    let criterion = at_bound.discharge(knowledge.prove([roots.to.iff(&answer.to)]));

    let others: Vec<Var> = variables.iter().copied().filter(|variable| !plane.variables().contains(variable)).collect();
    let unaffected: Vec<Formula> =
        body.conjuncts().iter().filter(|part| !part.mentions_any(&plane.variables())).cloned().collect();
    let rest = Formula::and(unaffected.iter().cloned().chain([answer.to]));
    let (to, is_root) =
        (Formula::exists(others.clone(), rest.clone()), at_bound.rewrite(&plane.is_root_from(&p, &margin)).to);
    let introductions = [(variables, &body), (&others, &rest), (&plane.variables(), &is_root)]
        .map(|(bound, body)| Fact::introduce(bound, body));
    let knowledge = Knowledge::new(&[]).with([criterion]).with(introductions);
    let forward = knowledge.assuming([!&to]).refute(variables, &body);
    let rootless = knowledge.assuming([!block]).assuming(unaffected).refute(&plane.variables(), &is_root);
    let backward = knowledge.assuming([!block]).with([rootless]).refute(&others, &rest);
    Some(Rewrite::by_facts(block.clone(), to, forward, backward))
}

fn is_equation(formula: &Formula) -> bool {
    matches!(formula.as_atom(), Some((_, Signs::ZERO)))
}

/// The pairs of bound variables in which the equation may be an imaginary part, which is a multiple of y.
fn planes(equation: &Formula, bound: &[Var]) -> Vec<Plane> {
    let own = || equation.variables().iter().copied().filter(|variable| bound.contains(variable));
    let is_factor = |&y: &Var| equation.as_atom().is_some_and(|(p, _)| p.coefficient(y, 0).is_zero());
    own().filter(is_factor).flat_map(|y| own().filter(move |&x| x != y).map(move |x| Plane { x, y })).collect()
}

/// The polynomial, and the bound on the real part.
fn recognised(plane: Plane, body: &Formula) -> Option<(Plane, Poly, Bound)> {
    realqe_work::spend(30 * body.conjuncts().len() as u64);
    let own = body.conjuncts().iter().filter(|part| part.mentions_any(&plane.variables()));
    let (equations, bounds): (Vec<&Formula>, Vec<&Formula>) = own.partition(|part| is_equation(part));
    let ([_, _], [bound]) = (&equations[..], &bounds[..]) else { return None };
    let (_, bound) = Bound::of(bound, plane.x)
        .filter(|(side, own)| *side == Side::Left && own.is_closed && !bound.mentions(plane.y))?;
    let both = Formula::and(equations.iter().copied().cloned());
    let mut on_real_axis = equations.iter().filter_map(|equation| Some(equation.as_atom()?.0.coefficient(plane.y, 0)));
    Some((plane, on_real_axis.find(|p| plane.is_root(p) == both)?, bound))
}

/// When the polynomial has a root from the symbolic margin on, by the sign of its leading coefficient, and the facts from
/// which that follows.
fn instability(symbols: &Symbols, p: &Poly) -> (Formula, Vec<Fact>) {
    let (plane, margin) = (symbols.plane, Poly::var(symbols.margin));
    let (degree, leading) = (p.degree(plane.x), p.leading_coefficient(plane.x));
    let [is_root, vanishes] = [plane.is_root_from(p, &margin), Formula::atom(leading.clone(), Signs::ZERO)];
    if degree == 0 {
        let rootless = Knowledge::new(&[!&vanishes]).refute(&plane.variables(), &is_root);
        return (vanishes, vec![rootless, plane.witness(p, &margin, [margin.clone(), Poly::zero()])]);
    }
    let (mut cases, mut facts) = (Vec::new(), Vec::new());
    for (signs, p) in [(Signs::POSITIVE, p.clone()), (Signs::NEGATIVE, -p)] {
        let guard = Formula::atom(leading.clone(), signs);
        if guard.as_constant() != Some(false) {
            let criterion = symbols.criterion(&p, &margin);
            cases.push(Formula::and([guard, !criterion.is_stable]));
            facts.extend(criterion.facts);
        }
    }
    if !leading.is_constant() {
        let (lower, same_roots) = plane.truncation(p, degree);
        let knowledge = Knowledge::new(std::slice::from_ref(&vanishes)).with([same_roots]);
        let carried = knowledge.equate(&is_root, &plane.is_root_from(&lower, &margin));
        let context = [vanishes.clone()];
        let (is_unstable, of_lower) = instability(symbols, &lower);
        facts
            .extend(carried.under_exists(&plane.variables(), &context).both_ways(&context).into_iter().chain(of_lower));
        cases.push(Formula::and([vanishes, is_unstable]));
    }
    (Formula::or(cases), facts)
}
