"""What natural and white noise do to deconvolution: figures 1 to 7, 13, 14, 21 and 22."""

import math
from collections.abc import Callable

import numpy as np

from harness.studies.claims import Claim, Limit, stand_in_figure, unavailable
from harness.studies.drawing import Series, in_time
from harness.studies.hato1986.claims import experiments, sections
from harness.studies.hato1986.claims.experiments import SHARP, spiked, spikiness
from harness.studies.hato1986.claims.families import minimum_phase_wavelet, sources
from harness.studies.hato1986.claims.figures import amplitudes, centred, phases
from harness.studies.hato1986.inputs import DT, FINE_DT, SAMPLES
from harness.studies.trials import STATED, Values, Variant, on_stand_ins
from pyport.plotting.curves import Curve
from pyport.wavelets.minimum_phase import minimum_phase_wiener, wiener_transform

_WAVELETS = (
    "The wavelet is two or three damped sines of 25-45 Hz convolved together. Those are smooth "
    "like Hato's, whose output in figure 6 is said to lose its frequencies above 100 Hz rapidly."
)
_SINGLE = Variant("A single damped sine, which is not so smooth", sines=1)
_SMOOTHNESS = "how smooth the wavelet is, which the thesis only plots"
_NOT_ALL = "It is so of smooth wavelets, but not of every minimum-phase one."


def _natural_noise(seed: int, level: float = 0.03, sines: int = 0) -> Values:
    limit = Limit("correlation with a spike", "under", 0.877, "table 1's best distorted output")
    return {limit: spikiness(spiked(minimum_phase_wavelet(seed, level, sines)))}


def _white_noise(seed: int, percent: float = 1.0, sines: int = 0) -> Values:
    wavelet = minimum_phase_wavelet(seed, sines=sines)
    outputs = (spiked(wavelet, percent * each) for each in (0.1, 1, 5))
    angles = [np.abs(experiments.degrees(each)).max() for each in outputs]
    turn, origin = math.degrees(math.acos(SHARP[0])), "the turn that leaves a correlation of 0.934"
    return {
        Limit("largest phase (degrees)", "over", turn, origin): angles[1],
        Limit("least growth from one level to the next", "over", 0, STATED): np.diff(angles).min(),
    }


def _equivalents(seed: int = 0, name: str = "Klauder") -> Series:
    return {
        f"{percent:g}% white noise": minimum_phase_wiener(sources(seed)[name], white_noise=percent)
        for percent in (0.0, 0.1)
    }


def _bias(seed: int, name: str = "Klauder") -> Values:
    equivalents, above = _equivalents(seed, name).values(), experiments.frequencies(DT) > 80.0
    clean, noisy = (e[above].mean() - e.max() for e in map(experiments.decibels, equivalents))
    origin = "the added power then exceeds what was there"
    return {
        Limit("rise of the stop band (dB)", "over", 3, origin): noisy - clean,
        "correlation of the two waveforms": experiments.likeness(*equivalents),
    }


def _compensations() -> Series:
    return {
        f"{percent:g}% in the compensator": experiments.compensated(
            sources(0)["Klauder"], 0.5, percent
        )
        for percent in (0.0, 0.5)
    }


def _symmetries(seed: int, percent: float = 0.5) -> Values:
    # The wavelet's own filter would make the matched result an autocorrelation, symmetric anyway.
    klauder = sources(seed)["Klauder"]
    trace = np.convolve(np.random.default_rng([2, seed]).standard_normal(SAMPLES), klauder)
    output = np.convolve(klauder, wiener_transform(trace, len(klauder), white_noise=percent))
    results = (np.correlate(output[: len(klauder)], spiked(klauder, n), "full") for n in (0, 0.5))
    none, same = (each @ each[::-1] / (each @ each) for each in results)
    limit = Limit("its lead over the symmetry with none", "over", 0, STATED)
    return {"symmetry with 0.5% in the compensator": same, limit: same - none}


def _wavelets(spike: bool = False) -> Series:
    both = {"clean": minimum_phase_wavelet(0), "3% noise": minimum_phase_wavelet(0, 0.03)}
    return {name: spiked(each) if spike else each for name, each in both.items()}


def _start(title: str, series: Series, dt: float) -> Curve:
    return in_time(title, {name: e[:30] / np.abs(e).max() for name, e in series.items()}, dt)


