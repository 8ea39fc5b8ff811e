"""Our versions of Li's figures."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from harness.studies.li1987.claims import experiments
from pyport.arrays import Floats
from pyport.marine.rays import trace_rays
from pyport.plotting.curves import Curve, plot_curves
from pyport.programs.li1987.composite import SURVEY
from pyport.programs.li1987.series import INTERVAL, moved, unit_peak
from pyport.programs.li1987.wavpro import rounded_band

_SCALED = "Amplitude / peak"


def waveforms(title: str, dt: float, series: Mapping[str, Floats], start: float = 0.0) -> Figure:
    """Overlay stand-in series, each scaled to its peak and cut to the first one's length."""
    samples = len(next(iter(series.values())))
    scaled = {name: moved(unit_peak(each), 0, samples) for name, each in series.items()}
    times = start + dt * np.arange(samples)
    shown = scaled if len(scaled) > 1 else next(iter(scaled.values()))
    return plot_curves([Curve(f"Stand-in data: {title}", times, shown, y_label=_SCALED)])


def spectra(title: str, dt: float, series: Mapping[str, Floats]) -> Figure:
    """Overlay the amplitude spectra of stand-in series."""
    scaled = {name: unit_peak(np.abs(np.fft.rfft(each, 512))) for name, each in series.items()}
    hertz = np.fft.rfftfreq(512, dt)
    return plot_curves([Curve(f"Stand-in data: {title}", hertz, scaled, "Frequency (Hz)", _SCALED)])


def band(corners: tuple[int, ...]) -> Figure:
    """Draw BPASS's 83 samples, and the gain that they really have."""
    response = rounded_band(corners, INTERVAL, 41)
    hertz, gain = np.fft.rfftfreq(1000, INTERVAL), INTERVAL * np.abs(np.fft.rfft(response, 1000))
    title = f"BPASS, {', '.join(map(str, corners))} Hz"
    return plot_curves(
        [
            Curve(title, INTERVAL * np.arange(-41, 42), unit_peak(response), y_label=_SCALED),
            Curve("Its gain", hertz[:200], gain[:200], "Frequency (Hz)", "Gain"),
        ]
    )


def misfit_surface() -> Figure:
    """Draw the grid of the near-trace fit, and where the refinement ended."""
    fit = experiments.near_trace_fit(0)
    series = {"near trace": fit.observed, "model": fit.fitted}
    figure = waveforms("first arrivals", INTERVAL, series, float(fit.times[0]))
    figure.set_size_inches(8, 5.5)
    grid = figure.add_gridspec(2, 1)
    figure.axes[0].set_subplotspec(grid[0])
    axes, surface = figure.add_subplot(grid[1]), fit.surface
    mesh = axes.pcolormesh(
        surface.frequencies, surface.dampings, surface.misfit.T, cmap="viridis_r"
    )
    axes.plot(fit.frequency, fit.damping, "r+", markersize=12, clip_on=False, label="best fit")
    axes.legend(fontsize="small", loc="upper left")
    axes.set(xscale="log", yscale="log", xlabel="Frequency (Hz)", ylabel="Damping (1/s²)")
    axes.set(xlim=surface.frequencies[[0, -1]], ylim=surface.dampings[[0, -1]])
    figure.colorbar(mesh, ax=axes, label="1 - correlation")
    return figure


def arrivals() -> Figure:
    """Draw the time and strength of each ray in the thesis's geometry."""
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    axes, rays = figure.add_subplot(), trace_rays(SURVEY)
    for number, kind in enumerate(("head", "direct", "surface", "bottom", "sub-bottom")):
        chosen = [(ray.time, 1000 * ray.amplitude.real) for ray in rays if ray.kind == kind]
        axes.stem(*np.transpose(chosen), linefmt=f"C{number}-", basefmt=" ", label=kind)
    axes.axvline(0.186, color="black", linestyle=":", label="first break of the field trace")
    axes.axhline(0.0, color="grey", linewidth=0.5)
    axes.set(xlabel="Time (s)", ylabel="Real part of amplitude (1/km)")
    axes.legend(fontsize="small", ncols=3)
    return figure
