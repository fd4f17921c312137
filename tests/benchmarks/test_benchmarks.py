"""The generated networks are the intended ones, and the benchmark's measurements and checks can be trusted."""
import csv
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import cases
import process
import results
import run
import tchecker_format
from families import FAMILIES
from network import Channel, Edge, Network, Process, Template, Variable
from tools import Answer, Caps, Lazyta, Measurement, Verifyta

LAZYTA = os.environ["LAZYTA"]
CAPS = Caps(seconds=300, mib=4096)


class Benchmarks(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def answer(self, name: str, engine: str = "lazy", shortcuts: str = "none") -> Answer:
        tool = Lazyta(engine, LAZYTA, engine, shortcuts=shortcuts)
        measurement = tool.measure(cases.generate(name, self.folder), "default", CAPS)
        assert measurement and measurement.answer, measurement
        return measurement.answer

    def test_families_have_the_discrete_states_that_tchecker_finds(self) -> None:
        counts = {"d0-3": 20, "d1-3": 20, "d2-3": 20, "csmacd-classic-4": 131, "fddi-4": 32, "fischer-4": 220,
                  "stari-2": 799}
        for name, discrete in counts.items():
            with self.subTest(name):
                self.assertEqual(self.answer(name).discrete, discrete)

    def test_families_have_the_clocks_of_the_paper(self) -> None:
        for family, size, clocks in ("d2", 7, 14), ("csmacd-classic", 10, 11), ("fddi", 50, 151), ("stari", 4, 13):
            network = FAMILIES[family](size)
            local = sum(len(instance.template.clocks) for instance in network.processes)
            self.assertEqual(local + sum(network.clock_arrays.values()), clocks, family)

    def test_the_timetable_has_every_order_at_midnight_and_real_covers(self) -> None:
        lazy, static = self.answer("timetable-6"), self.answer("timetable-6", "static")
        self.assertEqual(lazy.discrete, static.discrete)
        self.assertGreater(lazy.discrete, 2 ** 7)
        self.assertLess(lazy.visited, static.visited)

    def test_periodic_tasks_have_many_zones_which_the_hull_merges(self) -> None:
        exact, hull = self.answer("periodic-4-alarm"), self.answer("periodic-4-alarm", shortcuts="hull")
        self.assertEqual((exact.verdicts, hull.verdicts), (["satisfied"], ["satisfied"]))
        self.assertEqual((exact.discrete, hull.stored), (2 ** 4, 2 ** 4))
        self.assertGreater(exact.stored, 10_000)

    def test_deadlock_and_liveness_stay_lazy_on_the_token_ring(self) -> None:
        for query in "deadlock", "liveness":
            answer = self.answer(f"fddi-20-{query}")
            self.assertEqual(answer.verdicts, ["satisfied"])
            self.assertLessEqual(answer.visited, 2 * self.answer("fddi-20").visited)
        self.assertGreater(self.answer("fddi-8-liveness", "static").visited, 2 * self.answer("fddi-8-liveness").visited)

    def test_fischer_excludes_and_csmacd_collides(self) -> None:
        self.assertEqual(self.answer("fischer-3-mutex").verdicts, ["satisfied"])
        self.assertEqual(self.answer("csmacd-classic-3-collision").verdicts, ["not_satisfied"])

    def test_a_broadcast_never_blocks_in_tchecker(self) -> None:
        sender = Template("S", [Edge("a", "b", sync="go!")])
        receiver = Template("R", [Edge("a", "b", "v > 0 && v < 2", "go?")])
        network = Network([Process("S", sender), Process("R", receiver)], variables=[Variable("v", 2)],
                          channels=[Channel("go", broadcast=True)])
        self.assertEqual(tchecker_format.write(network).splitlines()[-4:], [
            "edge:R:a:a:go_receive{provided: !(v > 0)}",
            "edge:R:a:a:go_receive{provided: v > 0 && !(v < 2)}",
            "edge:R:b:b:go_receive{}",
            "sync:S@go_send:R@go_receive",
        ])

    def test_peak_memory_is_the_programs_own(self) -> None:
        self.assertLess(process.run(["true"], 300).peak_mib, 5)
        self.assertGreater(process.run([sys.executable, "-c", "b'x' * (64 << 20)"], 300).peak_mib, 64)

    def test_caps_end_a_run(self) -> None:
        self.assertTrue(process.run(["sleep", "infinity"], 0.05).timed_out)
        self.assertIn("MemoryError", process.run([sys.executable, "-c", "b'x' * (512 << 20)"], 300, 256).errors)

    def test_differing_verdicts_and_state_counts_are_reported(self) -> None:
        def faults(*answers: Answer) -> int:
            measurements = [Measurement("d2-1", "tool", "bfs", answer) for answer in answers]
            return len(list(results.disagreements(cases.generate("d2-1", self.folder), measurements)))

        self.assertEqual(faults(Answer(["satisfied"], 6, 6, 6), Answer(["maybe"], 7, 7)), 0)
        self.assertEqual(faults(Answer(["satisfied"], 6, 6), Answer(["not_satisfied"], 6, 6)), 1)
        self.assertEqual(faults(Answer(["satisfied"], 6, 6, 6), Answer(["satisfied"], 6, 6, 5)), 1)

    def test_the_mean_is_geometric_over_models_that_both_tools_finish(self) -> None:
        done = Answer(["satisfied"], 1, 1)
        grid = results.best_orders([
            *(Measurement(case, "ours", "bfs", done, seconds=1, peak_mib=2) for case in "abc"),
            Measurement("a", "theirs", "bfs", done, seconds=2, peak_mib=2),
            Measurement("b", "theirs", "bfs", done, seconds=8, peak_mib=18),
            Measurement("b", "theirs", "dfs", failure="time"),
            Measurement("c", "theirs", "bfs", failure="memory"),
        ])
        last = results.markdown(grid, ["ours", "theirs"], show_orders=False).splitlines()[-1]
        self.assertEqual([cell.strip() for cell in last.strip("|").split("|")], ["geometric mean", "4.00", "3.00"])

    def test_verifytas_text_gives_the_same_answer_as_json(self) -> None:
        case = cases.generate("d2-3", self.folder)
        text = Verifyta("verifyta", LAZYTA).read(process.run([LAZYTA, "-u", str(case.model)], 300).output)
        json = self.answer("d2-3")
        self.assertEqual(text, Answer(json.verdicts, json.visited, json.stored))

    def test_a_list_is_measured_against_another_build_and_a_log(self) -> None:
        model = cases.generate("fischer-3", self.folder).model
        (self.folder / "two.q").write_text("E<> false\nA[] true\n")
        listed = self.folder / "list.tsv"
        command = [sys.executable, run.__file__, str(listed), "--root", str(self.folder), "--engines", "lazy",
                   "--lazyta", LAZYTA, "--baseline", LAZYTA, "--repeats", "1", "--output", str(self.folder / "out")]
        for logged, status in ("not_satisfied", 1), ("satisfied", 0):
            listed.write_text("name\tmodel\tqueries\tindex\tlogged_verdict\tlogged_seconds\tlogged_mib\n"
                              f"second\t{model.name}\ttwo.q\t2\t{logged}\t7\t9\n")
            self.assertEqual(subprocess.run(command, capture_output=True).returncode, status)
        rows = list(csv.DictReader((self.folder / "out" / "results.csv").read_text().splitlines()))
        self.assertEqual([(row["tool"], row["outcome"]) for row in rows],
                         [("lazy", "satisfied"), ("baseline", "satisfied"), ("UPPAAL's log", "satisfied")])
        self.assertEqual(float(rows[2]["seconds"]), 7)

    def test_one_command_measures_a_folder_in_every_engine(self) -> None:
        cases.generate("fddi-2", self.folder)
        cases.generate("fddi-3", self.folder)
        output = self.folder / "output"
        subprocess.run([sys.executable, "-B", run.__file__, self.folder, "--match", ".*-2", "--lazyta", LAZYTA,
                        "--repeats", "2", "--output", output], check=True, capture_output=True)
        with (output / "results.csv").open() as file:
            rows = [(row["model"], row["tool"], row["outcome"], row["discrete"]) for row in csv.DictReader(file)]
        self.assertEqual(rows, [("fddi-2", engine, "satisfied", "16") for engine in run.ENGINES])
        self.assertIn("fddi-2", ElementTree.parse(output / "time.svg").getroot().itertext())


if __name__ == "__main__":
    unittest.main()
