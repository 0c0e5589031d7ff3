#!/usr/bin/env python3
"""Imported grammars must give NLTK's verdicts, counts and meanings.

usage: nltk_import.py [SEEDS]

It tries the small grammars in $TACG_DATA/nltk, those in tests/import, and random ones with empty
productions, on sentences made from their productions and on the same with one word changed.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import nltk
from nltk.featstruct import TYPE
from nltk.sem import logic

TACG = os.environ["TACG"]
OPERATORS = {
    "AllExpression": "all",
    "ExistsExpression": "exists",
    "IotaExpression": "iota",
    "AndExpression": "and",
    "OrExpression": "or",
    "ImpExpression": "implies",
    "IffExpression": "iff",
    "EqualityExpression": "=",
}


def theirs(value: Any, bound: tuple[Any, ...] = ()) -> str:
    """One of NLTK's values, with numbers for its bound variables."""
    operator = OPERATORS.get(type(value).__name__)
    if isinstance(value, logic.VariableBinderExpression):
        function = f"\\{theirs(value.term, (*bound, value.variable))}"
        return f"{operator}({function})" if operator else function
    if operator:
        return f"{operator}({theirs(value.first, bound)})({theirs(value.second, bound)})"
    if isinstance(value, logic.NegatedExpression):
        return f"not({theirs(value.term, bound)})"
    if isinstance(value, logic.ApplicationExpression):
        return f"{theirs(value.function, bound)}({theirs(value.argument, bound)})"
    if isinstance(value, logic.AbstractVariableExpression):
        return theirs(value.variable, bound)
    if isinstance(value, logic.Variable):
        return f"#{bound[::-1].index(value)}" if value in bound else "_" if value.name[0] == "?" else str(value)
    if isinstance(value, dict):
        return str(sorted((label, theirs(simplified(part))) for label, part in value.items()))
    if isinstance(value, tuple | frozenset):
        items = [theirs(simplified(item)) for item in value]
        return str(items if isinstance(value, tuple) else sorted(items))
    return "_" if value is None else str(value)


def simplified(value: Any) -> Any:
    return value.simplify() if isinstance(value, logic.Expression) else value


def ours(value: Any, bound: tuple[Any, ...] = ()) -> str:
    """A meaning in tacg's JSON, written as `theirs` writes it."""
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        return str([ours(item) for item in value])
    if "$var" in value:
        return f"#{bound[::-1].index(value)}" if value in bound else "_"
    if "$fn" in value:
        return ours(value["$fn"], bound) + "".join(f"({ours(part, bound)})" for part in value["$args"])
    if "$set" in value:
        return str(sorted(map(ours, value["$set"])))
    if "val" in value:
        return f"\\{ours(value['val'], (*bound, value['var']))}"
    return str(sorted((label, ours(part)) for label, part in value.items()))


def name(symbol: Any) -> str:
    return str(symbol[TYPE] if isinstance(symbol, dict) else symbol)


def outline(tree: Any) -> str:
    return tree if isinstance(tree, str) else name(tree.label()) + "".join(f"({outline(part)})" for part in tree)


def sentences(grammar: Any, chance: random.Random, most: int, longest: int) -> list[str]:
    expansions: dict[str, list[Any]] = {}
    for production in grammar.productions():
        expansions.setdefault(name(production.lhs()), []).append(production.rhs())
    words = sorted({word for production in grammar.productions() for word in production.rhs() if isinstance(word, str)})
    found: dict[str, None] = {}
    for _ in range(20 * most):
        made, agenda = [], [grammar.start()]
        for _ in range(60):
            if agenda and isinstance(agenda[-1], str):
                made.append(agenda.pop())
            elif agenda and name(agenda[-1]) in expansions:
                agenda.extend(reversed(chance.choice(expansions[name(agenda.pop())])))
        if 0 < len(made) <= longest and not agenda and len(found) < most:
            if chance.random() < 0.2:
                made[chance.randrange(len(made))] = chance.choice(words)
            found[" ".join(made)] = None
    return list(found)


def compare(path: Path, scratch: Path, most: int, longest: int) -> int:
    """Stops at a difference, and otherwise says how many sentences were accepted."""
    text = path.read_text(encoding="latin-1")
    imported = subprocess.run([TACG, "import", "nltk", path], capture_output=True, text=True, check=True)
    (scratch / "imported.tacg").write_text(imported.stdout, encoding="utf-8")
    grammar = (nltk.CFG if path.suffix == ".cfg" else nltk.grammar.FeatureGrammar).fromstring(text)
    parser = (nltk.ChartParser if path.suffix == ".cfg" else nltk.FeatureChartParser)(grammar, max_time=None)
    lines = sentences(grammar, random.Random(text), most, longest)
    command: list[str | Path] = [TACG, "eval", "--all", "--limit", "0", "--json", "-g", scratch / "imported.tacg"]
    answers = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True, check=False).stdout
    accepted = 0
    for line, answer in zip(lines, map(json.loads, answers.splitlines()), strict=True):
        trees = list(parser.parse(line.split()))
        meanings = {theirs(simplified(tree.label().get("SEM"))) if "SEM=" in text else outline(tree) for tree in trees}
        expected = ("meaningful" if trees else "underivable", len(trees), meanings)
        found = (answer["verdict"], int(answer["proofs"]), {ours(each["meaning"]) for each in answer.get("readings", [])})
        if found != expected and "NLTK counts one" not in imported.stderr:
            sys.exit(f"{path}: {line}\nNLTK: {expected}\ntacg: {found}\n{text if path.parent == scratch else ''}")
        accepted += bool(trees)
    return accepted


def random_grammar(chance: random.Random, has_features: bool) -> str:
    """Only later categories may stand without a word beside them, so that no count is infinite."""

    def symbol(number: int) -> str:
        return f"C{number}" + (chance.choice(["", "[F=a]", "[F=b]", "[F=?x]", "[F=?x]", "/C3"]) if has_features else "")

    lines = ["%start C0"]
    for mother in [0, 0, 1, 1, 2, 2, 3, 3, *chance.choices(range(4), k=3)]:
        has_word = chance.random() < 0.5
        later = range(0 if has_word else mother + 1, 4)
        daughters = [symbol(chance.choice(later)) for _ in range(chance.randrange(3) if later else 0)]
        if has_word:
            daughters.insert(chance.randint(0, len(daughters)), chance.choice(["'a'", "'b'", "'A.'"]))
        lines.append(f"{symbol(mother)} -> {' '.join(daughters)}")
    return "\n".join(lines)


def main() -> None:
    data: list[Path] = []
    if "TACG_DATA" in os.environ:
        data = [path for path in Path(os.environ["TACG_DATA"], "nltk").glob("*.fcfg") if path.stem != "alvey"]
    else:
        print("skipped the grammars of NLTK's book: TACG_DATA is not set")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        for path in sorted([*data, *Path("tests/import").glob("*cfg")]):
            accepted = compare(path, scratch, 150, 7)
            print(f"{path.name}: agrees, with {accepted} sentences accepted")
            if not accepted:
                sys.exit("that tests too little")
        accepted = 0
        for seed in range(int(sys.argv[1]) if sys.argv[1:] else 40):
            path = scratch / f"random.{'fcfg' if seed % 2 else 'cfg'}"
            path.write_text(random_grammar(random.Random(seed), seed % 2 == 1))
            accepted += compare(path, scratch, 6, 3)
        print(f"random grammars: agree, with {accepted} sentences accepted")


if __name__ == "__main__":
    main()
