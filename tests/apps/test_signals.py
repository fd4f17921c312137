"""Ctrl-C, SIGTERM and SIGHUP end a run in good order."""
import json
import os
import signal
import subprocess
import time
from typing import Any

from harness import ENDLESS_CODE, HUGE, PATIENCE, ProgramTest, ask, faulty_disk

INTERRUPTS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
INTERRUPTED = "error: Expected satisfied, got limit: Interrupted"


class Signals(ProgramTest):
    def start(self, *arguments: str, hangup: signal.Handlers = signal.SIG_DFL,
              **options: Any) -> "subprocess.Popen[str]":
        """The tests themselves may run under nohup."""
        return super().start(*arguments, preexec_fn=lambda: signal.signal(signal.SIGHUP, hangup), **options)

    def start_endless(self, model: str, *arguments: str, after: str,
                      **options: Any) -> tuple["subprocess.Popen[str]", str]:
        """Returns once a line holds `after`, with the output so far. The second of three queries never ends."""
        process = self.start(self.write("m.xta", model), *ask("E<> P.A", "A[] true", "A[] n >= 0"), *arguments,
                             **options)
        assert process.stdout
        seen = ""
        while after not in seen:
            line = process.stdout.readline()
            self.assertTrue(line, seen)
            seen += line
        return process, seen

    def finish(self, process: "subprocess.Popen[str]", status: int = 1) -> tuple[str, str]:
        assert process.stdout and process.stderr
        self.assertEqual(process.wait(PATIENCE), status)
        return process.stdout.read(), process.stderr.read()

    def test_each_prints_what_is_known_and_writes_the_files(self) -> None:
        for number in INTERRUPTS:
            with self.subTest(number.name):
                process, seen = self.start_endless("int n;" + HUGE, "-qsu", "--junit", "j.xml", "--report", "r.html",
                                                   after="formula 2")
                process.send_signal(number)
                out, err = self.finish(process)
                self.assertRegex(seen + out, r"(?s)is satisfied.*formula 2 [^\n]*\n -- Aborted\.\n -- States stored")
                self.assertNotIn("formula 3", out)
                self.assertIn("[error] Interrupted", err)
                self.assertEqual(self.junit_cases(), ["passed", INTERRUPTED, "skipped"])
                self.assertIn('"verdict":"limit"', self.read("r.html"))
                self.assertEqual(self.files(), ["j.xml", "m.xta", "r.html"])
                (self.folder / "r.html").unlink()

    def test_each_stops_the_code_of_the_model_and_json_still_has_every_query(self) -> None:
        for number in INTERRUPTS:
            with self.subTest(number.name):
                process, seen = self.start_endless(ENDLESS_CODE, "--json", "--require", after="satisfied")
                process.send_signal(number)
                lines = (seen + self.finish(process, status=3)[0]).splitlines()
                self.assertEqual([json.loads(line)["verdict"] for line in lines], ["satisfied", "limit", "limit"])

    def test_the_files_are_written_when_nobody_reads_the_output_any_more(self) -> None:
        process, _ = self.start_endless(ENDLESS_CODE, "--junit", "j.xml", after="formula 2")
        assert process.stdout
        process.stdout.close()
        process.send_signal(signal.SIGHUP)
        self.assertEqual(process.wait(PATIENCE), 1)
        self.assertEqual(self.junit_cases(),
                         ["passed", INTERRUPTED, "skipped", "error: Cannot write to standard output: Broken pipe"])

    def test_an_ignored_sighup_stays_ignored(self) -> None:
        process, _ = self.start_endless(ENDLESS_CODE, "--time-limit", "0.5", after="formula 2", hangup=signal.SIG_IGN)
        process.send_signal(signal.SIGHUP)
        err = self.finish(process)[1]
        self.assertNotIn("Interrupted", err)
        self.assertIn("time limit", err)

    def test_a_second_signal_ends_the_program_and_leaves_no_draft(self) -> None:
        self.write("p-1", "earlier")
        for number, output in zip(INTERRUPTS, (("-t0", "-f", "p"), ("--certificate", "."), ("--junit", "p-1"))):
            with self.subTest(number.name):
                process = self.start(*output, "lamp.xta", *ask("E<> Lamp.On"), env=faulty_disk("stalls"))
                assert process.stderr
                self.assertEqual(process.stderr.readline(), "syncing\n")
                self.assertEqual(len(self.files()), 2)
                deadline = time.monotonic() + PATIENCE
                while process.poll() is None and time.monotonic() < deadline:
                    process.send_signal(number)
                    time.sleep(0.05)
                self.assertEqual(process.returncode, -number)
                self.assertEqual({name: self.read(name) for name in self.files()}, {"p-1": "earlier"})

    def test_a_signal_ends_the_wait_for_a_model(self) -> None:
        os.mkfifo(self.folder / "pipe")
        process = self.start("--verbose", "--junit", "j.xml", "pipe")
        assert process.stderr
        self.assertIn("Loading pipe", process.stderr.readline())
        process.terminate()
        self.assertRegex(self.finish(process)[1], r"\[error\] Interrupted")
        [case] = self.junit_cases()
        self.assertRegex(case, "^error: .*Interrupted")
        self.assertEqual(self.files(), ["j.xml", "pipe"])
