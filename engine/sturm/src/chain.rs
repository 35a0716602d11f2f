//! The Sturm-Habicht sequence of a polynomial, and its structure theorem as facts about signs.
//!
//! Let `A = Sⱼ₊₁` have the degree j + 1, with the leading coefficient s. Let `B = Sⱼ` have the degree k, with the
//! leading coefficient t, and let `e = j − k`. Then `Sᵢ = 0` for k < i < j, and
//!
//! ```text
//! s²ᵉ·Sₖ = ±(st)ᵉ·B        s²ᵉ⁺²·Sₖ₋₁ = ∓sᵉ·(tᵉ⁺²·A − Q·B)
//! ```
//!
//! See Basu, Pollack and Roy, Algorithms in Real Algebraic Geometry, section 8.3. With parameters each holds up to
//! multiples of the coefficients of B that vanish. Those come from Habicht's identity `s²⁽ʲ⁻ⁱ⁾·Sᵢ = Sᵢ(A, B)`.

use realqe_algebra::{Int, Poly, Var};
use realqe_formula::{Formula, Signs, fresh_variables};
use realqe_proof::{Fact, Identity};

/// Whether `(−1)^(m(m−1)/2)` is negative. That is the sign of a subresultant m places below the top of its sequence.
fn is_flipped(m: usize) -> bool {
    m % 4 >= 2
}

/// The signed subresultants of two polynomials whose degrees differ by one, by index. The last two are b and a.
fn signed_subresultants(a: &Poly, b: &Poly, x: Var) -> Vec<Poly> {
    let top = a.degree(x) as usize;
    let signed = |(index, member): (usize, Poly)| if is_flipped(top - index) { -member } else { member };
    a.subresultants(b, x).into_iter().enumerate().map(signed).chain([b.clone(), a.clone()]).collect()
}

pub(crate) fn derivative(polynomial: &Poly, x: Var, order: usize) -> Poly {
    (0..order).fold(polynomial.clone(), |derived, _| derived.derivative(x))
}

/// `Sₙ = p`, `Sₙ₋₁ = p′`, and the signed subresultants down to `S₀`.
pub(crate) struct Chain {
    pub variable: Var,
    pub members: Vec<Poly>,
}

/// The case in which `Sⱼ₊₁` has its full degree, and `Sⱼ` has a given one.
pub(crate) struct Gap {
    /// j.
    pub index: usize,
    /// k, unless `Sⱼ` vanishes.
    pub degree: Option<usize>,
    /// The atoms that define the case.
    pub guard: Vec<Formula>,
    /// What it says of the principal coefficients from `sⱼ` down to `sₖ`.
    pub principals: Formula,
    /// Each denies the guard, and relates the signs of derivatives of one order.
    pub facts: Vec<Fact>,
    /// Those of the facts that speak of the members themselves.
    pub of_values: Vec<Fact>,
}

/// `s^power·member = ±s^e·t^exponent·model + quotient·B + Σ bₗ·cofactorₗ`, over the coefficients bₗ that vanish.
#[derive(Default)]
struct Relation {
    member: Poly,
    power: u32,
    model: Poly,
    is_opposite: bool,
    /// Of s and t.
    exponents: [u32; 2],
    quotient: Poly,
    /// From `bⱼ` down.
    cofactors: Vec<Poly>,
}

/// Two neighbours A and B in the sequence, in the case that some leading coefficients of B vanish.
struct Pair<'a> {
    x: Var,
    a: &'a Poly,
    b: &'a Poly,
    /// The coefficient by which the sequence was divided below A. That is s, but 1 at the top.
    s: Poly,
    /// From `bⱼ` down, each with its power of x.
    vanishing: Vec<(Poly, Poly)>,
    /// B without those terms, and its leading coefficient.
    truncated: Poly,
    t: Poly,
    guard: Vec<Formula>,
}

impl Chain {
    pub fn new(polynomial: &Poly, x: Var) -> Self {
        Self { variable: x, members: signed_subresultants(polynomial, &polynomial.derivative(x), x) }
    }

    pub fn degree(&self) -> usize {
        self.members.len() - 1
    }

    pub fn principal(&self, index: usize) -> Poly {
        self.members[index].coefficient(self.variable, index as u32)
    }

    /// That the member has its full degree.
    pub fn is_regular(&self, index: usize) -> Formula {
        Formula::atom(self.principal(index), Signs::NON_ZERO)
    }

