"""The exceptions. A sentence that is rejected raises none: it gets an answer that says why."""

from collections.abc import Sequence
from typing import NamedTuple


class Mistake(NamedTuple):
    """What is wrong, and where. A file that cannot be read has no line and no column."""

    file: str
    line: int | None
    column: int | None
    message: str


class Error(Exception):
    """The base of tacg's exceptions."""


class InputError(Error, ValueError):
    """A file or a text cannot be used.

    `mistakes` has all that were found. `file`, `line`, `column` and `message` are those of the first.
    """

    def __init__(self, text: str, mistakes: Sequence[tuple[str, int | None, int | None, str]]) -> None:
        super().__init__(text, mistakes)
        self.mistakes = [Mistake(*mistake) for mistake in mistakes]
        self.file, self.line, self.column, self.message = self.mistakes[0]

    def __str__(self) -> str:
        return str(self.args[0])


class GrammarError(InputError):
    """A grammar cannot be read, compiled or imported."""


class LimitError(Error):
    """A proof is too large to be written out."""


class InternalError(Error):
    """tacg has a fault. Please report it, with the input."""


class GrammarWarning(UserWarning):
    """An imported grammar may not behave as its source does."""
