"""Time and memory end a query with `limit`, and cost nothing else."""
import resource
import unittest

from harness import ENDLESS_CODE, HUGE, SANITIZED, ProgramTest, ask

ENDLESS_THEN_EASY = ask("A[] true", "E<> P.A")


class Limits(ProgramTest):
    def assert_limit_then_answer(self, model: str, *arguments: str, cause: str, **options: object) -> int:
        first, second = self.results(self.write("m.xta", model), *ENDLESS_THEN_EASY, *arguments, status=1, **options)
        self.assertEqual((first["verdict"], second["verdict"]), ("limit", "satisfied"))
        self.assertIn(cause, first["message"].lower())
        return int(first["visited"])

    def test_the_time_limit_stops_a_search(self) -> None:
        self.assertGreater(self.assert_limit_then_answer(HUGE, "--time-limit", "0.5", cause="time limit of 0.5 s"), 0)

    def test_the_time_limit_stops_the_code_of_the_model(self) -> None:
        self.assert_limit_then_answer(ENDLESS_CODE, "--time-limit", "0.3", cause="time limit of 0.3 s")

    def test_the_memory_limit_stops_a_search(self) -> None:
        self.assertGreater(self.assert_limit_then_answer(HUGE, "--memory-limit", "100", cause="limit of 100 mib"), 0)

    @unittest.skipIf(SANITIZED, "sanitizers need unlimited address space")
    def test_a_failed_allocation_stops_a_search(self) -> None:
        def little_memory() -> None:
            resource.setrlimit(resource.RLIMIT_AS, (150 << 20, 150 << 20))

        self.assertGreater(self.assert_limit_then_answer(HUGE, cause="out of memory", preexec_fn=little_memory), 0)

    def test_the_text_says_out_of_memory_and_how_far_it_got(self) -> None:
        out, err = self.run_program("--memory-limit", "1", self.write("m.xta", HUGE), *ask("A[] true"), status=1)
        self.assertTrue(out.endswith(" -- Aborted.\n -- Out of memory.\n"))
        self.assertRegex(err, r"\(\d+ states explored, \d+ stored\)\.\n")
