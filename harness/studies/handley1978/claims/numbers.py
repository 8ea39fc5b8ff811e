"""The numbers that the thesis states."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from harness.studies.claims import Claim, Verdict, matches, measured, unavailable
from harness.studies.handley1978 import inputs
from harness.studies.handley1978.claims import experiments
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


def _numbers(
    id: str,
    title: str,
    published: dict[str, float],
    compute: Callable[[], Sequence[float]],
    unit: float | Sequence[float],
) -> Claim:
    """Declare labelled numbers, each of whose last digit is worth ``unit``."""

    def judge(given: dict[str, float]) -> Verdict:
        values = [float(value) for value in compute()]
        return measured(
            dict(zip(given, values, strict=True)), matches([*given.values()], values, unit)
        )

    return Claim(id, title, published, judge)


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


def _alpha_60(published: float) -> Verdict:
    alpha = SWEEP_60.constants.alpha
    ours, printed = experiments.quarter_turn(alpha), experiments.quarter_turn(published)
    note = (
        f"Alpha is 2π/3. The thesis's own quarter turn at 0.61 s needs that value: π/3 would put "
        f"it at {printed:.2f} s."
    )
    explained = matches(0.61, ours, 0.01) and not matches(0.61, printed, 0.01)
    return measured(alpha, matches(published, alpha, 1e-4), note, explained=explained)


def _sweep_rates(published: list[float]) -> Verdict:
    rates = [_rate(SWEEP_30), _rate(SWEEP_600)]
    note = (
        "The ratios are upside down: the rates are 40/30 and 40/600 Hz/s, and alpha is π times "
        "that. The later remark that a large alpha turns the phase slowly shares the slip."
    )
    inverted = matches(published, np.reciprocal(rates), 0.01)
    return measured(rates, matches(published, rates, 0.01), note, explained=inverted)


def _thin_bed(published: list[float]) -> Verdict:
    beats = [_rate(model) * 2 * 100 / 10_000 for model in (SWEEP_60, SWEEP_30)]
    one_way = beats[0] / 2
    note = "The thesis took the one-way time through the bed; a reflection crosses it twice."
    explained = matches(published, [one_way, 2 * round(one_way, 4)], [1e-3, 1e-4])
    return measured(beats, matches(published, beats, [1e-3, 1e-4]), note, explained=explained)


def _bench_window(published: float) -> Verdict:
    printed = math.cos(math.pi * (1600 - 700) / 900)
    note = "The printed window is -1 at both ends. Dividing by 1800, not 900, gives the programs'."
    explained = matches(published, inputs.bench_window()[0], 1e-9)
    return measured(printed, matches(published, printed, 0.01), note, explained=explained)


def _real_signs(published: list[int]) -> Verdict:
    constants, times = SWEEP_60.constants, np.array(TIMES)
    lag = -np.angle(experiments.filter_response(_rate(SWEEP_60) * times))
    real = experiments.listed_transform(SWEEP_60).real
    values = {
        "equation 3-7": np.cos(constants.alpha * times**2 + lag),
        "VIBRO2": np.interp(times, constants.times(), real),
    }
    counts = {name: [int((v < 0).sum()), int((v > 0).sum())] for name, v in values.items()}
    note = (
        "Signs at the reflection times. VIBRO2's pulses at 2.5 and 3.5 s almost vanish, so that "
        "a count by largest excursion gives five and five."
    )
    return measured(counts, all(count == published for count in counts.values()), note)


CLAIMS = [
    _numbers(
        "difference-frequency",
        "Beat of a 6 s reflection (Hz)",
        {"30 s": 8.0, "600 s": 0.4},
        lambda: [6 * _rate(SWEEP_30), 6 * _rate(SWEEP_600)],
        0.01,
    ),
    Claim(
        "sweep-rates",
        "Alpha for 30 and 600 s, given as 30/40 and 600/40",
        [0.75, 15.0],
        _sweep_rates,
    ),
    _numbers(
        "sample-counts",
        "Samples at 4 ms, and the points kept",
        {"30 s": 7500, "30 s, kept": 1500, "600 s": 150_000, "600 s, kept": 1500},
        lambda: [np.ptp(m.span) / n for m in (SWEEP_30, SWEEP_600) for n in (1, m.decimation)],
        1,
    ),
    _numbers(
        "filter-pole",
        "The filter's pole",
        {"z": 1.0101},
        lambda: [1 / SWEEP_60.filter_constant],
        1e-4,
    ),
    _numbers(
        "filter-coefficient",
        "The filter coefficient (1/s)",
        {"k": 2.5126},
        lambda: [SWEEP_60.constants.decay or 0.0],
        1e-4,
    ),
    _numbers(
        "filter-corner",
        "The 3 dB point, and the sweep that keeps a 6 s reflection within it",
        {"Hz": 0.4, "s": 600},
        lambda: [_corner(), 6 * 40 / _corner()],
        [0.01, 1],
    ),
    Claim("bench-window", "The bench window's value at the ends of the band", 0.0, _bench_window),
    unavailable(
        "bench-ringing", "Ringing in the bench readings (Hz)", "The readings are lost.", 1800
    ),
    Claim("alpha-60", "Alpha for the 60 s sweep, given as π/3", round(math.pi / 3, 4), _alpha_60),
    _numbers(
        "alpha-600",
        "Alpha for the 600 s sweep",
        {"π/15": round(math.pi / 15, 4)},
        lambda: [SWEEP_600.constants.alpha],
        1e-4,
    ),
    _numbers(
        "quarter-turn",
        "When the pulse has turned by 90° (s)",
        {"60 s": 0.61, "600 s": 2.39},
        lambda: [experiments.quarter_turn(m.constants.alpha) for m in (SWEEP_60, SWEEP_600)],
        0.01,
    ),
    _numbers(
        "late-beats",
        "Beat of a 5 s reflection (Hz)",
        {"60 s": 3.33, "30 s": 6.67},
        lambda: [5 * _rate(SWEEP_60), 5 * _rate(SWEEP_30)],
        0.01,
    ),
    _numbers(
        "filter-loss",
        "Loss of those beats and of the lowest sum frequency (dB)",
        {"60 s": 18.5, "30 s": 24.5, "20 Hz": 34.0},
        lambda: experiments.loss(5 * _rate(SWEEP_60), 5 * _rate(SWEEP_30), 2 * SWEEP_60.low),
        0.1,
    ),
    _numbers(
        "filter-margin",
        "Margin of the 30 s sweep's last beat over the sum frequencies",
        {"dB": 10},
        lambda: [np.ptp(experiments.loss(5 * _rate(SWEEP_30), 2 * SWEEP_30.low))],
        1,
    ),
    _numbers(
        "fold-40ms",
        "Folding of the product at 40 ms",
        {"Nyquist (Hz)": 12.5, "fold (s)": 18.75, "content to (s)": 150},
        lambda: _folding(UNFILTERED_60),
        0.01,
    ),
    _numbers(
        "fold-8ms",
        "Folding of the product at 8 ms",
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
    _numbers(
        "transform-sizes",
        "Array lengths for correlation and for the Vibrolokator",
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
    _numbers(
        "noise-gain-theory",
        "Gain in signal to noise, √(2TW)",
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
    Claim(
        "thin-bed", "Beats across a 100 ft bed, 60 and 30 s sweeps (Hz)", [0.007, 0.0134], _thin_bed
    ),
    Claim(
        "real-part-signs",
        "Negative and positive pulses in the real part (appendix A, figure 4)",
        [6, 4],
        _real_signs,
    ),
    _numbers(
        "storage",
        "Words of array storage",
        {"VIBRO1": 26_453, "VIBRO2": 28_329},
        lambda: [3 * SWEEP_60.constants.size + 1 + sweeps * POINTS for sweeps in (1, 2)],
        1,
    ),
    unavailable(
        "cpu-times",
        "Seconds of DEC-10 time",
        "They belong to that machine.",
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
