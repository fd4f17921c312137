#!/usr/bin/env python3
"""Measures lazyta's engines, and other verifiers if given, on the same models in one run."""
import argparse
import dataclasses
import os
import platform
import re
import shlex
import shutil
import statistics
import sys
from collections.abc import Sequence
from pathlib import Path

import cases
import plot
import results
from families import FAMILIES
from tools import ORDERS, Caps, Lazyta, LoggedUppaal, Measurement, TChecker, Tool, Verifyta

ENGINES = ("lazy", "otf", "static")
BUILD = Path(__file__).resolve().parent.parent / "build"


def parse_arguments() -> argparse.Namespace:
    def some_of(choices: Sequence[str], text: str) -> list[str]:
        if not set(text.split(",")) <= set(choices):
            raise argparse.ArgumentTypeError(f"choose among {','.join(choices)}")
        return list(dict.fromkeys(text.split(",")))

    def positive(text: str) -> int:
        if int(text) < 1:
            raise argparse.ArgumentTypeError("must be at least 1")
        return int(text)

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    add = parser.add_argument
    add("models", nargs="*", default=["quick"],
        help=f"a set ({', '.join(cases.SETS)}), a folder, LIST.tsv, or FAMILY-N ({', '.join(FAMILIES)})")
    add("--root", metavar="FOLDER", type=Path, default=Path(), help="where the paths in a list start")
    add("--match", metavar="REGEX", default=".*", help="only the models whose whole name matches")
    add("--lazyta", metavar="PATH", default=str(BUILD / "lazyta"), help="the program to measure")
    add("--baseline", metavar="PATH", help="another build of lazyta, which runs the first engine")
    add("--engines", type=lambda text: some_of(ENGINES, text), default=",".join(ENGINES),
        help="the first is the one that ratios refer to")
    add("--orders", type=lambda text: some_of(ORDERS, text), default="default",
        help=f"search orders among {','.join(ORDERS)}; the table shows the one with the fewest nodes")
    add("--shortcuts", action="store_true", help="also run the first engine with walks and the hull, as the reference")
    add("--reduce", metavar="LIST", default="none", help="lazyta's reductions")
    add("--threads", type=positive, default=1, help="lazyta's worker threads")
    add("--tchecker", metavar="PATH", help="TChecker's tck-reach")
    add("--tchecker-algorithm", choices=["covreach", "aLU-covreach"], default="covreach", help="its -a")
    add("--verifyta", metavar="PATH", help="UPPAAL's verifyta")
    add("--seconds", type=positive, default=60, help="time cap for one run")
    add("--memory", metavar="MIB", type=positive, default=4096, help="memory cap for one run")
    add("--repeats", type=positive, default=3, help="runs of each tool on each model")
    add("--output", metavar="FOLDER", type=Path, default=BUILD / "benchmark", help="for tables, plots and models")
    return parser.parse_args()


def chosen_tools(options: argparse.Namespace) -> list[Tool]:
    first = Lazyta(options.engines[0], options.lazyta, options.engines[0], options.threads, reductions=options.reduce)
    tools: list[Tool] = [dataclasses.replace(first, name=engine, engine=engine) for engine in options.engines]
    if options.shortcuts:
        tools.insert(0, dataclasses.replace(first, name="shortcuts", shortcuts="all"))
    if options.baseline:
        tools.append(dataclasses.replace(first, name="baseline", program=options.baseline))
    if options.tchecker:
        tools.append(TChecker("TChecker", options.tchecker, options.tchecker_algorithm))
    if options.verifyta:
        tools.append(Verifyta("verifyta", options.verifyta))
    advice = {"time": "install GNU time (Debian's package time)", options.lazyta: "build it with scripts/run"}
    for program in ["time", "prlimit", *(tool.program for tool in tools)]:
        if not shutil.which(program):
            raise ValueError(f"cannot run {program}: {advice.get(program, 'no such program')}")
    return tools


