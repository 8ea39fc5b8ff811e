"""NNLS and DOPRI5, paired with SciPy's ports of them."""

import warnings
from pathlib import Path
from typing import Any

from outside_fortran import package
from scipy import integrate, optimize

from harness import ArrayOf, FortranFiles, Pair

_FOLDER = package("scipy") / "scipy"
_NNLS = FortranFiles(_FOLDER / "optimize" / "__nnls" / "nnls.f")
_DOPRI5 = FortranFiles(
    _FOLDER / "integrate" / "dop" / "dopri5.f", Path(__file__).with_name("van_der_pol.f90")
)


def _nnls(a: Any, b: Any) -> dict[str, Any]:
    try:
        x, rnorm = optimize.nnls(a, b)
    except RuntimeError:
        return {"mode": 3}
    return {"x": x, "rnorm": rnorm, "mode": 1}


def _van_der_pol(mu: float, y: Any, xend: float, rtol: float, atol: float) -> dict[str, Any]:
    def slope(_: float, state: Any) -> list[float]:
        position, speed = state.tolist()
        return [speed, mu * (1 - position * position) * speed - position]

    solver: Any = integrate.ode(slope)
    solver.set_integrator("dopri5", rtol=rtol, atol=atol).set_initial_value(y, 0.0)
    with warnings.catch_warnings(action="ignore"):
        return {"y": solver.integrate(xend), "idid": solver.get_return_code()}


PAIRS: list[Pair] = [
    _NNLS.pair(
        "NNLS",
        _nnls,
        domain={
            "m": (1, 10),
            "n": (1, 10),
            "mda": lambda m: m,
            "a": ArrayOf(shape=("m", "n")),
            "b": ArrayOf(shape="m"),
            "x": ArrayOf(shape="n"),
            "maxiter": -1,
        },
        ignore=["a", "b", "w", "zz", "index"],
    ),
    _DOPRI5.pair(
        "VAN_DER_POL",
        _van_der_pol,
        name="DOPRI5",
        domain={
            "mu": (0.0, 10.0),
            "y": (-3.0, 3.0),
            "xend": (0.1, 10.0),
            "rtol": (1e-10, 0.1),
            "atol": (1e-10, 0.1),
        },
        ignore=["xold", "hout"],
    ),
]
