"""Makes one call, or streams a batch of them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, Protocol, TypeVar

from . import _native
from .answers import Answer
from .model import Model

A = TypeVar("A", bound=Answer)

# How many inputs of a batch may be read before their answers are taken.
AHEAD = 512


class HasGrammar(Protocol):
    _native: _native.Grammar


class Call:
    """A command with its grammar and options. Unlike its native form, it can be pickled."""

    __slots__ = ("arguments", "native")

    def __init__(
        self, command: str, grammar: HasGrammar | None, given: Mapping[str, Any], model: Model | None = None
    ) -> None:
        self.arguments = (command, grammar, given, model)
        native_grammar = None if grammar is None else grammar._native
        self.native = _native.Call(command, native_grammar, None if model is None else model._native, dict(given))

    def __reduce__(self) -> tuple[Any, ...]:
        return Call, self.arguments

    def __call__(self, text: str) -> _native.Answer:
        return self.native.run(text)

    def one(self, kind: type[A], text: str) -> A:
        return kind(self.native.run(text), self)

    def many(self, kind: type[A], inputs: Iterable[str], jobs: int | None) -> Iterator[A]:
        if isinstance(inputs, str):
            raise TypeError("a batch takes an iterable of inputs, not one text")
        if jobs is not None and not 1 <= jobs <= 1024:
            raise ValueError("jobs is from 1 to 1024")
        return self._stream(kind, iter(inputs), jobs or _cores())

    def _stream(self, kind: type[A], inputs: Iterator[str], jobs: int) -> Iterator[A]:
        """If the inputs raise, those before it are still answered."""
        batch = _native.Batch(self.native, jobs)
        failure: Exception | None = None
        has_more = True
        waiting = 0
        # Few are read at first, so that the first answers of a slow source come soon.
        window = jobs
        try:
            while has_more or waiting:
                if has_more:
                    chunk, failure = _read(inputs, window - waiting)
                    has_more = failure is None and len(chunk) == window - waiting
                    batch.submit(chunk)
                    waiting += len(chunk)
                answers = batch.take((waiting + 1) // 2)
                waiting -= len(answers)
                window = min(window + len(answers), max(AHEAD, 4 * jobs))
                for answer in answers:
                    yield kind(answer, self)
        finally:
            batch.close()
        if failure is not None:
            raise failure


def _read(inputs: Iterator[object], most: int) -> tuple[list[str], Exception | None]:
    """The next inputs, and what ended them if that was an error. The lines of a file lose their ends."""
    chunk: list[str] = []
    try:
        for text in islice(inputs, most):
            if not isinstance(text, str):
                raise TypeError(f"an input must be a str, not {text!r:.80}")
            chunk.append(text.rstrip("\r\n"))
    except Exception as failure:  # noqa: BLE001 (it is raised once the earlier inputs are answered)
        return chunk, failure
    return chunk, None


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def problem(premises: Any, hypothesis: Any) -> str:
    """The sentences or formulas of an inference, with tabs between them."""
    is_single = isinstance(premises, str) or not isinstance(premises, Iterable)
    sentences = [*([premises] if is_single else premises), hypothesis]
    return "\t".join(str(sentence).replace("\t", " ") for sentence in sentences)
