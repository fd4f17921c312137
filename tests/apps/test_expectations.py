"""--require and --junit."""
from xml.etree import ElementTree

from harness import ENDLESS_CODE, OVERFLOW, PATIENCE, ProgramTest, ask, formula, xml_model


class Require(ProgramTest):
    def test_without_an_expectation_a_query_must_be_satisfied(self) -> None:
        self.output("--require", "lamp.xta", *ask("A[] true", "sup: count"))
        err = self.run_program("--require", "lamp.xta", *ask("A[] false", "A[] true"), status=3)[1]
        self.assertIn("[error] Expected satisfied, got not_satisfied.", err)
        self.assertIn("nothing", self.run_program("--require", "lamp.xta", *ask("E<> nothing"), status=3)[1])

    def test_expect_takes_the_place_of_satisfied(self) -> None:
        fails = '<expect outcome="failure" type="quality"/>'
        self.output("--require", self.write("m.xml", xml_model(formula("A[] P.A") + fails)))
        self.run_program("--require", self.write("m.xml", xml_model(formula("E<> P.B") + fails)), status=3)
        self.output("m.xml")

    def test_a_comment_in_a_query_file_names_an_outcome_or_a_value(self) -> None:
        for expected, query, status in (("F", "A[] false", 0), ("T", "A[] false", 3), ("5", "sup{Lamp.On}: Lamp.y", 0),
                                        ("4", "sup{Lamp.On}: Lamp.y", 3), ("1", "sup: count, count", 3)):
            with self.subTest(expected=expected, query=query):
                self.write("lamp.q", f"/* EXPECT:{expected} */\n{query}\n")
                self.run_program("--require", "lamp.xta", status=status)

    def test_an_expected_error_is_a_success(self) -> None:
        self.output("--require", self.write("m.xta", OVERFLOW), self.write("q.q", "/* EXPECT:E */\nA[] true\n"))

    def test_test_mode_runs_only_the_queries_with_an_expectation(self) -> None:
        self.write("lamp.q", "A[] false\n/* EXPECT:F */\nE<> true\n")
        self.assertEqual([r["index"] for r in self.results("--test-alpha", "0.05", "lamp.xta", status=3)], [2])

    def test_with_no_query_to_check_it_fails(self) -> None:
        self.write("comment.q", "// A[] true\n")
        self.write("blank.xml", xml_model(formula("")))
        for line in ("--require lamp.xta", "--require lamp.xta comment.q", "--require --json blank.xml",
                     "--test-alpha 0.05 lamp.xta --query E<>true"):
            with self.subTest(line):
                out, err = self.run_program("--junit", "j.xml", *line.split(), status=3)
                self.assertEqual(out, "")
                self.assertRegex(err, r"\Alazyta: \[error\] .* has no query to check.*\n\Z")
                [case] = self.junit_cases()
                self.assertRegex(case, "^error: .* has no query to check")


class JUnit(ProgramTest):
    def suite(self, *arguments: str, status: int = 0) -> ElementTree.Element:
        self.run_program("--junit", "j.xml", "lamp.xta", *arguments, status=status)
        return ElementTree.parse(self.folder / "j.xml").getroot()[0]

    def test_a_case_fails_where_require_would(self) -> None:
        self.write("lamp.q", "A[] true\nA[] false\n/* EXPECT:F */\nA[] false\nE<> nothing\n")
        suite = self.suite(status=1)
        self.assertEqual([[child.tag for child in case] for case in suite], [[], ["failure"], [], ["error"]])
        self.assertEqual([suite.get(key) for key in ("name", "tests", "failures", "errors", "skipped")],
                         ["lamp.xta", "4", "1", "1", "0"])
        self.assertIn("Unknown identifier: nothing", suite[3][0].attrib["message"])

    def test_a_query_that_is_not_run_is_skipped(self) -> None:
        self.assertEqual(self.suite(*ask("A[] true", "A[] true"), "--query-index", "0").get("skipped"), "1")
        self.assertEqual(self.junit_cases(), ["passed", "skipped"])

    def test_any_formula_gives_well_formed_xml(self) -> None:
        suite = self.suite(*ask('E<> \x01 "]]>&\udcff\uffff'), status=1)
        self.assertEqual(suite[0].attrib["name"], '1: E<> ? "]]>&ÿ???')


