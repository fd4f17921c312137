#!/usr/bin/env python3
"""certify.py SUITE [OPTION...]: has lazyta write certificates for the models of a suite, and checks them all.

SUITE is a folder with an expected.tsv. The options go to lazyta. It fails if a certificate is refused, or if a verdict
comes without one for any reason but a stopwatch or `bounds`.
"""
import json
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

BUILD = Path(__file__).resolve().parent.parent / "build"


def run(command: list[str]) -> tuple["subprocess.CompletedProcess[str]", int]:
    """Also gives the processor time that the command took, in milliseconds."""
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    process = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    return process, round(1000 * (used() - before))


def certify(model: str, queries: list[str], options: list[str], totals: Counter[str]) -> list[str]:
    """Returns what went wrong."""
    with tempfile.TemporaryDirectory() as folder:
        search, search_ms = run([str(BUILD / "lazyta"), "--json", "--certificate", folder, *options, model, *queries])
        faults = [f"lazyta ended with signal {-search.returncode}"] if search.returncode < 0 else []
        for result in map(json.loads, search.stdout.split("\n")[:-1]):
            answered = result["verdict"] in ("satisfied", "not_satisfied")
            cause = result.get("no_certificate", "")
            if answered and cause and not any(word in cause for word in ("intervals of bounds", "stopwatches")):
                faults.append(f"query {result['index']} has no certificate: {cause}")
        sizes = [file.stat().st_size for file in Path(folder).iterdir()]
        if not sizes:
            return faults
        check, check_ms = run([str(BUILD / "lazyta-certify"), model, folder, *queries])
    totals.update(models=1, certificates=len(sizes), bytes=sum(sizes), search_ms=search_ms, check_ms=check_ms)
    if check.returncode != 0:
        faults += [line for line in check.stdout.split("\n") if "REFUSED" in line] or [check.stderr]
    return faults


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    suite = Path(sys.argv[1])
    rows = [line.split("\t") for line in (suite / "expected.tsv").read_text().split("\n")[1:] if line]
    totals: Counter[str] = Counter()
    for model, queries in sorted({(row[0], row[1]) for row in rows}):
        query_file = [] if queries == "-" else [str(suite / queries)]
        for fault in certify(str(suite / model), query_file, sys.argv[2:], totals):
            print(f"{model}: {fault}", flush=True)
            totals["faults"] += 1
    print(f"{totals['certificates']} certificates of {totals['models']} models, {totals['bytes']} bytes; "
          f"lazyta {totals['search_ms']} ms, lazyta-certify {totals['check_ms']} ms; {totals['faults']} faults")
    return 1 if totals["faults"] or not totals["certificates"] else 0


if __name__ == "__main__":
    sys.exit(main())
