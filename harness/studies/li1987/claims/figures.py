"""Our versions of Li's figures."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from harness.studies.drawing import Series, in_time
from pyport.marine.rays import trace_rays
from pyport.plotting.curves import Curve
from pyport.programs.li1987.composite import SURVEY
from pyport.programs.li1987.series import INTERVAL, moved, unit_peak
from pyport.programs.li1987.wavpro import rounded_band

_SCALED = "Amplitude / peak"


def waveforms(title: str, dt: float, series: Series, start: float = 0.0) -> Curve:
    """Overlay series, each scaled to its peak and cut to the first one's length."""
    samples = len(next(iter(series.values())))
    scaled = {name: moved(unit_peak(each), 0, samples) for name, each in series.items()}
    return replace(in_time(title, scaled.get("", scaled), dt, start), y_label=_SCALED)


def spectra(title: str, dt: float, series: Series) -> Curve:
    """Overlay the amplitude spectra of series."""
    scaled = {name: unit_peak(np.abs(np.fft.rfft(each, 512))) for name, each in series.items()}
    return Curve(title, np.fft.rfftfreq(512, dt), scaled, "Frequency (Hz)", _SCALED)


def band(corners: tuple[int, ...]) -> list[Curve]:
    """Draw BPASS's 83 samples, and the gain that they really have."""
    response = rounded_band(corners, INTERVAL, 41)
    hertz, gain = np.fft.rfftfreq(1000, INTERVAL), INTERVAL * np.abs(np.fft.rfft(response, 1000))
    return [
        waveforms(f"BPASS, {', '.join(map(str, corners))} Hz", INTERVAL, {"": response}, -0.041),
        Curve("Its gain", hertz[:200], gain[:200], "Frequency (Hz)", "Gain"),
    ]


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
