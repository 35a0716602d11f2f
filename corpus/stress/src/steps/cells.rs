//! Steps at a point or on a cell. A cell is built from a projection with parts left out, so it may be too large.

use realqe_algebra::{Point, Poly, Rational, Real, Sign, Var};
use realqe_certificate::{Cell, Interval, Piece, Rule, Value};

use super::draft::integer;
use super::material::Material;
use super::{introduced, premise};
use crate::logic::{Formula, Root, only};
use crate::oracle::samples;
use crate::projection;

#[derive(Default)]
struct Sample {
    point: Point,
    id: Option<u32>,
}

impl Sample {
    fn roots(&self, polynomials: &[Poly], x: Var) -> Vec<(Real, Root)> {
        let of = |p: &Poly| self.point.roots(p, x).map_or(Vec::new(), |found| found.roots);
        let all = polynomials.iter().flat_map(|p| of(p).into_iter().zip((0..).map(|index| Root(p.clone(), index))));
        all.collect()
    }

    /// Adds a coordinate at one of the roots, or in a gap.
    fn extend(&mut self, m: &mut Material, x: Var, roots: &[(Real, Root)], percent_roots: u32) -> Real {
        let (real, value) = if !roots.is_empty() && m.chance(percent_roots) {
            let (real, root) = m.pick(roots);
            (real, Value::Root(m.draft.root(&root)))
        } else {
            let gaps: Vec<Real> = samples(values(roots)).into_iter().step_by(2).collect();
            let gap = m.pick(&gaps).as_rational().cloned().filter(|_| m.chance(80));
            let value = gap.unwrap_or_else(|| Rational::from(m.random.i32(-1..=1)));
            let (numerator, denominator) = (integer(value.numerator()), integer(value.denominator()));
            (value.into(), Value::Rational { numerator, denominator })
        };
        self.id = Some(m.draft.point(self.id, x, value));
        self.point = self.point.extended(x, real.clone());
        real
    }
}

fn values(roots: &[(Real, Root)]) -> Vec<Real> {
    roots.iter().map(|root| root.0.clone()).collect()
}

/// The section at the value, or the sector between the nearest roots.
fn around(m: &mut Material, value: &Real, roots: &[(Real, Root)]) -> Interval {
    let mut roots = roots.to_vec();
    m.random.shuffle(&mut roots);
    roots.sort_by(|a, b| a.0.compare(&b.0));
    if let Some((_, root)) = roots.iter().find(|root| root.0.compare(value).is_eq()) {
        return Interval::Section(m.draft.root(root));
    }
    let (below, above) = roots.split_at(roots.partition_point(|root| root.0.compare(value).is_lt()));
    let [lower, upper] = [below.last(), above.first()].map(|end| end.map(|end| m.draft.root(&end.1)));
    Interval::Sector { lower, upper }
}

/// Mostly an atom on p that is true at the point.
fn true_atom(m: &mut Material, p: &Poly, point: &Point, levels: &[Var]) -> Formula {
    let wider = if m.chance(25) { m.signs() } else { 0 };
    let main = levels.iter().copied().rfind(|&x| p.contains(x) && m.chance(95));
    match main.and_then(|x| Some((x, point.value(x)?))).filter(|_| m.chance(30)) {
        _ if m.chance(3) => Formula::Atom(p.clone(), m.signs()),
        Some((x, value)) => {
            let index = m.pick(&[0, 0, 0, 1, 1, 2]);
            let root = point.roots(p, x).and_then(|found| found.roots.into_iter().nth(index as usize));
            let sign = root.map_or(Sign::Negative, |root| value.compare(&root).into());
            Formula::Root(x, Root(p.clone(), index), only(sign) | wider)
        }
        None => Formula::Atom(p.clone(), only(point.sign(p)) | wider),
    }
}

fn levels(m: &mut Material) -> Vec<Var> {
    m.perhaps_terms(8);
    let mut levels: Vec<Var> = (0..m.pick(&[1, 2, 2, 2, 3, 3])).map(Var).collect();
    if let Some(&term) = m.terms.first() {
        levels[0] = term;
    }
    if m.chance(15) {
        m.random.shuffle(&mut levels);
    }
    levels
}