    /// Every case that the coefficients do not plainly rule out.
    pub fn gaps(&self) -> Vec<Gap> {
        let regular_above = (0..self.degree()).filter(|&j| !self.principal(j + 1).is_zero());
        regular_above.flat_map(|j| self.gaps_at(j)).collect()
    }

    fn gaps_at(&self, j: usize) -> Vec<Gap> {
        let (x, a, b) = (self.variable, &self.members[j + 1], &self.members[j]);
        let is_top = j + 1 == self.degree();
        let s = if is_top { Poly::one() } else { self.principal(j + 1) };
        let mut pair =
            Pair { x, a, b, s, vanishing: Vec::new(), truncated: b.clone(), t: Poly::zero(), guard: Vec::new() };
        let (mut gaps, mut cofactors) = (Vec::new(), vec![Vec::new(); j]);
        for degree in (0..=j).rev().map(Some).chain([None]) {
            pair.t = degree.map_or_else(Poly::zero, |k| b.coefficient(x, k as u32));
            let zeros = pair.vanishing.iter().map(|(coefficient, _)| Formula::atom(coefficient.clone(), Signs::ZERO));
            let leading = degree.map(|_| Formula::atom(pair.t.clone(), Signs::NON_ZERO));
            pair.guard = zeros.chain(leading).chain([self.is_regular(j + 1)]).collect();
            if degree.is_none() || !pair.t.is_zero() {
                gaps.push(self.gap(&pair, j, degree, &cofactors));
            }
            // The derivative has the polynomial's leading coefficient.
            let Some(k) = degree.filter(|_| !is_top && (pair.t.is_zero() || !pair.t.is_constant())) else { break };
            if k == j {
                cofactors = habicht_cofactors(a, b, x, j);
            }
            let power = Poly::var(x).pow(k as u32);
            pair.truncated -= &pair.t * &power;
            pair.vanishing.push((pair.t.clone(), power));
        }
        gaps
    }

    fn gap(&self, pair: &Pair, j: usize, degree: Option<usize>, cofactors: &[Vec<Poly>]) -> Gap {
        // That of a member which vanishes. The others add to it.
        let relation = |i: usize| Relation {
            member: self.members[i].clone(),
            power: 2 * (j - i) as u32,
            cofactors: cofactors[i][..pair.vanishing.len()].to_vec(),
            ..Relation::default()
        };
        let (mut facts, mut of_values, mut principals) = (Vec::new(), Vec::new(), Vec::new());
        let mut derive = |relation: Relation, orders: Vec<usize>| {
            for order in orders {
                let fact = pair.fact(&relation, order);
                of_values.extend((order == 0).then(|| fact.clone()));
                facts.push(fact);
            }
        };
        let lowest = degree.map_or(0, |k| k + 1);
        for i in lowest..=j {
            principals.push(!self.is_regular(i));
        }
        for i in lowest..j {
            derive(relation(i), vec![0, i]);
        }
        if !pair.vanishing.is_empty() {
            let powers = pair.vanishing.iter().map(|(_, power)| power.clone()).collect();
            let truncation = Relation {
                member: pair.b.clone(),
                model: pair.truncated.clone(),
                cofactors: powers,
                ..Relation::default()
            };
            derive(truncation, (degree.unwrap_or(0)..=j).collect());
        }
        if let Some(k) = degree {
            let e = (j - k) as u32;
            let is_opposite = is_flipped(j + 1 - k);
            let weight = (&pair.s * &pair.t).pow(e);
            if e > 0 {
                let mut similar = Relation { model: pair.b.clone(), is_opposite, exponents: [e, e], ..relation(k) };
                pair.restore_vanishing(&mut similar, &if is_opposite { -weight } else { weight });
                principals.push(pair.have_signs(&self.principal(k), &pair.t, &similar));
                derive(similar, (0..=k).collect());
            }
            if k > 0 {
                let division = pair.a.pseudo_divide(&pair.truncated, pair.x);
                let quotient = division.quotient * pair.t.pow(e + 2 - division.power) * pair.s.pow(e);
                let quotient = if is_opposite { -quotient } else { quotient };
                let (model, exponents) = (pair.a.clone(), [e, e + 2]);
                let mut remainder = Relation {
                    model,
                    is_opposite: !is_opposite,
                    exponents,
                    quotient: quotient.clone(),
                    ..relation(k - 1)
                };
                pair.restore_vanishing(&mut remainder, &quotient);
                derive(remainder, (0..k).collect());
            }
        }
        Gap { index: j, degree, guard: pair.guard.clone(), principals: Formula::and(principals), facts, of_values }
    }
}

