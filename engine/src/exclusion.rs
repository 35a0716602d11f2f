//! Regions of the parameters in which a formula is false, for when its elimination takes too long.
//!
//! A point at which it is false is grown into a region. That comes from an easier formula that it implies, or from the
//! formula itself on a box or a slice through the point. The regions of a problem bound it from outside, and those of
//! its negation from inside.

use crate::eliminate::open;
use crate::schedule::budgets;
use crate::terms::Bounds;
use crate::universal::{Instance, Universal};
use crate::{Obstacle, Options, pipeline};
use realqe_algebra::{Poly, Rational, Var};
use realqe_formula::{Formula, Signs, View, Vocabulary};
use realqe_proof::{Conclusion, Decision, Fact, Hint, Rewrite, point_of};
use realqe_work::try_limit;

/// A box reaches one over this much from its point. The first that holds no solution is taken.
const BOX_FINENESS: [i64; 3] = [1, 4, 32];

/// What is known so far of where a formula is false.
pub struct Exclusion {
    assumptions: Vec<Formula>,
    context: Vec<Formula>,
    /// They derive the context from the assumptions.
    openings: Vec<Hint>,
    /// Forwards, to the formula without its terms.
    plain: Rewrite,
    booleans: Vec<Var>,
    options: Options,
    regions: Vec<Region>,
}

struct Region {
    formula: Formula,
    /// In the context, the formula without terms is false here.
    fact: Fact,
}

/// A consequence of a formula, with the hints that derive it.
struct Weaker {
    formula: Formula,
    hints: Vec<Hint>,
}

type Values = Vec<(Var, Rational)>;

fn compared((variable, value): &(Var, Rational), signs: Signs) -> Formula {
    Formula::atom(Poly::var(*variable).scale(value.denominator()) - Poly::constant(value.numerator().clone()), signs)
}

/// The outcome of a method for as few of the values as it can do without, dropped one by one.
fn loosened<T, V: Clone>(mut values: Vec<V>, method: impl Fn(&[V]) -> Option<T>) -> Option<T> {
    let mut best = method(&values)?;
    for place in (0..values.len()).rev() {
        let fewer = [&values[..place], &values[place + 1..]].concat();
        if let Some(better) = (!fewer.is_empty()).then(|| method(&fewer)).flatten() {
            (values, best) = (fewer, better);
        }
    }
    Some(best)
}

impl Exclusion {
    pub fn new(
        vocabulary: &mut Vocabulary,
        formula: &Formula,
        assumptions: &[Formula],
        options: &Options,
    ) -> Result<Self, Obstacle> {
        let (context, openings) = open(vocabulary, &Formula::and(assumptions.iter().cloned()), options)?;
        let (plain, options) = (Bounds::new(vocabulary, formula)?.upper, options.complete());
        let booleans = plain.to.variables().iter().copied().filter(|&x| vocabulary.is_boolean(x)).collect();
        Ok(Self { assumptions: assumptions.to_vec(), context, openings, plain, booleans, options, regions: Vec::new() })
    }

    /// Looks for one more region, with this much work for each try.
    pub fn grow(&mut self, budget: u64) -> bool {
        let region = self.next_region(budget);
        let is_found = region.is_some();
        self.regions.extend(region);
        is_found
    }

    fn next_region(&self, budget: u64) -> Option<Region> {
        let formula = &self.plain.to;
        let (mut bound, mut body) = (Vec::new(), formula.clone());
        if let View::Forall(variables, inside) = formula.view() {
            (bound, body) = (variables.to_vec(), inside);
        }
        let beyond = self.regions.iter().map(|region| !&region.formula);
        let failure = Formula::and(self.context.iter().cloned().chain(beyond).chain([!&body]));
        let Decision::Satisfiable(example) = try_limit(budget, || pipeline::decide(&failure, &self.options).ok())?
        else {
            return None;
        };
        let point = point_of(&example.completed(formula.variables().iter().copied()).sample);
        let values = |variables: &[Var]| -> Values {
            variables.iter().filter_map(|&x| Some((x, point.value(x)?.as_rational()?.clone()))).collect()
        };
        let has_point = |region: &Region| region.formula.evaluate(&mut |p| point.sign(p)) == Some(true);
        let region = |weaker: &dyn Fn() -> Weaker, slice: Vec<Formula>| {
            try_limit(budget, || self.region(weaker(), slice)).filter(has_point)
        };
        let whole = || Weaker { formula: formula.clone(), hints: Vec::new() };
        let parameters = values(formula.variables());

        let by_instance = || loosened(values(&bound), |fixed| region(&|| instance(&bound, &body, fixed), Vec::new()));
        let by_box = |fineness| try_limit(budget, || self.in_box(&parameters, fineness));
        let by_slice = |fixed: &[_]| region(&whole, fixed.iter().map(|value| self.fixed(value)).collect());
        (!bound.is_empty())
            .then(by_instance)
            .flatten()
            .or_else(|| {
                relaxations(formula).into_iter().find_map(|kept| region(&|| relaxed(formula, &kept), Vec::new()))
            })
            .or_else(|| BOX_FINENESS.into_iter().find_map(by_box))
            .or_else(|| loosened(parameters.clone(), by_slice))
    }

