//! Turns the further conditions on a variable into the bounds of intervals, which is all that a sequence can count over.
//!
//! An equation lowers the degree of the other polynomials. One of degree 1 or 2 is then the product of its linear
//! factors, once its roots have names. The names are parameters while the variable is eliminated, and virtual
//! substitution removes them by their defining equations, whatever their degree in the answer.

use crate::cases::QUADRATIC;
use realqe_algebra::{Poly, Sign, Var};
use realqe_cells::Tuning;
use realqe_formula::{Formula, Signs, View, fresh_variables};
use realqe_linear::Knowledge;
use realqe_proof::{Decision, Fact, Identity, Rewrite};
use realqe_rewrite::{Eliminator, Method, Simplifier, Tactics, split_block};

/// Eliminates `∃x F` by cases, in each of which one polynomial is simpler. The method gets what is left of each.
pub fn by_side_conditions(
    block: &Formula,
    context: &[Formula],
    tactics: Tactics,
    method: &dyn Method,
) -> Option<Rewrite> {
    let View::Exists(&[x], body) = block.view() else { return None };
    let in_use: Vec<Var> = context.iter().chain([&body]).flat_map(Formula::variables).copied().collect();
    let Some((pivot, mut cases)) = by_division(x, &body).or_else(|| by_roots(x, &body, &in_use)) else {
        return by_disjunction(x, &body, context, Eliminator::new(tactics, Some(method)));
    };
    let mut simplifier = Simplifier::new(tactics.without);
    // Rewriting takes equations apart, so it must be told of each factor that is not zero.
    let regular = simplifier.prepare(&Formula::atom(pivot.leading_coefficient(x), Signs::NON_ZERO), context);
    cases.iter_mut().for_each(|case| case.guard.extend_from_slice(regular.to.conjuncts()));
    // It comes last, so that a method which declines the general case has done no work on this one.
    cases.push(Case::truncated(&pivot, x));

    let (mut facts, mut answers) = (vec![regular.forward(context)], Vec::new());
    for case in &cases {
        let guard = simplifier.simplify(&Formula::and(case.guard.iter().cloned()), context);
        facts.extend(guard.both_ways(context));
        if guard.to.as_constant() == Some(false) {
            continue;
        }
        let premises = [context, &case.guard].concat();
        let solved = case.eliminate(x, &body, &premises, tactics, method)?;
        facts.extend(solved.both_ways(&premises));
        answers.push(Formula::and([guard.to, solved.to]));
    }
    Some(Knowledge::new(context).with(facts).equate(block, &Formula::or(answers)))
}

/// A case of a disjunction may have an equation to divide by. Each goes alone, or simplification would join them again.
fn by_disjunction(x: Var, body: &Formula, context: &[Formula], mut eliminator: Eliminator) -> Option<Rewrite> {
    let disjunction = body.conjuncts().iter().find(|part| matches!(part.view(), View::Or(_)))?;
    let split = split_block(&[x], body, disjunction);
    let solve = |case: &Formula| Some(eliminator.eliminate(case, context)).filter(|solved| !solved.to.is_quantified());
    let cases = split.to.disjuncts().iter().map(solve).collect::<Option<_>>()?;
    Some(split.then(Rewrite::or(cases)))
}

/// A case in which the signs of one polynomial can be stated by simpler ones.
struct Case {
    /// Conditions without the variable. The guards of all cases cover every possibility.
    guard: Vec<Formula>,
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
    fn truncated(p: &Poly, x: Var) -> Self {
        let (leading, power) = (p.leading_coefficient(x), Poly::var(x).pow(p.degree(x)));
        let rest = p - &leading * &power;
        let identity = Identity::new().plus(-1, [p]).plus(1, [&leading, &power]).plus(1, [&rest]);
        Self::new(vec![Formula::atom(leading, Signs::ZERO)], p, Image::Polynomial(rest), vec![identity])
    }

    /// A quadratic without a root has the sign of its leading coefficient: `4a·p = p′² − discriminant`.
    fn rootless(p: &Poly, x: Var, sign: Sign) -> Self {
        let (leading, slope, discriminant) = (p.leading_coefficient(x), p.derivative(x), discriminant(p, x));
        let identity = Identity::new().plus(-4, [&leading, p]).plus(1, [&slope, &slope]).plus(-1, [&discriminant]);
        let guard = vec![Formula::atom(leading, sign.into()), Formula::atom(discriminant, Signs::NEGATIVE)];
        Self::new(guard, p, Image::Polynomial(with_sign(Poly::one(), sign)), vec![identity])
    }

