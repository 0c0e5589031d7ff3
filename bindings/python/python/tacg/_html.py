"""Pieces of HTML for notebooks. Every text is escaped."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from html import escape

from .errors import LimitError
from .values import Proof


def block(parts: Iterable[str]) -> str:
    """Keeps a notebook from reading the dollars and backslashes inside as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def paragraph(text: str, strong: str = "") -> str:
    """`strong` comes first."""
    return f"<p><b>{escape(strong)}</b> {escape(text)}</p>"


def preformatted(text: str) -> str:
    return f"<pre>{escape(text)}</pre>"


def table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def row(tag: str, cells: Sequence[object]) -> str:
        texts = ("" if cell is None else escape(str(cell)) for cell in cells)
        return "<tr>" + "".join(f'<{tag} style="text-align: left">{text}</{tag}>' for text in texts) + "</tr>"

    return f"<table><thead>{row('th', columns)}</thead><tbody>{''.join(row('td', it) for it in rows)}</tbody></table>"


def picture(proof: Proof) -> str:
    """An image, so that the styles of the picture and of the notebook leave each other alone."""
    try:
        data = b64encode(proof.export("svg").encode()).decode()
    except LimitError as limit:
        return paragraph(str(limit))
    image = f'<img alt="{escape(proof.term)}" style="max-width: none" src="data:image/svg+xml;base64,{data}">'
    return f'<div style="overflow-x: auto">{image}</div>'
