"""The wavelet options of ``synth`` and ``invert``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pyport.cli.options import numbers, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.arrays import Doubles
    from pyport.inversion.source import Trapezoid

CORNERS = "F1,F2,F3,F4"


def read_source(text: str, phase: float, dt: float) -> "Trapezoid | Doubles":
    """Return a trapezoid, or a file's samples with time zero in the middle."""
    import numpy as np

    from pyport.inversion.source import Trapezoid
    from pyport.io.wavelets import read_wavelet
    from pyport.wavelets.trapezoid import require_band

    if "," in text and not Path(text).exists():
        f1, f2, f3, f4 = numbers("--wavelet", text, CORNERS)
        require_band("--wavelet", (f1, f2, f3, f4), dt)
        return Trapezoid((f1, f2, f3, f4), phase)
    if phase:
        raise InputError("--phase applies to a trapezoid, not to a wavelet from a file")
    values, origin = read_wavelet(Path(text), dt)
    after = len(values) - 1 - origin
    return np.pad(values, (max(after - origin, 0), max(origin - after, 0)))


Phase = Annotated[float, option("DEGREES", "Rotate the trapezoid's phase; 180 reverses polarity.")]
