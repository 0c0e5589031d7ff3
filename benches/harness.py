"""What the benchmarks share: running a command, measuring it, and the rows of the report."""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TACG = os.environ.get("TACG", str(ROOT / "target" / "release" / "tacg"))


class Missing(Exception):
    """A benchmark cannot run here, for want of its data or its peer."""


@dataclass(frozen=True)
class Run:
    """One finished command. CPU time is user plus system, in seconds, start-up included."""

    cpu: float
    megabytes: float = 0.0
    wall: float = 0.0
    output: str = ""


@dataclass(frozen=True)
class Row:
    """One piece of work, done by tacg and, if it has one, by a peer."""

    work: str
    ours: Run
    peer_name: str = ""
    peer: Run | None = None
    note: str = ""


def folder(variable: str) -> Path:
    """The folder that an environment variable names."""
    if not os.environ.get(variable):
        raise Missing(f"{variable} is not set; docs/data.md says what it names")
    path = Path(os.environ[variable]).resolve()
    if not path.is_dir():
        raise Missing(f"{variable} names {path}, which is no folder; docs/data.md says what it should hold")
    return path


def median(runs: Iterable[Run], key: Callable[[Run], float] = lambda run: run.cpu) -> Run:
    """The middle run by CPU time, or by `key`; of two in the middle, the slower."""
    ordered = sorted(runs, key=key)
    return ordered[len(ordered) // 2]


def measure(command: Sequence[str | Path], stdin: str = "", repeat: int = 1) -> Run:
    """The run with the median CPU time. Exit status 1, a rejected input, is no failure."""
    return median(_once([str(part) for part in command], stdin) for _ in range(repeat))


def _once(command: list[str], stdin: str) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        given, written, report = (Path(scratch, name) for name in ("in", "out", "time"))
        given.write_text(stdin, encoding="utf-8")
        # A child's peak memory starts from its parent's, so a small program, GNU time, starts it.
        with given.open("rb") as source, written.open("wb") as sink:
            start = time.perf_counter()
            try:
                timed = ["time", "-f", "%M", "-o", str(report), *command]
                child = subprocess.Popen(timed, stdin=source, stdout=sink)
            except FileNotFoundError as error:
                raise Missing("GNU time is not installed") from error
            _, status, usage = os.wait4(child.pid, 0)
            wall = time.perf_counter() - start
            child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode == 127:
            raise Missing(f"{command[0]} is not installed")
        if child.returncode not in (0, 1):
            raise RuntimeError(f"{' '.join(command)[:200]} exited with {child.returncode}")
        kilobytes = report.read_text().split()[-1]
        output = written.read_text(encoding="utf-8")
        return Run(usage.ru_utime + usage.ru_stime, int(kilobytes) / 1024, wall, output)


def agree(work: str, ours: object, theirs: object) -> None:
    """Stops the benchmark unless both sides gave the same answers."""
    if ours != theirs:
        raise RuntimeError(f"{work}: the answers differ: {str(ours)[:300]} against {str(theirs)[:300]}")
