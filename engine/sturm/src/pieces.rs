//! Takes a block apart into pieces that each have one interval and one further atom.

use crate::cases;
use crate::interval::Bound;
use crate::query::Query;
use realqe_algebra::Var;
use realqe_formula::{Formula, Signs, View};
use realqe_linear::Knowledge;
use realqe_proof::{Fact, Rewrite};
use realqe_rewrite::{Eliminator, Tactics};

/// Each piece has a sequence of its own, so many would give an answer that nobody can use.
const MOST_PIECES: usize = 16;

/// Eliminates `∃x F`, if each case of F has only one atom that is not a bound with a number as the coefficient of x, or
/// else is within the reach of virtual substitution. The tactics are those of that, and must reach degree 2.
pub fn eliminate(block: &Formula, tactics: Tactics) -> Option<Rewrite> {
    let View::Exists(&[x], body) = block.view() else { return None };
    let (pieces, facts) = pieces(x, &body)?;
    // Only substitution can fail, so it goes first.
    let methods = pieces.iter().map(|piece| match Query::of(x, &piece.body) {
        Some(query) => Some(Method::Sequence(query)),
        None => {
            let rewrite = Eliminator::new(tactics, None).eliminate(&Formula::exists([x], piece.body.clone()), &[]);
            (!rewrite.to.is_quantified()).then_some(Method::Substitution(rewrite))
        }
    });
    let solve = |method| match method {
        Method::Sequence(query) => cases::eliminate(&query, tactics),
        Method::Substitution(rewrite) => rewrite,
    };
    let solved: Vec<Rewrite> = methods.collect::<Option<Vec<_>>>()?.into_iter().map(solve).collect();

    let cases =
        pieces.iter().zip(&solved).map(|(piece, solved)| Formula::and([piece.guard.clone(), solved.to.clone()]));
    let answer = Formula::or(cases);
    let bodies = pieces.iter().map(|piece| &piece.body).chain([&body]);
    let knowledge = Knowledge::new(&[])
        .with(facts)
        .with(bodies.map(|body| Fact::introduce(&[x], body)))
        .with(solved.iter().flat_map(|solved| solved.both_ways(&[])));
    let forward = knowledge.assuming([!&answer]).refute(&[x], &body);
    let suffices =
        pieces.iter().map(|piece| knowledge.assuming([piece.guard.clone(), !block]).refute(&[x], &piece.body));
    let backward = knowledge.with(suffices).prove([!&answer, block.clone()]);
    Some(Rewrite::by_facts(block.clone(), answer, forward, backward))
}

enum Method {
    Sequence(Query),
    Substitution(Rewrite),
}

/// One case of a body: a conjunction without x, and one of atoms with it.
struct Piece {
    guard: Formula,
    body: Formula,
}

/// The cases of the body, and the facts that it takes to see that they are.
fn pieces(x: Var, body: &Formula) -> Option<(Vec<Piece>, Vec<Fact>)> {
    let (mut pending, mut pieces, mut facts) = (vec![vec![body.clone()]], Vec::new(), Vec::new());
    while let Some(mut conjuncts) = pending.pop() {
        if let Some((place, cases)) =
            (0..conjuncts.len()).find_map(|place| Some((place, opened(x, &conjuncts[place])?)))
        {
            conjuncts.remove(place);
            pending.extend(cases.iter().map(|case| [&conjuncts[..], case].concat()));
        } else if let Some((both, cases, fact)) = tighter_bound(x, &conjuncts) {
            conjuncts.retain(|conjunct| !both.conjuncts().contains(conjunct));
            pending.push([conjuncts, vec![cases]].concat());
            facts.push(fact);
        } else {
            let (body, guard): (Vec<_>, Vec<_>) = conjuncts.into_iter().partition(|part| part.mentions(x));
            pieces.push(Piece { guard: Formula::and(guard), body: Formula::and(body) });
        }
        (pieces.len() + pending.len() <= MOST_PIECES).then_some(())?;
    }
    Some((pieces, facts))
}

/// The cases of a connective or a linear disequation, each as a list of conjuncts.
fn opened(x: Var, formula: &Formula) -> Option<Vec<Vec<Formula>>> {
    match formula.view() {
        _ if !formula.mentions(x) => None,
        View::And(parts) => Some(vec![parts.collect()]),
        View::Or(cases) => Some(cases.map(|case| vec![case]).collect()),
        View::Atom(polynomial, Signs::NON_ZERO) if polynomial.degree(x) == 1 => {
            Some([Signs::NEGATIVE, Signs::POSITIVE].map(|side| vec![Formula::atom(polynomial.clone(), side)]).into())
        }
        _ => None,
    }
}

/// Two bounds on one side, a disjunction on which of them is the tighter, and the fact that both say the same.
fn tighter_bound(x: Var, conjuncts: &[Formula]) -> Option<(Formula, Formula, Fact)> {
    let bounds: Vec<_> = conjuncts.iter().filter_map(|conjunct| Bound::of(conjunct, x)).collect();
    let mut pairs = (0..bounds.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let (first, second) = pairs.find(|&(first, second)| bounds[first].0 == bounds[second].0)?;
    let (first, second) = (&bounds[first].1, &bounds[second].1);
    let (slack, identity) = first.value(&second.polynomial, x);
    let wins_tie = second.is_closed || !first.is_closed;
    let is_first = Formula::atom(slack, if wins_tie { Signs::NON_NEGATIVE } else { Signs::POSITIVE });
    let both = Formula::and([first.formula(), second.formula()]);
    let cases =
        Formula::or([Formula::and([is_first.clone(), first.formula()]), Formula::and([!is_first, second.formula()])]);
    let fact = Fact::signs(vec![both.iff(&cases)], vec![identity]);
    Some((both, cases, fact))
}
