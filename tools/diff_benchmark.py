"""Time `seisport diff` beside numdiff on generated texts, and measure the memory of both.

    python tools/diff_benchmark.py [--megabytes 20] [--rounds 3]

numdiff is the Debian package of that name; without it only our side is shown. Each figure is
processor time with start-up, the median of alternating rounds. Both must give the known verdict.
"""

import argparse
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

RELATIVE = ("--tolerance", "1e-5", "--scale", "relative")


def _table(values: Sequence[float]) -> str:
    return "".join(f"{each:16.7E}" for each in values) + "\n"


def _ragged(values: Sequence[float]) -> str:
    """Sizes and signs vary, so that hardly two lines have the same shape."""
    return "".join(f"{each * abs(each):18.9f}" for each in values) + "\n"


def _column(values: Sequence[float]) -> str:
    return "".join(f"{each:14.6E}\n" for each in values)


def _log(values: Sequence[float]) -> str:
    names = ("ENERGY", "RESIDUAL", "LARGEST VELOCITY")
    pairs = zip(names, values[::2], values[1::2], strict=True)
    return "".join(f" {name:16} = {a:15.7E} AT {b:15.7E} KM\n" for name, a, b in pairs)


def _listed(values: Sequence[float]) -> str:
    return "".join(f"{each:26.16E}" for each in values) + "\n"


@dataclass(frozen=True)
class Job:
    """How six values are printed, the share by which B's differ, and the options of ``diff``."""

    name: str
    form: Callable[[Sequence[float]], str]
    change: float
    options: Sequence[str] = RELATIVE
    status: int = 0


JOBS = [
    Job("A table, equal", _table, 0.0),
    Job("A table, every number moved", _table, 2e-6),
    Job("The same, beside the peak", _table, 2e-6, ("--tolerance", "1e-5")),
    Job("The same, in digits", _table, 2e-6, ("--tolerance", "300", "--scale", "digit")),
    Job("A table, every number wrong", _table, 1e-3, status=1),
    Job("An F table, beside the peak", _ragged, 2e-6, ("--tolerance", "1e-5")),
    Job("One number a line, moved", _column, 2e-6),
    Job("A log with words, moved", _log, 2e-6),
    Job("The same, beside the peak", _log, 2e-6, ("--tolerance", "1e-5")),
    Job("Doubles, moved in the last bits", _listed, 4e-16),
]


def write_texts(job: Job, megabytes: float, paths: Sequence[Path]) -> None:
    """Write A and B by lines, so that this process stays smaller than those it measures."""
    draw = random.Random(0)
    with paths[0].open("w") as first, paths[1].open("w") as second:
        written = 0
        while written < megabytes * 1e6:
            values = [draw.gauss(0, 100) for _ in range(6)]
            written += first.write(job.form(values))
            second.write(job.form([each * (1 + job.change) for each in values]))


def measure(command: Sequence[str | Path], expected_status: int) -> tuple[float, float]:
    """Run a command, and return its processor seconds and its peak memory in megabytes."""
    threads = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=os.environ | threads)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != expected_status:
        sys.exit(f"{command} gave status {process.returncode}, not {expected_status}")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * bytes_per_unit / 1e6


def row(job: Job, paths: Sequence[Path], rounds: int) -> str:
    """Race on one job, and return its line of the table."""
    commands: list[list[str | Path]] = [[sys.executable, "-m", "harness", "diff", *job.options]]
    if shutil.which("numdiff"):
        # Not quiet: numdiff could then stop at the first difference, while ours finds the worst.
        commands.append(["numdiff", "--relative-tolerance=1e-5", "--absolute-tolerance=2e-9"])
    costs = [[measure([*each, *paths], job.status) for each in commands] for _ in range(rounds)]
    seconds = [statistics.median(cpu for cpu, _ in side) for side in zip(*costs, strict=True)]
    memory = max(ours[1] for ours, *_ in costs)
    theirs = f"{seconds[1]:.1f} s | {seconds[1] / seconds[0]:.1f}" if seconds[1:] else "absent | "
    return f"| {job.name} | {seconds[0]:.1f} s | {theirs} | {memory:.0f} MB |"


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description="Time seisport diff beside numdiff.")
    parser.add_argument("--megabytes", type=float, default=20, help="the size of each text")
    parser.add_argument("--rounds", type=int, default=3)
    asked = parser.parse_args()
    print("| Texts | Ours | numdiff | Its time over ours | Our memory |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "a.txt"), Path(folder, "b.txt")
        for job in JOBS:
            write_texts(job, asked.megabytes, paths)
            print(row(job, paths, asked.rounds), flush=True)


if __name__ == "__main__":
    main()
