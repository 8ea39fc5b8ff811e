"""The measurements behind the study's claims and errata."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from harness.studies.handley1978 import inputs
from pyport.arrays import Complexes, Doubles, Floats
from pyport.programs.handley1978 import analog
from pyport.programs.handley1978.files import POINTS
from pyport.programs.handley1978.generators import Model, products
from pyport.programs.handley1978.transforms import (
    two_sweep_transform,
    weighted_parts,
    windowed,
)
from pyport.vibroseis.correlation import correlate_sweep, vibrogram
from pyport.vibroseis.vibrolokator import (
    filtered_product,
    sweep_product,
    vibrolokator_two,
)
from pyport.wavelets.sweeps import Sweep

DT = 0.004
EQUAL = (1.0,) * 10
MIXED = (1.0, -0.8, 0.6, -0.5, 0.9, 0.3, -0.7, 0.4, -1.0, 0.5)
BENCH_DT = 1 / (512 * 25)

_FINER = 5
_FINE_DT = 1e-4
_LENGTH = 6.0
_NOISE_TRACES = 4


@dataclass(frozen=True)
class Record:
    """Values at record times, in seconds."""

    times: Doubles
    values: Floats

    def peaks(self, reflections: tuple[float, ...]) -> "Record":
        """Return the largest excursion within 20 ms of each reflection."""
        near = np.abs(self.times - np.array(reflections)[:, None]) <= 0.02
        chosen = (near * np.abs(self.values)).argmax(axis=1)
        return Record(self.times[chosen], self.values[chosen])

    def spread(self, reflections: tuple[float, ...], sizes: tuple[float, ...] = EQUAL) -> float:
        """Return the range of peak over coefficient, as a share of its mean."""
        gains = self.peaks(reflections).values / sizes
        return float(np.ptp(gains) / gains.mean())

    def ideal(self, reflections: tuple[float, ...]) -> Doubles:
        """Return eq. 3-10 of appendix A: at each reflection, the transform of the window."""
        lags = self.times - np.array(reflections)[:, None]
        envelope = np.pi / 4 * (np.sinc(40 * lags - 0.5) + np.sinc(40 * lags + 0.5))
        return np.asarray((envelope * np.cos(2 * np.pi * 30 * lags)).sum(axis=0))

    def misfit(self, reflections: tuple[float, ...]) -> float:
        """Return the largest difference from ``ideal``, with the record scaled to fit it."""
        ideal, shown = self.ideal(reflections), self.times <= 1.2 * max(reflections)
        ours, ideal = self.values[shown], ideal[shown]
        return float(np.abs(ours * (ours @ ideal) / (ours @ ours) - ideal).max())

    def chatter(self, reflections: tuple[float, ...]) -> float:
        """Return the RMS over 0.2 s from unit reflections, less the tails of their wavelets."""
        between = np.abs(self.times - np.array(reflections)[:, None]).min(axis=0) > 0.2
        return float(np.sqrt(np.mean((self.values - self.ideal(reflections))[between] ** 2)))


@functools.cache
def listed_products(model: Model) -> tuple[Doubles, Doubles]:
    """Return what VIB10 writes, or NOFL10 if the model has no filter."""
    return products(model, ramp_down_pilot=model.filter_constant > 0)


def listed_transform(model: Model) -> Complexes:
    """Return the unweighted transform of VIBRO2 or NOFILT."""
    return two_sweep_transform(*listed_products(model), model.constants)


def chichinin_record(model: Model, finer: int = 0) -> Record:
    """Return VIBRO1's record, on a grid ``2**finer`` times as fine."""
    constants = replace(model.constants, power=model.constants.power + finer)
    # As ``one_sweep_record``, which keeps too few points of a finer grid.
    record = np.fft.irfft(windowed(listed_products(model)[0], constants), constants.size)
    return Record(constants.times(POINTS << finer), record[: POINTS << finer])


@functools.cache
def fine_record(
    model: Model, sizes: tuple[float, ...] = EQUAL, *, slip: bool = True, part: str = "record"
) -> Record:
    """Return one of VIBRO2's outputs on a grid 32 times as fine, with or without its slip."""
    constants = replace(model.constants, power=model.constants.power + _FINER)
    up, down = listed_products(model)
    if sizes != EQUAL:
        echoes = [listed_products(replace(model, times=(time,))) for time in model.times]
        up, down = np.tensordot(sizes, echoes, 1)
    points = int(_LENGTH * constants.record_rate)
    rising = two_sweep_transform(up, 0 * down, constants, points)
    falling = two_sweep_transform(0 * up, down, constants, points)
    if not slip:
        falling = falling * np.exp(-2j * np.pi * np.arange(points) / constants.size)
    both = rising + falling
    real, imaginary = weighted_parts(both, constants)
    parts = {
        "record": real - imaginary,
        "weighted real": real,
        "real": both.real,
        "size": abs(both),
    }
    return Record(constants.times(points), parts[part])


@functools.cache
def library_record(model: Model, sizes: tuple[float, ...] = EQUAL) -> Record:
    """Return the library's Vibrolokator II record, every 0.1 ms."""
    constant, step = model.filter_constant, model.decimation
    up, down = (
        sweep_product(
            vibrogram(model.times, sizes, sweep, DT),
            sweep,
            DT,
            filter_constant=constant,
            decimation=step,
        )
        for sweep in _sweeps(model)
    )
    values = vibrolokator_two(up, down, _LENGTH, _FINE_DT)
    return Record(_FINE_DT * np.arange(len(values), dtype=np.float64), values)


