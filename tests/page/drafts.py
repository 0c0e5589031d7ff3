"""With `tacg serve -g mine.tacg`, no edit is lost: not in the page, on disk or in another tab."""

from pathlib import Path

from browser import Page, serving

MINE = 'include "words.tacg"\nit : np\n\nrains : np\\s\n'


def project(page: Page, name: str) -> Path:
    folder = page.folder / name
    folder.mkdir()
    (folder / "mine.tacg").write_text(MINE)
    (folder / "words.tacg").write_text("snows : np\\s\n")
    return folder


def a_change_on_disk(page: Page, mine: Path) -> None:
    page.type("#sentence", "he rains")
    page.shows("#verdict", "unknown-word")
    mine.write_text(MINE.replace("it :", "he, it :"))
    page.shows("#verdict", "meaningful")
    page.shows("#text", "he, it")

    page.append("hails : np\\s\n")
    page.shows("#file", "(edited)")
    mine.write_text(MINE.replace("it :", "she, he, it :"))
    page.shows("#outdated", "+ she, he, it")
    page.reload()
    page.shows("#outdated", "changed on disk")
    assert not page.find("#save").is_enabled()
    page.shoot("outdated")
    page.press("#outdated .merge")
    page.type("#sentence", "she hails")
    page.shows("#verdict", "meaningful")
    page.press("#save")
    assert page.downloads("mine.tacg") == mine.read_text() + "hails : np\\s\n"


def reverting(page: Page, mine: Path) -> None:
    mine.write_text(MINE + "% newer\n")
    page.press("#revert")
    page.shows("#notice-reverted", "reverted")
    assert "% newer" in page.text("#text") and "hails" not in page.text("#text")
    page.press("#notice-reverted button")
    page.shows("#text", "hails")
    # Both sides now changed the last line, so a merge keeps both.
    page.press("#outdated .merge")
    page.shows("#text", "% newer")
    assert "hails" in page.text("#text")
    page.press("#revert")
    page.shows("#notice-reverted", "reverted")
    page.reload()
    page.press("#restore")
    page.shows("#text", "hails")
    page.press("#revert")
    page.shows("#notice-reverted", "reverted")


def two_tabs(page: Page, address: str) -> None:
    first = page.browser.current_window_handle
    page.browser.switch_to.new_window("tab")
    second = page.browser.current_window_handle
    page.visit(address)
    for tab, word in [(first, "one"), (second, "two"), (first, "three")]:
        page.browser.switch_to.window(tab)
        page.append(f"{word} : np\n")
        page.shows("#text", word)
    page.browser.switch_to.window(second)
    page.shows("#text", "one : nptwo : npthree : np")
    # A write that this tab is not told of, as when it sleeps in the background.
    page.run("""const key = Object.keys(localStorage).find((key) => key.startsWith("tacg file /"));
        const draft = JSON.parse(localStorage[key]);
        localStorage[key] = JSON.stringify({ ...draft, text: "% unseen\\n" + draft.text });""")
    page.append("four : np\n")
    page.shows("#text", "% unseen")
    page.browser.close()
    page.browser.switch_to.window(first)
    page.reload()
    assert all(word in page.text("#text") for word in ["unseen", "one", "two", "three", "four"])


def includes(page: Page, folder: Path) -> None:
    (folder / "more (new).tacg").write_text("they : np[num: pl]\nit : np[num: sg]\npours : np[num: sg]\\s\n")
    page.append('include "more (new).tacg"\n')
    page.type("#sentence", "they pours")
    page.shows("#sections", "Clash of num")
    page.press("#sections .link")
    page.shows("#editor .cm-activeLine", "they")

    page.choose("#file", "words")
    page.append("sleets : np\\s\n")
    page.type("#sentence", "it sleets")
    page.shows("#verdict", "meaningful")
    (folder / "words.tacg").rename(folder / "verbs.tacg")
    page.shows("#findings", "cannot read words.tacg")
    page.reload()
    page.shows("#findings", "cannot read words.tacg")
    page.choose("#file", "words")
    page.shows("#text", "sleets")


def a_failed_switch(page: Page, mine: Path) -> None:
    page.choose("#grammar", "scratch")
    page.shows("#file", "scratch.tacg")
    mine.unlink()
    page.choose("#grammar", "mine")
    page.shows("#notice-grammar", "cannot be opened")
    assert page.find("#grammar").get_attribute("value") == "scratch"


def run(page: Page) -> None:
    folder = project(page, "first")
    with serving("-g", "mine.tacg", folder=folder) as address:
        page.visit(address)
        a_change_on_disk(page, folder / "mine.tacg")
        reverting(page, folder / "mine.tacg")
        two_tabs(page, address)
        includes(page, folder)
    # The same port, and so the same storage in the browser.
    port = address.rstrip("/").rsplit(":")[-1]
    other = project(page, "second")
    with serving("-g", "mine.tacg", "--port", port, folder=other):
        page.visit(address)
        assert "three" not in page.text("#text") and "edited" not in page.text("#file")
        page.type("#sentence", "it")
        page.shows("#verdict", "underivable")
    with serving("-g", "mine.tacg", "--goal", "np", "--port", port, folder=other):
        page.visit(address)
        page.shows("#verdict", "meaningful")
        a_failed_switch(page, other / "mine.tacg")
    with serving("-g", "mine.tacg", "--port", port, folder=folder):
        page.visit(address)
        page.shows("#text", "three")
