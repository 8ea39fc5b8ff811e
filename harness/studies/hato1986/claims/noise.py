"""What natural and white noise do to deconvolution: figures 1 to 7, 13, 14, 21 and 22."""

from collections.abc import Callable
from functools import partial

import numpy as np

from harness.studies.claims import Claim, unavailable
from harness.studies.hato1986.claims import experiments, sections
from harness.studies.hato1986.claims.experiments import ALIKE, spiked, spikiness
from harness.studies.hato1986.claims.families import POLES, minimum_phase_wavelet, sources
from harness.studies.hato1986.claims.figures import (
    Series,
    amplitudes,
    from_stand_ins,
    in_time,
    phases,
)
from harness.studies.hato1986.inputs import DT, FINE_DT
from harness.studies.trials import Limit, Values, Variant, on_stand_ins
from pyport.plotting.curves import Curve
from pyport.wavelets.minimum_phase import minimum_phase_wiener

_RUINED = Limit("correlation with a spike", "under", ALIKE)
_DISTORTED = Limit("largest phase (degrees)", "over", 10)
_GROWS = Limit("least growth of it from one level to the next (degrees)", "over", 0)
_WHITENED = Limit("rise of the stop band (dB)", "over", 3)
_SYMMETRIC = Limit("symmetry with the same white noise", "at least", ALIKE)
_SKEWED = Limit("symmetry with none", "under", ALIKE)

_EACH_ORDER = 7 * len(POLES)
_WAVELETS = "The wavelet is one, two or three damped sines of 25-45 Hz convolved together."
_SMOOTH = (
    "Every wavelet of two or three sines passes. Those are the more like Hato's, whose output in "
    "figure 6 is said to lose its frequencies above 100 Hz rapidly."
)


def _natural_noise(seed: int, level: float = 0.03) -> Values:
    return {_RUINED.measure: spikiness(spiked(minimum_phase_wavelet(seed, level)))}


def _white_noise(seed: int, percent: float = 1.0) -> Values:
    wavelet = minimum_phase_wavelet(seed)
    angles = [experiments.largest_phase(spiked(wavelet, percent * each)) for each in (0.1, 1, 5)]
    return {_DISTORTED.measure: angles[1], _GROWS.measure: np.diff(angles).min()}


def _equivalents(seed: int = 0, name: str = "Klauder") -> Series:
    return {
        f"{percent:g}% white noise": minimum_phase_wiener(sources(seed)[name], white_noise=percent)
        for percent in (0.0, 0.1)
    }


def _bias(seed: int, name: str = "Klauder") -> Values:
    equivalents, above = _equivalents(seed, name).values(), experiments.frequencies(DT) > 80.0
    clean, noisy = (
        each[above].mean() - each.max() for each in map(experiments.decibels, equivalents)
    )
    alike = experiments.likeness(*equivalents)
    return {_WHITENED.measure: noisy - clean, "correlation of the two waveforms": alike}


def _compensations(seed: int = 0, percent: float = 0.5) -> Series:
    klauder = sources(seed)["Klauder"]
    return {
        f"{percent:g}% in the compensator": experiments.compensated(klauder, percent, percent),
        "none in the compensator": experiments.compensated(klauder, percent, 0.0),
    }


def _symmetries(seed: int, percent: float = 0.5) -> Values:
    matched, unmatched = map(experiments.symmetry, _compensations(seed, percent).values())
    return {_SYMMETRIC.measure: matched, _SKEWED.measure: unmatched}


def _wavelets(seed: int) -> Series:
    return {"clean": minimum_phase_wavelet(seed), "3% noise": minimum_phase_wavelet(seed, 0.03)}


def _after_natural(seed: int) -> Series:
    return {name: spiked(wavelet) for name, wavelet in _wavelets(seed).items()}


def _after_white(seed: int) -> Series:
    wavelet = minimum_phase_wavelet(seed)
    return {f"{percent}% white noise": spiked(wavelet, percent) for percent in (0, 1)}


def _start(title: str, series: Series, dt: float) -> Curve:
    return in_time(
        title, {name: each[:30] / np.abs(each).max() for name, each in series.items()}, dt
    )


def _by_poles(
    number: int,
    title: str,
    plot: Callable[[str, Series, float], Curve],
    series: Callable[[int], Series],
    of: str,
) -> Claim:
    def panels() -> list[Curve]:
        return [
            plot(f"Wavelet of {n} poles", series(seed), FINE_DT) for seed, n in enumerate(POLES)
        ]

    return from_stand_ins(number, title, panels, of)


_NATURAL, _WHITE = "natural-noise", "white-noise-phase"

