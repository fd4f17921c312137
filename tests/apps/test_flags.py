"""The spellings of flags, and which of them are ignored or refused."""
import os

from harness import VERSION_4, ProgramTest, ask, formula, xml_model

TRUE = ask("A[] true")


class Flags(ProgramTest):
    def test_values_are_attached_or_separate_and_on_either_side_of_the_files(self) -> None:
        self.write("lamp.q", "E<> Lamp.Out")
        expected = self.output("-q", "-s", "-t", "1", "lamp.xta", "lamp.q")
        self.assertIn("Transition:", expected)
        for line in ("-qst1 lamp.xta lamp.q", "lamp.xta -sq lamp.q -t1", "lamp.xta lamp.q -t1 -t 1 -qs",
                     "--nosummary --silence-progress --diagnostic=1 lamp.xta -", "-qs --diagnostic 1 -- lamp.xta"):
            with self.subTest(line):
                self.assertEqual(self.output(*line.split()), expected)

    def test_the_last_flag_wins_across_spellings(self) -> None:
        self.assertIn("Search order is breadth first\n", self.output("-o1", "-b", "lamp.xta"))
        self.assertIn("Search order is depth first\n", self.output("-d", "-b", "-o", "1", "lamp.xta"))
        self.assertIn("Generating fastest trace\n", self.output("-t0", "-t2", "lamp.xta"))

    def test_tuning_and_statistical_flags_change_nothing(self) -> None:
        flags = "-C -Z -A -T -W -V -S2 -H 27 -n4 -r 7 -o3 --state-representation 3 -E 0.01 -w1 --good-runs=5 -k KEY"
        self.assertEqual(self.output("-qs", *flags.split(), "lamp.xta", *TRUE),
                         "\nVerifying formula 1 at --query:1\n -- Formula is satisfied.\n")

    def test_bad_arguments_are_named_and_nothing_runs(self) -> None:
        for line, named in (("-M", "-M"), ("--modest", "-M"), ("--frobnicate", "--frobnicate"), ("-t3", "-t"),
                            ("--engine fast", "fast"), ("--time-limit -1", "-1"), ("--time-limit nan", "nan"),
                            ("--threads 1.5", "1.5"), ("--memory-limit 99999999999999999999", "--memory-limit"),
                            ("--query-index 1", "--query-index"), ("a.q b.q", "b.q"), ("--junit", "--junit"),
                            ("--json=false", "json")):
            with self.subTest(line):
                out, err = self.run_program("lamp.xta", *TRUE, *line.split(), status=1)
                self.assertEqual(out, "")
                self.assertRegex(err, r"\Alazyta: \[error\] .*\n\Z")
                self.assertIn(named, err)

    def test_a_missing_model_and_an_unknown_dialect_are_errors(self) -> None:
        self.assertIn("No model", self.run_program(status=1)[1])
        self.assertRegex(self.run_program("nowhere.xml", status=1)[1], r"^nowhere.xml: \[error\] ")
        self.assertIn("LAZYTA_DIALECT", self.run_program("-v", status=1, env={"LAZYTA_DIALECT": "3"})[1])

    def test_the_version_starts_with_that_of_the_dialect_and_names_lazyta(self) -> None:
        self.assertRegex(self.output("--version"), r"\AUPPAAL 5\.0\.0 compatible verifier lazyta \d+\.\d+\.\d+\n")
        self.assertRegex(self.output("-v", env=VERSION_4), r"\AUPPAAL 4\.1\.26 compatible verifier lazyta ")

    def test_the_version_of_the_c_library_is_the_systems(self) -> None:
        self.assertEqual(self.output("--stdc-version"), f"{os.confstr('CS_GNU_LIBC_VERSION')}\n")

    def test_the_help_is_short_and_has_our_options_first(self) -> None:
        text = self.output("-h")
        self.assertLess(text.index("--engine"), text.index("  -t "))
        self.assertLess(len(text.splitlines()), 50)

    def test_licence_flags_need_no_model(self) -> None:
        self.assertEqual(self.output("--key", "K", "--lease", "24"), "")

    def test_query_index_counts_from_zero_and_keeps_the_number(self) -> None:
        results = self.results("lamp.xta", *ask("A[] true", "A[] false"), "--query-index", "1")
        self.assertEqual([(r["index"], r["verdict"]) for r in results], [(2, "not_satisfied")])

    def test_only_an_xml_model_can_be_saved(self) -> None:
        model = xml_model(formula("E<> P.B"))
        self.output("-x", "copy.xml", self.write("m.xml", model))
        self.assertEqual(self.read("copy.xml"), model)
        self.assertIn("only a model that is XML", self.run_program("-x", "lamp.xml", "lamp.xta", status=1)[1])
        self.assertNotIn("lamp.xml", self.files())

    def test_the_log_goes_to_standard_error_alone(self) -> None:
        out, err = self.run_program("--verbose", "lamp.xta", *TRUE)
        self.assertEqual(out, self.output("lamp.xta", *TRUE))
        self.assertIn("2 processes, 2 clocks", err)
