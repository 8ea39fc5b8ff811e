"""A well's logs and synthetic beside the seismic that they were tied to."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec
from scipy.ndimage import convolve1d

from pyport.arrays import Doubles, Floats
from pyport.inversion.tie import WellTie
from pyport.plotting.displays import View
from pyport.plotting.sections import plot_wiggles

_REPEATS = 3
_SLIDING_PERIODS = 6
_SYNTHETIC = "tab:red"


def plot_tie(
    title: str, tie: WellTie, logs: Mapping[str, tuple[Doubles, Doubles]], seismic: View, well: int
) -> Figure:
    """Draw logs, given by label as (seismic times, values), the synthetic, traces and wavelet.

    ``well`` is the row of ``seismic`` at the well. What lies outside the tie's window is shaded.
    """
    figure = Figure(figsize=(15, 8), layout="constrained")
    widths = [*[1] * len(logs), 1.2, 3.6, 1, 1, 1.7]
    grid = figure.add_gridspec(3, len(widths), width_ratios=widths)
    first = figure.add_subplot(grid[:, 0])
    others = (figure.add_subplot(grid[:, n], sharey=first) for n in range(1, len(widths) - 1))
    *tracks, synthetic, section, sliding, shifts = panels = [first, *others]
    for axes, (label, (times, values)) in zip(tracks, logs.items(), strict=True):
        axes.plot(values, times, color="black", linewidth=0.6)
        axes.set_xlabel(label)
        axes.locator_params(axis="x", nbins=3)
        axes.grid(alpha=0.25)

    (top, base), times = tie.window, seismic.times
    swing = float(np.abs(seismic.data[well, (times >= top) & (times <= base)]).max())
    for axes, traces, numbers in (
        (synthetic, np.tile(tie.synthetic, (_REPEATS, 1)), None),
        (section, seismic.data, seismic.numbers),
    ):
        plot_wiggles(
            traces,
            seismic.dt,
            start_time=seismic.start_time,
            positions=numbers,
            full_scale=swing,
            axes=axes,
        )
    synthetic.set(xlabel="Synthetic", xticks=[])
    overlaid = seismic.numbers[well] + tie.synthetic / swing
    section.plot(overlaid, times, color=_SYNTHETIC, linewidth=1.2, label="Synthetic at the well")
    section.legend(loc="lower center", bbox_to_anchor=(0.5, 1.0), frameon=False)

    _draw_sliding(sliding, tie, seismic.data[well], times)
    shifts.plot(1e3 * tie.shifts, times, color="black", linewidth=1.2)
    shifts.set_xlabel("Shift (ms)")
    shifts.set_xlim(1e3 * tie.shifts.min() - 2, 1e3 * tie.shifts.max() + 2)
    shifts.locator_params(axis="x", nbins=3)
    shifts.grid(alpha=0.25)

    margin = 0.1 * (base - top)
    for axes in panels:
        axes.axhspan(top - margin, top, color="0.5", alpha=0.2, linewidth=0)
        axes.axhspan(base, base + margin, color="0.5", alpha=0.2, linewidth=0)
        axes.set_ylabel("Time (s)" if axes is first else "")
        axes.tick_params(labelleft=axes is first)
    first.set_ylim(min(base + margin, times[-1]), max(top - margin, times[0]))
    _draw_wavelet(figure, grid, tie.wavelet, seismic.dt)
    figure.suptitle(title, parse_math=False)
    return figure


def _draw_sliding(axes: Axes, tie: WellTie, trace: Floats, times: Doubles) -> None:
    """Draw the correlation in a tapered window of a few periods, to show where the tie holds."""
    dt = times[1] - times[0]
    power = np.abs(np.fft.rfft(tie.wavelet, 4 * len(tie.wavelet))) ** 2
    frequency = np.average(np.linspace(0.0, 0.5, len(power)), weights=power)
    taper = np.hanning(int(_SLIDING_PERIODS / frequency) | 1)
    ours, theirs = (each / np.abs(each).max() for each in (tie.synthetic, trace.astype(np.float64)))
    both, left, right = convolve1d([ours * theirs, ours**2, theirs**2], taper, mode="constant")
    correlation = both / np.sqrt(left * right + 1e-12)
    axes.fill_betweenx(times, correlation, color=_SYNTHETIC, alpha=0.3, linewidth=0)
    axes.plot(correlation, times, color=_SYNTHETIC, linewidth=1.0)
    axes.set(xlabel=f"Correlation\nover {len(taper) * dt:.2g} s", xlim=(-1, 1))
    axes.grid(alpha=0.25)


def _draw_wavelet(figure: Figure, grid: GridSpec, wavelet: Doubles, dt: float) -> None:
    shape, spectrum = figure.add_subplot(grid[0, -1]), figure.add_subplot(grid[1, -1])
    lags = dt * (np.arange(len(wavelet)) - len(wavelet) // 2)
    reach = max(np.abs(lags[np.abs(wavelet) > 0.02 * np.abs(wavelet).max()]).max(), dt)
    shape.plot(lags, wavelet, color=_SYNTHETIC, linewidth=1.0)
    shape.set(title="Wavelet", xlabel="Time (s)", xlim=(-reach, reach))
    size = max(len(wavelet), 1024)
    gain = np.abs(np.fft.rfft(wavelet, size))
    spectrum.plot(np.fft.rfftfreq(size, dt), gain / gain.max(), color=_SYNTHETIC, linewidth=1.0)
    spectrum.set(title="Its amplitude spectrum", xlabel="Frequency (Hz)")
    for axes in (shape, spectrum):
        axes.grid(alpha=0.25)
