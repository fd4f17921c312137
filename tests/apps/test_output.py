"""Output that cannot be written: a clear error, status 1, and no harm to earlier files."""
import os
import resource

from harness import ProgramTest, ask, faulty_disk

ON = ask("E<> Lamp.On")


class FailedWrites(ProgramTest):
    def test_a_full_disk_on_standard_output_is_an_error(self) -> None:
        for arguments in (["--help"], ["lamp.xta"], ["--json", "lamp.xta", *ON]):
            with self.subTest(arguments), open("/dev/full", "w") as full:
                self.assertEqual(self.run_program(*arguments, stdout=full, status=1)[1],
                                 "lazyta: [error] Cannot write to standard output: No space left on device.\n")

    def test_a_closed_pipe_is_an_error_and_not_a_signal(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assertEqual(self.run_program("lamp.xta", *ON, stdout=writer, status=1)[1],
                         "lazyta: [error] Cannot write to standard output: Broken pipe.\n")

    def test_a_file_that_cannot_be_written_costs_no_verdict(self) -> None:
        for flag in ("-f", "-X", "--junit", "--report", "--certificate"):
            with self.subTest(flag):
                out, err = self.run_program("-t0", flag, "lamp.xta/out", "lamp.xta", *ON, *ON, status=1)
                self.assertEqual(out.count("is satisfied"), 2)
                self.assertNotRegex(out, "Writing|outputted|written to")
                self.assertRegex(err, r"^lazyta: \[error\] .*lamp\.xta/out")

    def test_a_write_that_fails_half_way_leaves_the_earlier_file_and_no_other(self) -> None:
        def tiny_files() -> None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (40, 40))

        names = [self.write(name, "earlier") for name in ("j.xml", "p-1", "q1.xml", "r.html")]
        err = self.run_program("-t0", "-f", "p", "-X", "q", "--junit", "j.xml", "--report", "r.html", "lamp.xta", *ON,
                               preexec_fn=tiny_files, status=1)[1]
        self.assertEqual(err.count("File too large"), 4)
        self.assertEqual({name: self.read(name) for name in self.files()}, dict.fromkeys(names, "earlier"))

    def test_a_file_that_cannot_be_synced_does_not_replace_the_earlier_one(self) -> None:
        names = [self.write(name, "earlier") for name in ("j.xml", "p-1", "q1.xml", "query-1.cert", "r.html")]
        err = self.run_program("-t0", "-f", "p", "-X", "q", "--junit", "j.xml", "--report", "r.html", "--certificate",
                               ".", "lamp.xta", *ON, env=faulty_disk("fails"), status=1)[1]
        self.assertEqual(err.count("Input/output error"), 5)
        self.assertEqual({name: self.read(name) for name in self.files()}, dict.fromkeys(names, "earlier"))

    def test_a_file_is_complete_when_it_is_synced(self) -> None:
        self.output("-t0", "-f", "p", "lamp.xta", *ON)
        process = self.start("-t0", "-f", "q", "lamp.xta", *ON, env=faulty_disk("stalls"))
        assert process.stderr
        self.assertEqual(process.stderr.readline(), "syncing\n")
        draft, finished = self.files()
        self.assertEqual((draft[:8], finished), (".lazyta-", "p-1"))
        self.assertEqual(self.read(draft), self.read("p-1"))

    def test_a_loop_of_links_is_an_error(self) -> None:
        (self.folder / "loop").symlink_to("loop")
        self.assertIn("symbolic links", self.run_program("--junit", "loop", "lamp.xta", *ON, status=1)[1])
        self.assertTrue((self.folder / "loop").is_symlink())


class Targets(ProgramTest):
    def test_a_link_stays_a_link_and_the_file_keeps_its_mode(self) -> None:
        (self.folder / self.write("real.xml", "earlier")).chmod(0o600)
        (self.folder / "link.xml").symlink_to("real.xml")
        self.output("--junit", "link.xml", "lamp.xta", *ON)
        self.assertTrue((self.folder / "link.xml").is_symlink())
        self.assertEqual(self.junit_cases("real.xml"), ["passed"])
        self.assertEqual((self.folder / "real.xml").stat().st_mode & 0o777, 0o600)

    def test_a_named_pipe_is_written_to_and_not_replaced(self) -> None:
        os.mkfifo(self.folder / "pipe")
        with open(os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
            self.output("--junit", "pipe", "lamp.xta", *ON)
            self.assertEqual(pipe.read().count("<testcase"), 1)

    def test_the_file_that_standard_output_goes_to_gets_both(self) -> None:
        with open(self.folder / "log", "w") as log:
            self.run_program("--junit", "log", "lamp.xta", *ON, stdout=log)
        self.assertRegex(self.read("log"), "(?s)is satisfied.*<testcase")
        self.assertEqual(self.read("log").count("<testcase"), 1)
