"""Our versions of Cooke's figures. Stand-ins are the first member of their family."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from harness.studies.cooke1981 import inputs
from harness.studies.cooke1981.claims import earths
from harness.studies.cooke1981.claims.experiments import Experiment
from harness.studies.cooke1981.inputs import DT
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.listing import doublet_for
from pyport.inversion.source import Trapezoid, spectrum, trapezoid_samples
from pyport.plotting.curves import Curve, plot_curves

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_IMPEDANCE = "Impedance (g/cm³ ft/s)"
# Published for figure 35.
FIELD_GUESS = Trapezoid((10.0, 20.0, 90.0, 105.0))
FIELD_SOLUTION = Trapezoid((18.1, 29.5, 95.6, 104.0), 6.7, 0.2)


def _plot(curves: list[Curve]) -> "Figure":
    figure = plot_curves(curves)
    # The curves fill their panels, so legends stand beside them.
    for axes in figure.axes:
        if len(axes.lines) > 1:
            axes.lines[0].set(linewidth=2.5, color="0.6")
            axes.legend(fontsize="small", loc="center left", bbox_to_anchor=(1.0, 0.5))
        elif legend := axes.get_legend():
            legend.remove()
    return figure


def _in_time(title: str, series: Mapping[str, ArrayLike], label: str = "Amplitude") -> Curve:
    samples = np.size(next(iter(series.values())))
    return Curve(f"{title} (stand-in)", DT * np.arange(samples), series, y_label=label)


def _impedances(title: str, trial: Experiment) -> Curve:
    series = {"earth": trial.true, "guess": trial.guess.sample(DT, trial.samples)}
    found = {"Cooke's iteration": trial.cooke.impedance, "our solver": trial.default.impedance}
    return _in_time(title, series | found, _IMPEDANCE)


def _wavelets(sources: Mapping[str, object], label: str) -> list[Curve]:
    known = {name: each for name, each in sources.items() if isinstance(each, Trapezoid)}
    shapes = {name: trapezoid_samples(each, DT, 61) for name, each in known.items()}
    gains = {name: np.abs(spectrum(each, DT, 1000))[:261] for name, each in known.items()}
    return [
        Curve(f"Wavelet ({label})", DT * np.arange(-30, 31), shapes),
        Curve(f"Its spectrum ({label})", 0.5 * np.arange(261), gains, "Frequency (Hz)"),
    ]


def inversion(trial: Experiment) -> "Figure":
    """Draw one of figures 12 to 18: impedances (A), traces (B), and any unknown wavelet (C)."""
    guessed = blocky_synthetic(trial.guess, trial.wavelet, DT, trial.samples)
    traces = {"observed": trial.trace, "guess": guessed, "Cooke's iteration": trial.cooke.synthetic}
    curves = [
        _impedances("A: impedance", trial),
        _in_time("B: traces", traces | {"our solver": trial.default.synthetic}),
    ]
    if "wavelet" in trial.solve:
        sources = {"true": trial.true_wavelet, "guess": trial.wavelet}
        found = {"Cooke's iteration": trial.cooke.wavelet, "our solver": trial.default.wavelet}
        curves += _wavelets(sources | found, "stand-in")
    return _plot(curves)


def iterations() -> "Figure":
    """Draw figure 2. The first pass only confirms the boundaries."""
    trial = Experiment(inputs.THREE_LAYERS, inputs.layers([70, 130], [16, 17, 16]))
    found = {f"correction {count}": trial.stepwise(count + 1) for count in (1, 2)}
    impedances = {"earth": trial.true, "guess": trial.guess.sample(DT, trial.samples)}
    impedances |= {name: each.impedance for name, each in found.items()}
    traces = {"observed": trial.trace} | {name: each.synthetic for name, each in found.items()}
    return _plot([_in_time("Impedance", impedances, _IMPEDANCE), _in_time("Traces", traces)])


def wrong_wavelet() -> "Figure":
    """Draw figure 7."""
    trial = earths.three_layers(0)
    series = {"earth": trial.true, "one impedance a sample": trial.sample_by_sample()}
    sources = {"true": earths.ROTATED, "assumed": earths.BROAD}
    return _plot([_in_time("Impedance", series, _IMPEDANCE), _wavelets(sources, "as published")[0]])


def parameters() -> "Figure":
    """Draw figure 8 with the wavelet of figure 7."""
    phase = Curve("Its phase", [5.0, 120.0], [22.5, 22.5], "Frequency (Hz)", "Phase (degrees)")
    return _plot([*_wavelets({"figure 7": earths.ROTATED}, "5-10-115-120 Hz"), phase])


def wrong_scale() -> "Figure":
    """Draw figure 9."""
    trial = earths.three_layers(0)
    series = {f"recursive, scale {scale:g}": trial.recursive(scale) for scale in (1.0, 2.0)}
    earth = {"earth": trial.true}
    return _plot([_in_time("Impedance", earth | series, _IMPEDANCE)])


def doublet() -> "Figure":
    """Draw figure 11 from its formula, and the operator that it gives for one wavelet."""
    times = np.linspace(-3.0, 3.0, 121)
    values = -2.0 / np.sqrt(np.pi) * times * np.exp(-(times**2))
    operator = doublet_for(trapezoid_samples(earths.BROAD, DT, 99))
    return _plot(
        [
            Curve("The doublet, for n = 1", times, values, "Time (1/n)"),
            Curve("Change of a 5-10-115-120 Hz wavelet for a sample's delay",
                  DT * np.arange(-14, 15), operator),
        ]
    )  # fmt: skip


def gas_earths() -> "Figure":
    """Draw the logs of figure 19, and the guess of figure 21."""
    without, with_gas = earths.gas(0, False, "none")
    guess = with_gas.guess.sample(DT, with_gas.samples)
    series = {"A: no gas": without.true, "B: gas": with_gas.true, "guess": guess}
    return _plot([_in_time("Impedance", series, _IMPEDANCE)])


def gas_traces(noisy: bool) -> "Figure":
    """Draw figure 20 or 23."""
    without, with_gas = earths.gas(0, noisy, "none")
    return _plot([_in_time("Traces", {"A: no gas": without.trace, "B: gas": with_gas.trace})])


def gas_noise() -> "Figure":
    """Draw figure 24."""
    return _plot([_in_time("Filtered noise", {"noise": earths.gas(0, True, "none")[0].noise})])


def gas_inversion(noisy: bool, constraint: earths.Constraint) -> "Figure":
    """Draw figure 22, 25, 26 or 27."""
    without, with_gas = earths.gas(0, noisy, constraint)
    return _plot([_impedances("A: no gas", without), _impedances("B: gas", with_gas)])


def field_wavelets() -> "Figure":
    """Draw figure 35 from its published parameters."""
    return _plot(_wavelets({"guess": FIELD_GUESS, "solution": FIELD_SOLUTION}, "as published"))
