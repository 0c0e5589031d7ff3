#!/usr/bin/env python3
"""Turn clauses of the predicate thesaurus into examples of everyday speech for `tacg fit`.

usage: split.py training deep-cases.jsonl | thesaurus.py JUMANDIC > examples.jsonl

An encyclopedia has no polite or spoken endings and few short clauses. So each clause whose words
are in the dictionary is given an ending, and sometimes a topic, another order or a relative head.
"""

import json
import random
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


def choices(words: str) -> list[str]:
    return words.split()


# More would outweigh the encyclopedia.
SHARE = 0.65
CASES = {"が": "ガ", "を": "ヲ", "に": "ニ", "で": "デ", "と": "ト", "から": "カラ", "へ": "ヘ", "まで": "マデ"}
FINAL = choices("よ ね よね んだ んです のだ の のですか だろう でしょう らしい そうだ かもしれない はずだ ようだ かな")
PLAIN = [""] * 24 + FINAL
ENDINGS = {
    "基本形": PLAIN,
    "タ形": PLAIN,
    "タ系連用テ形": choices("いる いた います いました いない る た ない しまった ください きた みた くれた おく"),
    "基本連用形": choices(
        "ます ました ました ません ませんでした ましょう ますか ましたよ たい たかった たいです そうだ"
    ),
    "未然形": choices("ない なかった ないで なければならない ないよ"),
}
SURU = {"基本形": "する", "タ形": "した", "タ系連用テ形": "して", "基本連用形": "し", "未然形": "し"}
COPULA = ["だ"] * 6 + choices("です でした だった ではない じゃない ですね だよ ですか ではありません")
OPENINGS = {"昨日": "時", "今日": "時", "毎日": "時", "もう": "副詞", "また": "副詞", "よく": "副詞", "すぐ": "副詞"}


@dataclass
class Dictionary:
    nouns: dict[str, str] = field(default_factory=dict)
    parts: dict[str, str] = field(default_factory=dict)
    forms: dict[tuple[str, str], str] = field(default_factory=dict)

    def read(self, path: Path) -> None:
        for line in path.read_text(encoding="utf-8").splitlines():
            word, _, _, _, part, subpart, conjugation, form, lemma = line.split(",")[:9]
            if part == "名詞":
                self.nouns[word] = "時" if subpart == "時相名詞" else "名詞"
            elif part in ("動詞", "形容詞"):
                self.parts[lemma] = "形容動詞" if conjugation.startswith("ナ") else part
                self.forms.setdefault((lemma, form), word)


@dataclass
class Sentence:
    text: str = ""
    words: list[dict[str, Any]] = field(default_factory=list)
    phrases: list[dict[str, Any]] = field(default_factory=list)

    def add(self, word: str, tag: str, rest: str, head: int | None, lemma: str = "") -> list[int]:
        start = len(self.text)
        self.text += word + rest
        self.words.append({"span": [start, start + len(word)], "tag": tag, "forms": [lemma] if lemma else []})
        self.phrases.append({"span": [start, len(self.text)], "head": head})
        return [start, len(self.text)]


def inflect(lemma: str, known: Dictionary, dice: random.Random, bare: bool) -> tuple[str, str, str, str] | None:
    """The predicate's word, its tag, what follows it, and its dictionary form if it inflects."""
    part = known.parts.get(lemma)
    if part == "形容動詞":
        return lemma[:-1], part, "な" if bare else dice.choice(COPULA), ""
    forms = ["基本形", "タ形", "タ形"] + ([] if bare or part == "形容詞" else list(ENDINGS))
    form = dice.choice(forms)
    ending = "" if bare else dice.choice(ENDINGS[form] + ["です"] * 8 * (part == "形容詞"))
    if lemma.endswith("する"):
        noun = lemma.removesuffix("する")
        if noun in known.nouns and part is None:
            return noun, "名詞", SURU[form] + ending, ""
        return (noun + SURU[form], "動詞", ending, lemma) if part else None
    word = known.forms.get((lemma, form))
    return (word, part, ending, lemma) if word and part else None


def example(gold: dict[str, Any], known: Dictionary, dice: random.Random) -> dict[str, Any] | None:
    text: str = gold["text"]
    arguments = [(text[slice(*argument["span"])], argument["particle"]) for argument in gold["args"]]
    is_simple = "".join(noun + particle for noun, particle in arguments) + gold["lemma"] == text
    if not is_simple or any(noun not in known.nouns for noun, _ in arguments):
        return None
    if dice.random() < 0.1:
        dice.shuffle(arguments)
    movable = [argument for argument in arguments if argument[1] in "がを"]
    head = dice.choice(movable) if movable and dice.random() < 0.15 else None
    predicate = inflect(gold["lemma"], known, dice, bare=head is not None)
    if predicate is None:
        return None
    arguments = [argument for argument in arguments if argument is not head]
    opening = [dice.choice(list(OPENINGS))] if dice.random() < 0.15 else []
    sentence, verb = Sentence(), len(opening) + len(arguments)
    for word in opening:
        sentence.add(word, OPENINGS[word], "", verb)
    found = []
    for index, (noun, particle) in enumerate(arguments):
        written = particle
        if head is None and dice.random() < {"が": 0.3, "を": 0.06}.get(particle, 0):
            written = dice.choice("ははははも")
        elif index == len(arguments) - 1 and particle in "がを" and dice.random() < 0.03:
            written = ""
        found.append((sentence.add(noun, known.nouns[noun], written, verb), CASES[particle]))
    word, tag, rest, lemma = predicate
    span = sentence.add(word, tag, rest, verb + 1 if head else None, lemma)
    cases = [{"pred": span, "arg": argument, "case": case} for argument, case in found]
    if head:
        moved = sentence.add(head[0], known.nouns[head[0]], "を", verb + 2)
        seen = sentence.add("見た", "動詞", "", None, "見る")
        cases += [{"pred": span, "arg": moved, "case": CASES[head[1]]}, {"pred": seen, "arg": moved, "case": "ヲ"}]
    stop = dice.choice(["", "。"])
    return {"text": sentence.text + stop, "words": sentence.words, "phrases": sentence.phrases, "cases": cases}


def main(folder: Path) -> None:
    known, dice = Dictionary(), random.Random(0)
    for name in ("ContentW.csv", "Noun.koyuu.csv"):
        known.read(folder / name)
    for line in sys.stdin:
        if dice.random() < SHARE and (found := example(json.loads(line), known, dice)):
            print(json.dumps(found, ensure_ascii=False))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
