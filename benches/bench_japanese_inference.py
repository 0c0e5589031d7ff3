"""`tacg infer -g japanese` on JaNLI and JSeM. It needs TACG_DATA and the JUMAN dictionary.

Only the held-out third of each file is used: the lines whose number from 0 is 2 modulo 3. Accuracy is that
of the data's own judge.py. The peer is the plain way to use `tacg cases`: a hypothesis follows if the premises
have all its triples of predicate, case and argument. Loading is subtracted from both times.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from harness import TACG, Missing, Row, Run, folder, measure

JUMANDIC = Path(os.environ.get("JUMANDIC", "/usr/share/mecab/dic/juman"))
# An undecided problem, or an answer from fragments, gives the exit status 3, which is no failure here.
ALLOWING_LIMITS = ["sh", "-c", '"$@" || [ $? = 3 ]', "sh"]


def without_loading(command: Sequence[str], lines: list[str]) -> Run:
    loading, whole = (measure([*ALLOWING_LIMITS, *command], "\n".join(part), 3) for part in (lines[:1], lines))
    return replace(whole, cpu=whole.cpu - loading.cpu)


def triples(answer: dict[str, Any]) -> set[tuple[str, str, str]]:
    return {(case["lemma"], case["case"], answer["input"][slice(*case["phrase"])]) for case in answer["cases"]}


def accuracy_of_triples(problems: list[dict[str, Any]], output: str) -> float:
    answers = map(json.loads, output.splitlines())
    right = 0
    for problem in problems:
        known = {triple for _ in problem["premises"] for triple in triples(next(answers))}
        if triples(next(answers)) <= known:
            right += problem["relation"] == "entailment"
        else:
            right += problem["relation"] in ("neutral", "non-entailment")
    return round(100 * right / len(problems), 1)


def rows() -> Iterator[Row]:
    data = folder("TACG_DATA") / "inference"
    if not JUMANDIC.is_dir():
        raise Missing(f"{JUMANDIC} is not there; install mecab-jumandic-utf8 or set JUMANDIC")
    with tempfile.TemporaryDirectory() as scratch:
        dictionary = Path(scratch, "juman.tacg")
        dictionary.write_text(measure([TACG, "import", "jumandic", JUMANDIC]).output, encoding="utf-8")
        options = ["--json", "--jobs", "1", "-g", "japanese", "-g", str(dictionary)]
        for name in ("JaNLI", "JSeM"):
            lines = (data / f"{name.lower()}.jsonl").read_text(encoding="utf-8").splitlines(keepends=True)[2::3]
            held_out = Path(scratch, "held-out.jsonl")
            held_out.write_text("".join(lines), encoding="utf-8")
            judge = [sys.executable, str(data / "judge.py"), str(held_out), TACG, "infer", *options]
            score = json.loads(subprocess.run(judge, check=True, stdout=subprocess.PIPE).stdout)

            problems = [json.loads(line) for line in lines]
            sentences = [[*problem["premises"], problem["hypothesis"]] for problem in problems]
            ours = without_loading([TACG, "infer", *options], ["\t".join(problem) for problem in sentences])
            peer = without_loading([TACG, "cases", *options], [one for problem in sentences for one in problem])
            note = (
                f"{1000 * ours.cpu / len(problems):.2f} ms a problem; accuracy {score['accuracy']}% against "
                f"{accuracy_of_triples(problems, peer.output)}%; precision {score['precision']}%"
            )
            yield Row(f"Infer {len(problems)} problems of {name}", ours, "Comparing cases", peer, note)
