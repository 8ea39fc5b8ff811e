"""Inverting a file of any size: for layers in runs of traces, or as a section in tiles."""

import contextlib
import functools
import threading
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from pyport._checks import window_slice
from pyport.arrays import Doubles
from pyport.inversion.blocky import invert_line, invert_trace
from pyport.inversion.forward import Multiples
from pyport.inversion.model import BlockyModel
from pyport.inversion.record import Record
from pyport.inversion.section import invert_section
from pyport.inversion.source import Trapezoid
from pyport.io.source import BLOCK_SAMPLES, Block, Source
from pyport.streaming.background import Background
from pyport.streaming.scheduling import map_in_order
from pyport.streaming.steps import finite
from pyport.streaming.structure import WellBackground
from pyport.streaming.tiles import Tile, fade, tiles

# Without a guess, each run of this many traces starts afresh, so runs can go side by side.
_RUN = 64
_SHARED = ("scale", "phase", "wavelet")

Advance = Callable[[int], object]
Trend = Background | WellBackground | float
# Traces, and their background: one value, or one for each sample.
Piece = tuple[Block, Doubles | float]


@dataclass(frozen=True)
class Inverted:
    """Traces as they were read, with their impedance and their synthetic.

    ``unconverged`` counts traces. ``models`` are those of live traces, by index in the file.
    ``noise`` is the share that a section was taken to have, and ``background`` its start.
    """

    block: Block
    impedance: Doubles
    synthetic: Doubles
    background: Doubles
    unconverged: int = 0
    models: dict[int, BlockyModel] = field(default_factory=dict)
    noise: float = 0.0


@dataclass(frozen=True)
class Recording:
    """What both methods are told of the traces. Only the ``window`` of record time is fitted."""

    dt: float
    wavelet: Trapezoid | Doubles
    scale: float | None
    multiples: Multiples
    window: tuple[float, float] | None

    def gate(self, samples: int, start: float) -> slice:
        """Return the samples to fit in a trace that starts at ``start``."""
        return window_slice("window", self.window, self.dt, samples, start)

    def record(self, samples: int) -> Record:
        """Return the wavelet's band, for traces of this many samples."""
        return Record.checked(self.dt, samples, 0.0, self.wavelet)

    def scaled(self, source: Source) -> "Recording":
        """Check or choose the scale, which all traces share."""
        live = _live_sample(source.during(self.window))
        record = self.record(live.data.shape[1])
        return replace(self, scale=record.scale_for(live.data.astype(np.float64), self.scale))


@dataclass(frozen=True)
class SectionInverter:
    """``invert_section`` on a tile. ``settings`` are its other arguments."""

    recording: Recording
    settings: Mapping[str, Any]

    def __call__(self, task: tuple[Tile, Doubles | float]) -> tuple[Inverted, int]:
        """Invert a tile; also return how many of its traces the next one shares."""
        (tile, background), recording = task, self.recording
        block = tile.block
        gate = recording.gate(block.data.shape[1], float(block.starts[0]))
        impedance, synthetic = np.full(block.data.shape, background), np.zeros(block.data.shape)
        found = invert_section(
            np.where(block.live[:, None], block.data[:, gate], 0.0),
            recording.dt,
            recording.wavelet,
            impedance[:, gate],
            scale=recording.scale,
            multiples=recording.multiples,
            **self.settings,
        )
        impedance[:, gate], synthetic[:, gate] = found.impedance, found.synthetic
        unconverged = (
            0 if found.converged else int((~found.dead[: len(block.data) - tile.shared]).sum())
        )
        trend = np.broadcast_to(background, block.data.shape)
        result = Inverted(block, impedance, synthetic, trend, unconverged, noise=found.noise)
        return result, tile.shared

    def invert(
        self,
        source: Source,
        background: Trend,
        workers: int | None,
        scheduler: str | None,
        advance: Advance,
    ) -> Generator[Inverted]:
        """Yield each trace's result once, in the order of the file, telling ``advance``."""
        tasks = ((tile, _piece(tile.block, source, background)[1]) for tile in tiles(source))
        impedance = synthetic = np.empty((0, source.samples))
        with contextlib.closing(map_in_order(self, tasks, workers, scheduler)) as results:
            for result, shared in results:
                fade(impedance, result.impedance)
                fade(synthetic, result.synthetic)
                done = len(result.impedance) - shared
                impedance, synthetic = result.impedance[done:], result.synthetic[done:]
                advance(done)
                yield replace(
                    result,
                    block=result.block.take(slice(done)),
                    impedance=result.impedance[:done],
                    synthetic=result.synthetic[:done],
                    background=result.background[:done],
                )


