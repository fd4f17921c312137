"""Opens reports that the real program wrote in headless Chromium, and uses them as a reader would."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from browser import Browser, find_chromium

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
CHROMIUM = find_chromium()
SKIPPED = 77  # The exit status that CTest takes for a skipped test.

HANDSHAKE = """
chan go[3]; int n; clock x;
process P() { state A { x <= 2 }, B { x <= 3 }, C; init A;
  trans A -> B { guard x >= 2; sync go[n + 1]!; assign n = 7, x = 0; }, B -> C { guard x >= 3; }; }
process Q() { state Wait, Got; init Wait; trans Wait -> Got { select i : int[0, 2]; sync go[i]?; }; }
system P, Q;
"""

RING = """
const int N = 50; typedef int[0, N - 1] id_t; chan pass[N]; int n;
process P(const id_t i) { clock x; state Start, Idle, Has { x <= 1 }; commit Start; init Start;
  trans Start -> Has { guard i == 0 && n == i; assign n++; }, Start -> Idle { guard i > 0 && n == i; assign n++; },
    Has -> Idle { guard x >= 1 && n < 10000; sync pass[(i + 1) % N]!; assign n++; },
    Idle -> Has { sync pass[i]?; assign x = 0; }; }
system P;
"""


class Page(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        assert CHROMIUM
        cls.browser = Browser(CHROMIUM)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.browser.problems.clear()
        self.browser.requests.clear()

    def tearDown(self) -> None:
        self.assertEqual(self.browser.problems, [])
        self.assertEqual([url for url in self.browser.requests if not url.startswith((self.folder.as_uri(), "data:"))],
                         [])

    def show(self, model: Path | str, *formulas: str, status: int = 0) -> Path:
        """Writes and opens the report of a model, given as a file or as its text."""
        if isinstance(model, str):
            text, model = model, self.folder / ("model.xml" if model.startswith("<") else "model.xta")
            model.write_text(text, encoding="utf-8")
        report = self.folder / f"{model.stem}.html"
        queries = [word for formula in formulas for word in ("--query", formula)]
        done = subprocess.run([os.environ["LAZYTA"], "-t1", "--report", report, *queries, model], capture_output=True)
        self.assertEqual(done.returncode, status, done.stderr)
        self.browser.open(report.as_uri())
        return report

    def lit(self) -> Any:
        return self.browser.each(".node.current", "`${element.closest('figure').dataset.process}.` + "
                                                  "element.dataset.name")

    def edges(self, style: str) -> Any:
        return self.browser.each(f".edge.{style}", "element.closest('figure').dataset.process + element.dataset.index")

    def rows(self, selector: str) -> Any:
        return self.browser.each(selector, "[...element.children].map((cell) => cell.textContent)")

    def text(self, selector: str) -> str:
        return "".join(self.browser.each(selector))

    def test_keys_step_the_trace_and_light_its_locations_and_edges(self) -> None:
        self.show(HANDSHAKE, "E<> P.C")
        start: Any = (["P.A", "Q.Wait"], [], "0")
        middle = (["P.B", "Q.Got"], ["P0", "Q0"], "2")
        end = (["P.C", "Q.Got"], ["P1"], "5")
        for key, expected in [("ArrowLeft", start), ("ArrowRight", middle), ("ArrowRight", end), ("ArrowRight", end),
                              ("ArrowLeft", middle), ("Home", start), ("End", end)]:
            self.browser.press(key)
            self.assertEqual((self.lit(), self.edges("fired"), self.text("#time")), expected, key)

    def test_slider_chart_and_address_each_choose_a_step(self) -> None:
        report = self.show(HANDSHAKE, "A[] n < 9", "E<> P.C")
        self.browser.open(report.as_uri() + "#query=2&step=1")
        self.assertEqual(self.lit(), ["P.B", "Q.Got"])
        self.browser.click("input[type=range]", across=0.99)
        self.assertEqual(self.lit(), ["P.C", "Q.Got"])
        self.browser.click(".row[data-step='0']")
        self.assertEqual(self.lit(), ["P.A", "Q.Wait"])

    def test_only_values_that_the_step_changes_are_marked(self) -> None:
        self.show(HANDSHAKE, "E<> P.C")
        self.browser.press("ArrowRight")
        self.assertEqual(self.browser.each(".changed", "element.innerText.split('\\n')[0]"), ["x", "n"])
        self.assertEqual(self.browser.each(".changed s, .changed b, .changed .later"), ["2", "0", "3", "0", "7", ""])
        self.browser.press("ArrowRight")
        self.assertEqual(self.browser.each(".changed"), [])
        self.assertEqual(self.browser.each(".value b"), ["3", "7"])

    def test_chart_names_the_channel_as_it_was_before_the_update(self) -> None:
        self.show(HANDSHAKE, "E<> P.C")
        self.assertEqual(self.browser.each(".chart .channel"), ["go[1]"])
        self.assertEqual(self.browser.each(".row .time > span"), ["0", "2", "5"])
        self.browser.press("ArrowRight")
        self.assertEqual(self.browser.each(".move"), ["P A → B", "Q Wait → Got (i = 1)"])

    def test_a_delay_between_integers_is_shown_exactly(self) -> None:
        self.show("process P() { clock x; state A, B; init A; trans A -> B { guard x > 10 && x < 11; }; } system P;",
                  "E<> P.B")
        self.browser.press("End")
        self.assertRegex(self.text("#time"), r"^10\.\d*[1-9]$")
        self.assertEqual(self.text(".value b"), self.text("#time"))

    def test_a_lasso_marks_its_loop_and_steps_round_it(self) -> None:
        self.show("process P() { state A, B, C; urgent A, B, C; init A; trans A -> B {}, B -> C {}, C -> B {}; }"
                  "system P;", "E[] true")
        self.assertEqual(sorted(self.browser.each(".row.in-loop .state-name")), ["B", "C"])
        visited = []
        for _ in range(7):
            self.browser.press("ArrowRight")
            visited += self.lit()
        self.assertEqual(visited, ["P.B", "P.C"] * 3 + ["P.B"])
        self.assertIn("lets no time pass", self.text(".ending"))

    def test_a_deadlock_gives_its_reasons_and_marks_the_blocked_edges_at_the_end(self) -> None:
        self.show("chan c; int n; process P() { state A, B; init A;"
                  "trans A -> B { assign n = 1; }, B -> A { guard n > 1; }, B -> B { sync c!; }; } system P;",
                  "A[] not deadlock")
        self.assertEqual(self.rows("#deadlock tr"), [["P", "B → A n > 1", "the guard n > 1 is false (n = 1)"],
                                                     ["P", "B → B c!", "no other process is ready to receive on c"]])
        self.assertEqual(self.edges("blocked"), [])
        self.browser.click("#deadlock .link")
        self.assertEqual(self.edges("blocked"), ["P1", "P2"])

    def test_a_proof_shows_what_no_run_does(self) -> None:
        self.show("process P(const int[0, 1] i) { state A, B; init A; trans A -> B { guard i == 0; }; } system P;",
                  "A[] not P(1).B")
        self.assertEqual(self.rows("#coverage tr"),
                         [["P(1)", "B", "never reached"], ["P(1)", "A → B i == 0", "never fired"]])
        self.assertEqual(self.edges("never"), ["P(1)0"])
        self.assertEqual(self.browser.each(".node.never", "element.dataset.name"), ["B"])

    def test_a_proof_marks_the_constraints_that_it_needs_in_the_drawing(self) -> None:
        self.show(EXAMPLES / "fischer.xml")
        for needed in ("rect.needed", "tr.needed code"):
            self.assertEqual(sorted(self.browser.each(needed)), ["x <= WRITE", "x >= SETTLE"])
        for unneeded in ("path.unneeded", "tr.unneeded code"):
            self.assertEqual(sorted(self.browser.each(unneeded)), ["x <= LONG", "x >= SHORT"])

    def test_a_mark_covers_its_constraint_whatever_stands_before_it_or_inside(self) -> None:
        self.show('const int n = 1; struct { int x; } r; process P() { clock x; state A, B; init A; trans A -> B {'
                  'guard "\U0001F600" != "" && r.x < 5 && x < 5 + n && x<5 && x /* soon */ >\n1; }; } system P;',
                  "A[] true")
        self.assertEqual(sorted(" ".join(text.split()) for text in self.browser.each("path.unneeded")),
                         ["1", "x < 5 + n", "x >", "x<5"])

    def test_markup_in_a_model_stays_text(self) -> None:
        markup = "</script><img src=x onerror=\"document.title='run'\"><!--<script>"
        self.show(f"""<nta><template><name>P</name><location id="{escape(markup, {'"': '&quot;'})}"/>
            <init ref="{escape(markup, {'"': '&quot;'})}"/></template><system>system P;</system><queries>
            <query><formula>E&lt;&gt; true</formula><comment>{escape(markup)}</comment></query>
            <query><formula>{escape(markup)}</formula></query></queries></nta>""", status=1)
        self.assertEqual(self.browser.each(".comment"), [markup, markup])
        self.assertEqual(self.lit(), [f"P._{markup}"])
        self.browser.press("j")
        self.assertEqual((self.text("h2"), self.text("main .verdict")), (markup, "error"))
        self.assertEqual(self.browser.each("img"), [])
        self.assertEqual(self.browser.evaluate("document.title"), "model.xml · lazyta report")

    def test_xml_is_drawn_where_its_author_put_it(self) -> None:
        self.show(EXAMPLES / "fischer.xml")
        self.assertEqual(self.browser.each(".disc", "[element.cx.baseVal.value, element.cy.baseVal.value]"),
                         [[0, 0], [204, 0], [204, 136], [0, 136]])

    def test_automatic_layout_keeps_locations_and_labels_apart(self) -> None:
        edges = ", ".join(f"L{a} -> L{b} {{ guard n > {a}; assign n = {b}; }}"
                          for a, b in [(a, b) for a in range(5) for b in range(5) if (a + 2 * b) % 4 != 1] + [(0, 0)])
        self.show(f"int n; process P() {{ state L0, L1, L2, L3, L4, Apart; init L0; trans {edges}; }} system P;",
                  "A[] n == 0")
        boxes = self.browser.each(".disc, .label text", "(({x, y, width, height}) => "
                                  "[x, y + 1, x + width, y + height - 1])(element.getBBox())")
        self.assertEqual(len(boxes), 2 * 6 + 2 * edges.count("->"))
        self.assertEqual([(a, b) for index, a in enumerate(boxes) for b in boxes[:index]
                          if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]], [])

    def test_a_long_trace_of_many_processes_stays_small(self) -> None:
        report = self.show(RING, "E<> n == 10000")
        self.assertLess(report.stat().st_size, 1_000_000)
        self.browser.press("End", "ArrowLeft")
        self.assertEqual((self.text("#step"), self.text("#time")), ("9999", "9949"))
        self.assertEqual([name for name in self.lit() if not name.endswith(".Idle")], ["P(49).Has"])
        self.assertEqual(self.browser.each(".row.current .channel"), ["pass[49]"])
        self.assertLess(len(self.browser.each(".row")), 40)

    def test_the_current_location_and_row_stay_in_view(self) -> None:
        names = [f"L{index}" for index in range(40)]
        edges = ", ".join(f"{a} -> {b} {{}}" for a, b in zip(names, names[1:]))
        report = self.show(f"int v[30]; process P() {{ state {', '.join(names)}; init L0; trans {edges}; }} system P;",
                           "E<> P.L39")
        for step in (39, 20, 1):
            self.browser.open(f"{report.as_uri()}#query=1&step={step}")
            self.assertEqual(self.lit(), [f"P.L{step}"])
            self.assertEqual(self.browser.each(
                ".node.current, .row.current", "(({x, y, width, height}) => element.contains("
                "document.elementFromPoint(x + width / 2, y + height / 2)))(element.getBoundingClientRect())"),
                [True, True])

    def test_every_query_of_every_example_opens(self) -> None:
        for model in [*EXAMPLES.glob("*.xml"), *EXAMPLES.glob("*.xta")]:
            self.show(model)
            formulas = self.browser.each(".entry code")
            queries = (model.with_suffix(".q") if model.suffix == ".xta" else model).read_text()
            self.assertEqual(len(formulas), queries.count("<expect ") + queries.count("EXPECT:"))
            for index, formula in enumerate(formulas):
                self.browser.click(f".entry:nth-child({index + 1})")
                self.browser.press("End")
                self.assertEqual(self.text("h2"), formula)
                self.assertNotRegex(self.text("main"), "undefined|NaN|object Object")

    def test_the_theme_follows_the_system_and_can_be_switched(self) -> None:
        self.browser.call("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": "dark"}])
        self.addCleanup(self.browser.call, "Emulation.setEmulatedMedia", features=[])
        self.show(HANDSHAKE, "E<> P.C")
        self.assertEqual(self.browser.each("body", "getComputedStyle(element).colorScheme"), ["dark"])
        self.browser.click("#theme")
        self.assertEqual(self.browser.each("body", "getComputedStyle(element).colorScheme"), ["light"])


if __name__ == "__main__":
    if not CHROMIUM:
        print("Skipped: no Chromium on PATH.")
        sys.exit(SKIPPED)
    unittest.main()
