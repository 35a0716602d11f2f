//! Clause learning on signs alone: each polynomial is negative, zero or positive, whatever the others are.

use crate::sat::{Lit, Origin, Sat, StepId};
use realqe_algebra::{Poly, Sign};
use realqe_formula::{Formula, Kind, Signs, deep};
use realqe_proof::{Fact, Hint};
use realqe_work::spend;
use rustc_hash::FxHashMap;

/// A clause that follows from the facts by the meaning of `and`. Quantified formulas are taken as they stand.
pub(crate) fn entail(clause: Vec<Formula>, facts: &[Fact]) -> Fact {
    let mut encoding = Encoding::new(clause.iter().map(|literal| !literal), facts);
    assert!(!encoding.solve(&[]), "{clause:?} does not follow from its facts");
    encoding.derivation(clause)
}

/// Enumerates the models, as far as they differ in the signs of the polynomials.
pub(crate) fn sign_conditions(
    polynomials: &[Poly],
    formula: &Formula,
    premises: &[Formula],
    facts: &[Fact],
) -> Vec<(Vec<Sign>, bool)> {
    let mut encoding = Encoding::new(premises.iter().cloned(), facts);
    let truth = encoding.literal(formula);
    let mut cases: Vec<(Sign, Lit)> = Vec::new();
    for polynomial in polynomials {
        cases.extend(
            Signs::ANY.iter().map(|sign| (sign, encoding.literal(&Formula::atom(polynomial.clone(), sign.into())))),
        );
    }
    let first: Vec<Lit> = cases.iter().map(|&(_, literal)| literal).collect();
    let mut conditions = Vec::new();
    while encoding.solve(&first) {
        let sat = &mut encoding.sat;
        let (signs, blocking) = cases
            .iter()
            .filter(|(_, literal)| sat.value(*literal) == Some(true))
            .map(|&(sign, literal)| (sign, !literal))
            .unzip();
        conditions.push((signs, sat.value(truth) == Some(true)));
        // Taken as a conflict, the condition sends the search on to its neighbour.
        let conflict = sat.log.record(blocking, Origin::Condition);
        sat.learn(conflict);
    }
    conditions
}

/// Tseitin's encoding, with a variable for each sign of a polynomial, and one for each other node.
#[derive(Default)]
struct Encoding {
    sat: Sat,
    formulas: Vec<Formula>,
    variables: FxHashMap<Formula, usize>,
}

/// What stands for a step of the search, among the hints of a later one.
#[derive(Clone)]
struct Support {
    hints: Vec<Hint>,
    /// Whether it relies on the denial of the clause that is to be proved.
    is_conditional: bool,
}

impl Encoding {
    fn new(conditions: impl Iterator<Item = Formula>, facts: &[Fact]) -> Self {
        let mut encoding = Self::default();
        conditions.for_each(|condition| encoding.add(&[condition], Origin::Condition));
        facts.iter().for_each(|fact| encoding.add(fact.clause(), Origin::Fact(fact.clone())));
        encoding
    }

    /// Whether there is a model, which then stays in place. These literals are decided before any other.
    fn solve(&mut self, first: &[Lit]) -> bool {
        let sat = &mut self.sat;
        while sat.refutation.is_none() {
            if let Err(conflict) = sat.propagate() {
                sat.learn(conflict);
            } else if let Some(&literal) = first.iter().find(|&&literal| sat.value(literal).is_none()) {
                sat.decide(literal);
            } else if let Some(variable) = sat.undecided() {
                sat.decide(Lit::new(variable, sat.phases[variable]));
            } else {
                return true;
            }
        }
        false
    }

    fn add(&mut self, clause: &[Formula], origin: Origin) {
        let literals = clause.iter().map(|formula| self.literal(formula)).collect();
        self.sat.add_clause(literals, origin);
    }

    fn literal(&mut self, formula: &Formula) -> Lit {
        spend(60);
        let is_positive = formula.signs().single().is_some();
        let proposition = formula.negated_if(!is_positive);
        if !self.variables.contains_key(&proposition) {
            deep(|| self.define(&proposition));
        }
        Lit::new(self.variables[&proposition], is_positive)
    }

    fn declare(&mut self, proposition: &Formula) {
        self.variables.insert(proposition.clone(), self.sat.add_variable(false));
        self.formulas.push(proposition.clone());
    }

    fn define(&mut self, proposition: &Formula) {
        let meaning = || Origin::Meaning { connectives: vec![proposition.clone()], conjunct: None };
        match proposition.node().kind() {
            Kind::And(parts) => {
                self.declare(proposition);
                for part in parts {
                    self.add(&[!proposition, part.clone()], meaning());
                }
                self.add(&parts.iter().map(|part| !part).chain([proposition.clone()]).collect::<Vec<_>>(), meaning());
            }
            Kind::Exists(..) => self.declare(proposition),
            Kind::Polynomial(_) | Kind::Root(_) => {
                let cases = [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE]
                    .map(|sign| Formula::literal(proposition.node().clone(), sign));
                cases.iter().for_each(|case| self.declare(case));
                self.add(&cases, meaning());
                for (first, second) in [(0, 1), (0, 2), (1, 2)] {
                    self.add(&[!&cases[first], !&cases[second]], meaning());
                }
            }
        }
    }

    /// Each learnt clause becomes a fact. The last is the empty clause, under the denial of the goal.
    fn derivation(&self, goal: Vec<Formula>) -> Fact {
        let refutation = self.sat.refutation.expect("the search has failed");
        let mut supports: FxHashMap<StepId, Support> = FxHashMap::default();
        for id in self.sat.log.support(refutation) {
            let step = &self.sat.log.steps[id as usize];
            let unconditional = |hints| Support { hints, is_conditional: false };
            let support = match &step.origin {
                Origin::Condition => Support { hints: Vec::new(), is_conditional: true },
                Origin::Fact(fact) => unconditional(vec![fact.into()]),
                Origin::Meaning { connectives, .. } => {
                    unconditional(connectives.iter().cloned().map(Hint::Meaning).collect())
                }
                Origin::Resolved(premises) => {
                    spend(200 + 60 * premises.len() as u64);
                    let is_conditional = premises.iter().any(|premise| supports[premise].is_conditional);
                    let hints = premises.iter().flat_map(|premise| supports[premise].hints.iter().cloned());
                    let own =
                        step.clause.iter().map(|lit| self.formulas[lit.variable()].negated_if(!lit.is_positive()));
                    let clause = own.chain(goal.iter().filter(|_| is_conditional).cloned());
                    Support { hints: vec![Fact::resolve(clause, hints).into()], is_conditional }
                }
                Origin::Farkas(_) | Origin::Restriction(_) => unreachable!("no arithmetic takes part"),
            };
            supports.insert(id, support);
        }
        Fact::resolve(goal, supports[&refutation].hints.clone())
    }
}
