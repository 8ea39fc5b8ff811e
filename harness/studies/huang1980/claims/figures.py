"""The report's figures, drawn from the port."""

from string import ascii_uppercase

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

# In the report's order. The number is the value that swings a trace by one station.
_PANELS = (
    ("envelope", "Envelope", 0.43),
    ("polarity", "Apparent polarity", 0.43),
    ("phase", "Instantaneous phase", 2.5 * np.pi),
    ("continuous", "Continuous phase", 400.0),
    ("residual", "Residual phase", 50.0),
    ("frequency", "Instantaneous frequency", 1500 / (2 * np.pi)),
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
    return sections(
        {
            "The listing's decay": experiments.lattice(order, relaxation, scale),
            "The decay of eq. 2-9": experiments.lattice(order, relaxation, scale, equation=True),
        }
    )


def comparison() -> Figure:
    """Draw station 7 before and after each deconvolution."""
    outputs = {"input": inputs.station_seven(), **experiments.compared()}
    outputs["adaptive lattice, decay of eq. 2-9"] = experiments.compared(True)["adaptive lattice"]
    curves = [Curve(name[0].upper() + name[1:], TIMES, trace) for name, trace in outputs.items()]
    return plot_curves(curves, columns=2)


def pulse_attributes(echoes: experiments.Echoes) -> Figure:
    """Draw HUANG's curves. The report shows the residual phase only for the train."""
    values = huang.curves(echoes)
    chosen = [each for each in _CURVES if echoes or each[0] != "resid_phase"]
    curves = [
        Curve(f"{letter}. {title}", values["t"], values[key], y_label=unit)
        for letter, (key, title, unit) in zip(ascii_uppercase, chosen, strict=False)
    ]
    figure = plot_curves(curves, columns=2)
    for axes in figure.axes:
        for time in experiments.arrival_times(echoes):
            axes.axvline(time, color="tab:red", linestyle=":", linewidth=0.8)
    return figure


def process(number: int) -> Figure:
    """Draw the input and attributes of one of the three processes, lettered as in the report."""
    values, figure = experiments.process(number), Figure(figsize=(14, 11), layout="constrained")
    panels = [("Section", experiments.process(min(number, 2))["traces"], 0.43)]
    panels += [("Adaptive deconvolution", values["traces"], 0.43)] * (number == 3)
    panels += [(title, values[key], swing) for key, title, swing in _PANELS]
    for place, (title, traces, swing) in enumerate(panels):
        axes = figure.add_subplot(2, 4, place + 1)
        _wiggles(axes, f"{ascii_uppercase[place]}. {title}", traces, swing)
    return figure


def phases() -> Figure:
    """Draw noise-free curves of figures 4.1E and F."""
    values, kinds = experiments.process(1), {"1, barren": 0, "4, oil": 3, "7, gas": 6}
    residuals = {f"station {name}": values["residual"][row] for name, row in kinds.items()}
    title = "Continuous phase at station 1. Dotted lines are primaries; other jumps are multiples"
    jumps = Curve(title, TIMES, values["continuous"][0], y_label="rad")
    figure = plot_curves([jumps, Curve("Residual phase", TIMES, residuals, y_label="rad")])
    for onset in experiments.primaries(1)[0]:
        figure.axes[0].axvline(TIMES[onset], color="tab:red", linestyle=":", linewidth=0.8)
    return figure


def relaxations() -> list[Curve]:
    """Draw the window of figures 2.4 to 2.6 that the report compares, and its small values."""
    window = slice(275, 301)
    series = {f"{t:g} s": experiments.lattice(9, t)[6, window] for t in (0.08, 0.16, 0.32)}
    early = {name: each[:16] for name, each in series.items()}
    return [
        Curve("Trace 7 with each relaxation time", TIMES[window], series),
        Curve("The part before the arrival, enlarged", TIMES[window][:16], early),
    ]


def _wiggles(axes: Axes, title: str, traces: Floats, swing: float = 0.43) -> None:
    mirrored = np.concatenate([traces, traces[-2::-1]])
    # MCGIL shades every attribute but the continuous phase.
    plot_wiggles(mirrored, INTERVAL, full_scale=swing, fill="Continuous" not in title, axes=axes)
    axes.set(title=title, xlabel="Station", xticks=range(1, 14, 2))
