"""An output that would overwrite an input or another output is refused before any query is checked."""
import os

from harness import LAMP, VERSION_4, ProgramTest, ask, formula, xml_model

TWICE = ask("E<> Lamp.On", "E<> Lamp.Out")


class Clashes(ProgramTest):
    def assert_refused(self, *arguments: str, reason: str, **options: object) -> None:
        out, err = self.run_program(*arguments, status=1, **options)
        self.assertEqual(out, "")
        self.assertRegex(err, rf"\Alazyta: \[error\] Cannot write to \S+: {reason}.*\n\Z")

    def test_two_names_of_one_file_are_refused_whether_or_not_it_exists(self) -> None:
        (self.folder / "sub").mkdir()
        (self.folder / "here").symlink_to(".")
        (self.folder / "sub/link").symlink_to("../out")
        names = ["out", "./out", "sub/../out", "here/out", "sub/link", str(self.folder / "out")]
        for name in names:
            with self.subTest(name):
                self.assert_refused("--junit", "out", "--report", name, "lamp.xta", *TWICE,
                                    reason="both --junit and --report")
                self.assertNotIn("out", self.files())
        os.link(self.folder / self.write("out", "earlier"), self.folder / "hard")
        for name in [*names, "hard"]:
            with self.subTest(name, exists=True):
                self.assert_refused("--report", "out", "-x", name, "lamp.xta", *TWICE, reason="both --report and -x")
                self.assertEqual(self.read("out"), "earlier")

    def test_the_names_of_traces_and_certificates_count(self) -> None:
        (self.folder / "p-1").symlink_to("q2.xml")
        for line, reason in (("-f t --junit t-2", "both --junit and -f"), ("-X ./t --report t1.xml", "both --report"),
                             ("-f p -X q", "both -f and -X"), ("--certificate c/ --junit c", "both --junit and --cert"),
                             ("--certificate . -x query-2.cert", "both -x and --certificate")):
            with self.subTest(line):
                self.assert_refused("-t0", *line.split(), "lamp.xta", *TWICE, reason=reason)
        self.assert_refused("-t0", "-f", "t", "-x", "t-1.xtr", "lamp.xta", *TWICE, reason="both", env=VERSION_4)

    def test_a_name_that_no_trace_of_this_run_can_take_is_free(self) -> None:
        for line in ("-t0 -f t -X t --junit t-3", "-f t --junit t-1", "-t0 -f t --junit t-1 --query-index 1",
                     "--certificate . --junit j.xml", "--junit /dev/null --report /dev/null"):
            with self.subTest(line):
                self.assertIn("is satisfied", self.output(*line.split(), "lamp.xta", *TWICE))

    def test_an_input_is_never_overwritten(self) -> None:
        inputs = {"lamp.xta": LAMP, "lamp.q": "E<> true", "asked-1": "E<> true",
                  "m1.xml": xml_model(formula("E<> P.B")), "broken.xta": "("}
        for name, text in inputs.items():
            self.write(name, text)
        (self.folder / "link").symlink_to("lamp.xta")
        for line in ("--junit ./lamp.xta lamp.xta", "--report link lamp.xta", "--junit lamp.xta link",
                     "--report lamp.q lamp.xta", "--junit asked-1 lamp.xta asked-1", "-t0 -f asked lamp.xta asked-1",
                     "-t0 -X m m1.xml", "-x m1.xml m1.xml", "--junit broken.xta --report broken.xta broken.xta"):
            with self.subTest(line):
                self.assert_refused(*line.split(), reason="it is an input")
                self.assertEqual({name: self.read(name) for name in inputs}, inputs)

    def test_a_flag_that_lacks_its_value_does_not_cost_the_model(self) -> None:
        model = xml_model()
        self.write("m.xml", model)
        self.write("other.q", "A[] true")
        for line in ("--junit m.xml other.q", "--report m.xml", "--junit lamp.xta"):
            with self.subTest(line):
                self.assert_refused(*line.split(), reason="it holds a model")
                self.assertEqual((self.read("m.xml"), self.read("lamp.xta")), (model, LAMP))
