#!/usr/bin/env python3
"""CoNLL-U exports, alone and joined, before the `conllu` package and the Universal Dependencies validator."""

import os
import subprocess
import sys
import tempfile
import unicodedata
from pathlib import Path

import conllu

TACG = str(Path(os.environ["TACG"]).resolve())

# Every word has a tag and a relation of Universal Dependencies, so this passes level 2 as well.
GRAMMAR = r"""logic displacement
cat vp = np\s
Zoë, Ann, "New York", がく : np
dog : n
the : np/n
sings : vp
likes : vp/np
"picked … up" : vp↑np
everyone, someone : (s↑np)↓s
that : (n\n)/^(s↑np)
depend np = PROPN
depend n = NOUN
depend np/n = DET(^det)
depend vp = VERB(nsubj)
depend vp/np ; vp↑np = VERB(obj, nsubj)
depend _↓_ = PRON(^_)
depend (n\n)/_ = PRON(^_, ^acl:relcl)
"""
SENTENCES = [
    "Zoë sings.",
    unicodedata.normalize("NFD", "Zoë likes がく"),
    "  Ann \t likes   New York?!  ",
    "Ann picked the dog up.",
    "Ann picked the dog up.",
    "the dog that Ann picked up sings",
    "everyone likes someone",
]
BUNDLED = {
    "english": ["Tom sings.", "Who do you think sings?", "The dogs didn't chase Tom's cat."],
    "iijima": ["太郎が花子を愛していた。", unicodedata.normalize("NFD", "太郎がデパートで本を買った")],
    "japanese": ["太郎が本を読んだ。", unicodedata.normalize("NFD", "子供がパンを食べた。")],
}


def export(grammar: str, sentences: list[str], *flags: str) -> str:
    command = [TACG, "export", "--format", "conllu", "-g", grammar, *flags]
    lines = "".join(sentence + "\n" for sentence in sentences)
    return subprocess.run(command, input=lines, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def is_valid(text: str, level: int, folder: Path, *flags: str) -> bool:
    file = folder / "export.conllu"
    file.write_text(text, encoding="utf-8")
    command = [sys.executable, "-m", "udtools.cli", "--lang", "ud", "--level", str(level), str(file), *flags]
    return subprocess.run(command, check=False).returncode == 0


def size(tree: conllu.TokenTree) -> int:
    return 1 + sum(map(size, tree.children))


def check_sentences(text: str, count: int) -> None:
    """Each sentence is one tree, whose forms spell its text."""
    sentences = conllu.parse(text)
    assert len(sentences) == count, text
    for words in sentences:
        assert words.metadata["sent_id"]
        assert size(words.to_tree()) == len(words), words.serialize()
        assert "".join(word["form"] for word in words) == "".join(words.metadata["text"].split())


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "g.tacg").write_text(GRAMMAR, encoding="utf-8")
        own = export(str(folder / "g.tacg"), SENTENCES, "--all")
        # The last sentence has two proofs.
        check_sentences(own, len(SENTENCES) + 1)
        assert is_valid(own, 2, folder), own
        assert not is_valid(own[:-1], 1, folder, "--quiet"), "the validator should miss the last blank line"
        joined = own + "".join(export(grammar, sentences) for grammar, sentences in BUNDLED.items())
        check_sentences(joined, len(SENTENCES) + 1 + sum(map(len, BUNDLED.values())))
        assert is_valid(joined, 1, folder), joined
    print("CoNLL-U passes the validator.")


if __name__ == "__main__":
    main()
