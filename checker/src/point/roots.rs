//! The real roots of a polynomial over a point, by Descartes' rule of signs and bisection.

use super::interval::Interval;
use super::number::{Form, Isolated, Number, Rational};
use crate::{BigInt, Indeterminate, Limit, MAX_POLYNOMIAL_BYTES, Point, Polynomial, Rc, Result, Sign};
use crate::{integer, require, spend, univariate};
use num_traits::Signed;

/// Bounds on the coefficients of a polynomial: a lower and an upper row, or one row if they are exact. Each operation
/// is a linear map with no negative entry, so it takes bounds to bounds.
#[derive(Clone)]
struct Bounds(Vec<Vec<BigInt>>);

impl Bounds {
    fn new(coefficients: Vec<Interval>) -> Self {
        let ends = |Interval { centre, radius }| (&centre - &radius, centre + radius);
        let (low, high): (Vec<_>, Vec<_>) = coefficients.into_iter().map(ends).unzip();
        Self(if low == high { vec![low] } else { vec![low, high] })
    }

    fn degree(&self) -> usize {
        self.0[0].len() - 1
    }

    fn sign(&self, index: usize) -> Option<Sign> {
        Some(self.0[0][index].sign()).filter(|&sign| sign == self.0[self.0.len() - 1][index].sign())
    }

    fn bytes(&self) -> usize {
        self.0.iter().flatten().map(|coefficient| 16 + 8 * integer::words(coefficient)).sum()
    }

    /// `p(t)` becomes `p(2^bits·t)`.
    fn stretched(mut self, bits: usize) -> Result<Self> {
        require(self.degree().pow(2).saturating_mul(bits + 1) / 8 <= MAX_POLYNOMIAL_BYTES, Limit::PolynomialSize)?;
        self.0.iter_mut().for_each(|row| row.iter_mut().enumerate().for_each(|(degree, c)| *c <<= degree * bits));
        Ok(self)
    }

    /// `p(t)` becomes `tⁿ·p(1/t)`.
    fn reversed(mut self) -> Self {
        self.0.iter_mut().for_each(|row| row.reverse());
        self
    }

    /// `p(t)` becomes `p(t + 1)`.
    fn translated(mut self) -> Result<Self> {
        let (degree, work) = (self.degree(), self.bytes() / 4);
        for row in &mut self.0 {
            for start in 0..degree {
                spend(work)?;
                for index in (start..degree).rev() {
                    let (lower, upper) = row.split_at_mut(index + 1);
                    lower[index] += &upper[0];
                }
            }
        }
        Ok(self)
    }

    /// The sign changes that bound the roots between 0 and 1, given the signs at those two. Nothing, if unsure.
    fn variations(&self, [first, last]: [Sign; 2]) -> Result<Option<usize>> {
        let test = self.clone().reversed().translated()?;
        let signs = [Some(last)].into_iter().chain((1..self.degree()).map(|i| test.sign(i))).chain([Some(first)]);
        let signs: Option<Vec<Sign>> = signs.filter(|&sign| sign != Some(Sign::NoSign)).collect();
        Ok(signs.map(|signs| signs.windows(2).filter(|pair| pair[0] != pair[1]).count()))
    }
}

/// The interval from `low / 2^scale` to `(low + 1) / 2^scale`, and the polynomial that maps 0 and 1 to its ends.
struct Span {
    bounds: Bounds,
    low: BigInt,
    scale: i64,
    ends: [Sign; 2],
}

impl Point {
    /// The distinct real roots of p in x, ascending. Nothing, if p vanishes identically.
    pub fn roots_of(&self, p: &Polynomial, x: Indeterminate) -> Result<Option<Vec<Number>>> {
        let mut p: Rc<[Polynomial]> = self.reduced(self.specialise(p, Some(x))?.coefficients(x)?)?.into();
        let (mut precision, mut squarefree) = (64, false);
        while !p.is_empty() {
            let roots = obvious_roots(&p).map_or_else(|| self.isolate(&p, precision), |roots| Ok(Some(roots)))?;
            if roots.is_some() {
                return Ok(roots);
            }
            // A multiple root is rare, and costly to exclude, so it is looked for only when bisection has failed.
            if !squarefree && p.len() > 2 {
                let repeated = self.gcd(&p, &univariate::derivative(&p)?)?;
                if repeated.len() > 1 {
                    p = self.quotient(p.to_vec(), &repeated)?.into();
                }
            }
            (precision, squarefree) = (2 * precision, true);
        }
        Ok(None)
    }