    /// The leading coefficient has this sign, and the names are the roots in ascending order.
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
            guard.push(Formula::atom(discriminant(p, x), Signs::NON_NEGATIVE));
            definition.extend([Formula::atom(vieta, Signs::ZERO), Formula::atom(distance, Signs::NON_NEGATIVE)]);
            (Image::Product(sign, [from_first, from_last]), identities)
        } else {
            let identity = about_first.plus(1, [&leading, &from_first]);
            (Image::Polynomial(with_sign(from_first, sign)), vec![identity])
        };
        Self { roots: roots.to_vec(), definition, ..Self::new(guard, p, image, identities) }
    }

    /// From the block, under premises that include the guard.
    fn eliminate(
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
        let [from, to] = [body, &new_body].map(|body| Formula::exists([x], body.clone()));
        let knowledge = Knowledge::new(&[premises, &self.definition].concat())
            .with(facts)
            .with([body, &new_body].map(|body| Fact::introduce(&[x], body)));
        let forward = knowledge.assuming([!&to]).refute(&[x], body);
        let backward = knowledge.assuming([!&from]).refute(&[x], &new_body);
        Rewrite::by_facts(from, to, forward, backward)
    }
}

/// The equation of least degree, and the case in which it divides a polynomial of high degree.
fn by_division(x: Var, body: &Formula) -> Option<(Poly, Vec<Case>)> {
    let equations = body.conjuncts().iter().filter_map(Formula::as_atom).filter(|atom| atom.1 == Signs::ZERO);
    let divisor = equations.map(|atom| atom.0).filter(|p| p.contains(x)).min_by_key(|p| p.degree(x))?;
    let is_reducible = |p: &Poly| p != divisor && p.degree(x) > QUADRATIC && p.degree(x) >= divisor.degree(x);
    let p = body.polynomials().into_iter().find(is_reducible)?;
    let (leading, division) = (divisor.leading_coefficient(x), p.pseudo_divide(divisor, x));
    // With an even power of the leading coefficient, its sign does not matter.
    let padding = leading.pow(division.power % 2);
    let remainder = division.remainder * &padding;
    let identity = Identity::new()
        .plus_powers(-1, [(leading.clone(), division.power.next_multiple_of(2)), (p.clone(), 1)])
        .plus(1, [&(division.quotient * padding), divisor])
        .plus(1, [&remainder]);
    let guard = vec![Formula::atom(leading, Signs::NON_ZERO)];
    let divided = Case::new(guard, &p, Image::Polynomial(remainder), vec![identity]);
    let equation = Some(Formula::atom(divisor.clone(), Signs::ZERO));
    Some((divisor.clone(), vec![Case { equation, ..divided }]))
}

/// A polynomial of degree 1 or 2 that is not yet a bound, and the cases in which it has that degree.
fn by_roots(x: Var, body: &Formula, in_use: &[Var]) -> Option<(Poly, Vec<Case>)> {
    let is_curved = |p: &Poly| p.degree(x) == QUADRATIC || p.degree(x) == 1 && !p.leading_coefficient(x).is_constant();
    let p = body.polynomials().into_iter().find(is_curved)?;
    let mut fresh = fresh_variables(in_use);
    let roots: Vec<Var> = fresh.by_ref().take(p.degree(x) as usize).collect();
    let coefficients: Vec<(Var, Poly)> = fresh.zip(p.coefficients(x)).collect();
    let general = Poly::from_coefficients(x, &coefficients.iter().map(|name| Poly::var(name.0)).collect::<Vec<_>>());
    let factorised = |sign| {
        let Case { guard, definition, .. } = Case::factorised(&general, x, sign, &roots);
        let none = Formula::and(guard.into_iter().chain([!Formula::exists(roots.clone(), Formula::and(definition))]));
        let Decision::Unsatisfiable(existence) = realqe_cells::decide(&none, &Tuning::BROWN.verifiable(true)) else {
            unreachable!("the guard says that there are roots")
        };
        Case { existence: Some(existence.instantiate(coefficients.clone())), ..Case::factorised(&p, x, sign, &roots) }
    };
    let rootless = Signs::NON_ZERO.iter().filter(|_| p.degree(x) == QUADRATIC).map(|sign| Case::rootless(&p, x, sign));
    Some((p.clone(), Signs::NON_ZERO.iter().map(factorised).chain(rootless).collect()))
}

fn discriminant(p: &Poly, x: Var) -> Poly {
    p.coefficient(x, 1).pow(2) - (p.coefficient(x, 2) * p.coefficient(x, 0)).scale(&4.into())
}

fn with_sign(p: Poly, sign: Sign) -> Poly {
    if sign == Sign::Negative { -p } else { p }
}
