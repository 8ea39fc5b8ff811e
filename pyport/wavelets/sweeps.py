"""Linear vibrator sweeps and their Klauder wavelet (Handley 1978)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import SAMPLE_SLACK, require_between, require_positive
from pyport._jit import summing_kernel
from pyport.arrays import Doubles

# Samples that share one evaluation of each echo's phase.
_BLOCK = 256


@dataclass(frozen=True)
class Sweep:
    """A sweep whose frequency runs linearly from ``start`` to ``end`` hertz (VIB10).

    It is ``cos(phase + 2 pi start t + pi rate t**2)`` from 0 to ``duration`` seconds. Its
    amplitude rises linearly from 0 to 1 over the first ``taper`` seconds and falls over the last.
    ``phase`` is in radians; ``-pi / 2`` gives a sine. A down sweep has ``end`` below ``start``.

    Examples
    --------
    >>> sweep = Sweep(10.0, 50.0, 8.0, taper=0.5)
    >>> sweep.rate, len(sweep.sample(0.004))
    (5.0, 2001)
    """

    start: float
    end: float
    duration: float
    taper: float = 0.0
    phase: float = 0.0

    def __post_init__(self) -> None:
        """Refuse a sweep that makes no sense."""
        require_between("start", self.start, 0.0)
        require_between("end", self.end, 0.0)
        require_positive(duration=self.duration)
        require_between("taper", self.taper, 0.0, self.duration / 2)
        if self.start == self.end:
            raise ValueError(f"start and end must differ, but both are {self.start:g} Hz")
        if not math.isfinite(self.phase):
            raise ValueError(f"phase must be finite, not {self.phase}")

    @property
    def rate(self) -> float:
        """The change of frequency in hertz a second, negative for a down sweep."""
        return (self.end - self.start) / self.duration

    def sample(self, dt: float) -> Doubles:
        """Return the sweep every ``dt`` seconds, from 0 to ``duration`` inclusive."""
        unit = in_samples(self, dt)
        return sum_echoes(unit, np.zeros(1), np.ones(1), math.floor(unit.duration) + 1)


def klauder_wavelet(
    low: float, high: float, dt: float, length: float, *, duration: float = 10.0, taper: float = 0.0
) -> Doubles:
    """Return the autocorrelation of a sweep: zero phase, centred, with a peak of 1.

    Parameters
    ----------
    low, high
        The sweep's band in hertz.
    dt
        The sample interval in seconds.
    length
        Seconds from the first sample to the last, rounded to give an odd number of samples.
    duration, taper
        The length of the sweep and of each of its linear ramps, in seconds.

    Examples
    --------
    >>> wavelet = klauder_wavelet(5.0, 65.0, 0.004, 0.4)
    >>> len(wavelet), float(wavelet[50])
    (101, 1.0)
    """
    require_positive(length=length, high=high)
    require_between("low", low, 0.0, high)
    pilot = Sweep(low, high, duration, taper).sample(dt)
    half = math.floor(length / (2 * dt) + 0.5)
    if half >= len(pilot):
        raise ValueError(
            f"length of {length:g} s is more than twice the sweep's duration of {duration:g} s"
        )
    lags = np.correlate(np.pad(pilot, (0, half)), pilot)
    if lags[0] == 0:
        raise ValueError(f"dt of {dt:g} s samples this {duration:g} s sweep only where it is 0")
    wavelet: Doubles = np.concatenate([lags[:0:-1], lags]) / lags[0]
    return wavelet


def snap(samples: float | Doubles) -> Doubles:
    """Make whole any count of samples that misses being so only through rounding."""
    nearest = np.round(samples)
    return np.where(np.abs(samples - nearest) < SAMPLE_SLACK, nearest, samples)


def in_samples(sweep: Sweep, dt: float) -> Sweep:
    """Restate a sweep with the sample as its unit of time, refusing one that would alias."""
    require_positive(dt=dt)
    highest = max(sweep.start, sweep.end)
    if highest * dt > 0.5 + SAMPLE_SLACK:
        raise ValueError(
            f"the sweep reaches {highest:g} Hz, above the Nyquist frequency of {0.5 / dt:g} Hz "
            f"for a dt of {dt:g} s"
        )
    if sweep.duration < dt:
        raise ValueError(f"duration of {sweep.duration:g} s is less than dt of {dt:g} s")
    duration = float(snap(sweep.duration / dt))
    taper = min(sweep.taper / dt, duration / 2)
    return Sweep(sweep.start * dt, sweep.end * dt, duration, taper, sweep.phase)


def sum_echoes(sweep: Sweep, delays: Doubles, sizes: Doubles, samples: int) -> Doubles:
    """Sum delayed copies of a sweep. All times are in samples, and need not be whole.

    Away from its ramps an echo is the sweep's own carrier times a beat of fixed frequency, and
    each block's carrier is the last one's times a fixed factor. So few cosines are needed.
    """
    within = np.arange(_BLOCK)
    firsts = np.arange(0, samples, _BLOCK)
    elapsed = firsts[:, None] - delays
    steady = (elapsed >= sweep.taper) & (elapsed + _BLOCK <= sweep.duration - sweep.taper)
    ramping = ~steady & (elapsed + _BLOCK > 0) & (elapsed <= sweep.duration)

    bend = np.pi * sweep.rate
    total = np.empty((len(firsts), _BLOCK))
    _sum_blocks(
        _phasors(_angle(sweep, elapsed)) * (steady * sizes),
        _phasors(-2 * bend * np.outer(delays, within)),
        _phasors(within * (2 * np.pi * sweep.start + bend * within)),
        _phasors(2 * bend * _BLOCK * within),
        total,
    )
    for delay, size, blocks in zip(delays, sizes, ramping.T, strict=True):
        times = firsts[blocks, None] + within - delay
        total[blocks] += size * _envelope(sweep, times) * np.cos(_angle(sweep, times))
    return total.ravel()[:samples]


@summing_kernel
def _sum_blocks(
    heads: Doubles, beats: Doubles, carrier: Doubles, step: Doubles, total: Doubles
) -> None:
    """Set each block to the real part of ``carrier * sum(head * beat)``; step the carrier."""
    real, imaginary = np.empty(_BLOCK), np.empty(_BLOCK)
    for block in range(len(total)):
        for i in range(_BLOCK):
            real[i] = imaginary[i] = 0.0
        for echo in range(beats.shape[1]):
            a, b = heads[0, block, echo], heads[1, block, echo]
            for i in range(_BLOCK):
                c, d = beats[0, echo, i], beats[1, echo, i]
                real[i] += a * c - b * d
                imaginary[i] += a * d + b * c
        for i in range(_BLOCK):
            c, d = carrier[0, i], carrier[1, i]
            total[block, i] = real[i] * c - imaginary[i] * d
            carrier[0, i] = c * step[0, i] - d * step[1, i]
            carrier[1, i] = c * step[1, i] + d * step[0, i]


def _phasors(angles: ArrayLike) -> Doubles:
    # Real and imaginary parts stay apart so that the kernel vectorises.
    return np.array([np.cos(angles), np.sin(angles)])


def _angle(sweep: Sweep, times: Doubles) -> Doubles:
    return sweep.phase + np.pi * times * (2 * sweep.start + sweep.rate * times)


def _envelope(sweep: Sweep, times: Doubles) -> Doubles:
    inside: Doubles = np.minimum(times, sweep.duration - times)
    if sweep.taper == 0:
        return (inside >= 0).astype(np.float64)
    return np.clip(inside, 0.0, sweep.taper) / sweep.taper
