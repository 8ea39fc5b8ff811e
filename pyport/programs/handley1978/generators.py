"""VIB10 and NOFL10: the products of an up and a down sweep with ten reflections."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from pyport.arrays import Doubles
from pyport.io.tables.vibrolokator import parse_values
from pyport.plotting.curves import Curve
from pyport.programs.answers import Answers
from pyport.programs.handley1978.files import (
    CONSTANTS,
    DOWN,
    POINTS,
    UP,
    Constants,
    parse_constants,
    prompts,
    require_printable,
    values_text,
)
from pyport.programs.job import TERMINAL, Files, Job, Program
from pyport.vibroseis.vibrolokator import filtered_product
from pyport.wavelets.sweeps import Sweep, sum_echoes

PI = 3.141592654
NOFL10_POINTS = 2001

# The listings have no limit here; this one keeps a run to seconds.
_MOST_SAMPLES = 5_000_000
_ORDINALS = (
    "FIRST",
    "SECOND",
    "THIRD",
    "FOURTH",
    "FIFTH",
    "SIXTH",
    "SEVENTH",
    "EIGHTH",
    "NINTH",
    "TENTH",
)


@dataclass(frozen=True)
class Model:
    """The answers, in seconds and hertz. NOFL10's ``filter_constant`` is 0."""

    low: float
    high: float
    duration: float
    sample_rate: float
    times: tuple[float, ...]
    taper: float
    filter_constant: float
    decimation: int

    @property
    def span(self) -> tuple[float, float]:
        """The samples at which a sweep from 0 Hz would pass ``low`` and ``high``."""
        samples = int(self.sample_rate * self.duration)
        gap = self.low * samples / (self.high - self.low)
        return gap, gap + samples

    @property
    def constants(self) -> Constants:
        """What the later programs are told."""
        gap, total = self.span
        last = int(total / self.decimation)
        alpha = PI * self.high / (self.duration + gap / self.sample_rate)
        decay = -math.log(self.filter_constant) * self.sample_rate if self.filter_constant else None
        start = gap / self.decimation
        return Constants(self.high, last, last.bit_length() + 1, start, PI, alpha, decay)


def products(model: Model, *, ramp_down_pilot: bool = True) -> tuple[Doubles, Doubles]:
    """Return the up and down products, both from 0 Hz upward (PRODCT)."""
    constants, (gap, total) = model.constants, model.span
    bend = constants.alpha / model.sample_rate**2
    taper = model.taper * model.sample_rate
    low, high = bend * gap / np.pi, bend * total / np.pi
    up = Sweep(low, high, total - gap, 0.0, bend * gap**2)
    down = Sweep(high, low, total - gap, 0.0, -bend * total**2)

    # The listing starts at the whole sample before the sweep does.
    samples = int(total) - int(gap) + 1
    delays = gap + model.sample_rate * np.array([0.0, *model.times]) - int(gap)
    zeros = int(constants.start)

    def product(sweep: Sweep, pilot_taper: float) -> Doubles:
        kept = filtered_product(
            _ramped(sweep, taper, delays[1:], samples),
            _ramped(sweep, pilot_taper, delays[:1], samples),
            model.filter_constant,
            model.decimation,
            constants.last + 1 - zeros,
        )
        return np.asarray(kept, dtype=np.float64)

    falling = product(down, taper if ramp_down_pilot else 0.0)
    return np.pad(product(up, taper), (zeros, 0)), np.pad(falling[::-1], (zeros, 0))


def _ramped(sweep: Sweep, taper: float, delays: Doubles, samples: int) -> Doubles:
    """Sum unit echoes of a sweep with ramps, which the listing multiplies where they overlap."""
    if 2 * taper <= sweep.duration:
        return sum_echoes(replace(sweep, taper=taper), delays, np.ones_like(delays), samples)
    # The sweep is cut to whole samples, so ramps of half its stated length can overlap.
    ages = np.arange(samples) - delays[:, None]
    ramps = np.minimum(ages / taper, 1.0) * np.minimum((sweep.duration - ages) / taper, 1.0)
    echoes = [sum_echoes(sweep, delay, np.ones(1), samples) for delay in delays[:, None]]
    return np.asarray(np.sum(ramps * echoes, axis=0))


