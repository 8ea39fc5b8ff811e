"""Complex-trace attributes (Huang, McGillem and Anuta 1980, chapter 3).

Each attribute takes real traces of shape (..., samples) and keeps that shape. It also takes the
result of ``analytic_signal``, which saves the transforms when several are wanted. Phase rises
with time: a cosine has phase 0 at its peak, and +pi/2 a quarter period later.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
import scipy.fft
from numpy.typing import ArrayLike, NDArray

from pyport._checks import as_traces, require_count, require_finite, require_positive, window_slice
from pyport._jit import kernel
from pyport.arrays import Complexes, Doubles, Floats
from pyport.blocks import in_blocks, tracewise

Result = TypeVar("Result", bound=NDArray[Any])

# Slopes at the first two of four points, from their least-squares parabola.
_END_SLOPES = np.array([[-21.0, 13.0, 17.0, -9.0], [-11.0, 3.0, 7.0, 1.0]]) / 20


@tracewise
def analytic_signal(traces: ArrayLike) -> Complexes:
    """Return each trace plus i times its Hilbert transform (ANALSPE; eqs. 3-1 to 3-5).

    The real part is the trace itself, so the Nyquist bin is not doubled as it is in the listing.

    Examples
    --------
    >>> analytic_signal([1.0, 0.0, -1.0, 0.0]).imag.round(9)[1::2].tolist()
    [1.0, -1.0]
    """
    return _from_parts(_joined, traces)


@tracewise
def envelope(traces: ArrayLike) -> Floats:
    """Return the instantaneous amplitude (POLAR; eq. 3-7).

    Examples
    --------
    >>> envelope([2.0, 0.0, -2.0, 0.0]).round(9).tolist()
    [2.0, 2.0, 2.0, 2.0]
    """
    return _from_parts(_modulus, traces)


@tracewise
def instantaneous_phase(traces: ArrayLike) -> Floats:
    """Return the phase in radians, from -pi to pi, and 0 on a dead trace (POLAR; eq. 3-8)."""
    return _from_parts(_argument, traces)


@tracewise
def continuous_phase(traces: ArrayLike) -> Doubles:
    """Return the phase in radians, unwrapped from the first sample (DRUM)."""
    return _from_parts(lambda *parts: unwrap(_argument(*parts)), traces)


@tracewise
def residual_phase(
    traces: ArrayLike, dt: float, *, window: tuple[float, float] | None = None
) -> Doubles:
    """Return the continuous phase less its least-squares line, in radians (FLEAST).

    The line is fitted in ``window``, in seconds from the first sample, or to the whole trace.
    """
    phase = continuous_phase(traces)
    return remove_line(phase, window_slice("window", window, dt, phase.shape[-1]))


@tracewise
def instantaneous_frequency(traces: ArrayLike, dt: float) -> Doubles:
    """Return the slope of the continuous phase in hertz (DRUM and DERIVA2; eq. 3-10).

    The slope is taken over five samples. It is exact for a tone at any frequency below Nyquist.

    Examples
    --------
    >>> tone = np.cos(2 * np.pi * 25 * 0.004 * np.arange(100))
    >>> float(instantaneous_frequency(tone, 0.004)[50].round(6))
    25.0
    """
    require_positive(dt=dt)
    return _from_parts(lambda *parts: slope(unwrap(_argument(*parts)), 2 * np.pi * dt), traces)


@tracewise
def quotient_frequency(traces: ArrayLike, dt: float) -> Doubles:
    """Return the frequency in hertz from the slopes of the trace and its quadrature (eq. 3-9).

    It needs no unwrapping, but the five-point slope reads low unless the trace is finely
    sampled: by 5% at a tenth of Nyquist and 20% at a fifth. It is 0 where the envelope is.
    """
    require_positive(dt=dt)

    def quotient(real: Floats, imaginary: Floats) -> Doubles:
        turning = real * slope(imaginary, dt) - imaginary * slope(real, dt)
        power = np.square(real, dtype=np.float64) + np.square(imaginary, dtype=np.float64)
        result: Doubles = np.zeros_like(power)
        np.divide(turning, 2 * np.pi * power, out=result, where=power > 0)
        return result

    return _from_parts(quotient, traces)


@tracewise
def apparent_polarity(traces: ArrayLike, *, lookahead: int = 1) -> Floats:
    """Return each envelope peak with the trace's sign there, held until the next peak (POLATY).

    A peak exceeds the sample before it and none of the ``lookahead`` samples after it is higher.
    The listing looks two ahead. Samples before the first peak are 0.
    """
    require_count("lookahead", lookahead)
    return _from_parts(lambda *parts: hold_peaks(parts[0], _modulus(*parts), lookahead), traces)


def unwrap(phase: Floats) -> Doubles:
    """Add whole turns so that no step along the last axis exceeds pi."""
    return _unwrap(_rows(phase)).reshape(phase.shape)


def slope(values: Floats, spacing: float) -> Doubles:
    """Differentiate by least-squares parabolas through five points, or four at the ends."""
    if values.shape[-1] < 4:
        raise ValueError(f"traces need 4 samples for a slope; they have {values.shape[-1]}")
    return _slopes(_rows(values), spacing).reshape(values.shape)


def remove_line(values: Doubles, window: slice) -> Doubles:
    """Subtract from evenly spaced values the straight line that best fits them in a window."""
    position = np.arange(values.shape[-1], dtype=np.float64)
    position -= position[window].mean()
    inside = position[window]
    if len(inside) < 2:
        raise ValueError("traces need 2 samples for a straight line")
    gradient = values[..., window] @ inside / (inside @ inside)
    residual: Doubles = values - values[..., window].mean(axis=-1, keepdims=True)
    residual -= gradient[..., None] * position
    return residual


def hold_peaks(signs: Floats, amplitude: Floats, lookahead: int) -> Floats:
    """Hold each peak of ``amplitude``, negated where ``signs`` is negative."""
    return _hold_peaks(_rows(signs), _rows(amplitude), lookahead).reshape(amplitude.shape)


def _from_parts(attribute: Callable[[Floats, Floats], Result], traces: ArrayLike) -> Result:
    """Evaluate a function of trace and quadrature, in blocks that stay in the cache."""
    given = np.asarray(traces)
    if given.dtype.kind == "c" and given.ndim and given.shape[-1]:
        parts = given.real.copy(), given.imag.copy()
        for part in parts:
            require_finite(part, "traces")
        return attribute(*parts)

    def evaluate(block: Floats) -> Result:
        # The inverse ignores the imaginary parts at 0 Hz and Nyquist, as eq. 3-5 requires.
        spectrum = scipy.fft.rfft(block)
        spectrum *= -1j
        return attribute(block, scipy.fft.irfft(spectrum, block.shape[-1], overwrite_x=True))

    return cast(Result, in_blocks(evaluate, as_traces(given), workers=1))


def _rows(values: Floats) -> Floats:
    return np.ascontiguousarray(values).reshape(-1, values.shape[-1])


def _joined(real: Floats, imaginary: Floats) -> Complexes:
    signal = np.empty(real.shape, np.result_type(real, np.complex64))
    signal.real, signal.imag = real, imaginary
    return signal


def _argument(real: Floats, imaginary: Floats) -> Floats:
    # Adding zero turns -0.0 into 0.0, which would otherwise give a dead trace a phase of pi.
    phase: Floats = np.arctan2(imaginary, real + 0.0)
    return phase


def _modulus(real: Floats, imaginary: Floats) -> Floats:
    return _row_modulus(_rows(real), _rows(imaginary)).reshape(real.shape)


@kernel
def _row_modulus(real: Floats, imaginary: Floats) -> Floats:
    result = np.empty_like(real)
    for row in range(len(real)):
        for i in range(real.shape[1]):
            x, y = np.float64(real[row, i]), np.float64(imaginary[row, i])
            result[row, i] = np.sqrt(x * x + y * y)
    return result


@kernel
def _unwrap(phase: Floats) -> Doubles:
    result = np.empty(phase.shape)
    for row in range(len(phase)):
        turns = 0
        result[row, 0] = phase[row, 0]
        for i in range(1, phase.shape[1]):
            step = phase[row, i] - phase[row, i - 1]
            turns += int(step < -np.pi) - int(step > np.pi)
            result[row, i] = phase[row, i] + 2 * np.pi * turns
    return result


@kernel
def _slopes(rows: Floats, spacing: float) -> Doubles:
    result = np.empty(rows.shape)
    scale = 0.1 / spacing
    for row in range(len(rows)):
        f, slopes = rows[row], result[row, 2:]
        for i in range(len(f) - 4):
            slopes[i] = (2.0 * (f[i + 4] - f[i]) + (f[i + 3] - f[i + 1])) * scale
        for end, weights in enumerate(_END_SLOPES):
            first = last = 0.0
            for i, weight in enumerate(weights):
                first, last = first + weight * f[i], last - weight * f[-1 - i]
            result[row, end], result[row, -1 - end] = first / spacing, last / spacing
    return result


@kernel
def _hold_peaks(signs: Floats, amplitude: Floats, lookahead: int) -> Floats:
    result = np.empty_like(amplitude)
    samples = amplitude.shape[1]
    # Peaks come unpredictably, so they are found and held without branches.
    peak, signed = np.zeros(samples, np.uint32), np.zeros(samples)
    for row in range(len(amplitude)):
        level = amplitude[row]
        for i in range(samples - lookahead - 1):
            peak[i + 1] = (i + 1) * (level[i + 1] > level[i])
            signed[i + 1] = -level[i + 1] if signs[row, i + 1] < 0 else level[i + 1]
        for ahead in range(1, lookahead + 1):
            later = level[ahead:]
            for i in range(samples - lookahead):
                peak[i] *= level[i] >= later[i]
        latest = peak[0]
        for i in range(samples):
            latest = max(latest, peak[i])
            result[row, i] = signed[latest]
    return result