/// A cell in the lowest `height` levels, on which the polynomials would behave if nothing were left out.
fn cell(m: &mut Material, polynomials: &[Poly], levels: &[Var], height: usize) -> (Cell, Sample) {
    let mut whole = polynomials.to_vec();
    if let (&[.., x], [p, q, ..], true) = (levels, polynomials, m.chance(50)) {
        // Factors are projected anyway. This lists what the checker needs if the two are left whole.
        whole.extend(projection::own_projection(p, x));
        whole.extend((p.contains(x) && q.contains(x)).then(|| p.resultant(q, x)));
    }
    let mut factorisations = Vec::new();
    let mut projected = projection::project(&whole, levels, |factors| {
        if factors.iter().map(|factor| factor.1).sum::<u32>() > 1 && m.chance(80) {
            factorisations.push(m.draft.factorisation(factors));
        }
    });
    let (mut sample, mut intervals) = (Sample::default(), Vec::new());
    let omitted = m.pick(&[0, 15, 30, 60]);
    // Along a whole line over a root, a polynomial can stay zero while its order jumps.
    let line = (levels.len() == 3 && m.chance(30)).then_some(1);
    for (place, &x) in levels.iter().enumerate().take(height) {
        let own = &mut projected[place];
        own.extend(m.chance(15).then(|| m.polynomial_in(&levels[..=place])).filter(|p| p.contains(x)));
        let mut roots = sample.roots(own, x);
        let value = sample.extend(m, x, &roots, if line.is_some_and(|line| line != place) { 95 } else { 45 });
        own.retain(|_| line != Some(place) && !m.chance(omitted));
        roots.retain(|root| own.contains(&root.1.0));
        match around(m, &value, &roots) {
            Interval::Sector { lower: None, upper: None } if m.chance(50) => {}
            interval => intervals.push((x.0, interval)),
        }
    }
    (Cell { sample: sample.id, intervals, factorisations }, sample)
}

/// Polynomials whose roots change where their discriminant or resultant is zero already, and only its order jumps.
fn jumping_order(choice: u32, [x, y, z]: [Poly; 3]) -> Vec<Poly> {
    let one = Poly::one();
    match choice {
        0 => vec![z.pow(4) - y * z.pow(2) + x],
        1 => vec![z.pow(2) * (z.pow(2) + y) + x * z],
        2 => vec![(&z + &one) * (&z - &one + y) + x, z.pow(2) - one],
        3 => vec![(&z + &one) * (&z - y.pow(2)) + &x, z.pow(2) - x - one],
        _ => vec![z.pow(3) - y * &z + &x, z.pow(2) - x],
    }
}

fn polynomials(m: &mut Material, levels: &[Var]) -> Vec<Poly> {
    if let (&[x, y, z], true) = (levels, m.chance(30)) {
        return jumping_order(m.random.u32(..5), [x, y, z].map(Poly::var));
    }
    if let (&[.., below, x], true) = (levels, m.chance(35)) {
        // Two roots that cross.
        let slopes = [m.random.i32(-1..=0), m.random.i32(1..=2)];
        let curve = |slope| Poly::var(x).pow(m.pick(&[1, 1, 2])) + Poly::var(below) * Poly::from(slope) - Poly::one();
        return slopes.map(curve).into();
    }
    let most = if levels.len() < 3 || m.chance(30) { 2 } else { 1 };
    m.several(1..=most, |m| m.polynomial_in(levels))
}

