"""Checks measurements against each other, and sets them out as tables."""
import csv
import itertools
import statistics
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from cases import Case
from tools import Measurement

Grid = dict[str, dict[str, Measurement]]  # By case, then by tool.


def disagreements(case: Case, measurements: Sequence[Measurement]) -> Iterator[str]:
    """Definite verdicts never differ, and neither do the discrete states of full explorations."""
    answers = [(f"{m.tool} ({m.order})", m.answer) for m in measurements if m.answer]
    for (one, first), (other, second) in itertools.combinations(answers, 2):
        for index, pair in enumerate(zip(first.verdicts, second.verdicts), 1):
            if set(pair) == {"satisfied", "not_satisfied"}:
                yield f"{case.name}: query {index} is {pair[0]} for {one}, but {pair[1]} for {other}"
        if case.explores_all and first.discrete and second.discrete and first.discrete != second.discrete:
            yield f"{case.name}: {first.discrete} discrete states for {one}, but {second.discrete} for {other}"


def best_orders(measurements: Iterable[Measurement]) -> Grid:
    """For each case and tool, the search order that visits the fewest nodes, and of those the fastest."""
    def rank(m: Measurement) -> tuple[float, float]:
        return (m.answer.visited if m.answer else float("inf"), m.seconds)

    grid: Grid = {}
    for m in measurements:
        row = grid.setdefault(m.case, {})
        row[m.tool] = min(row.get(m.tool, m), m, key=rank)
    return grid


def markdown(grid: Grid, tools: Sequence[str], show_orders: bool) -> str:
    rows = [["model", "verdict", *(title for tool in tools for title in (f"{tool} nodes", "s", "MiB"))]]
    for case, row in grid.items():
        rows.append([case, _verdict(row), *(cell for tool in tools for cell in _cells(row.get(tool), show_orders))])
    return "\n".join([_table(rows), *([_ratios(grid, tools[0], tools[1:])] if len(tools) > 1 else [])])


def write_csv(path: Path, measurements: Iterable[Measurement]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["model", "tool", "order", "outcome", "visited", "stored", "discrete", "seconds", "peak_mib"])
        for m in measurements:
            outcome: list[object] = [m.failure, *[""] * 5] if not m.answer else [
                " ".join(m.answer.verdicts), m.answer.visited, m.answer.stored, m.answer.discrete,
                f"{m.seconds:.4f}", f"{m.peak_mib:.1f}",
            ]
            writer.writerow([m.case, m.tool, m.order, *outcome])


def _verdict(row: dict[str, Measurement]) -> str:
    verdicts = next((m.answer.verdicts for m in row.values() if m.answer), [])
    return f"{verdicts.count('satisfied')} of {len(verdicts)} satisfied" if len(verdicts) > 1 else "".join(verdicts)


def _cells(m: Measurement | None, show_orders: bool) -> list[str]:
    if not m or not m.answer:
        return [m.failure if m else "", "", ""]
    order = f" ({m.order})" if show_orders and m.order != "default" else ""
    return [f"{m.answer.visited:,}{order}" if m.answer.visited else "", f"{m.seconds:.3f}", f"{m.peak_mib:.1f}"]


def _ratios(grid: Grid, subject: str, others: Sequence[str]) -> str:
    """A model that either tool did not finish has no ratio, and is left out of the means."""
    columns: list[dict[str, float]] = []
    for other in others:
        pairs = {case: (row[subject], row[other]) for case, row in grid.items()
                 if other in row and row[subject].answer and row[other].answer}
        columns.append({case: theirs.seconds / ours.seconds for case, (ours, theirs) in pairs.items()})
        columns.append({case: theirs.peak_mib / ours.peak_mib for case, (ours, theirs) in pairs.items()})
    rows = [["model", *(f"{other} / {subject}: {what}" for other in others for what in ("time", "memory"))]]
    rows += [[case, *(f"{column[case]:.2f}" if case in column else "" for column in columns)] for case in grid]
    rows.append(["geometric mean", *(f"{statistics.geometric_mean(c.values()):.2f}" if c else "" for c in columns)])
    return _table(rows)


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(3, *map(len, column)) for column in zip(*rows)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    lines = [[row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in (rows[0], rule, *rows[1:])]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)
