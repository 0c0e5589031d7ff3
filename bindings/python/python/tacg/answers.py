"""What the calls return. `to_dict()` is the command's JSON, and `str()` is what the command prints."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

from . import _html, _native
from .values import Formula, Proof, Reading, Row

# How many readings or proofs a notebook draws.
DRAWN = 5


class Answer:
    """The answer to one input. It is true if the input was accepted.

    Each field of the command's JSON is also an attribute.
    """

    def __init__(self, native: _native.Answer, ask: Callable[[str], _native.Answer]) -> None:
        self._native = native
        self._ask = ask

    @cached_property
    def _native(self) -> _native.Answer:
        """Proofs cannot be pickled, so an answer that has been finds them again when they are wanted."""
        return self._ask(self.input)

    @cached_property
    def _summary(self) -> tuple[str, str, str | None, str]:
        return self._native.summary()

    @cached_property
    def _json(self) -> str:
        return self._native.json()

    @cached_property
    def _fields(self) -> Row:
        fields: Row = json.loads(self._json, object_hook=Row)
        return fields

    @property
    def input(self) -> str:
        """The input, as it was given."""
        return self._summary[0]

    @property
    def verdict(self) -> str:
        """Such as `meaningful`, `anomalous`, `underivable`, `unknown-word`, or `limit`, which is no "no"."""
        return self._summary[1]

    @property
    def reason(self) -> str | None:
        """What went wrong, and where."""
        return self._summary[2]

    @cached_property
    def status(self) -> int:
        """How the command would exit: 0 accepted, 1 rejected, 2 wrong, 3 a limit."""
        return self._native.status()

    def to_dict(self) -> dict[str, Any]:
        """The object that the command writes with `--json`."""
        fields: dict[str, Any] = json.loads(self._json)
        return fields

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._fields, name)

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("_ask", "_summary", "_json", "status")}

    def __bool__(self) -> bool:
        return self.status == 0

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.input[:200]!r}: {self.verdict}>"

    def _repr_html_(self) -> str:
        return _html.block([_html.preformatted(str(self))])


class SentenceAnswer(Answer):
    """An answer about a sentence, which has a number of proofs."""

    @property
    def proofs(self) -> int:
        """How many proofs there are."""
        # `int` alone refuses a text of thousands of digits.
        return int(Decimal(self._summary[3]))

    def _body(self) -> Iterator[str]:
        yield from ()

    def _repr_html_(self) -> str:
        count = self._summary[3]
        proofs = {"0": "", "1": ", 1 proof"}.get(count, f", {count} proofs")
        reason = [_html.paragraph(self.reason)] if self.reason else []
        return _html.block([_html.paragraph(self.verdict + proofs, self.input), *reason, *self._body()])


class Proofs(SentenceAnswer):
    """The answer of `prove`."""

    @cached_property
    def shown(self) -> list[Proof]:
        """The first proof, or those that `all` and `nth` ask for."""
        return [Proof(proof) for proof in self._native.proofs()]

    def _body(self) -> Iterator[str]:
        return map(_html.picture, self.shown[:DRAWN])


class Evaluation(SentenceAnswer):
    """The answer of `eval`."""

    @cached_property
    def readings(self) -> list[Reading]:
        """The preferred readings, or all of them, cheapest first."""
        return [Reading(reading) for reading in self._native.readings()]

    @property
    def more(self) -> bool:
        """Whether `limit` or a budget cut the readings short."""
        return bool(self._fields["more"])

    def _body(self) -> Iterator[str]:
        for number, reading in enumerate(self.readings[:DRAWN], 1):
            yield _html.paragraph(f"cost {reading.cost}", f"Reading {number}")
            yield _html.preformatted(str(reading.formula or reading.text))
            yield _html.picture(reading.proof)
        if len(self.readings) > DRAWN or self.more:
            yield _html.paragraph("There are more readings.")


class Explanation(Evaluation):
    """The answer of `explain`. Its `unknown`, `pieces`, `clashes`, `repairs` and so on are those of the JSON."""

    def _body(self) -> Iterator[str]:
        sections = str(self)[len(self.input) :].split("\n\n")[1:]
        for title, _, lines in (section.partition("\n") for section in sections):
            yield _html.paragraph("", title) + _html.preformatted(lines)


class Cases(SentenceAnswer):
    """The answer of `cases`. Each of its lists can be given to `pandas.DataFrame`."""

    @property
    def cases(self) -> list[Row]:
        """The arguments that depend on their predicate, or it on them. Spans count the input's characters."""
        return list(self._fields["cases"])

    @property
    def indirect(self) -> list[Row]:
        """The arguments that follow from those: shared or omitted ones."""
        return list(self._fields["indirect"])

    @property
    def predicates(self) -> list[Row]:
        """Each predicate, with its polarity, tense, voice, modality and factuality."""
        return list(self._fields["predicates"])

    def rows(self) -> list[Row]:
        """One flat row for each argument, with the input and with what is known of its predicate.

        A predicate with no argument has one row, so that no event is lost.
        """
        arguments = [Row(case, indirect=False) for case in self.cases]
        arguments += [Row(case, indirect=True) for case in self.indirect]
        predicates = {tuple(predicate["pred"]): predicate for predicate in self.predicates}
        rows = []
        for case in arguments:
            head = self.input[slice(*case["phrase"])]
            rows.append(Row({"input": self.input, **predicates.get(tuple(case["pred"]), {}), **case, "argument": head}))
        filled = {tuple(case["pred"]) for case in arguments}
        rows += [Row(input=self.input, **predicate) for span, predicate in predicates.items() if span not in filled]
        return sorted(rows, key=lambda row: (row["pred"], row.get("arg", [])))

    def _body(self) -> Iterator[str]:
        columns = ["lemma", "factuality", "case", "role", "argument", "indirect", "confidence"]
        if rows := self.rows():
            yield _html.table(columns, ([row.get(column) for column in columns] for row in rows))


