"""A claim, and what a certificate's conclusion must show of it."""

from dataclasses import dataclass

from .failure import require
from .formulas import TRUE, Literal
from .items import Items, Json, earlier, variant
from .reader import Reader, expect, model_entries
from .resolve import settles
from .trees import parse, require_plain_numbers
from .witness import Evaluation

VERDICTS = ("sat", "unsat", "valid", "invalid")


@dataclass(frozen=True)
class Claim:
    problem: str
    answer: str
    assumption: str | None = None
    at: str | None = None
    partial: bool = False
    division: str = "unspecified"


def check_steps(certificate: Json) -> Items:
    """Checks every item, and ignores the conclusion."""
    items = Items(certificate["variables"])
    for item in certificate["items"]:
        items.add(item)
    return items


def check(certificate: Json, claim: Claim) -> None:
    """Returns only if the certificate, in its text form, proves the claim."""
    answer = parse(claim.answer)
    require_plain_numbers([claim.problem, claim.answer, claim.assumption or "", claim.at or ""])
    heads = [command[0] for command in parse(claim.problem) if isinstance(command, list) and command]
    expect("assert" in heads or "check-sat" in heads, "the problem has no assertion and no check-sat")
    verdict = answer[0] if answer and answer[0] in VERDICTS else None
    expect(verdict is None or claim.at is None, "--at needs a formula for an answer")
    expect(verdict not in ("unsat", "valid") or len(answer) == 1, f"nothing may follow {verdict}")
    model = model_entries(answer[1:] if verdict else parse(claim.at or ""))

    items = check_steps(certificate)
    store = items.store
    variables = certificate["variables"]
    free = {variable["name"]: x for x, variable in enumerate(variables) if variable["free"]}
    require(len(free) == sum(variable["free"] for variable in variables), "two free variables share a name")
    binders = (earlier(range(len(variables)), x) for x in certificate["binders"])
    reader = Reader(store, free, binders, claim.division, model)
    p = store.conjunction(reader.script(claim.problem))
    s = store.conjunction(reader.script(claim.assumption or ""))
    reader.takes_quantifiers = claim.partial or claim.at is not None
    assertions = [TRUE] if verdict else reader.script(claim.answer)
    expect(assertions, "the answer has no assertion")
    a = store.conjunction(assertions)
    if verdict in ("valid", "invalid"):
        p = ~p

    kind, conclusion = variant(certificate["conclusion"])
    if verdict in ("unsat", "valid"):
        require(kind == "Refutation", "the conclusion is not a refutation")
        require(settles(items.fact(conclusion["fact"]), [~s, ~p, ~store.conjunction([s, p])]), "no refutation")
    elif verdict is None and claim.at is None:
        require(kind == "Equivalence", "the conclusion is not an equivalence")
        require(settles(items.fact(conclusion["forward"]), [~s, ~p, a]), "the problem need not imply the answer")
        require(settles(items.fact(conclusion["backward"]), [~s, ~a, p]), "the answer need not imply the problem")
    else:
        require(kind == "Example", "the conclusion is not an example")
        holds = conclusion["problem_holds"]
        require(verdict is None or holds == (verdict == "sat"), "the example is of the other kind")
        target = store.conjunction([s, p] if verdict else [s, p, ~a] if holds else [s, ~p, a])
        literals = reader.model_literals()
        if model or claim.at is not None:
            require(target.node.free <= literals.keys(), "the model leaves out a variable")
        example(items, conclusion, target, literals)


def example(items: Items, conclusion: Json, target: Literal, model: dict[int, Literal]) -> None:
    condition, point = items.literal(conclusion["condition"]), items.point(conclusion["point"])
    require(settles(items.fact(conclusion["fact"]), [~condition, target]), "the condition need not imply the claim")
    evaluation = Evaluation(items.store, point)
    require(evaluation.holds(condition), "the condition is false at the point")
    for x, literal in model.items():
        if x in point.coordinates or literal.node.kind == "root":
            require(evaluation.holds(literal), "the model differs from the point")
