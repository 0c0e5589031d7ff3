"""What only the static site promises: a small first download, and the answers of the command."""

import contextlib
import functools
import gzip
import http.server
import json
import subprocess
import threading
from collections.abc import Iterator
from pathlib import Path

from browser import TACG, Page

FIRST_DOWNLOAD = 2_000_000
ASK = """const [route, queries, done] = arguments;
    import("./transport.js")
        .then(({ ask }) => Promise.all(queries.map((query) => ask(route, query))))
        .then((answers) => done(JSON.stringify(answers)), (error) => done(JSON.stringify([error.message])));"""


@contextlib.contextmanager
def hosting(site: Path) -> Iterator[tuple[str, list[Path]]]:
    """A plain web host. Gives the site's address, below the root, and the list of the files that it sends."""
    sent: list[Path] = []

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_: object) -> None:
            sent.append(Path(self.translate_path(self.path)))

    handler = functools.partial(Handler, directory=str(site.parent))
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/", sent
        server.shutdown()


def first_proof(page: Page, address: str, sent: list[Path]) -> None:
    page.visit(address)
    page.shows("#picture", "Hanako")
    files = {path / "index.html" if path.is_dir() else path for path in sent}
    size = sum(len(gzip.compress(file.read_bytes())) for file in files)
    print(f"The first proof needs {size:,} bytes, compressed.")
    assert size < FIRST_DOWNLOAD
    assert not [file for file in files if file.parent.name == "lexicon"]


def sentences(grammar: Path) -> list[str]:
    """The first column of its suites, without marks and expectations."""
    lines = [line for suite in sorted(grammar.glob("*.suite")) for line in suite.read_text(encoding="utf-8").splitlines()]
    return [line.split("=>")[0].lstrip("*# ").strip() for line in lines if line[:1].strip() not in ["", "%", "="]]


def same_answers(page: Page) -> None:
    page.browser.set_script_timeout(600)
    compared = 0
    for grammar in sorted(Path("lexicon").iterdir()):
        texts = sentences(grammar)
        if not texts:
            continue
        command = [TACG, "eval", "--json", "--max-steps", "20000000", "--max-memory", "100", "-g", grammar.name]
        lines = subprocess.run(command, input="\n".join(texts), capture_output=True, encoding="utf-8", check=False).stdout
        queries = [{"grammar": grammar.name, "sentence": text} for text in texts]
        answers = json.loads(page.browser.execute_async_script(ASK, "eval", queries))
        for ours, theirs in zip(answers, map(json.loads, lines.splitlines()), strict=True):
            assert ours == theirs, f"{grammar.name}\nthe page: {ours}\nthe command: {theirs}"
        compared += len(texts)
    print(f"The static page and the command agree on {compared:,} sentences of the bundled suites.")
    assert compared > 1000
