"""Malformed messages, which no real client will send, are refused and end nothing."""

import json
import os
import re
import subprocess
from typing import Any


def frame(body: bytes | dict[str, Any]) -> bytes:
    data = body if isinstance(body, bytes) else json.dumps({"jsonrpc": "2.0", **body}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(data), data)


def session(*messages: bytes) -> tuple[int, list[tuple[Any, Any]]]:
    """The exit status, and for each response its id and its error's code."""
    command = [os.environ["TACG"], "lsp"]
    done = subprocess.run(command, input=b"".join(messages), capture_output=True, timeout=60, check=False)
    assert done.stderr == b""
    replies = [json.loads(body) for body in re.split(rb"Content-Length: \d+\r\n\r\n", done.stdout)[1:]]
    return done.returncode, [(reply["id"], reply.get("error", {}).get("code")) for reply in replies if "id" in reply]


START = frame({"id": 1, "method": "initialize", "params": {"capabilities": {}}})
END = frame({"id": 9, "method": "shutdown"}) + frame({"method": "exit"})


def test_bad_messages_are_refused_one_by_one() -> None:
    document = {"uri": "untitled:1", "text": "a : s", "version": 1}
    far = {"textDocument": document, "position": {"line": 2**64 - 2, "character": 2**63}}
    assert session(
        frame({"id": 0, "method": "textDocument/hover"}),
        START,
        frame(b"{ not json"),
        frame(b"\xff\xfe"),
        frame(b"[" * 100_000),
        frame(b"7"),
        b"Content-Length: many\r\n\r\n{}",
        b"noise\r\n\r\n",
        frame({"id": 2, "method": "no/such"}),
        frame({"method": "textDocument/didChange", "params": {"textDocument": document, "contentChanges": 3}}),
        frame({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
        frame({"id": 3, "method": "textDocument/hover", "params": {"textDocument": document, "position": -1}}),
        frame({"id": 4, "method": "textDocument/completion", "params": far}),
        END,
    ) == (
        0,
        [(0, -32002), (1, None), *[(None, -32700)] * 3, (None, -32600), (2, -32601), (3, -32602), (4, None), (9, None)],
    )


def test_a_length_past_the_limit_takes_no_memory_and_the_end_of_input_ends_the_server() -> None:
    assert session(START, b"Content-Length: 99999999999999\r\n\r\n{}") == (1, [(1, None), (None, -32600)])