    /// All roots of a reduced polynomial, unless this precision does not separate them.
    fn isolate(&self, p: &Rc<[Polynomial]>, precision: i64) -> Result<Option<Vec<Number>>> {
        let coefficients = self.enclose(p, precision)?;
        let Some(bits) = root_bound(&coefficients) else { return Ok(None) };
        let (at_zero, leading) = (self.sign_of(&p[0])?, self.sign_of(&p[p.len() - 1])?);
        let mut roots = Vec::new();
        // The negative roots are the positive ones of p(−x).
        for direction in [-1, 1] {
            let turned = coefficients.iter().zip(0..).map(|(c, degree)| c.scaled(&i32::pow(direction, degree).into()));
            let bounds = Bounds::new(turned.collect::<Result<_>>()?).stretched(bits)?;
            let far = if direction < 0 && p.len().is_multiple_of(2) { -leading } else { leading };
            let whole = Span { bounds, low: BigInt::ZERO, scale: -(bits as i64), ends: [at_zero, far] };
            let Some(mut found) = self.bisect(p, whole, direction, precision / 2)? else { return Ok(None) };
            if direction < 0 {
                found.reverse();
                found.extend((at_zero == Sign::NoSign).then(|| Number::rational(0.into(), 1.into())));
            }
            roots.append(&mut found);
        }
        Ok(Some(roots))
    }

    /// The roots inside the span, which is mirrored if the direction is −1, by ascending magnitude.
    fn bisect(&self, p: &Rc<[Polynomial]>, whole: Span, direction: i32, finest: i64) -> Result<Option<Vec<Number>>> {
        let (mut pending, mut roots) = (vec![Ok(whole)], Vec::new());
        while let Some(next) = pending.pop() {
            let Span { bounds, low, scale, ends } = match next {
                Ok(span) => span,
                Err(exact) => {
                    roots.push(Form::Rational(exact).into());
                    continue;
                }
            };
            match bounds.variations(ends)? {
                Some(0) => {}
                Some(1) if !ends.contains(&Sign::NoSign) => {
                    let (low, above) = if direction < 0 { (-low - 1, ends[0]) } else { (low, ends[1]) };
                    roots.push(
                        Form::Isolated(Isolated { polynomial: p.clone(), low, scale, above, guard: finest }).into(),
                    );
                }
                _ if scale >= finest => return Ok(None),
                _ => {
                    require(bounds.bytes() * pending.len() <= 4 * MAX_POLYNOMIAL_BYTES, Limit::Memory)?;
                    let left = bounds.reversed().stretched(1)?.reversed();
                    let (right, low, scale) = (left.clone().translated()?, low * 2, scale + 1);
                    let middle = Rational::dyadic(&((&low + 1) * direction), scale);
                    let sign = right.sign(0).map_or_else(|| self.sign_of(&middle.put_into(p)?), Ok)?;
                    pending.push(Ok(Span { bounds: right, low: &low + 1, scale, ends: [sign, ends[1]] }));
                    pending.extend((sign == Sign::NoSign).then_some(Err(middle)));
                    pending.push(Ok(Span { bounds: left, low, scale, ends: [ends[0], sign] }));
                }
            }
        }
        Ok(Some(roots))
    }
}

/// Every root is less than 2 to this power in magnitude, by Fujiwara's bound. Nothing, if the degree is unsure.
pub(super) fn root_bound(coefficients: &[Interval]) -> Option<usize> {
    let (leading, lower) = coefficients.split_last().filter(|(leading, _)| leading.sign().is_some())?;
    let least = (leading.centre.abs() - &leading.radius).bits();
    let excess = |c: &Interval| ((c.centre.abs() + &c.radius).bits() + 1).saturating_sub(least);
    Some(1 + lower.iter().rev().zip(1..).map(|(c, gap)| excess(c).div_ceil(gap)).max()? as usize)
}

/// The roots of a reduced polynomial of degree at most 2, if they are plainly rational.
fn obvious_roots(p: &[Polynomial]) -> Option<Vec<Number>> {
    if p.len() == 1 {
        return Some(Vec::new());
    }
    match p.iter().map(Polynomial::as_constant).collect::<Option<Vec<_>>>()?[..] {
        [b, a] => Some(vec![Number::rational(-b, a.clone())]),
        [c, b, a] => {
            let discriminant: BigInt = b * b - a * c * 4;
            if discriminant.is_negative() {
                return Some(Vec::new());
            }
            let root = Some(discriminant.sqrt()).filter(|root| root * root == discriminant)? * a.signum();
            let mut numerators = vec![-b - &root, -b + &root];
            numerators.dedup();
            Some(numerators.into_iter().map(|numerator| Number::rational(numerator, a * 2)).collect())
        }
        _ => None,
    }
}
