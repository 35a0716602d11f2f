//! Sample points and cells, as steps refer to them.

use realqe_algebra::{Point, Poly, Rational, Var};
use realqe_formula::Formula;

/// A distinct real root, counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Root {
    pub polynomial: Poly,
    pub index: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Coordinate {
    Rational(Rational),
    /// A root over the coordinates before it.
    Root(Root),
}

/// Coordinates from the lowest level up. Samples with a common beginning share it in the certificate, and the checker
/// its work on it.
pub type Sample = Vec<(Var, Coordinate)>;

pub fn point_of(sample: &Sample) -> Point {
    sample.iter().fold(Point::empty(), |point, (variable, coordinate)| {
        let value = match coordinate {
            Coordinate::Rational(value) => value.clone().into(),
            Coordinate::Root(root) => {
                let roots = point.roots(&root.polynomial, *variable).expect("a coordinate's polynomial has roots");
                roots.roots[root.index as usize].clone()
            }
        };
        point.extended(*variable, value)
    })
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Interval {
    Section(Root),
    Sector { lower: Option<Root>, upper: Option<Root> },
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub sample: Sample,
    /// A variable that is not listed ranges over the whole line.
    pub intervals: Vec<(Var, Interval)>,
    /// Each is a list of factors with exponents, of a polynomial that is not itself irreducible.
    pub factorisations: Vec<Vec<(Poly, u32)>>,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub interval: Interval,
    pub literal: Formula,
}
