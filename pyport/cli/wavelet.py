"""The options of every command that takes a wavelet."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pyport.cli.options import numbers, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Doubles
    from pyport.inversion.source import Trapezoid

CORNERS = "F1,F2,F3,F4"
WAVELET = f"{CORNERS}|ricker:F|FILE"

Phase = Annotated[
    float, option("DEGREES", "Rotate a trapezoid's or Ricker's phase; 180 reverses polarity.")
]
TimeZero = Annotated[
    str | None,
    option(
        "S|peak|middle",
        "The time zero of a wavelet from a file, in seconds after its first sample. Default: "
        "where the file puts it, or else its first sample.",
    ),
]


def read_source(
    text: str, phase: float, dt: float, time_zero: str | None = None
) -> "Trapezoid | Doubles":
    """Return a trapezoid, or the samples of a Ricker wavelet or a file, time zero in the middle."""
    import numpy as np

    from pyport.inversion.source import Trapezoid
    from pyport.io.wavelets import read_wavelet, ricker_frequency
    from pyport.wavelets.ricker import ricker_wavelet
    from pyport.wavelets.trapezoid import require_band

    frequency = ricker_frequency(text)
    is_file = frequency is None and ("," not in text or Path(text).exists())
    if is_file:
        if phase:
            raise InputError("--phase applies to a trapezoid or a Ricker wavelet, not to a file")
        values, origin = read_wavelet(Path(text), dt, time_zero)
        after = len(values) - 1 - origin
        return np.pad(values, (max(after - origin, 0), max(origin - after, 0)))
    if time_zero is not None:
        raise InputError(f"--time-zero applies to a wavelet from a file, not to {text}")
    if frequency is not None:
        return ricker_wavelet(frequency, dt, phase)
    f1, f2, f3, f4 = numbers("--wavelet", text, CORNERS)
    require_band("--wavelet", (f1, f2, f3, f4), dt)
    return Trapezoid((f1, f2, f3, f4), phase)