    /// That the parameter has this value. A Boolean is true where it is positive.
    fn fixed(&self, value: &(Var, Rational)) -> Formula {
        match self.booleans.contains(&value.0) {
            true => Formula::atom(value.0.into(), Signs::POSITIVE).negated_if(value.1 <= Rational::ZERO),
            false => compared(value, Signs::ZERO),
        }
    }

    /// The part of the slice in which the weaker formula is false.
    fn region(&self, weaker: Weaker, slice: Vec<Formula>) -> Option<Region> {
        let rewrite =
            pipeline::eliminate(&weaker.formula, &[&self.context[..], &slice].concat(), &self.options).ok()?;
        let formula = Formula::and(slice.into_iter().chain([!&rewrite.to]));
        let meanings = [Hint::Meaning(formula.clone()), Hint::Meaning(!&rewrite.to)];
        let hints = meanings.into_iter().chain(weaker.hints).chain([Hint::Rewrite(rewrite)]).collect();
        Some(self.stated(formula, hints))
    }

    fn in_box(&self, centre: &Values, fineness: i64) -> Option<Region> {
        let reach = Rational::new(1.into(), fineness.into());
        let sides = centre.iter().flat_map(|(x, value)| match self.booleans.contains(x) {
            true => vec![self.fixed(&(*x, value.clone()))],
            false => vec![
                compared(&(*x, value - &reach), Signs::NON_NEGATIVE),
                compared(&(*x, value + &reach), Signs::NON_POSITIVE),
            ],
        });
        let formula = Formula::and(sides);
        let within = Formula::and(self.context.iter().chain([&formula, &self.plain.to]).cloned());
        let Decision::Unsatisfiable(fact) = pipeline::decide(&within, &self.options).ok()? else { return None };
        let meanings = [&formula, &self.plain.to, &within].map(|conjunction| Hint::Meaning(conjunction.clone()));
        Some(self.stated(formula, meanings.into_iter().chain([fact.into()]).collect()))
    }

    fn stated(&self, formula: Formula, hints: Vec<Hint>) -> Region {
        let clause = self.context.iter().chain([&formula, &self.plain.to]).map(|premise| !premise);
        Region { fact: Fact::resolve(clause, hints), formula }
    }

    /// The union of the regions, and that the formula is unsatisfiable if that is assumed after the other assumptions.
    pub fn finish(self) -> (Formula, Conclusion) {
        let union = Formula::or(self.regions.iter().map(|region| region.formula.clone()));
        let shortened = pipeline::minimised(&union, &self.context, &self.options, budgets::POLISH);
        let region = shortened.to.clone();
        let assumption = Formula::and(self.assumptions.iter().cloned());
        let stated = Formula::and(self.assumptions.into_iter().chain([region.clone()]));
        let clause = [!&stated, !&self.plain.from];
        let hints = [stated, assumption, region.clone()].map(Hint::Meaning).into_iter().chain(self.openings);
        let hints = hints.chain([self.plain, shortened.reversed()].map(Hint::Rewrite));
        let each = self.regions.into_iter().flat_map(|region| [region.fact.into(), Hint::Meaning(region.formula)]);
        let fact = Fact::resolve(clause, hints.chain(each).chain([Hint::Meaning(union)]));
        (region, Conclusion::Refutation(fact))
    }
}

/// `∀ variables. body`, with values for some of the variables.
fn instance(variables: &[Var], body: &Formula, values: &[(Var, Rational)]) -> Weaker {
    let rest: Vec<Var> = variables.iter().copied().filter(|x| values.iter().all(|value| value.0 != *x)).collect();
    let values = values.iter().map(|(x, value)| (*x, value.clone().into())).collect();
    let Instance { formula, fact } = Universal::of_block(variables, body).at(values).for_all(&rest);
    Weaker { formula, hints: vec![fact.into()] }
}

/// For `∃ variables. conjunction`, the conjuncts up to each degree but the highest.
fn relaxations(formula: &Formula) -> Vec<Formula> {
    let View::Exists(variables, body) = formula.view() else { return Vec::new() };
    let degree = |part: &Formula| {
        part.polynomials().iter().map(|p| variables.iter().map(|&x| p.degree(x)).sum::<u32>()).max().unwrap_or(0)
    };
    let mut degrees: Vec<u32> = body.conjuncts().iter().map(degree).collect();
    degrees.sort_unstable();
    degrees.dedup();
    degrees.pop();
    let up_to = |&most: &u32| Formula::and(body.conjuncts().iter().filter(|part| degree(part) <= most).cloned());
    degrees.iter().rev().map(up_to).collect()
}

/// An existential formula with only these of its conjuncts.
fn relaxed(formula: &Formula, kept: &Formula) -> Weaker {
    let View::Exists(variables, body) = formula.view() else { unreachable!("only such a formula has relaxations") };
    let weaker = Formula::exists(variables.to_vec(), kept.clone());
    let hints = [Hint::Meaning(body.clone()), Hint::Meaning(kept.clone()), Fact::introduce(variables, kept).into()];
    let fact = Fact::resolve([!&body, weaker.clone()], hints).generalise(variables, &body);
    Weaker { formula: weaker, hints: vec![fact.into()] }
}
