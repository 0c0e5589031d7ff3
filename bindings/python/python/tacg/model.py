"""Models, in which sentences and formulas are true or false."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from . import _native, _nltk


class Model:
    """Entities, and what each constant denotes among them. It can be pickled."""

    def __init__(self, source: Any, *, encoding: str | None = None) -> None:
        """Takes a valuation file, a folder of CSV files, an NLTK `Valuation` or `Model`, or a `dict`.

        A `dict` is as NLTK has it: `{"ann": "a", "dog": {"r", "f"}, "like": {("a", "r")}}`.
        """
        source = getattr(source, "valuation", source)
        if isinstance(source, Mapping):
            self._native = _native.Model.parse(_nltk.valuation_text(source))
        else:
            self._native = _native.Model.load(os.fspath(source), encoding)

    @classmethod
    def from_text(cls, text: str) -> Model:
        """Reads NLTK's valuation format, as in `dog => {r, f}`."""
        model = cls.__new__(cls)
        model._native = _native.Model.parse(text)
        return model

    @classmethod
    def _of(cls, source: Any) -> Model:
        return source if isinstance(source, Model) else cls(source)

    def __str__(self) -> str:
        return self._native.text()

    def __reduce__(self) -> tuple[Any, ...]:
        return Model.from_text, (str(self),)
