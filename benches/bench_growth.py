"""Time and memory at ten times the usual lexicon, sentence and batch, on one thread.

`bench_sequents.py` has the growth with the length of an ambiguous sentence.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import TACG, Row, agree, measure

SENTENCE = "デパートでクレジットカードで洋服を買った\n"


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        grammar = Path(scratch, "large.tacg")
        for size in (10_000, 100_000):
            entries = (rf"w{word} : (np\s)/np[n: k{word % 50}] = \y x. [is: w{word}, by: x, of: y]" for word in range(size))
            grammar.write_text("\n".join(["it : np", *entries]))
            run = measure([TACG, "eval", "-g", grammar, "--json", "it w7 it"], repeat=3)
            agree("lexicon", run.output.count('"meaningful"'), 1)
            yield Row(f"Loading {size:,} entries, each with a meaning of its own", run)

    for clauses in (10, 100):
        sentence = "Hanako thinks Taro thinks " * (clauses // 2) + "Hanako sleeps"
        montague = Path(__file__).parent.parent / "tests" / "cases" / "montague.tacg"
        run = measure([TACG, "eval", "-g", montague, "--json", "--jobs", "1"], f"{sentence}\n" * 100, repeat=3)
        agree("sentence", run.output.count('"meaningful"'), 100)
        yield Row(f"100 unambiguous sentences of {len(sentence.split())} words", run)

    for lines in (2_000, 20_000):
        run = measure([TACG, "eval", "-g", "iijima", "--json", "--jobs", "1"], SENTENCE * lines)
        agree("batch", run.output.count('"meaningful"'), lines)
        yield Row(f"A batch of {lines:,} Japanese sentences", run)
