"""The main jobs in Firefox, and in WebKit, which is Safari's engine. `scripts/test-web` runs these on a display."""

import base64
import functools
import http.server
import os
import shutil
import subprocess
import tempfile
import threading
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from driver import FILE, PATIENCE, Point, Record, desktop, desktop_json
from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.remote.webdriver import WebDriver

T = TypeVar("T")

# WebDriver cannot run a script before the page's own, and cannot answer a dialog for saving. So the
# page gets the probe, and hands its downloads to the test.
PROBE = """<script>
    globalThis.needlesProbe = { state: null, widgets: null };
    addEventListener("error", (event) => (needlesProbe.error = event.message));
    const makeAddress = URL.createObjectURL;
    let lastBlob;
    URL.createObjectURL = (blob) => makeAddress((lastBlob = blob));
    HTMLAnchorElement.prototype.click = function () {
        const reader = new FileReader();
        reader.onload = () => (needlesProbe.download = [this.download, reader.result.split(",")[1]]);
        reader.readAsDataURL(lastBlob);
    };
</script>"""


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


class MainJobs:
    """The tests that each engine runs."""

    @staticmethod
    def launch() -> WebDriver:
        raise NotImplementedError

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        (cls.folder / "needles.html").write_text(FILE.read_text().replace("<script>", f"{PROBE}<script>", 1))
        shutil.copy(Path(__file__).parents[2] / "examples" / "page.html", cls.folder)
        (cls.folder / "blank.html").write_text("<!doctype html>")
        handler = functools.partial(QuietHandler, directory=cls.folder)
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
        threading.Thread(target=cls.enterClassContext(server).serve_forever).start()
        cls.addClassCleanup(server.shutdown)
        cls.site = f"http://127.0.0.1:{server.server_port}"
        cls.browser = cls.enterClassContext(cls.launch())
        cls.browser.set_window_size(1100, 800)

    def tearDown(self) -> None:
        self.assertIsNone(self.script("globalThis.needlesProbe?.error"))

    def script(self, expression: str) -> object:
        return self.browser.execute_script(f"return {expression}")

    def open(self, page: str) -> None:
        self.browser.get(f"{self.site}/blank.html")
        self.script("localStorage.clear(), sessionStorage.clear()")
        self.browser.get(f"{self.site}/{page}")

    def wait(self, condition: Callable[[], T | None]) -> T:
        end = time.monotonic() + PATIENCE / 2
        while not (value := condition()):
            self.assertLess(time.monotonic(), end, f"it never got there, and shows {self.text()!r}")
            time.sleep(0.05)
        return value

    def frames(self) -> None:
        for _ in range(3):
            self.browser.execute_async_script("requestAnimationFrame(arguments[0])")

    def settled(self) -> Record:
        for _ in range(2):
            self.frames()
            self.wait(lambda: self.script("globalThis.needlesProbe?.state?.busy === false"))
        return self.script("needlesProbe.state")

    def widgets(self) -> list[Record]:
        return self.script("globalThis.needlesProbe?.widgets") or []

    def text(self) -> str:
        return "\n".join([self.script("document.body.innerText")] + [widget["name"] for widget in self.widgets()])

    def point(self, name: str, role: str, across: float = 0.5) -> Point:
        def fits(widget: Record) -> bool:
            return widget["name"].startswith(name) and widget["role"] == role and widget["enabled"]

        left, top, right, bottom = self.wait(lambda: list(filter(fits, self.widgets())))[-1]["rect"]
        return round(left + across * (right - left)), round((top + bottom) / 2)

    def press(self, *points: Point) -> None:
        """Presses the mouse button at the first point, and lets go at the last."""
        # The drivers disagree about places within a frame, so the pointer moves in the outer page.
        frame = self.script("frameElement?.getBoundingClientRect()")
        if frame:
            points = tuple((round(x + frame["x"]), round(y + frame["y"])) for x, y in points)
            self.browser.switch_to.default_content()
        actions = ActionBuilder(self.browser, duration=50)
        actions.pointer_action.move_to_location(*points[0]).pause(0.2).pointer_down()
        for point in points[1:]:
            actions.pointer_action.pause(0.2).move_to_location(*point).pause(0.2)
        actions.pointer_action.pointer_up()
        actions.perform()
        if frame:
            self.browser.switch_to.frame(0)
        self.frames()

    def click(self, name: str, role: str = "Button") -> None:
        self.frames()
        self.press(self.point(name, role))

    def drag_delta(self) -> Record:
        """Lowers δ, and checks the new needle against the desktop's."""
        self.press(*(self.point("Shear δ", "Slider", share) for share in (0.68, 0.5, 0.4)))
        solution = self.settled()["solution"]
        self.assertLess(solution["delta"], 0.05)
        expected = desktop_json("solve", f"--delta={solution['delta']}", f"--theta={solution['theta']}")
        self.assertAlmostEqual(solution["energy"] / expected["energy"], 1, delta=1e-6)
        return solution

    def test_a_link_opens_and_the_needle_and_the_address_follow_a_drag(self) -> None:
        self.open("needles.html#theta=0.4")
        self.assertEqual(self.settled()["solution"]["theta"], 0.4)
        delta = self.drag_delta()["delta"]
        self.wait(lambda: f"delta={delta}&theta=0.4" in self.browser.current_url)

    def test_an_export_reopens_on_the_desktop(self) -> None:
        self.open("needles.html#delta=0.07&colour=stress")
        self.settled()
        self.click("Export…")
        self.click("Save")
        name, content = self.wait(lambda: self.script("needlesProbe.download"))
        (self.folder / name).write_bytes(base64.b64decode(content))
        self.assertTrue(name.endswith(".pdf"), name)
        expected = desktop("settings", "--delta=0.07", "--colour=stress")
        self.assertEqual(desktop("settings", "--settings", self.folder / name), expected)

    def test_copy_figure_puts_a_picture_on_the_clipboard(self) -> None:
        self.open("needles.html#theta=0.3")
        self.settled()
        self.click("File")
        self.click("Copy figure")
        self.wait(lambda: "The figure is on the clipboard" in self.text())
        paste = ["xclip", "-selection", "clipboard", "-target", "image/png", "-out"]
        picture = subprocess.run(paste, capture_output=True, check=True, timeout=PATIENCE).stdout
        self.assertTrue(picture.startswith(b"\x89PNG") and len(picture) > 20_000, len(picture))

    def test_a_reload_keeps_a_lessons_step_and_the_students_choice(self) -> None:
        self.open("needles.html#lesson=variants&lesson-step=2")
        self.settled()
        self.click("Blue", "RadioButton")
        self.click("Explain")
        self.wait(lambda: "lesson_explained = true" in (self.script("sessionStorage['needles-tab.toml']") or ""))
        self.browser.refresh()
        self.settled()
        for words in ["Step 2 of", "which stores more", "You chose: Blue", "Not as you predicted"]:
            self.assertIn(words, self.text())

    def test_an_embedded_figure_follows_a_drag_and_stores_nothing(self) -> None:
        self.open("page.html")
        self.browser.switch_to.frame(0)
        self.addCleanup(self.browser.switch_to.default_content)
        self.script("frameElement.scrollIntoView()")
        self.assertEqual(self.settled()["solution"]["delta"], 0.1)
        self.drag_delta()
        self.assertEqual(self.script("localStorage.length"), 0)


class Firefox(MainJobs, unittest.TestCase):
    @staticmethod
    def launch() -> WebDriver:
        options = webdriver.FirefoxOptions()
        options.binary_location = shutil.which("firefox-esr") or shutil.which("firefox")
        # A virtual display has WebGL only in software.
        options.set_preference("webgl.force-enabled", True)
        # Nothing may call home.
        options.set_preference("network.dns.disabled", True)
        return webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver")))


class WebKit(MainJobs, unittest.TestCase):
    @staticmethod
    def launch() -> WebDriver:
        environment = {**os.environ, "NO_AT_BRIDGE": "1"}
        service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=environment)
        return webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service)
