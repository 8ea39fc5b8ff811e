"""Pictures of field data: sections, spectra and autocorrelations, alone or before and after."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from pyport.arrays import Doubles, Floats
from pyport.plotting.sections import plot_wiggles

# Seismic samples, another quantity about zero, sizes from zero, angles, and anything else.
Scale = Literal["signed", "balance", "size", "angle", "value"]

_MOST_WIGGLES = 48
_DECIBELS = 80.0
_COLOURS = ("0.45", "tab:red")


@dataclass(frozen=True)
class View:
    """Finite traces, as (traces, samples), with what it takes to draw them."""

    title: str
    data: Floats
    dt: float
    start_time: float
    numbers: NDArray[Any]
    scale: Scale = "signed"
    unit: str = "Amplitude"
    axis: str = "Trace"

    @property
    def times(self) -> Doubles:
        """The time of each sample in seconds."""
        return self.start_time + self.dt * np.arange(self.data.shape[1], dtype=np.float64)

    def limits(self, percentile: float) -> tuple[float, float]:
        """Return the range to show. Muted samples do not count."""
        values = self.data[self.data != 0]
        if self.scale == "angle" or not values.size:
            return (-np.pi, np.pi) if self.scale == "angle" else (-1.0, 1.0)
        if self.scale == "value":
            low, high = np.percentile(values, [100 - percentile, percentile])
            return float(low), float(high)
        level = float(np.percentile(np.abs(values), percentile))
        return (0.0 if self.scale == "size" else -level), level


def draw_density(axes: Axes, view: View, clip: float = 99.0) -> None:
    """Draw a section in colour, saturated beyond the ``clip`` percentile."""
    colours = {"size": "magma", "angle": "twilight", "value": "viridis"}
    low, high = view.limits(clip)
    half = float(np.ptp(view.numbers)) / max(len(view.numbers) - 1, 1) / 2 or 0.5
    times = view.times[[-1, 0]] + np.array([0.5, -0.5]) * view.dt
    image = axes.imshow(
        view.data.T,
        colours.get(view.scale, "RdBu_r"),
        aspect="auto",
        vmin=low,
        vmax=high,
        extent=(view.numbers[0] - half, view.numbers[-1] + half, times[0], times[1]),
        # Averaging would mix the two ends of a cyclic scale, or smear a few traces together.
        interpolation="nearest" if view.scale == "angle" or len(view.data) < 200 else "antialiased",
        interpolation_stage="data",
    )
    axes.figure.colorbar(image, ax=axes, label=view.unit, fraction=0.05, pad=0.02)
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.set(xlabel=view.axis, ylabel="Time (s)")
    _title(axes, view.title)


def draw_wiggles(axes: Axes, view: View, clip: float = 99.0) -> None:
    """Draw traces side by side; the ``clip`` percentile swings by one trace spacing."""
    level = max(map(abs, view.limits(clip)))
    shown = np.clip(view.data, -2 * level, 2 * level)
    plot_wiggles(
        shown,
        view.dt,
        start_time=view.start_time,
        positions=view.numbers,
        full_scale=level,
        axes=axes,
    )
    axes.set_xlabel(view.axis)
    _title(axes, view.title)


def draw_section(axes: Axes, view: View, clip: float = 99.0) -> None:
    """Draw one trace as a graph, a few as wiggles and many in colour."""
    if len(view.data) == 1:
        axes.plot(view.times, view.data[0], color="black", linewidth=0.8)
        _label(axes, view.title, "Time (s)", view.unit)
    elif len(view.data) <= _MOST_WIGGLES and view.scale == "signed":
        draw_wiggles(axes, view, clip)
    else:
        draw_density(axes, view, clip)


def mean_spectrum(view: View) -> tuple[Doubles, Doubles]:
    """Return frequencies, and the traces' mean power in decibels below its peak."""
    samples = view.data.shape[1]
    # Tapering only the far end spares a wavelet that begins at the first sample.
    taper = np.sin(np.pi / 2 * np.minimum(np.arange(samples, 0, -1) / (0.1 * samples), 1.0)) ** 2
    size = max(samples, 512)
    power = (np.abs(np.fft.rfft(_unit_peak(view.data) * taper, size)) ** 2).mean(axis=0)
    relative = np.maximum(power / (power.max() or 1.0), 10 ** (-_DECIBELS / 10))
    return np.asarray(np.fft.rfftfreq(size, view.dt), np.float64), 10 * np.log10(relative)


