//! The names by which `explain` knows a step. `docs/reference/labels.md` says what goes with each.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Simplify,
    Minimise,
    Eliminate,
    Case,
    Part,
    Equation,
    FromMinusInfinity,
    FromPlusInfinity,
    TestPoint,
    TestPointPlusEpsilon,
    TestPointMinusEpsilon,
    SubstituteLinear,
    SubstituteRoot,
    SubstituteSlope,
    SubstituteAlternate,
    RootExists,
    DegreeShift,
    Term,
    Projection,
    Instance,
    SumOfSquares,
    Sturm,
    Ends,
    Symmetry,
    Hurwitz,
}

/// In the order of the variants. Stored certificates hold these names, so none may change.
const NAMES: [(Label, &str); 25] = [
    (Label::Simplify, "simplify"),
    (Label::Minimise, "minimise"),
    (Label::Eliminate, "eliminate"),
    (Label::Case, "case"),
    (Label::Part, "part"),
    (Label::Equation, "equation"),
    (Label::FromMinusInfinity, "from-minus-infinity"),
    (Label::FromPlusInfinity, "from-plus-infinity"),
    (Label::TestPoint, "test-point"),
    (Label::TestPointPlusEpsilon, "test-point-plus-epsilon"),
    (Label::TestPointMinusEpsilon, "test-point-minus-epsilon"),
    (Label::SubstituteLinear, "substitute-linear"),
    (Label::SubstituteRoot, "substitute-root"),
    (Label::SubstituteSlope, "substitute-slope"),
    (Label::SubstituteAlternate, "substitute-alternate"),
    (Label::RootExists, "root-exists"),
    (Label::DegreeShift, "degree-shift"),
    (Label::Term, "term"),
    (Label::Projection, "projection"),
    (Label::Instance, "instance"),
    (Label::SumOfSquares, "sum-of-squares"),
    (Label::Sturm, "sturm"),
    (Label::Ends, "ends"),
    (Label::Symmetry, "symmetry"),
    (Label::Hurwitz, "hurwitz"),
];

impl Label {
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// None for a name from another producer or a later release.
    pub fn from_name(name: &str) -> Option<Self> {
        NAMES.iter().find(|(_, known)| *known == name).map(|(label, _)| *label)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_label_reads_back() {
        for (label, name) in NAMES {
            assert_eq!((label.name(), Label::from_name(name)), (name, Some(label)));
        }
        assert_eq!(Label::from_name("another"), None);
    }
}