pub fn witness(m: &mut Material) -> Rule {
    m.perhaps_terms(30);
    let levels = levels(m);
    let levels: Vec<Var> = levels.into_iter().map(|x| if x.0 > 2 && m.chance(90) { Var(0) } else { x }).collect();
    let (mut sample, mut known) = (Sample::default(), Vec::new());
    for (place, &x) in levels.iter().enumerate() {
        let p = m.polynomial_in(&levels[..=place]);
        let roots = if p.contains(x) { sample.roots(std::slice::from_ref(&p), x) } else { Vec::new() };
        sample.extend(m, x, &roots, 45);
        known.push(p);
    }
    let parts = m.several(1..=2, |m| {
        // Combinations of the defining polynomials are often exactly zero.
        let p = match m.random.u32(..5) {
            0 => m.pick(&known) * m.polynomial_in(&levels) + m.pick(&known),
            1 => m.polynomial_in(&levels),
            2 => m.pick(&known),
            _ => return m.formula(1, 5),
        };
        true_atom(m, &p, &sample.point, &levels)
    });
    // Saying where the point is leaves the quantifier no other witness.
    let place = known.iter().map(|p| Formula::Atom(p.clone(), only(sample.point.sign(p))));
    let parts: Vec<Formula> = place.chain(parts).collect();
    let bound: Vec<Var> = levels.iter().map(|&x| if x.0 > 2 { Var(0) } else { x }).collect();
    let (premise, _) = if m.chance(85) { introduced(m, &bound, &parts) } else { premise(m) };
    Rule::Witness { premise, point: sample.id.unwrap_or(0) }
}

pub fn project(m: &mut Material) -> Rule {
    let levels = levels(m);
    let polynomials = polynomials(m, &levels);
    let (cell, sample) = cell(m, &polynomials, &levels, levels.len());
    let mut parts: Vec<Formula> = polynomials.iter().map(|p| true_atom(m, p, &sample.point, &levels)).collect();
    if m.chance(40) {
        // A second atom on the same polynomial can say which of its roots is meant.
        parts.push(true_atom(m, &polynomials[0], &sample.point, &levels));
    }
    let kept = if m.chance(75) { levels.len() - 1 } else { m.random.usize(..=levels.len()) };
    let bound: Vec<Var> = levels[kept..].iter().copied().filter(|x| x.0 < 3).collect();
    let (premise, _) = if bound.is_empty() || m.chance(5) { premise(m) } else { introduced(m, &bound, &parts) };
    Rule::Project { premise, cell, kept: kept as u32 }
}

pub fn cover(m: &mut Material) -> Rule {
    let levels = levels(m);
    let polynomials = polynomials(m, &levels);
    if m.chance(30) {
        // One piece, whose atom is about the cell alone.
        let (cell, sample) = cell(m, &polynomials, &levels, levels.len());
        let atom = true_atom(m, &polynomials[0], &sample.point, &levels);
        let pieces =
            vec![Piece { interval: Interval::Sector { lower: None, upper: None }, literal: m.draft.literal(&atom) }];
        return Rule::Cover { cell, variable: m.term(3).0, pieces };
    }
    let x = levels[levels.len() - 1];
    let (cell, sample) = cell(m, &polynomials, &levels, levels.len() - 1);
    let upright: Vec<Poly> = polynomials.iter().filter(|p| p.contains(x)).cloned().collect();
    let roots = sample.roots(&upright, x);
    let (mut pieces, mut atoms) = (Vec::<Piece>::new(), Vec::new());
    for value in samples(values(&roots)) {
        let point = sample.point.extended(x, value.clone());
        // A clause with few atoms is easier to falsify.
        let holds = |entry: &&(Poly, Formula)| matches!(&entry.1, Formula::Atom(p, s) if only(point.sign(p)) & s != 0);
        let (p, atom) = atoms.iter().find(holds).cloned().unwrap_or_else(|| {
            let p = m.pick(&polynomials);
            (p.clone(), true_atom(m, &p, &point, &levels))
        });
        let is_wide = m.chance(70);
        let own: Vec<_> = roots.iter().filter(|root| !is_wide || root.1.0 == p).cloned().collect();
        let piece = Piece { interval: around(m, &value, &own), literal: m.draft.literal(&atom) };
        pieces.extend((pieces.last() != Some(&piece) && m.chance(95)).then_some(piece));
        atoms.push((p, atom));
    }
    Rule::Cover { cell, variable: x.0, pieces }
}
