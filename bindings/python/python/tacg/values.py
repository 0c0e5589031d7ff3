"""The parts of answers: formulas, proofs, readings and rows."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

from . import _native, options

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Row(dict[str, Any]):
    """An object of the command's JSON. It is a `dict` whose keys are also attributes."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"there is no field {name!r}; the fields are {', '.join(self)}") from None


class Formula:
    """A formula of simply typed logic. Two are equal if they differ only in their bound names."""

    def __init__(self, text: str) -> None:
        """Reads a formula in Unicode or ASCII, such as `all x. dog(x) -> bark(x)`."""
        self._native = _native.Formula.parse(text)

    @classmethod
    def _of(cls, native: _native.Formula | None) -> Formula | None:
        if native is None:
            return None
        formula = cls.__new__(cls)
        formula._native = native
        return formula

    @property
    def type(self) -> str:
        """Its type, such as `t`."""
        return self._native.type_name()

    def write(self, notation: options.Notation = "unicode") -> str:
        """Its text. A `ValueError` says why the notation cannot express it."""
        return self._native.write(notation)

    def to_nltk(self) -> Any:
        """The same formula as an `nltk.sem.logic.Expression`."""
        from nltk.sem.logic import Expression

        return Expression.fromstring(self.write("nltk"))

    def __str__(self) -> str:
        return self.write()

    def __repr__(self) -> str:
        return f"Formula({self.write()!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._native == other._native

    def __hash__(self) -> int:
        return hash(self._native)

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self.write(),)

    def _repr_latex_(self) -> str:
        return f"${self.write('latex')}$"


class Proof:
    """A checked proof. It prints as a tree, and draws itself in a notebook."""

    def __init__(self, native: _native.Proof) -> None:
        self._native = native

    @property
    def term(self) -> str:
        """Its lambda term, such as `likes(Taro, Hanako)`."""
        return self._native.term()

    def export(self, format: str = "text", **given: Unpack[options.Drawing]) -> str:
        """The proof in a format of `tacg export`: text, latex, svg, dot, html, json or conllu."""
        return self._native.export({"format": format, **given})

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"<Proof {self.term}>"

    def _repr_svg_(self) -> str:
        picture = self.export("svg")
        return picture[picture.index("<svg") :]


class Reading:
    """A meaning of a sentence, with its cost and a proof that gives it."""

    def __init__(self, native: _native.Reading) -> None:
        self._native = native

    @property
    def cost(self) -> int:
        """The sum of the costs of its entries, rules and choices. The cheapest readings are preferred."""
        return self._native.cost()

    @property
    def formula(self) -> Formula | None:
        """`None` if the grammar gives it none."""
        return Formula._of(self._native.formula())

    @property
    def proof(self) -> Proof:
        """The proof."""
        return Proof(self._native.proof())

    @property
    def term(self) -> str:
        """The lambda term of the proof."""
        return self.proof.term

    @property
    def meaning(self) -> Any:
        """The meaning, in the form that it has in JSON."""
        return self.to_dict()["meaning"]

    @property
    def text(self) -> str:
        """The meaning as `tacg eval` prints it."""
        return str(self.to_dict()["text"])

    def to_dict(self) -> dict[str, Any]:
        """Its object in `tacg eval --json`."""
        fields: dict[str, Any] = json.loads(self._native.json())
        return fields

    def export(self, format: str = "text", **given: Unpack[options.Drawing]) -> str:
        """As `Proof.export`, with the meaning."""
        return self._native.export({"format": format, "meaning": True, **given})

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Reading {self.formula or self.term}>"

    def _repr_latex_(self) -> str | None:
        formula = self.formula
        return formula._repr_latex_() if formula else None
