"""The picture of ``seisport invert``: its window, on the line through the first well."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from pyport._checks import window_slice
from pyport.cli.running import PICTURE_TRACES, picture_bytes, view
from pyport.inversion.checks import WellCheck
from pyport.io.source import Block, Source, join
from pyport.plotting.displays import View
from pyport.plotting.impedance import plot_inversion
from pyport.streaming.background import Background
from pyport.streaming.inverting import Recording, Trend
from pyport.streaming.structure import WellBackground


class Picture:
    """Keeps evenly spaced traces of the result as they pass, and draws them at the end."""

    def __init__(self, source: Source, trend: Trend, recording: Recording) -> None:
        self._source, self._trend, self._recording = source, trend, recording
        line = range(source.count)
        if isinstance(trend, WellBackground):
            own = trend.layout.line(trend.wells[0].index)
            # A crooked line through a volume counts as many short ones.
            line = own if len(own) >= source.count**0.25 else line
        self._shown = source.spread(PICTURE_TRACES, line.start, line.stop)
        self._kept: list[Block] = []

    def keep(self, block: Block) -> None:
        """Take the traces to be shown from a block of impedance."""
        self._kept.append(block.take(np.isin(block.indices, self._shown)))

    def content(self, path: Path, target: str, checks: Sequence[WellCheck]) -> bytes:
        """Return the bytes of the picture."""
        found = join(self._kept)
        seismic = self._view(Path(self._source.name).name, self._source.pick(self._shown))
        impedance = replace(self._view(target, found), scale="value", unit="Impedance")
        tracks = checks or self._unplaced(found.take(slice(len(found.data) // 2, None)))
        return picture_bytes(plot_inversion(seismic, impedance, tracks), path)

    def _view(self, title: str, block: Block) -> View:
        whole = view(title, block, self._recording.dt)
        window, samples = self._recording.window, whole.data.shape[1]
        gate = window_slice("window", window, whole.dt, samples, whole.start_time)
        return replace(whole, data=whole.data[:, gate], start_time=float(whole.times[gate.start]))

    def _unplaced(self, found: Block) -> list[WellCheck]:
        """Show a background of one trace, whose place is unknown, beside the first of ``found``."""
        trend, block = self._trend, found.take(slice(1))
        if not (isinstance(trend, Background) and trend.is_one_trace):
            return []
        start, dt = float(block.starts[0]), self._recording.dt
        gate = self._recording.gate(self._source.samples, start)
        times = start + dt * np.arange(gate.start, gate.stop, dtype=np.float64)
        curves = (
            trend.unsmoothed().under(block),
            trend.under(block),
            block.data.astype(np.float64),
        )
        log, background, result = (each[0, gate] for each in curves)
        name = f"{trend.name}, and trace {block.indices[0] + 1}"
        return [WellCheck(name, None, times, log, background, result, 0.5 / dt)]
