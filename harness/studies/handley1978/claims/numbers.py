"""The numbers that the thesis states."""

import math

import numpy as np

from harness.studies.claims import equation, numbers, unavailable
from harness.studies.handley1978.claims import experiments, sections
from harness.studies.handley1978.inputs import (
    SWEEP_30,
    SWEEP_60,
    SWEEP_600,
    TIMES,
    UNFILTERED_8MS,
    UNFILTERED_60,
)
from pyport.programs.handley1978.files import POINTS
from pyport.programs.handley1978.generators import Model

_EXTREMES = (SWEEP_30, SWEEP_600)


def _rate(model: Model) -> float:
    return model.constants.alpha / model.constants.pi


def _corner() -> float:
    return (SWEEP_60.constants.decay or 0.0) / (2 * math.pi)


def _folding(model: Model) -> list[float]:
    """Return the Nyquist frequency, the folding time, and where the top sum frequency lands."""
    nyquist = model.sample_rate / (2 * model.decimation)
    return [nyquist, model.constants.last / (2 * model.high), 2 * model.high / _rate(model)]


def _folding_8ms() -> list[float]:
    nyquist, fold, reach = _folding(UNFILTERED_8MS)
    constants = UNFILTERED_8MS.constants
    return [nyquist, fold, reach - fold, 2 * fold - reach, constants.last, 2**constants.power]


def _sizes() -> list[float]:
    constants, trace, pilot = SWEEP_60.constants, (12 + 5) / 0.004, 12 / 0.004
    transform = 2 ** math.ceil(math.log2(trace + pilot))
    kept = constants.last - constants.start
    return [trace, pilot, transform, kept, constants.start, 2**constants.power, constants.size]


def _theoretical_gains() -> list[float]:
    ratios = [math.sqrt(2 * seconds * 40) for seconds in (12, 120)]
    short, long = (20 * math.log10(ratio) for ratio in ratios)
    return [ratios[0], short, ratios[1], long, long - short, (ratios[1] / ratios[0]) ** 2]


def _real_signs() -> list[int]:
    real = experiments.listed_transform(SWEEP_60).real
    values = np.interp(TIMES, SWEEP_60.constants.times(), real)
    return [int(np.sum(values < 0)), int(np.sum(values > 0))]


