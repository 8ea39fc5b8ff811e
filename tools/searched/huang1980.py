"""Domains for the routines of Huang et al. (1980)."""

from typing import Any

import numpy as np
from restored import SAMPLES, restored

from pyport import attributes, synthetics
from pyport.arrays import Doubles
from pyport.decon.burg import burg_filter
from pyport.decon.lms import Output
from pyport.filtering import apply_filter
from pyport.programs.huang1980 import complex_trace, filters, huang, model

FORTRAN = restored("huang1980")
COMPLEXES = (-1e3 - 1e3j, 1e3 + 1e3j)
SIZES = [1, 2, 4, 8, 16, 64]
OUTPUTS: tuple[Output, ...] = ("reverse", "forward", "mean")


def _cmptrc(dspec: Doubles) -> dict[str, Any]:
    signal = complex_trace.complex_trace(dspec)
    return {"dspec": complex_trace.centred(dspec), "spect": signal, "amp": np.abs(signal)}


def _signal(t: float, dt: float, n: int, npts: int, na: int, thalf: float) -> dict[str, Any]:
    wavelet = model.signal(t, dt, n, thalf or None)
    return {"s": np.pad(wavelet, (na, npts - na - len(wavelet))), "n": abs(n)}


def _wifle(c: Doubles) -> dict[str, Any]:
    below = np.append(0.0, c[1:])
    return {
        "r": np.append(1.0, synthetics.layered_response(below, surface=1.0)[1:]),
        "a": synthetics.transmission_inverse(below, surface=1.0),
    }


def _wvinv(x: Doubles, f: Doubles, r0fct: float, niter: int, ltaper: int, lamn: int) -> Any:
    operator, norm = filters.wvinv(x.T, f, r0fct, niter, taper=abs(ltaper), shortest=lamn)
    return {"f": operator, "var": norm}


def _datain(echoes: tuple[tuple[int, float], ...]) -> Any:
    return lambda npt2, h: dict(zip("td", huang.pulse_train(echoes, npt2, h), strict=True))


