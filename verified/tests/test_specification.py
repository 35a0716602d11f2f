"""The proof cannot show that the specification means what SMT-LIB means, so z3 is asked.

The specification cannot be run, since it speaks of real numbers. But by the theorem, a claim that is accepted is true
by the specification. So each test has the claim that z3 finds true accepted.
"""

import random
import subprocess
import sys
import unittest
from collections import Counter
from dataclasses import dataclass, replace

from harness import ACCEPTED, REJECTED, certify, example, verify

from second_checker.claim import Claim

NUMERALS = ["0.0", "1.0", "2.0", "3.0", "0.5", "1.25", "10.0", "(- 1.0)", "(- 2.5)", "(/ 2 3)"]
NAMES = ["x", "y", "|a b|", "|y|"]
FOR_Z3 = """
(define-fun min_ ((a Real) (b Real)) Real (ite (<= a b) a b))
(define-fun max_ ((a Real) (b Real)) Real (ite (>= a b) a b))
(define-fun zero ((a Real) (b Real)) Real (ite (= b 0) 0.0 (/ a b)))
(define-fun model ((a Real) (b Real)) Real (ite (= b 0) (+ (* 2 a) 7) (/ a b)))
"""
MODEL = "(define-fun /0 ((n Real) (d Real)) Real (+ (* 2 n) d 7))"


@dataclass(frozen=True)
class Text:
    """An expression as we read it, and as z3 does. The guard says that a term divides by no zero."""

    ours: str
    z3: str
    guard: str = "true"


def word(text: str) -> Text:
    return Text(text, text)


def call(head: str, parts: list[Text], z3_head: str | None = None) -> Text:
    ours, theirs, guards = (" ".join(getattr(part, field) for part in parts) for field in ("ours", "z3", "guard"))
    return Text(f"({head} {ours})", f"({z3_head or head} {theirs})", f"(and {guards})")


@dataclass(frozen=True)
class Generator:
    """Makes well-sorted expressions over few names, so that they often shadow each other."""

    random: random.Random
    division: str
    """`unspecified`, `zero`, `false`, or `model` for a model that defines /0."""
    sorts: dict[str, str]
    functions: bool = False
    quantifiers: bool = False

    def several(self, sort: str, depth: int, least: int, most: int) -> list[Text]:
        return [self.make(sort, depth) for _ in range(self.random.randint(least, most))]

    def make(self, sort: str, depth: int) -> Text:
        if depth <= 0:
            constants = NUMERALS if sort == "Real" else ["true", "false"]
            names = [name for name in NAMES if self.sorts.get(name.strip("|")) == sort]
            return word(self.random.choice(names if names and self.random.random() < 0.7 else constants))
        kind = self.random.random()
        # A guard is text outside the term, so it cannot follow the term under a binder.
        if kind < 0.15 and self.division != "false":
            return self.let(sort, depth - 1)
        if kind < 0.25:
            c, (a, b) = self.make("Bool", depth - 1), self.several(sort, depth - 1, 2, 2)
            return replace(call("ite", [c, a, b]), guard=f"(ite {c.z3} {a.guard} {b.guard})")
        if kind < 0.35 and self.functions:
            return call(f"f{sort}", [self.make("Real", depth - 1), self.make("Bool", depth - 1)])
        return self.term(depth - 1) if sort == "Real" else self.formula(depth - 1)

    def binders(self) -> dict[str, str]:
        return {name: self.random.choice(["Real", "Bool"]) for name in self.random.sample(NAMES[:3], 2)}

    def under(self, binders: dict[str, str]) -> "Generator":
        return replace(self, sorts=self.sorts | {name.strip("|"): sort for name, sort in binders.items()})

    def let(self, sort: str, depth: int) -> Text:
        binders = self.binders()
        bindings = call("", [call(name, [self.make(kind, depth)]) for name, kind in binders.items()])
        return call("let", [bindings, self.under(binders).make(sort, depth)])

    def term(self, depth: int) -> Text:
        match self.random.choice(["+", "-", "*", "/", "^"] + ["abs", "min", "max"] * (self.division != "false")):
            case "/" if self.division == "unspecified":
                return call("/", [self.make("Real", depth), *map(word, self.random.sample(NUMERALS[1:], 2))])
            case "/":
                n, d = self.make("Real", depth), self.make("Real", 0)
                quotient = call("/", [n, d], None if self.division == "false" else self.division)
                return replace(quotient, guard=f"(and {quotient.guard} (distinct {d.z3} 0))")
            case "^":
                base = self.make("Real", 0)
                return call("^", [base, word(self.random.choice(["1", "2", "3"]))])
            case "abs":
                return call("abs", [self.make("Real", depth)])
            case "min" | "max" as head:
                return call(head, self.several("Real", depth, 2, 2), f"{head}_")
            case head:
                return call(head, self.several("Real", depth, 1, 3))

    def formula(self, depth: int) -> Text:
        kind = self.random.random()
        if kind < 0.2 and self.quantifiers:
            binders = self.binders()
            listed = call("", [call(name, [word(sort)]) for name, sort in binders.items()])
            return call(self.random.choice(["exists", "forall"]), [listed, self.under(binders).make("Bool", depth)])
        if kind < 0.5:
            head = self.random.choice(["not", "and", "or", "=>", "xor", "=", "distinct"])
            parts = self.several("Bool", depth, *((1, 1) if head == "not" else (2, 3)))
            return replace(call(head, parts), guard="true")
        strict = self.division == "false"
        heads = ["<", "<=", "=", ">=", ">"] + ["distinct"] * (not strict)
        atom = call(self.random.choice(heads), self.several("Real", depth, 2, 3))
        return Text(atom.ours, f"(and {atom.z3} {atom.guard})" if strict else atom.z3)

    def script(self, depth: int) -> Text:
        """Two definitions of functions, unless a guard would have to follow them, and an assertion."""
        commands = []
        for sort in ["Real", "Bool"] * (self.division != "false"):
            body = self.under({"x": "Real", "y": "Bool"}).make(sort, 2)
            commands.append(call(f"define-fun f{sort} ((x Real) (y Bool)) {sort}", [body]))
        commands.append(call("assert", [replace(self, functions=bool(commands)).make("Bool", depth)]))
        return Text("\n".join(command.ours for command in commands), "\n".join(command.z3 for command in commands))