/// For each i below j, the polynomials Cₗ from l = j down, by which `Sᵢ(A, B)` changes as the coefficients of B are set
/// to zero in turn: by `bₗ·Cₗ`. They are found with a variable for each coefficient, where that is a matter of terms.
fn habicht_cofactors(a: &Poly, b: &Poly, x: Var, j: usize) -> Vec<Vec<Poly>> {
    let coefficients =
        |p: &Poly, degree: usize| (0..=degree as u32).map(|power| p.coefficient(x, power)).collect::<Vec<_>>();
    let names: Vec<(Var, Poly)> =
        fresh_variables(&[x]).zip([coefficients(a, j + 1), coefficients(b, j)].concat()).collect();
    let (of_a, of_b) = names.split_at(j + 2);
    let generic = |names: &[(Var, Poly)]| {
        Poly::from_coefficients(x, &names.iter().map(|(name, _)| Poly::var(*name)).collect::<Vec<_>>())
    };
    let peel = |member: Poly| {
        let step = |rest: &mut Poly, (name, _): &(Var, Poly)| {
            let mut by_power = rest.coefficients(*name).into_iter();
            *rest = by_power.next().unwrap_or_default();
            Some(Poly::from_coefficients(*name, &by_power.collect::<Vec<_>>()).substitute(&names))
        };
        of_b.iter().rev().scan(member, step).collect()
    };
    signed_subresultants(&generic(of_a), &generic(of_b), x).into_iter().take(j).map(peel).collect()
}

impl Pair<'_> {
    /// Mends a relation that holds with this multiple of the truncated B, so that it holds with that multiple of B.
    fn restore_vanishing(&self, relation: &mut Relation, multiple: &Poly) {
        for (cofactor, (_, power)) in relation.cofactors.iter_mut().zip(&self.vanishing) {
            *cofactor -= multiple * power;
        }
    }

    /// That the signs of the two differ by that of the relation's weight.
    fn have_signs(&self, u: &Poly, v: &Poly, relation: &Relation) -> Formula {
        let is_positive = |p: &Poly| Formula::atom(p.clone(), Signs::POSITIVE);
        let alike =
            |v: &Poly| Formula::and([is_positive(u).iff(&is_positive(v)), is_positive(&-u).iff(&is_positive(&-v))]);
        // The two exponents have one parity.
        let is_weight_positive = match relation.exponents[0] % 2 {
            0 => Formula::constant(true),
            _ => is_positive(&self.s).iff(&is_positive(&self.t)),
        };
        is_weight_positive.negated_if(relation.is_opposite).ite(&alike(v), &alike(&-v))
    }

    /// The relation's derivative of this order, as a fact about signs. If it has a multiple of B, that is only where B
    /// vanishes to a higher order.
    fn fact(&self, relation: &Relation, order: usize) -> Fact {
        let derived = |p: &Poly| derivative(p, self.x, order);
        let (member, model) = (derived(&relation.member), derived(&relation.model));
        let [of_s, of_t] = relation.exponents;
        let mut identity =
            Identity::new().plus_powers(-1, [(self.s.clone(), relation.power), (member.clone(), 1)]).plus_powers(
                if relation.is_opposite { -1 } else { 1 },
                [(self.s.clone(), of_s), (self.t.clone(), of_t), (model.clone(), 1)],
            );
        for ((coefficient, _), cofactor) in self.vanishing.iter().zip(&relation.cofactors) {
            identity = identity.plus(1, [coefficient, &derived(cofactor)]);
        }
        let mut clause: Vec<Formula> = self.guard.iter().map(|atom| !atom).collect();
        if !relation.quotient.is_zero() {
            // Leibniz's rule.
            let mut binomial = Int::ONE;
            for own in 0..=order {
                let b = derivative(self.b, self.x, own);
                identity = identity.plus(binomial.clone(), [&derivative(&relation.quotient, self.x, order - own), &b]);
                binomial = binomial * Int::from((order - own) as i64) / Int::from(own as i64 + 1);
                clause.push(Formula::atom(b, Signs::NON_ZERO));
            }
        }
        clause.push(self.have_signs(&member, &model, relation));
        Fact::signs(clause, vec![identity])
    }
}
