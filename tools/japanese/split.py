#!/usr/bin/env python3
"""Print one part of a file of labelled sentences, chosen by a fixed hash.

usage: split.py (training | held-out) FILE.jsonl[.gz]

Of the thesaurus, a sixth of the predicates are held out. Of a corpus, a tenth of the documents are,
so that a change to the ranking can be tried without looking at the development part.
"""

import gzip
import hashlib
import json
import sys
from typing import Any


def part(sentence: dict[str, Any]) -> str:
    if "lemma" in sentence:
        unit, share = sentence["lemma"], 6
    else:
        unit, share = sentence["id"].rsplit("-", 1)[0], 10
    digest = hashlib.sha256(f"253473:{unit}".encode()).digest()
    return "held-out" if int.from_bytes(digest[:4], "big") % share == 0 else "training"


def main(wanted: str, path: str) -> None:
    with gzip.open(path, "rt", encoding="utf-8") if path.endswith(".gz") else open(path, encoding="utf-8") as lines:
        sys.stdout.writelines(line for line in lines if part(json.loads(line)) == wanted)


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in ("training", "held-out"):
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
