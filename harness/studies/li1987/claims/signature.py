"""Li's figures and results on the signature and its estimation."""

import functools
from collections.abc import Mapping
from typing import Any

import numpy as np

from harness.studies.claims import Claim, Verdict, matches, measured, stand_in
from harness.studies.li1987.claims import experiments, figures
from harness.studies.li1987.claims.experiments import far_field_fit, likeness, near_trace_fit
from harness.studies.li1987.inputs import (
    GECO_LARGE,
    GECO_SMALL,
    GSI,
    MODEL_ARRAY,
    SURVEY_ARRAY,
    Array,
)
from pyport.arrays import Doubles
from pyport.decon.matched import matched_filter
from pyport.marine.rays import trace_rays
from pyport.programs.li1987.composite import SURVEY, VELOCITY
from pyport.programs.li1987.series import INTERVAL, moved, unit_energy
from pyport.programs.li1987.wavpro import rounded_band
from pyport.wavelets.minimum_phase import minimum_phase_wiener

_BUBBLES = "The signature is a model of seven air bubbles behind a Butterworth filter."
_NEAR = f"{_BUBBLES} The near trace is made by the ray model that is fitted to it."
_CLOSE = 0.95
_TRIALS = 8


def _compared(array: Array) -> dict[str, Doubles]:
    fit = far_field_fit(array)
    return {"signature": fit.observed, "damped sine": fit.fitted}


def _spectral_likeness(series: Mapping[str, Doubles]) -> float:
    first, second = (unit_energy(np.abs(np.fft.rfft(each, 512))) for each in series.values())
    return float(first @ second)


def _far_field(number: int, array: Array, error: Any) -> list[Claim]:
    title = f"{array.volume:g} cubic inches at {1000 * array.dt:g} ms"

    def in_time(_: Any) -> Verdict:
        misfit = far_field_fit(array).misfit
        note = f"{_BUBBLES} The error in percent, which should be under 5."
        return stand_in(100 * misfit, misfit < 1 - _CLOSE, note)

    def in_frequency(_: str) -> Verdict:
        found = _spectral_likeness(_compared(array))
        return stand_in(found, found > _CLOSE, f"{_BUBBLES} The spectra should correlate at 0.95.")

    return [
        Claim(
            f"figure-{number}",
            f"Error of the damped sine, {title}",
            error,
            in_time,
            lambda: figures.waveforms(title, array.dt, _compared(array)),
        ),
        Claim(
            f"figure-{number + 1}",
            f"Spectra of figure {number}",
            "They match closely",
            in_frequency,
            lambda: figures.spectra(title, array.dt, _compared(array)),
        ),
    ]


def _recording(number: int, title: str, array: Array, near: bool, ghost: bool) -> Claim:
    """The thesis only shows these, so we test that the instrument delays the pulse."""

    def series() -> dict[str, Doubles]:
        fit = near_trace_fit() if near else far_field_fit(array)
        bare = experiments.ghosted_pulse(fit, array) if ghost else fit.pulse
        return {"before": bare, "after": np.convolve(bare, array.instrument())[: len(bare)]}

    def judge(_: str) -> Verdict:
        before, after = (int(each.argmax()) for each in series().values())
        note = f"{_NEAR if near else _BUBBLES} The delay of the peak in ms, which should exceed 0."
        return stand_in(1000 * array.dt * (after - before), after > before, note)

    def draw() -> Any:
        cut = {name: each[: round(0.05 / array.dt)] for name, each in series().items()}
        return figures.waveforms(title.lower(), array.dt, cut)

    return Claim(f"figure-{number}", title, "The instrument delays the pulse", judge, draw)


def _gsi_pulses() -> dict[str, Doubles]:
    fit = far_field_fit(GSI)
    return {"before": fit.pulse, "after": experiments.recorded_pulse(fit, GSI)}


def _recorded_spectrum(_: str) -> Verdict:
    found = _spectral_likeness(_gsi_pulses())
    return stand_in(found, found > _CLOSE, f"{_BUBBLES} The spectra should correlate at 0.95.")


def _with_equivalent(near: bool) -> dict[str, Doubles]:
    source = near_trace_fit().signature if near else GSI.signature()
    wavelet = moved(source, 0, 83)
    return {"signature": wavelet, "minimum phase": minimum_phase_wiener(wavelet, white_noise=0.1)}


def _not_minimum_phase(near: bool, _: Any) -> Verdict:
    signature, equivalent = _with_equivalent(near).values()
    found = [likeness(signature, equivalent, INTERVAL, shift) for shift in (0.0, None)]
    note = (
        f"{_BUBBLES} Its correlation with its minimum-phase equivalent in place, then at the best "
        "shift. The second should be under 0.95 in size."
    )
    return stand_in(found, abs(found[1]) < _CLOSE, note)


def _near_trace(published: float) -> Verdict:
    found = 1 - near_trace_fit().misfit
    note = f"{_NEAR} The fit should be as good as published. The bubbles are what it misses."
    return stand_in(found, found >= published, note)


