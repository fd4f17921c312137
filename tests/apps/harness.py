"""Runs the real program, named by $LAZYTA, in a folder of its own for each test."""
import json
import os
import pathlib
import pty
import select
import subprocess
import tempfile
import unittest
from typing import Any, Optional
from xml.etree import ElementTree
from xml.sax.saxutils import escape

PROGRAM = os.path.abspath(os.environ["LAZYTA"])
PROGRAM_4_1 = os.path.abspath(os.environ["LAZYTA_4_1"])
SANITIZED = bool(os.environ.get("LAZYTA_SANITIZED"))
PATIENCE = 120  # Seconds after which a run counts as hung.
VERSION_4 = {"LAZYTA_DIALECT": "4"}

# Every run of it is the same: a press at time 2, and the lamp goes out at time 5.
LAMP = """
chan press; int[0,3] count;
process User() { clock x; state Idle { x <= 2 }, Done; init Idle;
  trans Idle -> Done { guard x>=2; sync press!; assign count=count+1, x=0; }; }
process Lamp() { clock y; state Off, On { y <= 5 }, Out, Broken; init Off;
  trans Off -> On { sync press?; }, On -> Out { guard y>=5; }, On -> Broken { guard y > 7; }; }
system User, Lamp;
"""
OVERFLOW = "int[0,1] n; process P() { state A; init A; trans A -> A { assign n++; }; } system P;"
ENDLESS_CODE = """
int n; void spin() { while (true) n = 1 - n; }
process P() { state A, B; init A; trans A -> B { assign spin(); }; } system P;
"""
# More states than any machine holds, and each of them large.
HUGE = """
int[0,1000000] a[100];
process P() { state A; init A; trans A -> A { select i : int[0,99]; guard a[i] < 1000000; assign a[i]++; }; } system P;
"""


def xml_model(*queries: str, guard: str = "x > 1") -> str:
    """One process that goes from A to B. Each of `queries` is the content of a <query>."""
    return f"""<nta>
<template><name>P</name><declaration>clock x;</declaration>
<location id="a"><name>A</name></location><location id="b"><name>B</name></location><init ref="a"/>
<transition><source ref="a"/><target ref="b"/>
<label kind="guard">{escape(guard)}</label></transition></template>
<system>system P;</system>
<queries>{"".join(f"<query>{query}</query>" for query in queries)}</queries></nta>"""


def formula(text: str) -> str:
    return f"<formula>{escape(text)}</formula>"


def ask(*formulas: str) -> list[str]:
    return [argument for text in formulas for argument in ("--query", text)]


def environment(extra: Optional[dict[str, str]] = None) -> dict[str, str]:
    own = ("LAZYTA_DIALECT", "UPPAAL_COMPILE_ONLY", "NO_COLOR")
    return {**{key: value for key, value in os.environ.items() if key not in own}, "TERM": "xterm", **(extra or {})}


def faulty_disk(fault: str) -> dict[str, str]:
    """The variables under which syncing a file "fails" or "stalls"."""
    if SANITIZED:
        raise unittest.SkipTest("no library may be loaded before a sanitizer")
    # LD_PRELOAD cannot hold a path with a space.
    library = pathlib.Path(os.environ["LAZYTA_FAULTY_DISK"]).absolute()
    return {"LD_LIBRARY_PATH": str(library.parent), "LD_PRELOAD": library.name, "DISK_FAULT": fault}


class Terminal:
    """A pseudo-terminal, and all that has been written to it."""

    def __init__(self) -> None:
        self.reader, self.writer = pty.openpty()
        self.text = ""

    def read_until(self, wanted: Optional[str] = None) -> str:
        """With nothing wanted, reads until the program has closed the terminal."""
        while wanted is None or wanted not in self.text:
            if not select.select([self.reader], [], [], PATIENCE)[0]:
                raise TimeoutError(self.text)
            try:
                self.text += os.read(self.reader, 65536).decode()
            except OSError:
                break
        return self.text.replace("\r\n", "\n")


class ProgramTest(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        self.write("lamp.xta", LAMP)

    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def files(self) -> list[str]:
        return sorted(path.name for path in self.folder.iterdir() if path.name != "lamp.xta")

    def junit_cases(self, name: str = "j.xml") -> list[str]:
        """The outcome of each case, with its message if it has one."""
        def outcome(case: ElementTree.Element) -> str:
            return ": ".join(filter(None, (case[0].tag, case[0].get("message")))) if len(case) else "passed"

        return [outcome(case) for case in ElementTree.parse(self.folder / name).iter("testcase")]

    def start(self, *arguments: str, env: Optional[dict[str, str]] = None, program: str = PROGRAM,
              **options: Any) -> "subprocess.Popen[str]":
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen([program, *arguments], cwd=self.folder, env=environment(env), encoding="utf-8",
                                   stdin=subprocess.DEVNULL, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def run_program(self, *arguments: str, status: int = 0, **options: Any) -> tuple[str, str]:
        """Standard output and error."""
        process = self.start(*arguments, **options)
        out, err = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, status, err)
        return out, err

    def output(self, *arguments: str, **options: Any) -> str:
        """Standard output of a run that succeeds, and so leaves standard error empty."""
        out, err = self.run_program(*arguments, **options)
        self.assertEqual(err, "")
        return out

    def results(self, *arguments: str, **options: Any) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.run_program("--json", *arguments, **options)[0].splitlines()]

    def start_on_terminal(self, *arguments: str, **options: Any) -> tuple["subprocess.Popen[str]", Terminal]:
        terminal = Terminal()
        self.addCleanup(os.close, terminal.reader)
        process = self.start(*arguments, **{"stdout": terminal.writer, "stderr": terminal.writer, **options})
        os.close(terminal.writer)
        return process, terminal

    def screen(self, *arguments: str, **options: Any) -> str:
        return self.start_on_terminal(*arguments, **options)[1].read_until()
