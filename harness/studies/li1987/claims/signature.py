"""Li's figures and conclusions on the signature and its estimation."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from harness.studies.claims import Claim, Limit, numbers, stand_in_figure, unavailable
from harness.studies.drawing import Series, labelled
from harness.studies.li1987.claims import families, figures, sections
from harness.studies.li1987.claims.experiments import (
    CLOSE,
    far_field_fit,
    likeness,
    near_trace_fit,
    recorded,
)
from harness.studies.li1987.claims.families import far_field, ringing
from harness.studies.li1987.inputs import SURVEY_ARRAY, Array
from harness.studies.trials import STATED, Values, Variant, on_stand_ins
from pyport.arrays import Doubles, Floats
from pyport.decon.matched import matched_filter
from pyport.marine.echoes import add_ghost
from pyport.marine.rays import trace_rays
from pyport.marine.signature import SignatureFit, estimate_far_field
from pyport.plotting.curves import Curve
from pyport.programs.li1987.composite import SURVEY, VELOCITY
from pyport.programs.li1987.series import INTERVAL, moved
from pyport.programs.li1987.wavpro import rounded_band
from pyport.wavelets.minimum_phase import minimum_phase_hilbert

_STABLE_SAMPLES = 85


def _fit(seed: int, scrambled: bool = False, rings: bool = True) -> Values:
    array = far_field(seed) if rings else replace(far_field(seed), resonance=None)
    if scrambled:
        spectrum = np.fft.rfft(array.signature())
        turns = np.random.default_rng(seed).random(len(spectrum))
        noise = np.fft.irfft(spectrum * np.exp(2j * np.pi * turns))
        fit = estimate_far_field(noise, array.dt, array.depth, instrument=array.instrument())
    else:
        fit = far_field_fit(array)
    origin = "a fit at the edge of its search, or that never oscillates, is no sine"
    return {
        Limit("Li's error of the fit (%)", "under", *CLOSE): 100 * fit.misfit,
        Limit("warnings that the fit is degenerate", "at most", 0, origin): len(fit.cautions),
        "rms misfit (%)": 100 * fit.rms_misfit,
        "fitted frequency (Hz)": fit.frequency,
    }


def _estimated(seed: int = 0) -> SignatureFit:
    return near_trace_fit(ringing(SURVEY_ARRAY, seed))


def _estimate(seed: int, wrong: float = 0.0, other: bool = False, rings: bool = True) -> Values:
    random = np.random.default_rng([2, seed])
    factors = 1 + wrong * random.uniform(-1, 1, 2)
    bare = replace(SURVEY_ARRAY, volume=50.0 * random.integers(10, 31), resonance=None)
    true = ringing(SURVEY_ARRAY, seed) if rings else bare
    fit = near_trace_fit(true, *factors) if wrong else near_trace_fit(true)
    if other:
        fit = _estimated(seed + 1)
    found = recorded(fit.pulse, true, ghost=True)
    alike = likeness(found[:_STABLE_SAMPLES], true.signature()[:_STABLE_SAMPLES], INTERVAL)
    return {
        Limit("Li's error against the true signature (%)", "under", *CLOSE): 100 * (1 - alike),
        Limit("Li's error of the fit to the trace (%)", "at most", 5.6, "Li's own"): 100
        * fit.misfit,
    }


def _matched(pulse: Floats, ghost: bool) -> Doubles:
    return matched_filter(recorded(pulse, SURVEY_ARRAY, ghost)[:42], fft_size=128)


def _tails(seed: int, dying: bool = True, fixed: bool = False) -> Values:
    def tail(operator: Doubles) -> float:
        half = operator[len(operator) // 2 :]
        crossings = np.append(np.flatnonzero(np.diff(np.sign(half))), [len(half)] * 2)
        start = round(0.02 / INTERVAL) if fixed else crossings[1] + 1
        return float(np.sum(half[start:] ** 2) / np.sum(half**2))

    pulse = _estimated(seed).pulse if dying else np.sin(2 * np.pi * 80 * INTERVAL * np.arange(85))
    bands = [rounded_band(each, INTERVAL, 41) for each in ((0, 10, 55, 70), (0, 10, 100, 120))]
    matched = max(tail(_matched(pulse, ghost)) for ghost in (False, True))
    limit = Limit("its tail over the better band's", "under", 1, STATED)
    return {limit: matched / min(map(tail, bands))}


def _pair(
    number: int, title: str, dt: float, series: Callable[[], Series], of: str = "damped-sine"
) -> list[Claim]:
    """Declare a figure of waveforms, and the next, of their spectra."""
    return [
        stand_in_figure(number, title, lambda: figures.waveforms(title, dt, series()), of),
        stand_in_figure(
            number + 1,
            f"Spectra of figure {number}",
            lambda: figures.spectra(title, dt, series()),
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


def _first_arrivals() -> Curve:
    fit = _estimated()
    series = {"near trace": fit.observed, "model": fit.fitted}
    return figures.waveforms("First arrivals", INTERVAL, series, float(fit.times[0]))


def _estimate_figure(number: int, title: str, ghost: bool) -> Claim:
    def draw() -> Curve:
        series = _through_instrument(_estimated().pulse, SURVEY_ARRAY, ghost)
        return figures.waveforms(title, INTERVAL, series)

    return stand_in_figure(number, title, draw, "estimate")


def _with_equivalent(title: str, source: Doubles) -> Curve:
    wavelet = moved(source, 0, 83)
    series = {"signature": wavelet, "its minimum-phase equivalent": minimum_phase_hilbert(wavelet)}
    return figures.waveforms(title, INTERVAL, series)


def _matched_figure(number: int, ghost: bool) -> Claim:
    title = f"The matched filter {'with' if ghost else 'without'} the ghost"

    def draw() -> Curve:
        series = {"": _matched(_estimated().pulse, ghost)}
        return figures.waveforms(title, INTERVAL, series, -0.041)

    return stand_in_figure(number, title, draw, "short-filter")


_RESONANCE = "the resonance that makes a stand-in ring, much as eq. 1 does"
_OUR_PHASE = "The signature is not published, and a stand-in's phase is of our own making."

CLAIMS = [
    on_stand_ins(
        "damped-sine",
        "A damped sine as an airgun's signature",
        f"{sections.VALIDITY}, on figures 6-13; conclusion 1",
        "Eq. 1 fits measured signatures with errors of 3.34%, 4.48% and 3.47%.",
        f"{families.RINGING} We find the best fit of eq. 1 by Li's error, which is 1 less the "
        "correlation. The listing's scan would need the answer as its first guess.",
        _fit,
        Variant("Noise with the signature's spectrum", scrambled=True),
        "This shows that eq. 1 can fit a pulse that rings, not that real airguns ring so. The "
        "bare bubbles have one lobe, and their fits have a small error but are not sines. Li's "
        "error is far smaller than the rms misfit.",
        guess=_RESONANCE,
        reading=Variant("The three arrays' bubbles with no resonance", rings=False),
    ),
    on_stand_ins(
        "estimate",
        "A signature from a near trace",
        f"{sections.ESTIMATION}, on figures 20-22; conclusion 2",
        "With a correct model it can be estimated quite accurately. The model correlates with "
        "the field trace at 94.4%.",
        f"{families.RINGING} Its near trace comes from the thesis's ray model and geometry. We "
        "judge the method as the text gives it, since a page of the listing's scan is lost.",
        _estimate,
        Variant("The trace of another array of the family", other=True),
        "The rays that make the trace are those that the fit assumes, which a field trace's "
        "would not be. The comparison shows what a small error in them costs. We first "
        "judged that case, and changed to the correct model that the thesis asks for. Without the "
        "resonance the signature's error is near its limit, and passes or not with the seeds; we "
        "then added the limit on the fit to the trace.",
        guess=_RESONANCE,
        reading=Variant("Bubbles of 500-1,500 cubic inches, with no resonance", rings=False),
        beside=Variant("Water depth and sea-floor velocity up to 2% wrong", wrong=0.02),
    ),
    on_stand_ins(
        "short-filter",
        "The matched filter's length",
        f"{sections.MARINE}, on figures 26, 27, 34 and 35",
        "Its fluctuations die out much faster than the bandpass filters'.",
        f"{families.RINGING} We make the matched filters from its near-trace estimate, with and "
        "without the ghost, and take the worse. A tail is the share of a filter's energy beyond "
        "its first side lobes.",
        _tails,
        Variant("A source that rings at 80 Hz without dying", dying=False),
        "We tried the fixed time first. It cuts into the first side lobes of resonances of 30 Hz "
        "or less, and fails just those.",
        guess="whether dying out is counted in lobes or in time",
        reading=Variant("The tail beyond 20 ms", fixed=True),
    ),
    numbers(
        "far-field-delay",
        "Delay to a hydrophone 100 m below the array",
        f"{sections.ESTIMATION}, on figure 22",
        {"ms": 66},
        lambda: [1000 * 100 / VELOCITY],
        1,
        "At the listing's 1,520 m/s.",
    ),
    unavailable(
        "never-minimum-phase",
        "The phase of airgun signatures",
        "No test on signatures of our own making could show this. The thesis's evidence is one "
        "measured signature and one estimate, both through an instrument that it also finds not "
        "to be minimum phase.",
        f"Abstract; {sections.FAR_FIELD}, on figure 4",
        "They are never minimum phase.",
    ),
    unavailable(
        "first-break",
        "First break of the field's near trace (ms)",
        "It was read from field data that are not published. The thesis's ray model puts it a "
        "little later; the listing slides the trace along the model, and so allows for that.",
        f"{sections.ESTIMATION}, on figure 20",
        186,
        ours=lambda: {"the ray model's first arrival": 1000 * trace_rays(SURVEY)[0].time},
        figure=figures.arrivals,
    ),
    unavailable(
        "figure-4",
        "Correlation of a far-field signature with its minimum-phase equivalent",
        _OUR_PHASE,
        f"{sections.FAR_FIELD}, on figure 4",
        {"in place": 0.599, "shifted by 2 ms": 0.825},
        figure=labelled(lambda: _with_equivalent("3380 cubic inches", far_field(0).signature())),
        of="never-minimum-phase",
    ),
    unavailable(
        "figure-23",
        "Correlation of the estimated signature with its minimum-phase equivalent",
        _OUR_PHASE,
        f"{sections.ESTIMATION}, on figure 23",
        "86.4%",
        figure=labelled(lambda: _with_equivalent("The estimate", _estimated().signature)),
        of="never-minimum-phase",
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
    stand_in_figure(20, "The fit to a near trace", _first_arrivals, "estimate"),
    _estimate_figure(21, "The estimated pulse", ghost=False),
    _estimate_figure(22, "The estimated far-field signature", ghost=True),
    _matched_figure(34, ghost=False),
    _matched_figure(35, ghost=True),
    *_fit_figures(45, families.model_array(0, rings=True), "fitted-signature"),
]
