"""verifyta's trace formats and the intermediate format."""
from xml.etree import ElementTree

from harness import OVERFLOW, VERSION_4, ProgramTest, ask, formula, xml_model

ON = ask("E<> Lamp.On")
COMPILE = {"UPPAAL_COMPILE_ONLY": "1"}
PRESS = """  User.Idle->User.Done { x >= 2, press!, count := count + 1, x := 0 }
  Lamp.Off->Lamp.On { 1, press?, 1 }
"""
SELECT = """int n; struct { int e; } r; broadcast chan c[3];
process P() { state A, B; init A;
  trans A -> B { select e : int[-1,1]; guard e==-1 || n>0; sync c[e+1]!; assign n=-e, r.e=e; }; } system P;"""
BRANCH = """<nta><template><name>P</name>
<location id="a"><name>A</name></location><location id="b"><urgent/></location><branchpoint id="p"/><init ref="a"/>
<transition><source ref="p"/><target ref="b"/></transition><transition><source ref="a"/><target ref="p"/></transition>
</template><system>system P;</system></nta>"""


class TextTraces(ProgramTest):
    def trace(self, *arguments: str) -> str:
        return self.output("-qs", "-t1", *arguments).split(" -- Showing witness trace:\n")[1]

    def test_a_concrete_trace_has_every_delay_but_those_of_zero(self) -> None:
        self.assertEqual(self.trace("lamp.xta", *ask("E<> Lamp.On && User.x == 1")),
                         "\nState:\n( User.Idle Lamp.Off )\ncount=0 User.x=0 Lamp.y=0\n\nDelay: 2\n"
                         "\nState:\n( User.Idle Lamp.Off )\ncount=0 User.x=2 Lamp.y=2\n\nTransition:\n" + PRESS +
                         "\nState:\n( User.Done Lamp.On )\ncount=1 User.x=0 Lamp.y=2\n\nDelay: 1\n"
                         "\nState:\n( User.Done Lamp.On )\ncount=1 User.x=1 Lamp.y=3\n")

    def test_a_strict_bound_gives_a_decimal(self) -> None:
        trace = self.trace(self.write("m.xml", xml_model(formula("E<> P.B"), guard="x > 1 && x < 2")))
        self.assertRegex(trace, r"\nDelay: (1\.\d*[1-9])\n\nState:\n\( P.A \)\nP.x=\1\n")

    def test_a_symbolic_trace_has_lower_bounds_first_and_every_finite_bound(self) -> None:
        self.assertEqual(self.trace("-y", "lamp.xta", *ON),
                         "\nState:\n( User.Idle Lamp.Off )\ncount=0\n"
                         "User.x<=2 and User.x-Lamp.y<=0 and Lamp.y<=2 and Lamp.y-User.x<=0\n\nTransition:\n" + PRESS +
                         "\nState:\n( User.Done Lamp.On )\ncount=1\n"
                         "Lamp.y>=2 and User.x<=3 and User.x-Lamp.y<=-2 and Lamp.y<=5 and Lamp.y-User.x<=2\n")

    def test_pre_stable_zones_hold_only_what_can_finish_the_trace(self) -> None:
        model = self.write("m.xml", xml_model(formula("E<> P.B"), guard="x < 4"))
        self.assertIn("( P.A )\ntrue\n", self.trace("-y", model))
        self.assertIn("( P.A )\nP.x<4\n", self.trace("-Y", model))

    def test_version_4_writes_the_trace_to_standard_error_in_its_own_layout(self) -> None:
        out, err = self.run_program("-qs", "-t1", "lamp.xta", *ON, *ask("A[] Lamp.On"), env=VERSION_4)
        self.assertRegex(out, r"(?s)is satisfied\.\nShowing example trace\..*NOT satisfied\.\nShowing counter example")
        self.assertIn("\nState:\n( User.Idle Lamp.Off )\nUser.x=2 Lamp.y=2 count=0 \n\nTransitions:\n" + PRESS, err)
        self.assertIn("\nState\n( User.Idle Lamp.Off )\nUser.x<=2, User.x-Lamp.y<=0, ",
                      self.run_program("-t1", "-y", "lamp.xta", *ON, env=VERSION_4)[1])

    def test_select_values_are_named_and_filled_in(self) -> None:
        self.assertIn("{ e == -1 && (-1 == -1 || n > 0), c[-1 + 1]!, n := - -1, r.e := -1 }",
                      self.trace(self.write("m.xta", SELECT), *ask("E<> P.B")))

    def test_labels_are_respaced_on_one_line(self) -> None:
        for typed, shown in (("x>1&&!(1>2) // why", "x > 1 && !(1 > 2)"),
                             ("not(1<?2>3)\n and x>=0", "not (1 <? 2 > 3) and x >= 0"),
                             ("forall(i:int[0,1])x>i-1", "forall(i : int[0, 1]) x > i - 1"),
                             ("x\u00a0>\u30001 &&\\\n x<2", "x > 1 && x < 2"),
                             ("x>fint(1.5e-1+2.)", "x > fint(1.5e-1 + 2.)"),
                             ('x>1&&"a  b"!="a+b"', 'x > 1 && "a  b" != "a+b"'),
                             ("x>(true?1:-1)", "x > (true ? 1 : -1)")):
            with self.subTest(typed):
                model = self.write("m.xml", xml_model(formula("E<> P.B"), guard=typed))
                self.assertIn(f"  P.A->P.B {{ {shown}, tau, 1 }}\n", self.trace(model))

    def test_the_json_says_whether_a_loop_holds_time_up(self) -> None:
        for update, zeno in ("", True), ("assign x = 0;", False):
            text = f"process P() {{ clock x; state A {{ x <= 1 }}, B; init A; trans A -> A {{ {update} }}; }} system P;"
            [result] = self.results("-t0", self.write("m.xta", text), *ask("A<> P.B"))
            self.assertIs(result["trace"]["zeno"], zeno)

    def test_the_ending_is_said_before_the_trace(self) -> None:
        for body, query, ending in (
                ("state A { x <= 1 }, B; init A;", "A<> P.B", "in a deadlock"),
                ("state A, B; init A; trans A -> B {};", "A<> P.B", "in a delay without end"),
                ("state A, B, C; urgent A, B; init A; trans A -> B {}, B -> B {};", "A<> P.C",
                 "in a loop, from transition 2 to transition 2. It lets no time pass in the long run"),
                ("state A { x <= 1 }, B; init A; trans A -> A { assign x = 0; };", "A<> P.B",
                 "in a loop, from transition 1 to transition 1")):
            with self.subTest(ending):
                model = self.write("m.xta", f"process P() {{ clock x; {body} }} system P;")
                self.assertIn(f"NOT satisfied.\n -- The trace ends {ending}.\n -- Showing witness trace:\n",
                              self.output("-t1", model, *ask(query)))

    def test_an_invalid_evaluation_comes_with_the_path_to_it(self) -> None:
        out = self.run_program("-t1", self.write("m.xta", OVERFLOW), *ask("A[] true"), status=1)[0]
        self.assertIn("Aborted.\n -- The trace ends in the state where the evaluation is invalid.\n", out)
        self.assertTrue(out.endswith("  P.A->P.A { 1, tau, n++ }\n\nState:\n( P.A )\nn=1\n"), out)


