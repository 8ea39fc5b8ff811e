"""Inverting a file of any size, in runs of neighbouring traces."""

import contextlib
import functools
import threading
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.ndimage import gaussian_filter1d

from pyport._checks import require_between
from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.inversion.blocky import invert_line, invert_trace
from pyport.inversion.model import BlockyModel
from pyport.inversion.record import Record
from pyport.inversion.source import Trapezoid
from pyport.io.source import BLOCK_SAMPLES, Block, Source
from pyport.streaming.scheduling import map_in_order
from pyport.streaming.steps import finite

# Without a guess, each run of this many traces starts afresh, so runs can go side by side.
_RUN = 64
_SHARED = ("scale", "phase", "wavelet")


@dataclass(frozen=True)
class Inverted:
    """A run's impedance, and for each live trace its index, model and fit."""

    block: Block
    models: dict[int, BlockyModel]
    misfits: list[float]
    unconverged: int


@dataclass(frozen=True)
class Inverter:
    """The settings of ``invert_line``. ``trend`` is rows of times and background impedance."""

    dt: float
    wavelet: Trapezoid | Doubles
    guess: BlockyModel | None
    trend: Doubles | float
    scale: float | None
    solve: tuple[str, ...]
    settings: Mapping[str, Any] = field(default_factory=dict)

    def calibrated(self, source: Source) -> "Inverter":
        """Settle what all traces share: the scale, and the wavelet if it is to be solved for."""
        sample = finite(source.pick(source.spread(200)), source.name)
        live = sample.take(sample.live) if sample.live.any() else sample
        record = Record.checked(self.dt, source.samples, source.start_time, self.wavelet)
        scale = record.scale_for(live.data.astype(np.float64), self.scale)
        if not set(_SHARED) & set(self.solve):
            return replace(self, scale=scale)
        known = replace(self, scale=scale)._arguments(source.samples, float(live.starts[0]))
        found = invert_trace(live.data[0], self.dt, self.wavelet, self.guess, **known)
        rest = tuple(name for name in self.solve if name not in _SHARED)
        return replace(self, wavelet=found.wavelet, scale=found.scale, solve=rest)

    def __call__(self, block: Block, progress: Callable[[int], object] | None = None) -> Inverted:
        """Invert a run. Dead traces pass through."""
        data, live = block.data.copy(), block.live
        models: dict[int, BlockyModel] = {}
        misfits: list[float] = []
        unconverged = 0
        for start in np.unique(block.starts[live]):
            rows = live & (block.starts == start)
            known = self._arguments(data.shape[1], float(start))
            line = invert_line(
                block.data[rows], self.dt, self.wavelet, self.guess, progress=progress, **known
            )
            data[rows] = line.impedance
            models |= dict(zip(block.indices[rows].tolist(), line.models, strict=True))
            misfits += line.misfit.tolist()
            unconverged += int((~line.converged).sum())
        return Inverted(
            replace(block, data=data), dict(sorted(models.items())), misfits, unconverged
        )

    def _arguments(self, samples: int, start: float) -> dict[str, Any]:
        times = start + self.dt * np.arange(samples)
        trend = self.trend
        background = np.interp(times, *trend) if isinstance(trend, np.ndarray) else trend
        shared = {"solve": self.solve, "scale": self.scale, "start_time": start}
        return {**self.settings, **shared, "background": background}


def invert_runs(
    inverter: Inverter,
    source: Source,
    workers: int | None,
    scheduler: str | None,
    advance: Callable[[int], object],
) -> Generator[Inverted]:
    """Yield the results in the order of the file, telling ``advance`` of traces done.

    A guess describes the first trace, so with one the runs are long and follow each other, each
    starting from the last model of the one before.
    """
    size = _RUN if inverter.guess is None else max(_RUN, 8 * BLOCK_SAMPLES // source.samples)
    runs = (
        finite(source.read(first, first + size), source.name)
        for first in range(0, source.count, size)
    )
    abandoned = threading.Event()

    def after_trace(_: int) -> None:
        # A run can take minutes, which an interrupted command should not wait for.
        if abandoned.is_set():
            raise CancelledError
        advance(1)

    try:
        for batch in [runs] if inverter.guess is None else ([run] for run in runs):
            # Workers elsewhere cannot report each trace.
            task = functools.partial(inverter, progress=None if scheduler else after_trace)
            with contextlib.closing(map_in_order(task, batch, workers, scheduler)) as results:
                for result in results:
                    advance(len(result.block.data) - (0 if scheduler else len(result.models)))
                    yield result
            if inverter.guess is not None:
                inverter = replace(inverter, guess=[inverter.guess, *result.models.values()][-1])
    finally:
        abandoned.set()


def smooth_trend(source: Source, dt: float, smoothing: float) -> Doubles:
    """Return times and a trace of impedance, under a Gaussian of ``smoothing`` seconds."""
    require_between("smoothing", smoothing, 0.0)
    values, step = source.read(0, 1).data[0].astype(np.float64), source.dt or dt
    if source.count != 1 or not (np.isfinite(values) & (values > 0)).all():
        raise InputError(f"{source.name} must hold one trace of impedance, above zero throughout")
    if smoothing:
        width = min(smoothing / step, len(values))
        values = np.exp(gaussian_filter1d(np.log(values), width, mode="nearest"))
    return np.array([source.start_time + step * np.arange(len(values)), values])
