"""The background impedance of an inversion, read a few traces at a time."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter1d

from pyport._checks import require_between
from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.segy_su.headers import line_numbers
from pyport.io.source import Block, Source


class Background:
    """A file of one trace of impedance, or of one for each trace of ``data``.

    It is smoothed by a Gaussian of ``smoothing`` seconds, and is constant beyond its ends.
    """

    def __init__(self, source: Source, data: Source, smoothing: float) -> None:
        require_between("smoothing", smoothing, 0.0)
        if source.count not in (1, data.count):
            raise InputError(
                f"{source.name} must hold one trace of impedance, or one for each of the "
                f"{data.count} of {data.name}; it holds {source.count}"
            )
        # A file without times, as long as the data's traces, can only mean the data's times.
        self._borrows_times = source.dt is None and source.samples == data.samples
        self._source = replace(source, dt=source.dt or data.interval())
        self._given, self._smoothing, self._data = source, smoothing, data
        self._only = self._smoothed(source.read(0, 1)) if source.count == 1 else None

    @property
    def name(self) -> str:
        """The file's name, without its folder."""
        return Path(self._source.name).name

    @property
    def is_one_trace(self) -> bool:
        """Whether one trace serves all."""
        return self._only is not None

    def unsmoothed(self) -> "Background":
        """Return the file as it is."""
        return Background(self._given, self._data, 0.0)

    def under(self, block: Block) -> Doubles:
        """Return the impedance at the samples of some neighbouring traces of the data."""
        source, first = self._source, int(block.indices[0])
        if self._only is None:
            own = source.read(first, first + len(block.data))
            self._require_same_places(own, block)
            values, starts = self._smoothed(own), own.starts
        else:
            values = np.broadcast_to(self._only, (len(block.data), source.samples))
            starts = np.full(len(values), source.start_time)
        starts = block.starts if self._borrows_times else starts
        times = block.starts[:, None] + self._data.interval() * np.arange(self._data.samples)
        known = starts[:, None] + source.interval() * np.arange(source.samples)
        if (apart := (known[:, 0] > times[:, -1]) | (known[:, -1] < times[:, 0])).all():
            row = apart.argmax()
            raise InputError(
                f"{source.name} spans {known[row, 0]:g} to {known[row, -1]:g} s, and so misses "
                f"{self._data.name} at {times[row, 0]:g} to {times[row, -1]:g} s"
            )
        return np.array([np.interp(*each) for each in zip(times, known, values, strict=True)])

    def _smoothed(self, block: Block) -> Doubles:
        values = block.data.astype(np.float64)
        if (bad := ~(np.isfinite(values) & (values > 0))).any():
            row, sample = np.argwhere(bad)[0]
            raise InputError(
                f"{self._source.name} must hold impedance, above zero throughout, but trace "
                f"{block.indices[row] + 1}, sample {sample + 1} is {values[row, sample]:g}"
            )
        if not self._smoothing:
            return values
        width = min(self._smoothing / self._source.interval(), values.shape[1])
        return np.asarray(np.exp(gaussian_filter1d(np.log(values), width, mode="nearest")))

    def _require_same_places(self, own: Block, block: Block) -> None:
        ours, theirs = line_numbers(own.headers), line_numbers(block.headers)
        if ours is not None and theirs is not None and (moved := (ours != theirs).any(1)).any():
            row = moved.argmax()
            raise InputError(
                f"trace {block.indices[row] + 1} has inline and crossline {ours[row].tolist()} in "
                f"{self._source.name}, but {theirs[row].tolist()} in {self._data.name}"
            )
