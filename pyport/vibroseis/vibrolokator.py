"""The Vibrolokator: a reflection record from one Fourier transform, with no correlation.

A reflection at time ``T``, multiplied by a linear pilot sweep, beats at the steady frequency
``rate * T``. The low-passed product is therefore the earth's response as a function of the
sweep's frequency, and its transform is the record.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy.fft
from numpy.typing import ArrayLike, NDArray

from pyport._checks import (
    SAMPLE_SLACK,
    as_series,
    as_traces,
    require_between,
    require_count,
    require_finite,
    require_positive,
)
from pyport._jit import kernel
from pyport.arrays import Complexes, Doubles, Floats
from pyport.wavelets.sweeps import Sweep, in_samples


@dataclass(frozen=True, eq=False)
class SweepProduct:
    """Traces times their pilot, low-passed and thinned: all that the Vibrolokator stores.

    ``values`` has shape (..., points), one point for every ``decimation`` samples of ``dt``
    seconds from the start of ``sweep`` to its end. See `sweep_product`.
    """

    values: Floats
    sweep: Sweep
    dt: float
    filter_constant: float
    decimation: int

    def __post_init__(self) -> None:
        """Refuse values that do not span the sweep."""
        points = _point_count(self.sweep, self.dt, self.filter_constant, self.decimation)
        object.__setattr__(self, "values", as_traces(self.values, "values"))
        if self.values.shape[-1] != points:
            raise ValueError(
                f"values must have {points} points to span the sweep, not {self.values.shape[-1]}"
            )

    @property
    def frequencies(self) -> Doubles:
        """The pilot's frequency at each point, in hertz."""
        times = self.dt * self.decimation * np.arange(self.values.shape[-1], dtype=np.float64)
        return self.sweep.start + self.sweep.rate * times

    @property
    def fold_time(self) -> float:
        """The record time in seconds beyond which reflections alias."""
        return 0.5 / (abs(self.sweep.rate) * self.dt * self.decimation)


def sweep_product(
    traces: ArrayLike,
    sweep: Sweep,
    dt: float,
    *,
    pilot: ArrayLike | None = None,
    filter_constant: float = 0.99,
    decimation: int = 1,
) -> SweepProduct:
    """Multiply traces by the pilot, low-pass them and keep every n-th sample (VIB10, NOFL10).

    Parameters
    ----------
    traces
        Uncorrelated, of shape (..., samples), starting when the sweep does. Samples after its end
        are not used.
    sweep
        The up or down sweep that was sent.
    dt
        The sample interval in seconds.
    pilot
        The recorded sweep. Without it ``sweep`` is sampled, and must then have the right phase.
    filter_constant
        ``c`` in ``y[n] = x[n] + c y[n - 1]``, below 1. Zero turns the filter off.
    decimation
        Keep one sample in this many. What the filter leaves of the sum frequencies then aliases
        into the record as chatter.

    Examples
    --------
    >>> product = sweep_product(np.ones((3, 15001)), Sweep(10.0, 50.0, 60.0), 0.004, decimation=10)
    >>> product.values.shape, product.fold_time
    ((3, 1501), 18.75)
    """
    data = as_traces(traces)
    points = _point_count(sweep, dt, filter_constant, decimation)
    reference = sweep.sample(dt) if pilot is None else as_series(pilot, "pilot")
    used = (points - 1) * decimation + 1
    for name, samples in (("traces", data.shape[-1]), ("pilot", len(reference))):
        # Recorders often leave out the sample at the very end, where the window is zero.
        if samples < used - 1:
            raise ValueError(
                f"{name} must span the {sweep.duration:g} s sweep, not {(samples - 1) * dt:g} s"
            )
    if not reference.any():
        raise ValueError("pilot is zero throughout")
    values = filtered_product(data, reference, filter_constant, decimation, points)
    return SweepProduct(values, sweep, dt, filter_constant, decimation)


