"""What a user waits for: ``decon wiener`` from file to file, as a process of its own."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from harness.bench.processes import Command, Cost, cost_of, median_cost, run_together
from harness.bench.report import Row
from pyport.decon.wiener import wiener_deconvolution
from pyport.io import Traces, read_traces, write_traces

ONE_WORKER, TWO_WORKERS, ONE_GATHER = "File to file", "File on two workers", "File of one gather"
NAMES = (ONE_WORKER, TWO_WORKERS, ONE_GATHER)

_TRACES, _SAMPLES, _DT, _LENGTH = 100, 1500, 0.004, 0.16
_GATHER_BYTES = _TRACES * (240 + 4 * _SAMPLES)
_ROUNDS = 5
_BARE_SCRIPT = """
import numba, numpy

@numba.njit(cache=True)
def doubled(values):
    return values + values

doubled(numpy.ones(3))
"""


def bytes_needed(gathers: int) -> int:
    """Return the room on disk for the file, one half of it, and an output."""
    return 5 * (gathers + 1) * _GATHER_BYTES // 2


def time_file_jobs(folder: Path, gathers: int, names: Sequence[str]) -> Iterator[Row]:
    """Time the named jobs in an empty folder, on an SU file of an even number of gathers."""
    job = _Job(folder, gathers)
    rows = {
        ONE_WORKER: job.beside_a_copy,
        TWO_WORKERS: job.on_two_workers,
        ONE_GATHER: job.start_up,
    }
    return (rows[name]() for name in names)


class _Job:
    """The large file repeats one gather, so its output must repeat that gather's, byte for byte."""

    def __init__(self, folder: Path, gathers: int) -> None:
        self._folder, self._gathers = folder, gathers
        self._gather, self._out, self._other = (folder / f"{n}.su" for n in ("in", "out", "other"))
        data = np.random.default_rng(1).standard_normal((_TRACES, _SAMPLES), np.float32)
        write_traces(self._gather, Traces(data, _DT))
        self._first_call = cost_of(lambda: run_together(_decon(self._gather, self._out))).wall
        expected = wiener_deconvolution(data, _DT, _LENGTH)
        self._is_right = np.array_equal(read_traces(self._out).data, expected)
        self._expected = self._out.read_bytes()
        self._out.unlink()

    def beside_a_copy(self) -> Row:
        whole = self._repeated(self._gathers)

        def copy() -> None:
            # Not copyfile, which some file systems do without touching the bytes.
            with whole.open("rb") as source, (self._folder / "copy").open("wb") as target:
                shutil.copyfileobj(source, target, 2**20)
                # The command also waits until its output is on the disk.
                target.flush()
                os.fsync(target.fileno())

        theirs, ours = self._alternate(copy, lambda: run_together(_decon(whole, self._out)))
        size = (
            f"{self._describe(self._gathers)}, on one worker, beside a plain copy. Processor "
            f"time; on the clock {ours.wall:.2f} s beside {theirs.wall:.2f} s"
        )
        return self._row(ONE_WORKER, "copy", 0.0, size, theirs.cpu, ours.cpu)

    def on_two_workers(self) -> Row:
        whole, half = self._repeated(self._gathers), self._repeated(self._gathers // 2)
        one, theirs, ours = self._alternate(
            lambda: run_together(_decon(whole, self._out)),
            lambda: run_together(_decon(half, self._other), _decon(half, self._folder / "2.su")),
            lambda: run_together(_decon(whole, self._out, workers=2)),
        )
        size = (
            f"{self._describe(self._gathers)}, beside two processes that take half each and gain "
            f"{one.wall / theirs.wall:.2f}x. Time on the clock"
        )
        gain = one.wall / ours.wall
        return self._row(TWO_WORKERS, "processes", 0.9, size, theirs.wall, ours.wall, gain)

    def start_up(self) -> Row:
        script = self._folder / "bare.py"
        script.write_text(_BARE_SCRIPT)
        run_together([sys.executable, script])
        theirs, ours = self._alternate(
            lambda: run_together([sys.executable, script]),
            lambda: run_together(_decon(self._gather, self._out)),
            gathers=1,
        )
        size = (
            f"{self._describe(1)}, beside a script that only loads one cached Numba kernel. "
            "Time on the clock"
        )
        return self._row(ONE_GATHER, "numba", 0.8, size, theirs.wall, ours.wall)

    def _repeated(self, gathers: int) -> Path:
        path, content = self._folder / f"input-{gathers}.su", self._gather.read_bytes()
        if not path.exists():
            with path.open("wb") as file:
                file.writelines([content] * gathers)
        return path

    def _alternate(self, *sides: Callable[[], None], gathers: int = 0) -> list[Cost]:
        """Time the sides in turn. What each writes is checked and deleted off the clock."""
        inputs, costs = set(self._folder.iterdir()), []
        for side in sides * _ROUNDS:
            costs.append(cost_of(side))
            written = set(self._folder.iterdir()) - inputs
            if results := [path for path in written if path.suffix == ".su"]:
                count = (gathers or self._gathers) // len(results)
                self._is_right &= all(self._repeats_the_gather(path, count) for path in results)
            for path in written:
                path.unlink()
        return [median_cost(costs[number :: len(sides)]) for number in range(len(sides))]

    def _repeats_the_gather(self, path: Path, gathers: int) -> bool:
        with path.open("rb") as file:
            same = all(file.read(len(self._expected)) == self._expected for _ in range(gathers))
            return same and not file.read(1)

    def _describe(self, gathers: int) -> str:
        return (
            f"decon wiener with {round(_LENGTH / _DT)} lags on {gathers * _TRACES:,} traces of "
            f"{_SAMPLES:,} samples in SU ({gathers * _GATHER_BYTES / 1e6:,.1f} MB)"
        )

    def _row(
        self,
        name: str,
        baseline: str,
        target: float,
        size: str,
        theirs: float,
        ours: float,
        two_thread_gain: float | None = None,
    ) -> Row:
        return Row(
            name=name,
            baseline=baseline,
            target=target,
            size=size,
            gain="",
            ratio=theirs / ours,
            their_seconds=theirs,
            our_seconds=ours,
            first_call_seconds=self._first_call,
            two_thread_gain=two_thread_gain,
            agrees=self._is_right,
            agreement=f"the output {'equals' if self._is_right else 'differs from'} the library's",
        )


def _decon(source: Path, target: Path, workers: int = 1) -> Command:
    options = ["--length", str(_LENGTH), "--workers", str(workers)]
    return [sys.executable, "-P", "-m", "harness", "decon", "wiener", source, target, *options]
