"""The Python package beside the command. Install it first: `pip install ./bindings/python`.

A call's whole time on a one-word sentence bounds what Python adds to the library's.
A batch is timed by the clock on all cores, with the grammar's loading.
"""

import statistics
import time
from collections.abc import Iterator

import tacg

from harness import TACG, Row, Run, agree, measure, median

CALLS = 50_000
BATCHES = [
    ("iijima", "eval", "デパートでクレジットカードで洋服を買った", 40_000),
    ("english", "eval", "The man who saw a woman in the park thinks that she sings.", 3_000),
    ("japanese", "cases", "太郎が昨日買った本を、花子は図書館で読んだらしい。", 3_000),
]


def one_call() -> Row:
    grammar = tacg.Grammar("iijima", text="a : s")
    rounds = []
    for _ in range(7):
        start = time.process_time()
        for _ in range(CALLS):
            grammar.eval("a")
        rounds.append((time.process_time() - start) / CALLS)
    agree("call", grammar.eval("a").verdict, "meaningful")
    return Row("A whole call from Python, on one word", Run(statistics.median(rounds)))


def batch(name: str, command: str, sentence: str, count: int) -> Row:
    ours, theirs = [], []
    # In turns, so that both meet the same spells of a busy machine.
    for _ in range(5):
        start = time.perf_counter()
        answers = getattr(tacg.Grammar(name), f"{command}_many")([sentence] * count)
        accepted = sum(answer.verdict == "meaningful" for answer in answers)
        ours.append(Run(time.perf_counter() - start))
        run = measure([TACG, command, "-g", name, "--json"], f"{sentence}\n" * count)
        theirs.append(Run(run.wall))
        agree("batch", [accepted, run.output.count('"verdict":"meaningful"')], [count, count])
    work = f"`{command}_many` on {count:,} sentences of `{name}`"
    return Row(work, median(ours), "the command", median(theirs), "wall time")


def rows() -> Iterator[Row]:
    yield one_call()
    for arguments in BATCHES:
        yield batch(*arguments)
