#!/usr/bin/env python3
"""Drives `tacg repl` on a terminal device: completion, history, additions and a changing grammar."""

import os
import tempfile
from pathlib import Path

import pexpect

TACG = str(Path(os.environ["TACG"]).resolve())
UP, PROMPT = "\x1b[A", "tacg> "
GRAMMAR = "Hanako : np\nsleeps : np\\s\n花子さん : np\n"


class Terminal:
    def __init__(self, folder: Path) -> None:
        settings = os.environ.copy()
        settings.update(TERM="xterm", TACG_HISTORY=str(folder / "history"))
        arguments = ["repl", "-g", "g.tacg"]
        self.child = pexpect.spawn(TACG, arguments, cwd=str(folder), env=settings, encoding="utf-8", timeout=30)
        self.keys("", "Loaded", PROMPT)

    def keys(self, keys: str, *expected: str) -> None:
        self.child.send(keys)
        for text in expected:
            self.child.expect_exact(text)

    def line(self, keys: str, *expected: str) -> None:
        self.keys(keys + "\r", *expected, PROMPT)

    def leave(self, *expected: str) -> None:
        self.keys("\x04", *expected)
        self.child.expect(pexpect.EOF)
        self.child.close()
        assert self.child.exitstatus == 0, self.child.exitstatus


def main(folder: Path) -> None:
    grammar = folder / "g.tacg"
    grammar.write_text(GRAMMAR, encoding="utf-8")
    (folder / "first.suite").write_text("Hanako sleeps\n", encoding="utf-8")
    terminal = Terminal(folder)

    terminal.line("Han\t sl\t", "meaningful", "sleeps(Hanako)")
    terminal.line("花\t sleeps", "sleeps(花子さん)")
    terminal.line(":expl\tsleeps Hanako", "Wrong order")
    terminal.line(UP, "Wrong order")
    terminal.line(":test fi\t", "1 passed, 0 failed")
    terminal.keys("half a line\x03", "\n", PROMPT)

    # A line with a mistake comes back, to be mended.
    terminal.line(":add sings : np\\", "Nothing was added")
    terminal.line("s", "Added.")
    terminal.line(":trace Hanako sings", "Trace of reading 1")

    grammar.write_text(GRAMMAR + "Taro np\n", encoding="utf-8")
    terminal.line("Hanako sings", "g.tacg:4", "still in use", "meaningful")
    grammar.write_text(GRAMMAR + "Taro : np\n", encoding="utf-8")
    terminal.line("Taro sings", "Loaded 5 entries", "meaningful")
    terminal.line(":check", "0 errors, 0 warnings")
    terminal.leave("Added and not saved", "sings : np\\s")

    terminal = Terminal(folder)
    terminal.line(UP + UP, "unknown-word", '"sings"')
    terminal.leave()
    print("The prompt works.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
