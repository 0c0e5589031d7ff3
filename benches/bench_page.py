"""The static page: from a key in a sentence of ten words to its answer on the screen, in wall time."""

import os
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import ROOT, TACG, Row, Run, folder

SENTENCES = {
    "montague": "every man who loves a woman gives Mary a book",
    "english": "The old man in the park gave Mary a book",
    "japanese": "太郎は花子が書いた本を読んだ",
}
KEYS = 21
TYPE = """const [sentence, done] = arguments;
    const field = document.getElementById("sentence");
    const work = document.getElementById("work");
    const start = performance.now();
    field.value = sentence;
    field.dispatchEvent(new InputEvent("input"));
    new MutationObserver((_, observer) => {
        if (work.ariaBusy !== "false") return;
        observer.disconnect();
        // This lays the page out.
        work.getBoundingClientRect();
        done(performance.now() - start);
    }).observe(work, { attributes: true });"""


def rows() -> Iterator[Row]:
    site = folder("TACG_SITE")
    os.environ["TACG"] = TACG
    sys.path.append(str(ROOT / "tests" / "page"))
    from browser import Page
    from features import open_grammar
    from static import hosting

    with tempfile.TemporaryDirectory() as scratch, hosting(site) as (address, _):
        page = Page(Path(scratch))
        try:
            page.resize(1360, 900)
            page.visit(address)
            for grammar, sentence in SENTENCES.items():
                open_grammar(page, grammar)
                # The last letter is typed, and taken away again.
                for name, text in [("whole", sentence), ("with its last letter missing", sentence[:-1])]:
                    times = [page.browser.execute_async_script(TYPE, text) for _ in range(KEYS)]
                    verdict = page.text("[role=tabpanel]:not([hidden]) .badge")
                    seconds = statistics.median(times) / 1000
                    yield Row(f"A key in the static page, `{grammar}`, {name}", Run(seconds), note=f"wall time; {verdict}")
        finally:
            page.browser.quit()
