"""Timing of whole processes, start-up included."""

import os
import resource
import shlex
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from pyport.errors import InputError

Command = Sequence[str | Path]

_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


@dataclass(frozen=True)
class Cost:
    """Seconds on the clock, and of processor time (user and system, on all cores)."""

    wall: float
    cpu: float


def cost_of(work: Callable[[], object]) -> Cost:
    """Measure some work, and the processes that it starts and waits for."""
    wall, cpu = time.perf_counter(), _cpu_seconds()
    work()
    return Cost(time.perf_counter() - wall, _cpu_seconds() - cpu)


def median_cost(costs: Sequence[Cost]) -> Cost:
    """Return the median of each kind of time."""
    return Cost(
        wall=statistics.median(each.wall for each in costs),
        cpu=statistics.median(each.cpu for each in costs),
    )


def run_together(*commands: Command) -> None:
    """Start commands at once and wait for all. One that fails ends the benchmark."""
    started = [
        subprocess.Popen(
            command,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            env=os.environ | _ONE_THREAD,
            text=True,
        )
        for command in commands
    ]
    complaints = [process.communicate()[1] for process in started]
    for command, process, said in zip(commands, started, complaints, strict=True):
        if process.returncode:
            raise InputError(f"{shlex.join(map(str, command))} failed: {said.strip()[-500:]}")


def _cpu_seconds() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)
