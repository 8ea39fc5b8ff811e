"""Pairs of the library with the Fortran sections, given the true pi and the right fold."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.handley1978 import FORTRAN
from harness.studies.handley1978.pairs import generated
from harness.studies.handley1978.pairs.routines import LONG_PHASE
from harness.studies.pairing import Cases, Inputs
from harness.studies.strategies import SEEDS, noise
from pyport.arrays import Doubles, Floats
from pyport.vibroseis.correlation import correlate_sweep, vibrogram
from pyport.vibroseis.vibrolokator import (
    SweepProduct,
    stepped_frequency_record,
    sweep_product,
    vibrolokator_one,
    vibrolokator_two,
)
from pyport.wavelets.sweeps import Sweep, klauder_wavelet

_CHIRP = Tolerance(1e-11, "the chirp transform's phase reaches 1e3 radians")


@dataclass(frozen=True)
class _Case:
    """A sweep over ``points`` kept samples after ``first``, up to ``top`` cycles a sample."""

    first: int
    points: int
    decimation: int
    dt: float
    top: float
    constant: float
    seed: int

    @property
    def last(self) -> int:
        return self.first + self.points

    @property
    def duration(self) -> float:
        return self.points * self.decimation * self.dt

    @property
    def alpha(self) -> float:
        return np.pi * self.top / (self.dt**2 * self.last * self.decimation)

    @property
    def taper(self) -> float:
        return self.duration * (0.0, 0.02, 0.5)[self.seed % 3]

    @property
    def power(self) -> int:
        return self.last.bit_length() + 2

    def sweeps(self) -> tuple[Sweep, Sweep]:
        high = self.top / self.dt
        low = high * self.first / self.last
        early, late = (np.pi**2 * f**2 / self.alpha for f in (low, high))
        up = Sweep(low, high, self.duration, self.taper, early)
        return up, Sweep(high, low, self.duration, self.taper, -late)

    def reflections(self) -> tuple[Doubles, Doubles]:
        """Return times, none of them on a sample, and coefficients."""
        random = np.random.default_rng(self.seed)
        samples = random.integers(0, self.points * self.decimation // 2, 3)
        return (samples + random.uniform(0.1, 0.9, 3)) * self.dt, random.uniform(-1, 1, 3)

    def record(self) -> tuple[int, float]:
        """Return how many of the listing's record times the library gives, and their interval."""
        interval = self.last * self.dt / (self.top * 2**self.power)
        return min(1876, 2 ** (self.power - 1), int(self.duration / interval) - 1), interval


def _prodct(f: Any, **given: Any) -> Any:
    case, total = _Case(**given), 0.0
    span = case.first * case.decimation, case.last * case.decimation
    for time, size in zip(*case.reflections(), strict=True):
        # PRODCT takes ten unit reflections: nine come too late to count.
        times = [time] + [2 * case.duration] * 9
        rest = case.taper, case.constant, case.decimation, 1, case.last
        total += size * np.array(f.prodct(*span, case.alpha, 1 / case.dt, times, *rest))
    up, down = np.asarray(total)[:, case.first :]
    return [up, -2 * up], down[::-1]


def _sweep_product(**given: Any) -> tuple[Floats, Floats]:
    case = _Case(**given)
    up, down = case.sweeps()
    options: Any = {"filter_constant": case.constant, "decimation": case.decimation}
    if (case.constant, case.decimation) == (0.99, 1):
        options = {}
    rising = vibrogram(*case.reflections(), up, case.dt)
    falling = vibrogram(*case.reflections(), down, case.dt, listen=0.1)
    return (
        sweep_product([rising, -2 * rising], up, case.dt, **options).values,
        sweep_product(falling, down, case.dt, pilot=down.sample(case.dt), **options).values,
    )


