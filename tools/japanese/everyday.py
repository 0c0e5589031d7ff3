#!/usr/bin/env python3
"""Fill in the patterns of everyday.txt, as examples for `tacg fit`.

usage: everyday.py everyday.txt > examples.jsonl
"""

import json
import random
import re
import sys
from typing import Any

COPIES = 25
CHOICE = re.compile(r"\{([^{}]*)\}|\(([^(){}]*)\)")
VERB = re.compile(r"(.+)\[(.+)\](.*)")
PHRASE = re.compile(r"([^>]+)(?:>(\d)(\^?)(.*))?")


def filled(pattern: str, lists: dict[str, str], dice: random.Random) -> str:
    while found := CHOICE.search(pattern):
        choices = lists[found[1]] if found[1] else found[2]
        pattern = pattern[: found.start()] + dice.choice(choices.split("|")) + pattern[found.end() :]
    return pattern


def example(sentence: str, stop: str) -> dict[str, Any]:
    parts = [found.groups() for phrase in sentence.split() if (found := PHRASE.fullmatch(phrase))]
    text, spans = "", []
    verbs = []
    for written, *_ in parts:
        verb = VERB.fullmatch(written)
        words = verb[1] + verb[3] if verb else written
        if verb:
            verbs.append({"span": [len(text), len(text + verb[1])], "tag": "動詞", "forms": [verb[2]]})
        spans.append([len(text), len(text + words)])
        text += words
    phrases, cases = [], []
    for span, (_, head, is_gap, case) in zip(spans, parts, strict=True):
        phrases.append({"span": span, "head": int(head) - 1 if head else None})
        if case:
            above = spans[int(head) - 1]
            cases.append({"pred": span if is_gap else above, "arg": above if is_gap else span, "case": case})
    return {"text": text + stop, "partial": True, "words": verbs, "phrases": phrases, "cases": cases}


def main(path: str) -> None:
    lists: dict[str, str] = {}
    dice = random.Random(0)
    with open(path, encoding="utf-8") as lines:
        for line in map(str.strip, lines):
            name, is_list, choices = line.partition(" = ")
            if is_list:
                lists[name] = choices
            elif line and not line.startswith("%"):
                for _ in range(COPIES):
                    found = example(filled(line, lists, dice), dice.choice(["", "。"]))
                    print(json.dumps(found, ensure_ascii=False))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
