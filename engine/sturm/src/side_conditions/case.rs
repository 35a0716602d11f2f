//! One case of a block, in which the signs of a polynomial are stated by simpler ones.

use crate::cases::{QUADRATIC, truncation};
use realqe_algebra::{Poly, Sign, Var};
use realqe_formula::{Formula, Signs, fresh_variables};
use realqe_linear::Knowledge;
use realqe_proof::{Fact, Identity, Rewrite};
use realqe_rewrite::{Eliminator, Method, Tactics};

pub(super) struct Case {
    /// Conditions without the variable. The guards of all cases cover every possibility.
    pub guard: Vec<Formula>,
    polynomial: Poly,
    image: Image,
    roots: Vec<Var>,
    /// What the roots are, and the fact that they exist under the guard.
    definition: Vec<Formula>,
    existence: Option<Fact>,
    /// A conjunct of the body that the image relies on.
    equation: Option<Formula>,
    identities: Vec<Identity>,
}

/// What has the sign of the polynomial.
enum Image {
    Polynomial(Poly),
    /// The product of the sign with two factors, of which the first is not the less.
    Product(Sign, [Poly; 2]),
}

impl Image {
    fn has(&self, signs: Signs) -> Formula {
        let (own, [greater, less]) = match self {
            Self::Polynomial(polynomial) => return Formula::atom(polynomial.clone(), signs),
            Self::Product(sign, factors) => (signs * (*sign).into(), factors.clone()),
        };
        match own {
            Signs::ZERO => Formula::or([Formula::atom(greater, own), Formula::atom(less, own)]),
            Signs::NEGATIVE | Signs::NON_POSITIVE => {
                Formula::and([Formula::atom(greater, own.mirrored()), Formula::atom(less, own)])
            }
            _ => !self.has(!signs),
        }
    }
}

impl Case {
    fn new(guard: Vec<Formula>, polynomial: &Poly, image: Image, identities: Vec<Identity>) -> Self {
        let (roots, definition, existence, equation) = Default::default();
        Self { guard, polynomial: polynomial.clone(), image, roots, definition, existence, equation, identities }
    }

    /// The leading coefficient is zero.
    pub fn truncated(p: &Poly, x: Var) -> Self {
        let (rest, identity) = truncation(p, x);
        Self::new(
            vec![Formula::atom(p.leading_coefficient(x), Signs::ZERO)],
            p,
            Image::Polynomial(rest),
            vec![identity],
        )
    }

    /// The divisor is zero, and its leading coefficient is not.
    pub fn divided(p: &Poly, x: Var, divisor: &Poly) -> Self {
        let (leading, division) = (divisor.leading_coefficient(x), p.pseudo_divide(divisor, x));
        // With an even power of the leading coefficient, its sign does not matter.
        let padding = leading.pow(division.power % 2);
        let remainder = division.remainder * &padding;
        let identity = Identity::new()
            .plus_powers(-1, [(leading.clone(), division.power.next_multiple_of(2)), (p.clone(), 1)])
            .plus(1, [&(division.quotient * padding), divisor])
            .plus(1, [&remainder]);
        let guard = vec![Formula::atom(leading, Signs::NON_ZERO)];
        let equation = Some(Formula::atom(divisor.clone(), Signs::ZERO));
        Self { equation, ..Self::new(guard, p, Image::Polynomial(remainder), vec![identity]) }
    }

    /// A quadratic without a root has the sign of its leading coefficient: `4a·p = p′² − discriminant`.
    pub fn rootless(p: &Poly, x: Var, sign: Sign) -> Self {
        let (leading, slope, discriminant) = (p.leading_coefficient(x), p.derivative(x), p.discriminant(x));
        let identity = Identity::new().plus(-4, [&leading, p]).plus(1, [&slope, &slope]).plus(-1, [&discriminant]);
        let guard = vec![Formula::atom(leading, sign.into()), Formula::atom(discriminant, Signs::NEGATIVE)];
        Self::new(guard, p, Image::Polynomial(with_sign(Poly::one(), sign)), vec![identity])
    }