def ask_z3(scripts: list[str]) -> list[str]:
    text = "".join(f"{FOR_Z3}{script}(check-sat)(reset)\n" for script in scripts)
    output = subprocess.run(["z3", "-in", "-t:1000"], input=text, capture_output=True, text=True, check=True).stdout
    return output.splitlines()


def at_point(seed: int, division: str, declared: bool, depth: int) -> Text:
    """A script whose constants are held at a point, by equations or by definitions."""
    chance = random.Random(seed)
    sorts = {"x": "Real", "y": "Real", "a b": "Bool"}
    point = ""
    for name, sort in sorts.items():
        value = chance.choice(NUMERALS if sort == "Real" else ["true", "false"])
        if declared:
            point += f"(declare-const |{name}| {sort}) (assert (= |{name}| {value}))\n"
        else:
            point += f"(define-fun |{name}| () {sort} {value})\n"
    script = Generator(chance, division, sorts, quantifiers=declared).script(depth)
    return Text(point + script.ours, point + script.z3)


class Specification(unittest.TestCase):
    def test_formulas_at_points_have_the_truth_that_z3_finds(self) -> None:
        for division in ["unspecified", "zero", "false", "model"]:
            scripts = [at_point(seed, division, declared=False, depth=3) for seed in range(250)]
            answers = ask_z3([script.z3 for script in scripts])
            counts: Counter[bool] = Counter()
            for script, answer in zip(scripts, answers, strict=True):
                self.assertIn(answer, ["sat", "unsat"], script.z3)
                holds = answer == "sat"
                model, flag = (MODEL, "unspecified") if division == "model" else ("", division)
                for claimed, status in [(holds, ACCEPTED), (not holds, REJECTED)]:
                    claim = Claim(script.ours, ("sat " if claimed else "invalid ") + model, division=flag)
                    outcome = verify(example(claimed), claim)
                    self.assertEqual(outcome.status, status, f"{claim}: {outcome.message}")
                counts[holds] += 1
            self.assertGreater(min(counts[True], counts[False]), 50)

    def test_quantifiers_and_declared_constants_mean_what_they_do_to_z3(self) -> None:
        scripts = [at_point(seed, "unspecified", declared=True, depth=3) for seed in range(150)]
        counts: Counter[str] = Counter()
        for script, answer in zip(scripts, ask_z3([script.z3 for script in scripts]), strict=True):
            found = certify("solve", script.ours, "--from", "smtlib", "--method", "rewrite", "--timeout", "2")
            if found and answer != "unknown":
                certificate, claim = found
                self.assertEqual(claim.answer.split()[0], answer, script.ours)
                outcome = verify(certificate, replace(claim, problem=script.ours))
                self.assertEqual(outcome.status, ACCEPTED, f"{script.ours}: {outcome.message}")
                counts[answer] += 1
        print(f"with quantifiers: {dict(counts)}", file=sys.stderr)
        self.assertGreater(min(counts["sat"], counts["unsat"]), 30)

    def test_powers_and_roots_are_those_of_z3(self) -> None:
        formulas = [
            f"(declare-const x Real) (assert (and (= (^ x 3) 2) ({relation} (^ x {exponent}) {bound})))"
            for relation in "<>"
            for exponent, bound in [("0.5", 1.12), ("0.5", 1.13), ("1.5", 1.41), ("(- 2)", 0.63), ("(/ 1 3)", 1.08)]
        ]
        for formula, answer in zip(formulas, ask_z3(formulas), strict=True):
            found = certify("solve", formula, "--from", "smtlib")
            assert found, formula
            certificate, claim = found
            self.assertEqual(claim.answer.split()[0], answer, formula)
            self.assertEqual(verify(certificate, replace(claim, problem=formula)).status, ACCEPTED, formula)


if __name__ == "__main__":
    unittest.main()
