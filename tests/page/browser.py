"""The workbench in headless Chromium, and a server for it."""

import contextlib
import os
import shutil
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from selenium.webdriver import ActionChains, Chrome, ChromeOptions, ChromeService, Keys
from selenium.webdriver.remote.webelement import WebElement
from selenium.webdriver.support.wait import WebDriverWait

FLAGS = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
TACG = os.environ["TACG"]
MOST_TABS = 150


class Page:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.uses_keyboard = False
        options = ChromeOptions()
        options.binary_location = shutil.which("chromium") or "chromium"
        for flag in [*FLAGS.split(), "disable-sync", f"user-data-dir={folder / 'profile'}"]:
            options.add_argument(f"--{flag}")
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.add_experimental_option("prefs", {"download.default_directory": str(folder)})
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.browser = Chrome(options, ChromeService(shutil.which("chromedriver") or "chromedriver"))

    def visit(self, address: str) -> None:
        """Loads the page anew, as from a link."""
        self.browser.get("about:blank")
        self.browser.get(address)
        self.shows("body", "")

    def reload(self) -> None:
        self.browser.refresh()
        self.shows("body", "")

    def find(self, selector: str) -> WebElement:
        return self.browser.find_element("css selector", selector)

    def run(self, script: str, *arguments: object) -> Any:
        return self.browser.execute_script(script, *arguments)

    def text(self, selector: str) -> str:
        return str(self.run("return document.querySelector(arguments[0])?.textContent ?? ''", selector))

    def until(self, holds: Callable[[], object], what: str) -> None:
        WebDriverWait(self.browser, 90, 0.05).until(lambda _: holds(), what)

    def shows(self, selector: str, text: str) -> None:
        """Waits until the answer is up to date, and an element has the text."""
        script = """return document.getElementById("work").ariaBusy === "false"
            && document.querySelector(arguments[0])?.textContent.includes(arguments[1])"""
        self.until(lambda: self.run(script, selector, text), f"{selector} does not show {text}")

    def keys(self, *keys: str) -> None:
        ActionChains(self.browser).send_keys(*keys).perform()

    def control(self, key: str) -> None:
        ActionChains(self.browser).key_down(Keys.CONTROL).send_keys(key).key_up(Keys.CONTROL).perform()

    def reach(self, selector: str) -> None:
        """Gives an element the focus: with Tab and Shift-Tab, if only the keyboard is used."""
        if not self.uses_keyboard:
            self.run("document.querySelector(arguments[0]).focus()", selector)
            return
        side = """const wanted = document.querySelector(arguments[0]);
            if (wanted === document.activeElement) return 0;
            return document.activeElement.compareDocumentPosition(wanted) & Node.DOCUMENT_POSITION_FOLLOWING ? 1 : -1"""
        for _ in range(MOST_TABS):
            direction = self.run(side, selector)
            if direction == 0:
                return
            if direction > 0:
                self.keys(Keys.TAB)
            else:
                ActionChains(self.browser).key_down(Keys.SHIFT).send_keys(Keys.TAB).key_up(Keys.SHIFT).perform()
        raise AssertionError(f"Tab does not reach {selector}")

    def press(self, selector: str) -> None:
        if self.uses_keyboard:
            self.reach(selector)
            self.keys(Keys.SPACE)
        else:
            self.run("document.querySelector(arguments[0]).scrollIntoView({block: 'center'})", selector)
            self.find(selector).click()

    def choose(self, selector: str, label: str) -> None:
        """Picks an option of a list by typing its first letters."""
        self.reach(selector)
        self.keys(Keys.SPACE, label, Keys.ENTER)

    def view(self, name: str) -> None:
        if not self.uses_keyboard:
            self.press(f"#{name}-tab")
            return
        self.reach("#tabs [aria-selected=true]")
        for _ in range(4):
            if self.find(f"#{name}-tab").get_attribute("aria-selected") != "true":
                self.keys(Keys.RIGHT)

    def insert(self, text: str) -> None:
        self.browser.execute_cdp_cmd("Input.insertText", {"text": text})

    def compose(self, text: str) -> None:
        composition = {"text": text, "selectionStart": len(text), "selectionEnd": len(text)}
        self.browser.execute_cdp_cmd("Input.imeSetComposition", composition)

    def type(self, selector: str, text: str) -> None:
        self.reach(selector)
        self.control("a")
        self.insert(text)

    def append(self, text: str) -> None:
        """Writes at the end of the file in the editor."""
        self.reach("#text")
        self.control(Keys.END)
        self.insert(text)

    def downloads(self, name: str) -> str:
        """Waits for a download, and takes it away."""
        file = self.folder / name
        self.until(lambda: file.exists() and file.stat().st_size, f"no {name}")
        text = file.read_text(encoding="utf-8")
        file.unlink()
        return text

    def resize(self, width: int, height: int) -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def shoot(self, name: str) -> None:
        """Checks that the page fits the screen, and leaves a picture in $TACG_SHOTS if that is set."""
        self.shows("body", "")
        assert self.run("return document.documentElement.scrollWidth <= innerWidth"), f"{name} is too wide"
        if folder := os.environ.get("TACG_SHOTS"):
            self.browser.save_screenshot(f"{folder}/{name}-{self.run('return innerWidth')}.png")

    def errors(self) -> list[str]:
        """What the browser has logged since this was last asked, but for requests that failed."""
        entries = self.browser.execute("getLog", {"type": "browser"})["value"]
        return [entry["message"] for entry in entries if entry["source"] != "network"]


@contextlib.contextmanager
def serving(*arguments: str, folder: Path | None = None) -> Iterator[str]:
    """Runs `tacg serve` on a free port, unless one is named, and gives its address."""
    command = [TACG, "serve", *([] if "--port" in arguments else ["--port", "0"]), *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, cwd=folder) as server:
        try:
            assert server.stdout is not None
            yield server.stdout.readline().strip()
        finally:
            server.terminate()