PAIRS = [
    FORTRAN.pair(
        "ADECON",
        lambda s, iopt, a, lf, ipd: filters.adecon(s, lf, a, ipd, OUTPUTS[iopt - 1]),
        domain={"ls": (2, 80), "lf": (1, 12), "ipd": (1, 6), "iopt": [1, 2, 3]}
        | {"a": (0.0, 0.1), "s": (-1.0, 1.0)},
        where=lambda ls, lf, ipd: lf + ipd <= ls,
    ),
    FORTRAN.pair(
        "ANALSPE",
        lambda spect: complex_trace.one_sided(spect),
        domain={"npt2": SIZES[1:], "spect": COMPLEXES}
        | {"npts": lambda npt2: npt2 // 2 + 1, "npts1": lambda npt2: npt2 // 2 + 2},
    ),
    FORTRAN.pair(
        "BAFL",
        lambda x, lcn, ztau, iflgap, nzero, istrt, nwarm: filters.bafl(
            x, lcn, ztau, stride=iflgap, idle=nzero, gate=(istrt, nwarm)
        ),
        ignore=["cx"],
        domain={"lout": (20, 90), "iflgap": (1, 3), "lcn": (1, 6), "nwarm": (7, 20)}
        | {"istrt": (0, 10), "ztau": (0.1, 100.0), "xtau": 10.0, "nzero": (0, 5), "x": SAMPLES},
        where=lambda lout, iflgap, lcn, nwarm, istrt, nzero: (
            istrt + nwarm * iflgap <= lout and nzero < lcn
        ),
    ),
    FORTRAN.pair(
        "CMPTRC", _cmptrc, ignore=["re", "xim", "phz"], domain={"n": SIZES[1:], "dspec": SAMPLES}
    ),
    FORTRAN.pair("DATAIN1", _datain(()), domain={"npt2": (1, 300), "h": (0.001, 0.3)}),
    FORTRAN.pair("DATAIN2", _datain(huang.ECHOES), domain={"npt2": (1, 300), "h": (0.001, 0.3)}),
    FORTRAN.pair(
        "DECON",
        lambda x, lc: burg_filter(x, 1.0, lc - 1),
        ignore=["ep", "em", "c", "s"],
        domain={"lx": (2, 60), "lc": (2, 12), "x": SAMPLES},
        # A constant is predicted exactly, and rounding then decides every later coefficient.
        where=lambda x, lc: lc <= len(x) and np.ptp(x) > 0,
    ),
    FORTRAN.pair(
        "DERIVA2",
        lambda f, h: attributes.slope(f, h),
        domain={"n": (4, 40), "f": SAMPLES, "h": (1e-4, 1.0)},
    ),
    FORTRAN.pair(
        "FFT2D",
        lambda h, nsign: complex_trace.fork(complex_trace.fork(h.T, nsign).T, nsign),
        domain={"nx": SIZES[:-1], "ny": SIZES[:-1], "nsign": [-1, 1], "h": COMPLEXES},
    ),
    FORTRAN.pair(
        "FLEAST",
        lambda y: attributes.remove_line(y, slice(None)),
        domain={"n": (2, 60), "x": lambda n: 0.004 * np.arange(n), "y": SAMPLES},
    ),
    FORTRAN.pair(
        "FOLD",
        lambda a, b: {"c": apply_filter(np.pad(a, (0, len(b) - 1)), b)},
        ignore=["lc"],
        domain={"la": (1, 60), "lb": (1, 30), "a": SAMPLES, "b": SAMPLES},
    ),
    FORTRAN.pair(
        "FORK",
        lambda cx, signi: complex_trace.fork(cx, int(signi)),
        domain={"lx": SIZES, "signi": [-1.0, 1.0], "cx": COMPLEXES},
    ),
    FORTRAN.pair(
        "POLAR",
        lambda re, xim: attributes.envelope(re + 1j * xim),
        ignore=["phz"],
        domain={"l": (1, 20), "re": SAMPLES, "xim": SAMPLES},
    ),
    FORTRAN.pair(
        "POLATY",
        lambda a, ampl: attributes.hold_peaks(a, ampl, 2),
        domain={"np": (1, 40), "a": SAMPLES, "ampl": (0.0, 1e3)},
    ),
    FORTRAN.pair(
        "REMAV",
        lambda y: complex_trace.centred(y),
        ignore=["averag"],
        domain={"ly": (1, 60), "y": SAMPLES},
    ),
    FORTRAN.pair(
        "SIGNAL",
        _signal,
        domain={"t": (0.024, 0.3), "dt": [0.002, 0.004, 0.005], "n": [2, 1, 3, -1, -2, -4]}
        | {"v1": 1.0, "npts": 180, "na": (0, 20), "thalf": (0.0, 0.5)},
        where=lambda t, dt, n, thalf: t >= (abs(n) + 3) * dt and not 0 < thalf < 0.004,
    ),
    FORTRAN.pair("WIFLE", _wifle, ignore=["c"], domain={"iopt": 1, "n": (2, 30), "c": (-0.9, 0.9)}),
    FORTRAN.pair(
        "WLLSEF",
        lambda r, g, lx, la: filters.wllsef(r, g, lx, la),
        ignore=["a", "la"],
        domain={"lx": (21, 5000), "lr": (1, 20), "lgf": (1, 20), "la": (1, 20), "g": SAMPLES}
        | {"r": lambda lr, rng: np.append(1.0, rng.uniform(-0.5, 0.5, lr - 1) / lr)},
    ),
    FORTRAN.pair(
        "WVINV",
        _wvinv,
        ignore=["x", "y", "space"],
        domain={"lsg": (24, 60), "nsg": (1, 3), "idlmsg": lambda lsg: lsg, "ltaper": (-10, 10)}
        | {"lsmth": 0, "lf": (1, 22), "iofdly": 0, "r0fct": (1.01, 1.2), "lamn": (1, 22)}
        | {"niter": (0, 3), "x": SAMPLES, "f": (-1.0, 1.0)},
        # Once a constant has lost its mean, only rounding is left to design the filter on.
        where=lambda x: np.ptp(x, axis=0).all(),
    ),
]
