//! A strict inequality by a weak one: p is negative somewhere if `p + ε ≤ 0` somewhere, for all small positive ε.

use crate::query::Query;
use realqe_algebra::Poly;
use realqe_formula::{Formula, Signs, fresh_variables};
use realqe_linear::Knowledge;
use realqe_proof::{Fact, Identity, Rewrite, Side, Split, near};

pub(crate) fn eliminate(strict: &Query, eliminate_weak: impl FnOnce(&Query) -> Rewrite) -> Rewrite {
    let (x, body) = (strict.variable(), strict.body());
    let epsilon = fresh_variables(body.variables()).next().expect("fresh variables do not run out");
    let weak =
        Query { polynomial: &strict.polynomial + Poly::var(epsilon), signs: Signs::NON_POSITIVE, ..strict.clone() };
    let solved = eliminate_weak(&weak);
    let to_zero = vec![(epsilon, Poly::zero())];
    let answer = near(&solved.to, epsilon, Side::Right).substitute(&to_zero);

    let is_positive = Formula::atom(epsilon.into(), Signs::POSITIVE);
    let for_small_epsilon =
        |formula: &Formula| Split::new(epsilon, formula, Side::Left).after_suffices().instantiate(to_zero.clone());
    let knowledge = Knowledge::new(&[])
        .with(solved.both_ways(&[]))
        .with([strict, &weak].map(|query| Fact::introduce(&[x], &query.body())));

    // Where p < 0, a small ε has p + ε < 0, and so the weak answer holds.
    let absurd = Formula::and([is_positive.clone(), weak.has(Signs::NEGATIVE), !&solved.to]);
    let inside = knowledge.assuming([strict.interval.with(Formula::constant(true))]);
    let forward = knowledge
        .with([for_small_epsilon(&absurd), inside.refute(&[epsilon], &absurd)])
        .prove([!&body, answer.clone()])
        .generalise(&[x], &body);

    // If the weak answer holds for a positive ε, then p ≤ −ε somewhere.
    let sum = Identity::new().plus(-1, [&weak.polynomial]).plus(1, [&strict.polynomial]).plus(1, [&epsilon.into()]);
    let is_less = Fact::signs(vec![!&is_positive, weak.has(Signs::POSITIVE), strict.has(Signs::NEGATIVE)], vec![sum]);
    let nowhere = knowledge.assuming([!strict.formula()]);
    let no_point = nowhere.assuming([is_positive.clone()]).with([is_less]).refute(&[x], &weak.body());
    let witnessed = Formula::and([is_positive, solved.to]);
    let no_epsilon = nowhere.with([no_point]).refute(&[epsilon], &witnessed);
    let backward = knowledge.with([for_small_epsilon(&witnessed), no_epsilon]).prove([!&answer, strict.formula()]);
    Rewrite::by_facts(strict.formula(), answer, forward, backward)
}
