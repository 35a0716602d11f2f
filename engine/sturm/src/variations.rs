//! The number of sign variations in the sequence, and how it changes at a point: by one at a root, and else not at all.

use crate::chain::{Chain, Gap, derivative};
use crate::interval::SIDES;
use realqe_algebra::{Poly, Var};
use realqe_formula::{Formula, Signs};
use realqe_linear::Knowledge;
use realqe_proof::{Fact, Side, far, near};

/// For each m up to one more than the number of terms, that at least m of them hold.
fn at_least(terms: &[Formula]) -> Vec<Formula> {
    let mut counts: Vec<Formula> = (0..terms.len() + 2).map(|m| Formula::constant(m == 0)).collect();
    for term in terms {
        for m in (1..counts.len()).rev() {
            counts[m] = Formula::or([counts[m].clone(), Formula::and([term.clone(), counts[m - 1].clone()])]);
        }
    }
    counts
}

/// That a vanishes to a higher order than b, so that b/a has a pole.
fn is_pole(a: &Poly, b: &Poly, x: Var) -> Formula {
    (0..=b.degree(x) as usize).rev().fold(Formula::constant(false), |later, order| {
        let [a, b] = [a, b].map(|p| Formula::atom(derivative(p, x, order), Signs::ZERO));
        Formula::and([a, Formula::or([!b, later])])
    })
}

/// The variations at the point, or just beside it.
pub(crate) struct Count {
    /// For each j, whether one lies between `Sⱼ₊₁` and `Sⱼ`.
    terms: Vec<Formula>,
    pub at_least: Vec<Formula>,
}

impl Count {
    fn new(terms: Vec<Formula>) -> Self {
        Self { at_least: at_least(&terms), terms }
    }

    fn map(&self, change: impl Fn(&Formula) -> Formula) -> Self {
        Self::new(self.terms.iter().map(change).collect())
    }

    fn equals(&self, other: &Self) -> Formula {
        Formula::and(self.at_least.iter().zip(&other.at_least).map(|(own, other)| own.iff(other)))
    }
}

pub(crate) struct Variations<'a> {
    chain: &'a Chain,
    gaps: &'a [Gap],
    pub here: Count,
    /// This is the count that an induction follows, since it does not dip at a multiple root.
    pub after: Count,
}

impl<'a> Variations<'a> {
    /// Only a member of full degree counts with its successor. A successor that is zero counts as a variation, and then
    /// the next pair does not.
    pub fn new(chain: &'a Chain, gaps: &'a [Gap]) -> Self {
        let term = |j: usize| {
            let varies = |signs: Signs| {
                let [upper, lower] = [j + 1, j].map(|index| Formula::atom(chain.members[index].clone(), signs));
                Formula::and([upper, !lower])
            };
            Formula::and([chain.is_regular(j + 1), Formula::or([varies(Signs::POSITIVE), varies(Signs::NEGATIVE)])])
        };
        let here = Count::new((0..chain.degree()).map(term).collect());
        let after = here.map(|term| near(term, chain.variable, Side::Right));
        Self { chain, gaps, here, after }
    }

    fn is_root(&self) -> Formula {
        Formula::atom(self.chain.members[self.chain.degree()].clone(), Signs::ZERO)
    }

    /// That there are at least m variations just before the point, in terms of those just after it.
    pub fn before(&self, m: usize) -> Formula {
        let counts = &self.after.at_least;
        Formula::or([counts[m].clone(), Formula::and([self.is_root(), counts[m.saturating_sub(1)].clone()])])
    }

    /// All that an induction needs to know of a point, and of the infinities.
    pub fn facts(&self) -> Vec<Fact> {
        let x = self.chain.variable;
        let left = self.after.map(|term| near(term, x, Side::Left));
        let drops = Formula::and(left.at_least.iter().enumerate().map(|(m, count)| count.iff(&self.before(m))));
        let has_common_root = |j: usize| {
            Formula::and(self.chain.members[j..=j + 1].iter().map(|member| Formula::atom(member.clone(), Signs::ZERO)))
        };
        let mut facts = vec![
            self.compared(&left, |_| Formula::constant(false)).prove([drops]),
            self.compared(&self.here, has_common_root).prove([self.is_root(), self.here.equals(&self.after)]),
            termwise(&self.after.map(|term| near(term, x, Side::Right)), &self.after),
        ];
        for side in SIDES {
            let [after, here] = [&self.after, &self.here].map(|count| count.map(|term| far(term, x, side)));
            facts.push(termwise(&after, &here));
        }
        facts
    }

    /// How another count differs from the one after the point, pair by pair, for pairs that are not excepted.
    ///
    /// A pair's variation differs only at a pole. Then the pair above has no pole, and its variation makes up for it,
    /// because its ends have opposite signs. So all that is left of the difference is a pole of `p′/p`.
    fn compared(&self, other: &Count, is_excepted: impl Fn(usize) -> Formula) -> Knowledge {
        let Chain { variable, members } = self.chain;
        let has_pole = |j: usize| is_pole(&members[j + 1], &members[j], *variable);
        let (own, other) = (&self.after.terms, &other.terms);
        let step = |gap: &Gap| {
            let j = gap.index;
            let agrees = Formula::or([has_pole(j), own[j].iff(&other[j])]);
            let outcome = match gap.degree {
                Some(k @ 1..) => {
                    let next = k - 1;
                    let cancels = Formula::and([!has_pole(j), !own[j].iff(&own[next]), !other[j].iff(&other[next])]);
                    Formula::and([!is_excepted(next), has_pole(next).ite(&cancels, &agrees)])
                }
                Some(0) => agrees,
                None => Formula::and([!has_pole(j), agrees]),
            };
            let knowledge = Knowledge::new(&gap.guard).with(gap.facts.iter().cloned());
            [knowledge.prove([gap.principals.clone()]), knowledge.prove([is_excepted(j), outcome])]
        };
        let top = self.chain.degree() - 1;
        let knowledge = Knowledge::new(&[self.chain.is_regular(top + 1)]);
        let at_top = knowledge.prove([has_pole(top).iff(&self.is_root())]);
        knowledge.with([at_top]).with(self.gaps.iter().flat_map(step))
    }
}

/// That two counts are equal, whose terms say the same.
fn termwise(first: &Count, second: &Count) -> Fact {
    let nothing = Knowledge::new(&[]);
    nothing
        .with(first.terms.iter().zip(&second.terms).map(|(a, b)| nothing.prove([a.iff(b)])))
        .prove([first.equals(second)])
}
