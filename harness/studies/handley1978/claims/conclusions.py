"""The conclusions that the thesis draws, each put to a test."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from harness.studies.claims import Claim, Verdict, measured, stand_in, unavailable
from harness.studies.handley1978.claims import experiments, figures
from harness.studies.handley1978.inputs import (
    CLOSE_60,
    SWEEP_30,
    SWEEP_60,
    SWEEP_600,
    TIMES,
    UNFILTERED_8MS,
    UNFILTERED_60,
)
from pyport.programs.handley1978.generators import Model

_NOISE = (
    "The thesis ran no noise test. Stand-in noise: 24 Gaussian traces confined to 10-50 Hz, seed "
    "1978. The measured gain must be within 0.5 dB."
)


def _odd_pulse(_: Any) -> Verdict:
    odd, last = (experiments.symmetry(CLOSE_60, time) for time in (0.6, 1.0))
    peak = float(experiments.chichinin_record(CLOSE_60).peaks((1.0,)).values[0])
    note = "Correlation with the mirror image: below -0.9 at 0.6 s, above 0.5 at 1 s, and inverted."
    computed = {"0.6 s": odd, "1.0 s": last, "peak at 1.0 s": peak}
    return measured(computed, odd < -0.9 and last > 0.5 and peak < 0, note)


def _slow_sweep(_: Any) -> Verdict:
    peaks = (experiments.chichinin_record(m).peaks(TIMES).values for m in (SWEEP_60, SWEEP_600))
    fast, slow = (float(abs(each[-1] / each[0])) for each in peaks)
    note = "The last peak over the first must at least double."
    return measured({"60 s": fast, "600 s": slow}, slow > 2 * fast, note)


def _polarity(_: Any) -> Verdict:
    counts = {
        name: int((experiments.fine_record(model).peaks(model.times).values > 0).sum())
        for name, model in (("0.1 s apart", CLOSE_60), ("0.5 s apart", SWEEP_60))
    }
    return measured(counts, set(counts.values()) == {10}, "Positive peaks, of ten.")


def _true_amplitude(_: Any) -> Verdict:
    listed, moved = (experiments.fine_record(SWEEP_60, slip=s).spread(TIMES) for s in (True, False))
    library = experiments.library_record(SWEEP_60).spread(TIMES)
    note = (
        "Range of the ten peaks over their mean, on a fine time grid; it must be under 4%. The "
        "method meets that. The listing does not, as it loads the down sweep one bin too far out."
    )
    computed = {
        "listing (%)": 100 * listed,
        "slip undone (%)": 100 * moved,
        "library (%)": 100 * library,
    }
    return measured(computed, listed < 0.04, note, explained=moved < 0.04)


def _chatter(worse: Model, better: Model, _: Any) -> Verdict:
    high, low = (100 * experiments.library_record(m).chatter(TIMES) for m in (worse, better))
    note = (
        "RMS between the pulses, less the tails of the ideal wavelets, in percent of a peak; "
        "the first must be at least double."
    )
    return measured([high, low], high > 2 * low, note)


def _unfiltered_weights(_: Any) -> Verdict:
    constants, times = UNFILTERED_60.constants, np.array(TIMES)
    transform = experiments.listed_transform(UNFILTERED_60)[
        np.rint(times * constants.record_rate).astype(int)
    ]
    expected = np.exp(-1j * constants.alpha * times**2)
    fit = float(np.vdot(expected, transform).real / np.linalg.norm(transform) / math.sqrt(10))
    return measured(fit, fit > 0.9, "Their correlation at the ten reflections must exceed 0.9.")


def _no_aliasing(_: Any) -> Verdict:
    whole = experiments.library_record(replace(UNFILTERED_60, decimation=1)).values
    coarse, fine = (
        100 * float(np.abs(experiments.library_record(model).values - whole).max())
        for model in (UNFILTERED_60, UNFILTERED_8MS)
    )
    note = (
        "Largest change from keeping every sample, in percent of a peak; it must be under 1 at "
        "8 ms. The library is used, since NOFL10's arrays cannot hold this case."
    )
    return measured({"40 ms": coarse, "8 ms": fine}, fine < 1, note)


def _noise_gain(which: int, remark: str, published: float) -> Verdict:
    gain = experiments.noise_gains()[which]
    return stand_in(gain, abs(gain - published) <= 0.5, f"{_NOISE} {remark}".strip())


def _cost(_: Any) -> Verdict:
    doubled, needed = experiments.cost_ratio(8192), experiments.cost_ratio(4096)
    note = (
        "No timing of correlation was published, so a count of operations stands in, with "
        "5 N log2 N for an FFT. One FFT against three is a third, and the window and weights tip "
        "it just over; only the 4,096-point transform is well under."
    )
    return stand_in({"8,192 points": doubled, "4,096 points": needed}, doubled < 1 / 3, note)


CLAIMS = [
    Claim(
        "odd-pulse",
        "Pulse shapes in figure 11",
        "The pulse at 0.6 s is almost odd; later ones grow even and inverted.",
        _odd_pulse,
    ),
    Claim(
        "slow-sweep",
        "Amplitudes in figures 12 and 13",
        "The filter weakens late reflections far less at 600 s than at 60 s.",
        _slow_sweep,
    ),
    Claim("polarity", "Polarity after weighting", "All ten pulses have the same sign.", _polarity),
    Claim(
        "true-amplitude",
        "Amplitudes after weighting",
        "The record has true relative amplitudes.",
        _true_amplitude,
        figures.amplitudes,
    ),
    Claim(
        "chatter-source",
        "Chatter with the product at 40 ms, and at 4 ms",
        "The chatter between pulses is aliased sum frequencies.",
        partial(_chatter, SWEEP_60, replace(SWEEP_60, decimation=1)),
    ),
    Claim(
        "short-sweep-noise",
        "Chatter with 30 s sweeps, and with 60 s",
        "At 30 s the weights begin to raise the sum frequencies into noise.",
        partial(_chatter, SWEEP_30, SWEEP_60),
    ),
    Claim(
        "unfiltered-weights",
        "The transform without a filter",
        "Its parts follow the cosine and sine of alpha T².",
        _unfiltered_weights,
    ),
    Claim(
        "no-aliasing-8ms",
        "The unfiltered product at 8 ms",
        "No aliased sum frequency reaches the first 6 s.",
        _no_aliasing,
    ),
    Claim(
        "noise-gain-correlation",
        "Measured gain of a correlated 12 s sweep (dB)",
        29.8,
        partial(_noise_gain, 0, ""),
    ),
    Claim(
        "noise-gain-vibrolokator",
        "Measured gain of two 60 s sweeps (dB)",
        39.8,
        partial(
            _noise_gain,
            1,
            "The formula is a matched filter's. A real pilot also beats down the noise on the "
            "far side of its frequency, which costs 3.0 dB, and the window costs 0.9 dB.",
        ),
    ),
    Claim(
        "cost",
        "Work against that of correlation",
        "Under a third, even with the transform doubled to 8,192 points.",
        _cost,
    ),
    unavailable(
        "field-benefits",
        "Less wear, better coupling and more dynamic range",
        "Expectations about field work, for which the thesis gives no data.",
    ),
]