def _spikings(number: int, title: str, graph: Callable[[str, Series, float], Curve]) -> Claim:
    def draw() -> Curve:
        white = {f"{n}% white noise": spiked(minimum_phase_wavelet(0), n) for n in (0, 1)}
        return graph(title, _wavelets(spike=number > 1) if number < 5 else white, FINE_DT)

    return stand_in_figure(
        number, title, draw, "natural-noise" if number < 5 else "white-noise-phase"
    )


def _klauder(number: int, title: str, graph: Callable[[str], Curve]) -> Claim:
    of = "equivalent-bias" if number < 21 else "matched-white-noise"
    return stand_in_figure(number, title, lambda: graph(title), of)


CLAIMS = [
    on_stand_ins(
        "natural-noise",
        "A little natural noise in spiking deconvolution",
        f"{sections.WHITE_NOISE}, on figures 1-4",
        "3% noise is invisible on a minimum-phase wavelet, but ruins its deconvolution.",
        f"{_WAVELETS} It is deconvolved by its own filter, with no white noise.",
        _natural_noise,
        Variant("No noise", level=0.0),
        _NOT_ALL,
        guess=_SMOOTHNESS,
        reading=_SINGLE,
    ),
    on_stand_ins(
        "white-noise-phase",
        "White noise in the normal equations",
        f"Abstract; {sections.WHITE_NOISE}, on figures 5-7",
        "Even 1% distorts the phase considerably, and more does more harm.",
        f"{_WAVELETS} We take the output's largest departure from zero phase with 1% white "
        "noise, and its growth from 0.1% to 1% to 5%.",
        _white_noise,
        Variant("No white noise", percent=0.0),
        f"{_NOT_ALL} Nor does it carry over to the thesis's other sources: in tables 4, 5 and 7 "
        "spiking scores higher with 5% white noise than with none.",
        guess=_SMOOTHNESS,
        reading=_SINGLE,
    ),
    on_stand_ins(
        "equivalent-bias",
        "White noise in the conversion to minimum phase",
        f"{sections.CONVERSION}, on figures 13 and 14",
        "Even 0.1% whitens the spectrum of the Klauder wavelet's equivalent.",
        "We compare the mean level above 80 Hz, relative to the peak, with and without it.",
        _bias,
        Variant("Vaporchoc, which has no stop band", name="Vaporchoc"),
        "The thesis also calls the difference of the waveforms big, which we only show.",
    ),
    unavailable(
        "equivalent-spikes",
        "Correlation with a spike after deconvolving the two equivalents",
        "These depend on the Klauder wavelet and on the filters' lengths, which are not given. "
        "Ours are for one stand-in.",
        f"{sections.CONVERSION}, after figure 14",
        {"0% white noise": 0.9999, "0.1% white noise": 0.9987},
        ours=lambda: {name: spikiness(spiked(each)) for name, each in _equivalents().items()},
    ),
    on_stand_ins(
        "matched-white-noise",
        "White noise in the compensator",
        f"{sections.COMPENSATOR}, on figures 21 and 22",
        "The compensator needs white noise if the deconvolution had it.",
        "A Klauder wavelet is spiked with 0.5% white noise, by the filter of a trace that it makes "
        "with a white reflectivity, and then compensated. Symmetry is the result's correlation "
        "with its reverse about time zero, so a shift also lowers it.",
        _symmetries,
        Variant("Spiking with no white noise", percent=0.0),
        "The thesis's figure uses the wavelet's own filter, with which the result must be "
        "symmetric. The thesis goes on to ask for equal amounts. We test only that an equal "
        "amount beats none, which other amounts do too.",
    ),
    _spikings(1, "A minimum-phase wavelet with and without 3% noise", in_time),
    _spikings(2, "Their spiking deconvolutions, scaled alike", _start),
    _spikings(3, "Amplitude spectra of the outputs", amplitudes),
    _spikings(4, "Phase spectra of the outputs", phases),
    _spikings(5, "Spiking with and without 1% white noise", _start),
    _spikings(6, "Amplitude spectra of the outputs", amplitudes),
    _spikings(7, "Phase spectra of the outputs", phases),
    _klauder(13, "The Klauder wavelet's equivalents", lambda t: in_time(t, _equivalents(), DT)),
    _klauder(14, "Their amplitude spectra", lambda t: amplitudes(t, _equivalents())),
    _klauder(
        21,
        "The Klauder wavelet, spiked with 0.5% white noise",
        lambda title: in_time(
            title,
            {"wavelet": sources(0)["Klauder"], "spiked": spiked(sources(0)["Klauder"], 0.5)},
            DT,
        ),
    ),
    _klauder(22, "Phase compensation of that output", lambda t: centred(t, _compensations())),
]
