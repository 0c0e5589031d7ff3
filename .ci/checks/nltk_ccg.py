#!/usr/bin/env python3
"""An imported CCG lexicon must give NLTK's verdicts, or carry a warning of the right kind.

usage: nltk_ccg.py [LEXICONS]

It tries every sentence of up to four words on seeded random lexicons.
"""

import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from nltk.ccg import chart, lexicon

TACG = os.environ["TACG"]
WORDS = "abcd"
SENTENCES = [" ".join(words) for length in range(1, 5) for words in itertools.product(WORDS, repeat=length)]
OF_NLTK = ("CCG accepts more", "`var` is written out")
OF_TACG = (*OF_NLTK, "may accept more than CCG")


def category(chance: random.Random, arguments: int, may_nest: bool) -> str:
    written = chance.choice(["S", "S", "NP", "NP[pl]"] if arguments else ["NP", "NP", "NP", "NP[pl]", "S"])
    for _ in range(arguments):
        argument = category(chance, int(may_nest and chance.random() < 0.3), False)
        slash = chance.choice("/\\") + chance.choice(["", "", "", "", ".", ","])
        written = f"({written}{slash}{argument})"
    return written


def random_lexicon(seed: int) -> str:
    chance = random.Random(seed)
    entries = [f"{word} => {category(chance, count, seed % 3 == 0)}" for word, count in zip(WORDS, [0, 1, 2, seed % 2])]
    return "\n".join([":- S, NP", *entries, ""])


def by_nltk(text: str) -> set[str]:
    parser = chart.CCGChartParser(lexicon.fromstring(text), chart.DefaultRuleSet)
    return {sentence for sentence in SENTENCES if any(True for _ in parser.parse(sentence.split()))}


def by_tacg(text: str, scratch: Path) -> tuple[set[str], str]:
    """The sentences that the imported grammar accepts, and the warnings."""
    source = scratch / "random.ccg"
    source.write_text(text)
    imported = subprocess.run([TACG, "import", "nltk", source], capture_output=True, text=True, check=True)
    (scratch / "random.tacg").write_text(imported.stdout)
    command: list[str | Path] = [TACG, "prove", "--json", "--jobs", "1", "-g", scratch / "random.tacg"]
    lines = subprocess.run(command, input="\n".join(SENTENCES), capture_output=True, text=True, check=False).stdout
    answers = [json.loads(line) for line in lines.splitlines()]
    if len(answers) != len(SENTENCES) or any(answer["verdict"] == "limit" for answer in answers):
        sys.exit(f"some sentence has no answer:\n{text}")
    return {answer["input"] for answer in answers if answer["verdict"] == "derivable"}, imported.stderr


def main() -> None:
    lexicons = int(sys.argv[1]) if sys.argv[1:] else 60
    unwarned = 0
    equal = 0
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(lexicons):
            text = random_lexicon(seed)
            theirs = by_nltk(text)
            ours, warnings = by_tacg(text, Path(scratch))
            for name, more, phrases in [("NLTK", theirs - ours, OF_NLTK), ("tacg", ours - theirs, OF_TACG)]:
                if more and not any(phrase in warnings for phrase in phrases):
                    sys.exit(f"only {name} accepts {sorted(more)}, and there is no warning:\n{text}")
            unwarned += not warnings
            equal += ours == theirs
    print(f"{lexicons} random lexicons: {equal} agree with NLTK, {unwarned} have no warning, none differs without one")
    if unwarned < lexicons // 10:
        sys.exit("so many warnings make this test too little")


if __name__ == "__main__":
    main()