def _transf(f: Any, **given: Any) -> dict[str, Any]:
    case = _Case(**given)
    count, interval = case.record()
    size, ones = 2**case.power, np.ones(1876)
    rising, falling = noise(case.seed, (2, case.points + 1))
    up, down, window = (
        f.hann(np.pad(values, (case.first, 0)), case.first, np.pi)
        for values in (rising, falling[::-1], np.ones(case.points + 1))
    )
    decay = -np.log(case.constant or 1.0) / case.dt
    cosine, sine = f.weight(
        case.top / case.dt, case.last, case.power, case.alpha, decay, ones, ones
    )
    weights = (cosine + 1j * sine)[:count]
    if case.constant:
        # From the listing's continuous filter to the recursion's exact response.
        pole = decay + 2j * case.alpha * interval * np.arange(count)
        weights *= -np.expm1(-pole * case.dt) / pole

    def weighted(negative: Doubles) -> Any:
        real, imaginary = f.transf(case.power, f.loadud(up, negative, np.zeros(size, complex)))
        return ((real + 1j * imaginary)[:count] * weights).real

    scale = 2 * size / window.sum()
    plain = f.transf(case.power, f.mirror(up, size))[0][:count]
    return {
        "frequencies": np.arange(case.first, case.last + 1) * case.top / (case.dt * case.last),
        # The record folds where the beat of a reflection reaches the kept samples' Nyquist.
        "fold time": np.pi / (2 * case.alpha * case.dt * case.decimation),
        "one": np.outer([1, -2], plain) * scale * (1 - case.constant),
        "one, weighted": weighted(0 * down) * 2 * scale,
        # Moving the down sweep back one bin undoes the listing's slip.
        "two": weighted(np.append(down[1:], 0.0)) * scale,
    }


def _vibrolokator(**given: Any) -> dict[str, Any]:
    case = _Case(**given)
    count, interval = case.record()
    up, down = (
        SweepProduct(values, sweep, case.dt, case.constant, case.decimation)
        for values, sweep in zip(noise(case.seed, (2, case.points + 1)), case.sweeps(), strict=True)
    )
    grid = (count - 1) * interval, interval
    return {
        "frequencies": down.frequencies[::-1],
        "fold time": down.fold_time,
        "one": vibrolokator_one(replace(up, values=np.outer([1, -2], up.values)), *grid),
        "one, weighted": vibrolokator_one(up, *grid, weighted=True),
        "two": vibrolokator_two(up, down, *grid),
    }


def _correlated(f: Any, trace: Doubles, pilot: Doubles) -> Any:
    """Correlate with three transforms, as the thesis describes."""
    power = (len(trace) + len(pilot)).bit_length()

    def transform(values: Any) -> Any:
        return f.imslft(np.pad(values, (0, 2**power - len(values))), power)

    spectrum = transform(trace).conj() * transform(pilot)
    return transform(spectrum).real / (2**power * (pilot @ pilot))


def _fft2(f: Any, samples: int, lags: int, ramp: int, high: float, seed: int) -> dict[str, Any]:
    steps = np.arange(samples + 1)
    pilot = np.cos(2 * np.pi * 0.004 * steps * (5.0 + (high - 5.0) * steps / (2 * samples)))
    if ramp:
        pilot *= np.minimum(1.0, np.minimum(steps, steps[::-1]) / ramp)
    record = [_correlated(f, row, pilot) for row in noise(seed, (2, samples + 1 + lags))]
    return {
        "listening time": np.array(record)[:, : lags + 1],
        "longer": record[0][: lags + 10],
        "unheard echo": np.pad(pilot, (lags, 0))[: samples + 1],
        "echo": _correlated(f, np.pad(pilot, (lags, 0)), pilot)[: lags + 1],
        "klauder": _correlated(f, pilot, pilot)[np.arange(-lags, lags + 1)],
    }


