"""An open file of traces, whatever its format, from which blocks are read."""

import itertools
import math
from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyport._checks import window_slice
from pyport.arrays import Doubles, Floats
from pyport.errors import InputError
from pyport.io.reals import UNDEFINED
from pyport.io.segy_su.headers import DEAD, IDENTITY, FileHeader, get
from pyport.io.segy_su.identities import are_auxiliary
from pyport.io.segy_su.samples import Bytes

# Half a megabyte of float32: a method's temporaries stay small even on many cores.
BLOCK_SAMPLES = 2**17
MAX_SAMPLES = 2**24


class Stored(NamedTuple):
    """What a format holds for a run of traces. Most formats have only the samples."""

    data: Floats
    headers: Bytes | None = None
    starts: Doubles | None = None


@dataclass(frozen=True)
class Block:
    """Traces with their indices in the file, their start times and perhaps their headers.

    ``all_seismic`` overrules headers that call a trace auxiliary.
    """

    data: Floats
    indices: NDArray[np.intp]
    starts: Doubles
    headers: Bytes | None = None
    all_seismic: bool = False

    @property
    def auxiliary(self) -> NDArray[np.bool_]:
        """Which traces are time breaks, sweeps and the like."""
        if self.headers is None or self.all_seismic:
            return np.zeros(len(self.data), bool)
        return are_auxiliary(self.headers)

    @property
    def live(self) -> NDArray[np.bool_]:
        """Which traces a method works on: those not all zeros, flagged dead or auxiliary."""
        # One sample settles most traces, and is far quicker than all of them.
        live = self.data[:, self.data.shape[1] // 2] != 0
        if not live.all():
            live[~live] = (self.data[~live] != 0).any(axis=1)
        if self.headers is not None:
            live &= (get(self.headers, IDENTITY) != DEAD) & ~self.auxiliary
        return np.asarray(live)

    def take(self, rows: Any) -> "Block":
        """Return the traces that a slice or mask selects."""
        headers = None if self.headers is None else self.headers[rows]
        return Block(
            self.data[rows], self.indices[rows], self.starts[rows], headers, self.all_seismic
        )

    def first_bad_sample(self) -> str | None:
        """Say where the first NaN or infinity is, counting from 1."""
        finite = np.isfinite(self.data)
        if finite.all():
            return None
        row, column = np.unravel_index(finite.argmin(), finite.shape)
        kind = "NaN" if np.isnan(self.data[row, column]) else "infinite"
        return f"trace {self.indices[row] + 1}, sample {column + 1} is {kind}"

    def zeroed(self) -> "Block":
        """Return the block with zeros for NaN and infinity."""
        return replace(self, data=np.nan_to_num(self.data, nan=0.0, posinf=0.0, neginf=0.0))


def join(blocks: Sequence[Block]) -> Block:
    """Put blocks end to end."""
    headers = [block.headers for block in blocks if block.headers is not None]
    return Block(
        np.concatenate([block.data for block in blocks]),
        np.concatenate([block.indices for block in blocks]),
        np.concatenate([block.starts for block in blocks]),
        np.concatenate(headers) if headers else None,
        blocks[0].all_seismic,
    )


@dataclass(frozen=True)
class Source:
    """A file's description, and ``load(first, stop)``, which reads those traces.

    ``shape`` ends with the samples in a trace. ``start_time`` is the first trace's, and every
    trace's if ``one_start`` is set or the format has no others. ``remarks`` are what a user should
    be told about how the file was read. ``names`` label the traces of a table.

    A pipe has ``counter``, which gives its number of traces once it has ended, in place of the
    first number of ``shape``. Its loads must not go back before the start of the previous one.
    """

    name: str
    format: str
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    load: Callable[[int, int], Stored]
    dt: float | None = None
    start_time: float = 0.0
    one_start: bool = False
    header: FileHeader = field(default_factory=FileHeader)
    remarks: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    counter: Callable[[], int] | None = None
    all_seismic: bool = False

    def __post_init__(self) -> None:
        if 0 in self.shape:
            raise InputError(f"{self.name} holds no samples: its shape is {self.shape}")
        if self.samples > MAX_SAMPLES:
            raise InputError(
                f"{self.name} has traces of {self.samples} samples; the limit is {MAX_SAMPLES}"
            )

    @property
    def is_pipe(self) -> bool:
        """Whether the traces come once, in order, and in a number not known beforehand."""
        return self.counter is not None

    @property
    def count(self) -> int:
        """The number of traces."""
        return self.counter() if self.counter else math.prod(self.shape[:-1])

    @property
    def samples(self) -> int:
        """The number of samples in a trace."""
        return self.shape[-1]

    @property
    def block_traces(self) -> int:
        """Traces in a block. It depends on the file alone, so results do not vary by machine."""
        traces = max(1, BLOCK_SAMPLES // self.samples)
        # The recursive filters work on 64 traces at a time.
        return min(traces if traces < 64 else traces - traces % 64, 4096)

    def interval(self) -> float:
        """Return the sample interval, which is never guessed."""
        if self.dt is None:
            raise InputError(
                f"{self.name} states no usable sample interval; give it in seconds with --dt"
            )
        return self.dt

    def read(self, first: int, stop: int) -> Block:
        """Read the traces from index ``first`` up to ``stop``, or to the end."""
        data, headers, starts = self.load(first, stop if self.is_pipe else min(stop, self.count))
        if starts is None or self.one_start:
            starts = np.full(len(data), self.start_time)
        return Block(data, np.arange(first, first + len(data)), starts, headers, self.all_seismic)

    def firsts(self, size: int) -> Iterable[int]:
        """Return where blocks of ``size`` traces begin; without end for a pipe."""
        return itertools.count(0, size) if self.is_pipe else range(0, self.count, size)

    def blocks(self) -> Generator[Block]:
        """Read the whole file, a block at a time."""
        for first in self.firsts(self.block_traces):
            block = self.read(first, first + self.block_traces)
            if not len(block.data):
                return
            yield block

    def part(self, first: int, stop: int) -> "Source":
        """Return the traces from index ``first`` up to ``stop`` as a file of their own."""
        return replace(
            self,
            shape=(stop - first, self.samples),
            load=lambda begin, end: self.load(first + begin, first + end),
            start_time=float(self.read(first, first + 1).starts[0]),
            names=self.names[first:stop],
        )

    def chosen(self, indices: Sequence[int] | NDArray[np.intp]) -> "Source":
        """Return the traces with these indices, in this order, as a file of their own."""
        rows = np.asarray(indices, np.intp)

        def load(first: int, stop: int) -> Stored:
            wanted = rows[first:stop]
            runs = np.split(wanted, np.flatnonzero(np.diff(wanted) != 1) + 1)
            block = join([self.read(int(run[0]), int(run[-1]) + 1) for run in runs])
            return Stored(block.data, block.headers, block.starts)

        narrowed = replace(self, shape=(len(rows), self.samples), load=load)
        names = tuple(self.names[row] for row in rows) if self.names else ()
        return replace(narrowed, start_time=float(narrowed.read(0, 1).starts[0]), names=names)

    def during(self, window: tuple[float, float] | None) -> "Source":
        """Return the part of the first trace within two record times, and those times of the rest.

        A trace that starts later or ends earlier than the first has zeros where it has no samples.
        """
        if window is None:
            return self
        dt = self.interval()
        gate = window_slice("window", window, dt, self.samples, self.start_time)
        samples, start = gate.stop - gate.start, round(self.start_time + gate.start * dt, 9)

        def load(first: int, stop: int) -> Stored:
            block = self.read(first, stop)
            skipped = np.rint((start - block.starts) / dt).astype(np.intp)
            columns = skipped[:, None] + np.arange(samples)
            inside = columns.clip(0, self.samples - 1)
            data = np.where(columns == inside, np.take_along_axis(block.data, inside, 1), 0)
            return Stored(data, block.headers, np.round(block.starts + skipped * dt, 9))

        return replace(self, shape=(*self.shape[:-1], samples), load=load, start_time=start)

    def followed_by(self, other: "Source") -> "Source":
        """Return a file in which each trace runs on into its fellow in ``other``."""
        sizes = [(each.count, each.samples, each.dt) for each in (self, other)]
        if sizes[0] != sizes[1]:
            raise InputError(
                f"{self.name} and {other.name} must match in traces, samples and interval, "
                f"but have {sizes[0]} and {sizes[1]}"
            )

        def load(first: int, stop: int) -> Stored:
            stored = self.load(first, stop)
            return stored._replace(data=np.hstack([stored.data, other.load(first, stop).data]))

        return replace(self, shape=(*self.shape[:-1], 2 * self.samples), load=load)

    def spread(self, most: int, first: int = 0, stop: int | None = None) -> range:
        """Choose at most ``most`` evenly spaced traces, and fewer if they are very long."""
        stop = self.count if stop is None else stop
        most = max(1, min(most, 16 * BLOCK_SAMPLES // self.samples))
        return range(first, stop, -((first - stop) // most))

    def pick(self, indices: range) -> Block:
        """Read the chosen traces."""
        if indices.step == 1:
            return self.read(indices.start, indices.stop)
        return join([self.read(index, index + 1) for index in indices])


def in_memory(name: str, format: str, data: Floats, headers: Bytes | None = None) -> Source:
    """Wrap (traces, samples) that are already loaded."""

    def load(first: int, stop: int) -> Stored:
        return Stored(data[first:stop], None if headers is None else headers[first:stop])

    return Source(name, format, data.shape, data.dtype, load)


def undefined_remarks(samples: Floats) -> list[str]:
    """Remark on a workstation's mark for no data, which in a binary file is copied as it is."""
    with np.errstate(invalid="ignore"):
        # IBM floats hold it only to six digits.
        marks = np.count_nonzero((samples > 0.99999 * UNDEFINED) & (samples < 1.00001 * UNDEFINED))
    remark = f"it holds {UNDEFINED:g}, which usually marks undefined samples, but is read as data"
    return [f"{remark}; export it with zeros or NaN in their place"] if marks else []


def read_bytes(path: Path, offset: int, size: int) -> Bytes:
    """Read exactly ``size`` bytes. Mapping the file instead would count it all as memory used."""
    buffer = np.empty(size, np.uint8)
    try:
        with path.open("rb") as file:
            file.seek(offset)
            found = file.readinto(buffer.data)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if found != size:
        raise InputError(
            f"{path} is cut short: expected {size} bytes from byte {offset}, found {found}"
        )
    return buffer
