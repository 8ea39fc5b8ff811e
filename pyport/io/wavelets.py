"""A signature, pilot or wavelet from a file, at the interval of the traces."""

import math
import re
import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.reading import open_side_file
from pyport.io.reals import parse_real
from pyport.io.source import Source

# Printed times are rounded, so a time zero this near a sample is on it.
_SAMPLE_SLACK = 0.02
# Zeros on either side, which keep a shift's ripple from wrapping round.
_MARGIN = 16
_MOST_SAMPLES = 2**24


def ricker_frequency(name: str) -> float | None:
    """Return the 25 of ``ricker:25``, or None for the name of a file."""
    match = re.fullmatch(r"ricker(?::(.*?) ?(?:hz)?)?", name, re.IGNORECASE)
    if match is None or Path(name).exists():
        return None
    frequency = parse_real(match[1] or "")
    if frequency is None:
        raise InputError(f"expected a peak frequency in hertz, as in ricker:25, not {name!r}")
    return frequency


def read_wavelet(path: Path, dt: float, time_zero: str | None = None) -> tuple[Doubles, int]:
    """Read one trace at the interval ``dt``; return it and the index of its time zero.

    ``path`` may also be such as ``ricker:25``. A file with no interval is taken to have ``dt``.
    ``time_zero`` is ``peak``, ``middle``, or seconds after the first sample. The default is the
    first sample, unless the file starts before 0.
    """
    if (frequency := ricker_frequency(str(path))) is not None:
        from pyport.wavelets.ricker import ricker_wavelet  # Needs SciPy, which is slow to import.

        if time_zero is not None:
            raise InputError(f"--time-zero applies to a wavelet from a file, not to {path}")
        values = ricker_wavelet(frequency, dt)
        return values, len(values) // 2
    source = open_side_file(path, is_wavelet=True)
    values, step = _samples(source), source.dt or dt
    if source.dt is None:
        warnings.warn(f"{path} states no interval; {dt:g} s is used", stacklevel=2)
    if time_zero is None:
        origin = _stated_origin(source, values, step)
    else:
        origin = _chosen_origin(time_zero, values, step)
    if not 1e-3 <= step / dt <= 1e3 or (origin + len(values)) * step / dt > _MOST_SAMPLES:
        raise InputError(f"{path} has an interval of {step:g} s, too far from the traces' {dt:g} s")
    return _resampled(*_on_a_sample(values, origin), step / dt)


def _samples(source: Source) -> Doubles:
    if source.count != 1:
        raise InputError(
            f"{source.name} holds {source.count} traces; expected one, as time and amplitude"
        )
    block = source.read(0, 1)
    if bad := block.first_bad_sample():
        raise InputError(f"{source.name}: {bad}")
    values = np.asarray(block.data[0], np.float64)
    # An unknown format's header often counts the samples that follow it.
    counts = [n for n in values[:4] if 8 <= len(values) - 6 <= n < len(values) and n % 1 == 0]
    if source.dt is None and counts and counts[0] > 2 * np.abs(values[6:]).max():
        raise InputError(
            f"{source.name}: {counts[0]:g} looks like a header's count of samples, not a sample; "
            "save the wavelet as columns of time and amplitude"
        )
    return values


def _stated_origin(source: Source, values: Doubles, step: float) -> float:
    """Return the file's time zero, in samples after the first."""
    if source.start_time < 0:
        origin = -source.start_time / step
        if origin > 2 * len(values):
            raise InputError(
                f"{source.name} ends at {source.start_time + step * (len(values) - 1):g} s, long "
                "before its time zero; give --time-zero"
            )
        return origin
    if source.start_time > 0:
        warnings.warn(
            f"{source.name} starts at {source.start_time:g} s; its first sample counts as time "
            "zero",
            stacklevel=3,
        )
    if centre := _centre_of_symmetry(values):
        warnings.warn(
            f"{source.name} is symmetric about {centre * step:g} s after its time zero, which "
            f"shifts every event by that much; if it is zero phase, give --time-zero "
            f"{centre * step:g}",
            stacklevel=3,
        )
    return 0.0


def _centre_of_symmetry(values: Doubles) -> float | None:
    """Return the sample, or half sample, about which a wavelet nearly mirrors itself."""
    if not values.any():
        return None
    unit = values / np.abs(values).max()
    mirrored = np.fft.irfft(np.fft.rfft(unit, 2 * len(unit)) ** 2) / (unit @ unit)
    centre = int(mirrored.argmax()) / 2
    peaks_there = abs(centre - int(np.abs(unit).argmax())) <= 1
    return centre if mirrored.max() > 0.95 and peaks_there and centre >= 1 else None


def _chosen_origin(choice: str, values: Doubles, step: float) -> float:
    if choice == "peak":
        return float(np.abs(values).argmax())
    if choice in ("middle", "centre", "center"):
        return (len(values) - 1) / 2
    time, length = parse_real(choice), step * (len(values) - 1)
    if time is None or not 0 <= time <= length + _SAMPLE_SLACK * step:
        raise InputError(
            f"--time-zero needs peak, middle, or 0 to {length:g} seconds after the wavelet's "
            f"first sample, not {choice!r}"
        )
    return time / step


def _on_a_sample(values: Doubles, origin: float) -> tuple[Doubles, int]:
    """Interpolate a wavelet whose time zero lies between samples."""
    whole = round(origin)
    if abs(origin - whole) > _SAMPLE_SLACK:
        padded = np.pad(values, _MARGIN)
        advance = np.exp(2j * math.pi * np.fft.rfftfreq(len(padded)) * (origin - whole))
        shifted = np.fft.irfft(np.fft.rfft(padded) * advance, len(padded))
        values, whole = shifted[_MARGIN - 1 : 1 - _MARGIN], whole + 1
    return np.pad(values, (0, max(whole + 1 - len(values), 0))), whole


def _resampled(values: Doubles, origin: int, factor: float) -> tuple[Doubles, int]:
    if abs(factor - 1) < 1e-6:
        return values, origin
    from scipy.signal import resample_poly  # Slow to import, and seldom needed.

    ratio = Fraction(factor).limit_denominator(1000)
    # Zeros in front put time zero on a sample of both grids.
    lead = -origin % ratio.denominator
    resampled = resample_poly(np.pad(values, (lead, 0)), ratio.numerator, ratio.denominator)
    return np.asarray(resampled), int((origin + lead) * ratio)
