"""Unifying two structures of 20 nodes beside NLTK's `unify`, and loading a large sort hierarchy.

On both sides the inputs stay as they are and the result is a new structure. The time is that of
one unification, from a loop inside the process.
"""

import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from nltk.featstruct import FeatStruct, unify

from harness import ROOT, TACG, Row, Run, agree, folder, measure

OURS = (
    """[cat: v, head: [form: fin, aux: no, agr: A & [per: third, num: sg]], gap: no, bar: one,
        subj: [cat: n, head: [case: nom, agr: A], def: yes], obj: [cat: n, head: [case: acc, pro: no]]]""",
    """[cat: v, head: [form: fin, tense: past], bar: one,
        subj: [cat: n, head: [case: nom, agr: [num: sg, gen: fem]], index: I & [id: she]],
        sem: [rel: see, agent: I, time: [at: then, zone: here]]]""",
)
THEIRS = [re.sub(r": ([AI]) & ", ": (1)", re.sub(r": [AI](?=[],])", "->(1)", text)).replace(": ", "=") for text in OURS]


def nodes(structure: FeatStruct) -> int:
    return sum(1 + sum(not isinstance(value, FeatStruct) for value in part.values()) for part in structure.walk())


def rows() -> Iterator[Row]:
    left, right = (FeatStruct(text) for text in THEIRS)
    agree("size", [nodes(left), nodes(right)], [20, 20])
    rounds = []
    for _ in range(5):
        start = time.process_time()
        for _ in range(2_000):
            result = unify(left, right)
        rounds.append((time.process_time() - start) / 2_000)
    command = ["cargo", "bench", "--quiet", "--no-default-features", "--bench", "unify", "--", *OURS]
    seconds, shown = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout.splitlines()
    for number in "12":
        shown = shown.replace(f"T{number} & ", f"({number})").replace(f": T{number}", f"->({number})")
    agree("unification", FeatStruct(shown.replace(": ", "=")).equal_values(result, check_reentrance=True), True)
    yield Row("Unifying two structures of 20 nodes", Run(float(seconds)), "NLTK", Run(statistics.median(rounds)))

    table = [line.split("\t") for line in (folder("TACG_DATA") / "hierarchies" / "erg.tsv").read_text().splitlines()]
    lines = [f'sort "{sort}" < "{parent}"' for sort, parents in table for parent in parents.split()]
    with tempfile.TemporaryDirectory() as scratch:
        grammar = Path(scratch, "erg.tacg")
        grammar.write_text("\n".join([*lines, 'w : s = "sign" & "sign_min"']))
        run = measure([TACG, "eval", "-g", grammar, "--json", "w"], repeat=5)
    agree("hierarchy", '"meaning":"sign"' in run.output, True)
    yield Row(f"Loading the {len(table):,} sorts of the English Resource Grammar", run)
