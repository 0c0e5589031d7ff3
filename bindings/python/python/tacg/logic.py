"""The calls that need no grammar: on sequents, formulas and exported proofs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from . import _native, options
from ._calls import Call, problem
from .answers import Inference, Proofs, Truth
from .model import Model
from .reports import Verification

if TYPE_CHECKING:
    from typing_extensions import Unpack


def prove(sequent: str, **given: Unpack[options.Prove]) -> Proofs:
    r"""Counts the proofs of a sequent, such as `np, np\s => s`."""
    return Call("prove", None, given).one(Proofs, sequent)


def prove_many(sequents: Iterable[str], *, jobs: int | None = None, **given: Unpack[options.Prove]) -> Iterator[Proofs]:
    """`prove` for each sequent, in order, on `jobs` threads or on all cores."""
    return Call("prove", None, given).many(Proofs, sequents, jobs)


def truth(expression: Any, model: Any, **given: Unpack[options.Truth]) -> Truth:
    """Evaluates a formula in a model. It may be a text, a `Formula` or an NLTK `Expression`."""
    return Call("truth", None, given, Model._of(model)).one(Truth, str(expression))


def infer(premises: Iterable[Any], hypothesis: Any, **given: Unpack[options.Infer]) -> Inference:
    """Decides whether a formula follows from others. Each may be a text, a `Formula` or an NLTK `Expression`."""
    return Call("infer", None, given).one(Inference, problem(premises, hypothesis))


def verify(proofs: str) -> list[Verification]:
    """Checks that each step follows, for each proof in the text of a JSON export."""
    return [Verification(report) for report in _native.verify(None, "proofs", proofs)]
