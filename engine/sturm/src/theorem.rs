//! Sturm's theorem: there is a root in the interval if and only if its lower end has more variations than its upper end.

use crate::chain::{Chain, Gap};
use crate::interval::{Interval, SIDES};
use crate::query::Query;
use crate::variations::Variations;
use realqe_algebra::Poly;
use realqe_formula::{Formula, Signs};
use realqe_linear::Knowledge;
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
    let knowledge = knowledge.with(variations.facts()).with(variations.here.at_least.iter().cloned().flat_map(at_ends));
    let tally = Tally::new(interval, &variations, &knowledge);
    let by_count = tally.counts_roots(&root);

    // No interval has a negative number of roots. That rules out many sign conditions, which the Boolean
    // minimisation of the answer then takes as don't-cares.
    let outside: Vec<Interval> = SIDES.into_iter().filter_map(|side| interval.beyond(side)).collect();
    let never_rises = outside.iter().flat_map(|outside| Tally::new(outside, &variations, &knowledge).never_rises());
    let structure = gaps.iter().flat_map(|gap| constraints(gap, interval));
    let possible = Knowledge::new(premises).with(structure).with(tally.never_rises()).with(never_rises);
    let polynomials = vocabulary(&chain, interval);
    let answer = realqe_cells::separate(&polynomials, &possible.sign_conditions(&polynomials, &by_count.to));
    let short = possible.equate(&by_count.to, &answer);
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
    let backward = knowledge.assuming([!weak.formula()]).refute(&[x], &root.body());
    Rewrite::by_facts(weak.formula(), root.formula(), forward, backward)
}

/// The variations over an interval.
struct Tally<'a> {
    interval: &'a Interval,
    variations: &'a Variations<'a>,
    knowledge: &'a Knowledge,
    /// For each m, that this end has at least m.
    lower: Vec<Formula>,
    upper: Vec<Formula>,
    /// That no point has more just before it than the lower end has, or fewer just after it than the upper end.
    between: Knowledge,
}

impl<'a> Tally<'a> {
    fn new(interval: &'a Interval, variations: &'a Variations, knowledge: &'a Knowledge) -> Self {
        let (x, counts) = (interval.variable, &variations.here.at_least);
        let [lower, upper] = SIDES.map(|side| counts.iter().map(|count| interval.at(side, count)).collect::<Vec<_>>());
        let bounds = |m: usize| {
            let (many, few) = (interval.with(variations.before(m)), interval.with(!&variations.after.at_least[m]));
            [
                knowledge.assuming([!&lower[m]]).refute_by_induction(x, &many, Side::Left),
                knowledge.assuming([upper[m].clone()]).refute_by_induction(x, &few, Side::Right),
            ]
        };
        let between = knowledge.without_facts().with((1..counts.len()).flat_map(bounds));
        Self { interval, variations, knowledge, lower, upper, between }
    }

    /// For each m, that the lower end has at least m variations if the upper end has.
    fn never_rises(&self) -> Vec<Fact> {
        let inside = self.interval.with(Formula::constant(true));
        let for_count = |(lower, upper): (&Formula, &Formula)| {
            let is_empty = self.between.assuming([!lower, upper.clone()]).refute(&[self.interval.variable], &inside);
            let absurd =
                self.between.without_facts().with([is_empty, self.interval.inside_suffices(Side::Right, &inside)]);
            self.interval.conclude_at(Side::Right, &absurd, vec![!upper, lower.clone()])
        };
        self.lower.iter().zip(&self.upper).map(for_count).collect()
    }

    /// Sturm's theorem. The count drops at a root. Without one it stays, up to just before the upper end.
    fn counts_roots(&self, root: &Query) -> Rewrite {
        let (x, interval, body) = (root.variable(), self.interval, root.body());
        let drops = Formula::and(self.upper.iter().zip(&self.lower[1..]).map(|(upper, more)| upper.implies(more)));
        let rootless = self.knowledge.assuming([!root.formula()]).with([Fact::introduce(&[x], &body)]);
        let never_falls = |m: usize| {
            let few = interval.with(!&self.variations.after.at_least[m]);
            let stays = rootless.assuming([self.lower[m].clone()]).refute_by_induction(x, &few, Side::Left);
            let near_end = rootless.with([stays.generalise(&[x], &few), interval.inside_suffices(Side::Right, &few)]);
            interval.conclude_at(Side::Right, &near_end, vec![!&self.lower[m], self.upper[m].clone()])
        };
        let forward = self.between.assuming([!&drops]).refute(&[x], &body);
        let backward = self.between.without_facts().with((1..self.lower.len()).map(never_falls));
        let backward = backward.prove([!&drops, root.formula()]);
        Rewrite::by_facts(root.formula(), drops, forward, backward)
    }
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
    (0..=chain.degree())
        .map(|index| chain.principal(index))
        .chain(values)
        .filter(|polynomial| !polynomial.is_constant())
        .collect()
}
