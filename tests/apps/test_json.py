"""The fields of --json, which are a contract."""
from harness import OVERFLOW, ProgramTest, ask, formula, xml_model

ALWAYS = {"index", "formula", "verdict", "engine", "reductions", "answered_by", "visited", "stored", "discrete",
          "seconds", "peak_mib"}


class Json(ProgramTest):
    def test_each_query_has_a_line_with_exactly_its_fields(self) -> None:
        results = self.results("lamp.xta", *ask("A[] true", "sup: count, Lamp.y", "E<> nothing", "Pr[<=1](<> true)"),
                               "-u", status=1)
        self.assertEqual([set(r) ^ ALWAYS for r in results], [set(), {"values"}, {"message"}, {"message"}])
        self.assertEqual([r["verdict"] for r in results], ["satisfied", "satisfied", "error", "unsupported"])
        self.assertEqual([r["index"] for r in results], [1, 2, 3, 4])
        self.assertEqual((results[0]["formula"], results[0]["discrete"]), ("A[] true", 3))
        self.assertEqual(results[1]["values"], ["1", "unbounded"])

    def test_the_engine_is_named(self) -> None:
        for engine in ("lazy", "otf", "static"):
            self.assertEqual(self.results("--engine", engine, "lamp.xta", *ask("A[] true"))[0]["engine"], engine)

    def test_a_model_that_does_not_load_gives_no_json(self) -> None:
        self.assertEqual(self.results(self.write("m.xml", xml_model(formula("E<> P.B"), guard="(")), status=1), [])

    def test_the_message_of_an_invalid_evaluation_has_the_values_and_the_place(self) -> None:
        [result] = self.results(self.write("m.xta", OVERFLOW), *ask("A[] true"), status=1)
        self.assertRegex(result["message"], r"^Assignment of value '2' to variable 'n' [^(]*\(m\.xta:1:\d+[^(]*\)$")

    def test_bytes_that_are_not_utf_8_still_give_json(self) -> None:
        [result] = self.results("lamp.xta", "--certificate", "\udcff", *ask("E<> true /* \udcff */"))
        self.assertEqual(result["verdict"], "satisfied")
        self.assertTrue(result["certificate"].startswith("\ufffd"))

    def test_a_trace_has_a_version_and_the_names_of_the_model(self) -> None:
        trace = self.results("-t1", "lamp.xta", *ask("E<> Lamp.On"))[0]["trace"]
        self.assertEqual(trace, {"version": 1, "ending": "goal", "states": [
            {"locations": {"User": "Idle", "Lamp": "Off"}, "variables": {"count": 0},
             "clocks": {"User.x": "0", "Lamp.y": "0"}, "delay": "2", "edges": [
                 {"process": "User", "index": 0, "source": "Idle", "target": "Done", "select": {},
                  "guard": "x>=2", "sync": "press!", "update": "count=count+1, x=0"},
                 {"process": "Lamp", "index": 0, "source": "Off", "target": "On", "select": {},
                  "guard": "", "sync": "press?", "update": ""}]},
            {"locations": {"User": "Done", "Lamp": "On"}, "variables": {"count": 1},
             "clocks": {"User.x": "0", "Lamp.y": "2"}, "delay": "0", "edges": []}]})

    def test_trace_files_are_written_without_a_word(self) -> None:
        [result] = self.results("-t0", "-f", "t", "-X", "t", "lamp.xta", *ask("E<> Lamp.On"))
        self.assertIn("trace", result)
        self.assertEqual(self.files(), ["t-1", "t1.xml"])

    def test_coverage_and_constraints_are_there_when_asked_for(self) -> None:
        [result] = self.results("--coverage", "--constraints", "lamp.xta", *ask("A[] not Lamp.Broken"))
        self.assertEqual(result["coverage"], {
            "unreached_locations": [{"process": "Lamp", "index": 3, "name": "Lamp.Broken"}],
            "unfired_edges": [{"process": "Lamp", "index": 2, "name": "Lamp.On -> Lamp.Broken"}]})
        self.assertIn({"text": "y > 7", "template": "Lamp", "in": "guard", "index": 2, "needed": True},
                      result["constraints"])

    def test_each_query_has_a_certificate_or_says_why_not(self) -> None:
        proved, other = self.results("--certificate", "proof", "lamp.xta", *ask("A[] true", "bounds: 1"))
        self.assertTrue((self.folder / proved["certificate"]).is_file())
        self.assertEqual((set(proved) ^ ALWAYS, set(other) ^ ALWAYS), ({"certificate"}, {"values", "no_certificate"}))
