#!/usr/bin/env python3
"""Runs the benchmarks, each beside its peer, and prints one Markdown table.

usage: run.py [NAME...]

A benchmark is a file `bench_NAME.py` with a function `rows()`. `docs/performance.md` has the method.
"""

import importlib
import os
import subprocess
import sys
from pathlib import Path

from harness import ROOT, Missing, Row, Run


def duration(seconds: float) -> str:
    if seconds >= 100:
        return f"{seconds:,.0f} s"
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def cells(run: Run | None) -> list[str]:
    if run is None:
        return ["", ""]
    return [duration(run.cpu), f"{run.megabytes:.0f} MB" if run.megabytes else ""]


def line(row: Row) -> str:
    ratio = row.peer.cpu / row.ours.cpu if row.peer else 0.0
    shown = f"{ratio:,.{0 if ratio >= 20 else 1}f}×" if ratio else ""
    return "| " + " | ".join([row.work, *cells(row.ours), row.peer_name, *cells(row.peer), shown, row.note]) + " |"


def main() -> int:
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    names = sys.argv[1:] or known
    if unknown := set(names) - set(known):
        sys.exit(f"no benchmark {', '.join(sorted(unknown))}; there are {', '.join(known)}")
    if "TACG" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    print("| Work | CPU time | Peak memory | Peer | CPU time | Peak memory | Ratio | Note |\n" + "|---" * 8 + "|")
    for name in names:
        try:
            for row in importlib.import_module(f"bench_{name}").rows():
                print(line(row), flush=True)
        except (Missing, ModuleNotFoundError, FileNotFoundError) as missing:
            print(f"skipped {name}, or the rest of it: {missing}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
