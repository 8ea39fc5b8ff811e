"""Seismic sections, with time running down."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from pyport._checks import as_doubles, require_positive


def plot_wiggles(
    traces: ArrayLike,
    dt: float,
    *,
    start_time: float = 0.0,
    positions: ArrayLike | None = None,
    full_scale: float | None = None,
    fill: bool = True,
    axes: Axes | None = None,
) -> Axes:
    """Draw traces side by side, positive to the right and shaded (SECTION).

    Parameters
    ----------
    traces
        Shape (traces, samples), or one trace.
    dt, start_time
        The sample interval and the first sample's time, in seconds.
    positions
        Where each trace stands. The default numbers them from 1.
    full_scale
        The amplitude that swings by one trace spacing. The default is the largest.
    fill
        Whether to shade positive lobes.
    axes
        Where to draw. The default is a new figure, which ``.figure.savefig`` writes.
    """
    data = as_doubles(traces, "traces")
    data = data.reshape(-1, data.shape[-1])
    places = np.arange(1.0, len(data) + 1) if positions is None else np.ravel(positions)
    if len(places) != len(data):
        raise ValueError(f"positions has {len(places)} values for {len(data)} traces")
    full_scale = float(np.abs(data).max() or 1.0) if full_scale is None else full_scale
    require_positive(dt=dt, full_scale=full_scale)
    spacing = float(np.ptp(places)) / max(len(places) - 1, 1) or 1.0
    axes = axes or Figure(figsize=(7, 7), layout="constrained").add_subplot()
    times = start_time + dt * np.arange(data.shape[1])
    for place, swing in zip(places, data * (spacing / full_scale), strict=True):
        axes.plot(place + swing, times, color="black", linewidth=0.5)
        if fill:
            lobes = place + np.maximum(swing, 0.0)
            axes.fill_betweenx(times, place, lobes, color="black", linewidth=0)
    axes.set_xlim(places.min() - 1.1 * spacing, places.max() + 1.1 * spacing)
    axes.set_ylim(start_time + dt * data.shape[1], start_time)
    axes.locator_params(axis="x", integer=True)
    axes.set(xlabel="Trace", ylabel="Time (s)")
    return axes
