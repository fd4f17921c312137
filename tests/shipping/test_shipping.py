"""An installation works on its own, and leaves another program named verifyta alone."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

CMAKE, BUILD, SOURCE = (Path(os.environ[name]) for name in ("CMAKE", "BUILD", "SOURCE"))


def run(*command: str | Path, **environment: str) -> str:
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Shipping(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="lazyta prefix ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.prefix = self.folder / "prefix"
        self.link = self.prefix / "bin/verifyta"
        self.model = self.folder / "model.xta"
        self.model.write_text("process P() { clock x; state a { x <= 1 }, b; init a; trans a -> b { guard x > 1; }; }\n"
                              "system P;\n")
        self.model.with_suffix(".q").write_text("E<> P.a\nE<> P.b\n")

    def install(self, **environment: str) -> str:
        """The build folder's manifest may record a real installation, which a test must not forget."""
        manifest = BUILD / "install_manifest.txt"
        kept = manifest.read_bytes() if manifest.exists() else None
        try:
            return run(CMAKE, "--install", BUILD, "--prefix", self.prefix, **environment)
        finally:
            manifest.unlink(missing_ok=True)
            if kept is not None:
                manifest.write_bytes(kept)

    def foreign_verifyta(self, path: Path) -> None:
        path.parent.mkdir(parents=True)
        path.write_text("UPPAAL")

    def test_the_installed_stand_in_verifies(self) -> None:
        self.install()
        self.assertRegex(run(self.prefix / "libexec/lazyta/verifyta", self.model),
                         "(?s)formula 1 .*Formula is satisfied.*formula 2 .*Formula is NOT satisfied")
        run(self.prefix / "bin/lazyta", "--certificate", self.folder / "proofs", self.model)
        run(self.prefix / "bin/lazyta-certify", self.model, self.folder / "proofs")
        self.assertTrue((self.prefix / "share/man/man1/lazyta.1").is_file())

    @unittest.skipUnless(os.environ["SELF_CONTAINED"], "this build uses shared libraries")
    def test_the_programs_load_only_the_c_library(self) -> None:
        for program in ("lazyta", "lazyta-certify"):
            self.assertNotRegex(run("ldd", BUILD / program), r"lib(?!c\.|m\.)[\w+-]+\.so")

    def test_each_installed_verifyta_has_its_dialect(self) -> None:
        announced = self.install()
        old = self.prefix / "libexec/lazyta/verifyta-4.1/verifyta"
        self.assertIn(f"UPPAAL 4.x need {old}", announced)
        self.assertRegex(run(old, "-v", LAZYTA_DIALECT=""), r"^UPPAAL 4\.1\.")
        self.assertIn("Showing example trace.", run(old, "-t0", self.model, LAZYTA_DIALECT=""))
        for program in ("bin/lazyta", "libexec/lazyta/verifyta"):
            self.assertRegex(run(self.prefix / program, "-v", LAZYTA_DIALECT=""), r"^UPPAAL 5\.0\.")

    def test_a_staged_installation_as_for_a_package_has_the_4_1_dialect(self) -> None:
        stage = self.folder / "stage"
        self.install(DESTDIR=str(stage))
        staged = stage / self.prefix.relative_to("/")
        self.assertRegex(run(staged / "libexec/lazyta/verifyta-4.1/verifyta", "-v"), r"^UPPAAL 4\.1\.")
        self.assertFalse((staged / "bin/verifyta").is_symlink())

    def test_the_example_finds_the_installed_library_also_as_first_released(self) -> None:
        self.install()
        for example in ("examples/library", "tests/shipping/release-0.1"):
            with self.subTest(example):
                build = self.folder / Path(example).name
                run(CMAKE, "-S", SOURCE / example, "-B", build, f"-DCMAKE_PREFIX_PATH={self.prefix}")
                self.assertIn(f"lazyta_DIR:PATH={self.prefix}/", (build / "CMakeCache.txt").read_text())
                run(CMAKE, "--build", build)
                self.assertEqual(run(build / "check", self.model), "E<> P.a: satisfied\nE<> P.b: not_satisfied\n")

    def test_the_public_headers_are_installed_and_each_compiles_alone(self) -> None:
        self.install()
        include = self.prefix / "include"
        headers = sorted(path.relative_to(include) for path in include.rglob("*") if path.is_file())
        self.assertIn(Path("lazyta/lazyta.hpp"), headers)
        self.assertEqual(headers, sorted(Path("lazyta", path.name) for path in (SOURCE / "include/lazyta").iterdir()))
        for header in headers:
            with self.subTest(header.name):
                unit = self.folder / "alone.cpp"
                unit.write_text(f"#include <{header}>\n")
                run(os.environ["CXX"], "-std=c++20", "-Wall", "-Werror", "-fsyntax-only", "-I", include, unit)
                if header.name != "lazyta.hpp":
                    self.assertIn(f'#include "{header}"', (include / "lazyta/lazyta.hpp").read_text())

    def test_a_free_name_is_taken_and_announced_on_every_installation(self) -> None:
        for _ in range(2):
            output = self.install()
            if "is another program" in output and str(self.link) not in output:
                self.skipTest("this machine has UPPAAL")
            self.assertIn(f"{self.link} now runs lazyta", output)
            self.assertTrue(self.link.samefile(self.prefix / "bin/lazyta"))

    def test_another_verifyta_is_not_replaced(self) -> None:
        self.foreign_verifyta(self.link)
        self.assertIn(f"{self.link} is another program", self.install())
        self.assertEqual(self.link.read_text(), "UPPAAL")

    def test_another_verifyta_is_not_hidden(self) -> None:
        self.foreign_verifyta(self.folder / "uppaal/verifyta")
        self.assertIn("is another program", self.install(PATH=f"{os.environ['PATH']}:{self.folder / 'uppaal'}"))
        self.assertFalse(self.link.is_symlink())


if __name__ == "__main__":
    unittest.main()