def _correlation(samples: int, lags: int, ramp: int, high: float, seed: int) -> dict[str, Any]:
    dt, rows = 0.004, noise(seed, (2, samples + 1 + lags))
    duration, taper = samples * dt, ramp * dt
    # A 10 s sweep with no ramps is the default.
    shape = {} if (samples, ramp) == (2500, 0) else {"duration": duration, "taper": taper}
    sweep = Sweep(5.0, high, duration, taper) if ramp else Sweep(5.0, high, duration)
    echo = vibrogram([lags * dt], [1.0], sweep, dt, listen=lags * dt)
    return {
        "listening time": correlate_sweep(rows, sweep, dt),
        "longer": correlate_sweep(rows[0], np.pad(sweep.sample(dt), (0, 7)), dt, (lags + 9) * dt),
        "unheard echo": vibrogram([lags * dt], [1.0], sweep, dt),
        "echo": correlate_sweep(echo, sweep, dt),
        "klauder": klauder_wavelet(5.0, high, dt, 2 * (lags + 0.4 * (-1) ** seed) * dt, **shape),
    }


def _stepft(f: Any, readings: Any, zeros: int, power: int) -> Any:
    # One bin up and twice the room keep the readings off the two bins that are not mirrored.
    size = 2 ** (power + 2)
    record = f.stepft(readings, zeros + 1, power + 2, size).real[:500]
    return [[record * size / (2 * len(readings))]]


def _stepped(readings: Any, zeros: int, power: int) -> Doubles:
    dt = 1 / (25.0 * 2 ** (power + 2))
    length = (min(500, 2 ** (power + 2)) - 1) * dt
    return stepped_frequency_record([[readings]], 25.0 * (zeros + 1), 25.0, length, dt)


def _thesis(decimation: int) -> dict[str, Any]:
    return vars(_Case(375, 1500, decimation, 0.004, 0.2, 0.99, 1))


_THESIS = {"30 s": _thesis(5), "60 s": _thesis(10)}


def _awkward_lengths() -> Cases:
    def case(samples: int, lags: int) -> Inputs:
        return {"samples": samples, "lags": lags, "ramp": 0, "high": 61.3, "seed": 1}

    return {
        "one sample past a block, and an echo on its last": case(256, 255),
        "one sample past a fast length": case(769, 255),
        "a duration that rounds down": case(2001, 9),
    }


PAIRS = [
    Pair(
        "PRODCT against sweep_product",
        FORTRAN,
        fortran=_prodct,
        python=_sweep_product,
        tolerance=replace(LONG_PHASE, limit=2e-10),
        published={
            "60 s": _thesis(10),
            "defaults": _thesis(1),
            "ramps that meet": vars(_Case(20, 134, 3, 0.01, 0.3, 0.6, 2)),
        },
        strategy=generated.whole_sweeps(),
    ),
    Pair(
        "TRANSF against vibrolokator_one and _two",
        FORTRAN,
        fortran=_transf,
        python=_vibrolokator,
        tolerance=_CHIRP,
        published=_THESIS,
        strategy=generated.whole_sweeps(),
    ),
    Pair(
        "IMSLFT against correlate_sweep",
        FORTRAN,
        fortran=_fft2,
        python=_correlation,
        # An echo may be cut off within its ramp, but its rounding is that of the whole sweep.
        tolerance={"unheard echo": rounding(5e-12, floor=1.0), "*": rounding(5e-12)},
        published=lambda: (
            (
                {
                    "12 s": {"samples": 3000, "lags": 1250, "ramp": 125, "high": 50.0, "seed": 1},
                    "10 s": {"samples": 2500, "lags": 50, "ramp": 0, "high": 65.0, "seed": 1},
                }
            )
            | _awkward_lengths()
        ),
        strategy=st.fixed_dictionaries(
            {
                "samples": st.integers(100, 1500),
                "lags": st.integers(2, 99),
                "ramp": st.integers(0, 50),
                "high": st.floats(20.0, 125.0),
                "seed": SEEDS,
            }
        ),
        share=0.5,
    ),
    Pair(
        "STEPFT against stepped_frequency_record",
        FORTRAN,
        fortran=_stepft,
        python=_stepped,
        tolerance=_CHIRP,
        strategy=generated.benches(),
        share=0.5,
    ),
]