CLAIMS = [
    on_stand_ins(
        _NATURAL,
        "A little natural noise in spiking deconvolution",
        source=f"{sections.WHITE_NOISE}, on figures 1-4",
        published="3% noise is invisible on a minimum-phase wavelet, but ruins its deconvolution.",
        method=f"{_WAVELETS} It is deconvolved by its own filter, with no white noise.",
        measure=_natural_noise,
        limits=[_RUINED],
        control=Variant("No noise", partial(_natural_noise, level=0.0)),
        beside=Variant("Single damped sines only", lambda seed: _natural_noise(len(POLES) * seed)),
        trials=_EACH_ORDER,
        note=f"It depends on the wavelet, and noise hardly touches a single damped sine. {_SMOOTH}",
    ),
    on_stand_ins(
        _WHITE,
        "White noise in the normal equations",
        source=f"Abstract; {sections.WHITE_NOISE}, on figures 5-7",
        published="Even 1% distorts the phase considerably, and more does more harm.",
        method=f"{_WAVELETS} We take the output's largest departure from zero phase with 1% white "
        "noise, and its growth from 0.1% to 1% to 5%.",
        measure=_white_noise,
        limits=[_DISTORTED, _GROWS],
        control=Variant("No white noise", partial(_white_noise, percent=0.0)),
        beside=Variant("Single damped sines only", lambda seed: _white_noise(len(POLES) * seed)),
        trials=_EACH_ORDER,
        note=f"The misses are single damped sines, whose phase moves less. {_SMOOTH}",
    ),
    on_stand_ins(
        "equivalent-bias",
        "White noise in the conversion to minimum phase",
        source=f"{sections.CONVERSION}, on figures 13 and 14",
        published="Even 0.1% changes the Klauder wavelet's equivalent, and whitens its spectrum.",
        method="We compare the mean level above 80 Hz, relative to the peak, with and without it.",
        measure=_bias,
        limits=[_WHITENED],
        control=Variant("Vaporchoc, which has no stop band", partial(_bias, name="Vaporchoc")),
        note="Only the whitening is judged. The thesis also calls the waveforms' difference big, "
        "and ours mostly correlate above the 0.9 that we count as alike elsewhere.",
    ),
    unavailable(
        "equivalent-spikes",
        "Correlation with a spike after deconvolving the two equivalents",
        "These depend on the Klauder wavelet and on the filters' lengths, which are not given. "
        "Ours are for one stand-in.",
        source=f"{sections.CONVERSION}, after figure 14",
        published={"0% white noise": 0.9999, "0.1% white noise": 0.9987},
        ours=lambda: {name: spikiness(spiked(each)) for name, each in _equivalents().items()},
    ),
    on_stand_ins(
        "matched-white-noise",
        "White noise in the compensator",
        source=f"{sections.COMPENSATOR}, on figures 21 and 22",
        published="The compensator needs as much white noise as the deconvolution had.",
        method="A Klauder wavelet is spiked with 0.5% white noise, then compensated. Symmetry is "
        "the result's correlation with its reverse about time zero, so a shift also lowers it.",
        measure=_symmetries,
        limits=[_SYMMETRIC, _SKEWED],
        control=Variant("Spiking with no white noise", partial(_symmetries, percent=0.0)),
        note="With the same white noise the result is an autocorrelation, and so must be "
        "symmetric. What is tested is that it is not symmetric otherwise.",
    ),
    _by_poles(1, "Minimum-phase wavelets with and without 3% noise", in_time, _wavelets, _NATURAL),
    _by_poles(2, "Their spiking deconvolutions, scaled alike", _start, _after_natural, _NATURAL),
    _by_poles(3, "Amplitude spectra of the outputs", amplitudes, _after_natural, _NATURAL),
    _by_poles(4, "Phase spectra of the outputs", phases, _after_natural, _NATURAL),
    _by_poles(5, "Spiking with and without 1% white noise", _start, _after_white, _WHITE),
    _by_poles(6, "Amplitude spectra of the outputs", amplitudes, _after_white, _WHITE),
    _by_poles(7, "Phase spectra of the outputs", phases, _after_white, _WHITE),
    from_stand_ins(
        13,
        "The Klauder wavelet's minimum-phase equivalent, with and without 0.1% white noise",
        lambda: [in_time("Minimum-phase Klauder wavelet", _equivalents())],
        "equivalent-bias",
    ),
    from_stand_ins(
        14,
        "Amplitude spectra of the two equivalents",
        lambda: [amplitudes("Minimum-phase Klauder wavelet", _equivalents())],
        "equivalent-bias",
    ),
    from_stand_ins(
        21,
        "Spiking deconvolution of the Klauder wavelet with 0.5% white noise",
        lambda: [
            in_time("Klauder wavelet", sources(0)["Klauder"]),
            in_time("After spiking deconvolution", spiked(sources(0)["Klauder"], 0.5)),
        ],
        "matched-white-noise",
    ),
    from_stand_ins(
        22,
        "Phase compensation of that output",
        lambda: [in_time("After phase compensation", _compensations(), centred=True)],
        "matched-white-noise",
    ),
]
