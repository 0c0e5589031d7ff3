"""How soon the language server's diagnostics follow an edit to `english`, beside `tacg check` on the same files."""

import json
import statistics
import subprocess
import time
from collections.abc import Iterator
from typing import Any

from harness import ROOT, TACG, Row, Run, agree, measure

FOLDER = ROOT / "lexicon" / "english"
EDITS = 15


class Server:
    def __init__(self) -> None:
        self.process = subprocess.Popen([TACG, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def send(self, method: str, params: dict[str, Any], **more: int) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def errors(self, version: int) -> int:
        """Waits for the diagnostics of a version, and counts the errors."""
        assert self.process.stdout
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            params = json.loads(self.process.stdout.read(length + 2)).get("params", {})
            if params.get("version") == version:
                return sum(found["severity"] == 1 for found in params["diagnostics"])


def rows() -> Iterator[Row]:
    file = max(FOLDER.glob("*.tacg"), key=lambda file: file.stat().st_size)
    text = file.read_text(encoding="utf-8")
    check = Run(measure([TACG, "check", "-g", FOLDER], repeat=7).wall)
    server = Server()
    with server.process:
        server.send("initialize", {"capabilities": {}}, id=1)
        server.send("textDocument/didOpen", {"textDocument": {"uri": file.as_uri(), "version": 0, "text": text}})
        agree("errors", server.errors(0), 0)
        version = 0
        for kind, line, errors in [("that compiles", "let unused{} = a", 0), ("with an error", "w{} : np/", 1)]:
            times = []
            for _ in range(EDITS):
                version += 1
                change = {"text": f"{text}\n{line.format(version)}"}
                document = {"uri": file.as_uri(), "version": version}
                start = time.perf_counter()
                server.send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
                agree("errors", server.errors(version), errors)
                times.append(time.perf_counter() - start)
            work = f"Diagnostics after an edit to `english` {kind}"
            yield Row(work, Run(statistics.median(times)), "`tacg check`", check, "wall time")
