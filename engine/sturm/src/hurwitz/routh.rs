//! Routh's table without fractions, and what follows from its recurrence by signs.
//!
//! The rows `Rₙ` and `Rₙ₋₁` are the even and odd parts of p. With rⱼ the leading coefficient of `Rⱼ`, and d that of
//! `Rⱼ₊₂`, or 1 for the first two steps:
//!
//! ```text
//! rⱼ·Rⱼ₊₁ = rⱼ₊₁·z·Rⱼ + d·Rⱼ₋₁
//! ```

use super::plane::Plane;
use realqe_algebra::Poly;
use realqe_formula::{Formula, Signs};
use realqe_proof::{Fact, Identity};

pub(super) struct Table {
    plane: Plane,
    polynomial: Poly,
    /// By degree, as polynomials in the real part.
    pub rows: Vec<Poly>,
}

/// One use of the recurrence.
struct Step<'a> {
    above: &'a Poly,
    own: &'a Poly,
    below: Poly,
    /// rⱼ, rⱼ₊₁ and d.
    weights: [Poly; 3],
}

fn has(polynomial: &Poly, signs: Signs) -> Formula {
    Formula::atom(polynomial.clone(), signs)
}

impl Table {
    /// For a polynomial in x whose coefficients are distinct variables.
    pub fn new(plane: Plane, polynomial: &Poly) -> Self {
        let (x, degree) = (plane.x, polynomial.degree(plane.x));
        let part = |top: u32| {
            Poly::sum((0..=top).rev().step_by(2).map(|k| polynomial.coefficient(x, k) * Poly::var(x).pow(k)))
        };
        let mut rows = vec![part(degree), part(degree - 1)];
        for done in 1..degree as usize {
            let [above, own] = [&rows[done - 1], &rows[done]];
            let combination = own.leading_coefficient(x) * above - above.leading_coefficient(x) * Poly::var(x) * own;
            let divisor = if done < 3 { Poly::one() } else { rows[done - 2].leading_coefficient(x) };
            rows.push(combination.divide_exact(&divisor).expect("the entries are minors of Hurwitz's matrix"));
        }
        rows.reverse();
        Self { plane, polynomial: polynomial.clone(), rows }
    }

    pub fn degree(&self) -> usize {
        self.rows.len() - 1
    }

    pub fn lead(&self, row: usize) -> Poly {
        self.rows[row].leading_coefficient(self.plane.x)
    }

    /// That the rows from this one up have positive leading coefficients. From row 0, that is Hurwitz's criterion.
    pub fn is_positive_from(&self, row: usize) -> Formula {
        Formula::and((row..=self.degree()).map(|row| has(&self.lead(row), Signs::POSITIVE)))
    }

    /// That no entry is negative.
    pub fn is_non_negative(&self) -> Formula {
        let entries = self.rows.iter().flat_map(|row| row.coefficients(self.plane.x));
        Formula::and(entries.map(|entry| Formula::atom(entry, Signs::NON_NEGATIVE)))
    }

    fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        (0..self.degree()).map(|j| Step {
            above: &self.rows[j + 1],
            own: &self.rows[j],
            below: if j == 0 { Poly::zero() } else { self.rows[j - 1].clone() },
            weights: [
                self.lead(j),
                self.lead(j + 1),
                if j + 2 < self.degree() { self.lead(j + 2) } else { Poly::one() },
            ],
        })
    }

    /// The recurrence for each entry. Positive leads make all entries non-negative, from the bottom up. And where a
    /// lead is zero, the row below is non-negative only if that whole row is zero.
    pub fn facts_on_entries(&self) -> Vec<Fact> {
        let (x, mut facts) = (self.plane.x, Vec::new());
        for Step { above, own, below, weights: [lead, lead_above, divisor] } in self.steps() {
            let shifted = Poly::var(x) * own;
            for power in (0..=above.degree(x)).rev().step_by(2) {
                let [above, own, below] = [above, &shifted, &below].map(|row| row.coefficient(x, power));
                let identity =
                    Identity::new().plus(-1, [&lead, &above]).plus(1, [&lead_above, &own]).plus(1, [&divisor, &below]);
                let denied = [
                    has(&lead_above, Signs::NON_POSITIVE),
                    has(&divisor, Signs::NON_POSITIVE),
                    has(&own, Signs::NEGATIVE),
                    has(&below, Signs::NEGATIVE),
                ];
                let cases = [
                    [has(&lead, Signs::NON_POSITIVE), has(&above, Signs::NON_NEGATIVE)],
                    [has(&lead, Signs::NON_ZERO), has(&own, Signs::ZERO)],
                ];
                facts.extend(cases.map(|case| Fact::signs([&denied[..], &case].concat(), vec![identity.clone()])));
            }
        }
        facts
    }

    /// The recurrence at a complex point. Where two neighbouring rows vanish, so do the next on either side, and p.
    pub fn facts_on_roots(&self) -> Vec<Fact> {
        let plane = self.plane;
        let (x, y) = (Poly::var(plane.x), Poly::var(plane.y));
        let mut facts = Vec::new();
        for Step { above, own, below, weights: [lead, lead_above, divisor] } in self.steps() {
            let [[u, v], of_above, of_below] = [own, above, &below].map(|row| plane.parts(row));
            let outer =
                |part: usize| Identity::new().plus(-1, [&lead, &of_above[part]]).plus(1, [&divisor, &of_below[part]]);
            let identities = vec![
                outer(0).plus(1, [&lead_above, &x, &u]).plus(-1, [&lead_above, &y, &v]),
                outer(1).plus(1, [&lead_above, &x, &v]).plus(1, [&lead_above, &y, &u]),
            ];
            let clause = vec![
                has(&lead, Signs::ZERO),
                has(&divisor, Signs::ZERO),
                !plane.is_root(own),
                plane.is_root(above).iff(&plane.is_root(&below)),
            ];
            facts.push(Fact::signs(clause, identities));
        }
        let (first, second) = (&self.rows[self.degree()], &self.rows[self.degree() - 1]);
        let [whole, of_first, of_second] = [&self.polynomial, first, second].map(|row| plane.parts(row));
        let sums = (0..2).map(|part| {
            Identity::new().plus(-1, [&whole[part]]).plus(1, [&of_first[part]]).plus(1, [&of_second[part]])
        });
        let clause = vec![!plane.is_root(second), plane.is_root(first).iff(&plane.is_root(&self.polynomial))];
        facts.push(Fact::signs(clause, sums.collect()));
        facts
    }

    /// With `Wⱼ = Re(Rⱼ·conj Rⱼ₋₁)`, the recurrence gives `rⱼ·Wⱼ₊₁ = rⱼ₊₁·x·|Rⱼ|² + d·Wⱼ`. So no W is negative in the
    /// right half-plane. At a root of p, `Wₙ = −|Rₙ₋₁|²`, so the first two rows vanish there.
    pub fn facts_on_the_right_half_plane(&self) -> Vec<Fact> {
        let (plane, x) = (self.plane, Poly::var(self.plane.x));
        let inner = |a: &Poly, b: &Poly| Poly::sum(plane.parts(a).iter().zip(plane.parts(b)).map(|(a, b)| a * b));
        let mut facts = Vec::new();
        for Step { above, own, below, weights } in self.steps() {
            let ([u, v], [lead, lead_above, divisor]) = (plane.parts(own), &weights);
            let (upper, lower) = (inner(above, own), inner(own, &below));
            let identity = Identity::new()
                .plus(-1, [lead, &upper])
                .plus(1, [divisor, &lower])
                .plus(1, [lead_above, &x, &u, &u])
                .plus(1, [lead_above, &x, &v, &v]);
            let clause = weights.iter().map(|weight| has(weight, Signs::NON_POSITIVE));
            let clause = clause.chain([
                has(&x, Signs::NEGATIVE),
                has(&lower, Signs::NEGATIVE),
                has(&upper, Signs::NON_NEGATIVE),
            ]);
            facts.push(Fact::signs(clause.collect(), vec![identity]));
        }
        let second = &self.rows[self.degree() - 1];
        let (top, [u, v], [real, imaginary]) =
            (inner(&self.rows[self.degree()], second), plane.parts(second), plane.parts(&self.polynomial));
        let identity = Identity::new()
            .plus(1, [&top])
            .plus(1, [&u, &u])
            .plus(1, [&v, &v])
            .plus(-1, [&real, &u])
            .plus(-1, [&imaginary, &v]);
        facts.push(Fact::signs(
            vec![!plane.is_root(&self.polynomial), has(&top, Signs::NEGATIVE), plane.is_root(second)],
            vec![identity],
        ));
        facts
    }
}