class TraceFiles(ProgramTest):
    def test_xtr_files_take_the_query_number_and_xml_files_count_the_traces(self) -> None:
        out = self.output("-qs", "-t0", "-f", "p", "-X", "q", "lamp.xta", *ask("A[] true"), *ON)
        self.assertTrue(out.endswith("satisfied.\n -- Writing witness trace to p-2\nXMLTrace outputted to: q1.xml\n"))
        self.assertEqual(self.files(), ["p-2", "q1.xml"])

    def test_without_t_no_file_is_written(self) -> None:
        self.assertIn("is satisfied", self.output("-f", "p", "-X", "q", "lamp.xta", *ON))
        self.assertEqual(self.files(), [])

    def test_xtr_has_minimal_zones_with_the_time_as_clock_1(self) -> None:
        self.output("-t1", "-f", "p", "lamp.xta", *ON)
        self.assertEqual(self.read("p-1").replace("\n", "|"),
                         "0 0 |.|0 1 0|.|1 0 4|.|1 2 0|.|2 3 0|.|3 1 0|.|.|0 |.|"
                         "1 1 |.|0 1 -4|.|1 0 10|.|1 2 4|.|2 3 -4|.|3 1 0|.|.|1 |.|0 0 ; 1 0 ; .|.|")

    def test_version_4_adds_the_ending_announces_on_standard_error_and_has_no_time(self) -> None:
        model = self.write("m.xml", xml_model(formula("E<> P.B"), formula("A[] P.A")))
        err = self.run_program("-t1", "-f", "p", model, env=VERSION_4)[1]
        self.assertEqual(err, "Writing example trace to p-1.xtr\nWriting counter example to p-2.xtr\n")
        # x > 1 is 0 - x < -1, and a strict bound has its low bit set.
        self.assertEqual(self.read("p-1.xtr").replace("\n", "|"), "0 |.|0 1 0|.|.||.|1 |.|0 1 -1|.|.||.|0 0 ; .|.|")

    def test_xtr_has_the_select_values(self) -> None:
        self.output("-t1", "-f", "p", self.write("m.xta", SELECT), *ask("E<> P.B"))
        self.assertTrue(self.read("p-1").endswith("\n0 0 -1 ; .\n.\n"))

    def test_xml_is_one_line_and_declares_all_that_it_refers_to(self) -> None:
        self.output("-t1", "-X", "q", "lamp.xta", *ON)
        text = self.read("q1.xml")
        self.assertEqual(text.count("\n"), 1)
        self.assertIn('<location id="Lamp.On" name="On"><![CDATA[1 && y <= 5]]></location>', text)
        self.assertIn('<clockbound clock1="sys.#t(0)" clock2="Lamp.y" bound="-2" comp="&lt;="/>', text)
        self.assertTrue(text.endswith('<transition from="State1" to="State2" edges="User.Edge1 Lamp.Edge1 "/></trace>'))
        elements = list(ElementTree.fromstring(text).iter())
        declared = {element.get("id") for element in elements}
        used = {name for element in elements for key, value in element.items() for name in value.split()
                if key not in ("id", "name", "bound", "comp", "value", "trace_options")}
        self.assertLessEqual({"State2", "Lamp.On", "Lamp.y", "User.Edge1"}, used)
        self.assertLessEqual(used, declared)
        self.assertEqual(sum(element.tag == "clockbound" for element in elements), 2 * 4 * 4)


