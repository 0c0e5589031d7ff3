"""All of the Alvey sentences beside NLTK, set up as in `bench_rules.py`. NLTK takes up to an hour."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from bench_rules import beside_alvey
from harness import TACG, Row, folder, measure


def rows() -> Iterator[Row]:
    imported = measure([TACG, "import", "nltk", folder("TACG_DATA") / "nltk" / "alvey.fcfg"])
    with tempfile.TemporaryDirectory() as scratch:
        grammar = Path(scratch, "alvey.tacg")
        grammar.write_text(imported.output, encoding="utf-8")
        yield beside_alvey(grammar, slice(None))