def _estimate(_: str) -> Verdict:
    found = likeness(near_trace_fit().signature, SURVEY_ARRAY.signature()[:85], INTERVAL)
    note = f"{_NEAR} The estimate should correlate at 0.95 with the true signature's first 85 ms."
    return stand_in(found, found > _CLOSE, note)


def _recovery(_: str) -> Verdict:
    library = [experiments.library_recovery(seed) for seed in range(_TRIALS)]
    listing = [experiments.listing_recovery(seed) for seed in range(_TRIALS)]
    found = {
        f"{name}: {measure}": pick(getattr(each, measure.split()[1]) for each in results)
        for name, results in (("library", library), ("listing", listing))
        for measure, pick in (("worst correlation", min), ("worst error", max))
    }
    note = (
        f"A damped sine is planted in {_TRIALS} synthetic near traces with 5% noise. The library's "
        "estimate should correlate with it at 0.98. The listing's scan, which is partly "
        "reconstructed, is given a grid centred on the answer."
    )
    return stand_in(found, found["library: worst correlation"] >= 0.98, note)


def _matched(ghost: bool) -> Doubles:
    fit = near_trace_fit()
    source = fit.signature if ghost else experiments.recorded_pulse(fit, SURVEY_ARRAY)
    return matched_filter(source[:42], fft_size=128)


def _dies_faster(ghost: bool, _: str) -> Verdict:
    filters = {"matched": _matched(ghost)}
    for name, corners in (("narrow", (0, 10, 55, 70)), ("wide", (0, 10, 100, 120))):
        filters[name] = rounded_band(corners, INTERVAL, 41)
    tails = {name: 1 - float(np.sum(unit_energy(f)[21:62] ** 2)) for name, f in filters.items()}
    note = (
        f"{_NEAR} The share of energy beyond 20 ms, which should be least for the matched filter."
    )
    return stand_in(tails, min(tails, key=tails.__getitem__) == "matched", note)


def _matched_figure(number: int, ghost: bool) -> Claim:
    title = f"matched filter {'with' if ghost else 'without'} the ghost"
    return Claim(
        f"figure-{number}",
        title.capitalize(),
        "It dies out faster than the bandpass filters",
        functools.partial(_dies_faster, ghost),
        lambda: figures.waveforms(title, INTERVAL, {"filter": _matched(ghost)}, -0.041),
    )


def _first_break(published: float) -> Verdict:
    rays = trace_rays(SURVEY)
    note = (
        "In ms. The listed model's head wave comes first, and its direct wave at 196 ms. The "
        "listing tries onsets of 184 to 189 ms, so it takes the model to be late, without comment."
    )
    return measured(1000 * rays[0].time, matches(published, 1000 * rays[0].time, 1), note)


def _far_field_delay(published: float) -> Verdict:
    found = 1000 * 100 / VELOCITY
    return measured(found, matches(published, found, 1), "In ms, at the listing's 1520 m/s.")


CLAIMS = [
    Claim(
        "figure-4",
        "A far-field signature is not minimum phase",
        [0.599, 0.825],
        functools.partial(_not_minimum_phase, False),
        lambda: figures.waveforms("3380 cubic inches", INTERVAL, _with_equivalent(False)),
    ),
    *_far_field(6, GSI, 3.34),
    _recording(8, "Fitted pulse before and after the instrument", GSI, near=False, ghost=False),
    Claim(
        "figure-9",
        "Spectra of figure 8",
        "The instrument changes the spectrum little",
        _recorded_spectrum,
        lambda: figures.spectra("before and after the instrument", GSI.dt, _gsi_pulses()),
    ),
    *_far_field(10, GECO_SMALL, 4.48),
    *_far_field(12, GECO_LARGE, 3.47),
    Claim("figure-20", "Fit to the near trace", 0.944, _near_trace, figures.misfit_surface),
    _recording(21, "Near-trace estimate and the instrument", SURVEY_ARRAY, near=True, ghost=False),
    _recording(22, "Its far field and the instrument", SURVEY_ARRAY, near=True, ghost=True),
    Claim(
        "figure-23",
        "The estimated signature is not minimum phase",
        0.864,
        functools.partial(_not_minimum_phase, True),
        lambda: figures.waveforms("near-trace estimate", INTERVAL, _with_equivalent(True)),
    ),
    _matched_figure(34, ghost=False),
    _matched_figure(35, ghost=True),
    *_far_field(45, MODEL_ARRAY, "The two are close"),
    Claim("first-break", "First break of the near trace", 186, _first_break, figures.arrivals),
    Claim("far-field-delay", "Delay to a hydrophone 100 m down", 66, _far_field_delay),
    Claim("estimate", "A signature from a near trace", "It is quite accurate", _estimate),
    Claim("scan", "The scan on a pulse that obeys eq. 1", "It finds the pulse", _recovery),
]