@dataclass(frozen=True)
class LayerInverter:
    """``invert_line`` on a run of traces. ``settings`` are its other arguments."""

    recording: Recording
    guess: BlockyModel | None
    solve: tuple[str, ...]
    settings: Mapping[str, Any]

    def calibrated(self, source: Source, background: Trend) -> "LayerInverter":
        """Solve on the first live trace for the scale and wavelet, if they are unknowns."""
        if not set(_SHARED) & set(self.solve):
            return self
        block, trend = _piece(_live_sample(source).take(slice(1)), source, background)
        gate = self.recording.gate(source.samples, float(block.starts[0]))
        found = invert_trace(
            block.data[0, gate],
            background=trend[0, gate] if isinstance(trend, np.ndarray) else trend,
            **self._arguments(float(block.starts[0]), gate),
        )
        return replace(
            self,
            recording=replace(self.recording, wavelet=found.wavelet, scale=found.scale),
            solve=tuple(name for name in self.solve if name not in _SHARED),
        )

    def __call__(self, piece: Piece, progress: Advance | None = None) -> Inverted:
        """Invert a run. A guess leaves no background, so dead traces then stay as they are."""
        block, trend = piece
        shape, live = block.data.shape, block.live
        impedance = np.full(shape, trend if self.guess is None else block.data, np.float64)
        synthetic, unconverged = np.zeros(shape), 0
        models: dict[int, BlockyModel] = {}
        for start in np.unique(block.starts[live]).tolist():
            gate = self.recording.gate(shape[1], start)
            rows = live & (block.starts == start) & block.data[:, gate].any(axis=1)
            if not rows.any():
                continue
            line = invert_line(
                block.data[rows, gate],
                background=trend[rows, gate] if isinstance(trend, np.ndarray) else trend,
                progress=progress,
                **self._arguments(start, gate),
            )
            if self.guess is not None:
                outside = ((0, 0), (gate.start, shape[1] - gate.stop))
                impedance[rows] = np.pad(line.impedance, outside, "edge")
            impedance[rows, gate], synthetic[rows, gate] = line.impedance, line.synthetic
            models |= dict(zip(block.indices[rows].tolist(), line.models, strict=True))
            unconverged += int((~line.converged).sum())
        background, models = np.broadcast_to(trend, shape), dict(sorted(models.items()))
        return Inverted(block, impedance, synthetic, background, unconverged, models)

    def invert(
        self,
        source: Source,
        background: Trend,
        workers: int | None,
        scheduler: str | None,
        advance: Advance,
    ) -> Generator[Inverted]:
        """Yield the results in the order of the file, telling ``advance`` of traces done.

        A guess describes the first trace, so with one the runs are long and follow each other,
        each starting from the last model of the one before.
        """
        size = _RUN if self.guess is None else max(_RUN, 8 * BLOCK_SAMPLES // source.samples)
        runs = (
            _piece(source.read(first, first + size), source, background)
            for first in source.firsts(size)
        )
        inverter, abandoned = self, threading.Event()

        def after_trace(_: int) -> None:
            # A run can take minutes, which an interrupted command should not wait for.
            if abandoned.is_set():
                raise CancelledError
            advance(1)

        try:
            for batch in [runs] if self.guess is None else ([run] for run in runs):
                # Workers elsewhere cannot report each trace.
                task = functools.partial(inverter, progress=None if scheduler else after_trace)
                with contextlib.closing(map_in_order(task, batch, workers, scheduler)) as results:
                    for result in results:
                        advance(len(result.impedance) - (0 if scheduler else len(result.models)))
                        yield result
                if inverter.guess is not None:
                    last = [inverter.guess, *result.models.values()][-1]
                    inverter = replace(inverter, guess=last)
        finally:
            abandoned.set()

    def _arguments(self, start: float, gate: slice) -> dict[str, Any]:
        recording = self.recording
        return {
            "dt": recording.dt,
            "wavelet": recording.wavelet,
            "guess": self.guess,
            "solve": self.solve,
            "scale": recording.scale,
            "multiples": recording.multiples,
            "start_time": start + gate.start * recording.dt,
            **self.settings,
        }


def _piece(block: Block, source: Source, background: Trend) -> Piece:
    finite(block, source.name)
    return block, background if isinstance(background, float) else background.under(block)


def _live_sample(source: Source) -> Block:
    sample = finite(source.pick(source.spread(200)), source.name)
    return sample.take(sample.live) if sample.live.any() else sample