class Truth(SentenceAnswer):
    """The answer of `truth`."""

    @cached_property
    def readings(self) -> list[Row]:
        """Each has a `formula` and its `value`, and may have a `witness` or a `counterexample`."""
        pairs = zip(self._fields["readings"], self._native.formulas())
        return [Row(reading, formula=Formula._of(formula)) for reading, formula in pairs]

    @property
    def value(self) -> Any:
        """That of the first reading: a `bool`, an entity's name or a list. `None` if it has none."""
        readings = self._fields["readings"]
        return readings[0]["value"] if readings else None

    def _body(self) -> Iterator[str]:
        columns = ["formula", "value", "witness", "counterexample"]
        if self.readings:
            yield _html.table(columns, ([row.get(column) for column in columns] for row in self.readings))


class Inference(Answer):
    """The answer of `infer`."""

    @property
    def relation(self) -> str | None:
        """`entailment`, `contradiction`, `neutral`, `inconsistent` or `undecided`; `None` if a sentence fails."""
        relation: str | None = self._fields["relation"]
        return relation

    @cached_property
    def formulas(self) -> list[Formula | None]:
        """Those of the premises, and last that of the hypothesis."""
        return [Formula._of(formula) for formula in self._native.formulas()]


class Export(SentenceAnswer):
    """The answer of `export`. `str()` gives its document."""

    @property
    def document(self) -> str:
        """The text of the file. It is empty if the sentence has no proof."""
        return str(self._fields["document"])

    def _body(self) -> Iterator[str]:
        yield _html.preformatted(self.document)


class Analyses(Answer):
    """The answer of `analyse`."""

    @property
    def analyses(self) -> list[list[Row]]:
        """Each way to cut the word, as its morphemes."""
        return list(self._fields["analyses"])


class Spellings(Answer):
    """The answer of `generate`."""

    @property
    def spellings(self) -> list[str]:
        """The ways to write the morphemes."""
        return list(self._fields["spellings"])
