//! What each entry says.

use realqe_algebra::{Poly, Sign, Var};
use realqe_certificate::{self as format, Conclusion, Identity, Rule, StepId};
use realqe_formula::{Formula, Signs, View};
use realqe_proof::Label;
use realqe_syntax::{Expr, Op, Sort};

use super::cells::Samples;
use super::tables::{Result, Tables, integer, is_test_point, label_of};
use super::{Entry, Kind, Line};
use crate::Printer;
use crate::radical::{Root, Which};

/// The most products of an identity that are shown.
const LONGEST_SUM: usize = 100;

pub(super) struct Wording<'a> {
    pub tables: &'a Tables<'a>,
    pub printer: Printer<'a>,
    pub samples: Samples,
}

impl Wording<'_> {
    /// The claim, as far as the certificate's last facts show it.
    pub fn conclusion(&mut self, conclusion: &Conclusion) -> Result<Vec<Line>> {
        let stated = |words: &str, formula: &Formula| Line::new(words).math(self.printer.formula(formula));
        match *conclusion {
            Conclusion::Equivalence { forward, backward } => {
                let (Some(forward), Some(backward)) = (self.clause(forward)?, self.clause(backward)?) else {
                    return Ok(Vec::new());
                };
                let (context, own): (Vec<_>, Vec<_>) =
                    forward.iter().cloned().partition(|part| backward.contains(part));
                let converse: Vec<&Formula> = backward.iter().filter(|part| !context.contains(part)).collect();
                let is_trivial = own.iter().all(|part| part.as_constant().is_some());
                let (problem, answer) = match (&own[..], &converse[..]) {
                    (_, [only]) if is_trivial => ((*only).clone(), Formula::constant(true)),
                    ([only], _) if only.as_constant().is_none() => (!only, Formula::constant(false)),
                    ([first, second], _) if second.is_quantified() && !first.is_quantified() => {
                        (!second, first.clone())
                    }
                    ([first, second], _) => (!first, second.clone()),
                    _ => return Ok(Vec::new()),
                };
                let assumption = Formula::and(context.iter().map(|part| !part));
                let assuming = assumption.as_constant().is_none().then(|| stated("Assuming: ", &assumption));
                Ok([stated("Problem: ", &problem)]
                    .into_iter()
                    .chain(assuming)
                    .chain([stated("Answer: ", &answer)])
                    .collect())
            }
            Conclusion::Refutation { fact } => {
                let refuted = self.clause(fact)?.map(|clause| Formula::and(clause.iter().map(|part| !part)));
                Ok(refuted.iter().map(|refuted| stated("No values satisfy: ", refuted)).collect())
            }
            Conclusion::Example { point, condition, fact, .. } => {
                let (condition, clause) = (self.tables.formula(condition)?, self.clause(fact)?.unwrap_or_default());
                let shown: Vec<Formula> = clause.into_iter().filter(|part| *part != !&condition).collect();
                let shown = Some(Formula::or(shown)).filter(|shown| shown.as_constant().is_none()).unwrap_or(condition);
                let mut lines = vec![stated("Satisfied: ", &shown)];
                lines.extend(point.map(|point| self.point(Line::new("At: "), Some(point))).transpose()?);
                Ok(lines)
            }
        }
    }

    /// A step's fact, where the step states it or nearly does.
    pub fn clause(&self, step: StepId) -> Result<Option<Vec<Formula>>> {
        let (mut rule, mut generalised) = (&self.tables.step(step)?.rule, Vec::new());
        while let Rule::Generalise { premise, exists } = rule {
            generalised.push(self.tables.node(*exists)?);
            rule = &self.tables.step(*premise)?.rule;
        }
        let Rule::Resolve { clause, .. } = rule else { return Ok(None) };
        let mut clause = self.tables.formulas(clause)?;
        for exists in generalised.iter().rev() {
            if let View::Exists(_, body) = exists.view() {
                clause.retain(|part| *part != !&body);
                clause.insert(0, !exists);
            }
        }
        Ok(Some(clause))
    }

    /// The entry for a step, and for a split the one for its infinity.
    pub fn entries(&mut self, id: StepId) -> Result<Vec<Entry>> {
        let step = self.tables.step(id)?;
        Ok(match (&step.label, &step.rule) {
            (_, Rule::Resolve { identities, .. })
                if label_of(step) == Some(Label::SumOfSquares) && identities.len() == 1 =>
            {
                let refuted = Formula::and(self.clause(id)?.unwrap_or_default().iter().map(|part| !part));
                let heading = Line::new("By a sum of squares, no values satisfy ").math(self.printer.formula(&refuted));
                vec![Entry::new(Kind::Signs, heading).with(Line::new("since ").math(self.identity(&identities[0])?))]
            }
            (Some(label), _) => self.labelled(label)?,
            (_, Rule::Project { premise, cell, kept }) => vec![self.projection(*premise, cell, *kept)?],
            (_, Rule::Cover { cell, variable, pieces }) => vec![self.cover(cell, *variable, pieces)?],
            (_, Rule::Witness { point, .. }) => {
                vec![Entry::new(Kind::Point, self.point(Line::new("Evaluate exactly at "), Some(*point))?)]
            }
            _ => {
                let refuted = Formula::and(self.clause(id)?.unwrap_or_default().iter().map(|part| !part));
                vec![Entry::new(
                    Kind::Signs,
                    Line::new("By signs, no values satisfy ").math(self.printer.formula(&refuted)),
                )]
            }
        })
    }

    /// That the products sum to zero, with their factors as they stand.
    fn identity(&self, identity: &Identity) -> Result<String> {
        let mut summands = Vec::new();
        for product in identity.iter().take(LONGEST_SUM) {
            let coefficient = integer(&product.coefficient);
            let needs_number = !coefficient.abs().is_one() || product.factors.is_empty();
            let mut factors = Vec::from_iter(needs_number.then(|| Expr::number(coefficient.abs().into())));
            for &(id, exponent) in &product.factors {
                let base = self.printer.term(self.tables.polynomial(id)?);
                factors.push(if exponent == 1 {
                    base
                } else {
                    Expr::apply(Op::Pow, [base, Expr::integer(exponent.into())])
                });
            }
            let magnitude = Expr::apply(Op::Mul, factors);
            summands.push(if coefficient.is_negative() { -magnitude } else { magnitude });
        }
        summands.extend((identity.len() > LONGEST_SUM).then(|| Expr::omitted(Sort::Real)));
        let sum = if summands.is_empty() { Expr::integer(0) } else { Expr::apply(Op::Add, summands) };
        Ok(self.printer.text(&sum.compare(Op::Equal, Expr::integer(0))))
    }

    fn labelled(&self, label: &format::Label) -> Result<Vec<Entry>> {
        let (printer, formulas) = (&self.printer, self.tables.formulas(&label.formulas)?);
        let show = |words: &str, formula: &Formula| Line::new(words).math(printer.formula(formula));
        let rewrite = |kind, words: &str, before: &Formula, after: &Formula| {
            Entry::new(kind, show(words, before)).with(show("gives ", after))
        };
        let rule = |words: &str, before: &Formula, after: &Formula| {
            Entry::new(Kind::Rule, show(words, before).words(" becomes ").math(printer.formula(after)))
        };
        let variable = label.variable.map(|id| self.tables.variable(id)).transpose()?;
        let eliminating = |x: Var| Line::new("Eliminate ").math(printer.variable(x));
        Ok(vec![match (Label::from_name(&label.name), variable, &formulas[..]) {
            (Some(Label::Simplify), _, [before, after]) => rewrite(Kind::Simplification, "Simplify ", before, after),
            (Some(Label::Minimise), _, [before, after]) => rewrite(Kind::Simplification, "Shorten ", before, after),
            (Some(Label::Eliminate), _, [before, after]) => rewrite(Kind::Elimination, "Consider ", before, after),
            (Some(Label::Case), _, [before, after]) => rewrite(Kind::Elimination, "Case ", before, after),
            (Some(Label::Equation), Some(x), [body, result, equation]) => {
                let heading = eliminating(x).words(" by the roots of ").math(printer.formula(equation));
                Entry::new(Kind::Variable, heading).with(show("in ", body)).with(show("gives ", result))
            }
            (Some(name @ (Label::FromMinusInfinity | Label::FromPlusInfinity)), Some(x), [body, result, far]) => {
                let infinity =
                    if name == Label::FromMinusInfinity { "-" } else { "+" }.to_owned() + printer.pick("∞", r"\infty");
                let heading = eliminating(x).words(" by test points, coming from ").math(infinity.clone());
                let split = Entry::new(Kind::Variable, heading).with(show("in ", body)).with(show("gives ", result));
                let heading = Line::new("Test point ").math(format!("{} = {infinity}", printer.variable(x)));
                return Ok(vec![
                    split,
                    Entry { depth: 1, ..Entry::new(Kind::TestPoint, heading).with(show("gives ", far)) },
                ]);
            }
            (name, Some(x), [position, guard, source, _, case]) if is_test_point(name) => {
                let offset = match name {
                    Some(Label::TestPointPlusEpsilon) => printer.pick(" + ε", r" + \varepsilon"),
                    Some(Label::TestPointMinusEpsilon) => printer.pick(" - ε", r" - \varepsilon"),
                    _ => "",
                };
                let place =
                    root_at(position, x).map(|root| format!("{} = {}", printer.variable(x), printer.root(&root)));
                let mut heading = Line::new("Test point ")
                    .math(place.unwrap_or_else(|| format!("({})", printer.formula(position))) + offset);
                if guard.as_constant() != Some(true) {
                    heading = heading.words(" if ").math(printer.formula(guard));
                }
                Entry::new(Kind::TestPoint, heading.words(", from ").math(printer.formula(source)))
                    .with(show("gives ", case))
            }
            (Some(Label::SubstituteLinear), _, [atom, result]) => rule("Substitute a fraction: ", atom, result),
            (Some(Label::SubstituteRoot), _, [atom, result]) => rule("Substitute a square root: ", atom, result),
            (Some(Label::SubstituteSlope), _, [atom, result]) => rule("Slope at a common root: ", atom, result),
            (Some(Label::SubstituteAlternate), _, [before, after]) => rule("Brown's alternate: ", before, after),
            (Some(Label::Term), _, [atom, result]) => {
                rewrite(Kind::Elimination, "Expand the definition in ", atom, result)
            }
            (Some(Label::RootExists), ..) => {
                Entry::new(Kind::Lemma, Line::new("Lemma: the root exists where its guard holds"))
            }
            (Some(Label::DegreeShift), Some(x), [before, after]) => {
                let heading =
                    Line::new("Degree shift: a power of ").math(printer.variable(x)).words(" becomes the variable");
                Entry::new(Kind::Variable, heading).with(show("in ", before)).with(show("gives ", after))
            }
            (Some(Label::Sturm), Some(x), [before, after]) => {
                let heading = eliminating(x).words(" by sign variations in Sturm-Habicht sequences");
                Entry::new(Kind::Variable, heading).with(show("in ", before)).with(show("gives ", after))
            }
            (Some(Label::Ends), Some(x), [before, after]) => {
                let heading = eliminating(x).words(" by the ends of its interval, which are shown to suffice");
                Entry::new(Kind::Variable, heading).with(show("in ", before)).with(show("gives ", after))
            }
            (Some(Label::Symmetry), Some(x), [before, after]) => {
                let heading = Line::new("By symmetry, take ").math(format!("{} = 0", printer.variable(x)));
                Entry::new(Kind::Variable, heading).with(show("in ", before)).with(show("gives ", after))
            }
            (Some(Label::Hurwitz), _, [before, after]) => {
                rewrite(Kind::Elimination, "By Hurwitz's criterion, eliminate the root in ", before, after)
            }
            (Some(Label::Projection), _, [before, after]) => {
                rewrite(Kind::Elimination, "By linear programming, project ", before, after)
            }
            (Some(Label::Instance), _, [hypothesis, instance]) => {
                rewrite(Kind::Elimination, "Take an instance of ", hypothesis, instance)
            }
            _ => formulas.iter().fold(Entry::new(Kind::Elimination, Line::new(&label.name)), |entry, formula| {
                entry.with(show("", formula))
            }),
        }])
    }
}

/// The root that a test point's position describes.
fn root_at(position: &Formula, variable: Var) -> Option<Root> {
    let atoms: Vec<(&Poly, Signs)> = position.conjuncts().iter().map(Formula::as_atom).collect::<Option<_>>()?;
    let polynomial = atoms.iter().find(|atom| atom.1 == Signs::ZERO)?.0.clone();
    let which = match polynomial.degree(variable) {
        1 => Which::Only,
        2 => {
            let (sign, slope) = polynomial.derivative(variable).normalised();
            let signs = atoms.iter().find(|atom| *atom.0 == slope)?.1 * sign.into();
            Which::Branch(if signs.meets(Signs::POSITIVE) { Sign::Positive } else { Sign::Negative })
        }
        _ => return None,
    };
    Some(Root { variable, polynomial, which })
}
