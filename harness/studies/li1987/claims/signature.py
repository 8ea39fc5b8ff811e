"""Li's figures and conclusions on the signature and its estimation."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from harness.studies.claims import Claim, Verdict, matches, measured, stand_in_figure, unavailable
from harness.studies.li1987.claims import experiments, families, figures, sections
from harness.studies.li1987.claims.experiments import (
    CLOSE,
    far_field_fit,
    likeness,
    near_trace_fit,
    recorded,
)
from harness.studies.li1987.claims.families import far_field, ringing
from harness.studies.li1987.inputs import SURVEY_ARRAY, Array
from harness.studies.trials import Limit, Values, Variant, on_stand_ins
from pyport.arrays import Doubles, Floats
from pyport.decon.matched import matched_filter
from pyport.marine.echoes import add_ghost
from pyport.marine.rays import trace_rays
from pyport.marine.signature import SignatureFit, estimate_far_field, estimate_near_trace
from pyport.programs.li1987.composite import SURVEY, VELOCITY
from pyport.programs.li1987.scans import Start
from pyport.programs.li1987.series import INTERVAL, moved, unit_energy
from pyport.programs.li1987.wavpro import rounded_band
from pyport.wavelets.minimum_phase import minimum_phase_hilbert

Series = Mapping[str, Floats]

_FITS = Limit("Li's error of the fit (%)", "under", CLOSE)
_SOUND = Limit("warnings that the fit is degenerate", "at most", 0)
_ACCURATE = Limit("Li's error against the true signature (%)", "under", CLOSE)
_SHORTER = Limit("energy beyond 20 ms, over the better band's", "at most", 0.5)

_STABLE_SAMPLES = 85


def _quality(fit: SignatureFit) -> Values:
    return {
        _FITS.measure: 100 * fit.misfit,
        _SOUND.measure: len(fit.cautions),
        "rms misfit (%)": 100 * fit.rms_misfit,
        "fitted frequency (Hz)": fit.frequency,
    }


def _scrambled(seed: int) -> Values:
    array = far_field(seed)
    spectrum = np.fft.rfft(array.signature())
    turns = np.random.default_rng(seed).random(len(spectrum))
    noise = np.fft.irfft(spectrum * np.exp(2j * np.pi * turns))
    return _quality(estimate_far_field(noise, array.dt, array.depth, instrument=array.instrument()))


def _estimate(pulse: Floats, error: float, seed: int) -> Values:
    array = ringing(SURVEY_ARRAY, seed)
    found, true = recorded(pulse, array, ghost=True), array.signature()
    alike = likeness(found[:_STABLE_SAMPLES], true[:_STABLE_SAMPLES], INTERVAL)
    return {
        _ACCURATE.measure: 100 * (1 - alike),
        "Li's error of the fit to the trace (%)": 100 * error,
    }


def _by_the_text(seed: int) -> Values:
    fit = near_trace_fit(seed)
    return _estimate(fit.pulse, fit.misfit, seed)


def _from_another_array(seed: int) -> Values:
    other = replace(SURVEY_ARRAY, resonance=(120.0, 1.5))
    trace = experiments.near_trace(other, seed)
    fit = estimate_near_trace(trace, INTERVAL, SURVEY, instrument=other.instrument())
    return _estimate(fit.pulse, fit.misfit, seed)


def _by_the_listing(seed: int) -> Values:
    fit, trace = near_trace_fit(seed), experiments.near_trace(ringing(SURVEY_ARRAY, seed), seed)
    start = Start(fit.frequency - 7.0, fit.phase, fit.damping - 7.0, threshold=0.0)
    return _estimate(*experiments.listing_fit(trace, start), seed)


def _matched(pulse: Floats, ghost: bool) -> Doubles:
    return matched_filter(recorded(pulse, SURVEY_ARRAY, ghost)[:42], fft_size=128)


def _tails(pulse: Floats) -> Values:
    def tail(operator: Doubles) -> float:
        return 1 - float(np.sum(unit_energy(operator)[21:62] ** 2))

    bands = [rounded_band(each, INTERVAL, 41) for each in ((0, 10, 55, 70), (0, 10, 100, 120))]
    matched = max(tail(_matched(pulse, ghost)) for ghost in (False, True))
    return {_SHORTER.measure: matched / min(map(tail, bands))}


def _far_field_delay(published: float) -> Verdict:
    found = 1000 * 100 / VELOCITY
    note = "At the listing's 1,520 m/s."
    return measured(found, matches(published, found, 1), "arithmetic", note)


def _pair(
    number: int, title: str, dt: float, series: Callable[[], Series], of: str = "damped-sine"
) -> list[Claim]:
    """Declare a figure of waveforms, and the next, of their spectra."""
    label = title[0].lower() + title[1:]
    return [
        stand_in_figure(
            f"figure-{number}", title, lambda: figures.waveforms(label, dt, series()), of
        ),
        stand_in_figure(
            f"figure-{number + 1}",
            f"Spectra of figure {number}",
            lambda: figures.spectra(label, dt, series()),
            of,
        ),
    ]


def _fit_figures(number: int, array: Array, of: str = "damped-sine") -> list[Claim]:
    def series() -> Series:
        fit = far_field_fit(array)
        return {"signature": fit.observed, "damped sine": fit.fitted}

    title = f"The fit to {array.volume:.0f} cubic inches, sampled at {1000 * array.dt:g} ms"
    return _pair(number, title, array.dt, series, of)


def _through_instrument(pulse: Floats, array: Array, ghost: bool) -> Series:
    before = add_ghost(pulse, array.dt, array.depth) if ghost else pulse
    return {"before the instrument": before, "after it": recorded(pulse, array, ghost)}


def _estimate_figure(number: int, title: str, ghost: bool) -> Claim:
    def draw() -> Figure:
        series = _through_instrument(near_trace_fit(0).pulse, SURVEY_ARRAY, ghost)
        return figures.waveforms(title.lower(), INTERVAL, series)

    return stand_in_figure(f"figure-{number}", title, draw, "estimate")


def _with_equivalent(title: str, source: Doubles) -> Figure:
    wavelet = moved(source, 0, 83)
    series = {"signature": wavelet, "its minimum-phase equivalent": minimum_phase_hilbert(wavelet)}
    return figures.waveforms(title, INTERVAL, series)


def _matched_figure(number: int, ghost: bool) -> Claim:
    title = f"The matched filter {'with' if ghost else 'without'} the ghost"

    def draw() -> Figure:
        series = {"": _matched(near_trace_fit(0).pulse, ghost)}
        return figures.waveforms(title.lower(), INTERVAL, series, -0.041)

    return stand_in_figure(f"figure-{number}", title, draw, "short-filter")


_OUR_PHASE = "The signature is not published, and a stand-in's phase is of our own making."

CLAIMS = [
    on_stand_ins(
        "damped-sine",
        "A damped sine as an airgun's signature",
        source=f"{sections.VALIDITY}, on figures 6-13; conclusion 1",
        published="Eq. 1 fits measured signatures with errors of 3.34%, 4.48% and 3.47%.",
        method=f"{families.RINGING} We find the best fit of eq. 1 by Li's error, which is 1 "
        "less the correlation. The listing's scan would need the answer as its first guess.",
        measure=lambda seed: _quality(far_field_fit(far_field(seed))),
        limits=[_FITS, _SOUND],
        control=Variant("Noise with the signature's spectrum", _scrambled),
        beside=Variant(
            "The three arrays' bubbles with no resonance",
            lambda seed: _quality(far_field_fit(replace(far_field(seed), resonance=None))),
        ),
        trials=21,
        note="This shows that eq. 1 can fit a pulse that rings, not that real airguns ring so. "
        "The bare bubbles have one lobe, and their fits have a small error but are not sines. "
        "Li's error is far smaller than the rms misfit.",
    ),
    on_stand_ins(
        "estimate",
        "A signature from a near trace",
        source=f"{sections.ESTIMATION}, on figures 20-22; conclusion 2",
        published="It can be estimated quite accurately. The model correlates with the field "
        "trace at 94.4%.",
        method=f"{families.RINGING} Its near trace comes from the thesis's ray model, with the "
        "water depth and the sediment's velocity up to 2% from those that the fit assumes. We "
        "judge the method as the text gives it, since a page of the listing's scan is lost.",
        measure=_by_the_text,
        limits=[_ACCURATE],
        control=Variant("The trace of an array that rings at 120 Hz", _from_another_array),
        beside=Variant("The listing's scan, on a grid centred on that answer", _by_the_listing),
        note="The listing's scan cannot leave the small grid that it is given, so see its error "
        "of fit. That is large here because our sea-floor reflections have a phase, which the "
        "listing drops.",
    ),
    on_stand_ins(
        "short-filter",
        "The matched filter's length",
        source=f"{sections.MARINE}, on figures 26, 27, 34 and 35",
        published="It dies out much faster than the bandpass filters.",
        method=f"{families.RINGING} We make the matched filters from its near-trace estimate, "
        "with and without the ghost, and take the longer.",
        measure=lambda seed: _tails(near_trace_fit(seed).pulse),
        limits=[_SHORTER],
        control=Variant(
            "A source that rings without dying",
            lambda seed: _tails(
                np.sin(2 * np.pi * near_trace_fit(seed).frequency * INTERVAL * np.arange(85))
            ),
        ),
    ),
    Claim(
        id="far-field-delay",
        title="Delay to a hydrophone 100 m below the array (ms)",
        source=f"{sections.ESTIMATION}, on figure 22",
        published=66,
        judge=_far_field_delay,
    ),
    unavailable(
        "first-break",
        "First break of the field's near trace (ms)",
        "It was read from field data that are not published. The thesis's ray model puts it a "
        "little later; the listing slides the trace along the model, and so allows for that.",
        source=f"{sections.ESTIMATION}, on figure 20",
        published=186,
        ours=lambda: {"the ray model's first arrival": 1000 * trace_rays(SURVEY)[0].time},
        figure=figures.arrivals,
    ),
    unavailable(
        "figure-4",
        "Correlation of a far-field signature with its minimum-phase equivalent",
        _OUR_PHASE,
        source=f"{sections.FAR_FIELD}, on figure 4",
        published={"in place": 0.599, "shifted by 2 ms": 0.825},
        figure=lambda: _with_equivalent(
            "a signature of 3380 cubic inches", far_field(0).signature()
        ),
    ),
    unavailable(
        "figure-23",
        "Correlation of the estimated signature with its minimum-phase equivalent",
        _OUR_PHASE,
        source=f"{sections.ESTIMATION}, on figure 23",
        published="86.4%",
        figure=lambda: _with_equivalent("the near-trace estimate", near_trace_fit(0).signature),
    ),
    *_fit_figures(6, far_field(0)),
    *_pair(
        8,
        "The fitted pulse, without its ghost",
        INTERVAL,
        lambda: _through_instrument(far_field_fit(far_field(0)).pulse, far_field(0), ghost=False),
    ),
    *_fit_figures(10, far_field(1)),
    *_fit_figures(12, far_field(2)),
    stand_in_figure(
        "figure-20",
        "The fit to a near trace, and its error over the search",
        figures.misfit_surface,
        "estimate",
    ),
    _estimate_figure(21, "The estimated pulse", ghost=False),
    _estimate_figure(22, "The estimated far-field signature", ghost=True),
    _matched_figure(34, ghost=False),
    _matched_figure(35, ghost=True),
    *_fit_figures(45, families.model_array(0, rings=True), "fitted-signature"),
]
