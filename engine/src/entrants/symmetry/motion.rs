//! Translations and rotations that leave each polynomial alone, and can take any point to one with a variable at zero.

use super::direction::{Direction, by_degree, cancel, directions};
use realqe_algebra::{Poly, Sign, Var};
use realqe_formula::{Formula, Signs, fresh_variables};
use realqe_proof::{Fact, Hint, Identity, Rewrite};
use realqe_rewrite::rewrite_atoms;
use rustc_hash::FxHashSet;

pub(super) enum Motion {
    Translation(Direction),
    /// By one angle in each of these planes, which share no variable. The first plane's second variable goes to zero.
    Rotation(Vec<[Var; 2]>),
}

impl Motion {
    /// The translations that move only these variables, or else the rotations, each with its own variable to fix.
    pub fn choices(formula: &Formula, movable: &[Var]) -> Vec<Self> {
        let movable: Vec<Var> = by_degree(formula, movable).into_iter().filter(|&x| formula.mentions(x)).collect();
        let mut choices: Vec<Self> = translations(formula, &movable).map(Self::Translation).collect();
        if choices.is_empty() {
            choices.extend(rotations(formula, &movable).map(Self::Rotation));
        }
        // The coordinates that go to zero should be those of one point, so that the others can still turn about it.
        choices.sort_by_cached_key(|motion| {
            rotations(&formula.substitute(&[(motion.fixed(), Poly::zero())]), &movable).next().is_none()
        });
        choices
    }

    pub fn fixed(&self) -> Var {
        match self {
            Self::Translation(direction) => direction.fixed,
            Self::Rotation(planes) => planes[0][1],
        }
    }

    /// From `C ∨ x ≠ 0 ∨ ¬F` for the fixed variable x, `C ∨ ¬F`. No variable that moves is free in C.
    pub fn without_loss_of_generality(&self, fact: &Fact, formula: &Formula) -> Fact {
        match self {
            Self::Translation(Direction { fixed, entries }) => {
                let moved = entries.iter().map(|(x, entry)| (*x, Poly::var(*x) - Poly::var(*fixed).scale(entry)));
                fact.instantiate(moved.collect())
            }
            Self::Rotation(planes) => rotated(fact, &with_norms(formula), planes),
        }
    }
}

/// Directions d with `Σ dᵢ·∂p/∂xᵢ = 0` for each polynomial.
fn translations(formula: &Formula, movable: &[Var]) -> impl Iterator<Item = Direction> {
    let invariance = |p: Poly| cancel(movable.iter().map(move |&x| (x, p.derivative(x))));
    directions(movable.to_vec(), formula.polynomials().into_iter().flat_map(invariance).collect())
}

/// A conjunct which says that a vector is not zero, as one on its length. A rotation mixes the coordinates.
fn with_norms(formula: &Formula) -> Rewrite {
    let by_norm = |conjunct: &Formula| {
        let coordinate =
            |case: &Formula| case.as_atom().filter(|atom| atom.1 == Signs::NON_ZERO).map(|atom| atom.0.clone());
        let vector: Vec<Poly> = conjunct.disjuncts().iter().map(coordinate).collect::<Option<_>>()?;
        let norm = (vector.len() > 1).then(|| Poly::sum(vector.iter().map(|p| p * p)))?;
        let identity = vector.iter().fold(Identity::new().plus(-1, [&norm]), |sum, p| sum.plus(1, [p, p]));
        Some(Rewrite::by_signs(conjunct.clone(), Formula::atom(norm, Signs::NON_ZERO), move || vec![identity.clone()]))
    };
    Rewrite::and(formula.conjuncts().iter().map(|part| by_norm(part).unwrap_or_else(|| Rewrite::same(part))).collect())
}

/// Planes with `Σ (xᵢ·∂p/∂yᵢ − yᵢ·∂p/∂xᵢ) = 0` for each polynomial.
fn rotations(formula: &Formula, movable: &[Var]) -> impl Iterator<Item = Vec<[Var; 2]>> + use<> {
    let polynomials = with_norms(formula).to.polynomials();
    // A quarter turn exchanges the two variables of a plane, so they have the same degree everywhere.
    let is_plane = |&[x, y]: &[Var; 2]| formula.mentions(x) && polynomials.iter().all(|p| p.degree(x) == p.degree(y));
    let pairs = movable.iter().enumerate().flat_map(|(place, &x)| movable[place + 1..].iter().map(move |&y| [x, y]));
    let planes: Vec<[Var; 2]> = pairs.filter(is_plane).collect();
    let unknowns: Vec<Var> = fresh_variables(&[]).take(planes.len()).collect();
    let turn = |p: &Poly, [x, y]: [Var; 2]| Poly::var(x) * p.derivative(y) - Poly::var(y) * p.derivative(x);
    let invariance = |p| cancel(unknowns.iter().zip(&planes).map(move |(&unknown, &plane)| (unknown, turn(p, plane))));
    let constraints = polynomials.iter().flat_map(invariance).collect();
    directions(unknowns, constraints).filter_map(move |direction| {
        let mut turning: Vec<_> =
            direction.entries.iter().zip(&planes).filter(|((_, speed), _)| !speed.is_zero()).collect();
        turning.sort_by_key(|((unknown, _), _)| *unknown != direction.fixed);
        let mut seen = FxHashSet::default();
        let oriented = turning.into_iter().map(|((_, speed), &[x, y])| {
            let is_simple = speed.abs().is_one() && seen.insert(x) && seen.insert(y);
            is_simple.then_some(if speed.sign() == Sign::Positive { [x, y] } else { [y, x] })
        });
        oriented.collect()
    })
}

