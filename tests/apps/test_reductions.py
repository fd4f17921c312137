"""--reduce, and what the output says of the reductions."""
from harness import ProgramTest, ask

WORKERS = """typedef int[1,3] id_t; int[0,3] lock; int[0,1] parity;
process P(const id_t me) {
  state idle, busy; init idle;
  trans idle -> busy { guard lock == 0; assign lock = me; },
        busy -> idle { guard lock == me; assign lock = 0, parity = 1 - parity; };
}
system P;
"""
SAFE = ask("A[] forall (i : id_t) P(i).busy imply lock == i")


class Reductions(ProgramTest):
    def reduced(self, *arguments: str, model: str = WORKERS) -> tuple[list[str], int]:
        [result] = self.results(self.write("m.xta", model), *arguments)
        self.assertEqual(result["verdict"], "satisfied")
        return result["reductions"], result["discrete"]

    def test_each_can_be_chosen_and_is_named(self) -> None:
        self.assertEqual(self.reduced(*SAFE), (["slice", "symmetry"], 2))
        self.assertEqual(self.reduced(*SAFE, "--reduce", "none"), ([], 8))
        self.assertEqual(self.reduced(*SAFE, "--reduce", "symmetry"), (["symmetry"], 4))
        self.assertEqual(self.reduced(*SAFE, "--reduce", "order,slice"), (["slice"], 4))

    def test_the_size_of_a_model_is_reduced_only_on_request(self) -> None:
        self.assertEqual(self.reduced(*ask("A[] true")), ([], 8))
        self.assertEqual(self.reduced(*ask("A[] true"), "--reduce", "symmetry"), (["symmetry"], 4))

    def test_an_unknown_name_is_refused(self) -> None:
        for names in ("magic", "dead,", "all,dead", ""):
            _, err = self.run_program("--reduce", names, "lamp.xta", status=1)
            self.assertIn("all, none, or some of dead,slice,symmetry,order", err)

    def test_verbose_names_the_line_that_prevents_symmetry(self) -> None:
        model = self.write("m.xta", WORKERS.replace("guard lock == me", "guard lock >= me"))
        self.assertRegex(self.run_program(model, "--verbose", *SAFE)[1], r"from being swapped.*m\.xta:5:")

    def test_verbose_says_when_the_query_prevents_it(self) -> None:
        _, err = self.run_program(self.write("m.xta", WORKERS), "--verbose", *ask("E<> P(1).busy"))
        self.assertIn("The query keeps P(1) and P(2) from being swapped\n", err)
