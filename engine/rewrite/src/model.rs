//! Giving values to eliminated variables, last one first. Each ε and ∞ becomes a real number.

use realqe_algebra::{Point, Poly, Rational, Real, Stack, Var};
use realqe_formula::Formula;
use realqe_proof::{Coordinate, Root, Sample, point_of};

/// A variable that was eliminated from a formula.
pub(crate) struct Eliminated {
    pub variable: Var,
    pub formula: Formula,
    /// The linear equation that determines it, if one does.
    pub equation: Option<Poly>,
}

pub(crate) struct Model {
    pub sample: Sample,
    point: Point,
}

impl Model {
    pub fn new(sample: Sample) -> Self {
        Self { point: point_of(&sample), sample }
    }

    fn assign(&mut self, variable: Var, value: Real) {
        let coordinate = match (value.as_rational(), value.definition()) {
            (None, Some((polynomial, index))) => Coordinate::Root(Root { polynomial, index }),
            (rational, _) => Coordinate::Rational(rational.expect("a number without a definition is rational").clone()),
        };
        self.sample.push((variable, coordinate));
        self.point = self.point.extended(variable, value);
    }

    /// Variables that dropped out may have any value.
    pub fn complete(&mut self, variables: impl IntoIterator<Item = Var>) {
        for variable in variables {
            if self.point.value(variable).is_none() {
                self.assign(variable, Rational::ZERO.into());
            }
        }
    }

    /// Takes a value at which the formula holds: a rational one, if a whole interval will do.
    pub fn extend(&mut self, Eliminated { variable, formula, equation }: &Eliminated) {
        let needed = equation.as_ref().map_or(formula.variables(), Poly::variables);
        self.complete(needed.iter().copied().filter(|other| other != variable));
        let value = match equation {
            Some(equation) => self.point.roots(equation, *variable).and_then(|mut found| found.roots.pop()),
            None => {
                let Stack { sections, sectors } = Stack::over(&self.point, &formula.polynomials(), *variable);
                let roots = sections.into_iter().map(|section| section.value);
                let mut values: Vec<Real> = sectors.into_iter().map(Real::from).chain(roots).collect();
                let height = |value: &Rational| value.numerator().abs() + value.denominator();
                values.sort_by_cached_key(|value| (value.as_rational().is_none(), value.as_rational().map(height)));
                values.into_iter().find(|value| {
                    let point = self.point.extended(*variable, value.clone());
                    formula.evaluate(&mut |polynomial| point.sign(polynomial)) == Some(true)
                })
            }
        };
        self.assign(*variable, value.expect("a test point that holds stands for a real number"));
    }
}
