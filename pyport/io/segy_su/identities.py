"""What the trace identification code of SEG-Y and SU (bytes 29-30) says about a trace."""

import numpy as np
from numpy.typing import NDArray

from pyport.io.segy_su.headers import IDENTITY, get
from pyport.io.segy_su.samples import Bytes

_AUXILIARY = {
    3: "dummy",
    4: "time break",
    5: "uphole",
    6: "sweep",
    7: "timing",
    8: "water break",
    9: "near-field gun signature",
    10: "far-field gun signature",
    18: "vibrator reaction mass",
    19: "vibrator baseplate",
    20: "vibrator ground force",
    21: "vibrator reference",
    22: "time-velocity",
    23: "time-depth",
    24: "depth-velocity",
}
# The codes above 100 are Seismic Unix's, which keep their meaning in the SEG-Y that it writes.
_NOT_IN_TIME = {
    **dict.fromkeys((25, 130), "data in depth"),
    **dict.fromkeys((110, 111, 112, 114, 118, 119, 122), "spectra"),
    **dict.fromkeys((113, 115), "complex samples"),
    **dict.fromkeys((116, 117), "one part of spectra or of complex samples"),
    121: "wavenumbers",
    **dict.fromkeys((201, 202), "packed samples"),
}

_IS_AUXILIARY = np.zeros(2**16, bool)
_IS_AUXILIARY[list(_AUXILIARY)] = True


def are_auxiliary(headers: Bytes) -> NDArray[np.bool_]:
    """Tell which traces record the equipment, and not the earth."""
    return _IS_AUXILIARY.take(get(headers, IDENTITY))


def auxiliary_remarks(headers: Bytes) -> list[str]:
    """Say which kinds of auxiliary traces a method leaves alone."""
    return [
        f"its {_AUXILIARY[code]} traces (identification code {code}) pass through unprocessed; "
        "--process-auxiliary treats them as data"
        for code in _codes(headers)
        if code in _AUXILIARY
    ]


def domain_remarks(headers: Bytes) -> list[str]:
    """Say which traces are not samples in time."""
    return [
        f"it holds {_NOT_IN_TIME[code]} (identification code {code}), "
        "but every command takes traces for real samples in time"
        for code in _codes(headers)
        if code in _NOT_IN_TIME
    ]


def _codes(headers: Bytes) -> list[int]:
    return sorted(set(get(headers, IDENTITY).tolist()))
