//! The line over a point, cut at the roots of polynomials.

use crate::{Point, Poly, Rational, Real, Var};

pub struct Section {
    pub value: Real,
    /// The first polynomial that has this root, and the root's index among its own.
    pub polynomial: usize,
    pub index: usize,
}

/// The roots of some polynomials over a point, rising, and a sample of each sector that they leave.
pub struct Stack {
    pub sections: Vec<Section>,
    pub sectors: Vec<Rational>,
}

impl Stack {
    pub fn over<'a>(point: &Point, polynomials: impl IntoIterator<Item = &'a Poly>, variable: Var) -> Self {
        let mut sections = Vec::new();
        for (place, polynomial) in polynomials.into_iter().enumerate().filter(|(_, p)| p.contains(variable)) {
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
