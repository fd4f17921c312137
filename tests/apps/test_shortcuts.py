"""--shortcuts and -r, and what the output says of who has answered."""
from harness import ProgramTest, ask

COUNTERS = """int[0,1000] a, b, c, d;
process P() {
  state s; init s;
  trans s -> s { guard a < 1000; assign a++; }, s -> s { guard b < 1000; assign b++; },
        s -> s { guard c < 1000; assign c++; }, s -> s { guard d < 1000; assign d++; };
}
system P;
"""
DEEP = [*ask("E<> a + b + c + d == 45"), "--threads", "1"]


class Shortcuts(ProgramTest):
    def answer(self, *arguments: str) -> dict:
        [result] = self.results(self.write("m.xta", COUNTERS), *DEEP, *arguments)
        self.assertEqual(result["verdict"], "satisfied")
        return result

    def test_they_can_be_chosen_and_the_one_that_answers_is_named(self) -> None:
        for arguments, method in ([], "walk"), (["--shortcuts", "walk"], "walk"), (["--shortcuts", "hull"], "search"), \
                (["--shortcuts", "none"], "search"), (["-o0"], "search"), (["-o0", "--shortcuts", "all"], "walk"):
            self.assertEqual(self.answer(*arguments)["answered_by"], method, arguments)

    def test_the_seed_decides_the_run(self) -> None:
        first, again, other = (self.answer("-t0", "-r", seed)["trace"] for seed in "112")
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_the_statistics_name_a_shortcut(self) -> None:
        model = self.write("m.xta", COUNTERS)
        self.assertIn(" -- Answered by : walk\n", self.run_program(model, "-u", *DEEP)[0])
        self.assertNotIn("Answered by", self.run_program(model, "-u", *ask("E<> a == 1"))[0])

    def test_an_unknown_name_is_refused(self) -> None:
        self.assertIn("all, none, or some of walk,hull",
                      self.run_program("--shortcuts", "run", "lamp.xta", status=1)[1])