def vibrolokator_one(
    product: SweepProduct, length: float, dt: float | None = None, *, weighted: bool = False
) -> Floats:
    """Return Chichinin's record from one sweep: the cosine transform of its product (VIBRO1).

    A reflection at ``T`` is turned in phase by ``pi rate T**2`` plus the filter's lag at
    ``rate * T`` hertz, and is weakened by the filter, so only very slow sweeps give a true record.
    ``weighted=True`` undoes both with the weights of `vibrolokator_two`, whose other arguments
    and scale this shares.

    Examples
    --------
    >>> from pyport.vibroseis.correlation import vibrogram
    >>> sweep = Sweep(10.0, 50.0, 60.0, taper=1.0)
    >>> product = sweep_product(vibrogram([1.0], [0.5], sweep, 0.004), sweep, 0.004)
    >>> [round(float(vibrolokator_one(product, 2.0, weighted=w)[250]), 2) for w in (False, True)]
    [-0.26, 0.5]
    """
    step = product.dt if dt is None else dt
    times = _record_times(length, step)
    if length > product.fold_time * (1 + SAMPLE_SLACK):
        raise ValueError(
            f"length of {length:g} s is beyond {product.fold_time:g} s, where a decimation of "
            f"{product.decimation} folds the record"
        )
    sweep = product.sweep
    if length >= sweep.duration:
        raise ValueError(f"length of {length:g} s must be less than the {sweep.duration:g} s sweep")
    frequencies = product.frequencies
    window = np.sin(np.pi * (frequencies - sweep.start) / (sweep.end - sweep.start))
    spacing = sweep.rate * product.dt * product.decimation
    record = _fourier_sum(product.values * window, -sweep.start, -spacing, times)
    record *= _weights(product, times) if weighted else 1 - product.filter_constant
    return np.asarray(record.real * (4 / window.sum()), dtype=product.values.dtype)


def vibrolokator_two(
    up: SweepProduct, down: SweepProduct, length: float, dt: float | None = None
) -> Floats:
    """Return White's record from an up sweep and a down sweep (VIBRO2, NOFILT).

    The products, each under a half-cosine window, form the positive and negative halves of one
    spectrum. Its transform is weighted by ``exp(i pi rate T**2) / H(rate T)``, where ``H`` is the
    filter's exact response. Each reflection becomes a zero-phase wavelet with the size of its
    coefficient, less the share ``sin(pi T / (2 duration))**2`` that arrives after the sweep ends.
    Random noise comes through about 4 dB stronger than in correlation of the same sweeps.

    Parameters
    ----------
    up, down
        From `sweep_product`, with the same traces in the same order.
    length
        The last record time in seconds; the first is 0.
    dt
        Any interval for the record, in seconds. The default is that of the recorded traces.

    Examples
    --------
    >>> from pyport.vibroseis.correlation import vibrogram
    >>> sweeps = Sweep(10.0, 50.0, 60.0, taper=1.0), Sweep(50.0, 10.0, 60.0, taper=1.0)
    >>> up, down = (sweep_product(vibrogram([1.0], [-0.5], s, 0.004), s, 0.004) for s in sweeps)
    >>> round(float(vibrolokator_two(up, down, 2.0)[250]), 2)
    -0.5
    """
    if up.sweep.rate < 0 or down.sweep.rate > 0:
        raise ValueError(
            f"up must rise in frequency and down must fall, but they run {up.sweep.start:g} to "
            f"{up.sweep.end:g} Hz and {down.sweep.start:g} to {down.sweep.end:g} Hz"
        )
    if up.values.shape[:-1] != down.values.shape[:-1]:
        raise ValueError(
            f"up and down must hold the same traces, but their shapes are {up.values.shape} "
            f"and {down.values.shape}"
        )
    step = up.dt if dt is None else dt
    rising, falling = (vibrolokator_one(half, length, step, weighted=True) for half in (up, down))
    return (rising + falling) / 2


