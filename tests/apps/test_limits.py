"""Time and memory end a query with `limit`, and cost nothing else."""
import os
import resource
import unittest

from harness import ENDLESS_CODE, HUGE, SANITIZED, ProgramTest, ask

ENDLESS_THEN_EASY = ask("A[] true", "E<> P.A")
WIDE_SELECT = """int[0,1999999] n;
process P() { state A, B; init A; trans A -> B { select i : int[0,1999999]; assign n = i; }; } system P;"""
LARGE_LOCALS = """int stock[20][80][200];
void settle() { int bought[20][80][200], sold[20][80][200]; stock[0][0][0] = bought[1][2][3] - sold[3][2][1]; }
process P() { state A; init A; trans A -> A { assign settle(); }; } system P;"""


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
        out, err = self.run_program("--memory-limit", "100", self.write("m.xta", HUGE), *ask("A[] true"), status=1)
        self.assertTrue(out.endswith(" -- Aborted.\n -- Out of memory.\n"))
        self.assertRegex(err, r"\([1-9]\d* states explored, [1-9]\d* stored\)\.\n")


class WhileLoading(ProgramTest):
    def test_the_memory_limit_holds_before_the_first_state(self) -> None:
        for model, mib in ((WIDE_SELECT, 100), (LARGE_LOCALS, 30)):
            with self.subTest(mib=mib):
                results = self.results("--memory-limit", str(mib), self.write("m.xta", model),
                                       *ask("E<> true", "A[] true"), status=1)
                self.assertEqual([(r["verdict"], r["visited"]) for r in results], [("limit", 0)] * 2)
                self.assertIn(f"limit of {mib} MiB", results[0]["message"])
                if not SANITIZED:
                    self.assertLess(results[-1]["peak_mib"], 1.25 * mib)

    def test_the_time_limit_ends_the_wait_for_a_model_and_the_files_say_so(self) -> None:
        os.mkfifo(self.folder / "pipe")
        [result] = self.results("--time-limit", "0.1", "--junit", "j.xml", "--report", "r.html", "pipe",
                                *ask("E<> true"), status=1)
        self.assertEqual(result["verdict"], "limit")
        [case] = self.junit_cases()
        for text in (result["message"], case, self.read("r.html")):
            self.assertIn("time limit of 0.1 s has run out while loading", text)
