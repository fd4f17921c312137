"""What can be measured: generated networks, named sets of them, and folders and lists of models."""
import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import tchecker_format
import uppaal_format
from families import FAMILIES

EXPLORE_ALL = "A[] true"

SETS = {
    "quick": "d2-6 fddi-8 csmacd-classic-8 fischer-8 stari-2 fischer-7-mutex csmacd-classic-8-collision".split(),
    "table1": """d2-7 d2-8 d2-70 csmacd-classic-10 csmacd-classic-11 csmacd-classic-12 fddi-50 fddi-70 fddi-140
                 fischer-9 fischer-10 fischer-11 stari-2 stari-3 stari-4""".split(),
    "liveness": ["fischer-9-liveness", "fischer-9-sup", "fddi-50-liveness", "fddi-50-deadlock"],
    "propagation": ["timetable-13", "timetable-15"],
    "hull": ["periodic-4-alarm", "periodic-5-alarm", "periodic-6-alarm"],
}

# A family's other queries: locations that must never be occupied together, or a formula that TChecker cannot ask.
_EXCLUSIONS = {
    ("fischer", "mutex"): ["P(1).cs", "P(2).cs"],
    ("csmacd-classic", "collision"): ["Station(0).transmit", "Station(1).transmit"],
    ("periodic", "alarm"): ["Watchdog.alarm"],
}
_FORMULAS = {
    ("fischer", "liveness"): "P(1).req --> P(1).wait",
    ("fischer", "sup"): "sup{P(1).req}: P(1).x",
    ("fddi", "liveness"): "Station(0).idle_a --> Station(0).idle_b",
    ("fddi", "deadlock"): "A[] not deadlock",
}


@dataclass(frozen=True)
class Log:
    """What somebody else has published about a run of UPPAAL."""

    verdict: str
    seconds: float
    peak_mib: float


@dataclass(frozen=True)
class Case:
    name: str
    model: Path
    queries: Path | None = None  # Otherwise the model's own.
    tchecker_model: Path | None = None
    labels: Sequence[str] = ()  # The query is that no state has all of them.
    series: str = ""  # Within a series, a larger size is harder.
    size: int = 0
    index: int | None = None  # Only this query, from 1.
    log: Log | None = None

    @property
    def explores_all(self) -> bool:
        return self.tchecker_model is not None and not self.labels


def select(source: str, scratch: Path, root: Path = Path()) -> list[Case]:
    """The cases of a set, a folder, a list, or a name such as "fddi-20".

    Files that are needed are written to `scratch`. The paths in a list start at `root`.
    """
    scratch.mkdir(parents=True, exist_ok=True)
    if source in SETS:
        return [generate(name, scratch) for name in SETS[source]]
    if Path(source).is_dir():
        return _folder(Path(source), scratch)
    if source.endswith(".tsv"):
        return _list(Path(source), root)
    return [generate(source, scratch)]


def generate(name: str, folder: Path) -> Case:
    match = re.fullmatch(r"(.+?)-([1-9]\d*)(?:-(\w+))?", name)
    if not match or match[1] not in FAMILIES:
        raise ValueError(f"'{name}' is not a set, a folder, a list, or FAMILY-N with one of {', '.join(FAMILIES)}")
    family, size, variant = match[1], int(match[2]), match[3]
    network = FAMILIES[family](size)
    model = folder / f"{name}.xml"

    if (family, variant) in _FORMULAS:
        model.write_text(uppaal_format.write(network, _FORMULAS[family, variant]))
        return Case(name, model, series=f"{family} {variant}", size=size)
    if variant and (family, variant) not in _EXCLUSIONS:
        raise ValueError(f"{family} has no query '{variant}'")
    locations = _EXCLUSIONS.get((family, variant), [])
    model.write_text(uppaal_format.write(network, f"A[] not ({' && '.join(locations)})" if locations else EXPLORE_ALL))
    twin = model.with_suffix(".tck")
    twin.write_text(tchecker_format.write(network, locations))
    labels = [tchecker_format.identifier(location) for location in locations]
    return Case(name, model, None, twin, labels, f"{family} {variant}", size)


def _folder(folder: Path, scratch: Path) -> list[Case]:
    """TChecker explores all of NAME.tck, so the other tools do the same with NAME.xml."""
    explore_all = scratch / "explore-all.q"
    explore_all.write_text(EXPLORE_ALL + "\n")
    cases = []
    for model in sorted(folder.glob("*.xml"), key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(9), path.stem)):
        twin = model.with_suffix(".tck")
        cases.append(Case(model.stem, model, explore_all, twin) if twin.exists() else Case(model.stem, model))
    return cases


def _list(path: Path, root: Path) -> list[Case]:
    def case(row: dict[str, str]) -> Case:
        logged = row.get("logged_verdict")
        return Case(row["name"], root / row["model"], root / row["queries"] if row.get("queries") else None,
                    index=int(row["index"]),
                    log=Log(logged, float(row["logged_seconds"]), float(row["logged_mib"])) if logged else None)

    with path.open(newline="") as file:
        try:
            return [case(row) for row in csv.DictReader(file, delimiter="\t", restval="")]
        except KeyError as column:
            raise ValueError(f"{path} has no column {column}") from None