def mean_autocorrelation(view: View, length: float) -> tuple[Doubles, Doubles]:
    """Return lags up to ``length`` seconds, and the mean of the normalised autocorrelations."""
    samples = view.data.shape[1]
    lags = min(round(length / view.dt) + 1, samples)
    power = np.abs(np.fft.rfft(_unit_peak(view.data), 2 * samples)) ** 2
    sums = np.fft.irfft(power)[:, :lags]
    live = sums[sums[:, 0] > 0]
    mean = (live / live[:, :1]).mean(axis=0) if len(live) else np.zeros(lags)
    return view.dt * np.arange(lags, dtype=np.float64), mean


def draw_spectra(axes: Axes, views: Sequence[View]) -> None:
    """Draw the mean spectrum of each view."""
    _overlay(axes, views, mean_spectrum)
    _label(axes, "Mean spectrum", "Frequency (Hz)", "Power (dB)")


def draw_autocorrelations(axes: Axes, views: Sequence[View], length: float | None = None) -> None:
    """Draw the mean autocorrelation of each view, by default for 125 samples."""
    _overlay(axes, views, lambda view: mean_autocorrelation(view, length or 125 * view.dt))
    _label(axes, "Mean autocorrelation", "Lag (s)", "Correlation")


def compare(views: Sequence[View], clip: float = 99.0, length: float | None = None) -> Figure:
    """Draw one or two sections, above the spectra and autocorrelations of seismic ones."""
    single = len(views[0].data) == 1
    analysed = all(view.scale == "signed" for view in views)
    count = len(views)
    rows = [[f"{n}"] * 2 for n in range(count)] if single else [["0", f"{count - 1}"]]
    heights = [2.2] * count if single else [5.5]
    if analysed:
        rows, heights = [*rows, ["spectrum", "lags"]], [*heights, 2.6]
    figure = Figure(figsize=(12, sum(heights) + 0.4), layout="constrained")
    mosaic: Any = rows
    panels = figure.subplot_mosaic(mosaic, height_ratios=heights)
    for number, view in enumerate(views):
        draw_section(panels[f"{number}"], view, clip)
    if analysed:
        draw_spectra(panels["spectrum"], views)
        draw_autocorrelations(panels["lags"], views, length)
    return figure


def one_panel(height: float) -> tuple[Figure, Axes]:
    """Return a new figure and its axes."""
    figure = Figure(figsize=(10, height), layout="constrained")
    return figure, figure.add_subplot()


def plot_logs(title: str, depth: Doubles, depth_label: str, logs: dict[str, Doubles]) -> Figure:
    """Draw logs side by side against depth. The keys label them."""
    figure = Figure(figsize=(1.5 + 1.9 * len(logs), 8), layout="constrained")
    tracks = figure.subplots(1, len(logs), sharey=True, squeeze=False)[0]
    for axes, (label, values) in zip(tracks, logs.items(), strict=True):
        axes.plot(values, depth, color="black", linewidth=0.6)
        axes.set_xlabel(label, parse_math=False)
        axes.locator_params(axis="x", nbins=3)
        axes.grid(alpha=0.25)
    # Elevations fall downward.
    if np.nanmax(depth) >= -np.nanmin(depth):
        tracks[0].invert_yaxis()
    tracks[0].set_ylabel(depth_label, parse_math=False)
    figure.suptitle(title, parse_math=False)
    return figure


def _unit_peak(data: Floats) -> Doubles:
    return np.asarray(data, np.float64) / (float(np.abs(data).max()) or 1.0)


def _overlay(
    axes: Axes, views: Sequence[View], curve: Callable[[View], tuple[Doubles, Doubles]]
) -> None:
    for view, colour in zip(views, _COLOURS if len(views) > 1 else ["black"], strict=True):
        axes.plot(*curve(view), color=colour, linewidth=0.9, label=view.title.partition(":")[0])
    if len(views) > 1:
        axes.legend(fontsize="small")


def _label(axes: Axes, title: str, x_label: str, y_label: str) -> None:
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.margins(x=0)
    axes.grid(alpha=0.25)
    _title(axes, title)


def _title(axes: Axes, title: str) -> None:
    axes.set_title(title, fontsize="medium", loc="left", parse_math=False)
