"""Domains for the routines of Cooke (1981)."""

from typing import Any

import numpy as np
from restored import SAMPLES, restored

from harness import Tolerance
from pyport.arrays import Doubles
from pyport.inversion import listing
from pyport.inversion.source import Trapezoid, trapezoid_samples

FORTRAN = restored("cooke1981")


def _crtrmp(nimpv: int, dtob: Doubles, fimpv: Doubles, nints: int, rmp1: float) -> Doubles:
    layers = np.array([fimpv[:nints], np.append(rmp1, fimpv[nints:])])
    return listing.profile(dtob.astype(np.intp), layers, nimpv)


def _bases(nimpv: int, nints: int, rng: np.random.Generator) -> Doubles:
    return np.append(np.sort(rng.permutation(nimpv - 1)[: nints - 1]) + 1.0, nimpv)


def _fwrd(rinput: Doubles, npm: int, wave: Doubles) -> dict[str, Any]:
    response = listing.impulse_response(rinput, npm)
    return {"seisav": response, "seis": listing.fold(response, wave)}


def _ntd(amp: float, depth: float, mdlnth: int, filntd: Doubles, ntdel: int) -> Any:
    return listing.by_boundary(np.full(mdlnth, amp), np.array([int(depth)]), filntd, ntdel)[0]


def _shape(rng: np.random.Generator) -> Doubles:
    corners = np.cumsum(rng.uniform(0.1, 30.0, 4))
    return np.append(corners, [rng.uniform(-180, 180), rng.uniform(0, 2), 1.0, 0.0])


PAIRS = [
    FORTRAN.pair(
        "CRTRMP",
        _crtrmp,
        domain={"nimpv": (8, 60), "nints": (1, 8), "dtob": _bases}
        | {"fimpv": SAMPLES, "rmp1": SAMPLES},
    ),
    FORTRAN.pair(
        "FWRD",
        _fwrd,
        Tolerance(4e-13, "the port sends waves down the layers, and does not divide polynomials"),
        domain={"nimpv": (2, 40), "npm": (1, 39), "nwave": (1, 30), "wave": SAMPLES}
        | {"rinput": (1e3, 3e4), "scale": 1.0, "scalr": 0.0},
        where=lambda npm, nimpv: npm < nimpv,
    ),
    FORTRAN.pair(
        "NTD",
        _ntd,
        domain={"mdlnth": (1, 40), "depth": (1.0, 40.0), "nflntd": (1, 20), "ntdel": (0, 19)}
        | {"amp": SAMPLES, "filntd": SAMPLES},
        where=lambda depth, mdlnth: depth <= mdlnth,
    ),
    FORTRAN.pair(
        "WAVGEN",
        lambda nwave, sam, wap: trapezoid_samples(Trapezoid(tuple(wap[:4]), *wap[4:6]), sam, nwave),
        domain={"nwave": (1, 100), "sam": [0.001, 0.002, 0.004], "wap": _shape},
    ),
]
