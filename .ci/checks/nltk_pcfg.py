#!/usr/bin/env python3
"""The preferred readings of an imported probabilistic grammar must be the most probable trees.

usage: nltk_pcfg.py [GRAMMARS]

It compares seeded random grammars, with cycles of unary productions, with NLTK's ViterbiParser.
"""

import itertools
import json
import math
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import nltk

TACG = os.environ["TACG"]
SENTENCES = [" ".join(words) for length in range(1, 5) for words in itertools.product("ab", repeat=length)]


def random_grammar(chance: random.Random) -> str:
    lines = []
    for mother in "SABC":
        sides = {"'a'" if mother in "SA" else "'b'"}
        sides |= {" ".join(chance.choices(["S", "A", "B", "C", "'b'"], k=chance.choice([1, 2, 2, 3]))) for _ in range(4)}
        weights = [chance.uniform(0.05, 1) for _ in sides]
        alternatives = [f"{side} [{weight / sum(weights):.6f}]" for side, weight in zip(sorted(sides), weights)]
        lines.append(f"{mother} -> {' | '.join(alternatives)}")
    return "\n".join(lines)


def tree(meaning: Any) -> Any:
    return meaning if isinstance(meaning, str) else nltk.Tree(meaning["$fn"], [tree(part) for part in meaning["$args"]])


def compare(text: str, scratch: Path) -> int:
    """Stops at a difference, and otherwise says how many sentences have a tree."""
    (scratch / "random.pcfg").write_text(text)
    with (scratch / "random.tacg").open("w") as grammar:
        subprocess.run([TACG, "import", "nltk", scratch / "random.pcfg"], stdout=grammar, check=True)
    command: list[str | Path] = [TACG, "eval", "--json", "-g", scratch / "random.tacg"]
    lines = subprocess.run(command, input="\n".join(SENTENCES), capture_output=True, text=True, check=False).stdout
    parser = nltk.ViterbiParser(nltk.PCFG.fromstring(text))
    parsed = 0
    for sentence, answer in zip(SENTENCES, map(json.loads, lines.splitlines()), strict=True):
        best = next(iter(parser.parse(sentence.split())), None)
        readings = answer.get("readings", [])
        if best is None:
            agrees = answer["verdict"] == "underivable"
        else:
            # Trees with the same productions are equally probable, and NLTK keeps one of them.
            is_among = nltk.Tree.convert(best) in [tree(reading["meaning"]) for reading in readings]
            agrees = is_among and abs(readings[0]["cost"] / 1e6 + math.log(best.prob())) < 1e-4
            parsed += 1
        if not agrees:
            sys.exit(f"{text}\n{sentence}\nNLTK: {best}\ntacg: {answer}")
    return parsed


def main() -> None:
    grammars = int(sys.argv[1]) if sys.argv[1:] else 30
    with tempfile.TemporaryDirectory() as scratch:
        parsed = sum(compare(random_grammar(random.Random(seed)), Path(scratch)) for seed in range(grammars))
    print(f"{grammars} random probabilistic grammars agree with NLTK, with {parsed} sentences parsed")
    if not parsed:
        sys.exit("that tests too little")


if __name__ == "__main__":
    main()
