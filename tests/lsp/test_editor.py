"""Drives `tacg lsp` with a real client. `TACG` names the binary."""

import asyncio
import os
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

import pytest
import pytest_lsp
from lsprotocol import types

pytestmark = pytest.mark.asyncio

MAIN = r"""include "words.tacg"
type np = e
type s = t
cat vp = np\s
sort 犬 < 動物
let noisy = [音: 犬]
const bark : e -> t
"""
# 𠮷 takes two units of UTF-16, and the full-width signs and the parted ガ are folded before they are read.
WORDS = "𠮷田, カ\u3099ス ： np\nbarks, 吠える : vp = \\_. noisy := λx. bark(x)\n"


class Editor:
    """Opens and edits the files of one folder, and asks about them."""

    def __init__(self, client: pytest_lsp.LanguageClient, folder: Path) -> None:
        self.client = client
        self.folder = folder
        self.texts: dict[str, str] = {}
        self.version = 0

    def uri(self, name: str) -> str:
        return (self.folder / name).as_uri()

    def set(self, name: str, text: str) -> None:
        self.version += 1
        if name in self.texts:
            document = types.VersionedTextDocumentIdentifier(uri=self.uri(name), version=self.version)
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        else:
            item = types.TextDocumentItem(self.uri(name), "tacg", self.version, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        self.texts[name] = text

    async def marks(self, name: str, count: int) -> list[Any]:
        """The diagnostics of a file, once there are so many."""
        for _ in range(400):
            found = self.client.diagnostics.get(self.uri(name))
            if found is not None and len(found) == count:
                return list(found)
            await asyncio.sleep(0.05)
        raise AssertionError(f"{name} has {found}")

    def document(self, name: str) -> types.TextDocumentIdentifier:
        return types.TextDocumentIdentifier(self.uri(name))

    def at(self, name: str, before: str) -> dict[str, Any]:
        """The position just after the first `before` in a file."""
        text = self.texts[name]
        lines = text[: text.index(before) + len(before)].split("\n")
        position = types.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)
        return {"text_document": self.document(name), "position": position}

    def covered(self, uri: str, span: types.Range) -> tuple[str, int, str]:
        """The file, the line and the text of a range."""
        name = uri.rpartition("/")[2]
        line = (self.texts.get(name) or (self.folder / name).read_text(encoding="utf-8")).split("\n")[span.start.line]
        units = line.encode("utf-16-le")[2 * span.start.character : 2 * span.end.character]
        return name, span.start.line, units.decode("utf-16-le")

    async def definitions(self, name: str, before: str) -> list[tuple[str, int, str]]:
        found: Any = await self.client.text_document_definition_async(types.DefinitionParams(**self.at(name, before)))
        return [self.covered(one.uri, one.range) for one in found]

    async def references(self, name: str, before: str) -> list[tuple[str, int, str]]:
        params = types.ReferenceParams(context=types.ReferenceContext(True), **self.at(name, before))
        found: Any = await self.client.text_document_references_async(params)
        return [self.covered(one.uri, one.range) for one in found]

    async def hover(self, name: str, before: str) -> str:
        found: Any = await self.client.text_document_hover_async(types.HoverParams(**self.at(name, before)))
        return str(found.contents.value) if found else ""

    async def completions(self, name: str, before: str) -> list[str]:
        found: Any = await self.client.text_document_completion_async(types.CompletionParams(**self.at(name, before)))
        return [item.label for item in found.items]

    async def tokens(self, name: str) -> list[int]:
        params = types.SemanticTokensParams(self.document(name))
        found: Any = await self.client.text_document_semantic_tokens_full_async(params)
        return list(found.data)

    async def outline(self, name: str) -> list[str]:
        params = types.DocumentSymbolParams(self.document(name))
        found: Any = await self.client.text_document_document_symbol_async(params)
        return [symbol.name for symbol in found]


@pytest_lsp.fixture(config=pytest_lsp.ClientServerConfig(server_command=[os.environ["TACG"], "lsp"]))  # type: ignore[untyped-decorator]
async def client(lsp_client: pytest_lsp.LanguageClient) -> AsyncIterator[None]:
    await lsp_client.initialize_session(types.InitializeParams(pytest_lsp.client_capabilities("neovim")))
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def editor(client: pytest_lsp.LanguageClient, tmp_path: Path) -> Editor:
    folder = tmp_path / "文法 1"
    folder.mkdir()
    (folder / "main.tacg").write_text(MAIN, encoding="utf-8")
    (folder / "words.tacg").write_text(WORDS, encoding="utf-8")
    return Editor(client, folder)


