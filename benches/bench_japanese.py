"""`tacg cases` beside its peers, and its accuracy. It needs TACG_DATA and the JUMAN dictionary.

The peers are GiNZA, if `ja-ginza` is installed, and an earlier tacg, if TACG_EARLIER names its binary.
All get the same 1,000 sentences on one thread, half from Wikipedia and half from the web. The time
that each takes for one sentence is its loading, which is shown apart and subtracted. Accuracy is
that of the data's own score.py, on the development parts and the held-out predicates of the thesaurus.
"""

import gzip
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


def sentences(data: Path) -> list[str]:
    lines = []
    for training in (
        (data / "wikipedia-train.jsonl").read_bytes(),
        gzip.decompress((data / "kwdlc-train.jsonl.gz").read_bytes()),
    ):
        lines += [json.loads(gold)["text"] + "\n" for gold in training.splitlines()[::16][: SENTENCES // 2]]
    return lines


def cases(tacg: str, dictionary: Path | None) -> list[str]:
    """The command. Each version reads the dictionary as it imports it."""
    command = [tacg, "cases", "--json", "--jobs", "1", "-g", "japanese"]
    if dictionary is None:
        return command
    dictionary.write_text(measure([tacg, "import", "jumandic", JUMANDIC]).output, encoding="utf-8")
    return [*command, "-g", str(dictionary)]


def accuracy(data: Path, held_out: Path, command: list[str]) -> str:
    web, wikipedia, deep = (
        json.loads(python(data / "score.py", gold, *command))
        for gold in (data / "kwdlc-dev.jsonl", data / "wikipedia-dev.jsonl", held_out)
    )
    return f"F1 {web['f1']} on the web and {wikipedia['f1']} on Wikipedia, deep cases {deep['accuracy']}%"


def rows() -> Iterator[Row]:
    data = folder("TACG_DATA") / "japanese"
    if not JUMANDIC.is_dir():
        raise Missing(f"{JUMANDIC} is not there; install mecab-jumandic-utf8 or set JUMANDIC")
    lines = sentences(data)
    peers: dict[str, tuple[Run, Run]] = {}
    if importlib.util.find_spec("ja_ginza"):
        ginza = ["env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", sys.executable]
        peers["GiNZA"] = timed([*ginza, ROOT / "benches" / "peers" / "run_ginza.py"], lines, 1)
    yield Row("Import the JUMAN dictionary", measure([TACG, "import", "jumandic", JUMANDIC]))

    with tempfile.TemporaryDirectory() as scratch:
        held_out = Path(scratch, "held-out.jsonl")
        split = ROOT / "tools" / "japanese" / "split.py"
        held_out.write_text(python(split, "held-out", data / "deep-cases.jsonl"), encoding="utf-8")
        for name, dictionary in (("with the dictionary", Path(scratch, "juman.tacg")), ("alone", None)):
            if earlier := os.environ.get("TACG_EARLIER"):
                peers["Earlier tacg"] = timed([*ALLOWING_FRAGMENTS, *cases(earlier, dictionary)], lines, 5)
            command = cases(TACG, dictionary)
            loading, work = timed([*ALLOWING_FRAGMENTS, *command], lines, 5)
            loads, works = f"Load `japanese` {name}", f"Cases of {SENTENCES:,} sentences, {name}"
            note = f"{SENTENCES / work.cpu:,.0f} a second; {accuracy(data, held_out, command)}"
            if not peers:
                yield Row(loads, loading)
                yield Row(works, work, note=note)
            for peer, (peer_loading, peer_work) in peers.items():
                yield Row(loads, loading, peer, peer_loading)
                yield Row(works, work, peer, peer_work, note)
