//! An interval whose ends are infinite, or polynomials in the parameters with rational coefficients.

use realqe_algebra::{Poly, Sign, Var};
use realqe_formula::{Formula, Fraction, Signs};
use realqe_linear::Knowledge;
use realqe_proof::{Fact, Identity, Side, Split, far};
use realqe_rewrite::Equations;

pub(crate) const SIDES: [Side; 2] = [Side::Left, Side::Right];

#[derive(Clone)]
pub(crate) struct Bound {
    /// Linear in the variable with a constant slope, and positive inside.
    pub polynomial: Poly,
    pub is_closed: bool,
}

impl Bound {
    /// The atom as a bound on x, with the side that it bounds.
    pub fn of(atom: &Formula, x: Var) -> Option<(Side, Self)> {
        let (polynomial, signs) = atom.as_atom().filter(|(polynomial, _)| polynomial.degree(x) == 1)?;
        let polynomial = match signs {
            Signs::POSITIVE | Signs::NON_NEGATIVE => polynomial.clone(),
            Signs::NEGATIVE | Signs::NON_POSITIVE => -polynomial,
            _ => return None,
        };
        let side = if polynomial.leading_coefficient(x).as_constant()?.sign() == Sign::Positive {
            Side::Left
        } else {
            Side::Right
        };
        Some((side, Self { polynomial, is_closed: signs.meets(Signs::ZERO) }))
    }

    pub fn formula(&self) -> Formula {
        Formula::atom(self.polynomial.clone(), if self.is_closed { Signs::NON_NEGATIVE } else { Signs::POSITIVE })
    }

    /// That x is at the bound.
    pub fn equation(&self, x: Var) -> Equations {
        let slope = self.polynomial.leading_coefficient(x).constant_term();
        [(x, Fraction::new(-self.polynomial.coefficient(x, 0), slope))].into_iter().collect()
    }

    /// A positive multiple of the polynomial's value at the bound, and the identity that relates the two.
    pub fn value(&self, polynomial: &Poly, x: Var) -> (Poly, Identity) {
        let (image, identity) = self.equation(x).image(polynomial);
        (image.numerator().clone(), identity)
    }
}

#[derive(Clone)]
pub(crate) struct Interval {
    pub variable: Var,
    pub lower: Option<Bound>,
    pub upper: Option<Bound>,
}

impl Interval {
    pub fn bound(&self, side: Side) -> Option<&Bound> {
        if side == Side::Left { self.lower.as_ref() } else { self.upper.as_ref() }
    }

    pub fn bound_mut(&mut self, side: Side) -> &mut Option<Bound> {
        if side == Side::Left { &mut self.lower } else { &mut self.upper }
    }

    /// The open half-line beyond a finite end.
    pub fn beyond(&self, side: Side) -> Option<Self> {
        let outside = Some(Bound { polynomial: -&self.bound(side)?.polynomial, is_closed: false });
        let (lower, upper) = if side == Side::Left { (None, outside) } else { (outside, None) };
        Some(Self { variable: self.variable, lower, upper })
    }

    /// That the variable is in the interval, and the formula holds there.
    pub fn with(&self, formula: Formula) -> Formula {
        Formula::and(self.lower.iter().chain(&self.upper).map(Bound::formula).chain([formula]))
    }

    /// Where both ends are finite, a positive multiple of the length, and the identity that relates it to the bounds.
    pub fn length(&self) -> Option<(Poly, Identity)> {
        Some(self.lower.as_ref()?.value(&self.upper.as_ref()?.polynomial, self.variable))
    }

    /// For an interval of positive length: at neither end does the other bound fail.
    pub fn ends_are_apart(&self) -> Option<Fact> {
        let (length, identity) = self.length()?;
        let inside =
            self.lower.iter().chain(&self.upper).map(|bound| Formula::atom(bound.polynomial.clone(), Signs::POSITIVE));
        Some(Fact::signs(inside.chain([Formula::atom(length, Signs::NON_POSITIVE)]).collect(), vec![identity]))
    }

    /// The truth of the formula at a finite end, or far out towards an infinite one.
    pub fn at(&self, side: Side, formula: &Formula) -> Formula {
        match self.bound(side) {
            Some(bound) => bound.equation(self.variable).rewrite(formula).to,
            None => far(formula, self.variable, side),
        }
    }

    /// That the formula says the same as [`Self::at`] does, where the variable is at a finite end.
    pub fn substitutions(&self, side: Side, formula: &Formula) -> Vec<Fact> {
        let equation = self.bound(side).map(|bound| bound.equation(self.variable));
        equation.iter().flat_map(|equation| equation.rewrite(formula).both_ways(equation.atoms())).collect()
    }

    /// A clause without the variable, which is known to follow if that is at this end.
    pub fn conclude_at(&self, side: Side, knowledge: &Knowledge, clause: Vec<Formula>) -> Fact {
        let Some(bound) = self.bound(side) else { return knowledge.prove(clause) };
        let equation = bound.equation(self.variable);
        equation.discharge(knowledge.with(self.ends_are_apart()).assuming(equation.atoms().to_vec()).prove(clause))
    }

    /// That the formula holds somewhere if it does just inside this end.
    pub fn inside_suffices(&self, side: Side, formula: &Formula) -> Fact {
        let split = Split::new(self.variable, formula, side);
        if self.bound(side).is_some() { split.after_suffices() } else { split.far_suffices() }
    }
}
