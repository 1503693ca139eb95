"""The built file in a real, headless Chromium, used as a student would use it."""

import copy
import json
import os
import shutil
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Self, TypeVar

from playwright.sync_api import Browser, BrowserContext, Playwright

T = TypeVar("T")
Point = tuple[float, float]
# An object that was read from JSON.
Record = dict[str, Any]

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[2] / "target")).resolve()
FILE = TARGET / "web" / "needles.html"
DESKTOP = TARGET / "release" / "needles"

# WebGL in software, and nothing that would call home.
FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE = 120


def launch(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)


def desktop(*arguments: object) -> str:
    """What the desktop program prints."""
    return subprocess.run([DESKTOP, *map(str, arguments)], check=True, capture_output=True, text=True).stdout


def desktop_json(*arguments: object) -> Record:
    return json.loads(desktop(*arguments, "--json"))


class Tab:
    """One page. The program tells its probe what it shows, and where each widget is."""

    def __init__(
        self,
        context: BrowserContext,
        fragment: str = "",
        script: str = "",
        topics: Sequence[str] = ("state", "widgets"),
        address: str | None = None,
    ) -> None:
        self.page = context.new_page()
        # Where the program runs: in the page itself, or in one of its frames.
        self.scope = self.page.main_frame
        self.errors, self.requests = [], []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.add_init_script(f"globalThis.needlesProbe = {json.dumps(dict.fromkeys(topics))}; {script}")
        self.page.goto((address or FILE.as_uri()) + (fragment and f"#{fragment}"))

    def embedded(self) -> list[Self]:
        """The figures that are embedded in this page."""
        figures = []
        for frame in self.page.main_frame.child_frames:
            figures.append(copy.copy(self))
            figures[-1].scope = frame
        return figures

    def probe(self, topic: str) -> Record | list[float] | None:
        return self.scope.evaluate("topic => needlesProbe[topic]", topic)

    def wait(self, condition: Callable[[], T | None]) -> T:
        """The first true value of `condition`."""
        end = time.monotonic() + PATIENCE
        while not (value := condition()):
            assert time.monotonic() < end, f"it never got there, and shows {self.text()!r}"
            self.page.wait_for_timeout(40)
        return value

    def settle(self) -> Self:
        """Waits until all input has been seen, and all work is in and drawn."""
        for _ in range(2):
            self.frames(3)
            self.wait(lambda: not (self.probe("state") or {"busy": True})["busy"])
        return self

    def frames(self, count: int) -> None:
        for _ in range(count):
            self.page.evaluate("new Promise(requestAnimationFrame)")

    def solution(self) -> Record:
        return self.settle().probe("state")["solution"]

    def widgets(self) -> list[Record]:
        return self.scope.evaluate("needlesProbe.widgets") or []

    def text(self) -> str:
        return "\n".join([self.scope.inner_text("body")] + [widget["name"] for widget in self.widgets()])

    def wait_for_text(self, text: str) -> None:
        self.wait(lambda: text in self.text())

    def point(self, name: str, across: float = 0.5, down: float = 0.5, role: str | None = None) -> Point:
        """A point within the last enabled widget whose name starts so."""

        def fits(widget: Record) -> bool:
            return widget["name"].startswith(name) and widget["enabled"] and role in (None, widget["role"])

        left, top, right, bottom = self.wait(lambda: list(filter(fits, self.widgets())))[-1]["rect"]
        frame = self.scope.frame_element().bounding_box() if self.scope.parent_frame else None
        x, y = (frame["x"], frame["y"]) if frame else (0, 0)
        return x + left + across * (right - left), y + top + down * (bottom - top)

    def click(self, name: str, role: str = "Button") -> None:
        self.frames(2)
        self.page.mouse.click(*self.point(name, role=role))
        self.frames(3)

    def tap(self, name: str, role: str = "Button") -> None:
        self.frames(2)
        self.page.touchscreen.tap(*self.point(name, role=role))
        self.frames(3)

    def hold_slider(self, name: str, start: float, end: float) -> None:
        """Drags between two shares of its length, and leaves the button down."""
        self.page.mouse.move(*self.point(name, start, role="Slider"))
        self.page.mouse.down()
        self.frames(2)
        self.page.mouse.move(*self.point(name, end, role="Slider"), steps=8)
        self.frames(2)

    def find_handle(self, x: float, heights: Sequence[float], shape: str) -> Point:
        """Moves the mouse down a column, until the pointer has this shape."""
        for y in heights:
            self.page.mouse.move(x, y)
            self.frames(2)
            if self.page.evaluate("document.querySelector('canvas').style.cursor") == shape:
                return x, y
        raise AssertionError(f"the pointer never became {shape}")

    def excess_under_pointer(self) -> float | None:
        """The excess energy of the needle on show, if that has the shape which the pointer asks for."""
        state = self.page.evaluate("needlesProbe.state")
        faces, excess = state["held"] or (None, None)
        return excess if faces == {"Pulled": state["pull"]} else None

    def touch(self, *moments: Sequence[Point], rest: int = 0) -> None:
        """Each moment is a list of the fingers' positions. They `rest` for so many ms when they land."""
        session = self.page.context.new_cdp_session(self.page)
        kinds = ["touchStart"] + ["touchMove"] * (len(moments) - 1) + ["touchEnd"]
        for kind, fingers in zip(kinds, [*moments, []], strict=True):
            points = [{"x": x, "y": y, "id": index} for index, (x, y) in enumerate(fingers)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            self.frames(2)
            self.page.wait_for_timeout(rest if kind == "touchStart" else 0)

    def export(self, path: Path, menu_item: str = "Export…") -> Path:
        """Downloads the view under the name of `path`, and stores it there."""
        self.click("File")
        self.click(menu_item)
        self.click("File path", role="TextInput")
        self.page.keyboard.press("Control+a")
        self.frames(2)
        self.page.keyboard.insert_text(path.name)
        self.frames(2)
        with self.page.expect_download(timeout=1000 * PATIENCE) as download:
            self.click("Save")
        assert download.value.suggested_filename == path.name
        download.value.save_as(path)
        self.wait_for_text(f"Saved {path.name}")
        return path

    def pick(self, *paths: Path) -> None:
        self.click("File")
        with self.page.expect_file_chooser() as chooser:
            self.click("Open…")
        chooser.value.set_files(paths)

    def drop(self, path: Path) -> None:
        self.page.evaluate(
            """([name, bytes]) => {
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
                document.querySelector("canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
            }""",
            [path.name, list(path.read_bytes())],
        )

    def fragment(self) -> str:
        return self.page.evaluate("location.hash")