class Intermediate(ProgramTest):
    def sections(self, *arguments: str, **extra: str) -> dict[str, list[list[str]]]:
        blocks = [block.splitlines() for block in self.output(*arguments, env={**COMPILE, **extra}).split("\n\n")]
        return {name: [row.split(":") for row in rows if not row.startswith("#")] for name, *rows in blocks}

    def test_it_names_what_an_xtr_file_numbers(self) -> None:
        sections = self.sections("lamp.xta", "-")
        self.assertEqual(list(sections), ["layout", "instructions", "processes", "locations", "edges", "expressions"])
        self.assertEqual([":".join(row) for row in sections["layout"][:6]],
                         ["0:clock:0:#t(0)", "1:clock:1:#time", "2:clock:2:User.x", "3:clock:3:Lamp.y",
                          "4:var:0:3:0:0:count", "5:location::Idle"])
        self.assertEqual(sections["processes"], [["0", "5", "User"], ["1", "7", "Lamp"]])
        texts = {row[0]: row[3] for row in sections["expressions"]}
        self.assertEqual([row[:3] + [texts[address] for address in row[3:]] for row in sections["edges"][::2]],
                         [["0", "5", "6", "x >= 2", "press!", "count = count + 1, x = 0"],
                          ["1", "8", "9", "y >= 5", "0", "1"]])
        self.assertEqual([row[3] for row in self.sections("lamp.xta", **VERSION_4)["layout"][:2]], ["t(0)", "User.x"])

    def test_edges_through_a_branch_point_decode_by_their_numbers_in_the_file(self) -> None:
        sections = self.sections(self.write("m.xml", BRANCH))
        names = {row[0]: row[-1] for row in sections["layout"]}
        self.output("-t1", "-f", "p", "m.xml", *ask("A[] P.A"))
        self.assertTrue(self.read("p-1").endswith("\n0 0 ; 0 1 ; .\n.\n"))
        self.assertEqual([(names[row[1]], names[row[2]]) for row in sections["edges"]], [("_p", "_b"), ("A", "_p")])

    def test_it_is_a_syntax_check_of_the_queries_too(self) -> None:
        self.assertIn("nothing", self.run_program("lamp.xta", *ask("E<> nothing"), env=COMPILE, status=1)[1])

    def test_an_empty_variable_counts_as_unset(self) -> None:
        self.assertIn("is satisfied", self.output("lamp.xta", *ON, env={"UPPAAL_COMPILE_ONLY": ""}))
