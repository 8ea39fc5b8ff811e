"""Domains for the routines of Handley (1978)."""

from restored import SAMPLES, restored

from pyport.programs.handley1978 import analog, plots

FORTRAN = restored("handley1978")

PAIRS = [
    FORTRAN.pair("NORMAL", lambda x: plots.normalised(x), domain={"n": (1, 60), "x": SAMPLES}),
    FORTRAN.pair(
        "STEPFT",
        lambda values, izero, m: analog.transform(values, izero, m),
        domain={"m": (2, 7), "ndata": lambda m: 2**m, "n": (1, 40), "izero": (0, 20)}
        | {"values": (-1e3 - 1e3j, 1e3 + 1e3j)},
        where=lambda n, izero, m: n + izero <= 2 ** (m - 1) + 1,
    ),
]
