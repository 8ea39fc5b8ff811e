"""The report's figures, drawn from the port."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harness.studies.huang1980 import inputs
from harness.studies.huang1980.claims import experiments
from harness.studies.huang1980.claims.experiments import TIMES
from pyport.arrays import Floats
from pyport.plotting.curves import Curve, plot_curves
from pyport.plotting.sections import plot_wiggles
from pyport.programs.huang1980 import huang, spot
from pyport.programs.huang1980.model import INTERVAL

# Attribute, title, unit, colour map, and limits (None is symmetric about zero).
_PANELS = (
    ("envelope", "Envelope", "Amplitude", "viridis", (0.0, None)),
    ("polarity", "Apparent polarity", "Amplitude", "RdBu_r", None),
    ("phase", "Instantaneous phase", "Phase (rad)", "twilight", (-np.pi, np.pi)),
    ("continuous", "Continuous phase", "Phase (rad)", "viridis", (None, None)),
    ("residual", "Residual phase", "Phase (rad)", "RdBu_r", None),
    ("frequency", "Instantaneous frequency", "Frequency (Hz)", "viridis", (0.0, 125.0)),
)
# Section 1.1 gives the two sands' velocities and densities.
_SANDS = {(1.7, 1.9): "Gas sand\n", (2.2, 2.2): "Oil sand\n"}
_CURVES = (
    ("signal", "Signal", "Amplitude"),
    ("quadrature", "Quadrature", "Amplitude"),
    ("envelope", "Envelope", "Amplitude"),
    ("phase", "Instantaneous phase", "Phase (rad)"),
    ("cont_phase", "Continuous phase", "Phase (rad)"),
    ("resid_phase", "Residual phase", "Phase (rad)"),
    ("freq_drum", "Frequency from the continuous phase", "Frequency (Hz)"),
    ("freq_formula", "Frequency by eq. 3-9", "Frequency (Hz)"),
    ("polarity", "Apparent polarity", "Amplitude"),
)


def model() -> Figure:
    """Draw SPOT's interfaces as depths; the cards put the surface 1.6 km above its origin."""
    figure = Figure(figsize=(9, 6), layout="constrained")
    axes = figure.add_subplot(xlabel="Station", ylabel="Depth (km)", ylim=(1.5, 0), xlim=(1, 13))
    for first, heights in spot.INTERFACES:
        axes.plot(first + np.arange(len(heights)), 1.6 - np.array(heights), color="black")
    layers = inputs.mcgil_cards().models[-1].layers
    bases = np.minimum(np.cumsum(layers[:, 2]), 1.5)
    middles = bases - np.diff(bases, prepend=0) / 2
    for (velocity, density, _), depth in zip(layers, middles, strict=True):
        label = f"{_SANDS.get((velocity, density), '')}{density:g} g/cm³, {velocity:g} km/s"
        axes.text(7, depth, label, ha="center", va="center", fontsize="small")
    return figure


def sections(panels: dict[str, Floats]) -> Figure:
    """Draw 13-station sections side by side, on one amplitude scale."""
    figure = Figure(figsize=(1 + 4.2 * len(panels), 5.5), layout="constrained")
    for place, (title, traces) in enumerate(panels.items(), 1):
        _wiggles(figure.add_subplot(1, len(panels), place), title, traces)
    return figure


def both_decays(order: int, relaxation: float = 0.16, scale: float = 0.03) -> Figure:
    """Draw the lattice output with the listing's decay and with the equation's."""
    figure = sections(
        {
            "The listing's decay": experiments.lattice(order, relaxation, scale),
            "The decay of eq. 2-9": experiments.lattice(order, relaxation, scale, equation=True),
        }
    )
    label = "" if scale == 0.03 else f"; noise scale {scale:.2f} (inferred)"
    figure.suptitle(f"{order} stages, relaxation time {relaxation:g} s{label}")
    return figure


def comparison() -> Figure:
    """Draw station 7 before and after each deconvolution."""
    outputs = {"input": inputs.station_seven(), **experiments.compared()}
    outputs["adaptive lattice, decay of eq. 2-9"] = experiments.compared(True)["adaptive lattice"]
    curves = [Curve(name[0].upper() + name[1:], TIMES, trace) for name, trace in outputs.items()]
    return plot_curves(curves, columns=2)


def pulse_attributes(echoes: tuple[tuple[int, float], ...]) -> Figure:
    """Draw HUANG's curves. The report shows the residual phase only for the train."""
    values = huang.curves(echoes)
    chosen = [each for each in _CURVES if echoes or each[0] != "resid_phase"]
    curves = [Curve(title, values["t"], values[key], y_label=unit) for key, title, unit in chosen]
    figure = plot_curves(curves, columns=2)
    for axes in figure.axes:
        for time in experiments.arrival_times(echoes):
            axes.axvline(time, color="tab:red", linestyle=":", linewidth=0.8)
    return figure


def process(number: int) -> Figure:
    """Draw the input and attributes of one of the three processes."""
    values = experiments.process(number)
    figure = Figure(figsize=(13, 8.5), layout="constrained")
    grid = figure.add_gridspec(2, 4)
    title = ("Without noise", "With noise", "After adaptive deconvolution")[number - 1]
    _wiggles(figure.add_subplot(grid[:, 0]), title, values["traces"])
    for place, (key, name, unit, colours, limits) in enumerate(_PANELS):
        axes = figure.add_subplot(grid[place // 3, 1 + place % 3])
        peak = float(np.abs(values[key]).max())
        low, high = limits or (-peak, peak)
        image = axes.imshow(
            # Repeated, so that smoothing along time does not blur one station into the next.
            np.repeat(_mirrored(values[key]).T, 12, axis=1),
            colours,
            aspect="auto",
            interpolation="hanning",
            interpolation_stage="rgba",
            vmin=low,
            vmax=high,
            extent=(0.5, 13.5, TIMES[-1], 0.0),
        )
        axes.set(title=name, xlabel="Station", ylabel="Time (s)", xticks=range(1, 14, 2))
        figure.colorbar(image, label=unit)
    return figure


def _mirrored(traces: Floats) -> Floats:
    return np.concatenate([traces, traces[-2::-1]])


def _wiggles(axes: Axes, title: str, traces: Floats) -> None:
    plot_wiggles(_mirrored(traces), INTERVAL, full_scale=0.43, axes=axes)
    axes.set(title=title, xlabel="Station")
