"""The verifyta for clients of UPPAAL 4.x, called as they call it."""
import os
import shutil

from harness import PROGRAM, PROGRAM_4_1, VERSION_4, ProgramTest

CALLS = {"csv2uppaal": "-Y -o 2 -t 0", "tamus": "-t1 -o0 -S1 -q", "Gamma": "-C -T -t0"}


class OldClients(ProgramTest):
    def test_standard_error_has_the_trace_of_a_violation_and_is_otherwise_empty(self) -> None:
        self.write("violated.q", "A[] not Lamp.On")
        self.write("holds.q", "A[] not Lamp.Broken")
        for client, flags in CALLS.items():
            with self.subTest(client):
                arguments = (*flags.split(), "lamp.xta", "violated.q")
                out, err = self.run_program(*arguments, program=PROGRAM_4_1)
                self.assertIn("is NOT satisfied", out)
                self.assertRegex(err, r"\nTransitions:\n  User\.Idle->User\.Done \{.*\}\n  Lamp\.Off->.*\n\nState")
                self.assertEqual((out, err), self.run_program(*arguments, env=VERSION_4))
                self.assertIn("is satisfied", self.output(*flags.split(), "lamp.xta", "holds.q", program=PROGRAM_4_1))

    def test_it_keeps_its_dialect_on_the_path_as_a_copy_as_a_link_and_against_the_variable(self) -> None:
        shutil.copy(PROGRAM_4_1, self.folder / "copy")
        (self.folder / "link").symlink_to(PROGRAM_4_1)
        for program, env in (("verifyta", {"PATH": os.path.dirname(PROGRAM_4_1)}), ("./copy", {}), ("./link", {}),
                             (PROGRAM_4_1, {"LAZYTA_DIALECT": "5"})):
            with self.subTest(program):
                self.assertRegex(self.output("-v", program=program, env=env), r"\AUPPAAL 4\.1\.")

    def test_the_verifyta_beside_lazyta_speaks_5_0(self) -> None:
        beside = os.path.join(os.path.dirname(PROGRAM), "verifyta")
        self.assertRegex(self.output("-v", program=beside), r"\AUPPAAL 5\.0\.")
