//! Splits a query into the cases that Sturm's theorem leaves out, and the one that it covers: an interval of positive
//! length, a leading coefficient that is not zero, and a polynomial that is not zero at the ends.

use crate::interval::{Bound, SIDES};
use crate::query::Query;
use crate::{perturbation, theorem};
use realqe_algebra::{Poly, Sign, Var};
use realqe_formula::{Formula, Signs};
use realqe_linear::Knowledge;
use realqe_proof::{Fact, Identity, Rewrite, Side};
use realqe_rewrite::{Eliminator, Tactics};

/// Virtual substitution reaches this far.
pub(crate) const QUADRATIC: u32 = 2;

pub(crate) fn eliminate(query: &Query, tactics: Tactics) -> Rewrite {
    let case = Case { tactics, premises: Vec::new() };
    match query.signs {
        Signs::NEGATIVE if query.degree() > QUADRATIC => perturbation::eliminate(query, |weak| case.eliminate(weak)),
        _ => case.eliminate(query),
    }
}

/// The polynomial without its leading term, and the identity that relates the two.
pub(crate) fn truncation(p: &Poly, x: Var) -> (Poly, Identity) {
    let (leading, power) = (p.leading_coefficient(x), Poly::var(x).pow(p.degree(x)));
    let rest = p - &leading * &power;
    let identity = Identity::new().plus(-1, [p]).plus(1, [&leading, &power]).plus(1, [&rest]);
    (rest, identity)
}

/// A branch of the tree of cases. Its rewrites rely on its premises.
struct Case {
    tactics: Tactics,
    premises: Vec<Formula>,
}

impl Case {
    /// Beyond degree 2, not for `p < 0`.
    fn eliminate(&self, query: &Query) -> Rewrite {
        if query.degree() <= QUADRATIC {
            return self.by_substitution(&query.formula());
        }
        let Some((length, identity)) = query.interval.length() else { return self.by_leading_coefficient(query) };
        let is_proper = Formula::atom(length, Signs::POSITIVE);
        self.split(&is_proper, |case| case.by_leading_coefficient(query), |case| case.at_one_point(query, identity))
    }

    fn split(
        &self,
        condition: &Formula,
        then: impl FnOnce(&Self) -> Rewrite,
        otherwise: impl FnOnce(&Self) -> Rewrite,
    ) -> Rewrite {
        if let Some(holds) = self.truth(condition) {
            return if holds { then(self) } else { otherwise(self) };
        }
        let assuming = |premise| Self { premises: [&self.premises[..], &[premise]].concat(), ..*self };
        let (holds, fails) = (assuming(condition.clone()), assuming(!condition));
        let (first, second) = (then(&holds), otherwise(&fails));
        let knowledge = self.knowledge().with(first.both_ways(&holds.premises)).with(second.both_ways(&fails.premises));
        knowledge.equate(&first.from, &condition.ite(&first.to, &second.to))
    }

    /// What the premises on the same polynomial say of an atom.
    fn truth(&self, atom: &Formula) -> Option<bool> {
        let known = self.premises.iter().filter(|premise| premise.node() == atom.node());
        let possible = known.fold(Signs::ANY, |possible, premise| possible & premise.signs());
        let is_decided = possible.is_within(atom.signs()) || !possible.meets(atom.signs());
        atom.as_constant().or(is_decided.then(|| possible.meets(atom.signs())))
    }

    fn knowledge(&self) -> Knowledge {
        Knowledge::new(&self.premises)
    }

    fn by_substitution(&self, formula: &Formula) -> Rewrite {
        Eliminator::new(self.tactics, None).eliminate(formula, &self.premises)
    }

    /// Gives the query another body, which is equivalent by the identity.
    fn restated(&self, query: &Query, body: Formula, identity: Identity) -> Rewrite {
        Rewrite::by_signs(query.body(), body, move || vec![identity.clone()])
            .under_exists(&[query.variable()], &self.premises)
    }

    /// An interval without length has at most its lower end.
    fn at_one_point(&self, query: &Query, length: Identity) -> Rewrite {
        let ends = query.interval.lower.iter().map(|bound| Formula::atom(bound.polynomial.clone(), Signs::ZERO));
        let pinned = self.restated(query, Formula::and(ends.chain([query.body()])), length);
        let rest = self.by_substitution(&pinned.to);
        pinned.then(rest)
    }

    fn by_leading_coefficient(&self, query: &Query) -> Rewrite {
        let leading = query.polynomial.leading_coefficient(query.variable());
        let truncated = |case: &Self| {
            let (polynomial, identity) = truncation(&query.polynomial, query.variable());
            let lower = Query { polynomial, ..query.clone() };
            case.restated(query, lower.body(), identity).then(case.eliminate(&lower))
        };
        let of_full_degree = |case: &Self| match query.signs {
            Signs::NON_ZERO => case.true_at_end(query, Side::Left),
            _ => case.by_ends(query, &SIDES),
        };
        self.split(&Formula::atom(leading, Signs::NON_ZERO), of_full_degree, truncated)
    }

    /// Splits on the polynomial's sign at each of these ends.
    fn by_ends(&self, query: &Query, sides: &[Side]) -> Rewrite {
        let Some((&side, others)) = sides.split_first() else { return theorem::eliminate(query, &self.premises) };
        let (x, interval) = (query.variable(), &query.interval);
        let bound = interval.bound(side);
        let has = |signs| match bound {
            Some(bound) => Formula::atom(bound.value(&query.polynomial, x).0, signs),
            None => {
                let leading = query.polynomial.leading_coefficient(x);
                Formula::atom(if side == Side::Left && query.degree() % 2 == 1 { -leading } else { leading }, signs)
            }
        };
        let unless_zero = |case: &Self| match bound {
            Some(bound) if !bound.is_closed => {
                case.split(&has(Signs::ZERO), |case| case.deflated(query, bound), |case| case.by_ends(query, others))
            }
            _ => case.by_ends(query, others),
        };
        // Zero is of no use at an open end, and does not occur at an infinite one.
        let useful =
            if bound.is_some_and(|bound| bound.is_closed) { query.signs } else { query.signs & Signs::NON_ZERO };
        self.split(&has(useful), |case| case.true_at_end(query, side), unless_zero)
    }

    fn true_at_end(&self, query: &Query, side: Side) -> Rewrite {
        let (interval, body) = (&query.interval, query.body());
        let knowledge = self
            .knowledge()
            .with([Fact::introduce(&[query.variable()], &body), interval.inside_suffices(side, &body)])
            .with(interval.substitutions(side, &query.has(Signs::NEGATIVE)))
            .with(interval.substitutions(side, &query.has(Signs::ZERO)));
        let holds = interval.conclude_at(side, &knowledge, vec![query.formula()]);
        self.knowledge().with([holds]).equate(&query.formula(), &Formula::constant(true))
    }

    /// Divides out the root at an open end. The bound's polynomial is positive inside, so the signs stay.
    fn deflated(&self, query: &Query, bound: &Bound) -> Rewrite {
        let (x, p) = (query.variable(), &query.polynomial);
        let division = p.pseudo_divide(&bound.polynomial, x);
        let scale = bound.polynomial.leading_coefficient(x).constant_term().pow(division.power);
        let quotient = if scale.sign() == Sign::Negative { -&division.quotient } else { division.quotient.clone() };
        let identity = Identity::new()
            .plus(-scale, [p])
            .plus(1, [&division.quotient, &bound.polynomial])
            .plus(1, [&division.remainder]);
        let lower = Query { polynomial: quotient, ..query.clone() };
        self.restated(query, lower.body(), identity).then(self.eliminate(&lower))
    }
}
