#!/usr/bin/env python3
"""Drives the page of `tacg serve` in headless Chromium.

usage: page.py [FOLDER]

With a folder, it leaves screenshots there. `readme.png` is the one for docs/workbench.png.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from selenium.webdriver import Chrome, ChromeOptions, ChromeService, Keys
from selenium.webdriver.remote.webelement import WebElement
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

FLAGS = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
MARKUP = "<img src=x onerror=alert(1)>"


class Page:
    def __init__(self, folder: Path) -> None:
        options = ChromeOptions()
        options.binary_location = shutil.which("chromium") or "chromium"
        for flag in [*FLAGS.split(), "disable-sync", f"user-data-dir={folder / 'profile'}"]:
            options.add_argument(f"--{flag}")
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.add_experimental_option("prefs", {"download.default_directory": str(folder)})
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.browser = Chrome(options, ChromeService(shutil.which("chromedriver") or "chromedriver"))

    def find(self, selector: str) -> WebElement:
        return self.browser.find_element("css selector", selector)

    def run(self, script: str, *arguments: object) -> object:
        return self.browser.execute_script(script, *arguments)

    def until(self, holds: Callable[[], object], what: str) -> None:
        WebDriverWait(self.browser, 30, 0.05).until(lambda _: holds(), what)

    def shows(self, selector: str, text: str) -> None:
        """Waits until the answer is up to date, and an element has the text."""
        script = """return document.getElementById("answer").ariaBusy === "false"
            && document.querySelector(arguments[0])?.textContent.includes(arguments[1])"""
        self.until(lambda: self.run(script, selector, text), f"{selector} does not show {text}")

    def downloads(self, file: Path, text: str) -> None:
        self.until(lambda: file.exists() and text in file.read_text(encoding="utf-8"), f"no {file.name}")

    def type(self, selector: str, text: str) -> None:
        self.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, text)

    def resize(self, width: int, height: int) -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def shoot(self, name: str) -> None:
        self.shows("body", "")
        for folder in sys.argv[1:]:
            self.browser.save_screenshot(f"{folder}/{name}.png")


def sentences(page: Page) -> None:
    page.shows("#verdict", "2 readings")
    page.shows("#sections", "Choice of entries")
    page.find("#picture [data-step='0']").click()
    page.shows("#step", "(word")
    page.browser.switch_to.active_element.send_keys(Keys.END)
    page.shows("#step", "agent: hanako")
    page.shoot("wide")
    page.find(".reading:nth-child(2)").send_keys(Keys.ENTER)
    page.shows("#step", "instrument: telescope")
    page.find("#next").send_keys(Keys.ENTER)
    page.shows("#proof-title", "Proof 1 of 2")
    page.type("#sentence", "the student sleep")
    page.shows("#sections", "Clash of num")
    page.shoot("clash")
    page.find("#sections .link").click()
    page.shows("#backdrop .target", "student, sofa")


def editing(page: Page) -> None:
    page.type("#text", f'"{MARKUP}" : s\nrains s\nit, it : s')
    page.shows("#summary", "1 error, 1 warning")
    page.shows("#backdrop > :nth-child(2) mark.error", "s")
    page.shoot("errors")
    page.find("#text").send_keys(Keys.UP, Keys.END, Keys.LEFT, ": ")
    page.type("#sentence", MARKUP)
    page.shows("#picture", MARKUP)
    assert page.run("return document.images.length") == 0
    page.browser.refresh()
    page.shows("#picture", MARKUP)
    page.shows("#backdrop", "rains : s")


def japanese(page: Page, folder: Path) -> None:
    Select(page.find("#grammar")).select_by_value("iijima")
    page.shows("#file", "iijima/main.tacg")
    page.type("#sentence", "洋服が")
    page.shows("#verdict", "underivable")
    # While an input method composes, the last answer stays.
    composition = {"text": "かう", "selectionStart": 2, "selectionEnd": 2}
    page.browser.execute_cdp_cmd("Input.imeSetComposition", composition)
    assert page.run('return document.getElementById("answer").ariaBusy') == "false"
    page.browser.execute_cdp_cmd("Input.insertText", {"text": "買う"})
    page.shows("#sections", "洋服 does not fit the marker 人")
    page.shows("#step", "fails here")
    page.find("#sections .lines > :nth-child(2) > .link").click()
    page.shoot("anomalous")
    page.type("#sentence", "太郎が花子が好きだ")
    page.shows("#sections", "Choice of meaning")
    page.shoot("readme")
    for button in page.browser.find_elements("css selector", "#downloads button"):
        button.click()
    for extension in ["txt", "tex", "svg", "dot", "html", "json", "conllu"]:
        page.downloads(folder / f"proof.{extension}", "花子")


def main(address: str, folder: Path) -> None:
    page = Page(folder)
    try:
        page.resize(1360, 900)
        page.browser.get(address)
        sentences(page)
        editing(page)
        japanese(page, folder)
        page.resize(360, 1500)
        page.type("#sentence", "デパートで洋服を買った")
        page.shows("#readings", "場所格")
        assert page.run("return document.documentElement.scrollWidth <= innerWidth")
        page.shoot("narrow")
        elsewhere = "return performance.getEntriesByType('resource').filter(it => !it.name.startsWith(origin))"
        assert page.run(elsewhere) == []
        errors = page.browser.execute("getLog", {"type": "browser"})["value"]
        assert not errors, errors
    finally:
        page.browser.quit()
    print("The page works.")


if __name__ == "__main__":
    command = [os.environ["TACG"], "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            with tempfile.TemporaryDirectory() as scratch:
                main(server.stdout.readline().strip(), Path(scratch))
        finally:
            server.terminate()
