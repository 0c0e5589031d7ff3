"""The keyword arguments of the calls. They are the flags of the commands, with `_` for `-`."""

from typing import Literal, TypedDict

Notation = Literal["unicode", "ascii", "latex", "nltk", "tptp", "smtlib"]


class Budget(TypedDict, total=False):
    """The work that one input may take: steps, and megabytes."""

    max_steps: int
    max_memory: int


class Morph(TypedDict, total=False):
    """At most `limit` results: 100 by default, and 0 for no cap."""

    limit: int


class Listing(Budget, Morph, total=False):
    """`all` asks for every result, and not only the first or the preferred ones."""

    all: bool


class Prove(Listing, total=False):
    """`nth` is the number of the first proof to give, from 1."""

    nth: int


class Eval(Listing, total=False):
    """`notation` is that of the formulas in `to_dict()` and `str()`."""

    notation: Notation


class Explain(Budget, Morph, total=False):
    """`trace` gives the evaluation step by step, and `nth` evaluates only the proof of that number."""

    trace: bool
    nth: int


class Cases(Budget, total=False):
    """Answers with a confidence below `min_confidence` are left out."""

    min_confidence: float


class Truth(Eval, total=False):
    """`formula` says that the inputs are formulas, although there is a grammar."""

    formula: bool


class Infer(Truth, total=False):
    """`prover` is a command that reads TPTP, to run in place of the embedded prover for `time_limit` seconds."""

    prover: str
    time_limit: float


class Drawing(TypedDict, total=False):
    """How a proof is written: the flags of `tacg export`."""

    style: str
    terms: bool
    formulas: bool
    types: bool
    reduction: bool
    eta_short: bool
    names: bool
    strings: bool
    meaning: bool
    features: bool
    fragment: bool
    width: int


class Export(Drawing, Listing, total=False):
    """Which proofs of a sentence are written, and how."""
