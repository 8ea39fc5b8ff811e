"""The seven routines of AMOS, paired with the functions that SciPy made of them.

The domains are those in the routines' comments. These set no limit to the order or the argument,
so both go up to 1,000, and to 700 for the Airy functions, which warn of lost digits beyond 1,024.
"""

import cmath
from collections.abc import Callable
from pathlib import Path
from typing import Any

from outside_fortran import package
from scipy import special

from harness import FortranFiles, Pair

_FOLDER = package("scipy") / "scipy" / "special"
_SOURCE = FortranFiles(
    *sorted(_FOLDER.glob("amos/*.f")),
    *sorted(_FOLDER.glob("mach/*.f")),
    Path(__file__).with_name("checked_amos.f90"),
)

OVERFLOW = 2
_BESSEL = {"zr": (-1e3, 1e3), "zi": (-1e3, 1e3), "fnu": (0.0, 1e3), "kode": [1, 2], "n": 1}
_AIRY = {"zr": (-700.0, 700.0), "zi": (-700.0, 700.0), "id": [0, 1], "kode": [1, 2]}


def _outputs(name: str, value: Any) -> dict[str, Any]:
    """Split a value as AMOS does. Where SciPy gives no number, AMOS sets a flag and no value."""
    if not cmath.isfinite(value.item()):
        return {"ierr": OVERFLOW}
    return {f"{name}r": value.real, f"{name}i": value.imag, "ierr": 0}


def _bessel(plain: Any, scaled: Any) -> Callable[..., dict[str, Any]]:
    def port(zr: float, zi: float, fnu: float, kode: int) -> dict[str, Any]:
        return _outputs("cy", (plain if kode == 1 else scaled)(fnu, [complex(zr, zi)]))

    return port


def _hankel(zr: float, zi: float, fnu: float, kode: int, m: int) -> dict[str, Any]:
    kinds = (special.hankel1, special.hankel1e), (special.hankel2, special.hankel2e)
    return _bessel(*kinds[m - 1])(zr, zi, fnu, kode)


def _airy(name: str, first: int) -> Callable[..., dict[str, Any]]:
    def port(zr: float, zi: float, id: int, kode: int) -> dict[str, Any]:
        values = (special.airy if kode == 1 else special.airye)(complex(zr, zi))
        return _outputs(name, values[first + id])

    return port


def _set_up(f: Any) -> None:
    """These two work out the machine's constants when they are first called, and save them."""
    f.call("D1MACH", i=1)
    f.call("I1MACH", i=1)


def _pair(routine: str, port: Any, domain: dict[str, Any], has_pole: bool = False) -> Pair:
    where = (lambda zr, zi: zr != 0 or zi != 0) if has_pole else None
    called = f"CHECKED_{routine}" if routine.startswith("ZBES") else routine
    ignore = ["nz"] if routine == "ZAIRY" else []
    return _SOURCE.pair(
        called, port, name=routine, domain=domain, where=where, ignore=ignore, setup=_set_up
    )


PAIRS = [
    _pair("ZAIRY", _airy("ai", 0), _AIRY),
    _pair("ZBIRY", _airy("bi", 2), _AIRY),
    _pair("ZBESH", _hankel, _BESSEL | {"m": [1, 2]}, has_pole=True),
    _pair("ZBESI", _bessel(special.iv, special.ive), _BESSEL),
    _pair("ZBESJ", _bessel(special.jv, special.jve), _BESSEL),
    _pair("ZBESK", _bessel(special.kv, special.kve), _BESSEL, has_pole=True),
    _pair("ZBESY", _bessel(special.yv, special.yve), _BESSEL, has_pole=True),
]
