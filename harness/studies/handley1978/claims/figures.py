"""The thesis's figures, drawn from the ported programs."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from harness.studies.drawing import in_time
from harness.studies.handley1978 import inputs
from harness.studies.handley1978.claims import experiments
from pyport.arrays import Doubles, Floats
from pyport.attributes import analytic_signal
from pyport.plotting.curves import Curve, plot_curves
from pyport.programs.handley1978.generators import Model
from pyport.programs.handley1978.transforms import two_sweep_transform, weighted_parts
from pyport.wavelets.sweeps import klauder_wavelet

_RECORD_TIME = "Record time (s)"
_FREQUENCY = "Sweep frequency (Hz)"


def chichinin_wavelet() -> list[Curve]:
    """Figure 2."""
    wavelet = analytic_signal(klauder_wavelet(10.0, 50.0, 0.001, 2.0, duration=60.0, taper=1.0))
    times, pulse = np.linspace(-0.1, 0.1, 201), wavelet[900:1101]
    turned = {f"{a}°": (pulse * np.exp(1j * np.radians(a))).real for a in (30, 60)}
    parts = {"Klauder wavelet": pulse.real, "Its Hilbert transform": pulse.imag}
    return [
        Curve("The two parts, for 10-50 Hz", times, parts),
        Curve("Chichinin wavelets: the parts mixed by the phase angle", times, turned),
    ]


def filter_response(gain: bool) -> Figure:
    """Figures 4 and 5."""
    hertz = np.geomspace(0.01, 100.0, 200, dtype=np.float64)
    lag = -np.angle(experiments.filter_response(hertz), deg=True)
    values, label = (-np.array(experiments.loss(*hertz)), "Gain (dB)") if gain else (lag, "Lag (°)")
    figure = plot_curves([Curve("The filter", hertz, values, "Frequency (Hz)", label)])
    figure.axes[0].set_xscale("log")
    return figure


def bench_readings() -> Curve:
    """Figure 7."""
    readings = inputs.bench_readings(inputs.MICROPHONES[0])
    return Curve("Microphone at 2 ft", inputs.BENCH_FREQUENCIES, readings, "Frequency (Hz)")


def bench_records(*microphones: float) -> Figure:
    """Figures 8 and 9. Dotted lines mark the travel times."""
    records = {f"Microphone at {feet:g} ft": experiments.bench_record(feet) for feet in microphones}
    figure = plot_curves([in_time(*each, experiments.BENCH_DT) for each in records.items()])
    for axes, microphone in zip(figure.axes, microphones, strict=True):
        for time in inputs.bench_arrivals(microphone):
            axes.axvline(time, color="tab:red", linestyle=":", linewidth=1.0)
    return figure


def demonstration(first: float) -> Figure:
    """Figures 10 and 14."""
    times, *series = experiments.demonstration(first)
    titles = (f"A. Pilot, {first:g} to 10 Hz", "B. Product with a reflection at 1 s", "C. Filtered")
    return plot_curves([Curve(t, times, y) for t, y in zip(titles, series, strict=True)])


def one_sweep(model: Model) -> Figure:
    """Figures 11 to 13."""
    up, _ = experiments.listed_products(model)
    title = f"A. Filtered product, {model.duration:g} s sweep"
    record = {"B. Real part of its transform": experiments.chichinin_record(model).values}
    product = Curve(title, model.constants.frequencies, up, _FREQUENCY)
    return plot_curves([product, *_records(model, record)])


def weights() -> Figure:
    """Figure 14.5."""
    model = inputs.SWEEP_60
    cosine, sine = weighted_parts(np.full(1100, 1 + 1j), model.constants)
    gain = np.hypot(cosine, sine)
    series = {"cos θ": cosine / gain, "sin θ": sine / gain}
    times = model.constants.times(len(gain))
    return plot_curves([Curve("Phase weights, 60 s sweep", times, series, _RECORD_TIME, "Weight")])


def two_sweeps(model: Model) -> Figure:
    """Figures 15, 17, 19, 21 and 23."""
    up, down = experiments.listed_products(model)
    transform, axis = experiments.listed_transform(model), model.constants.frequencies
    kind = "Filtered" if model.filter_constant else "Unfiltered"
    product = Curve(
        f"A. {kind} products of {model.duration:g} s down and up sweeps",
        np.concatenate([-axis[::-1], axis]),
        np.concatenate([down[::-1], up]),
        _FREQUENCY,
    )
    # The derivation's exponent is positive and the listing's negative.
    parts = {"B. Real part": transform.real, "B. Imaginary part": -transform.imag}
    return plot_curves([product, *_records(model, parts)])


def weighted(model: Model) -> Figure:
    """Figures 16, 18, 20, 22 and 24."""
    real, imaginary = weighted_parts(experiments.listed_transform(model), model.constants)
    parts = {
        "A. Weighted real part": real,
        "A. Weighted imaginary part": -imaginary,
        f"B. Their sum: the record from {model.duration:g} s sweeps": real - imaginary,
    }
    return plot_curves(_records(model, parts))


def aliasing(model: Model) -> Figure:
    """Figures 25 and 26."""
    constants = model.constants
    points = constants.size // 2 + 1
    size = np.abs(two_sweep_transform(*experiments.listed_products(model), constants, points))
    title = f"Unfiltered product every {4 * model.decimation} ms, out to the folding time"
    return plot_curves([Curve(title, constants.times(points), size, _RECORD_TIME)])


def amplitudes() -> Figure:
    """The ten peaks with the listing's slip, and without."""
    model, series = inputs.SWEEP_60, {}
    for label, slip in (("As listed", True), ("Down sweep moved back one bin", False)):
        peaks = experiments.fine_record(model, slip=slip).peaks(model.times).values
        series[label] = peaks / peaks[0]
    title = "Peaks of ten equal reflections, 60 s sweeps"
    return plot_curves([Curve(title, model.times, series, _RECORD_TIME, "Share of the first")])


def _records(model: Model, series: Mapping[str, Floats]) -> list[Curve]:
    times: Doubles = model.constants.times()
    shown = times <= 1.2 * max(model.times)
    return [Curve(title, times[shown], y[shown], _RECORD_TIME) for title, y in series.items()]
