"""The manual's examples and the notebooks run."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[3]
PAGE = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


def blocks(fence: str) -> list[str]:
    return re.findall(f"^```{re.escape(fence)}\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


def test_the_sessions() -> None:
    session = doctest.DocTestParser().get_doctest("\n".join(blocks("pycon")), {}, "python.md", None, None)
    results = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(session)
    assert results.attempted > 10
    assert results.failed == 0


def test_a_corpus_goes_through_dask(tmp_path: Path) -> None:
    (script,) = blocks("python corpus.py")
    (tmp_path / "corpus.py").write_text(script, encoding="utf-8")
    (tmp_path / "corpus").mkdir()
    for number in range(3):
        (tmp_path / "corpus" / f"{number}.txt").write_text("太郎が本を読んだ。\n花子は来なかった。\n" * 5, encoding="utf-8")
    done = subprocess.run([sys.executable, "corpus.py"], cwd=tmp_path, stdout=subprocess.PIPE, text=True, check=True)
    assert done.stdout.split() == ["読む", "15"]


@pytest.mark.parametrize(("name", "shown"), [("semantics", "image/svg+xml"), ("japanese_events", "text/html")])
def test_a_notebook(name: str, shown: str) -> None:
    notebook = nbformat.read(ROOT / "examples" / f"{name}.ipynb", as_version=4)  # type: ignore[no-untyped-call]
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any(shown in output.get("data", {}) for output in outputs)
