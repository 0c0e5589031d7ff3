"""Counting proofs, beside the Python model of the same algorithm; growth; and a batch on two cores.

The long and ambiguous sequents are `cases/large.tsv`, beside the baseline's folder, and
`sequents/tlgbank-ambiguous.tsv`.
"""

import json
import sys
from collections.abc import Iterator
from math import comb

from harness import TACG, Row, Run, agree, folder, measure, median

PHRASE = r", ((n\n)/np);(((np\s)\(np\s))/np), np/n, n"


def prove(sequents: list[str], jobs: int = 1, repeat: int = 3) -> Run:
    return measure([TACG, "prove", "--sequent", "--json", "--jobs", str(jobs)], "\n".join(sequents), repeat)


def counts(run: Run) -> list[str]:
    return [json.loads(line)["proofs"] for line in run.output.splitlines()]


def rows() -> Iterator[Row]:
    for phrases in (10, 100, 300):
        run = prove([r"np, (np\s)/np, np/n, n" + PHRASE * phrases + " => s"])
        agree("Catalan number", counts(run), [str(comb(2 * phrases + 2, phrases + 1) // (phrases + 2))])
        yield Row(f"Counting proofs, {phrases} prepositional phrases", run)

    baseline = folder("TACG_BASELINE")
    files = [baseline.parent / "cases" / "large.tsv", folder("TACG_DATA") / "sequents" / "tlgbank-ambiguous.tsv"]
    sequents = [line.split("\t")[1] for file in files for line in file.read_text().splitlines()]
    ours, peer = prove(sequents, repeat=5), measure([sys.executable, "-B", baseline / "spans.py"], "\n".join(sequents))
    agree("sequents", counts(ours), peer.output.split())
    yield Row("Counting proofs of long and ambiguous sequents", ours, "`spans.py`", peer)

    batch = sequents[-230:] * 40
    # In turns, so that both meet the same spells of a busy machine.
    turns = [[prove(batch, jobs, 1) for jobs in (1, 2)] for _ in range(9)]
    one, two = (median(runs, key=lambda run: run.wall) for runs in zip(*turns))
    agree("batch", one.output, two.output)
    elapsed = [Run(run.wall, run.megabytes) for run in (two, one)]
    yield Row(f"A batch of {len(batch):,} sequents on two cores", elapsed[0], "one core", elapsed[1], "wall time")
