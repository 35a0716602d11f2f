//! Sturm's theorem: there is a root in the interval if and only if its lower end has more variations than its upper end.

use crate::answer;
use crate::chain::{Chain, Gap};
use crate::interval::{Interval, SIDES};
use crate::knowledge::Knowledge;
use crate::query::Query;
use crate::variations::Variations;
use realqe_algebra::Poly;
use realqe_formula::{Formula, Signs};
use realqe_proof::{Fact, Rewrite, Side};

/// The premises say that the interval has a positive length, that the leading coefficient is not zero, and that the
/// polynomial is not zero at a finite end. For `p ≤ 0`, they say that it is positive at both ends.
pub(crate) fn eliminate(query: &Query, premises: &[Formula]) -> Rewrite {
    let interval = &query.interval;
    let at_ends = |formula: Formula| SIDES.into_iter().flat_map(move |side| interval.substitutions(side, &formula));
    let knowledge = Knowledge::new(premises)
        .with([Signs::ZERO, Signs::NEGATIVE].into_iter().flat_map(|signs| at_ends(query.has(signs))));
    let root = Query { signs: Signs::ZERO, ..query.clone() };
    let by_root = if query.signs == Signs::ZERO {
        Rewrite::same(&root.formula())
    } else {
        by_continuity(query, &root, &knowledge)
    };

    let chain = Chain::new(&query.polynomial, query.variable());
    let gaps = chain.gaps();
    let variations = Variations::new(&chain, &gaps);
    let infinite: Vec<Side> = SIDES.into_iter().filter(|&side| interval.bound(side).is_none()).collect();
    let knowledge =
        knowledge.with(variations.facts(&infinite)).with(variations.here.at_least.iter().cloned().flat_map(at_ends));
    let (by_count, never_rises) = by_counting(&root, &variations, &knowledge);

    let constraints: Vec<Fact> = gaps.iter().flat_map(|gap| constraints(gap, interval)).chain(never_rises).collect();
    let short = answer::shortened(&by_count.to, premises, &constraints, &vocabulary(&chain, interval));
    by_root.then(by_count).then(short)
}

/// A polynomial that is positive at the lower end stays so up to a root.
fn by_continuity(weak: &Query, root: &Query, knowledge: &Knowledge) -> Rewrite {
    let x = weak.variable();
    let knowledge = knowledge.with([weak, root].map(|query| Fact::introduce(&[x], &query.body())));
    let forward = knowledge
        .assuming([!root.formula()])
        .refute_by_induction(x, &weak.body(), Side::Left)
        .generalise(&[x], &weak.body());
    let backward = knowledge.assuming([!weak.formula()]).refute(x, &root.body());
    Rewrite::by_facts(weak.formula(), root.formula(), forward, backward)
}

/// The theorem, and the facts that the upper end has no more variations than the lower one.
fn by_counting(root: &Query, variations: &Variations, knowledge: &Knowledge) -> (Rewrite, Vec<Fact>) {
    let (x, interval, body) = (root.variable(), &root.interval, root.body());
    let [lower, upper] =
        SIDES.map(|side| variations.here.at_least.iter().map(|count| interval.at(side, count)).collect::<Vec<_>>());
    let answer = Formula::and(upper.iter().zip(&lower[1..]).map(|(upper, more)| upper.implies(more)));
    let rootless = knowledge.assuming([!root.formula()]).with([Fact::introduce(&[x], &body)]);
    let somewhere = interval.inside_suffices(Side::Right, &interval.with(Formula::constant(true)));
    let (mut between, mut never_rises, mut never_falls) = (Vec::new(), Vec::new(), Vec::new());
    for m in 1..lower.len() {
        let (many, few) = (interval.with(variations.before(m)), interval.with(!&variations.after.at_least[m]));
        // No point has more variations before it than the lower end, or fewer after it than the upper end.
        let bounds = [
            knowledge.assuming([!&lower[m]]).refute_by_induction(x, &many, Side::Left),
            knowledge.assuming([upper[m].clone()]).refute_by_induction(x, &few, Side::Right),
        ];
        let is_empty = knowledge
            .without_facts()
            .assuming([!&lower[m], upper[m].clone()])
            .with(bounds.clone())
            .refute(x, &interval.with(Formula::constant(true)));
        never_rises.push(interval.conclude_at(
            Side::Right,
            &knowledge.without_facts().with([is_empty, somewhere.clone()]),
            vec![!&upper[m], lower[m].clone()],
        ));
        between.extend(bounds);

        // Without a root, no point has fewer variations than the lower end. That goes for those near the upper end.
        let keeps =
            rootless.assuming([lower[m].clone()]).refute_by_induction(x, &few, Side::Left).generalise(&[x], &few);
        let near_end = rootless.with([keeps, interval.inside_suffices(Side::Right, &few)]);
        never_falls.push(interval.conclude_at(Side::Right, &near_end, vec![!&lower[m], upper[m].clone()]));
    }
    let premises = knowledge.without_facts();
    let forward = premises.with(between).assuming([!&answer]).refute(x, &body);
    let backward = premises.with(never_falls).prove([!&answer, root.formula()]);
    (Rewrite::by_facts(root.formula(), answer, forward, backward), never_rises)
}

/// What the structure theorem says of the principal coefficients, and of the members at the finite ends.
fn constraints(gap: &Gap, interval: &Interval) -> Vec<Fact> {
    let mut constraints =
        vec![Knowledge::new(&gap.guard).with(gap.facts.iter().cloned()).prove([gap.principals.clone()])];
    for side in SIDES.into_iter().filter(|&side| interval.bound(side).is_some()) {
        for fact in &gap.of_values {
            let substitutions = fact.clause().iter().flat_map(|literal| interval.substitutions(side, literal));
            let knowledge = Knowledge::new(&[]).with(substitutions).with([fact.clone()]);
            let clause = fact.clause().iter().map(|literal| interval.at(side, literal)).collect();
            constraints.push(interval.conclude_at(side, &knowledge, clause));
        }
    }
    constraints
}

/// The principal coefficients and the values at the finite ends, whose signs decide the number of roots.
fn vocabulary(chain: &Chain, interval: &Interval) -> Vec<Poly> {
    let bounds = SIDES.into_iter().filter_map(|side| interval.bound(side));
    let values = bounds.flat_map(|bound| chain.members.iter().map(|member| bound.value(member, chain.variable).0));
    (0..=chain.degree()).map(|index| chain.principal(index)).chain(values).collect()
}
