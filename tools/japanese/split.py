#!/usr/bin/env python3
"""Print one part of deep-cases.jsonl. A sixth of its predicates are held out, by a fixed hash.

usage: split.py (training | held-out) deep-cases.jsonl
"""

import hashlib
import json
import sys


def part(lemma: str) -> str:
    digest = hashlib.sha256(f"253473:{lemma}".encode()).digest()
    return "held-out" if int.from_bytes(digest[:4], "big") % 6 == 0 else "training"


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in ("training", "held-out"):
        sys.exit(__doc__)
    with open(sys.argv[2], encoding="utf-8") as lines:
        sys.stdout.writelines(line for line in lines if part(json.loads(line)["lemma"]) == sys.argv[1])
