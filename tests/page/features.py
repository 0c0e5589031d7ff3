"""All that both forms of the page do. Each part leaves no edit behind."""

import base64
import json
import zlib

from browser import Page
from selenium.webdriver import Keys

MARKUP = "<img src=x onerror=alert(1)>"
RUNAWAY = "let loop = \\x. loop(x) ; loop(x)\na : s = loop(a)\nb : s\n"


def open_grammar(page: Page, name: str) -> None:
    page.choose("#grammar", name)
    page.shows("#file", name)


def revert(page: Page) -> None:
    page.press("#revert")
    page.shows("#notice-reverted", "reverted")


def link(state: object) -> str:
    return "#state=" + base64.urlsafe_b64encode(zlib.compress(json.dumps(state).encode())).decode().rstrip("=")


def proofs(page: Page) -> None:
    open_grammar(page, "scratch")
    page.type("#sentence", "Hanako sees the student with the telescope")
    page.shows("#verdict", "2 readings")
    page.shows("#sections", "Choice of entries")
    page.reach("#picture [tabindex='0']")
    page.keys(Keys.HOME)
    page.shows("#step", "(word")
    assert page.run("return document.getElementById('step').getBoundingClientRect().top < innerHeight")
    page.keys(Keys.END)
    page.shows("#step", "agent: hanako")
    page.press(".reading:nth-child(2)")
    page.shows("#step", "instrument: telescope")

    stem = "Hanako-sees-the-student-with-the-telesco-reading-2"
    for name, extension in [("text", "txt"), ("latex", "tex"), ("svg", "svg"), ("json", "json")]:
        page.press(f"#downloads [value={name}]")
        assert "instrument" in page.downloads(f"{stem}.{extension}")
    page.press("#meaning")
    page.press("#downloads [value=text]")
    assert "instrument" not in page.downloads(f"{stem}.txt")
    page.press("#meaning")

    place = "return JSON.stringify(document.getElementById('next').getBoundingClientRect())"
    page.run("scrollTo(0, 0); document.getElementById('work').scrollTo(0, 0)")
    page.reach("#next")
    before = page.run(place)
    for number in [1, 2]:
        page.keys(Keys.ENTER)
        page.shows("#proof-title", f"Proof {number} of 2")
        assert page.run(place) == before
    page.type("#sentence", "the student sleep")
    page.shows("#sections", "Clash of num")
    page.press("#sections .link")
    page.shows("#editor .cm-activeLine", "student, sofa")
    page.shoot("clash")

    page.type("#goal", "np/")
    page.shows("#verdict", "The goal has an error")
    assert page.text("#findings") == ""
    page.type("#goal", "pn")
    page.shows("#notice-goal", "pn")
    assert page.text("#findings") == ""
    page.keys(Keys.BACKSPACE, Keys.BACKSPACE)
    page.shows("#sections", "Clash of num")


def editing(page: Page) -> None:
    page.type("#text", f'"{MARKUP}" : s\nrains s\nit, it : s')
    page.shows("#summary", "1 error, 1 warning")
    page.shows("#text .cm-lintRange-error", "s")
    assert page.text("#text .tok-string") == f'"{MARKUP}"'
    page.keys(Keys.UP, Keys.END, Keys.LEFT, ": ")
    page.type("#sentence", MARKUP)
    page.shows("#picture", MARKUP)
    assert page.run("return document.images.length") == 0
    page.reload()
    page.shows("#picture", MARKUP)

    page.append("\n% ")
    page.keys("\\lambda x. \\forall y. a \\and b\\up c \\input ")
    page.shows("#text", "% λx. ∀y. a ∧ b↑c \\input ")
    page.insert("\n")
    page.compose("あめ")
    page.insert("雨")
    page.insert(' : s\ninclude "hpsg"')
    page.shows("#file", "hpsg/main.tacg")
    page.shows("#text", "雨 : s")
    assert "あめ" not in page.text("#text")

    page.type("#text", RUNAWAY)
    page.type("#sentence", "b")
    page.shows("#verdict", "meaningful")
    for sentence in "aab":
        page.type("#sentence", sentence)
    page.shows("#readings", "b")
    revert(page)


