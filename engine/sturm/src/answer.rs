//! Shortens a formula by Boolean reasoning on its signs, with the sign conditions that cannot occur as don't-cares.
//!
//! With a variable for each polynomial, the minimiser of answers does that, and never projects a discriminant.

use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Signs, fresh_variables};
use realqe_proof::{Fact, Hint, Rewrite};
use rustc_hash::FxHashMap;

/// An equivalent under the premises, whose atoms are on the polynomials of the vocabulary.
pub(crate) fn shortened(formula: &Formula, premises: &[Formula], constraints: &[Fact], vocabulary: &[Poly]) -> Rewrite {
    let clauses = constraints.iter().map(|fact| Formula::or(fact.clause().iter().cloned()));
    let known: Vec<Formula> = premises.iter().cloned().chain(clauses.clone()).collect();
    let whole = Formula::and(known.iter().chain([formula]).cloned());
    let names: Vec<(Var, Poly)> = fresh_variables(whole.variables()).zip(whole.polynomials()).collect();
    let name_of: FxHashMap<&Poly, Var> = names.iter().map(|(name, polynomial)| (polynomial, *name)).collect();
    let abstracted = |formula: &Formula| {
        formula.map_atoms(whole.variables(), &mut |polynomial, signs| Formula::atom(name_of[polynomial].into(), signs))
    };

    let atoms = vocabulary.iter().map(|polynomial| Formula::atom(polynomial.clone(), Signs::ZERO));
    let wanted = atoms.filter_map(|atom| Some(Poly::var(*name_of.get(atom.as_atom()?.0)?))).collect();
    let context: Vec<Formula> = known.iter().map(abstracted).collect();
    let short = realqe_cells::restate(&abstracted(formula), &context, wanted);

    let is_known =
        |(clause, fact): (Formula, &Fact)| Fact::resolve([clause.clone()], [Hint::Meaning(clause), fact.into()]);
    let hints: Vec<Hint> = clauses.zip(constraints).map(|constraint| is_known(constraint).into()).collect();
    let answer = short.to.substitute(&names);
    let [forward, backward] =
        [(formula, &answer, short.forward(&context)), (&answer, formula, short.backward(&context))].map(
            |(from, to, fact)| {
                let clause = premises.iter().chain([from]).map(|premise| !premise).chain([to.clone()]);
                Fact::resolve(clause, hints.iter().cloned().chain([fact.instantiate(names.clone()).into()]))
            },
        );
    Rewrite::by_facts(formula.clone(), answer, forward, backward)
}
