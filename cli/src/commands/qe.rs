//! `realqe qe`.

use clap::Args;
use serde_json::json;

use super::arguments::{DialectParser, Job};
use super::report::comment;
use super::resources::default_if_unlimited;
use super::{Command, Exit, Result, output};
use crate::bounds::{Bounded, eliminate_or_bound};
use crate::witness::{self, Case};
use crate::{Dialect, Formula, Printed};

/// An answer of more bytes than this does not fit a screen.
const LONG_ANSWER: usize = 4000;

/// Eliminate a formula's quantifiers, or simplify one that has none
#[derive(Args)]
#[command(after_help = "\
Examples:
  realqe qe -e 'exists x. a*x^2 + b*x + c = 0'
  realqe qe -e 'forall x. a*x^2 + b*x + c > 0' --assume 'a > 0'
  realqe qe problem.smt2 --cert problem.cert > problem.answer.smt2")]
pub(super) struct Qe {
    /// The answer's dialect [default: the problem's]
    #[arg(long, value_name = "DIALECT", value_parser = DialectParser)]
    to: Option<Dialect>,
    /// Let the engine assume that expressions in the parameters are not zero, and say which
    #[arg(long)]
    generic: bool,
    /// Keep the quantifiers that do not go within the time limit [default limit: 10 s]
    #[arg(long)]
    partial: bool,
    /// Also give solutions for the outer `exists`, in terms of the parameters.
    #[arg(long, conflicts_with_all = ["generic", "partial"])]
    witness: bool,
    /// If half of the time limit brings no answer, give a sufficient and a necessary condition [default limit: 10 s]
    #[arg(long, conflicts_with_all = ["generic", "partial", "witness", "solve"])]
    bounds: bool,
    /// Give the answer as intervals in this variable, with conditions on the others; infix unless --to is given
    #[arg(long, value_name = "VARIABLE", conflicts_with_all = ["generic", "partial", "witness"])]
    solve: Option<String>,
    #[command(flatten)]
    job: Job,
}

impl Command for Qe {
    fn run(self) -> Result<Exit> {
        let (problem, mut options) = self.job.start()?;
        if !problem.objectives().is_empty() {
            output::note("the script's objectives are ignored here; `realqe optimize` finds them");
        }
        (options.generic, options.partial) = (self.generic, self.partial);
        if self.partial || self.bounds {
            // These stop short of the limit, and give what they have.
            default_if_unlimited(&mut options.limits);
        }
        if let Some(name) = &self.solve {
            return super::intervals::run(
                &problem,
                name,
                self.to.unwrap_or(Dialect::INFIX),
                &self.job.report,
                &options,
            );
        }
        let witnesses = self.witness.then(|| witness::find(&problem, &options)).transpose()?;
        let dialect = self.to.unwrap_or(problem.dialect());
        let found = match &witnesses {
            Some(witnesses) => witnesses.elimination.clone(),
            None if self.bounds => match eliminate_or_bound(&problem, &options)? {
                Bounded::Exact(found) => *found,
                Bounded::Between(bounds) => {
                    return super::bounds::deliver(&bounds, self.to.unwrap_or(Dialect::INFIX), &self.job.report);
                }
            },
            None => crate::eliminate(&problem, &options)?,
        };
        let cases = witnesses.as_ref().map(|witnesses| &witnesses.cases);
        let claim = &found.proof.claim;
        let answer = match &witnesses {
            _ if dialect == Dialect::SMTLIB => claim.answer.clone(),
            Some(witnesses) if dialect.is_code() => announce(witnesses.print(dialect)?),
            _ => announce(found.answer.print(dialect)?),
        };

        // What the user gave with --assume needs no saying.
        let has_news = self.generic || !problem.assumptions().is_empty();
        let news = found.assumption.iter().filter(|_| has_news).map(|assumption| format!("assuming {assumption}"));
        let mut notes: Vec<String> = news.collect();
        notes.extend(claim.partial.then(|| "partial: the answer still has quantifiers".into()));
        let comments = notes.iter().filter(|_| dialect == Dialect::SMTLIB).map(|note| comment(note));
        let mut text = comments.collect::<String>() + &scope_of_code(found.assumption.as_ref(), dialect) + &answer;
        for line in cases.into_iter().flatten().filter(|_| !dialect.is_code()).map(show_case) {
            text += &if dialect == Dialect::SMTLIB { comment(&line) } else { line + "\n" };
        }
        self.job.report.deliver(&found.proof, &text, || {
            let mut object = json!({
                "result": if claim.partial { "partial" } else { "eliminated" },
                "answer": answer.trim_end(),
                "dialect": dialect.to_string(),
                "assumption": found.assumption.as_ref().map(Formula::to_string),
                "smtlib": claim.answer,
            });
            if let Some(cases) = cases {
                object["witnesses"] = cases.iter().map(case_json).collect();
            }
            object
        })?;
        notes.iter().filter(|_| !self.job.report.json).for_each(|note| output::note(note));
        if answer.len() > LONG_ANSWER && options.simplify < 3 && !self.job.report.json && !self.job.report.quiet {
            output::note(&format!("the answer is long; --simplify {} may shorten it", options.simplify + 1));
        }
        Ok(Exit::Yes)
    }
}

/// A source file outlives the command that made it, so it says what it assumes.
pub(super) fn scope_of_code(assumption: Option<&Formula>, dialect: Dialect) -> String {
    let opening = if dialect == Dialect::C { "//" } else { "#" };
    let line = |assumption| format!("{opening} This is right only where {assumption}.\n");
    assumption.filter(|_| dialect.is_code()).map(line).unwrap_or_default()
}

pub(super) fn case_json(case: &Case) -> serde_json::Value {
    json!({ "guard": case.guard, "values": case.values })
}

pub(super) fn show_case(case: &Case) -> String {
    let values: Vec<String> = case.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    format!("if {}: {}", case.guard, values.join(", "))
}

/// The text. Names that had to change, and the printer's warnings, go to standard error.
pub(super) fn announce(printed: Printed) -> String {
    printed.renamed.iter().for_each(|(name, spelling)| output::note(&format!("`{name}` is written as `{spelling}`")));
    printed.warnings.iter().for_each(|warning| output::note(&format!("warning: {warning}")));
    printed.text
}
