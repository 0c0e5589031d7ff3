"""`tacg cases` beside GiNZA, and its accuracy. It needs TACG_DATA, `ja-ginza` and the JUMAN dictionary.

Both sides get the same 1,000 Wikipedia sentences on one thread. The time that each takes for one
sentence is its loading, which is shown apart and subtracted. Accuracy is that of the data's own
score.py, on the Wikipedia development part and on the held-out predicates of the thesaurus.
"""

import importlib.util
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from harness import ROOT, TACG, Missing, Row, Run, agree, folder, measure

JUMANDIC = Path(os.environ.get("JUMANDIC", "/usr/share/mecab/dic/juman"))
SENTENCES = 1_000
# An answer from fragments gives the exit status 3, which is no failure here.
ALLOWING_FRAGMENTS = ["sh", "-c", '"$@" || [ $? = 3 ]', "sh"]


def python(*arguments: str | Path) -> str:
    return subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def timed(command: Sequence[str | Path], lines: list[str], repeat: int) -> tuple[Run, Run]:
    """The loading, and the rest."""
    loading, whole = (measure(command, "".join(part), repeat) for part in (lines[:1], lines))
    agree("answers", whole.output.count("\n"), len(lines))
    return loading, replace(whole, cpu=whole.cpu - loading.cpu)


def rows() -> Iterator[Row]:
    data = folder("TACG_DATA") / "japanese"
    if not JUMANDIC.is_dir():
        raise Missing(f"{JUMANDIC} is not there; install mecab-jumandic-utf8 or set JUMANDIC")
    if importlib.util.find_spec("ja_ginza") is None:
        raise Missing("ja-ginza is not installed")
    with (data / "wikipedia-train.jsonl").open(encoding="utf-8") as golds:
        lines = [json.loads(gold)["text"] + "\n" for gold in golds][::8][:SENTENCES]
    peer = ["env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", sys.executable]
    peer_loading, peer_work = timed([*peer, ROOT / "benches" / "peers" / "run_ginza.py"], lines, 1)

    with tempfile.TemporaryDirectory() as scratch:
        dictionary, held_out = Path(scratch, "juman.tacg"), Path(scratch, "held-out.jsonl")
        imported = measure([TACG, "import", "jumandic", JUMANDIC])
        dictionary.write_text(imported.output, encoding="utf-8")
        yield Row("Import the JUMAN dictionary", imported)
        split = ROOT / "lexicon" / "japanese" / "fit" / "split.py"
        held_out.write_text(python(split, "held-out", data / "deep-cases.jsonl"), encoding="utf-8")

        for name, grammars in (("with the dictionary", ["-g", str(dictionary)]), ("alone", [])):
            command = [TACG, "cases", "--json", "--jobs", "1", "-g", "japanese", *grammars]
            surface, deep = (
                json.loads(python(data / "score.py", gold, *command))
                for gold in (data / "wikipedia-dev.jsonl", held_out)
            )
            loading, work = timed([*ALLOWING_FRAGMENTS, *command], lines, 3)
            yield Row(f"Load `japanese` {name}", loading, "GiNZA", peer_loading)
            note = (
                f"{SENTENCES / work.cpu:,.0f} against {SENTENCES / peer_work.cpu:,.0f} a second; "
                f"F1 {surface['f1']}, whole proofs {surface['complete']}%, deep cases {deep['accuracy']}%"
            )
            yield Row(f"Cases of {SENTENCES:,} sentences, {name}", work, "GiNZA", peer_work, note)
