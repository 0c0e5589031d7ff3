"""A grammar, and all that can be asked with one."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native, _nltk, options
from ._calls import Call, problem
from .answers import Analyses, Cases, Evaluation, Explanation, Export, Inference, Proofs, Spellings, Truth
from .errors import GrammarWarning
from .importers import Import, import_nltk
from .model import Model
from .reports import CheckReport, SuiteReport, Verification

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A name, with its text unless it is a file or a bundled grammar.
Part = tuple[str, "str | None"]


class _Sources(NamedTuple):
    """All that a grammar was compiled from, so that it can be compiled again with no disk."""

    parts: tuple[Part, ...]
    goal: str | None
    files: tuple[tuple[str, str], ...]
    max_grammar_memory: int | None = None

    def loader(self, reads_disk: bool = False) -> _native.Loader:
        return _native.Loader(self.parts, self.goal, None, self.files, reads_disk, self.max_grammar_memory)


def _parts(sources: Iterable[Any], text: str | None) -> tuple[Part, ...]:
    parts: list[Part] = []
    for source in sources:
        if _nltk.is_grammar(source):
            source = import_nltk(source)
            for warning in source.warnings:
                warnings.warn(warning, GrammarWarning, stacklevel=3)
        parts.append(("imported", source.text) if isinstance(source, Import) else (os.fspath(source), None))
    if text is not None:
        parts.append(("grammar", text))
    if not parts:
        raise TypeError(f"name a grammar: a file, or one of {', '.join(_native.bundled())}")
    return tuple(parts)


@lru_cache(maxsize=4)
def _unpickled(sources: _Sources) -> Grammar:
    """A worker is sent the grammar with each task, and compiles it once."""
    grammar = Grammar.__new__(Grammar)
    grammar._parts, grammar._goal, _, grammar._max_grammar_memory = sources
    grammar._native = sources.loader().load()
    return grammar


class Grammar:
    """A compiled grammar. It never changes, can be shared by threads, and can be pickled.

    The keyword arguments of its calls are the flags of the commands; `tacg.options` lists them. Each
    `…_many` takes any iterable, works on `jobs` threads or on all cores, and yields the answers in order.
    """

    def __init__(
        self,
        *sources: Any,
        text: str | None = None,
        goal: str | None = None,
        encoding: str | None = None,
        max_grammar_memory: int | None = None,
    ) -> None:
        """Merges bundled grammars, files, NLTK's grammar objects, `Import`s and a `text`.

        `goal` replaces the start category, and `max_grammar_memory` is in megabytes. A mistake raises `GrammarError`.
        """
        self._parts = _parts(sources, text)
        self._goal = goal
        self._max_grammar_memory = max_grammar_memory
        self._native = _native.Loader(self._parts, goal, encoding, (), True, max_grammar_memory).load()

    @classmethod
    def from_text(cls, text: str, *, goal: str | None = None) -> Grammar:
        """Compiles a grammar's text, which may include files and bundled grammars."""
        return cls(text=text, goal=goal)

    @staticmethod
    def bundled() -> list[str]:
        """The names of the grammars that are built in."""
        return _native.bundled()

    @property
    def words(self) -> list[str]:
        """The words that have entries, sorted."""
        return sorted(set(self._native.words()))

    @cached_property
    def _sources(self) -> _Sources:
        return _Sources(self._parts, self._goal, tuple(self._native.own_files()), self._max_grammar_memory)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._sources,)

    def __repr__(self) -> str:
        return f"<Grammar {' + '.join(name for name, _ in self._parts)}>"

    def prove(self, sentence: str, **given: Unpack[options.Prove]) -> Proofs:
        """Says whether a sentence is derivable, and in how many ways."""
        return Call("prove", self, given).one(Proofs, sentence)

    def eval(self, sentence: str, **given: Unpack[options.Eval]) -> Evaluation:
        """Gives the preferred readings of a sentence, or with `all=True` every reading."""
        return Call("eval", self, given).one(Evaluation, sentence)

    def explain(self, sentence: str, **given: Unpack[options.Explain]) -> Explanation:
        """Says why a sentence fails, or where its readings differ."""
        return Call("explain", self, given).one(Explanation, sentence)

    def cases(self, text: str, **given: Unpack[options.Cases]) -> Cases:
        """Says who did what to whom in a text."""
        return Call("cases", self, given).one(Cases, text)

    def truth(self, sentence: str, model: Any, **given: Unpack[options.Truth]) -> Truth:
        """Evaluates a sentence in a `Model`, or in anything that `Model` takes."""
        return Call("truth", self, given, Model._of(model)).one(Truth, sentence)

    def infer(self, premises: Iterable[str], hypothesis: str, **given: Unpack[options.Infer]) -> Inference:
        """Decides whether a hypothesis follows from premises and the grammar's axioms."""
        return Call("infer", self, given).one(Inference, problem(premises, hypothesis))

    def export(self, sentence: str, format: str = "text", **given: Unpack[options.Export]) -> Export:
        """Writes the proof of a sentence as text, latex, svg, dot, html, json or conllu."""
        return Call("export", self, {"format": format, **given}).one(Export, sentence)

    def analyse(self, word: str, **given: Unpack[options.Morph]) -> Analyses:
        """Cuts a word into its morphemes, as `tacg morph` does."""
        return Call("analyse", self, given).one(Analyses, word)

    def generate(self, morphemes: str | Iterable[str], **given: Unpack[options.Morph]) -> Spellings:
        """Spells morphemes, given as a list or with `+` between them."""
        row = morphemes if isinstance(morphemes, str) else "+".join(morphemes)
        return Call("generate", self, given).one(Spellings, row)

    def prove_many(
        self, sentences: Iterable[str], *, jobs: int | None = None, **given: Unpack[options.Prove]
    ) -> Iterator[Proofs]:
        """`prove` for each sentence."""
        return Call("prove", self, given).many(Proofs, sentences, jobs)

    def eval_many(
        self, sentences: Iterable[str], *, jobs: int | None = None, **given: Unpack[options.Eval]
    ) -> Iterator[Evaluation]:
        """`eval` for each sentence."""
        return Call("eval", self, given).many(Evaluation, sentences, jobs)

    def explain_many(
        self, sentences: Iterable[str], *, jobs: int | None = None, **given: Unpack[options.Explain]
    ) -> Iterator[Explanation]:
        """`explain` for each sentence."""
        return Call("explain", self, given).many(Explanation, sentences, jobs)

    def cases_many(
        self, texts: Iterable[str], *, jobs: int | None = None, **given: Unpack[options.Cases]
    ) -> Iterator[Cases]:
        """`cases` for each text."""
        return Call("cases", self, given).many(Cases, texts, jobs)

    def truth_many(
        self, sentences: Iterable[str], model: Any, *, jobs: int | None = None, **given: Unpack[options.Truth]
    ) -> Iterator[Truth]:
        """`truth` for each sentence."""
        return Call("truth", self, given, Model._of(model)).many(Truth, sentences, jobs)

    def infer_many(
        self, problems: Iterable[tuple[Iterable[str], str]], *, jobs: int | None = None, **given: Unpack[options.Infer]
    ) -> Iterator[Inference]:
        """`infer` for each pair of premises and a hypothesis."""
        lines = (problem(premises, hypothesis) for premises, hypothesis in problems)
        return Call("infer", self, given).many(Inference, lines, jobs)

    def export_many(
        self, sentences: Iterable[str], format: str, *, jobs: int | None = None, **given: Unpack[options.Export]
    ) -> Iterator[Export]:
        """`export` for each sentence."""
        return Call("export", self, {"format": format, **given}).many(Export, sentences, jobs)

    def analyse_many(
        self, words: Iterable[str], *, jobs: int | None = None, **given: Unpack[options.Morph]
    ) -> Iterator[Analyses]:
        """`analyse` for each word."""
        return Call("analyse", self, given).many(Analyses, words, jobs)

    def check(self, **given: Unpack[options.Budget]) -> CheckReport:
        """Warns of what is likely a mistake. `tacg.check` also takes a grammar that does not compile."""
        return CheckReport(self._sources.loader().check(dict(given)))

    def test(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        text: str | None = None,
        encoding: str | None = None,
        **given: Unpack[options.Budget],
    ) -> SuiteReport:
        """Runs a suite, from a file or from its `text`. A mistake in the suite raises `InputError`."""
        if path is not None and text is None:
            name, text = os.fspath(path), _native.read(path, encoding)
        elif path is None and text is not None:
            name = "suite"
        else:
            raise TypeError("give either the path of a suite or its text")
        # A suite may name the file of a model.
        return SuiteReport(self._sources.loader(reads_disk=True).test(name, text, dict(given)))

    def verify(self, proofs: str) -> list[Verification]:
        """Checks each proof in the text of a JSON export, also against this grammar."""
        return [Verification(report) for report in _native.verify(self._native, "proofs", proofs)]

    def fit(self, examples: str | os.PathLike[str], optional: Grammar | None = None) -> str:
        """Fits the costs of the `weigh` declarations to a file of labelled sentences, and gives their text.

        `optional` is this grammar merged with a further one, such as a dictionary; the costs then serve both.
        """
        grammars = [self._native] if optional is None else [self._native, optional._native]
        return _native.fit(grammars, _native.read(examples, None))


def check(
    *sources: Any,
    text: str | None = None,
    goal: str | None = None,
    encoding: str | None = None,
    max_grammar_memory: int | None = None,
    **given: Unpack[options.Budget],
) -> CheckReport:
    """Reports all the errors and warnings of the grammar that `Grammar` would load."""
    loader = _native.Loader(_parts(sources, text), goal, encoding, (), True, max_grammar_memory)
    return CheckReport(loader.check(dict(given)))
