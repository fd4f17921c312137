"""The linter of includes refuses what each of its rules forbids, on small trees made for the purpose."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

LINTER = Path(__file__).resolve().parents[2] / "scripts/layers.py"
HEADERS = ("include/lazyta/a.hpp include/internal/a.hpp zones/a.hpp frontend/network/a.hpp frontend/syntax/a.hpp "
           "semantics/steps/a.hpp semantics/code/a.hpp checker/reach/a.hpp certifier/a.hpp apps/cli/a.hpp "
           "apps/formats/a.hpp apps/web/a.hpp").split()


class Layers(unittest.TestCase):
    def lint(self, includes: dict[str, str]) -> str:
        """The complaints about a tree in which each of these files has that one include."""
        with tempfile.TemporaryDirectory() as root:
            texts = dict.fromkeys(HEADERS, "") | {file: f"\n#include {name}\n" for file, name in includes.items()}
            for file, text in texts.items():
                Path(root, file).parent.mkdir(parents=True, exist_ok=True)
                Path(root, file).write_text(text)
            done = subprocess.run([sys.executable, LINTER, *texts], cwd=root, capture_output=True, text=True)
        self.assertEqual(done.returncode, 1 if done.stderr else 0)
        return done.stderr

    def assert_refused(self, reason: str, *cases: tuple[str, str]) -> None:
        for folder, name in cases:
            with self.subTest(folder=folder, name=name):
                self.assertRegex(self.lint({f"{folder}/b.hpp": name}),
                                 rf"\A{folder}/b\.hpp:2: {name[1:-1]} {reason}.*\n\Z")

    def test_what_the_rules_allow_passes(self) -> None:
        self.assertEqual(self.lint({
            "include/lazyta/b.hpp": '"lazyta/a.hpp"', "include/lazyta/c.hpp": "<string_view>",
            "zones/b.hpp": '"internal/a.hpp"', "checker/b.hpp": '"semantics/code/a.hpp"', "api/b.hpp": "<fmt/core.h>",
            "checker/platform/b.hpp": "<sys/mman.h>", "certifier/b.hpp": '"semantics/steps/a.hpp"',
            "apps/cli/b.hpp": '"apps/web/a.hpp"', "tests/b.hpp": "<unistd.h>"}), "")

    def test_nothing_includes_a_later_layer_or_room(self) -> None:
        self.assert_refused("is out of reach", ("zones", '"frontend/network/a.hpp"'),
                            ("semantics/code", "<checker/reach/a.hpp>"), ("include/internal", '"zones/a.hpp"'),
                            ("apps/formats", '"apps/cli/a.hpp"'), ("apps/platform", '"apps/formats/a.hpp"'))

    def test_nothing_includes_an_earlier_layer_that_it_must_not_know(self) -> None:
        self.assert_refused("is out of reach", ("frontend", '"zones/a.hpp"'), ("checker", '"frontend/syntax/a.hpp"'),
                            ("certifier", '"zones/a.hpp"'), ("certifier", '"semantics/code/a.hpp"'),
                            ("apps/cli", '"checker/reach/a.hpp"'))

    def test_the_certifier_reaches_no_more_through_a_header_or_its_source(self) -> None:
        for go_between in ("semantics/steps/a.hpp", "semantics/steps/a.cpp"):
            with self.subTest(go_between):
                self.assertIn("certifier/b.hpp:2: semantics/steps/a.hpp leads to semantics/code/a.hpp",
                              self.lint({"certifier/b.hpp": '"semantics/steps/a.hpp"',
                                         go_between: '"semantics/code/a.hpp"'}))

    def test_no_include_is_relative(self) -> None:
        self.assert_refused("is not named from", ("zones", '"a.hpp"'), ("checker/reach", '"../../zones/a.hpp"'),
                            ("zones", '"zones/../certifier/a.hpp"'), ("tests/zones", '"../a.hpp"'))

    def test_a_public_header_needs_only_the_standard_library(self) -> None:
        self.assert_refused("is out of reach", ("include/lazyta", '"internal/a.hpp"'))
        self.assert_refused("is not in the standard library", ("include/lazyta", "<fmt/core.h>"))

    def test_system_headers_stay_in_platform_folders(self) -> None:
        self.assert_refused("is a system header", ("api", "<malloc.h>"), ("apps/cli", "<sys/stat.h>"))

    def test_a_new_folder_needs_a_rule(self) -> None:
        self.assertIn("solver/b.hpp: its folder has no rule", self.lint({"solver/b.hpp": "<vector>"}))


if __name__ == "__main__":
    unittest.main()
