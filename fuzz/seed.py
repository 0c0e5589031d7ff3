#!/usr/bin/env python3
"""Fills fuzz/corpus with first inputs for each target, from the project's own examples."""

import hashlib
import json
import re
import shlex
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ROWS = """醸す,1,1,7000,動詞,*,子音動詞サ行,基本形,醸す,かもす,代表表記:醸す/かもす 自他動詞:自:書く 可能動詞:書く
杜氏,1,1,5000,名詞,普通名詞,*,*,杜氏,とうじ,カテゴリ:人 Wikipedia上位語:職人
朗らかだ,1,1,5000,形容詞,*,ナ形容詞,基本形,朗らかだ,ほがらかだ,同義:形容詞:明るい
たち,1,1,5000,接尾辞,名詞性名詞接尾辞,*,*,たち,たち,*
"""
SUITE = """% A comment
Hanako likes Taro => 1 proof => 1 reading => 1 preferred
  => <= s(like, X, "Hanako")
the old man walks => same as Taro walks
* Taro Hanako => because no proof
# Taro walks today
"""
QUESTIONS = ["λx. dog(x) ∧ age(x) > 5", "∃x. believe(ann, bark(x))", "∀x. ∃y. like(x, y)"]


def texts(pattern: str) -> list[str]:
    return [path.read_text() for path in sorted(ROOT.glob(pattern))]


def with_sentences(grammar: str, sentences: list[str]) -> Iterator[tuple[str, str]]:
    yield "grammar", grammar
    for first in range(0, min(len(sentences), 24), 2):
        yield "reading", grammar + "".join(f"\n%% {sentence}" for sentence in sentences[first : first + 2])


def manual() -> Iterator[tuple[str, str]]:
    for page in texts("docs/*.md"):
        commands = re.findall(r"^\$ tacg ([^|\n]*)$", page, re.MULTILINE)
        for language, name, body in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page, re.MULTILINE | re.DOTALL):
            if language == "tacg":
                yield from with_sentences(body, [shlex.split(line)[-1] for line in commands if name and name in line])
            elif name.endswith(".suite"):
                yield "suite", body
            elif name.endswith(("cfg", "ccg")):
                yield "nltk", body
            elif name.endswith((".val", ".csv")):
                yield "logic", body + "".join(f"? {formula}\n" for formula in QUESTIONS)
        yield from (("formula", formula) for formula in re.findall(r":= ([^`\n]+)$", page, re.MULTILINE))


def seeds() -> Iterator[tuple[str, str]]:
    yield from manual()
    for path in sorted(ROOT.glob("tests/cases/*.jsonl")):
        inputs = [json.loads(line)["input"] for line in path.read_text().splitlines()]
        yield from with_sentences(path.with_suffix(".tacg").read_text(), inputs)
    for name in ["iijima", "lfg", "hpsg"]:
        whole = re.sub(r'(?m)^include ".*\.tacg"|%.*', "", "".join(texts(f"lexicon/{name}/*.tacg")))
        lines = re.findall(r"(?m)^[*#]? ?(\w[^=\n]*)", "".join(texts(f"lexicon/{name}/*.suite")))
        yield from with_sentences(re.sub(r"\n\s*\n", "\n", whole), lines[::8])
    proofs = texts("tests/released/0.1/proofs.jsonl")[0].splitlines()
    yield from with_sentences(texts("tests/released/0.1/english.tacg")[0], [json.loads(proof)["input"] for proof in proofs])
    yield from (("proof", proof) for proof in proofs)
    yield from (("grammar", text) for text in texts("tests/**/*.tacg") + texts("lexicon/kana/*.tacg"))
    yield from (("sequent", line.split("\t")[-1]) for line in texts("tests/cases/sequents.tsv")[0].splitlines()[::5])
    yield from (("nltk", text) for text in texts("tests/import/*cfg"))
    yield from [("jumandic", ROWS), ("suite", SUITE), ("sequent", "a[f: X]/b[f: X], b[f: p|q] ; c => a[f: g(<p>)]")]


def main() -> None:
    kept = [(path.suffix[1:], path.read_bytes()) for path in ROOT.glob("tests/fuzzed/*")]
    for target, seed in kept + [(target, text.encode()) for target, text in seeds()]:
        folder = ROOT / "fuzz" / "corpus" / target
        folder.mkdir(parents=True, exist_ok=True)
        (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


if __name__ == "__main__":
    main()
