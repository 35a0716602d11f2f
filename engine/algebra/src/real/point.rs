//! Points, which grow by one coordinate at a time and share their beginnings.

use super::float::{self, Ball};
use super::number::{Real, Value};
use super::roots::Roots;
use super::tower::Tower;
use crate::{Int, Poly, Sign, Var};
use realqe_work::spend;
use smallvec::SmallVec;
use std::fmt;
use std::sync::Arc;

/// A persistent list of coordinates, cheap to clone. A later value of a variable hides an earlier one.
#[derive(Clone, Default)]
pub struct Point(Option<Arc<Node>>);

struct Node {
    variable: Var,
    value: Real,
    ball: Ball,
    length: usize,
    parent: Point,
    /// Entry b is the latest coordinate whose variable first differs from this one in bit b, from the lowest.
    /// So each node is the root of a binary trie, and a search takes logarithmic time.
    branches: SmallVec<[Point; 4]>,
}

/// A long list is released by a loop, not by recursion.
impl Drop for Node {
    fn drop(&mut self) {
        self.branches.clear();
        let mut next = self.parent.0.take();
        while let Some(mut node) = next.and_then(Arc::into_inner) {
            node.branches.clear();
            next = node.parent.0.take();
        }
    }
}

impl Point {
    pub fn empty() -> Point {
        Point(None)
    }

    pub fn extended(&self, variable: Var, value: Real) -> Point {
        spend(100);
        let mut branches: SmallVec<[Point; 4]> = SmallVec::new();
        let mut next = Some(self);
        while let Some(point @ Point(Some(node))) = next {
            let bit = (node.variable.0 ^ variable.0).trailing_zeros() as usize;
            branches.extend(node.branches.iter().take(bit).skip(branches.len()).cloned());
            if node.variable != variable {
                branches.resize(bit, Point::empty());
                branches.push(point.clone());
            }
            next = node.branches.get(bit);
        }
        let (ball, length) = (value.ball(), self.len() + 1);
        Point(Some(Arc::new(Node { variable, value, ball, length, parent: self.clone(), branches })))
    }

    /// None for the empty point.
    pub fn parent(&self) -> Option<&Point> {
        self.0.as_ref().map(|node| &node.parent)
    }

    pub fn last(&self) -> Option<(Var, &Real)> {
        self.0.as_ref().map(|node| (node.variable, &node.value))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.length)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    fn node(&self, variable: Var) -> Option<&Node> {
        let mut node = self.0.as_deref()?;
        while node.variable != variable {
            node = node.branches.get((node.variable.0 ^ variable.0).trailing_zeros() as usize)?.0.as_deref()?;
        }
        Some(node)
    }

    #[inline]
    pub fn value(&self, variable: Var) -> Option<&Real> {
        self.node(variable).map(|node| &node.value)
    }

    #[inline]
    fn assigned(&self, variable: Var) -> &Node {
        self.node(variable).unwrap_or_else(|| panic!("{variable:?} has no value"))
    }

    /// Panics if a variable has no value.
    pub fn sign(&self, poly: &Poly) -> Sign {
        let nodes: SmallVec<[&Node; 8]> = poly.variables().iter().map(|&variable| self.assigned(variable)).collect();
        spend(10 + 5 * nodes.len() as u64);
        if let Some(sign) = float::sign(poly, &nodes.iter().map(|node| node.ball).collect::<SmallVec<[Ball; 8]>>()) {
            return sign;
        }
        let rationals: SmallVec<[_; 8]> = nodes.iter().map(|node| node.value.as_rational()).collect();
        if rationals.iter().all(Option::is_some) {
            return poly.scaled_coefficients(&rationals).iter().fold(Int::ZERO, |sum, term| sum + term).sign();
        }
        let (tower, renamed) = self.tower(&poly.assign_all(|variable| self.value(variable)?.as_rational()), None);
        tower.sign(&renamed)
    }

    /// The roots in the variable, or None if the polynomial vanishes identically. A value that the variable may have is
    /// ignored. Panics if another variable has none.
    pub fn roots(&self, poly: &Poly, variable: Var) -> Option<Roots> {
        spend(500);
        let poly = poly.assign_all(|other| self.value(other).filter(|_| other != variable)?.as_rational());
        if poly.variables().iter().all(|&other| other == variable) {
            return (!poly.is_zero()).then(|| Roots::of_univariate(&poly));
        }
        let (tower, renamed) = self.tower(&poly, Some(variable));
        Roots::over(&tower, renamed, &poly.normalised().1, variable)
    }

    /// The irrational coordinates that the polynomial has, and the polynomial in their tower's variables.
    fn tower(&self, poly: &Poly, free: Option<Var>) -> (Tower, Poly) {
        let others = poly.variables().iter().filter(|&&variable| Some(variable) != free);
        let mut nodes: SmallVec<[&Node; 8]> = others.map(|&variable| self.assigned(variable)).collect();
        nodes.sort_by_key(|node| node.length);
        let mut tower = Tower::default();
        let mut names: SmallVec<[(Var, Var); 8]> = SmallVec::new();
        for node in nodes {
            if let Value::Algebraic(root) = &node.value.0 {
                names.push((node.variable, tower.include(root)));
            }
        }
        let renamed =
            poly.rename(|variable| names.iter().find(|name| name.0 == variable).map_or(tower.next(), |name| name.1));
        (tower, renamed)
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefixes = std::iter::successors(Some(self), |point| point.parent());
        out.debug_map().entries(prefixes.filter_map(Point::last).collect::<Vec<_>>().into_iter().rev()).finish()
    }
}
