"""Word look-up beside foma, on the same rules, stems and words.

10,000 invented Japanese stems take 19 suffixes, in chains, under the rules of lexicon/kana, which
lookup.foma restates for foma. Each tool reads 500,000 words, one in ten misspelt, on one thread
and prints their analyses, which must agree. tacg's time includes compiling the grammar; foma's
does not, and is the better of flookup with and without indexed arcs.
"""

import random
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import ROOT, TACG, Missing, Row, Run, agree, measure

STEMS, WORDS, RUNS = 10_000, 500_000, 3
SOUNDS: dict[str, str] = dict(
    re.findall(r"(\w) = ([a-z]+)\b", (ROOT / "lexicon/kana/script.tacg").read_text("utf-8").split("letters")[0])
)
# A class, an ending of its dictionary forms, and what the stem has in that place.
KINDS = [("godan", ending, stem) for ending, stem in zip("くぐすつぬぶむるう", "kgstnbmrw")]
KINDS += [("iku", "く", "k"), ("adjective", "い", "")] + [("ichidan", "る", "")] * 4
MARKS = {"godan": "^C", "iku": "^K", "ichidan": "^V", "adjective": "^A"}
# A suffix's class on the left, its word, its lexical form, and its class on the right if it has one.
SUFFIXES = [("sfx", word, word, "") for word in ("ru", "reba", "you", "azu", "inagara")]
SUFFIXES += [("sfx_it", word, word, "") for word in ("ita", "ite", "itara")]
SUFFIXES += [("sfx_adj", word, word, "") for word in ("い", "かった", "ければ", "くて")]
SUFFIXES += [
    ("imperative", "e", "e", ""),
    ("sfx", "anai", "ana", "adjective"),
    ("sfx", "itai", "ita", "adjective"),
    ("sfx", "rareru", "rare", "ichidan"),
    ("sfx", "saseru", "sase", "ichidan"),
    ("sfx_it", "iteiru", "itei", "ichidan"),
    ("sfx_it", "iteoku", "iteok", "godan"),
]

Stem = tuple[str, str, str]


def sounds(form: str) -> str:
    return "".join(SOUNDS.get(character, character) for character in form)


def invent_stems(chance: random.Random) -> list[Stem]:
    """Class, dictionary form and lexical form. One stem in five is all kana."""
    kanji, kana = [chr(0x4E00 + 7 * step) for step in range(2000)], sorted(set(SOUNDS) - {"を"})
    stems: dict[str, Stem] = {}
    while len(stems) < STEMS:
        kind, ending, last = chance.choice(KINDS)
        if chance.random() < 0.2:
            body = "".join(chance.choices(kana, k=chance.randint(2, 3)))
        else:
            body = "".join(chance.choices(kanji, k=chance.randint(1, 2)) + chance.choices(kana, k=chance.randint(0, 1)))
        stems[body + last] = (kind, body + ending, body + last)
    return list(stems.values())


def write_grammars(folder: Path, stems: list[Stem]) -> None:
    lines = ['include "kana"'] + [f"morph {kind} {word} : v" for kind, word, _ in stems]
    lines += [f"morph {left}/{right or left} {word} : v\\v" for left, word, _, right in SUFFIXES]
    (folder / "stems.tacg").write_text("\n".join(lines) + "\n", "utf-8")

    lines = ["Multichar_Symbols ^C ^K ^V ^A ^T ^E", "LEXICON Root"]
    lines += [f"{form}:{sounds(form)} {kind};" for kind, _, form in stems]
    for kind, mark in MARKS.items():
        lines.append(f"LEXICON {kind}")
        for left, _, form, right in SUFFIXES:
            if (left == "sfx_adj") == (kind == "adjective"):
                own = {"sfx_it": "^T", "imperative": "^E"}.get(left, "")
                lines.append(f"+{form}:{mark}{own}{sounds(form)} {right or '#'};")
    (folder / "stems.lexc").write_text("\n".join(lines) + "\n", "utf-8")
    rows = " | ".join(f"{{{letters}}}:{kana}" for kana, letters in SOUNDS.items())
    letters = " | ".join(sorted(set("".join(SOUNDS.values()))))
    (folder / "kana.foma").write_text(f"define Kana [{rows} | \\[{letters}]]*;\n", "utf-8")
    subprocess.run(["foma", "-q", "-f", ROOT / "benches/lookup.foma"], cwd=folder, check=True, capture_output=True)


def invent_words(folder: Path, stems: list[Stem], chance: random.Random) -> str:
    """Words as foma spells them, with one in ten spoilt in its last character."""
    rows = []
    for kind, _, row in chance.choices(stems, k=WORDS):
        while kind:
            fitting = [one for one in SUFFIXES if (one[0] == "sfx_adj") == (kind == "adjective")]
            _, _, form, kind = chance.choice(fitting)
            row += f"+{form}"
        rows.append(row)
    spelled = subprocess.run(
        ["flookup", "-i", "-x", "stems.bin"],
        cwd=folder,
        input="\n".join(rows) + "\n",
        check=True,
        capture_output=True,
        encoding="utf-8",
    )
    words = [block.split("\n")[0] for block in spelled.stdout.strip().split("\n\n")]
    agree("words that foma spells", WORDS, len(words) - words.count("+?"))
    words = [word[:-1] + "ぽ" if chance.random() < 0.1 else word for word in words]
    return "\n".join(words) + "\n"


def analyses(run: Run) -> set[tuple[str, str]]:
    """Each word with each of its analyses. foma knows single words only, so cuts into several are left out."""
    lines = (line.split("\t") for line in run.output.splitlines() if line)
    pairs = {(line[0], line[1].replace(" + ", "+")) for line in lines}
    return {(word, analysis) for word, analysis in pairs if "?" not in analysis and " " not in analysis}


def rows() -> list[Row]:
    if not (shutil.which("foma") and shutil.which("flookup")):
        raise Missing("foma is not installed")
    with tempfile.TemporaryDirectory() as name:
        folder, chance = Path(name), random.Random(1)
        stems = invent_stems(chance)
        write_grammars(folder, stems)
        words = invent_words(folder, stems, chance)
        ours = measure([TACG, "morph", "-g", folder / "stems.tacg", "--jobs", "1"], words, RUNS)
        peers = [measure(["flookup", *flags, folder / "stems.bin"], words, RUNS) for flags in ([], ["-I", "f"])]
    theirs = min(peers, key=lambda run: run.cpu)
    agree("analyses that only one side has", analyses(ours) ^ analyses(theirs), set())
    return [Row(f"Word look-up, {STEMS:,} stems, {WORDS:,} words", ours, "foma", theirs)]