class FailedRun(ProgramTest):
    """The files of an earlier success are there when the run fails."""

    FILES = ("--junit", "j.xml", "--report", "r.html", "--certificate", "proofs", "-t0", "-f", "trace")

    def succeed(self) -> None:
        self.output(*self.FILES, "lamp.xta", *ask("E<> Lamp.On"))
        self.assertEqual(self.junit_cases(), ["passed"])
        self.assertIn('"verdict":"satisfied"', self.read("r.html"))

    def test_any_failure_before_the_first_query_is_in_the_junit_file_and_the_report(self) -> None:
        self.write("bad.xml", xml_model(guard="x > lenght"))
        for line, cause in (("bad.xml", "Unknown identifier: lenght (bad.xml:5:"), ("nowhere.xml", "(nowhere.xml)"),
                            ("lamp.xta nowhere.q", "(nowhere.q)"), ("lamp.xta --query-index 7", "names no query"),
                            ("lamp.xta --engine fast", "fast"), ("lamp.xta --frobnicate", "--frobnicate"),
                            ("lamp.xta -x lamp.xta", "it is an input"), ("", "No model"),
                            ("--json=false lamp.xta", "json"), ("--json=no --require=no lamp.xta", "json"),
                            ("lamp.xta --time-limit", "--time-limit")):
            with self.subTest(line):
                self.succeed()
                self.assertIn("[error]", self.run_program(*line.split(), *self.FILES, status=1)[1])
                [case] = self.junit_cases()
                self.assertRegex(case, "^error: ")
                self.assertIn(cause, case)
                self.assertIn('tests="1" failures="0" errors="1"', self.read("j.xml"))
                self.assertIn(cause, self.read("r.html"))
                self.assertNotIn("satisfied", self.read("r.html"))

    def test_any_output_that_cannot_be_written_is_in_the_junit_file(self) -> None:
        for line in ("--report lamp.xta/out", "--report /dev/full", "-t0 -f lamp.xta/out", "-t0 -X lamp.xta/out",
                     "-x copy.xml", "--certificate lamp.xta/out"):
            with self.subTest(line):
                err = self.run_program("--junit", "j.xml", *line.split(), "lamp.xta", *ask("E<> Lamp.On"), status=1)[1]
                self.assertEqual(self.junit_cases(), ["passed", "error: " + err.removeprefix("lazyta: [error] ")[:-2]])
                self.assertIn('tests="2" failures="0" errors="1"', self.read("j.xml"))

    def test_a_report_that_fails_too_follows_the_cause_in_the_junit_file(self) -> None:
        self.run_program("--junit", "j.xml", "--report", "/dev/full", "nowhere.xml", status=1)
        self.assertRegex(self.read("j.xml"), r">Cannot read .*\(nowhere\.xml\)\nCannot write to /dev/full: ")

    def test_every_fault_is_listed_and_none_becomes_markup(self) -> None:
        self.run_program(*self.FILES, self.write("<b>.xta", "int a = one;\nint b = two;" + OVERFLOW), status=1)
        for name in ("j.xml", "r.html"):
            self.assertRegex(self.read(name), r"(?s)one \(&lt;b&gt;\.xta:1:.*two \(&lt;b&gt;\.xta:2:")
            self.assertNotIn("<b>", self.read(name))

    def test_a_faulty_model_costs_no_certificate_and_no_trace(self) -> None:
        self.succeed()
        evidence = [self.folder / "proofs/query-1.cert", self.folder / "trace-1"]
        earlier = [path.read_bytes() for path in evidence]
        self.run_program(*self.FILES, self.write("bad.xta", "("), status=1)
        self.assertEqual([path.read_bytes() for path in evidence], earlier)

    def test_a_run_that_is_killed_has_an_error_in_the_junit_file(self) -> None:
        self.succeed()
        process = self.start("-qs", *self.FILES, self.write("m.xta", ENDLESS_CODE), *ask("A[] true"))
        assert process.stdout
        self.assertEqual(process.stdout.readline(), "\n")
        process.kill()
        process.wait(PATIENCE)
        self.assertEqual(self.junit_cases(), ["error: The run has not finished"])

    def test_a_failure_of_standard_output_is_in_the_junit_file(self) -> None:
        self.succeed()
        with open("/dev/full", "w") as full:
            self.run_program("--json", *self.FILES, "lamp.xta", *ask("A[] true", "A[] true"), stdout=full, status=1)
        self.assertEqual(self.junit_cases(),
                         ["passed", "skipped", "error: Cannot write to standard output: No space left on device"])