    /// A polynomial of degree 1 or 2 has roots, and a leading coefficient of this sign. Their existence is decided for
    /// general coefficients, since the real ones may be large.
    pub fn with_roots(p: &Poly, x: Var, sign: Sign, in_use: &[Var]) -> Self {
        let mut fresh = fresh_variables(in_use);
        let roots: Vec<Var> = fresh.by_ref().take(p.degree(x) as usize).collect();
        let coefficients: Vec<(Var, Poly)> = fresh.zip(p.coefficients(x)).collect();
        let general =
            Poly::from_coefficients(x, &coefficients.iter().map(|name| Poly::var(name.0)).collect::<Vec<_>>());
        let Self { guard, definition, .. } = Self::factorised(&general, x, sign, &roots);
        let existence = realqe_cells::lemma(&guard, &Formula::exists(roots.clone(), Formula::and(definition)));
        Self { existence: Some(existence.instantiate(coefficients)), ..Self::factorised(p, x, sign, &roots) }
    }

    /// For the roots u ≤ w of a quadratic, `p(x) = p(u) + a·(x − u)(x − w) + (x − u)(a·(u + w) + b)`.
    fn factorised(p: &Poly, x: Var, sign: Sign, roots: &[Var]) -> Self {
        let leading = p.leading_coefficient(x);
        let [first, last] = [roots[0], roots[roots.len() - 1]].map(Poly::var);
        let (value, from_first) = (p.substitute(&[(x, first.clone())]), Poly::var(x) - &first);
        let mut guard = vec![Formula::atom(leading.clone(), sign.into())];
        let mut definition = vec![Formula::atom(value.clone(), Signs::ZERO)];
        let about_first = Identity::new().plus(-1, [p]).plus(1, [&value]);
        let (image, identities) = if p.degree(x) == QUADRATIC {
            let (from_last, distance) = (Poly::var(x) - &last, &last - &first);
            let vieta = &leading * (first + last) + p.coefficient(x, 1);
            let identities = vec![
                about_first.plus(1, [&leading, &from_first, &from_last]).plus(1, [&from_first, &vieta]),
                Identity::new().plus(-1, [&from_first]).plus(1, [&from_last]).plus(1, [&distance]),
            ];
            guard.push(Formula::atom(p.discriminant(x), Signs::NON_NEGATIVE));
            definition.extend([Formula::atom(vieta, Signs::ZERO), Formula::atom(distance, Signs::NON_NEGATIVE)]);
            (Image::Product(sign, [from_first, from_last]), identities)
        } else {
            let identity = about_first.plus(1, [&leading, &from_first]);
            (Image::Polynomial(with_sign(from_first, sign)), vec![identity])
        };
        Self { roots: roots.to_vec(), definition, ..Self::new(guard, p, image, identities) }
    }

    /// From the block, under premises that include the guard.
    pub fn eliminate(
        &self,
        x: Var,
        body: &Formula,
        premises: &[Formula],
        tactics: Tactics,
        method: &dyn Method,
    ) -> Option<Rewrite> {
        let restated = self.restated(x, body, premises);
        let inner = Eliminator::new(tactics, Some(method)).eliminate(&restated.to, premises);
        (!inner.to.is_quantified()).then_some(())?;
        let definition = Formula::and(self.definition.iter().cloned());
        let at_roots = Formula::and(self.definition.iter().chain([&inner.to]).cloned());
        let (block, named) = (restated.from.clone(), Formula::exists(self.roots.clone(), at_roots.clone()));
        let knowledge = Knowledge::new(premises)
            .with(restated.then(inner).both_ways(&[premises, &self.definition].concat()))
            .with(self.existence.iter().cloned().chain([Fact::introduce(&self.roots, &at_roots)]));
        let directions = [
            knowledge.assuming([block.clone(), !&named]).refute(&self.roots, &definition),
            knowledge.assuming([!&block]).refute(&self.roots, &at_roots),
        ];
        let outer = Eliminator::new(tactics, None).eliminate(&named, premises);
        (!outer.to.is_quantified()).then(|| knowledge.with(directions).equate(&block, &named).then(outer))
    }

    /// The block with the image for the polynomial, under the premises and the definition.
    fn restated(&self, x: Var, body: &Formula, premises: &[Formula]) -> Rewrite {
        let mut facts = Vec::new();
        let new_body = body.map_atoms(&[x], &mut |p, signs| {
            let atom = Formula::atom(p.clone(), signs);
            if *p != self.polynomial {
                return atom;
            }
            let image = self.image.has(signs);
            let denied = self.guard.iter().chain(&self.definition).chain(&self.equation).map(|known| !known);
            facts.push(Fact::signs(denied.chain([atom.iff(&image)]).collect(), self.identities.clone()));
            image
        });
        let known = [premises, &self.definition].concat();
        Knowledge::new(&known).with(facts).equate(body, &new_body).under_exists(&[x], &known)
    }
}

fn with_sign(p: Poly, sign: Sign) -> Poly {
    if sign == Sign::Negative { -p } else { p }
}