def read_model(answers: Answers, *, filtered: bool) -> Model:
    """Read VIB10's 17 answers, or NOFL10's 16."""
    low = answers.real("the initial frequency in Hz", 0, 1e6)
    high = answers.real("the final frequency in Hz", 0.001, 1e6)
    if high <= low:
        raise answers.refuse(f"a final frequency above the initial {low:g} Hz")
    duration = answers.real("the sweep's length in seconds", 1e-6, 1e6)
    rate = answers.real("the samples per second", 0.001, 1e8)
    if rate < 2 * high:
        raise answers.refuse(
            f"at least {2 * high:g} samples per second, since the final frequency of {high:g} Hz "
            f"is above the Nyquist frequency of {rate / 2:g} Hz"
        )
    if not 3 <= rate * duration <= _MOST_SAMPLES:
        raise answers.refuse(
            f"samples per second that give the {duration:g} s sweep 3 to {_MOST_SAMPLES:,} samples"
        )
    times = [answers.real(f"the {nth.lower()} reflection time", 0, 1e6) for nth in _ORDINALS]
    longest = min(duration, (int(rate * duration) + 1) / rate) / 2
    taper = answers.real("the coupling time (at most half the sweep)", 0, longest)
    constant = answers.real("the filter constant") if filtered else 0.0
    if filtered and not 0 < constant < 1:
        raise answers.refuse("a filter constant above 0 and below 1")
    decimation = answers.integer("the sample rate (keep one product in this many)", 1, 10**9)
    model = Model(low, high, duration, rate, tuple(times), taper, constant, decimation)
    _require_fit(model, answers, POINTS if filtered else NOFL10_POINTS)
    answers.finish()
    return model


def _require_fit(model: Model, answers: Answers, most: int) -> None:
    constants, (_, total) = model.constants, model.span
    if constants.last >= most:
        raise answers.refuse(
            f"a sample rate of at least {int(total / most) + 1}: this one gives "
            f"{constants.last + 1} points from 0 to {model.high:g} Hz, and the arrays hold {most}"
        )
    if constants.last - constants.start < 2:
        raise answers.refuse("a sample rate that keeps at least 3 points of the sweep")
    if total > 100 * _MOST_SAMPLES:
        raise answers.refuse("a wider band: the listing's sample count from 0 Hz would overflow")


def _read(job: Job, *, filtered: bool) -> tuple[Constants, dict[str, Doubles]]:
    model = read_model(job.answers(), filtered=filtered)
    # Only the products themselves tell whether they fit their format.
    arrays = dict(zip((UP, DOWN), products(model, ramp_down_pilot=filtered), strict=True))
    require_printable(arrays, "lower the filter constant")
    return model.constants, arrays


def _write(run: tuple[Constants, dict[str, Doubles]]) -> Files:
    constants, arrays = run
    questions = [
        "INITIAL FREQUENCY",
        "FINAL FREQUENCY",
        "TIME",
        "SAMPLES PER SECOND",
        *(f"{nth} REFLECTION TIME" for nth in _ORDINALS),
        "COUPLING TIME",
        *(["FILTER CONSTANT"] if constants.decay else []),
        "SAMPLE RATE",
    ]
    files = {name: values_text(values) for name, values in arrays.items()}
    return files | {CONSTANTS: constants.text(), TERMINAL: prompts(questions)}


def _curves(files: Files) -> list[Curve]:
    frequencies = parse_constants(files[CONSTANTS], NOFL10_POINTS).frequencies
    return [
        Curve(
            f"{title} ({name})",
            frequencies,
            parse_values(files[name], name),
            "Sweep frequency (Hz)",
        )
        for title, name in (("Up-sweep product", UP), ("Down-sweep product", DOWN))
    ]


VIB10 = Program(functools.partial(_read, filtered=True), _write, curves=_curves)
NOFL10 = Program(functools.partial(_read, filtered=False), _write, curves=_curves)
