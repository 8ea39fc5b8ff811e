"""Li's experiments, on stand-in data."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from harness.studies.li1987 import inputs
from harness.studies.li1987.inputs import MODEL_ARRAY, SEED, SURVEY_ARRAY, Array
from harness.studies.strategies import noise
from pyport.arrays import Doubles, Floats
from pyport.decon.matched import matched_filter, wavelet_processing
from pyport.decon.phase import phase_compensator
from pyport.decon.wiener import wiener_deconvolution
from pyport.filtering import correlate
from pyport.marine.echoes import add_ghost
from pyport.marine.signature import SignatureFit, estimate_far_field, estimate_near_trace
from pyport.programs.li1987.airgun import gaussian_noise
from pyport.programs.li1987.composite import SURVEY
from pyport.programs.li1987.scans import Start, scan_near_trace
from pyport.programs.li1987.series import INTERVAL, moved, unit_energy
from pyport.programs.li1987.wavpro import rounded_band
from pyport.similarity import Similarity, correlation_coefficient
from pyport.wavelets.damped_sine import damped_sine

DT = MODEL_ARRAY.dt
NOISE = 0.05
FILTERS = ("narrow band", "wide band", "matched, true", "matched, fitted")
# The rows of tables 1 and 2: whose phase is compensated, and which of FILTERS follows.
ROWS = (
    ("none", 0),
    ("none", 1),
    ("true", 0),
    ("true", 1),
    ("true", 2),
    ("fitted", 0),
    ("fitted", 1),
    ("fitted", 3),
)
# The pulse that the recovery trials plant: hertz, 1/s**2 and degrees.
PLANTED = (40.0, 1500.0, 20.0)
# The listing's grid is centred on the planted pulse, and 0.056 is the thesis's own error.
LISTING_START = Start(frequency=33.0, phase=20.0, damping=1493.0, threshold=0.056)

_LENGTH = 0.152
_POINTS = round(_LENGTH / DT) + 1


@functools.cache
def far_field_fit(array: Array) -> SignatureFit:
    """Fit eq. 1 to a stand-in signature."""
    instrument = array.instrument()
    return estimate_far_field(array.signature(), array.dt, array.depth, instrument=instrument)


@functools.cache
def near_trace_fit() -> SignatureFit:
    """Fit eq. 1 to a near trace of the stand-in array."""
    trace = inputs.near_trace(SURVEY_ARRAY.pulse())
    return estimate_near_trace(trace, INTERVAL, SURVEY, instrument=SURVEY_ARRAY.instrument())


def recorded_pulse(fit: SignatureFit, array: Array) -> Doubles:
    """Return a fitted pulse through the instrument, without its ghost."""
    return np.convolve(fit.pulse, array.instrument())[: len(fit.pulse)]


def ghosted_pulse(fit: SignatureFit, array: Array) -> Doubles:
    """Return a fitted pulse with its ghost, before the instrument."""
    return np.asarray(add_ghost(fit.pulse, array.dt, array.depth), np.float64)


def likeness(first: Floats, second: Floats, dt: float, max_shift: float | None = None) -> float:
    """Return appendix A's coefficient, with its sign."""
    return float(correlation_coefficient(first, second, dt, max_shift=max_shift).coefficient)


@functools.cache
def signatures() -> dict[str, Doubles]:
    """Return the 4 ms signature that makes the synthetic data, and eq. 1 fitted to it."""
    return {"true": MODEL_ARRAY.signature(), "fitted": far_field_fit(MODEL_ARRAY).signature}


def compensator(source: str, percent: float = 0.0) -> Doubles:
    """Return the phase compensator of one of ``signatures``."""
    return phase_compensator(signatures()[source], _POINTS, white_noise=percent)


@functools.cache
def d_filters() -> list[Doubles]:
    """Return the four band-limiting filters, each with time zero in its middle."""
    bands = [rounded_band(band, DT, 41) for band in ((0, 10, 60, 80), (0, 10, 100, 120))]
    return bands + [matched_filter(each) for each in signatures().values()]


