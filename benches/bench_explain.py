"""`tacg explain` on every bad sentence of the bundled suites, beside `tacg eval`, which only rejects it.

Each sentence is explained by a process of its own, so a time includes starting up and loading the
grammar. All are run once; the five slowest are then run five times, and the least time of each counts.
"""

import statistics
from collections.abc import Iterator
from pathlib import Path

from harness import ROOT, TACG, Row, Run, measure


def bad_sentences(folder: Path) -> list[str]:
    lines = [line for suite in sorted(folder.rglob("*.suite")) for line in suite.read_text("utf-8").splitlines()]
    return [line[1:].split("=>")[0].split(" %")[0].strip() for line in lines if line.startswith(("*", "#"))]


def run(command: str, grammar: str, sentence: str, repeat: int) -> Run:
    return measure([TACG, command, "-g", grammar, "--json", "--", sentence], repeat=repeat)


def rows() -> Iterator[Row]:
    for folder in sorted(main.parent for main in (ROOT / "lexicon").glob("*/main.tacg")):
        runs = {sentence: run("explain", folder.name, sentence, 1) for sentence in bad_sentences(folder)}
        if not runs:
            continue
        again = sorted(runs, key=lambda sentence: runs[sentence].cpu)[-5:]
        runs.update({sentence: run("explain", folder.name, sentence, 5) for sentence in again})
        slowest = max(runs, key=lambda sentence: runs[sentence].cpu)
        median = statistics.median(one.cpu for one in runs.values())
        short = sum('"cut_short":true' in one.output for one in runs.values())
        note = f"{slowest}; median {1000 * median:.0f} ms; {short} cut short"
        work = f"`explain`, the slowest of {len(runs)} bad sentences of {folder.name}"
        yield Row(work, runs[slowest], "tacg eval", run("eval", folder.name, slowest, 5), note)
