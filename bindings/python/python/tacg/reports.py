"""Answers that are about a grammar, a suite or an exported proof."""

import json
from typing import Any

from . import _html
from .values import Row


class Report:
    """It is true if nothing is wrong. `str()` is what the command prints."""

    def __init__(self, native: tuple[str, str, int]) -> None:
        self._json, self._text, self.status = native

    def to_dict(self) -> Any:
        """The report as JSON has it."""
        return json.loads(self._json)

    def _rows(self) -> Any:
        return json.loads(self._json, object_hook=Row)

    def __bool__(self) -> bool:
        return self.status == 0

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._text.splitlines()[-1]}>"

    def _repr_html_(self) -> str:
        return _html.block([_html.preformatted(self._text)])


class CheckReport(Report):
    """The answer of `check`. Warnings leave it true. `to_dict()` lists the objects that the command writes."""

    @property
    def findings(self) -> list[Row]:
        """The errors and then the warnings, each with `severity`, `kind`, `file`, `line`, `column` and `message`."""
        return list(self._rows())


class SuiteReport(Report):
    """The answer of `test`."""

    @property
    def passed(self) -> int:
        """How many tests passed."""
        return int(self._rows()["passed"])

    @property
    def failures(self) -> list[Row]:
        """The others, each with its `line`, its `sentence` and its `differences`."""
        return list(self._rows()["failures"])


class Verification(Report):
    """What `verify` says of one proof."""

    @property
    def verdict(self) -> str:
        """`verified`, `refused` or `limit`."""
        return str(self._rows()["verdict"])

    @property
    def reason(self) -> str | None:
        """Why it is not verified."""
        reason: str | None = self._rows().get("reason")
        return reason
