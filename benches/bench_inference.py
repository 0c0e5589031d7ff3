"""Inference beside E, and truth in a model beside NLTK and SQLite.

Where loading would hide the work, tacg's time is that of many questions less that of one, for each question.
"""

import json
import random
import sqlite3
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from harness import TACG, Missing, Row, Run, agree, folder, measure, median

SCOPES = [
    """SELECT NOT EXISTS (SELECT 1 FROM student s WHERE NOT EXISTS
       (SELECT 1 FROM read r JOIN book b ON b.id = r.book WHERE r.student = s.id))""",
    """SELECT EXISTS (SELECT 1 FROM book b WHERE NOT EXISTS (SELECT 1 FROM student s WHERE NOT EXISTS
       (SELECT 1 FROM read r WHERE r.student = s.id AND r.book = b.id)))""",
]
NESTED = {
    "restricted by atoms": "all x.all y.all z.((less(x,y) & less(y,z)) -> less(x,z))",
    "unrestricted": "all x.all y.all z.(less(x,y) | less(y,z) | less(z,x) | (x = z))",
}


def per_question(arguments: list[str | Path], question: str, times: int) -> Run:
    command = [TACG, *arguments, "--json", "--jobs", "1"]
    one, many = (measure(command, f"{question}\n" * count, repeat=5) for count in (1, times + 1))
    return Run((many.cpu - one.cpu) / times, many.megabytes, output=one.output)


def timed(work: Callable[[], object], repeat: int) -> Run:
    """Work in this process; the output is its result."""
    times, result = [], None
    for _ in range(repeat):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return Run(statistics.median(times), output=json.dumps(result))


def values(run: Run) -> list[bool]:
    return [reading["value"] for reading in json.loads(run.output)["readings"]]


def nested_quantifiers(scratch: Path) -> Iterator[Row]:
    try:
        import nltk
    except ImportError as error:
        raise Missing("NLTK is not installed") from error
    text = "less => {" + ", ".join(f"(i{a}, i{b})" for a in range(100) for b in range(a + 1, 100)) + "}"
    (scratch / "order.val").write_text(text)
    valuation = nltk.Valuation.fromstring(text)
    model = nltk.Model(valuation.domain, valuation)
    for name, formula in NESTED.items():
        ours = per_question(["truth", "--formula", "--model", scratch / "order.val"], formula, 50)
        peer = timed(lambda: [model.evaluate(formula, nltk.Assignment(valuation.domain))], 1)  # noqa: B023
        agree(name, values(ours), json.loads(peer.output))
        yield Row(f"Three nested quantifiers over 100 entities, {name}", ours, "NLTK", peer)


def tables(scratch: Path, entities: int) -> Row:
    chance = random.Random(entities)
    students, books = range(entities // 2), range(entities // 2, entities)
    reads = sorted({(student, chance.choice(books)) for student in students for _ in range(2)})
    database = sqlite3.connect(":memory:")
    database.executescript(
        "CREATE TABLE student (id INTEGER PRIMARY KEY); CREATE TABLE book (id INTEGER PRIMARY KEY);"
        "CREATE TABLE read (student INTEGER, book INTEGER, PRIMARY KEY (student, book)) WITHOUT ROWID;"
    )
    contents: dict[str, list[tuple[int, ...]]] = {
        "student": list(zip(students)),
        "book": list(zip(books)),
        "read": list(reads),
    }
    for name, table in contents.items():
        (scratch / f"{name}.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in table))
        database.executemany(f"INSERT INTO {name} VALUES ({','.join('?' * len(table[0]))})", table)
    ours = per_question(["truth", "-g", "montague", "--model", scratch], "Every student reads a book", 20)
    peer = timed(lambda: [bool(database.execute(query).fetchone()[0]) for query in SCOPES], 5)
    agree("both scopes", sorted(values(ours)), sorted(json.loads(peer.output)))
    return Row(
        f'"Every student reads a book", both scopes, {entities:,} entities', ours, "SQLite", peer, "after loading"
    )


def unrelated_axioms(scratch: Path) -> Row:
    grammar = scratch / "axioms.tacg"
    grammar.write_text(
        "".join(f"axiom ∀x. kind{n}(x) → kind{n // 2}(x)\n" for n in range(1, 100_001)), encoding="utf-8"
    )
    ours = per_question(
        ["infer", "-g", "montague", "-g", grammar], "Every man is mortal\tSocrates is a man\tSocrates is mortal", 5000
    )
    agree("syllogism", json.loads(ours.output)["relation"], "entailment")
    return Row("A syllogism in English beside 100,000 unrelated axioms", ours, note="after loading")


def random_problems() -> Row:
    cases = folder("TACG_BASELINE").parent / "targets" / "semantics" / "formulas.cases"
    problems = [json.loads(line) for line in cases.read_text(encoding="utf-8").splitlines()]
    ours = measure([TACG, "infer", "--formula", "--json", "--jobs", "1"], "\n".join(it["input"] for it in problems), 5)
    agree(
        "relations",
        [json.loads(line)["relation"] for line in ours.output.splitlines()],
        [it["has"]["relation"] for it in problems],
    )
    with tempfile.TemporaryDirectory() as scratch:
        for number, problem in enumerate(problems):
            premises, _, hypothesis = problem["input"].rpartition("\t")
            for sign in ("", "¬"):
                file = Path(scratch, f"{number}{'n' * len(sign)}.p")
                measure(
                    [TACG, "infer", "--formula", "--notation", "tptp", "-o", file], f"{premises}\t{sign}({hypothesis})"
                )
        measure(["eprover", "--version"])
        script = 'for file in "$0"/*.p; do eprover --auto --silent --cpu-limit=2 "$file"; done; true'
        peer = median(measure(["sh", "-c", script, scratch]) for _ in range(3))
    agree("E's answers", peer.output.count("SZS status"), 2 * len(problems))
    return Row(
        f"{len(problems)} random first-order problems",
        ours,
        "E",
        peer,
        "E: the hypothesis and its negation, a process each",
    )


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        yield unrelated_axioms(Path(scratch))
        for entities in (100_000, 1_000_000):
            yield tables(Path(scratch), entities)
        yield from nested_quantifiers(Path(scratch))
    yield random_problems()
