"""What only a terminal gets: colour, progress, excerpts and explanations."""
import signal
import subprocess

from harness import ENDLESS_CODE, HUGE, PATIENCE, ProgramTest, ask, xml_model

STUCK = "process P() { clock x; state A { x <= 1 }, B; init A; trans A -> B { guard x > 2; }; } system P;"


class OnATerminal(ProgramTest):
    def test_verdicts_have_colour_unless_it_is_switched_off(self) -> None:
        arguments = ("lamp.xta", *ask("A[] true", "A[] false"))
        screen = self.screen(*arguments)
        self.assertIn(" -- \x1b[32mFormula is satisfied.\x1b[0m\n", screen)
        self.assertIn(" -- \x1b[31mFormula is NOT satisfied.\x1b[0m\n", screen)
        self.assertRegex(self.screen("-s", *arguments), r"\A[^\x1b]* -- Formula is NOT satisfied\.\n\Z")
        plain = self.screen(*arguments, env={"NO_COLOR": "1"})
        self.assertIn("\x1b[2K -- Formula is NOT satisfied.\n", plain)
        self.assertNotIn("\x1b[0m", plain)

    def test_a_formula_is_shown_without_its_control_characters(self) -> None:
        self.assertIn(" -- Formula: E<> ?[2J\n", self.screen("-s", "lamp.xta", *ask("E<> \x1b[2J")))

    def test_a_diagnostic_goes_on_as_a_compilers_does(self) -> None:
        model = xml_model(guard="/*é*/ x > lenght").replace("clock x;", "clock x; int length;")
        self.assertEqual(self.screen("-s", self.write("m.xml", model)).splitlines(),
                         ["m.xml:/nta/template[1]/transition[1]/label[1]:1: [error] Unknown identifier: lenght.",
                          "  m.xml:5:34, template P, guard of A -> B",
                          "    /*é*/ x > lenght",
                          "              ^~~~~~ did you mean 'length'?"])

    def test_a_deadlock_is_explained(self) -> None:
        arguments = ("-s", "-t0", self.write("m.xta", STUCK), *ask("A[] not deadlock"))
        self.assertRegex(self.screen(*arguments), r"\nBlocked:\n  P\.A->P\.B \{ x > 2, tau, 1 \}\n    \S")
        self.assertNotIn("Blocked", self.output(*arguments))

    def test_a_loop_is_marked(self) -> None:
        model = "process P() { state A, B; urgent A, B; init A; trans A -> B {}, B -> B {}; } system P;"
        self.assertIn("\nThe loop starts here.\n\nState:\n( P.B )\n",
                      self.screen("-s", "-t1", self.write("m.xta", model), *ask("E[] true")))

    def test_a_long_query_shows_progress_there_and_erases_it(self) -> None:
        process, terminal = self.start_on_terminal(self.write("m.xta", HUGE), *ask("A[] true"), stdout=subprocess.PIPE)
        self.assertRegex(terminal.read_until("MiB"), r"\A\r -- [\d,]+ states, [\d,]+/s, [\d,]+ waiting, \d+ MiB")
        process.send_signal(signal.SIGINT)
        self.assertRegex(terminal.read_until(), r"MiB\x1b\[K\r\x1b\[Km\.xta:")
        out = process.communicate(timeout=PATIENCE)[0]
        self.assertTrue(out.endswith("Verifying formula 1 at --query:1\n\x1b[2K -- Aborted.\n"), out)

    def test_progress_never_reaches_a_pipe(self) -> None:
        self.write("m.xta", ENDLESS_CODE)
        out, err = self.run_program("--time-limit", "1.5", "m.xta", *ask("A[] true"), status=1)
        self.assertIn("time limit", err)
        self.assertNotIn("waiting", out + err)
