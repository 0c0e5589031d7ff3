"""Typed grammars: all the scopings of seven quantifiers, and loading many typed entries."""

import json
import math
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import TACG, Row, agree, measure

QUANTIFIERS = 7
ENTRIES = 100_000

TYPES = "logic displacement\ntype np = e\ntype s = t\ntype n = e -> t\n"

KINDS = [
    r"(np\s)/np := λy x. p#(x, y)",
    r"n := λx. p#(x)",
    r"n/n := λP x. p#(x) ∧ P(x)",
    r"((s↑np)↓s)/n := λP Q. ∀x. P(x) ∧ p#(x) → Q(x)",
]


def scope_grammar() -> str:
    """A verb with an argument for each quantifier, and a noun for each."""
    verb = r"np\s"
    for _ in range(QUANTIFIERS - 1):
        verb = f"({verb})/np"
    variables = [f"x{number}" for number in range(QUANTIFIERS)]
    return TYPES + "\n".join([
        ", ".join(f"n{number}" for number in range(QUANTIFIERS)) + " : n",
        f"verb : {verb} := λ{' '.join(variables[1:])} x0. verb({', '.join(variables)})",
        "every : ((s↑np)↓s)/n := λP Q. ∀x. P(x) → Q(x)",
        "a : ((s↑np)↓s)/n := λP Q. ∃x. P(x) ∧ Q(x)",
    ])


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        grammar = Path(scratch, "typed.tacg")
        grammar.write_text(scope_grammar(), encoding="utf-8")
        phrases = [f"{['every', 'a'][number % 2]} n{number}" for number in range(QUANTIFIERS)]
        sentence = " ".join([phrases[0], "verb", *phrases[1:]])
        run = measure([TACG, "eval", "-g", grammar, "--json", "--all", "--limit", "0", sentence], repeat=5)
        formulas = {reading["formula"] for reading in json.loads(run.output)["readings"]}
        agree("all formulas", len(formulas), math.factorial(QUANTIFIERS))
        yield Row("All 5,040 formulas of 7 quantifiers", run, note="target 0.5 s")

        entries = (f"w{number} : {KINDS[number % 4].replace('#', str(number))}\n" for number in range(ENTRIES))
        grammar.write_text(TYPES + "Ann : np := ann\n" + "".join(entries), encoding="utf-8")
        run = measure([TACG, "eval", "-g", grammar, "--json", "Ann w0 Ann"], repeat=5)
        agree("typed entries", json.loads(run.output)["readings"][0]["formula"], "p0(ann, ann)")
        yield Row("Loading 100,000 typed entries", run, note="target 1 s")
