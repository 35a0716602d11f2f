//! Reading the unspecified functions off a model of the purified formula.

use crate::{Obstacle, Table};
use realqe_algebra::{Point, Poly, Rational, Sign, Var};
use realqe_formula::{Formula, Fraction, Term, Vocabulary};
use realqe_proof::Sample;
use rustc_hash::FxHashSet;

/// The function that gives a term its value where nothing else does, and its arity.
fn function(term: &Term) -> Option<(&str, usize)> {
    match term {
        Term::Choice { .. } => None,
        Term::Quotient { .. } => Some(("/0", 2)),
        Term::Power { .. } => Some(("^0", 2)),
        Term::Application { function, arguments } => Some((function, arguments.len())),
    }
}

/// Zero for each unspecified function. A power with a variable exponent cannot be given a meaning.
pub(crate) fn default_tables(vocabulary: &Vocabulary, terms: &[Var]) -> Result<Vec<Table>, Obstacle> {
    let mut tables: Vec<Table> = Vec::new();
    for &term in terms {
        match vocabulary.as_term(term).and_then(function) {
            Some(("^", _)) => return Err(Obstacle::Unspecified { term }),
            Some((name, arity)) if tables.iter().all(|table| table.function != name) => {
                tables.push(Table { function: name.into(), arity, rows: Vec::new(), default: Rational::ZERO });
            }
            _ => {}
        }
    }
    Ok(tables)
}

pub(super) struct Interpretation<'a> {
    vocabulary: &'a Vocabulary,
    names: &'a [(Var, Poly)],
    point: Point,
}

impl<'a> Interpretation<'a> {
    pub fn new(vocabulary: &'a Vocabulary, names: &'a [(Var, Poly)], sample: &Sample) -> Self {
        Self { vocabulary, names, point: realqe_proof::point_of(sample) }
    }

    fn sign(&self, polynomial: &Poly) -> Sign {
        self.point.sign(&polynomial.substitute(self.names))
    }

    fn rational(&self, fraction: &Fraction) -> Option<Rational> {
        let numerator = fraction.numerator().substitute(self.names);
        let value = |variable| self.point.value(variable)?.as_rational().cloned();
        if self.point.sign(&numerator) == Sign::Zero {
            return Some(Rational::ZERO);
        }
        numerator.variables().iter().all(|&variable| value(variable).is_some()).then(|| {
            numerator.evaluate(|variable| value(variable).unwrap_or(Rational::ZERO))
                / Rational::from(fraction.denominator().clone())
        })
    }

    /// The unspecified terms that evaluating the formula meets.
    fn unspecified(&self, formula: &Formula) -> Vec<Var> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = formula.variables().to_vec();
        while let Some(next) = pending.pop() {
            let Some(term) = self.vocabulary.as_term(next).filter(|_| seen.insert(next)) else { continue };
            let is_unspecified = match term {
                Term::Choice { condition, then, otherwise } => {
                    let holds = condition.evaluate(&mut |polynomial| self.sign(polynomial));
                    pending.extend(condition.variables());
                    pending.extend(if holds == Some(true) { then } else { otherwise }.numerator().variables());
                    continue;
                }
                Term::Quotient { divisor: base, .. } | Term::Power { base, denominator: 1, .. } => {
                    self.sign(base.numerator()) == Sign::Zero
                }
                Term::Power { base, numerator, .. } => {
                    self.sign(base.numerator()) < if *numerator > 0 { Sign::Zero } else { Sign::Positive }
                }
                Term::Application { .. } => true,
            };
            found.extend(is_unspecified.then_some(next));
            pending.extend(term.indeterminates());
        }
        found
    }

    /// None if the checker can evaluate the formula at the point as it is.
    pub fn obstacle(&self, formula: &Formula, is_quantified: bool) -> Option<Obstacle> {
        let terms: Vec<Var> = self.names.iter().map(|name| name.0).collect();
        let unspecified = self.unspecified(formula);
        if unspecified.is_empty() && !is_quantified {
            return None;
        }
        let tables = default_tables(self.vocabulary, &terms).and_then(|mut tables| {
            for term in unspecified {
                self.enter(&mut tables, term).ok_or(Obstacle::Unspecified { term })?;
            }
            Ok(tables)
        });
        Some(tables.map_or_else(|obstacle| obstacle, Obstacle::Interpretation))
    }

    fn enter(&self, tables: &mut [Table], indeterminate: Var) -> Option<()> {
        let term = self.vocabulary.as_term(indeterminate)?;
        let table =
            tables.iter_mut().find(|table| Some(&*table.function) == function(term).map(|function| function.0))?;
        let mut arguments: Vec<Option<Rational>> =
            term.arguments().into_iter().map(|argument| self.rational(argument)).collect();
        if let Term::Power { numerator, denominator, .. } = term {
            arguments.push(Some(Rational::new((*numerator).into(), i64::from(*denominator).into())));
        }
        let value = self.rational(&Poly::var(indeterminate).into())?;
        match arguments.into_iter().collect::<Option<Vec<Rational>>>() {
            Some(arguments) if table.rows.iter().all(|row| row.0 != arguments) => table.rows.push((arguments, value)),
            Some(_) => {}
            // No row can name an irrational argument.
            None => table.default = value,
        }
        Some(())
    }
}