CLAIMS = [
    numbers(
        "difference-frequency",
        "Beat of a 6 s reflection (Hz)",
        sections.BASIS,
        {"30 s": 8.0, "600 s": 0.4},
        lambda: [6 * _rate(model) for model in _EXTREMES],
        0.01,
    ),
    numbers(
        "sweep-rates",
        "Alpha for sweeps of 30 and 600 s",
        sections.BASIS,
        {"30 s, printed as 30/40": 0.75, "600 s, printed as 600/40": 15},
        lambda: [*map(_rate, _EXTREMES)],
        0.01,
        "The ratios are upside down. By the thesis's definition alpha is π times the rates, "
        "which we give: 40/30 and 40/600 Hz/s. The beats in the same sentence use the right rates.",
        slip=np.reciprocal,
    ),
    numbers(
        "sample-counts",
        "Samples at 4 ms, and the points kept",
        sections.BASIS,
        {"30 s": 7500, "30 s, kept": 1500, "600 s": 150_000, "600 s, kept": 1500},
        lambda: [np.ptp(m.span) / n for m in _EXTREMES for n in (1, m.decimation)],
        1,
    ),
    numbers(
        "filter-pole",
        "The filter's pole",
        f"{sections.FILTER}, on figure 3",
        {"z": 1.0101},
        lambda: [1 / SWEEP_60.filter_constant],
        1e-4,
    ),
    numbers(
        "filter-coefficient",
        "The filter coefficient (1/s)",
        sections.FILTER,
        {"k": 2.5126},
        lambda: [SWEEP_60.constants.decay or 0.0],
        1e-4,
    ),
    numbers(
        "filter-corner",
        "The 3 dB point, and the sweep that keeps a 6 s reflection within it",
        f"{sections.FILTER}, on figure 4",
        {"Hz": 0.4, "s": 600},
        lambda: [_corner(), 6 * 40 / _corner()],
        [0.01, 1],
    ),
    unavailable(
        "bench-window",
        "The first window on the bench readings",
        "As scanned it falls to -1 at both ends, which no Hanning window does. The Hann window "
        "(1 + cos)/2 has this very argument, so we infer that those terms were dropped in typing "
        "or in the scan. No printed program applies the window, so this cannot be settled.",
        sections.BENCH,
        "A Hanning window, given as cos(π(1600 - f)/900) from 700 to 2,500 Hz.",
    ),
    unavailable(
        "bench-second-window",
        "The second window on the bench readings",
        "The readings are lost. The window does have a minimum there, of a fifth of its greatest "
        "value, and another at 900 Hz.",
        sections.BENCH,
        "1.5 - cos(2π(1800 - f)/900) suppresses a ringing at 1,800 Hz.",
    ),
    unavailable(
        "bench-ringing",
        "Ringing in the bench readings",
        "The readings are lost.",
        sections.BENCH,
        "About 1,800 Hz.",
    ),
    equation(
        "alpha-60",
        "Alpha for the 60 s sweep",
        f"{sections.ONE_SWEEP}, on figure 11",
        "It is π/3, and so the pulse has turned by 90° at 0.61 s.",
        lambda alpha=math.pi / 3: abs(experiments.quarter_turn(alpha) - 0.61),
        "The thesis defines alpha as π times the sweep rate, which makes it 2π/3. That gives its "
        "0.61 s, where π/3 gives 0.93 s. The errors are in seconds. No result is affected.",
        mended={"alpha": SWEEP_60.constants.alpha},
        tolerance=0.005,
    ),
    numbers(
        "alpha-600",
        "Alpha for the 600 s sweep",
        f"{sections.ONE_SWEEP}, on figure 13",
        {"π divided by": 15},
        lambda: [math.pi / SWEEP_600.constants.alpha],
        1e-4,
    ),
    numbers(
        "quarter-turn",
        "When the pulse has turned by 90° (s)",
        f"{sections.ONE_SWEEP}, on figures 11 and 13",
        {"60 s": 0.61, "600 s": 2.39},
        lambda: [experiments.quarter_turn(m.constants.alpha) for m in (SWEEP_60, SWEEP_600)],
        0.01,
    ),
    numbers(
        "late-beats",
        "Beat of a 5 s reflection (Hz)",
        sections.PARAMETERS,
        {"60 s": 3.33, "30 s": 6.67},
        lambda: [5 * _rate(SWEEP_60), 5 * _rate(SWEEP_30)],
        0.01,
    ),
    numbers(
        "filter-loss",
        "Loss of those beats and of the lowest sum frequency (dB)",
        sections.PARAMETERS,
        {"60 s": 18.5, "30 s": 24.5, "20 Hz": 34.0},
        lambda: experiments.loss(5 * _rate(SWEEP_60), 5 * _rate(SWEEP_30), 2 * SWEEP_60.low),
        0.1,
    ),
    numbers(
        "filter-margin",
        "Margin of the 30 s sweep's last beat over the sum frequencies",
        sections.PARAMETERS,
        {"dB": 10},
        lambda: [np.ptp(experiments.loss(5 * _rate(SWEEP_30), 2 * SWEEP_30.low))],
        1,
    ),
    numbers(
        "fold-40ms",
        "Folding of the product at 40 ms",
        f"{sections.PARAMETERS}, on figure 25",
        {"Nyquist (Hz)": 12.5, "fold (s)": 18.75, "content to (s)": 150},
        lambda: _folding(UNFILTERED_60),
        0.01,
    ),
    numbers(
        "fold-8ms",
        "Folding of the product at 8 ms",
        f"{sections.PARAMETERS}, on figure 26",
        {
            "Nyquist (Hz)": 62.5,
            "fold (s)": 93.75,
            "aliased (s)": 56.25,
            "clear (s)": 37.5,
            "points": 9375,
            "transform": 32768,
        },
        _folding_8ms,
        0.01,
    ),
    numbers(
        "transform-sizes",
        "Array lengths for correlation and for the Vibrolokator",
        sections.PARAMETERS,
        {
            "trace": 4250,
            "pilot": 3000,
            "their transform": 8192,
            "product": 1500,
            "leading zeros": 375,
            "transform needed": 4096,
            "transform used": 8192,
        },
        _sizes,
        1,
    ),
    numbers(
        "noise-gain-theory",
        "Values of the formula √(2TW) for the gain in signal to noise",
        f"{sections.PARAMETERS}, last equations",
        {
            "12 s": 31.0,
            "12 s (dB)": 29.8,
            "2 x 60 s": 97.98,
            "2 x 60 s (dB)": 39.8,
            "advantage (dB)": 10,
            "equal 12 s sweeps": 10,
        },
        _theoretical_gains,
        [0.1, 0.1, 0.01, 0.1, 1, 1],
    ),
    numbers(
        "thin-bed",
        "Difference of the beats across a 100 ft bed (Hz)",
        f"{sections.CONCLUSIONS}, last paragraph",
        {"60 s": 0.007, "30 s": 0.0134},
        lambda: [_rate(each) * 2 * 100 / 10_000 for each in (SWEEP_60, SWEEP_30)],
        [1e-3, 1e-4],
        "At 10,000 ft/s the two reflections are 0.02 s apart in the two-way time that the thesis "
        "uses elsewhere. The printed values are half of ours, so we infer that the one-way time "
        "was taken. The method's resolution is the better for it.",
        slip=lambda beats: round(beats[0] / 2, 4) * np.array([1, 2]),
    ),
    unavailable(
        "real-part-signs",
        "Pulses in the real part",
        "The count turns on how a plot is read. The pulses at 2.5 and 3.5 s almost vanish. By the "
        "sign of VIBRO2's output at each reflection's time, shown here, it is the published six "
        "and four. By each pulse's largest excursion it is five and five.",
        "Appendix A (from p. 54), on its figure 4",
        {"negative": 6, "positive": 4},
        ours=_real_signs,
    ),
    numbers(
        "storage",
        "Words of array storage",
        "Appendix B, on VIBRO1 (from p. 85) and VIBRO2 (from p. 91)",
        {"VIBRO1": 26_453, "VIBRO2": 28_329},
        lambda: [3 * SWEEP_60.constants.size + 1 + sweeps * POINTS for sweeps in (1, 2)],
        1,
        "We add up the sizes in the listings' declarations.",
        basis="comparison",
    ),
    unavailable(
        "cpu-times",
        "Seconds of DEC-10 time",
        "They belong to that machine.",
        "Appendix B (from p. 76), under each program",
        {
            "VIB10, 30 s": 70,
            "VIB10, 60 s": 140,
            "VIBRO1": 20,
            "VIBRO2": 30,
            "PLOTV1": 12,
            "PLOTV2": 19,
            "PLOTV3": 9,
            "ANALOG": 18,
        },
    ),
]
