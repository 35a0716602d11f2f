"""Runs the checkers on a certificate and a claim.

REALQE_BIN is the folder of the Rust programs, and REALQE_VERIFY the verified checker, if it is not in .lake.
"""

import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from second_checker.binary import CHOICES, MAGIC, RECORDS, VERSION, Layout
from second_checker.claim import Claim
from second_checker.items import Json, variant

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ["REALQE_BIN"]).resolve()
VERIFY = Path(os.environ.get("REALQE_VERIFY", ROOT / "verified/.lake/build/bin/realqe-verify"))
ACCEPTED, REJECTED, UNREADABLE, NOT_CHECKED = range(4)
SECONDS_FOR_EACH = 60


@dataclass(frozen=True)
class Outcome:
    status: int
    message: str


def run(*command: str | Path, seconds: float = SECONDS_FOR_EACH, folder: str | None = None) -> Outcome:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, timeout=seconds, cwd=folder)
    return Outcome(done.returncode, (done.stdout + done.stderr).strip())


def verify(certificate: bytes, claim: Claim, program: Path = VERIFY, seconds: float = SECONDS_FOR_EACH) -> Outcome:
    texts = {"problem": claim.problem, "answer": claim.answer, "assume": claim.assumption, "at": claim.at}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "cert").write_bytes(certificate)
        flags = ["--division", claim.division] + ["--partial"] * claim.partial
        for name, text in texts.items():
            if text is not None:
                Path(folder, name).write_bytes(text.encode())
                flags += [f"--{name}", name]
        return run(program, "cert", *flags, seconds=seconds, folder=folder)


def certify(command: str, problem: str, *flags: str) -> tuple[bytes, Claim] | None:
    """The engine's certificate and claim for a problem in any notation, unless it finds no answer."""
    with tempfile.TemporaryDirectory() as folder:
        files = ["--cert", "p.cert", "--claim", "p", "--threads", "1"]
        if run(PROGRAMS / "realqe", command, "-e", problem, *files, *flags, folder=folder).status > REJECTED:
            return None
        assumption = Path(folder, "p.assume.smt2")
        claim = Claim(
            Path(folder, "p.smt2").read_text(),
            Path(folder, "p.answer.smt2").read_text(),
            assumption.read_text() if assumption.exists() else None,
        )
        return Path(folder, "p.cert").read_bytes(), claim


def unsigned(value: int) -> bytes:
    if value < 251:
        return bytes([value])
    size = next(size for size in (2, 4, 8) if value < 1 << 8 * size)
    return bytes([249 + size.bit_length()]) + value.to_bytes(size, "little")


def write(layout: Layout, data: Json) -> bytes:
    match layout:
        case dict():
            return b"".join(write(field, data[name]) for name, field in layout.items())
        case tuple():
            return b"".join(map(write, layout, data))
        case list():
            return unsigned(len(data)) + b"".join(write(layout[0], member) for member in data)
        case "byte" | "bool":
            return bytes([data])
        case "u32":
            return unsigned(data)
        case "i32" | "i64":
            return unsigned(2 * data if data >= 0 else -2 * data - 1)
        case "string":
            return write(["byte"], data.encode())
    if layout.endswith("?"):
        return b"\0" if data is None else b"\1" + write(layout[:-1], data)
    if layout in RECORDS:
        return write(RECORDS[layout], data)
    name, fields = (data, None) if isinstance(data, str) else variant(data)
    inner = CHOICES[layout][name]
    return unsigned(list(CHOICES[layout]).index(name)) + (b"" if inner is None else write(inner, fields))


def encode(certificate: Json) -> bytes:
    """From a certificate's text form to its bytes."""
    return MAGIC + VERSION + write("Certificate", certificate)


def resolve(clause: list[int], hints: list[Json]) -> Json:
    return {"Step": {"rule": {"Resolve": {"clause": clause, "identities": [], "hints": hints}}, "label": None}}


TRUE = 4
"""The literal that the first node holds, if that is the empty conjunction."""


def trivial(conclusion: Json) -> bytes:
    """A certificate whose only fact is `true`. It proves a claim whose formulas the reader folds to constants."""
    items: list[Json] = [{"Node": {"And": []}}, resolve([TRUE], [])]
    return encode({"variables": [], "binders": [], "items": items, "conclusion": conclusion})


REFUTATION = trivial({"Refutation": {"fact": 0}})


def example(problem_holds: bool) -> bytes:
    return trivial({"Example": {"point": None, "problem_holds": problem_holds, "condition": TRUE, "fact": 0}})