class Session:
    """Measures case after case, and spares a tool the larger sizes of a series in which it has met a cap."""

    def __init__(self, tools: Sequence[Tool], orders: Sequence[str], caps: Caps, repeats: int) -> None:
        self._setups = [(tool, order) for tool in tools for order in tool.distinct_orders(orders)]
        self._caps = caps
        self._repeats = repeats
        self._too_large: dict[tuple[Tool, str, str], int] = {}

    def measure(self, case: cases.Case) -> list[Measurement]:
        runs: dict[tuple[Tool, str], list[Measurement]] = {setup: [] for setup in self._setups}
        # The tools take turns, so that a slow spell of the machine falls on all of them.
        for _ in range(self._repeats):
            for (tool, order), earlier in runs.items():
                if all(m.answer for m in earlier) and (run := self._run(tool, order, case)):
                    earlier.append(run)
        return [self._summary(repeated) for repeated in runs.values() if repeated]

    def _run(self, tool: Tool, order: str, case: cases.Case) -> Measurement | None:
        key = (tool, order, case.series)
        if case.size > self._too_large.get(key, case.size):
            return Measurement(case.name, tool.name, order, failure="not run")
        run = tool.measure(case, order, self._caps)
        if run and run.failure in ("time", "memory"):
            self._too_large[key] = case.size
        return run

    @staticmethod
    def _summary(runs: Sequence[Measurement]) -> Measurement:
        if not runs[-1].answer:
            return runs[-1]
        return dataclasses.replace(runs[-1], seconds=statistics.median(m.seconds for m in runs),
                                   peak_mib=max(m.peak_mib for m in runs))


def conditions(options: argparse.Namespace) -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"`{shlex.join(sys.argv)}`\n\n"
            f"{processor[1] if processor else platform.machine()}, {os.cpu_count()} cores. Threads: {options.threads}. "
            f"Runs: {options.repeats}. Caps: {options.seconds} s, {options.memory} MiB.\n")


def save(options: argparse.Namespace, tools: Sequence[str], measurements: Sequence[Measurement]) -> str:
    grid = results.best_orders(measurements)
    text = f"{conditions(options)}\n{results.markdown(grid, tools, show_orders=len(options.orders) > 1)}"
    folder: Path = options.output
    (folder / "results.md").write_text(text)
    results.write_csv(folder / "results.csv", measurements)
    for name, figure in {
        "time": plot.draw(grid, tools, "Time of the whole process, in seconds", lambda m: m.seconds),
        "memory": plot.draw(grid, tools, "Peak memory, in MiB", lambda m: m.peak_mib),
        "nodes": plot.draw(grid, tools, "Nodes visited", lambda m: m.answer.visited if m.answer else 0),
    }.items():
        (folder / f"{name}.svg").write_text(figure)
    return text


def main() -> int:
    options = parse_arguments()
    try:
        tools = chosen_tools(options)
        selected = [case for source in options.models
                    for case in cases.select(source, options.output / "models", options.root)
                    if re.fullmatch(options.match, case.name)]
        if not selected:
            raise ValueError("no model is selected")
        if missing := [path for case in selected for path in (case.model, case.queries) if path and not path.exists()]:
            raise ValueError(f"there is no file {missing[0]}")
        if any(case.log for case in selected):
            tools.append(LoggedUppaal("UPPAAL's log", ""))
        if len({case.name for case in selected}) < len(selected):
            raise ValueError("two of the selected models have the same name")
    except (ValueError, OSError, re.error) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2

    session = Session(tools, options.orders, Caps(options.seconds, options.memory), options.repeats)
    measurements: list[Measurement] = []
    faults: list[str] = []
    for case in selected:
        own = session.measure(case)
        print(f"{case.name}:", ", ".join(f"{m.tool} {m.failure or f'{m.seconds:.3f} s'}" for m in own), file=sys.stderr)
        faults += results.disagreements(case, own)
        faults += [f"{case.name}: {m.tool} failed: {m.detail}" for m in own if m.failure == "error"]
        measurements += own
        text = save(options, [tool.name for tool in tools], measurements)  # An interrupted run keeps what it has.

    print(text, end="")
    print(*faults, f"Tables and plots are in {options.output}", sep="\n", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
