//! A degree shift beside bounds. Where the atoms of high degree have only even powers of x, its square becomes the
//! variable, and virtual substitution says which values that has. A specification on a band of frequencies is of this kind.

use super::blocks::reduced_by;
use crate::schedule::Goal;
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, View, fresh_variables};
use realqe_linear::Knowledge;
use realqe_proof::{Fact, Label, Rewrite};
use realqe_rewrite::{Eliminator, Equations, Reach, Tactics};

/// Substitution takes a square as it is.
const QUADRATIC: u32 = 2;

pub(crate) fn by_even_powers(goal: &Goal) -> Option<Rewrite> {
    let tactics = goal.options.tactics(Reach::Quadratic);
    let step = |block: &Formula| {
        let View::Exists(variables, body) = block.view() else { return None };
        (!body.is_quantified()).then(|| variables.iter().find_map(|&x| shifted(variables, &body, x, tactics)))?
    };
    reduced_by(&step, goal)
}

/// `∃x (E(x²) ∧ B(x)) ↔ ∃x (E(x) ∧ ∃z (z² = x ∧ B(z)))`, with z eliminated.
fn shifted(variables: &[Var], body: &Formula, x: Var, tactics: Tactics) -> Option<Rewrite> {
    let is_even = |p: &Poly| p.terms().all(|term| term.powers().all(|(own, exponent)| own != x || exponent % 2 == 0));
    let degree = |parts: &[&Formula]| parts.iter().flat_map(|part| part.polynomials()).map(|p| p.degree(x)).max();
    realqe_work::spend(100 * u64::from(body.size()));
    let (even, bounds): (Vec<_>, Vec<_>) =
        body.conjuncts().iter().partition(|part| part.polynomials().iter().all(is_even));
    (degree(&even)? > QUADRATIC && degree(&bounds)? == 1).then_some(())?;
    let halved = Formula::and(even.into_iter().cloned()).map_atoms(&[x], &mut |p, signs| {
        let coefficients: Vec<Poly> = p.coefficients(x).into_iter().step_by(2).collect();
        Formula::atom(Poly::from_coefficients(x, &coefficients), signs)
    });

    let z = fresh_variables(&[variables, body.variables()].concat()).next()?;
    let (to_root, square): (_, Equations) =
        (vec![(x, Poly::var(z))], [(x, Poly::var(z).pow(2).into())].into_iter().collect());
    let is_root = Formula::and(bounds.iter().map(|bound| bound.substitute(&to_root)).chain(square.atoms().to_vec()));
    let range = Eliminator::new(tactics, None).eliminate(&Formula::exists([z], is_root.clone()), &[]);
    let new_body = Formula::and([halved.clone(), range.to.clone()]);
    let [from, to] = [body, &new_body].map(|body| Formula::exists(variables.to_vec(), body.clone()));

    let knowledge = Knowledge::new(&[]).with(range.both_ways(&[]));
    let introductions = [Fact::introduce(&[z], &is_root), Fact::introduce(variables, &new_body)];
    let at_square = knowledge.with(introductions).prove([!&is_root, !&halved, to.clone()]);
    let at_square = at_square.instantiate(vec![(x, Poly::var(x).pow(2)), (z, x.into())]);
    let forward = Knowledge::new(&[!&to]).with([at_square]).refute(variables, body);
    let at_root =
        [Fact::introduce(variables, body).instantiate(to_root), square.rewrite(&halved).forward(square.atoms())];
    let no_root = Knowledge::new(&[halved, !&from]).with(at_root).refute(&[z], &is_root);
    let backward = knowledge.assuming([!&from]).with([no_root]).refute(variables, &new_body);
    let label = |fact: Fact| fact.labelled(Label::DegreeShift, Some(x), vec![body.clone(), new_body.clone()]);
    Some(Rewrite::by_facts(from, to, label(forward), label(backward)))
}
