#!/usr/bin/env python3
"""Turn a corpus in KNP's format into examples for `tacg fit`.

usage: treebank.py wikipedia-train.knp.gz < wikipedia-train.jsonl > examples.jsonl

Only the sentences whose cases are on standard input are kept. The Wikipedia Annotated Corpus and
KWDLC cut words as JUMAN does. The grammar differs in what it takes for a function
word, so only content words are kept, and compound particles join the phrase before them.
"""

import gzip
import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

COMPOUND_PARTICLE = re.compile(
    "として|という|といった|によって|により|による|によれば|において|における|について|につき"
    "|に[対関](して|し|する)|にとって|[にと]比べ|を通[じし]|に基づ(いて|き)|に伴(い|って)"
    "|にわた(って|り|る)|にかけて|[をも]含め|をはじめ|をめぐ(って|り)|と(ともに|共に)"
    "|に際し|に(あ|当)た(って|り)|におきまして|をもって|をもちまして"
)
TAGS = {
    "時相名詞": "時",
    "副詞的名詞": "時",
    "数詞": "数詞",
    "名詞性名詞接尾辞": "接尾辞",
    "名詞性名詞助数辞": "接尾辞",
    "名詞性特殊接尾辞": "接尾辞",
    "形容詞性名詞接尾辞": "接尾辞",
    "名詞形態指示詞": "名詞",
    "連体詞形態指示詞": "連体詞",
    "副詞形態指示詞": "副詞",
    "記号": "名詞",
}
CONTENT = {"名詞", "動詞", "形容詞", "副詞", "連体詞", "接続詞", "接頭辞", "感動詞"}
FUNCTION = {"さん", "氏", "たち", "達", "ら", "等", "自体", "そのもの", "同士", "ずつ", *"・-=＝/:.〜～−&,"}
# Verbs that only make a predicate of the word before them, plainly or politely.
LIGHT_VERBS = {
    *("する", "できる", "出来る", "なる", "なさる", "いたす", "致す", "申し上げる"),
    *("くださる", "下さる", "いただく", "頂く", "いただける", "頂ける"),
}
VERB_ENDING = dict(zip("えけげせてねべめれいきぎしちにびみり", "うくぐすつぬぶむる" * 2, strict=True))


@dataclass
class Token:
    start: int
    text: str
    lemma: str
    part: str
    subpart: str
    conjugation: str

    @property
    def end(self) -> int:
        return self.start + len(self.text)


@dataclass
class Phrase:
    """A bunsetsu, or one conjunct of it, as its base phrases."""

    head: int = -1
    bases: list[list[Token]] = field(default_factory=list)

    @property
    def tokens(self) -> list[Token]:
        return [token for base in self.bases for token in base]


def read_phrases(lines: list[str]) -> list[Phrase]:
    """The corpora keep 敷金・礼金 in one bunsetsu. It is cut after each conjunct, which is an attachment too."""
    phrases: list[Phrase] = []
    # By base phrase: the number of its phrase.
    owners: list[int] = []
    offset = 0
    is_ended = True
    for line in lines:
        if re.match(r"\* -?\d+[DPAI]", line):
            is_ended = True
        elif base := re.match(r"\+ (-?\d+)([DPAI])", line):
            if is_ended:
                phrases.append(Phrase())
            is_ended = base[2] == "P"
            owners.append(len(phrases) - 1)
            phrases[-1].head = int(base[1])
            phrases[-1].bases.append([])
        else:
            cells = line.split(" ")
            phrases[-1].bases[-1].append(Token(offset, cells[0], cells[2], cells[3], cells[5], cells[7]))
            offset += len(cells[0])
    for phrase in phrases:
        phrase.head = owners[phrase.head] if 0 <= phrase.head < len(owners) else -1
    return phrases


def sentences(path: str) -> Iterator[tuple[str, list[Phrase]]]:
    with gzip.open(path, "rt", encoding="utf-8") as file:
        for sentence in file.read().split("\nEOS\n")[:-1]:
            heading, *lines = sentence.split("\n")
            yield heading.split()[1].removeprefix("S-ID:"), read_phrases(lines)


