"""Other systems' grammars and dictionaries, rewritten in tacg's language."""

import os
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native, _nltk


@dataclass(frozen=True)
class Import:
    """An imported grammar. `Grammar` takes it as one of its sources, and `str()` gives its text."""

    text: str = field(repr=False)
    #: The places at which it does not behave as its source does.
    warnings: list[str]

    def __str__(self) -> str:
        return self.text


def import_nltk(
    source: Any, format: Literal["cfg", "pcfg", "fcfg", "ccg"] | None = None, *, encoding: str | None = None
) -> Import:
    """Imports an NLTK `CFG`, `PCFG`, `FeatureGrammar` or `CCGLexicon`, or the file of one."""
    if _nltk.is_grammar(source):
        return Import(*_native.import_nltk("nltk", *_nltk.grammar_text(source)))
    path = os.fspath(source)
    return Import(*_native.import_nltk(path, _native.read(path, encoding), format))


def import_jumandic(folder: str | os.PathLike[str], *, encoding: str | None = None) -> Import:
    """Imports the JUMAN dictionary, to be merged with the grammar `japanese`."""
    return Import(*_native.import_jumandic(folder, encoding))


def import_wordnet(folder: str | os.PathLike[str]) -> Import:
    """Imports WordNet's words and axioms, to be merged with the grammar `english`."""
    return Import(*_native.import_wordnet(folder))