/// Instantiates the fact at the point turned by an angle with the cosine c and the sine s, which exist.
fn rotated(fact: &Fact, norms: &Rewrite, planes: &[[Var; 2]]) -> Fact {
    let mentioned: Vec<Var> = fact
        .clause()
        .iter()
        .flat_map(|literal| [literal.variables().to_vec(), literal.bound_variables()].concat())
        .collect();
    let angle: Vec<Var> = fresh_variables(&mentioned).take(2).collect();
    let (c, s) = (Poly::var(angle[0]), Poly::var(angle[1]));
    let turn =
        |&[x, y]: &[Var; 2]| [(x, &c * Poly::var(x) + &s * Poly::var(y)), (y, &c * Poly::var(y) - &s * Poly::var(x))];
    let turned: Vec<(Var, Poly)> = planes.iter().flat_map(turn).collect();
    let circle = &c * &c + &s * &s - Poly::one();
    let is_angle = [Formula::atom(circle.clone(), Signs::ZERO)];
    let keeps_values = rewrite_atoms(&norms.to, planes.as_flattened(), &is_angle, &mut |polynomial, signs| {
        let image = polynomial.substitute(&turned);
        let multiple = (&image - polynomial).divide_exact(&circle).expect("a rotation leaves the polynomial alone");
        let identity = Identity::new().plus(-1, [&image]).plus(1, [polynomial]).plus(1, [&multiple, &circle]);
        Rewrite::by_signs(Formula::atom(polynomial.clone(), signs), Formula::atom(image, signs), move || {
            vec![identity.clone()]
        })
    });

    let fits = Formula::and([is_angle[0].clone(), Formula::atom(turned[1].1.clone(), Signs::ZERO)]);
    let exists = realqe_cells::lemma(&[], &Formula::exists(angle.clone(), fits.clone()));
    let off_axis = Formula::atom(planes[0][1].into(), Signs::NON_ZERO);
    let clause: Vec<Formula> = fact.clause().iter().filter(|literal| **literal != off_axis).cloned().collect();
    let stays = [Hint::Meaning(fits.clone()), Hint::Rewrite(norms.clone()), Hint::Rewrite(keeps_values)];
    let instances = [norms.backward(&[]), fact.clone()].map(|fact| fact.instantiate(turned.clone()).into());
    let conditional = Fact::resolve(clause.iter().cloned().chain([!&fits]), stays.into_iter().chain(instances));
    Fact::resolve(clause, [exists.into(), conditional.generalise(&angle, &fits).into()])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Three points in the plane have three motions, and in space six.
    #[test]
    fn every_motion_of_a_triangle_is_found_however_its_coordinates_are_numbered() {
        for (seed, (dimension, motions)) in [(2, 3), (3, 6)].repeat(10).into_iter().enumerate() {
            let mut variables: Vec<Var> = (0..3 * dimension).map(Var).collect();
            fastrand::Rng::with_seed(seed as u64).shuffle(&mut variables);
            let points: Vec<&[Var]> = variables.chunks(dimension as usize).collect();
            let is_short = |side: usize| {
                let differences =
                    points[side].iter().zip(points[(side + 1) % 3]).map(|(&a, &b)| Poly::var(a) - Poly::var(b));
                Formula::atom(Poly::sum(differences.map(|difference| difference.pow(2))) - Poly::one(), Signs::NEGATIVE)
            };
            let fix_one = |formula: &Formula| {
                let fixed = Motion::choices(formula, &variables).first()?.fixed();
                Some(formula.substitute(&[(fixed, Poly::zero())]))
            };
            let triangle = Formula::and((0..3).map(is_short));
            assert_eq!(std::iter::successors(fix_one(&triangle), fix_one).count(), motions, "{variables:?}");
        }
    }
}
