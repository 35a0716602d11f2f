//! `realqe plot`, and the flags that `audit --plot` shares with it.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::arguments::{Input, Premises};
use super::resources::Resources;
use super::search::Search;
use super::{Command, Exit, Result, files, guard, output};
use crate::plot::{View, constant, of_difference, of_set, of_set_or_bounds};
use crate::{Audit, Error, Formula, Options};

/// Draw the set that a formula defines in one or two variables, as SVG
#[derive(Args)]
#[command(after_help = "\
Examples:
  realqe plot -e 'x^2 + y^2 < 4 and y >= x^2 - 1' -o set.svg
  realqe plot -e 'exists x. a*x^2 + b*x + c = 0' --fix a=1 -o roots.svg
  realqe plot -e 'y^2 <= x^3 - x' --range x=-2..3 --range y=-4..4 -o curve.svg")]
pub(super) struct Plot {
    /// Write the SVG to this file [default: standard output]
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// If half of the time limit brings no answer, draw what is known, and the rest as undecided [default limit: 10 s]
    #[arg(long)]
    bounds: bool,
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    premises: Premises,
    #[command(flatten)]
    view: Viewing,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    search: Search,
}

// What a plot shows.
#[derive(Args)]
#[command(next_help_heading = "View")]
pub(super) struct Viewing {
    /// The horizontal and the vertical variable [default: alphabetical order]
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    axes: Vec<String>,
    /// Give a further variable a value, such as a=1/2 or b=sqrt(2). May be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    fix: Vec<String>,
    /// Show this part of an axis, such as x=-2..2 [default: around the set]. May be repeated
    #[arg(long, value_name = "NAME=LOW..HIGH")]
    range: Vec<String>,
}

impl Command for Plot {
    fn run(self) -> Result<Exit> {
        let mut options = self.resources.enforce(self.quiet);
        let destination = self.output.as_deref().filter(|path| *path != Path::new("-"));
        let inputs = [self.input.paths(), self.premises.paths()].concat();
        if let Some(path) = destination {
            check_destination(path, &inputs)?;
        }
        let problem = self.premises.apply(self.input.read()?, &mut options)?;
        super::reading::warn(crate::slips(&problem, &options));
        self.search.apply(&mut options)?;
        if self.bounds {
            super::resources::default_if_unlimited(&mut options.limits);
        }
        let draw = if self.bounds { of_set_or_bounds } else { of_set };
        let svg = draw(&problem, &self.view.read(&options)?, &options)?;
        guard::disarm();
        destination.map_or_else(|| output::print(&svg), |path| files::write(path, svg.as_bytes()))?;
        Ok(Exit::Yes)
    }
}

pub(super) fn check_destination(path: &Path, inputs: &[&Path]) -> Result<()> {
    let is_other = |format: &&str| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(format));
    match ["png", "jpg", "jpeg", "gif", "pdf", "eps"].into_iter().find(is_other) {
        Some(format) => {
            Err(Error::input(format!("{}: a plot is SVG, and not {}", files::name(path), format.to_uppercase())))
        }
        None => files::check_destination(path, inputs),
    }
}

/// For `audit --plot`. The verdict stands even if there is nothing to draw, or no time to draw it.
pub(super) fn write_difference(
    path: &Path,
    [problem, answer]: [&Formula; 2],
    found: &Audit,
    view: &View,
    options: &Options,
) -> Result<()> {
    let through = found.counterexamples.iter().find_map(|example| example.point.as_ref());
    let assumptions = options.assumption.iter().chain(found.own_assumption.iter().filter(|_| through.is_some()));
    let assumption = assumptions.cloned().reduce(|all, next| all.and(&next));
    let mut options = options.clone();
    options.assumption = assumption;
    match answer.require_formula().and_then(|()| of_difference(problem, answer, through, view, &options)) {
        Ok(svg) => files::write(path, svg.as_bytes())?,
        Err(error) => {
            output::note(&format!("warning: {} was not written: {}", files::name(path), output::advised(&error)))
        }
    }
    Ok(())
}

impl Viewing {
    pub fn is_given(&self) -> bool {
        [&self.axes, &self.fix, &self.range].iter().any(|flag| !flag.is_empty())
    }

    pub fn read(&self, options: &Options) -> Result<View> {
        let mut view = View::default();
        view.axes = self.axes.iter().map(|name| name.trim().into()).collect();
        for entry in self.fix.iter().flat_map(|list| entries(list)) {
            let wrong = || Error::input(format!("--fix {entry}: expected a name and a constant, as in `a=1/2`"));
            let (name, text) = entry.split_once('=').ok_or_else(wrong)?;
            view.fixed.push((name.trim().into(), constant(text, &options.limits)?.ok_or_else(wrong)?));
        }
        for entry in self.range.iter().flat_map(|list| entries(list)) {
            let wrong =
                || Error::input(format!("--range {entry}: expected a name and two rising numbers, as in `x=-2..2`"));
            let (name, ends) = entry.split_once('=').ok_or_else(wrong)?;
            let (low, high) = ends.split_once("..").or(ends.split_once(':')).ok_or_else(wrong)?;
            let end = |text| constant(text, &options.limits)?.and_then(|value| value.to_f64()).ok_or_else(wrong);
            let extent = Some(end(low)?..end(high)?).filter(|extent| !extent.is_empty());
            view.ranges.push((name.trim().into(), extent.ok_or_else(wrong)?));
        }
        Ok(view)
    }
}

/// The parts of a list, between the commas that are outside brackets.
fn entries(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    list.split(move |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    })
}
