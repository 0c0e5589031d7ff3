"""Counting the parses of NLTK's two large grammars, beside NLTK and Marpa::R2.

Each side is one process on one thread that loads its grammar and counts every sentence's trees,
and the counts must agree. tacg loads the imported grammar; importing is done once, and has a row
of its own. The peers count without building trees. NLTK runs the fastest of its chart parsers on
each grammar. Of Alvey both sides get a sample, in which loading weighs far more. The whole of it
takes NLTK up to an hour, and is left to `bench_whole_alvey.py`.
"""

import json
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import TACG, Row, Run, agree, folder, measure

PEERS = Path(__file__).parent / "peers"
# The sentences are in rough order of length, so these are spread over short and long.
SAMPLE = slice(9, None, 19)


def sentences(path: Path) -> list[str]:
    return re.findall(r"^\d+ ?: *(.*)$", path.read_text(encoding="latin-1"), re.MULTILINE)


def ours(grammar: Path, lines: list[str]) -> Run:
    return measure([TACG, "prove", "--jobs", "1", "--json", "-g", grammar], "\n".join(lines), repeat=7)


def nltk(grammar: Path, parser: str, lines: list[str]) -> Run:
    return measure([sys.executable, PEERS / "nltk_counts.py", grammar, parser], "\n".join(lines))


def beside(work: str, run: Run, name: str, peer: Run) -> Row:
    counts = [json.loads(line)["proofs"] for line in run.output.splitlines()]
    agree(work, counts, peer.output.split())
    return Row(work, run, name, peer)


def beside_alvey(imported: Path, part: slice) -> Row:
    data = folder("TACG_DATA") / "nltk"
    lines = sentences(data / "alvey_sentences.txt")[part]
    peer = nltk(data / "alvey.fcfg", "FeatureBottomUpLeftCornerChartParser", lines)
    return beside(f"Alvey, {len(lines)} sentences", ours(imported, lines), "NLTK, bottom-up left-corner", peer)


def rows() -> Iterator[Row]:
    data = folder("TACG_DATA") / "nltk"
    with tempfile.TemporaryDirectory() as scratch:
        atis, alvey = Path(scratch, "atis.tacg"), Path(scratch, "alvey.tacg")
        for source, grammar in (("atis.cfg", atis), ("alvey.fcfg", alvey)):
            imported = measure([TACG, "import", "nltk", data / source], repeat=3)
            grammar.write_text(imported.output, encoding="utf-8")
            yield Row(f"Importing {source}", imported)

        lines = sentences(data / "atis_sentences.txt")
        work, run = f"ATIS, {len(lines)} sentences", ours(atis, lines)
        yield beside(work, run, "NLTK, left-corner", nltk(data / "atis.cfg", "LeftCornerChartParser", lines))
        marpa = measure(["perl", PEERS / "marpa_counts.pl", data / "atis.cfg"], "\n".join(lines), repeat=3)
        yield beside(work, run, "Marpa::R2", marpa)

        yield beside_alvey(alvey, SAMPLE)
