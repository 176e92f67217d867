"""Write and check certificates: ``python -m benchmarks.certificates [NAME ...]``.

Without names, it takes the rows of the paper's tables, and the everyday and wider problems with up
to three rows and 400 atoms. The checker runs alone, in a process of its own, for at most an hour.
"""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from sage_atomic_fibers import checker
from tests import reference

_HOUR = 3600


def _seconds(case: Any, path: Path, python: str) -> tuple[float, float, float]:
    """Return the processor seconds for finding the atoms, for writing, and for the check."""
    fibers, start = reference.fibers_of(case), time.process_time()
    atoms = fibers.atomic_fibers()
    found = time.process_time()
    fibers.write_certificate(path)
    written, before = time.process_time(), os.times().children_user
    reference.check(case, reference.sides(atoms))
    command = [python, checker.__file__, str(path)]
    verdict = subprocess.run(command, check=False, stdout=subprocess.PIPE, text=True, timeout=_HOUR)
    if verdict.returncode:
        sys.exit(f"{case['name']}: status {verdict.returncode}. {verdict.stdout}")
    return found - start, written - found, os.times().children_user - before


def _usual_cases() -> list[Any]:
    paper = [case for case in reference.KNOWN if "paper_seconds" in case]
    return paper + [
        case
        for case in reference.EVERYDAY + reference.WIDER
        if len(case["matrix"]) <= 3 and case.get("count", 401) <= 400 and "convex" not in case
    ]


def main() -> None:
    """Print the times of each problem, and the worst."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a problem of tests/data")
    parser.add_argument("--python", default=sys.executable, help="what runs the checker: pypy3")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in reference.CASES]:
        parser.error(f"there is no problem {unknown[0]}")
    if not shutil.which(options.python):
        parser.error(f"there is no program {options.python}")
    rows = []
    for case in [reference.CASES[name] for name in options.names] or _usual_cases():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "proof.gz")
            try:
                rows.append(_seconds(case, path, options.python))
            except (ValueError, subprocess.TimeoutExpired) as error:
                print(f"{case['name']:24} {error}", flush=True)
                continue
            times = "find {:.2f} s, write {:.2f} s, check {:.1f} s".format(*rows[-1])
            size = f"{path.stat().st_size / 1000:,.0f} kB"
            print(f"{case['name']:24} {case['count']:7} atoms: {times}, {size}", flush=True)
    late = sum(write > 10 * find + 1 for find, write, _ in rows)
    print(f"{len(rows)} proved; writing beyond ten times finding plus a second: {late}")
    print(f"the longest check: {max((check for _, _, check in rows), default=0):.1f} s")


if __name__ == "__main__":
    main()
