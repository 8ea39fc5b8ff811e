"""Ten bugs that SciPy's ports shipped, and how to tell that a reported fault is one of them."""

import cmath
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from scipy_ports.results import CRASH, Alarm

LATEST = "1.17.1"


@dataclass(frozen=True)
class Bug:
    """A bug in one release of a port.

    Attributes
    ----------
    mended_in
        A release without it. This is empty if the latest still has it.
    known
        An input on which it shows. The search never sees this.
    has_symptom
        Tells its faults from those of the port's other bugs.
    """

    name: str
    routine: str
    wrong_in: str
    mended_in: str
    known: Mapping[str, Any]
    has_symptom: Callable[[Alarm], bool]


def _is_gross(alarm: Alarm) -> bool:
    """Tell whether the two sides differ within their first three digits."""
    if alarm.fortran is None or not cmath.isfinite(alarm.fortran):
        return False
    return not abs(alarm.port - alarm.fortran) <= 1e-3 * abs(alarm.fortran)


def _corrupts_memory(alarm: Alarm) -> bool:
    """That port writes beyond a block of the heap. The C library may then end the process."""
    return alarm.output == CRASH or (alarm.inputs["kf"] == 1 and _is_gross(alarm))


def _is_zero_when_scaled(alarm: Alarm) -> bool:
    return bool(alarm.inputs["kode"] == 2 and alarm.inputs["fnu"] > 85 and alarm.port == 0)


def _is_near_underflow(alarm: Alarm) -> bool:
    return bool(alarm.inputs["kode"] == 1 and 0 < abs(alarm.fortran or 0) < 1e-280)


def _gives_up_on_small_numbers(alarm: Alarm) -> bool:
    """That port took a gradient below a fixed 10 max(m, n) epsilon for zero."""
    a, b = alarm.inputs["a"], alarm.inputs["b"]
    return bool(np.abs(b @ a).max() < 1e-9 and _is_gross(alarm))


def _bessel(fnu: float, z: complex, kode: int) -> dict[str, Any]:
    return {"zr": z.real, "zi": z.imag, "fnu": fnu, "kode": kode, "n": 1}


_NNLS = {"m": 3, "n": 3, "mda": 3, "maxiter": -1, "x": np.zeros(3), "index": np.zeros(3, int)}
_NNLS |= {"a": 1e-10 * np.eye(3), "b": np.full(3, 1e-10), "w": np.zeros(3), "zz": np.zeros(3)}
_OSCILLATOR = {"mu": 1.0, "y": np.array([2.0, 0.0]), "xend": 10.0, "rtol": 1e-2, "atol": 1e-2}
_RADIAL = {"m": 1, "n": 1, "c": 3.0, "x": 1.5, "kf": 1, "cv": 3.5047958675879745}

BUGS = [
    Bug("hyp1f1", "CCHG", "1.13.1", "1.14.0", {"a": 0.5, "b": 1.5, "z": 1 + 1j}, _is_gross),
    Bug("pro_rad1", "RSWFP", "1.14.0", "1.14.1", _RADIAL, _corrupts_memory),
    Bug("hyperu", "CHGU", "1.15.2", "1.15.3", {"a": -0.5, "b": -3.0, "x": 1.5}, _is_gross),
    Bug("itj0y0", "ITJYA", "1.16.3", "1.17.0", {"x": 25.0}, lambda x: x.inputs["x"] > 20),
    Bug("nnls", "NNLS", "1.14.1", "1.16.0", _NNLS, _gives_up_on_small_numbers),
    Bug("dopri5", "DOPRI5", "1.17.0", "1.17.1", _OSCILLATOR, lambda x: x.output == "y"),
    Bug("kv", "ZBESK", "1.16.3", "1.17.0", _bessel(0.0, 680 - 680j, 1), _is_near_underflow),
    Bug(
        "hankel1e", "ZBESH", LATEST, "", _bessel(90.0, 100 - 1j, 2) | {"m": 1}, _is_zero_when_scaled
    ),
    Bug(
        "kve",
        "ZBESK",
        LATEST,
        "",
        _bessel(85.921875, -1.3408203125 + 76.802734375j, 2),
        _is_zero_when_scaled,
    ),
    Bug(
        "itairy", "ITAIRY", LATEST, "", {"x": 9.0}, lambda x: x.inputs["x"] <= 9.25 and _is_gross(x)
    ),
]
