"""Domains for the routines of Hato (1986)."""

from typing import Any

import numpy as np
from restored import SAMPLES, restored

from harness import Tolerance
from pyport.arrays import Doubles
from pyport.attenuation import filter_by_sample
from pyport.filtering import apply_filter, correlate
from pyport.programs.hato1986 import routines
from pyport.programs.hato1986.routines import Attenuation, Gate
from pyport.similarity import correlation_coefficient
from pyport.wavelets.minimum_phase import wiener_transform

FORTRAN = restored("hato1986")
SERIES = {"lx": (1, 60), "ly": (1, 40), "x": SAMPLES, "y": SAMPLES}
LOSSES = {"delt": [0.002, 0.004], "vel": (0.5, 1.5), "alfa": (0.0, 0.02)}


def _atten86(delt: float, n: int, tau: float, vel: float, alfa: float, mode: int) -> Any:
    design = Attenuation(n, alfa, vel, tau)
    return (design.filters if mode else design.zero_phase)(1, delt)[0]


def _filt86(n: int, delt: float, f1: float, f2: float, f3: float, f4: float, iham: int) -> Any:
    peak = delt * (f3 + f4 - f1 - f2)
    return peak * routines.d_filter(n, delt, [f1, f2, f3, f4], bool(iham))


def _wtran86(x: Doubles, pnois: float) -> Any:
    inverse = wiener_transform(x, white_noise=100 * pnois)
    return inverse / inverse[0]


def _simlr86(x: Doubles, y: Doubles) -> dict[str, Any]:
    return {
        "cc": correlation_coefficient(x, y, 1.0).coefficient,
        "ccfix": correlation_coefficient(x, y, 1.0, max_shift=0.0).coefficient,
    }


PAIRS = [
    FORTRAN.pair(
        "ATTEN86", _atten86, domain=LOSSES | {"n": (1, 40), "tau": (0.0, 1.0), "mode": [0, 1]}
    ),
    FORTRAN.pair("CONV85", lambda x, y: apply_filter(x, y), domain=SERIES | {"lz": lambda lx: lx}),
    FORTRAN.pair("CORR85", lambda x, y: correlate(x, y, 0), domain=SERIES | {"lz": lambda lx: lx}),
    FORTRAN.pair(
        "DEVI85",
        lambda x, y: routines.root_mean_square(x - y),
        domain={"n": (1, 60), "x": SAMPLES, "y": SAMPLES},
    ),
    FORTRAN.pair(
        "FILT86",
        _filt86,
        domain={"n": (2, 125), "delt": [0.001, 0.002, 0.004], "iham": [0, 1], "kind": 1}
        | {"f1": (0.0, 30.0), "f2": (0.0, 60.0), "f3": (30.0, 125.0), "f4": (30.0, 125.0)},
        where=lambda f1, f2, f3, f4: f1 <= f2 < f3 <= f4,
    ),
    FORTRAN.pair(
        "INVATT",
        lambda x, delt, lenga, vel, alfa: Attenuation(lenga, alfa, vel).undo(x, delt),
        domain=LOSSES | {"leng": (1, 20), "lenga": (1, 12), "x": SAMPLES},
    ),
    FORTRAN.pair(
        "NORM85",
        lambda x: routines.unit_rms(x),
        domain={"n": (1, 60), "i1": 1, "i2": lambda n: n, "mode": 1, "x": SAMPLES},
    ),
    FORTRAN.pair(
        "PCONV86",
        lambda x, i, f: filter_by_sample(x, np.tile(f, (len(x), 1)))[i - 1],
        domain={"lx": (1, 40), "i": (1, 40), "lf": (1, 20), "x": SAMPLES, "f": SAMPLES},
        where=lambda i, lx: i <= lx,
    ),
    FORTRAN.pair(
        "PDCON86",
        lambda x, istart, lwin, nop, ipred, pnois: Gate(istart, lwin, nop).deconvolve(
            x, ipred, 100 * pnois
        ),
        domain={"n": (10, 80), "istart": (1, 20), "lwin": (2, 60), "nop": (1, 12), "ipred": (1, 6)}
        | {"pnois": (0.0, 0.1), "x": SAMPLES},
        where=lambda n, istart, lwin, nop, ipred: nop + ipred <= lwin <= n - istart + 1,
    ),
    FORTRAN.pair(
        "RAND85", lambda n: routines.gaussian_noise(n), domain={"n": (1, 600), "ave": 0, "sd": 1}
    ),
    FORTRAN.pair(
        "SIMLR86",
        _simlr86,
        Tolerance(1e-14, "the port correlates by FFT, which rounds as the peak does", floor=1.0),
        ignore=["ishift"],
        domain=SERIES | {"ifix": 0},
    ),
    FORTRAN.pair(
        "WTRAN86", _wtran86, domain={"n": (1, 30), "ipred": 1, "pnois": (0.0, 0.1), "x": SAMPLES}
    ),
]
