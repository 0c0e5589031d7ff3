"""Writes NLTK's objects in NLTK's own file formats, which tacg reads. It does not import NLTK."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any


def is_grammar(value: object) -> bool:
    return hasattr(value, "productions") or hasattr(value, "_primitives")


def grammar_text(grammar: Any) -> tuple[str, str]:
    """The text of a `CFG`, `PCFG`, `FeatureGrammar` or `CCGLexicon`, and its format."""
    if not hasattr(grammar, "productions"):
        return _lexicon(grammar), "ccg"
    has_features = isinstance(grammar.start(), Mapping)
    lines = [f"% start {grammar.start()!r}", *map(_production, grammar.productions())]
    return "\n".join(lines), "fcfg" if has_features else "cfg"


def _production(production: Any) -> str:
    daughters = (_terminal(part) if isinstance(part, str) else repr(part) for part in production.rhs())
    text = f"{production.lhs()!r} -> {' '.join(daughters)}"
    # NLTK's own text rounds the probability, and may give it an exponent that NLTK cannot read.
    return f"{text} [{Decimal(repr(production.prob())):f}]" if hasattr(production, "prob") else text


def _terminal(word: str) -> str:
    if "\n" in word or ("'" in word and '"' in word):
        raise ValueError(f"NLTK's format cannot hold the word {word!r}")
    return f'"{word}"' if "'" in word else f"'{word}'"


def _lexicon(lexicon: Any) -> str:
    start = str(lexicon.start())
    lines = [":- " + ", ".join([start, *(name for name in lexicon._primitives if name != start)])]
    for word, tokens in lexicon._entries.items():
        for token in tokens:
            meaning = "" if token.semantics() is None else f" {{{token.semantics()}}}"
            lines.append(f"{word} => {_category(token.categ())}{meaning}")
    return "\n".join(lines)


def _category(category: Any) -> str:
    if category.is_var():
        return "var"
    if category.is_primitive():
        subscripts = ",".join(category.restrs())
        return f"{category.categ()}[{subscripts}]" if subscripts else str(category.categ())
    slash = category.dir().dir() + "".join(category.dir().restrs())
    return f"({_category(category.res())}{slash}{_category(category.arg())})"


def valuation_text(valuation: Mapping[str, Any]) -> str:
    """The text of a `Valuation`, or of a `dict` from constants to entities, sets and truth values."""
    return "\n".join(f"{_name(constant)} => {_denotation(value)}" for constant, value in valuation.items())


def _denotation(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str) or not isinstance(value, Iterable):
        return _name(value)
    return "{" + ", ".join(sorted(map(_member, value))) + "}"


def _member(member: object) -> str:
    names = [_name(part) for part in (member if isinstance(member, (tuple, list)) else [member])]
    return names[0] if len(names) == 1 else f"({', '.join(names)})"


def _name(name: object) -> str:
    return '"' + str(name).replace("\\", "\\\\").replace('"', '\\"') + '"'
