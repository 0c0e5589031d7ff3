#!/usr/bin/env python3
"""Sort the errors of `tacg cases` on ガ, ヲ and ニ by kind, and show how well `confidence` is calibrated.

usage: tacg cases --json < sentences.txt | errors.py GOLD.jsonl [EXAMPLES]

GOLD has the same sentences in the same order. EXAMPLES is how many to show of each kind.
"""

import json
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

CORE = ("ガ", "ヲ", "ニ")
Json = dict[str, Any]


def starts_in(span: list[int], gold: list[int]) -> bool:
    return gold[0] <= span[0] < gold[1]


def same_pair(answer: Json, gold: Json) -> bool:
    return starts_in(answer["pred"], gold["pred"]) and starts_in(answer["arg"], gold["arg"])


def same(answer: Json, gold: Json) -> bool:
    return same_pair(answer, gold) and bool(answer["case"] == gold["case"])


def arguments(sentence: Json) -> list[Json]:
    return [
        {"pred": predicate["span"], "arg": argument["span"], "case": argument["case"], "via": argument["via"]}
        for predicate in sentence["predicates"]
        for argument in predicate["args"]
    ]


def why_missed(gold: Json, answers: list[Json]) -> str:
    if any(same_pair(answer, gold) for answer in answers):
        return "wrong case"
    of_predicate = [answer for answer in answers if starts_in(answer["pred"], gold["pred"])]
    if any(answer["case"] == gold["case"] for answer in of_predicate):
        return "another word in the slot"
    if gold["via"] != "relative" and any(starts_in(answer["arg"], gold["arg"]) for answer in answers):
        return "given to another predicate"
    return "no slot"


def why_wrong(answer: Json, sentence: Json, golds: list[Json]) -> str:
    if any(same_pair(answer, gold) for gold in golds):
        return "wrong case"
    if any(same(answer, gold) for gold in sentence["indirect"]):
        return "true, but indirect"
    if not any(starts_in(answer["pred"], predicate["span"]) for predicate in sentence["predicates"]):
        return "the predicate has no arguments"
    return "wrong argument"


def errors(sentence: Json, answers: list[Json]) -> Iterator[tuple[str, Json]]:
    golds = arguments(sentence)
    for gold in golds:
        if gold["case"] in CORE and not any(same(answer, gold) for answer in answers):
            yield f"missed, by {gold['via']}: {why_missed(gold, answers)}", gold
    for answer in answers:
        if answer["case"] in CORE and not any(same(answer, gold) for gold in golds):
            side = "after" if answer["arg"] > answer["pred"] else "before"
            yield f"false {answer['case']} {side} the predicate: {why_wrong(answer, sentence, golds)}", answer


def main(path: str, shown: int) -> None:
    kinds: dict[str, list[str]] = defaultdict(list)
    recall: dict[str, Counter[bool]] = defaultdict(Counter)
    by_confidence: dict[int, list[tuple[float, bool]]] = defaultdict(list)
    with open(path, encoding="utf-8") as lines:
        for sentence, result in zip(map(json.loads, lines), map(json.loads, sys.stdin), strict=True):
            text, answers, golds = sentence["text"], result["cases"], arguments(sentence)
            for kind, case in errors(sentence, answers):
                kinds[kind].append(f"{text[slice(*case['arg'])]} {case['case']} {text[slice(*case['pred'])]}: {text}")
            for gold in golds:
                if gold["case"] in CORE:
                    recall[gold["via"]][any(same(answer, gold) for answer in answers)] += 1
            for answer in answers:
                if answer["case"] in CORE:
                    is_right = any(same(answer, gold) for gold in golds)
                    confidence = answer.get("confidence", 1)
                    by_confidence[min(int(5 * confidence), 4)].append((confidence, is_right))
    for via, found in sorted(recall.items()):
        print(f"recall by {via}: {found[True] / found.total():.1%} of {found.total()}")
    for _, marks in sorted(by_confidence.items()):
        confidence, precision = (sum(column) / len(marks) for column in zip(*marks, strict=True))
        print(f"mean confidence {confidence:.1%}: {precision:.1%} of {len(marks)} are right")
    for kind, examples in sorted(kinds.items(), key=lambda item: -len(item[1])):
        print(len(examples), kind, *examples[:shown], sep="\n    " if shown else " ")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) == 3 else 0)