def limited(trace: Floats, number: int) -> Floats:
    """Apply one of ``d_filters``."""
    return correlate(trace, d_filters()[number], len(d_filters()[number]) // 2)


@functools.cache
def synthetic(noisy: bool, seed: int = SEED) -> Doubles:
    """Return the trace to be processed, with the listing's own noise if asked."""
    trace = unit_energy(inputs.zero_offset_trace(MODEL_ARRAY, seed))
    return trace + float(np.sqrt(NOISE * noisy)) * unit_energy(gaussian_noise(len(trace)))


def desired(seed: int = SEED) -> Doubles:
    """Return the reflectivity through each filter."""
    return np.array([limited(inputs.reflectivity(DT, seed), n) for n in range(len(FILTERS))])


@functools.cache
def outputs(table: int, seed: int = SEED) -> Doubles:
    """Process the trace in the eight ways of ``ROWS``, for table 1, 2 or 3."""
    trace, percent = synthetic(table > 1, seed), 100 * NOISE * (table == 3)
    spiked = wiener_deconvolution(trace, DT, _LENGTH, white_noise=0.0)

    def processed(source: str, number: int) -> Floats:
        if source == "none":
            return limited(spiked, number)
        if number < 2:
            return limited(correlate(spiked, compensator(source, percent), 0), number)
        return wavelet_processing(
            trace, DT, _LENGTH, signatures()[source], white_noise=0.0, compensator_noise=percent
        )

    return np.array([processed(*row) for row in ROWS])


@functools.cache
def scores(table: int, seed: int = SEED) -> Similarity:
    """Compare every output with every desired output, shape (8, 4)."""
    return correlation_coefficient(outputs(table, seed)[:, None], desired(seed), DT)


def margins(table: Doubles) -> Doubles:
    """Return how far the matched filter beats each band on the other band's desired output."""
    return np.array(
        [table[row + 2, band] - table[row + 1 - band, band] for row in (2, 5) for band in (1, 0)]
    )


@dataclass(frozen=True)
class Recovery:
    """How well a planted pulse was found: its correlation, and the error of the fit to the data."""

    correlation: float
    error: float


def planted_trace(seed: int) -> Doubles:
    """Return a near trace whose first 85 ms of arrivals hold noise of 5% of their energy."""
    recorded = np.convolve(inputs.near_trace(_planted(), 306), SURVEY_ARRAY.instrument())[:306]
    white, first = noise(seed, len(recorded)), slice(192, 277)
    ratio = float(np.linalg.norm(recorded[first]) / np.linalg.norm(white[first]))
    return recorded + float(np.sqrt(NOISE)) * ratio * white


def library_recovery(seed: int) -> Recovery:
    """Estimate the planted pulse with no first guess."""
    instrument = SURVEY_ARRAY.instrument()
    fit = estimate_near_trace(planted_trace(seed), INTERVAL, SURVEY, instrument=instrument)
    return Recovery(likeness(fit.pulse, _planted(), INTERVAL), fit.misfit)


def listing_recovery(seed: int, advance: int = 0) -> Recovery:
    """Return the listing's best trial, after moving the trace ``advance`` samples earlier."""
    trace = moved(planted_trace(seed), -advance, 300)
    scan = functools.partial(
        scan_near_trace, trace, moved(SURVEY_ARRAY.instrument(), 0, 85), SURVEY
    )
    least = scan(replace(LISTING_START, threshold=0.0)).error
    trial = scan(replace(LISTING_START, threshold=least)).trial
    assert trial is not None
    pulse = damped_sine(INTERVAL * np.arange(85), trial.frequency, trial.damping, trial.phase)
    return Recovery(likeness(pulse, _planted(), INTERVAL), least)


def _planted() -> Doubles:
    return damped_sine(INTERVAL * np.arange(85), *PLANTED)