def stepped_frequency_record(
    readings: ArrayLike, start: float, step: float, length: float, dt: float
) -> Doubles:
    """Return the record from a response read at evenly stepped frequencies (ANALOG).

    It is the mean of ``Re(reading * exp(2 pi i f T))``. An arrival ``h exp(-2 pi i f T)`` peaks
    at ``h``, or at ``h / 2`` when only its real part was read. No window is applied.

    Parameters
    ----------
    readings
        Real or complex, of shape (..., frequencies).
    start, step
        The first frequency and the interval, in hertz. The record repeats every ``1 / step``
        seconds, and real readings mirror it about half that time.
    length, dt
        The last record time and the interval, in seconds.

    Examples
    --------
    >>> readings = np.cos(2 * np.pi * np.arange(700, 2501, 25) * 0.005)
    >>> int(stepped_frequency_record(readings, 700.0, 25.0, 0.02, 1e-4).argmax())
    50
    """
    values = np.asarray(readings)
    as_traces(values.real, "readings")
    require_finite(values, "readings")
    require_between("start", start, 0.0)
    require_positive(step=step)
    record = _fourier_sum(values, start, step, _record_times(length, dt))
    return np.asarray(record.real / values.shape[-1], dtype=np.float64)


def filtered_product(
    traces: Floats, pilot: Doubles, constant: float, decimation: int, points: int
) -> Floats:
    """``sweep_product`` on checked arrays. Points past the end of either stay zero."""
    result = np.zeros((*traces.shape[:-1], points), traces.dtype)
    rows = traces.reshape(-1, traces.shape[-1])
    _filter_rows(rows, pilot, float(constant), int(decimation), result.reshape(-1, points))
    return result


@kernel
def _filter_rows(
    rows: Floats, pilot: Doubles, constant: float, decimation: int, result: Floats
) -> None:
    samples = min(rows.shape[1], len(pilot), (result.shape[1] - 1) * decimation + 1)
    for row in range(len(rows)):
        state, point = 0.0, 0
        for i in range(samples):
            state = rows[row, i] * pilot[i] + constant * state
            if i == point * decimation:
                result[row, point] = state
                point += 1


def _point_count(sweep: Sweep, dt: float, filter_constant: float, decimation: int) -> int:
    require_count("decimation", decimation)
    if not 0 <= filter_constant < 1:
        raise ValueError(f"filter_constant must be at least 0 and below 1, not {filter_constant:g}")
    points = math.floor(in_samples(sweep, dt).duration) // decimation + 1
    if points < 3:
        raise ValueError(f"decimation of {decimation} leaves fewer than 3 points of the sweep")
    return points


def _record_times(length: float, dt: float) -> Doubles:
    require_positive(length=length, dt=dt)
    if length < dt:
        raise ValueError(f"length of {length:g} s is less than dt of {dt:g} s")
    return dt * np.arange(math.floor(length / dt + SAMPLE_SLACK) + 1, dtype=np.float64)


def _weights(product: SweepProduct, times: Doubles) -> Complexes:
    """Undo the phase that a delay gives the beat, and the filter's response to it."""
    beats = product.sweep.rate * times
    unfilter = 1 - product.filter_constant * np.exp(-2j * np.pi * beats * product.dt)
    return np.asarray(unfilter * np.exp(1j * np.pi * beats * times), dtype=np.complex128)


def _fourier_sum(
    values: NDArray[np.number], start: float, step: float, times: Doubles
) -> Complexes:
    """Sum ``values[n] exp(2 pi i (start + n step) T)`` at even times from 0.

    Bluestein's convolution frees the times from the grid that a padded FFT would impose.
    """
    points, count = values.shape[-1], len(times)
    chirp = np.exp(1j * np.pi * step * times[1] * np.arange(max(points, count)) ** 2)
    size = scipy.fft.next_fast_len(points + count - 1)
    lags = np.concatenate([chirp[points - 1 : 0 : -1], chirp[:count]]).conj()
    spectra = scipy.fft.fft(values * chirp[:points], size)
    spectra *= scipy.fft.fft(lags, size)
    sums = scipy.fft.ifft(spectra, overwrite_x=True)[..., points - 1 : points - 1 + count]
    result: Complexes = sums * (chirp[:count] * np.exp(2j * np.pi * start * times))
    return result
