"""How each verifier is called, and how its answer is read."""
import functools
import json
import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import process
from cases import Case

ORDERS = ("default", "bfs", "dfs")
_ORDER_FLAGS: dict[str, list[str]] = {"default": [], "bfs": ["-o0"], "dfs": ["-o1"]}


@dataclass(frozen=True)
class Caps:
    seconds: float
    mib: int


@dataclass(frozen=True)
class Answer:
    """One verdict for each query; the counts are sums over the queries."""

    verdicts: Sequence[str]
    visited: int
    stored: int
    discrete: int | None = None


@dataclass(frozen=True)
class Measurement:
    case: str
    tool: str
    order: str
    answer: Answer | None = None
    failure: str = ""  # Why there is no answer: "time", "memory", "not run" or "error".
    detail: str = ""
    seconds: float = 0
    peak_mib: float = 0


@dataclass(frozen=True)
class Tool(ABC):
    name: str
    program: str

    @abstractmethod
    def command(self, case: Case, order: str, caps: Caps) -> list[str] | None:
        """Nothing if the tool cannot answer the case."""

    @abstractmethod
    def read(self, output: str) -> Answer | None:
        """Nothing unless every query has ended with a verdict."""

    def distinct_orders(self, orders: Sequence[str]) -> list[str]:
        return list(dict.fromkeys("bfs" if order == "default" else order for order in orders))

    def address_space(self, caps: Caps) -> int | None:
        return caps.mib

    def measure(self, case: Case, order: str, caps: Caps) -> Measurement | None:
        command = self.command(case, order, caps)
        if command is None:
            return None
        run = process.run(command, caps.seconds, self.address_space(caps))
        if run.timed_out:
            return Measurement(case.name, self.name, order, failure="time")
        answer = self.read(run.output) if run.status in (0, 1) else None
        if answer:
            return Measurement(case.name, self.name, order, answer, seconds=run.seconds, peak_mib=run.peak_mib)
        if re.search(r'bad_alloc|out of memory|"verdict": ?"limit"', run.output + run.errors, re.IGNORECASE):
            return Measurement(case.name, self.name, order, failure="memory")
        detail = (run.errors.strip().splitlines() or [f"no verdict, exit status {run.status}"])[0]
        return Measurement(case.name, self.name, order, failure="error", detail=detail)


def _files(case: Case) -> list[str]:
    chosen = ["--query-index", str(case.index - 1)] if case.index else []
    return [*chosen, *(str(path) for path in (case.model, case.queries) if path)]


@functools.cache
def _help_of(program: str) -> str:
    """An older build may lack a flag, and with it the technique."""
    return process.run([program, "--help"], 60).output


def _total(pattern: str, output: str) -> int:
    return sum(map(int, re.findall(pattern, output)))


@dataclass(frozen=True)
class Lazyta(Tool):
    engine: str = "lazy"
    threads: int = 1
    shortcuts: str = "none"
    reductions: str = "none"

    def command(self, case: Case, order: str, caps: Caps) -> list[str]:
        techniques = [word for flag, value in (("--reduce", self.reductions), ("--shortcuts", self.shortcuts))
                      if flag in _help_of(self.program) for word in (flag, value)]
        return [self.program, "--json", "--engine", self.engine, "--threads", str(self.threads), *techniques,
                "--memory-limit", str(caps.mib), *_ORDER_FLAGS[order], *_files(case)]

    def read(self, output: str) -> Answer | None:
        results = [json.loads(line) for line in output.splitlines()]
        verdicts = [result["verdict"] for result in results]
        if not verdicts or "limit" in verdicts or set(verdicts) == {"error"}:
            return None
        return Answer(verdicts, *(sum(r.get(key, 0) for r in results) for key in ("visited", "stored", "discrete")))

    def distinct_orders(self, orders: Sequence[str]) -> list[str]:
        return list(orders)

    def address_space(self, caps: Caps) -> None:
        """lazyta caps its resident memory itself."""


@dataclass(frozen=True)
class Verifyta(Tool):
    def command(self, case: Case, order: str, caps: Caps) -> list[str]:
        return [self.program, "-q", "-s", "-u", *_ORDER_FLAGS[order], *_files(case)]

    def read(self, output: str) -> Answer | None:
        words = {"is": "satisfied", "is NOT": "not_satisfied"}
        found = re.findall(r"-- (?:Formula|Property) (is|is NOT|MAY be|MAY NOT be) satisfied", output)
        if not found or len(found) != len(re.findall(r"Verifying (?:formula|property) ", output)):
            return None
        return Answer([words.get(word, "maybe") for word in found],
                      _total(r"States explored : (\d+)", output), _total(r"States stored : (\d+)", output))


@dataclass(frozen=True)
class LoggedUppaal(Verifyta):
    """Runs nothing, and gives the figures of a case's log."""

    def distinct_orders(self, orders: Sequence[str]) -> list[str]:
        return ["default"]

    def measure(self, case: Case, order: str, caps: Caps) -> Measurement | None:
        if not case.log:
            return None
        return Measurement(case.name, self.name, order, Answer([case.log.verdict], 0, 0),
                           seconds=case.log.seconds, peak_mib=case.log.peak_mib)


@dataclass(frozen=True)
class TChecker(Tool):
    algorithm: str = "covreach"

    def command(self, case: Case, order: str, caps: Caps) -> list[str] | None:
        if not case.tchecker_model:
            return None
        labels = ["-l", ",".join(case.labels)] if case.labels else []
        return [self.program, "-a", self.algorithm, "-s", order, *labels, str(case.tchecker_model)]

    def read(self, output: str) -> Answer | None:
        reachable = re.search(r"^REACHABLE (true|false)", output, re.MULTILINE)
        if not reachable:
            return None
        return Answer(["not_satisfied" if reachable[1] == "true" else "satisfied"],
                      _total(r"VISITED_STATES (\d+)", output), _total(r"STORED_STATES (\d+)", output))
