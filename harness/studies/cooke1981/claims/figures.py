"""Our versions of Cooke's figures. Stand-ins are the first member of their family."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from harness.studies.cooke1981 import inputs
from harness.studies.cooke1981.claims import earths
from harness.studies.cooke1981.claims.experiments import Experiment
from harness.studies.cooke1981.inputs import DT
from harness.studies.drawing import Series, in_time
from pyport.inversion import listing
from pyport.inversion.source import Trapezoid, spectrum, trapezoid_samples
from pyport.plotting.curves import Curve


def logs(impedances: Series, traces: Series, earths: Series | None = None) -> Figure:
    """Draw profiles and traces side by side, as the thesis does, each kind on one scale.

    ``earths`` holds the true profile to draw under any of the impedances, by the same name.
    """
    panels = {**{name: each / 1e3 for name, each in impedances.items()}, **traces}
    figure = Figure(figsize=(0.8 + 1.6 * len(panels), 4.6), layout="constrained")
    axes = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for place, (each, (name, values)) in enumerate(zip(axes, panels.items(), strict=True)):
        times, is_trace = DT * np.arange(len(values)), name in traces
        if earths and name in earths:
            each.plot(earths[name] / 1e3, times, color="#f0a860", linewidth=3)
        each.plot(values, times, color="black", linewidth=0.9)
        each.set_title(name, fontsize="medium")
        each.set_xlabel("Amplitude" if is_trace else "1,000 g/cm³ ft/s")
        if place != (first := is_trace * len(impedances)):
            each.sharex(axes[first])
    axes[0].set(ylabel="Time (s)", ylim=(times[-1], 0))
    return figure


def inversion(trial: Experiment) -> Figure:
    """Draw one of figures 12 to 18. The earth is drawn again, in colour, under the solution."""
    states = {"guess": trial.history[0].state, "solution": trial.solution}
    profiles = {f"A. {name.title()}": trial.profile(each) for name, each in states.items()}
    traces = {f"B. From the {n}": listing.synthetic(trial.setup, e) for n, e in states.items()}
    observed = {"B. Observed": trial.setup.trace}
    return logs({"A. Earth": trial.true} | profiles, observed | traces, {"A. Solution": trial.true})


def solutions(trials: Mapping[str, Experiment]) -> Figure:
    """Draw several solutions, each over its earth."""
    return logs({n: e.found for n, e in trials.items()}, {}, {n: e.true for n, e in trials.items()})


def against_earth(trial: Experiment, profiles: Series) -> Figure:
    """Draw an earth, and other profiles over it."""
    return logs({"Earth": trial.true, **profiles}, {}, dict.fromkeys(profiles, trial.true))


def iterations() -> Figure:
    """Draw figure 2. The first pass only confirms the boundaries."""
    trial = Experiment(inputs.THREE_LAYERS, inputs.layers([70, 130], [16, 17, 16]))
    states = {f"Correction {count}": step.state for count, step in enumerate(trial.history[1:5])}
    return against_earth(trial, {name: trial.profile(each) for name, each in states.items()})


def wavelets(sources: Mapping[str, Trapezoid]) -> list[Curve]:
    """Graph wavelets and their spectra."""
    shapes = {name: trapezoid_samples(each, DT, 61) for name, each in sources.items()}
    gains = {name: np.abs(spectrum(each, DT, 1000))[:261] for name, each in sources.items()}
    return [
        in_time("Wavelet", shapes, DT, -30 * DT),
        Curve("Its spectrum", 0.5 * np.arange(261), gains, "Frequency (Hz)"),
    ]


def solved_wavelet() -> list[Curve]:
    """Graph figure 13C."""
    trial = earths.unknown_wavelet(0)
    *corners, phase, gain, _, _ = trial.solution.shape
    return wavelets(
        {"true": trial.true_wavelet, "solution": Trapezoid(tuple(corners), phase, gain)}
    )


def parameters() -> list[Curve]:
    """Graph figure 8 with the wavelet of figure 7."""
    phase = Curve("Its phase", [5.0, 120.0], [22.5, 22.5], "Frequency (Hz)", "Phase (degrees)")
    return [*wavelets({"5-10-115-120 Hz": earths.ROTATED}), phase]


def doublet() -> Curve:
    """Graph figure 11 from its formula."""
    times = np.linspace(-3.0, 3.0, 121)
    values = -2.0 / np.sqrt(np.pi) * times * np.exp(-(times**2))
    return Curve("The doublet, for n = 1", times, values, "Time (1/n)")
