"""Li's estimates of a signature, on stand-in data."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from harness.studies.li1987 import inputs
from harness.studies.li1987.inputs import SURVEY_ARRAY, Array
from harness.studies.strategies import noise
from pyport.arrays import Doubles, Floats
from pyport.marine.echoes import add_ghost, marine_trace
from pyport.marine.rays import trace_rays
from pyport.marine.signature import SignatureFit, estimate_far_field, estimate_near_trace
from pyport.programs.li1987.composite import SURVEY
from pyport.programs.li1987.scans import Start, scan_near_trace
from pyport.programs.li1987.series import INTERVAL, moved
from pyport.similarity import correlation_coefficient
from pyport.wavelets.damped_sine import damped_sine

NOISE = 0.05
CLOSE = (5, "Li calls a correlation over 95% very good agreement")
# The pulse that the recovery trials plant: hertz, 1/s**2 and degrees.
PLANTED = (40.0, 1500.0, 20.0)
# The listing's grid is centred on the planted pulse, and 0.056 is the thesis's own error.
LISTING_START = Start(frequency=33.0, phase=20.0, damping=1493.0, threshold=0.056)


@functools.cache
def far_field_fit(array: Array) -> SignatureFit:
    """Fit eq. 1 to a stand-in signature."""
    instrument = array.instrument()
    return estimate_far_field(array.signature(), array.dt, array.depth, instrument=instrument)


@functools.cache
def near_trace_fit(array: Array, water: float = 1.0, floor: float = 1.0) -> SignatureFit:
    """Fit eq. 1 to an array's near trace, through the thesis's geometry.

    The true water depth and sea-floor velocity are ``water`` and ``floor`` times those assumed.
    """
    sediment = replace(SURVEY.sediment, p_velocity=floor * np.asarray(SURVEY.sediment.p_velocity))
    model = replace(SURVEY, water_depth=water * SURVEY.water_depth, sediment=sediment)
    trace = marine_trace(array.pulse(), INTERVAL, trace_rays(model), 300)
    return estimate_near_trace(trace, INTERVAL, SURVEY, instrument=array.instrument())


def listing_fit(trace: Doubles, start: Start) -> tuple[Doubles, float]:
    """Return the best pulse of the listing's near-trace scan, and its error."""
    instrument = moved(SURVEY_ARRAY.instrument(), 0, 85)
    scan = functools.partial(scan_near_trace, moved(trace, 0, 300), instrument, SURVEY)
    least = scan(replace(start, threshold=0.0)).error
    trial = scan(replace(start, threshold=least)).trial
    assert trial is not None
    return damped_sine(INTERVAL * np.arange(85), trial.frequency, trial.damping, trial.phase), least


def recorded(pulse: Floats, array: Array, ghost: bool) -> Doubles:
    """Pass a pulse through an array's instrument, with or without its ghost."""
    source = add_ghost(pulse, array.dt, array.depth) if ghost else pulse
    return np.convolve(source, array.instrument())[: len(pulse)]


def likeness(first: Floats, second: Floats, dt: float, max_shift: float | None = None) -> float:
    """Return appendix A's coefficient, with its sign."""
    return float(correlation_coefficient(first, second, dt, max_shift=max_shift).coefficient)


@dataclass(frozen=True)
class Recovery:
    """How well a planted pulse was found: its correlation, and the error of the fit to the data."""

    correlation: float
    error: float


def planted_trace(seed: int) -> Doubles:
    """Return a near trace whose first 85 ms of arrivals hold noise of 5% of their energy."""
    clean = np.convolve(inputs.near_trace(_planted(), 306), SURVEY_ARRAY.instrument())[:306]
    white, first = noise(seed, len(clean)), slice(192, 277)
    ratio = float(np.linalg.norm(clean[first]) / np.linalg.norm(white[first]))
    return clean + float(np.sqrt(NOISE)) * ratio * white


def library_recovery(seed: int) -> Recovery:
    """Estimate the planted pulse with no first guess."""
    instrument = SURVEY_ARRAY.instrument()
    fit = estimate_near_trace(planted_trace(seed), INTERVAL, SURVEY, instrument=instrument)
    return Recovery(likeness(fit.pulse, _planted(), INTERVAL), fit.misfit)


def listing_recovery(seed: int, advance: int = 0) -> Recovery:
    """Return the listing's best trial, after moving the trace ``advance`` samples earlier."""
    pulse, least = listing_fit(moved(planted_trace(seed), -advance, 300), LISTING_START)
    return Recovery(likeness(pulse, _planted(), INTERVAL), least)


def _planted() -> Doubles:
    return damped_sine(INTERVAL * np.arange(85), *PLANTED)
