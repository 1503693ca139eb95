"""The one-file program, offline in Chromium. `scripts/test-web` runs these."""

import csv
import io
import json
import tempfile
import unittest
from pathlib import Path
from urllib.parse import urlencode

from driver import FILE, Record, Tab, desktop, desktop_json, launch
from playwright.sync_api import BrowserContext, sync_playwright

DATA = Path(__file__).parents[1] / "data"
NUMBERS = ["energy", "needle_length", "taper_length", "tip_offset", "bending_degrees"]

# Rust panics when it reads a clock that is not there.
FIRST_WORKER_HAS_NO_CLOCK = """
    const UsualWorker = Worker;
    window.Worker = function () {
        window.Worker = UsualWorker;
        const sources = ["glue", "worker"].map((id) => document.getElementById(id).textContent);
        const script = new Blob(["self.performance = undefined;", ...sources], { type: "text/javascript" });
        return new UsualWorker(URL.createObjectURL(script));
    };
"""


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = launch(cls.enterClassContext(sync_playwright()))

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def context(self, width: int = 1024, height: int = 640, **options: object) -> BrowserContext:
        size = {"width": width, "height": height}
        return self.enterContext(self.browser.new_context(viewport=size, offline=True, **options))

    def open(self, fragment: str = "", context: BrowserContext | None = None, **options: str) -> Tab:
        tab = Tab(context or self.context(), fragment, **options)
        self.addCleanup(lambda: self.assertEqual(tab.errors, []))
        return tab

    def assert_as_on_desktop(self, solution: Record, *more_flags: str) -> None:
        flags = [f"--{key}={solution[key]}" for key in ["delta", "theta", "needle", "level", "element"]]
        expected = desktop_json("solve", *flags, *more_flags)
        self.assertEqual((solution["status"], expected["status"]), ("converged", "converged"))
        for name in NUMBERS:
            if expected[name] is None:
                self.assertIsNone(solution[name])
            else:
                self.assertAlmostEqual(solution[name] / expected[name], 1, delta=1e-6, msg=f"{name} of {flags}")

    def test_it_is_small_and_opens_with_no_request(self) -> None:
        self.assertLess(FILE.stat().st_size, 12e6)
        tab = self.open().settle()
        self.assertIn("Converged", tab.text())
        self.assertTrue(tab.page.is_hidden("#cover"))
        self.assertEqual([url for url in tab.requests if not url.startswith("blob:")], [FILE.as_uri()])

    def test_every_kind_agrees_with_the_desktop(self) -> None:
        tab = self.open()
        self.assert_as_on_desktop(tab.solution())
        for needle, theta in [("free", 0.25), ("reverse", 0.6), ("forked", 0.25), ("blunt", 0.25), ("best", 0.6)]:
            tab.page.evaluate(f"location.hash = 'needle={needle}&theta={theta}'")
            solution = tab.solution()
            self.assertEqual(solution["needle"], needle.replace("best", "reverse"))
            self.assert_as_on_desktop(solution)

    def test_a_drag_changes_the_needle_while_it_lasts(self) -> None:
        tab = self.open().settle()
        canvas = {"x": 320, "y": 90, "width": 680, "height": 350}
        before = tab.page.screenshot(clip=canvas)
        tab.hold_slider("Shear δ", 0.68, 0.4)
        self.assertGreater(tab.solution()["needle_length"], 12)
        self.assertNotEqual(tab.page.screenshot(clip=canvas), before)
        tab.page.mouse.up()
        self.assert_as_on_desktop(tab.solution())

    def test_a_pulled_needle_follows_the_pointer_and_springs_back(self) -> None:
        tab = self.open().settle()
        x, y = tab.find_handle(560, range(130, 300, 4), "ns-resize")
        tab.page.mouse.down()
        excesses = []
        for lift in range(10, 34, 3):
            tab.page.mouse.move(x, y - lift)
            tab.frames(2)
            excesses.append(tab.wait(tab.excess_under_pointer))
        self.assertEqual(excesses, sorted(set(excesses)))
        tab.page.mouse.up()
        self.assert_as_on_desktop(tab.solution())
        self.assertIsNone(tab.probe("state")["held"])

    def test_an_alloys_needle_follows_a_drag_and_agrees_with_the_desktop(self) -> None:
        tab = self.open("alloy=ni-ti&colour=stress").settle()
        tab.hold_slider("Shear δ", 0.75, 0.5)
        tab.wait_for_text("but not at its own δ")
        tab.page.mouse.up()
        self.assert_as_on_desktop(tab.solution(), "--alloy=ni-ti")

    def test_a_new_request_overtakes_a_slow_one_and_too_fine_a_mesh_is_refused(self) -> None:
        tab = self.open("element=triangles&level=7&optimizer=cg")
        tab.wait_for_text("too large in a browser; the desktop program")
        solver = tab.page.workers[0]
        tab.page.evaluate("location.hash = 'delta=0.2'")
        self.assertEqual(tab.solution()["delta"], 0.2)
        tab.wait(lambda: solver not in tab.page.workers)

    def test_a_panic_gives_a_message_and_a_fresh_solver(self) -> None:
        tab = self.open(script=FIRST_WORKER_HAS_NO_CLOCK)
        tab.wait_for_text("The solver failed")
        self.assertIn("`Performance` object not found", tab.text())
        tab.page.evaluate("location.hash = 'delta=0.15'")
        self.assertEqual(tab.solution()["delta"], 0.15)
        self.assert_as_on_desktop(tab.solution())

    def test_a_lesson_step_is_completed_by_touch_on_a_phone(self) -> None:
        for size in [(844, 390), (390, 844)]:
            with self.subTest(size):
                self.complete_a_step(
                    self.open("lesson=3", self.context(*size, has_touch=True, is_mobile=True)).settle()
                )

    def complete_a_step(self, tab: Tab) -> None:
        self.assertIn("Step 1 of", tab.text())
        tab.tap("", role="RadioButton")
        start, end = (tab.point("", share, role="Slider") for share in (0.05, 0.9))
        tab.touch([start], [start], [end])
        tab.settle().tap("Explain")
        tab.wait_for_text("s you predicted")
        tab.settle().tap("Next")
        tab.wait_for_text("Step 2 of")

    def test_a_pinch_zooms(self) -> None:
        tab = self.open(context=self.context(1024, 768, has_touch=True)).settle()
        tab.touch(*[[(600 - gap, 200), (600 + gap, 200)] for gap in (30, 30, 45, 60, 90)], rest=1200)
        tab.wait(lambda: "x-range" in tab.fragment())
        low, high = tab.fragment().split("x-range=")[1].split("%3B")[0].split("+to+")
        self.assertLess(float(high) - float(low), 8)

    def test_downloads_reopen_on_the_desktop(self) -> None:
        flags = ["--delta", 0.07, "--needle", "free", "--title", "<b>θ</b> & more"]
        tab = self.open("delta=0.07&needle=free&title=<b>θ</b>+%26+more").settle()
        self.assertEqual(tab.page.locator("b").count(), 0)
        for name in ["a.svg", "a.pdf", "a.png"]:
            path = tab.export(self.folder / name)
            self.assertEqual(desktop("settings", "--settings", path), desktop("settings", *flags))
        desktop("figure", "needle", *flags, "--out", self.folder / "b.svg")
        self.assertEqual((self.folder / "a.svg").read_text(), (self.folder / "b.svg").read_text())

    def test_a_study_downloads_as_the_desktop_prints_it(self) -> None:
        tab = self.open("view=delta&points=4").settle()
        ours = tab.export(self.folder / "a.csv", "Export data…").read_text()
        tables = [csv.DictReader(io.StringIO(text)) for text in (ours, desktop("study", "delta", "--points", 4))]
        self.assertEqual(tables[0].fieldnames, tables[1].fieldnames)
        for row, expected in zip(*tables, strict=True):
            self.assertAlmostEqual(float(row["energy"]) / float(expected["energy"]), 1, delta=1e-6)

    def test_a_crystal_has_the_same_bits_as_on_the_desktop(self) -> None:
        for specimen, programme in [
            ("bar", "-1 0 1500; -1 0.3 700"),
            ("polycrystal", "-1 0 1200"),
            ("interface", "-1 0 600"),
            ("bar", "0.6 grip=0 300; 0.6 grip=1 1200"),
            ("plate", "0 0 100; -0.5 0 1500"),
        ]:
            settings = {"specimen": specimen, "programme": programme, "seed": 4, "delta": 0.2, "fineness": 0.5}
            if specimen == "plate":
                del settings["delta"]
            tab = self.open("view=crystal&" + urlencode(settings)).settle()
            ours = tab.export(self.folder / "a.csv", "Export data…").read_text()
            self.assertEqual(ours, desktop("transform", *[f"--{key}={value}" for key, value in settings.items()]))

    def test_a_demonstration_plays_to_its_end(self) -> None:
        tab = self.open("view=crystal&fineness=0.4").settle()
        tab.click("Superelasticity")
        tab.wait_for_text("Pulling makes martensite")
        tab.wait_for_text("That is superelasticity")

    def test_a_front_agrees_with_the_desktop(self) -> None:
        tab = self.open("view=front&alloy=fe7pd3").settle()
        ours = json.loads(tab.export(self.folder / "a.json", "Export data…").read_text())
        expected = desktop_json("front", "--alloy=fe7pd3")
        self.assertEqual(ours["status"], "converged")
        self.assertAlmostEqual(ours["energy"] / expected["energy"], 1, delta=1e-6)

    def test_a_finger_turns_the_solids_of_an_alloy(self) -> None:
        tab = self.open("view=habit", self.context(1024, 768, has_touch=True)).settle()
        tab.touch(*[[(x, 400)] for x in (500, 500, 520, 560)])
        tab.wait(lambda: "azimuth" in tab.fragment())
        tab.tap("Show its needle")
        self.assertEqual(tab.solution()["delta"], 0.1402)

    def test_a_dropped_overlay_is_fitted_as_on_the_desktop(self) -> None:
        tab, overlay = self.open().settle(), DATA / "overlay-format-2.pdf"
        tab.drop(overlay)
        tab.wait_for_text("δ from the tilt")
        rows = csv.DictReader(io.StringIO(tab.export(self.folder / "a.csv", "Export data…").read_text()))
        mean = next(row for row in rows if row["needle_number"] == "mean")
        self.assertAlmostEqual(
            float(mean["delta"]) / desktop_json("fit", "--settings", overlay)["delta"], 1, delta=1e-4
        )

    def test_a_cif_and_a_table_of_alloys_are_read_in_the_page(self) -> None:
        tab, cif, table = self.open().settle(), self.folder / "m.cif", self.folder / "t.csv"
        cif.write_text("_cell_length_a 2.85\n_cell_length_b 4.2\n_cell_length_c 4.6\n")
        tab.pick(cif)
        tab.wait_for_text("0.9850")
        table.write_text("name,a0,a,b,c,hysteresis\nmine,3,2.8,4.26,4.5,12\n")
        tab.drop(table)
        tab.wait_for_text("The points are from t.csv")
        saved = tab.settle().export(self.folder / "a.csv", "Export data…")
        row = next(csv.DictReader(io.StringIO(saved.read_text())))
        self.assertAlmostEqual(float(row["lambda_2"]), 4.26 / 18**0.5, places=12)
        tab.drop(DATA / "awkward-alloys" / "table.xlsx")
        tab.wait_for_text("“beta” is β in degrees")

    def test_a_picked_file_opens_and_a_bad_one_is_named(self) -> None:
        tab, path = self.open().settle(), self.folder / "mine.toml"
        path.write_text("delta = 7")
        tab.pick(path)
        tab.wait_for_text("mine.toml, line 1: delta")
        path.write_text("delta = 0.03")
        tab.pick(path)
        tab.wait_for_text("Opened mine.toml")
        self.assertEqual(tab.solution()["delta"], 0.03)

    def test_a_copied_link_restores_its_state(self) -> None:
        context = self.context(permissions=["clipboard-read", "clipboard-write"])
        tab = self.open("theta=0.6&colour=stress&pinned.delta=0.2", context).settle()
        tab.click("Reverse")
        tab.click("File")
        tab.click("Share…")
        tab.click("Copy link")
        tab.click("Close")
        link = tab.wait(lambda: tab.page.evaluate("navigator.clipboard.readText()"))
        other = self.open(address=link).settle()
        stored = [each.export(self.folder / "a.toml", "Save settings…").read_text() for each in (tab, other)]
        self.assertEqual(stored[0], stored[1])
        for line in ['needle = "reverse"', "theta = 0.6", 'colour = "stress"', 'kept_1 = "delta=0.2&']:
            self.assertIn(line, stored[1])

    def test_three_figures_in_a_page_leave_each_other_the_page_and_the_saved_state_alone(self) -> None:
        (self.folder / "needles.html").write_bytes(FILE.read_bytes())
        page = self.folder / "page.html"
        # The page is dark by its own choice. An emulated scheme would override that, so there is none.
        prose = (Path(__file__).parents[2] / "examples" / "page.html").read_text()
        page.write_text(prose.replace("light dark", "dark").replace('loading="lazy"', ""))
        context = self.context(1000, 700, color_scheme="null")
        own = self.open(address=(self.folder / "needles.html").as_uri() + "#delta=0.04", context=context).settle()
        stored = own.wait(lambda: own.page.evaluate("localStorage['needles-state.toml']"))

        tab = self.open(address=page.as_uri(), context=context)
        first, second, third = tab.embedded()
        self.assertEqual(first.solution()["delta"], 0.1)
        self.assertEqual(first.scope.evaluate("[innerWidth, innerHeight]"), [720, 480])
        self.assertGreater(first.probe("state")["picture"], 0.7)
        self.assertTrue(first.probe("state")["dark"])
        self.assertNotIn("Mesh level", first.text())
        first.wait(lambda: third.scope.evaluate("document.getElementById('cover')?.hidden"))
        self.assertIsNone(third.probe("state"))
        self.assertEqual(tab.page.evaluate("scrollY"), 0)

        link = tab.page.url
        tab.page.mouse.move(500, 500)
        tab.page.mouse.wheel(0, 200)
        tab.wait(lambda: tab.page.evaluate("scrollY") == 200)
        first.hold_slider("Shear δ", 0.68, 0.4)
        tab.page.mouse.up()
        delta = first.solution()["delta"]
        self.assertLess(delta, 0.05)
        with context.expect_page() as opened:
            first.click("Open the whole program")
        self.assertIn(f"view=pattern&delta={delta}", opened.value.url)
        self.assertNotIn("range", opened.value.url)
        self.assertEqual(own.page.evaluate("localStorage['needles-state.toml']"), stored)
        opened.value.close()

        for other in (second, third):
            other.scope.frame_element().scroll_into_view_if_needed()
            self.assertEqual(other.settle().probe("state")["link"].count("delta=0.1&theta=0.25"), 1)
        self.assertEqual(tab.page.url, link)

    def test_a_bad_value_in_a_link_gets_a_notice(self) -> None:
        tab = self.open("delta=<img src=x>&theta=0.3&lesson=99")
        self.assertEqual((tab.solution()["delta"], tab.solution()["theta"]), (0.1, 0.3))
        self.assertIn("delta: “<img src=x>” is not a number", tab.text())
        self.assertIn("lesson: “99”", tab.text())

    def test_the_state_is_kept_and_the_page_works_without_storage(self) -> None:
        context = self.context()
        tab = self.open("delta=0.04", context).settle()
        tab.wait(lambda: tab.page.evaluate("localStorage.length"))
        self.assertEqual(self.open(context=context).solution()["delta"], 0.04)
        refusal = "Object.defineProperty(window, 'localStorage', { get() { throw new Error('refused'); } });"
        self.assertEqual(self.open(context=context, script=refusal).solution()["delta"], 0.1)

    def test_what_is_missing_gets_a_sentence(self) -> None:
        for script, lack in [
            ("delete window.WebAssembly;", "needs WebAssembly"),
            ("HTMLCanvasElement.prototype.getContext = () => null;", "needs WebGL"),
        ]:
            self.assertIn(lack, self.open(script=script).page.inner_text("#status"))
        cut = self.folder / "cut.html"
        cut.write_bytes(FILE.read_bytes()[:2_000_000])
        self.open(address=cut.as_uri()).wait_for_text("This file is cut off")

    def test_the_colours_can_be_chosen_inside_the_folded_tools(self) -> None:
        tab = self.open(context=self.context(900, 640)).settle()
        tab.click("Show")
        tab.click("Stress", role="RadioButton")
        tab.wait(lambda: "colour=stress" in tab.fragment())

    def test_the_address_follows_a_run_while_it_plays_and_keeps_the_presentation(self) -> None:
        tab = self.open("view=crystal&fineness=0.3&programme=-1+0+1000000&at-step=0&present").settle()
        tab.click("Play")
        addresses = set()
        tab.wait(lambda: addresses.add(tab.fragment()) or len(addresses) > 3)
        self.assertIn("Pause", tab.text())
        self.assertTrue(all(address.endswith("&present") for address in addresses))

    def test_two_tabs_keep_each_others_lessons_and_a_reload_keeps_the_step(self) -> None:
        context = self.context()
        first, second = self.open("theta=0.6&lesson=1", context).settle(), self.open("theta=0.3", context).settle()
        first.page.bring_to_front()
        while "Next lesson" not in first.text():
            first.click("", role="RadioButton")
            first.settle().click("Explain")
            if "Next lesson" not in first.settle().text():
                first.click("Next")
                first.settle()

        def stored() -> str:
            return first.page.evaluate("localStorage['needles-state.toml']")

        first.wait(lambda: 'lessons_done = ["variants"]' in stored() and "lesson-step" in first.fragment())
        step = first.fragment().split("lesson-step=")[1]
        second.page.bring_to_front()
        second.page.evaluate("location.hash = 'theta=0.44'")
        second.wait(lambda: "theta = 0.44" in stored())
        self.assertIn('lessons_done = ["variants"]', stored())
        first.page.bring_to_front()
        first.page.reload()
        first.wait_for_text(f"Step {step} of")
        first.click("Leave")
        self.assertEqual(first.solution()["theta"], 0.6)

    def test_a_lost_graphics_context_gets_a_sentence_and_the_page_comes_back_with_it(self) -> None:
        tab = self.open("theta=0.4").settle()
        tab.page.evaluate(
            """const canvas = document.querySelector("canvas");
            const gl = canvas.getContext("webgl2") ?? canvas.getContext("webgl");
            window.graphics = gl.getExtension("WEBGL_lose_context");
            graphics.loseContext();"""
        )
        tab.wait_for_text("taken the graphics away")
        with tab.page.expect_navigation():
            tab.page.evaluate("graphics.restoreContext()")
        self.assertEqual(tab.solution()["theta"], 0.4)

    def test_a_copy_says_whether_the_browser_allowed_it(self) -> None:
        refusal = "navigator.clipboard.write = navigator.clipboard.writeText = () => Promise.reject(new Error('no'));"
        for script, outcome in [(refusal, "did not let this page copy the {}"), ("", "The {} is on the clipboard")]:
            tab = self.open("dpi=50", self.context(permissions=["clipboard-write"]), script=script).settle()
            tab.click("File")
            tab.click("Share…")
            for name in ["link", "caption", "figure"]:
                tab.click(f"Copy {name}")
                tab.wait_for_text(outcome.format(name))
            self.assertEqual("is on the clipboard" in tab.text(), not script)

    def test_a_swipe_from_a_slider_scrolls_the_panel(self) -> None:
        tab = self.open(context=self.context(390, 720, has_touch=True, is_mobile=True)).settle()
        x, y = tab.point("Volume fraction", 0.8, role="Slider")
        tab.touch(*[[(x, y - up)] for up in (0, 20, 40, 60)])
        self.assertEqual(tab.solution()["theta"], 0.25)
        self.assertLess(tab.point("Volume fraction", role="Slider")[1], y - 20)

    def test_a_picture_opens_with_its_note_and_after_a_reload_only_it_gets_its_marks(self) -> None:
        note, picture, other = (self.folder / name for name in ["a-png.hdr", "a.png", "b.tif"])
        note.write_text("[MAIN]\nPixelSizeX=12.5e-9\n")
        picture.write_bytes((DATA / "awkward" / "grey.png").read_bytes())
        other.write_bytes((DATA / "awkward" / "thermo_xml.tif").read_bytes())
        tab = self.open().settle()
        tab.pick(note, picture)
        tab.wait_for_text("TESCAN")
        tab.click("Pixel size value", role="TextInput")
        tab.page.keyboard.press("Control+a")
        tab.frames(2)
        tab.page.keyboard.insert_text("777 nm")
        tab.frames(2)
        tab.page.keyboard.press("Enter")
        tab.wait(lambda: "777" in tab.fragment())
        tab.page.reload()
        tab.settle().pick(other)
        tab.wait(lambda: "b.tif" in tab.fragment())
        self.assertNotIn("777", tab.fragment())
        tab.pick(picture)
        tab.wait(lambda: "777" in tab.fragment())