def word(token: Token) -> dict[str, Any] | None:
    """A content word, with the dictionary forms by which an inflected one may be known."""
    tag = TAGS.get(token.subpart, token.part if token.part in CONTENT else None)
    if tag is None or token.text in FUNCTION:
        return None
    end, forms = token.end, []
    if token.conjugation.startswith(("ナ", "タル")):
        stem = re.sub("(だ|たる)$", "", token.lemma)
        tag, end = "形容動詞" if tag == "形容詞" else tag, token.start + len(stem)
    elif token.conjugation != "*":
        forms = [token.lemma]
    elif tag == "名詞" and len(token.text) > 1 and token.text[-1] in VERB_ENDING:
        forms = [token.text + "る", token.text[:-1] + VERB_ENDING[token.text[-1]]]
    if token.conjugation == "母音動詞" and token.lemma[-2] in "えけげせてねべめれ":
        forms.append(token.lemma[:-2] + VERB_ENDING[token.lemma[-2]])
    return {"span": [token.start, end], "tag": tag, "forms": forms}


def is_honorific(base: list[Token]) -> bool:
    """Whether it is like お届けする or ご覧になる, where the prefix and the light verb go together."""
    return len(base) > 2 and base[0].text in ("お", "ご", "御") and any(it.lemma in LIGHT_VERBS for it in base[2:4])


def content_words(base: list[Token]) -> Iterator[dict[str, Any]]:
    """What follows a verb's own word or a particle in a base phrase is all auxiliary."""
    begun = False
    if is_honorific(base):
        yield {"span": [base[0].start, base[0].end], "tag": "敬語", "forms": [base[0].text]}
        base = base[1:]
    for token in base:
        light = token.part == "動詞" and token.lemma in LIGHT_VERBS
        if begun and (light or token.part in ("助詞", "判定詞", "助動詞")):
            return
        if found := word(token):
            if base[-1] is not token and base[base.index(token) + 1].text == "さ" and found["forms"]:
                found = {**found, "span": [token.start, token.end + 1], "tag": "名詞"}
            yield found
            begun = True
            if token.part == "動詞" or token.conjugation.startswith("イ形容詞"):
                return


def example(gold: dict[str, Any], phrases: list[Phrase]) -> dict[str, Any]:
    text = gold["text"]
    predicates = {predicate["span"][0] for predicate in gold["predicates"]}
    words: list[dict[str, Any]] = []
    kept: list[dict[str, Any]] = []
    number: dict[int, int] = {}
    for index, phrase in enumerate(phrases):
        start, end = phrase.tokens[0].start, phrase.tokens[-1].end
        after_particle = index > 0 and phrases[index - 1].tokens[-1].part == "助詞"
        if after_particle and start not in predicates and COMPOUND_PARTICLE.match(text, start - 1):
            kept[-1] = {"span": [kept[-1]["span"][0], end], "head": phrase.head}
        else:
            kept.append({"span": [start, end], "head": phrase.head})
            words += [found for base in phrase.bases for found in content_words(base)]
        number[index] = len(kept) - 1
    for each in kept:
        each["head"] = number.get(each["head"])
    cases = [
        {"pred": predicate["span"], "arg": argument["span"], "case": argument["case"]}
        for predicate in gold["predicates"]
        for argument in predicate["args"]
    ]
    # An entry with no type is of a noun that is not used as a predicate.
    indirect = [each for each in gold["indirect"] if each["type"]]
    spans = [predicate["span"] for predicate in gold["predicates"]] + [each["pred"] for each in indirect]
    return {"text": text, "words": words, "phrases": kept, "cases": cases, "indirect": indirect, "predicates": spans}


def main(treebank: str) -> None:
    golds = {gold["id"]: gold for gold in map(json.loads, sys.stdin)}
    for index, (name, phrases) in enumerate(sentences(treebank)):
        if name in golds:
            found = example(golds[name], phrases)
            # People often leave out the full stop; the corpora seldom do.
            if index % 4 == 0:
                found["text"] = found["text"].removesuffix("。")
            print(json.dumps(found, ensure_ascii=False))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
