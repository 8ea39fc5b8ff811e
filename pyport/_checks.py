"""Argument checks shared by the public functions. Each names the argument it refuses."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyport.arrays import Doubles, Floats

# Lets 0.036 / 0.004, which is 8.999999999999998, count as nine whole samples.
SAMPLE_SLACK = 1e-9


def as_traces(values: ArrayLike, name: str = "traces", *, min_samples: int = 1) -> Floats:
    """Return finite, contiguous traces: float32 stays as it is, the rest becomes float64."""
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype}")
    if array.ndim == 0 or array.shape[-1] < min_samples:
        raise ValueError(
            f"{name} needs at least {min_samples} samples on its last axis; "
            f"its shape is {array.shape}"
        )
    single = array.dtype.kind == "f" and array.dtype.itemsize == 4
    array = np.ascontiguousarray(array, dtype=np.float32 if single else np.float64)
    require_finite(array, name)
    return array


def as_doubles(values: ArrayLike, name: str, *, min_samples: int = 1) -> Doubles:
    """Return a finite, contiguous float64 array of one or more dimensions."""
    return as_traces(values, name, min_samples=min_samples).astype(np.float64, copy=False)


def as_series(values: ArrayLike, name: str, *, min_samples: int = 1) -> Doubles:
    """Return a finite, one-dimensional float64 array."""
    array = as_doubles(values, name, min_samples=min_samples)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional; its shape is {array.shape}")
    return array


def require_finite(array: NDArray[Any], name: str) -> None:
    """Refuse NaN and infinity, giving the index of the first."""
    finite = np.isfinite(array)
    if not finite.all():
        index = tuple(np.argwhere(~finite)[0].tolist())
        raise ValueError(f"{name} must be finite, but holds {array[index]} at index {list(index)}")


def require_positive(**arguments: ArrayLike) -> None:
    """Refuse any argument that is not finite and above zero throughout."""
    for name, value in arguments.items():
        # NumPy takes longer over one number than a kernel does over a short trace.
        if isinstance(value, int | float) and 0 < value < math.inf:
            continue
        array = np.asarray(value, dtype=np.float64)
        good = np.isfinite(array) & (array > 0)
        if not good.all():
            raise ValueError(f"{name} must be positive, not {array[~good].flat[0]:g}")


def require_between(name: str, value: float, low: float, high: float = math.inf) -> None:
    """Refuse a number that is not finite or lies outside ``low`` to ``high`` inclusive."""
    if not (math.isfinite(value) and low <= value <= high):
        bounds = f"at least {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
        raise ValueError(f"{name} must be {bounds}, not {value:g}")


def require_count(name: str, value: int, minimum: int = 1) -> None:
    """Refuse anything but a whole number of at least ``minimum``."""
    if not isinstance(value, int | np.integer) or value < minimum:
        raise ValueError(f"{name} must be a whole number of at least {minimum}, not {value!r}")


def lag_in_samples(name: str, seconds: float, dt: float, samples: int) -> int:
    """Round a filter lag to samples; it must be at least one and lie inside the trace."""
    require_positive(dt=dt, **{name: seconds})
    lag = math.floor(seconds / dt + 0.5)
    if not 1 <= lag < samples:
        raise ValueError(
            f"{name} of {seconds:g} s is {lag} samples at {dt:g} s; "
            f"it must be 1 to {samples - 1} for traces of {samples} samples"
        )
    return lag


def window_slice(
    name: str, window: tuple[float, float] | None, dt: float, samples: int, start_time: float = 0.0
) -> slice:
    """Return the samples from ``window[0]`` to ``window[1]`` inclusive, cut to the trace."""
    require_positive(dt=dt)
    if window is None:
        return slice(0, samples)
    if (
        len(window) != 2
        or not all(map(math.isfinite, (*window, start_time)))
        or window[0] >= window[1]
    ):
        raise ValueError(f"{name} must be two finite times in rising order, not {window}")
    first, last = (math.floor((time - start_time) / dt + 0.5) for time in window)
    first, last = max(first, 0), min(last, samples - 1)
    if first >= last:
        raise ValueError(
            f"{name} of {window[0]:g} to {window[1]:g} s holds fewer than two samples of a trace "
            f"that spans {start_time:g} to {start_time + (samples - 1) * dt:g} s"
        )
    return slice(first, last + 1)
