#!/usr/bin/env python3
"""Drives the workbench in headless Chromium: that of `tacg serve` or, given its folder, the static site.

usage: drive.py [SITE]

With TACG_SHOTS set to a folder, it leaves screenshots there. `readme-1360.png` is docs/workbench.png.
"""

import sys
import tempfile
from pathlib import Path

import drafts
import features
import static
from browser import Page, serving


def check(page: Page) -> None:
    if sys.argv[1:]:
        with static.hosting(Path(sys.argv[1]).resolve()) as (address, sent):
            static.first_proof(page, address, sent)
            static.same_answers(page)
            features.run(page, address)
    else:
        page.resize(1360, 900)
        drafts.run(page)
        with serving() as address:
            features.run(page, address)
    errors = page.errors()
    assert not errors, errors


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        page = Page(Path(scratch))
        try:
            check(page)
        except Exception:
            print(page.errors(), page.run("return document.body.innerText")[:3000], sep="\n", file=sys.stderr)
            raise
        finally:
            page.browser.quit()
    print("The page works.")


if __name__ == "__main__":
    main()
