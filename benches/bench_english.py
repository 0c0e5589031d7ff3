"""The English grammar: loading it, finding the preferred readings of 20-word sentences, and inference.

Loading is a whole run of `tacg eval` on a two-word sentence. A sentence's time is that of a run on
100 copies of it, on one thread and with JSON output, less the loading, divided by 100; nothing is
kept from one copy to the next. One row is a sentence chosen for its ambiguity, of whose
readings the default limit of 100 are written. The rows with WordNet need Debian's wordnet-base, and that of
SICK needs TACG_DATA: it is every tenth problem, from text to relation, less the loading. No other program reads
this grammar, so there is no peer.
"""

import json
import os
import tempfile
from pathlib import Path

from harness import TACG, Row, Run, agree, folder, measure

WORDNET = Path("/usr/share/wordnet")
COPIES, RUNS, WORDS = 100, 3, 20
SENTENCES = [
    "The old man who lives near the river gave a beautiful book to the young girl that he met yesterday.",
    "I think that the teacher who wrote this book will ask every student to read the first chapter before Friday.",
    "If you do not hurry, you will be late for school and your teacher will be very angry with you.",
    "Tom follows Jim with a big red stick, and the man who carries the box moves to the city today.",
    "Which book did the woman who works at the library say that her son wanted to buy for his friend?",
    "The children were told by their mother that they should not play in the garden until they had finished lunch.",
    "On Sundays my brother and his wife usually go to church, but they often stay at home when it rains.",
    "It is difficult to believe that nobody in the village has ever seen the painting which the old king bought.",
    "Please put the letters that arrived this morning on my desk and tell the manager that I have gone home.",
    "Every farmer who owns a donkey has promised to give some of his money to the school that we built.",
]
AMBIGUOUS = "Tom saw a man with a telescope on the hill near the river in the park behind the old church."


def evaluate(sentence: str, copies: int, repeat: int) -> Run:
    run = measure([TACG, "eval", "-g", "english", "--json", "--jobs", "1"], f"{sentence}\n" * copies, repeat)
    agree(sentence, [json.loads(line)["verdict"] for line in run.output.splitlines()], ["meaningful"] * copies)
    return run


def one_sentence(sentence: str, loading: Run) -> Run:
    agree(f"words in {sentence}", len(sentence.split()), WORDS)
    run = evaluate(sentence, COPIES, RUNS)
    return Run((run.cpu - loading.cpu) / COPIES, run.megabytes, output=run.output.splitlines()[0])


def sick_row(grammar: list[str | Path], loading: Run) -> Row:
    lines = (folder("TACG_DATA") / "inference" / "sick.jsonl").read_text(encoding="utf-8").splitlines()
    problems = [json.loads(line) for line in lines[::10]]
    text = "".join("\t".join([*problem["premises"], problem["hypothesis"]]) + "\n" for problem in problems)
    # One undecided problem makes the exit status 3, which is no failure here.
    tolerant = ["sh", "-c", '"$@" || test $? != 2', "sh"]
    run = measure([*tolerant, TACG, "infer", *grammar, "--json", "--jobs", "1"], text, RUNS)
    agree("answers to SICK", len(run.output.splitlines()), len(problems))
    each = Run((run.cpu - loading.cpu) / len(problems), run.megabytes)
    return Row("English with WordNet, a SICK problem", each, note=f"mean of {len(problems)}")


def wordnet_rows() -> list[Row]:
    if not WORDNET.is_dir():
        return []
    with tempfile.TemporaryDirectory() as scratch:
        imported = Path(scratch) / "wordnet.tacg"
        imported.write_text(measure([TACG, "import", "wordnet", WORDNET]).output, encoding="utf-8")
        grammar: list[str | Path] = ["-g", "english", "-g", imported]
        loading = measure([TACG, "infer", *grammar, "--json", "A puppy barked.", "An animal barked."], repeat=5)
        agree("a hypernym", json.loads(loading.output)["relation"], "entailment")
        found = [Row("English with WordNet, loading", loading, note="with one inference")]
        if os.environ.get("TACG_DATA"):
            found.append(sick_row(grammar, loading))
        return found


def rows() -> list[Row]:
    loading = evaluate("Tom sings.", 1, 20)
    runs = [one_sentence(sentence, loading) for sentence in SENTENCES]
    mean = Run(sum(run.cpu for run in runs) / len(runs), max(run.megabytes for run in runs))
    ambiguous = one_sentence(AMBIGUOUS, loading)
    answer = json.loads(ambiguous.output)
    return [
        Row("English, loading the grammar", loading),
        Row(f"English, a {WORDS}-word sentence", mean, note=f"mean of {len(runs)}"),
        Row(f"English, the slowest of those {len(runs)}", max(runs, key=lambda run: run.cpu)),
        Row(
            f"English, {WORDS} words with five prepositional phrases",
            ambiguous,
            note=f"{answer['proofs']} proofs, {len(answer['readings'])} readings written",
        ),
        *wordnet_rows(),
    ]