def suites(page: Page) -> None:
    page.view("suite")
    page.shows("#suite-answer", "5 passed, 0 failed")
    page.append("sleep : vp(sg) = act(sleep)\n")
    page.shows("#suite-answer", "broke 1 and mended 0")
    page.shows("#suite-answer .card", "the student sleep")
    page.shoot("suite")
    revert(page)
    page.shows("#suite-answer", "5 passed, 0 failed")
    page.view("readings")


def semantics(page: Page) -> None:
    open_grammar(page, "montague")
    page.type("#sentence", "every man loves a woman")
    page.shows("#verdict", "2 readings")
    assert "∀" in page.text(".reading math")
    page.shows("#step", "Formula")
    page.shows("#step", "Type")
    assert page.run("return document.querySelectorAll('#reduction-steps li').length") > 2
    page.press("#edit-model")
    page.type("#text", "man => {a, b}\nwoman => {c, d}\nlove => {(a, c), (b, d)}\n")
    page.shows("#readings", "false")
    assert "true" in page.text("#readings")
    page.shoot("readme")
    page.type("#text", "man => {a, b}\nwoman => {c, d}\nlove => {(a, c)}\n")
    page.shows("#readings", "counterexample")
    page.type("#text", "man => {a")
    page.shows("#sections", "The model gives no value")
    revert(page)

    page.view("inference")
    page.type("#premises", "every man sings\nBob is a man")
    page.type("#hypothesis", "Bob sings")
    page.shows("#inference-answer", "entailment")
    page.type("#hypothesis", "every woman sings")
    page.shows("#inference-answer", "neutral")
    page.shows("#inference-answer", "Evidence")
    page.shoot("inference")
    page.view("readings")


def japanese(page: Page) -> None:
    open_grammar(page, "japanese")
    assert page.find("#tabs [role=tab]").get_attribute("id") == "cases-tab"
    page.view("cases")
    page.type("#sentence", "太郎は花子が書いた本を読んだ。次郎は来なかった。\n花子が本を")
    page.shows("#cases-answer", "counterfact")
    # While an input method composes, the last answer stays.
    page.compose("かう")
    assert page.find("#work").get_attribute("aria-busy") == "false"
    page.insert("買う")
    page.shows("#cases-answer > :nth-child(5)", "買う")
    assert "読む ヲ 本" in page.text("#cases-answer .arcs")
    assert 0 <= float(page.text("#cases-answer td:last-child")) <= 1
    page.shoot("cases")


def links(page: Page, address: str) -> None:
    open_grammar(page, "scratch")
    page.append("% from the teacher\n")
    page.type("#sentence", "Hanako sees the student with the telescope")
    page.shows("#verdict", "2 readings")
    page.press(".reading:nth-child(2)")
    page.press("#share")
    page.shows("#notice-share", "link")
    handed_out = page.browser.current_url
    revert(page)
    page.append("% my own\n")

    page.visit(handed_out)
    page.shows("#notice-link", "untouched")
    page.shows("#proof-title", "reading 2")
    page.append("% my answer\n")
    page.shows("#text", "% from the teacher% my answer")
    page.press("#notice-link button")
    page.append("")
    page.shows("#text", "% my own")
    assert "teacher" not in page.text("#text") and "from a link" in page.text("#versions")

    page.visit(address + link({"grammar": "scratch", "edits": {"scratch.tacg": f'"{MARKUP}" : s'}, "sentence": MARKUP}))
    page.shows("#picture", MARKUP)
    assert page.run("return document.images.length") == 0
    for damaged, cause in [
        (handed_out[:-20], "damaged"),
        (address + link({"grammar": "scratch", "edits": {"scratch.tacg": 1}}), "damaged"),
        (address + link({"grammar": "scratch", "sentence": "a" * 3_000_000}), "too large"),
        (address + link({"grammar": MARKUP}), "not here"),
    ]:
        page.visit(damaged)
        page.shows("#notice-address", cause)
        page.shows("#file", "scratch.tacg (edited)")
    revert(page)


def run(page: Page, address: str) -> None:
    """With the keyboard alone on a wide screen, and then with a pointer on a phone's."""
    for width, height, uses_keyboard in [(1360, 900, True), (360, 740, False)]:
        page.resize(width, height)
        page.uses_keyboard = uses_keyboard
        page.visit(address)
        for part in [proofs, editing, suites, semantics, japanese]:
            part(page)
        links(page, address)
        elsewhere = "return performance.getEntriesByType('resource').filter(it => !it.name.startsWith(origin))"
        assert page.run(elsewhere) == []
