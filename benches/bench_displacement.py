"""The Displacement calculus: counts beside the Python oracle, large sequents, a first reading, and growth.

The sequents are `targets/displacement/benchmark.tsv` and `large.tsv`, beside the baseline's folder.
"""

import json
import sys
import tempfile
from collections.abc import Callable, Iterator
from math import log10
from pathlib import Path

from harness import TACG, Row, Run, agree, folder, measure

QUANTIFIERS = r"""
logic displacement
everyone : (s↑np)↓s = \p. every(p)
relates : ((((((((np\s)/np)/np)/np)/np)/np)/np)/np)/np/np
"""

SENTENCES = [
    "Every man who loves a woman that owns a dog thinks that some student in the park reads a book",
    "Every man and some woman love a dog and hate the cat that John thinks that Mary gave to Bill",
    "John thinks that every student who reads a book sings and dances and Mary believes that no dog barks",
]

FAMILIES: dict[str, Callable[[int], str]] = {
    "clauses closed by `□`": lambda n: r"(s↑np)↓s, (np\s)/□s, " * (n - 1) + r"(s↑np)↓s, np\s => s",
    "right-branching relatives": lambda n: "n" + r", (n\n)/^(s↑np), (np\s)/np, np/n, n" * n + " => n",
}


def prove(sequents: list[str], repeat: int = 5) -> Run:
    return measure([TACG, "prove", "--sequent", "--json", "--jobs", "1"], "\n".join(sequents), repeat)


def counts(run: Run) -> list[str]:
    return [json.loads(line)["proofs"] for line in run.output.splitlines()]


def cases(path: Path) -> tuple[list[str], list[str]]:
    """The counts and the sequents of a file."""
    pairs = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]
    return [count for count, _ in pairs], [sequent for _, sequent in pairs]


def first_reading() -> Row:
    with tempfile.TemporaryDirectory() as scratch:
        grammar = Path(scratch, "quantifiers.tacg")
        grammar.write_text(QUANTIFIERS, encoding="utf-8")
        sentence = "everyone relates" + " everyone" * 9
        run = measure([TACG, "eval", "-g", grammar, "--json", "--limit", "1"], sentence, 5)
    agree("ten quantifiers", counts(run), ["3628800"])
    return Row("The first reading of a sentence with 10 quantifiers", run)


def montague() -> Row:
    run = measure([TACG, "prove", "-g", "montague", "--json", "--jobs", "1"], "\n".join(SENTENCES * 200), 5)
    agree("montague", {json.loads(line)["verdict"] for line in run.output.splitlines()}, {"derivable"})
    return Row("Proving a sentence of 20 words in `montague`", Run(run.cpu / 200 / len(SENTENCES), run.megabytes))


def growth() -> Iterator[Row]:
    for name, family in FAMILIES.items():
        # Enough copies that starting the program does not count.
        small, large = prove([family(10)] * 200), prove([family(100)], 3)
        each = [Run(small.cpu / 200, small.megabytes), large]
        yield Row(f"10 {name}", each[0])
        yield Row(f"100 {name}", each[1], note=f"grows as n^{log10(each[1].cpu / each[0].cpu):.1f}")


def rows() -> Iterator[Row]:
    yield first_reading()
    yield montague()
    yield from growth()

    baseline = folder("TACG_BASELINE")
    targets = baseline.parent / "targets" / "displacement"
    expected, sequents = cases(targets / "large.tsv")
    runs = [prove([sequent], 3) for sequent in sequents]
    agree("large sequents", [counts(run)[0] for run in runs], expected)
    worst = Run(max(run.cpu for run in runs), max(run.megabytes for run in runs))
    yield Row(f"The worst of {len(runs)} large sequents with displacement", worst)

    _, sequents = cases(targets / "benchmark.tsv")
    ours = prove(sequents)
    oracle = measure([sys.executable, "-B", baseline / "displacement.py"], "\n".join(sequents))
    agree("sequents with displacement", counts(ours), oracle.output.split())
    yield Row("Counting proofs of sequents with displacement", ours, "`displacement.py`", oracle)