def filter_response(frequencies: Doubles) -> Complexes:
    """Return the thesis's continuous form of the filter, with a gain of 1 at 0 Hz."""
    decay = inputs.SWEEP_60.constants.decay or 0.0
    return np.asarray(decay / (decay + 2j * np.pi * frequencies), dtype=np.complex128)


def loss(*frequencies: float) -> list[float]:
    """Return the filter's loss in decibels."""
    return [-20 * math.log10(abs(gain)) for gain in filter_response(np.array(frequencies))]


def quarter_turn(alpha: float) -> float:
    """Return the record time at which a pulse has turned by 90 degrees."""
    times = np.linspace(0.0, 5.0, 50_001)
    turn = alpha * times**2 - np.angle(filter_response(alpha * times / np.pi))
    return float(np.interp(np.pi / 2, turn, times))


def demonstration(first: float) -> tuple[Doubles, Doubles, Doubles, Floats]:
    """Return the times, pilot, product and filtered product of figures 10 and 14."""
    times = np.linspace(first, 10.0, round(100 * (10 - first)) + 1)
    pilot = np.cos(np.pi * times**2)
    echo = np.cos(np.pi * (times - 1) ** 2) * (times >= first + 1)
    return times, pilot, pilot * echo, filtered_product(echo, pilot, 0.99, 1, len(times))


def second_window() -> Doubles:
    """Return the window that the thesis applied against a ringing at 1,800 Hz."""
    return np.asarray(1.5 - np.cos(2 * np.pi * (1800 - inputs.BENCH_FREQUENCIES) / 900))


def bench_record(microphone: float) -> Doubles:
    """Return the first 20 ms of ANALOG's transform of stand-in readings, under both windows."""
    readings = inputs.bench_readings(microphone) * inputs.bench_window() * second_window()
    return np.asarray(analog.transform(readings + 0j, 700 // 25, 9).real[:257], np.float64)


def correlation_gain(seed: int, seconds: float) -> float:
    """Return the gain in signal to noise of a correlated 10-50 Hz sweep, in decibels."""
    sweep = Sweep(10.0, 50.0, seconds)
    trace = vibrogram([1.0], [1.0], sweep, DT, listen=5.0)
    noise = _noise(np.random.default_rng(seed), len(trace))
    peak = correlate_sweep(trace, sweep, DT)[250]
    return _gain(peak, correlate_sweep(noise, sweep, DT)[:, 125:1251])


def vibrolokator_gain(seed: int) -> float:
    """Return the gain in signal to noise of two 60 s sweeps, in decibels."""
    random, model = np.random.default_rng(seed), replace(inputs.SWEEP_60, times=(1.0,))
    constants, zeros = model.constants, int(model.constants.start)

    def products_of_noise(sweep: Sweep) -> Floats:
        pilot = vibrogram([0.0], [1.0], sweep, DT, listen=0.0)
        noise, points = _noise(random, len(pilot)), constants.last + 1 - zeros
        return filtered_product(noise, pilot, model.filter_constant, model.decimation, points)

    def record(up: Floats, down: Floats) -> Doubles:
        rising, falling = np.pad(np.array([up, down[::-1]], np.float64), ((0, 0), (zeros, 0)))
        real, imaginary = weighted_parts(two_sweep_transform(rising, falling, constants), constants)
        return real - imaginary

    noise = np.array([*map(record, *map(products_of_noise, _sweeps(model)))])
    times = constants.times()
    return _gain(
        fine_record(model).values.max() * 2**_FINER, noise[:, (times >= 0.5) & (times <= 5)]
    )


def _noise(random: np.random.Generator, samples: int) -> Doubles:
    """Return traces of Gaussian noise, white within 10-50 Hz, with an RMS of 1."""
    spectra = np.fft.rfft(random.standard_normal((_NOISE_TRACES, samples)))
    band = np.abs(np.fft.rfftfreq(samples, DT) - 30.0) <= 20.0
    traces = np.fft.irfft(spectra * band, samples)
    return np.asarray(traces / traces.std())


def _gain(peak: float, noise: Floats) -> float:
    """Compare a reflection's peak at 1 s over the RMS noise at 0.5-5 s with the ratio before."""
    return 20 * math.log10(peak / noise.std() / math.sqrt(0.5))


def cost_ratio(size: int) -> float:
    """Return the operations of a 5 s Vibrolokator record over those of correlation.

    A complex FFT takes ``5 N log2 N``; any other arithmetic or function counts as one. Forming
    the products is left out, as the field recorder does that.
    """

    def transform(points: int) -> float:
        return 5 * points * math.log2(points)

    scaling, complex_product, window, weights = 2, 6, 5, 16
    correlation = 3 * transform(8192) + (complex_product + scaling) * 8192
    record_points = 5.0 * size / 37.5
    located = transform(size) + scaling * size + window * 1501 + weights * record_points
    return located / correlation


def _sweeps(model: Model) -> tuple[Sweep, Sweep]:
    up = Sweep(model.low, model.high, model.duration, model.taper)
    return up, replace(up, start=up.end, end=up.start)
