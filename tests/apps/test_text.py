"""verifyta's text: banner, verdicts, extrema, statistics, error lines and exit statuses."""
from typing import Any

from harness import OVERFLOW, VERSION_4, ProgramTest, ask, formula, xml_model

# In B, z = x + y, which no zone can say.
STOPWATCH = """process P() { clock x, y, z; state A { z <= 1 }, B { x' == 0 }, C; init A;
  trans A -> B { assign y = 0; }, B -> C { guard x == 1 && y == 1 && z == 1; }; } system P;"""


class Verdicts(ProgramTest):
    def test_escapes_reach_a_pipe_as_they_do_from_verifyta(self) -> None:
        model = self.write("m.xml", xml_model(formula("E<> P.B"), formula(""), formula("A[] P.A")))
        self.assertEqual(self.output("-q", model),
                         "\x1b[2K\nVerifying formula 1 at /nta/queries/query[1]/formula\n"
                         "\x1b[2K -- Formula is satisfied.\n"
                         "\x1b[2K\nVerifying formula 2 at /nta/queries/query[3]/formula\n"
                         "\x1b[2K -- Formula is NOT satisfied.\n")

    def test_a_query_file_is_named_as_typed_with_the_line(self) -> None:
        self.write("q.q", "/* two */\nE<> Lamp.Out\n")
        self.assertEqual(self.output("-qs", "lamp.xta", "./q.q"),
                         "\nVerifying formula 1 at ./q.q:2\n -- Formula is satisfied.\n")

    def test_with_no_query_there_is_only_the_banner(self) -> None:
        lines = self.output("lamp.xta").splitlines()
        self.assertEqual(lines[:2], ["Options for the verification:", "  Generating no trace"])
        self.assertEqual(len(lines), 7)
        self.assertEqual(self.output("lamp.xta", env=VERSION_4).splitlines(), lines[:6])

    def test_maybe_leans_the_way_of_the_witness_and_counts_as_an_answer(self) -> None:
        out = self.output("-qs", self.write("m.xta", STOPWATCH), *ask("E<> P.C", "A[] not P.C"))
        self.assertRegex(out, r"(?s)Formula MAY be satisfied\.\n -- Note: .*Formula MAY NOT be satisfied\.\n")

    def test_statistics_follow_the_verdict(self) -> None:
        self.assertRegex(self.output("-qsu", "lamp.xta", *ask("A[] true")),
                         r"satisfied\.\n -- States stored : 3 states\n -- States explored : 3 states\n"
                         r" -- CPU user time used : \d+ ms\n -- Virtual memory used : [1-9]\d* KiB\n"
                         r" -- Resident memory used : [1-9]\d* KiB\n\Z")


class Extrema(ProgramTest):
    def lines(self, query: str, **options: Any) -> list[str]:
        return self.output("-qs", "lamp.xta", *ask(query), **options).splitlines()[3:]

    def test_a_list_line_is_followed_by_a_line_for_each_expression(self) -> None:
        self.assertEqual(self.lines("sup: count, Lamp.y"), ["sup: 1, ∞:", "count <= 1", "Lamp.y < ∞"])
        self.assertEqual(self.lines("sup{Lamp.On}: Lamp.y"), ["sup: 5:", "Lamp.y <= 5"])
        self.assertEqual(self.lines("inf{Lamp.y > 6}: Lamp.y, count"), ["inf: 6, 1:", "Lamp.y > 6", "count >= 1"])

    def test_with_no_matching_state_the_far_end_is_printed_and_a_note_says_so(self) -> None:
        *values, note = self.lines("inf{Lamp.Broken}: count, Lamp.y")
        self.assertEqual(values, ["inf: 3, ∞:", "count >= 3", "Lamp.y >= ∞"])
        self.assertRegex(note, "^ -- Note: ")

    def test_version_4_has_the_value_on_the_next_line(self) -> None:
        self.assertEqual(self.lines("sup: count", env=VERSION_4), ["sup:", "1"])

    def test_bounds_are_intervals(self) -> None:
        self.assertEqual(self.lines("bounds{Lamp.On}: Lamp.y"), ["bounds:", "Lamp.y: [2,5]"])