async def test_errors_come_and_go_in_an_unsaved_included_file(editor: Editor) -> None:
    editor.set("words.tacg", WORDS)
    await editor.marks("words.tacg", 0)
    editor.set("words.tacg", WORDS + "𠮷野 ： np/）")
    (error,) = await editor.marks("words.tacg", 1)
    assert editor.covered("words.tacg", error.range) == ("words.tacg", 2, "）")
    editor.set("words.tacg", WORDS)
    await editor.marks("words.tacg", 0)


async def test_an_edit_shows_its_effect_in_a_file_that_is_not_open(editor: Editor) -> None:
    editor.set("main.tacg", MAIN.replace("e -> t", "t"))
    (error,) = await editor.marks("words.tacg", 1)
    assert error.range.start.line == 1
    editor.client.text_document_did_close(types.DidCloseTextDocumentParams(editor.document("main.tacg")))
    await editor.marks("words.tacg", 0)


async def test_a_warning_has_its_kind(editor: Editor) -> None:
    editor.set("alone.tacg", "it : np\nrains : np\\s\nsnows : pn\\s")
    (warning,) = await editor.marks("alone.tacg", 1)
    assert (warning.severity, warning.code) == (types.DiagnosticSeverity.Warning, "never-produced")


async def test_names_lead_to_their_definitions_and_uses(editor: Editor) -> None:
    editor.set("words.tacg", WORDS)
    editor.set("main.tacg", MAIN)
    assert await editor.definitions("words.tacg", ": v") == [("main.tacg", 3, "vp")]
    assert await editor.definitions("words.tacg", "noi") == [("main.tacg", 5, "noisy")]
    assert await editor.definitions("words.tacg", "x. ba") == [("main.tacg", 6, "bark")]
    assert await editor.definitions("main.tacg", "音: ") == [("main.tacg", 4, "犬")]
    assert await editor.definitions("main.tacg", '"wor') == [("words.tacg", 0, "")]
    uses = [("main.tacg", 1, "np"), ("main.tacg", 3, "np"), ("words.tacg", 0, "np")]
    assert await editor.references("words.tacg", "： n") == uses


async def test_hover_writes_out_categories_even_after_a_slip(editor: Editor) -> None:
    editor.set("words.tacg", WORDS)
    for _ in range(2):
        shown = await editor.hover("words.tacg", "吠え")
        assert all(part in shown for part in (r"吠える : np\s", "e → t", "bark")), shown
        assert r"vp = np\s" in await editor.hover("words.tacg", ": v")
        editor.set("words.tacg", WORDS + "howls : (vp")


async def test_completion_knows_what_can_stand_there(editor: Editor) -> None:
    editor.set("words.tacg", WORDS + "so\nhowls : n\nyaps : vp = n\nsings : vp := λx. b")
    assert await editor.completions("words.tacg", "\nso") == ["sort", "sounds"]
    assert await editor.completions("words.tacg", "howls : n") == ["np"]
    assert await editor.completions("words.tacg", "yaps : vp = n") == ["noisy"]
    assert await editor.completions("words.tacg", "sings : vp := λx. b") == ["bark"]


async def test_outline_and_highlighting(editor: Editor) -> None:
    editor.set("main.tacg", MAIN)
    editor.set("words.tacg", WORDS)
    assert await editor.outline("main.tacg") == ['include "words.tacg"', "np", "s", "vp", "犬", "noisy", "bark"]
    word, category = 1, 2
    assert (await editor.tokens("words.tacg"))[:15] == [0, 0, 3, word, 1, 0, 5, 3, word, 1, 0, 6, 2, category, 0]


async def test_a_suite_marks_failing_lines_and_follows_the_grammar(editor: Editor) -> None:
    editor.set("dogs.suite", "𠮷田 barks\n% a comment\nRex 吠える => 1 proof\n* barks 𠮷田")
    (failure,) = await editor.marks("dogs.suite", 1)
    assert failure.range.start.line == 2
    assert 'unknown word "Rex"' in failure.message
    assert await editor.definitions("dogs.suite", "𠮷田 ba") == [("words.tacg", 1, "barks")]
    assert await editor.completions("dogs.suite", "Rex 吠") == ["吠える"]
    editor.set("words.tacg", WORDS + "Rex : np")
    await editor.marks("dogs.suite", 0)
    assert await editor.references("words.tacg", "Re") == [("words.tacg", 2, "Rex"), ("dogs.suite", 2, "Rex")]


async def test_every_beginning_of_a_grammar_gets_answers(editor: Editor) -> None:
    text = MAIN.partition("\n")[2] + WORDS + 'cat c(X) = X/X[a: "q\\"", ...R] % end\r\nrule s -> np vp @ 2'
    for length in range(1, len(text) + 1):
        typed = text[:length]
        editor.set("typed.tacg", typed)
        assert len(await editor.tokens("typed.tacg")) % 5 == 0
        await editor.outline("typed.tacg")
        for ask in (editor.hover, editor.definitions, editor.completions):
            await ask("typed.tacg", typed)
