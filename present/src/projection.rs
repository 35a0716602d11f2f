//! The two steps of a cylindrical decomposition: projecting polynomials, and cutting the line over a point.

use realqe_algebra::{Point, Poly, Rational, Real, Var};
use rustc_hash::FxHashSet;

/// The distinct irreducible factors, the simplest first.
pub(crate) fn basis(polynomials: impl IntoIterator<Item = Poly>) -> Vec<Poly> {
    let mut seen = FxHashSet::default();
    let varying = polynomials.into_iter().filter(|polynomial| !polynomial.is_constant());
    let factors = varying.flat_map(|polynomial| polynomial.factor().factors).map(|factor| factor.0.normalised().1);
    let mut factors: Vec<Poly> = factors.filter(|factor| seen.insert(factor.fingerprint())).collect();
    factors.sort_by_key(|factor| (factor.total_degree(), factor.len()));
    factors
}

/// McCallum's projection of a basis whose members all have the variable.
pub(crate) fn projection(basis: &[Poly], variable: Var) -> Vec<Poly> {
    let mut projected = Vec::new();
    for (place, polynomial) in basis.iter().enumerate() {
        let coefficients = polynomial.coefficients(variable).into_iter().rev().filter(|c| !c.is_zero());
        projected.extend(coefficients.take_while(|coefficient| !coefficient.is_constant()));
        projected.push(polynomial.discriminant(variable));
        projected.extend(basis[..place].iter().map(|other| polynomial.resultant(other, variable)));
    }
    projected
}

pub(crate) struct Section {
    pub value: Real,
    /// The first polynomial that has this root, and the root's index among its own.
    pub polynomial: usize,
    pub index: usize,
}

/// The roots of some polynomials over a point, rising, and a sample of each sector that they leave.
pub(crate) struct Stack {
    pub sections: Vec<Section>,
    pub sectors: Vec<Rational>,
}

impl Stack {
    pub fn over(point: &Point, polynomials: &[Poly], variable: Var) -> Self {
        let mut sections = Vec::new();
        for (place, polynomial) in polynomials.iter().enumerate() {
            let roots = point.roots(polynomial, variable).into_iter().flat_map(|found| found.roots);
            sections.extend(roots.enumerate().map(|(index, value)| Section { value, polynomial: place, index }));
        }
        sections.sort_by(|a, b| a.value.compare(&b.value));
        sections.dedup_by(|later, earlier| later.value.compare(&earlier.value).is_eq());
        let value = |place: Option<usize>| sections.get(place?).map(|section: &Section| &section.value);
        let sectors = (0..=sections.len()).map(|above| Real::between(value(above.checked_sub(1)), value(Some(above))));
        Self { sectors: sectors.collect(), sections }
    }

    /// A sample of each cell, rising: sectors at the even places, and sections at the odd ones.
    pub fn samples(&self) -> impl Iterator<Item = Real> {
        (0..=2 * self.sections.len()).map(|place| match place % 2 {
            0 => self.sectors[place / 2].clone().into(),
            _ => self.sections[place / 2].value.clone(),
        })
    }
}