class Errors(ProgramTest):
    def test_a_faulty_model_gives_one_line_for_each_fault_and_no_output(self) -> None:
        out, err = self.run_program(self.write("m.xml", xml_model(guard="x > 1 &&\nlenght > 0")), status=1)
        self.assertEqual(out, "")
        self.assertEqual(err, "m.xml:/nta/template[1]/transition[1]/label[1]:2: [error] Unknown identifier: lenght.\n")

    def test_a_fault_in_a_text_model_has_its_line(self) -> None:
        err = self.run_program(self.write("m.xta", "\nint n = m;" + OVERFLOW.split(";", 1)[1]), status=1)[1]
        self.assertEqual(err, "m.xta:2: [error] Unknown identifier: m.\n")

    def test_a_faulty_query_costs_only_itself(self) -> None:
        self.write("q.q", "\nE<> nothing\nE<> Lamp.Out\n")
        out, err = self.run_program("-qs", "lamp.xta", "q.q", status=1)
        self.assertEqual(out, "\nVerifying formula 1 at q.q:2\n -- Aborted.\n"
                              "\nVerifying formula 2 at q.q:3\n -- Formula is satisfied.\n")
        self.assertEqual(err, "lamp.xta::2: [error] Unknown identifier: nothing.\n")
        self.assertRegex(self.run_program("lamp.xta", "q.q", status=1, env=VERSION_4)[1], r"^q\.q:2: \[error\] ")

    def test_an_invalid_evaluation_aborts_with_the_values(self) -> None:
        out, err = self.run_program("-qs", self.write("m.xta", OVERFLOW), *ask("A[] true"), status=1)
        self.assertTrue(out.endswith(" -- Aborted.\n"))
        self.assertEqual(err, "m.xta:1: [error] Assignment of value '2' to variable 'n' is out of range.\n")

    def test_an_unsupported_query_is_not_answered(self) -> None:
        out, err = self.run_program(self.write("m.xml", xml_model(formula("Pr[<=5](<> P.B)"))), status=1)
        self.assertIn(" -- Aborted.\n", out)
        self.assertRegex(err, r"^m\.xml:/nta/queries/query\[1\]/formula:1: \[error\] ")


class Findings(ProgramTest):
    def test_coverage_lists_what_no_run_uses(self) -> None:
        self.assertIn(" -- Locations never reached: 1\n      Lamp.Broken\n"
                      " -- Edges never fired: 1\n      Lamp.On -> Lamp.Broken\n",
                      self.output("--coverage", "lamp.xta", *ask("A[] true")))

    def test_constraints_are_listed_by_whether_the_proof_needs_them(self) -> None:
        needed, unneeded = self.output("--constraints", "lamp.xta", *ask("A[] not Lamp.Broken")).split("does not need")
        self.assertIn("y <= 5 in Lamp, invariant of On\n", needed)
        self.assertIn("y > 7 in Lamp, guard of On -> Broken\n", needed)
        self.assertIn("x>=2 in User, guard of Idle -> Done\n", unneeded)

    def test_what_is_asked_for_and_absent_is_said_to_be(self) -> None:
        out = self.output("--coverage", "--constraints", "--certificate", "proof", "lamp.xta",
                          *ask("bounds{Lamp.On}: Lamp.y"))
        for words in ("No coverage", "No list of clock constraints", "No certificate"):
            self.assertIn(f" -- {words}: ", out)

    def test_a_report_changes_nothing_on_standard_output(self) -> None:
        queries = ask("A[] not Lamp.Broken", "E<> Lamp.Out")
        self.assertEqual(self.output("--report", "r.html", "lamp.xta", *queries), self.output("lamp.xta", *queries))
        self.assertIn("Broken", self.read("r.html"))
        self.assertEqual([list(result) for result in self.results("--report", "r.html", "lamp.xta", *queries)],
                         [list(result) for result in self.results("lamp.xta", *queries)])
