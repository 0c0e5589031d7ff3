"""Readings over huge forests, and all meanings of one sentence beside NLTK's CCG parser.

NLTK gets its fastest fair set-up: only the application rules, which find the same readings with
no spurious ones. Both sides start up, load the grammar, and write every meaning.
"""

import json
import sys
from collections.abc import Iterator
from typing import Any

from harness import ROOT, TACG, Row, Run, agree, measure

CASES = ROOT / "tests" / "cases"

PEER = r"""
import sys
from nltk.ccg import chart, lexicon
words = lexicon.fromstring(r'''
:- S, NP, N
Hanako => NP {hanako}
man => N {\x.man(x)}
woman => N {\x.woman(x)}
saw => (S\NP)/NP {\y x.see(x, y)}
the => NP/N {\P.the(\x.P(x))}
with => (N\N)/NP {\y P x.both(P(x), with(x, y))}
with => ((S\NP)\(S\NP))/NP {\y P x.using(P(x), y)}
''', True)
for tree in chart.CCGChartParser(words, chart.ApplicationRuleSet).parse(sys.stdin.read().split()):
    print(tree.label()[0].semantics())
"""


def evaluate(grammar: str, sentence: str, *flags: str) -> Run:
    return measure([TACG, "eval", "-g", grammar, "--json", *flags, sentence], repeat=5)


def functors(meaning: Any) -> list[str]:
    """The symbols of a meaning from left to right, which fix it, since each has one arity."""
    if isinstance(meaning, str):
        return ["both" if meaning == "and" else meaning]
    parts = [meaning["$fn"], *meaning["$args"]] if "$fn" in meaning else [meaning["val"]] if "val" in meaning else []
    return [symbol for part in parts for symbol in functors(part)]


def rows() -> Iterator[Row]:
    montague, frames = str(CASES / "montague.tacg"), str(CASES / "case-frames.tacg")
    run = evaluate("montague", "Every man loves a woman.")
    agree("first command", json.loads(run.output)["verdict"], "meaningful")
    yield Row("The README's first command", run)

    run = evaluate(montague, "Hanako saw the man" + " with the woman" * 40, "--limit", "1")
    agree("first reading", len(json.loads(run.output)["readings"]), 1)
    yield Row("The first reading of 10²² proofs", run)

    run = evaluate(frames, "太郎が" * 17 + "洋服を好きだ" + "と言うた" * 17)
    agree("all failing", json.loads(run.output)["verdict"], "anomalous")
    yield Row("`anomalous`, with 10⁹ proofs that all fail", run)

    run = evaluate("english", "The chair likes the man" + " in the park with a dog" * 7)
    agree("late failure", json.loads(run.output)["verdict"], "anomalous")
    yield Row("`anomalous`, above 14 prepositional phrases of `english`", run)

    run = evaluate("jpsg", "ウナギを食べ" + "させられ" * 6 + "たい")
    agree("causative passives", json.loads(run.output)["verdict"], "meaningful")
    yield Row("JPSG, 6 causative passives", run)

    sentence = "Hanako saw the man" + " with the woman" * 8
    ours, peer = evaluate(montague, sentence, "--all", "--limit", "0"), measure([sys.executable, "-c", PEER], sentence)
    found = sorted(functors(reading["meaning"]) for reading in json.loads(ours.output)["readings"])
    known = {symbol for meaning in found for symbol in meaning}
    marks = str.maketrans("(),.\\", "     ")
    theirs = sorted([word for word in line.translate(marks).split() if word in known] for line in peer.output.splitlines())
    agree("all meanings", found, theirs)
    yield Row("All 4,862 meanings, 8 prepositional phrases", ours, "NLTK", peer)
