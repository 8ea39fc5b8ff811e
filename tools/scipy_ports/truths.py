"""The right value of each output of each routine, by mpmath.

A truth takes the routine's inputs by name, as mpmath's numbers. It returns for each output a
function of the element's index, or of nothing, so that only what is asked for is worked out.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import mpmath as mp

from scipy_ports import eigenfunctions

Outputs = dict[str, Callable[..., Any]]


def _slope(function: Callable[[Any], Any], x: Any) -> Any:
    """Take a central difference. Its step is real, so that it does not cross a branch cut."""
    step = mp.mpf(10) ** -(mp.mp.dps // 3) * min(abs(x) or 1, 1)
    return (function(x + step) - function(x - step)) / (2 * step)


def _with_slope(names: str, function: Callable[..., Any], x: Any) -> Outputs:
    """Name a function of an index and x, and its derivative in x."""
    value, slope = names.split()
    return {
        value: lambda *index: function(*index, x),
        slope: lambda *index: _slope(partial(function, *index), x),
    }


def _bessel(function: Any, exponent: Callable[[Any], Any]) -> Callable[..., Outputs]:
    """AMOS gives a complex value as two outputs. Its KODE of 2 scales that by an exponential."""

    def truth(zr: Any, zi: Any, fnu: Any, kode: int) -> Outputs:
        z = mp.mpc(zr, zi)
        return {"cy": lambda: function(fnu, z) * (mp.exp(exponent(z)) if kode == 2 else 1)}

    return truth


def _hankel(zr: Any, zi: Any, fnu: Any, kode: int, m: int) -> Outputs:
    turn = 1j if m == 1 else -1j

    def function(order: Any, z: Any) -> Any:
        # J and Y cancel where H decays, and there K gives it directly.
        if (turn * z).real < 0:
            factor = 2 / (mp.pi * turn) * mp.exp(-turn * mp.pi * order / 2)
            return factor * mp.besselk(order, -turn * z)
        return mp.besselj(order, z) + turn * mp.bessely(order, z)

    return _bessel(function, lambda z: -turn * z)(zr, zi, fnu, kode)


def _airy(name: str, zr: Any, zi: Any, id: int, kode: int) -> Outputs:
    z = mp.mpc(zr, zi)
    zeta = 2 * z * mp.sqrt(z) / 3
    function, exponent = (mp.airyai, zeta) if name == "ai" else (mp.airybi, -abs(zeta.real))
    return {name: lambda: function(z, derivative=id) * (mp.exp(exponent) if kode == 2 else 1)}


def _integral(kind: Any, struve: Any, sign: int, x: Any) -> Any:
    """Integrate a Bessel function of order 0 from 0 (Abramowitz and Stegun, 11.1.7 and 11.1.8)."""
    products = struve(0, x) * _slope(partial(kind, 0), x), struve(1, x) * kind(0, x)
    return x * kind(0, x) - mp.pi * x / 2 * (products[0] - sign * products[1])


def _airy_integrals(x: Any) -> Outputs:
    return {
        "apt": lambda: mp.airyai(x, derivative=-1),
        "bpt": lambda: mp.airybi(x, derivative=-1),
        "ant": lambda: -mp.airyai(-x, derivative=-1),
        "bnt": lambda: -mp.airybi(-x, derivative=-1),
    }


def _over_t(sign: int, x: Any) -> Any:
    """Integrate (1 - J0(t)) / t from 0 for a sign of -1, or (I0(t) - 1) / t for 1."""
    return x * x / 8 * mp.hyper([1, 1], [2, 2, 2], sign * x * x / 4)


def _k0_over_t(z: Any) -> Any:
    """Integrate K0(t) / t to infinity."""
    return mp.meijerg([[], [1]], [[0, 0, 0], []], z / 2, r=0.5) / 4


def _struve_integral(sign: int, x: Any) -> Any:
    return x * x / mp.pi * mp.hyper([1, 1], [1.5, 1.5, 2], sign * x * x / 4)


def _modified_fresnel(ks: int, x: Any) -> Outputs:
    turn = -1j if ks else 1j
    eighth = mp.exp(turn * mp.pi / 4)
    f = mp.sqrt(mp.pi) / 2 * eighth * mp.erfc(x / eighth)
    k = f * mp.exp(-turn * x * x) / eighth / mp.sqrt(mp.pi)
    return {"fr": lambda: f.real, "fi": lambda: f.imag, "gr": lambda: k.real, "gi": lambda: k.imag}


def _kelvin(x: Any) -> Outputs:
    functions = {"ber der": mp.ber, "bei dei": mp.bei, "ger her": mp.ker, "gei hei": mp.kei}
    found: Outputs = {}
    for names, function in functions.items():
        found |= _with_slope(names, partial(function, 0), x)
    return found


def _lambda(names: str, fraction: Any, x: Any) -> Outputs:
    return _with_slope(names, lambda k, t: mp.hyp0f1(fraction + k + 1, -t * t / 4), x)


def _riccati(names: str, kind: Any, x: Any) -> Outputs:
    return _with_slope(names, lambda k, t: mp.sqrt(mp.pi * t / 2) * kind(k + 0.5, t), x)


def _legendre_q(order: int, degree: int, z: Any) -> Any:
    """Return Ferrers' function between -1 and 1, and elsewhere that with a cut from -1 to 1."""
    if z.imag == 0 and abs(z) < 1:
        return mp.legenq(degree, order, z.real, type=2)
    return mp.legenq(degree, order, z, type=3)


def _weber(a: Any, x: Any) -> Outputs:
    mirrored = _with_slope("w2f w2d", lambda t: mp.pcfw(a, -t), x)
    return _with_slope("w1f w1d", partial(mp.pcfw, a), x) | mirrored


def _mathieu_coefficients(kd: int, m: int, q: Any) -> Outputs:
    return {"fc": lambda k: list(eigenfunctions.mathieu(kd, m, q)[1].values())[k]}


def _radial(kd: int, m: int, n: int, c: Any, x: Any, kf: int) -> Outputs:
    return _with_slope(f"r{kf}f r{kf}d", eigenfunctions.radial_spheroidal(m, n, c, kd, kf), x)


def _airy_zeros(kf: int) -> Outputs:
    zero, function = (mp.airyaizero, mp.airyai) if kf == 1 else (mp.airybizero, mp.airybi)
    return {
        "xa": lambda k: zero(k + 1),
        "xb": lambda k: zero(k + 1, 1),
        "xc": lambda k: function(zero(k + 1, 1)),
        "xd": lambda k: function(zero(k + 1), derivative=1),
    }


def _bessel_zeros(n: int) -> Outputs:
    return {
        "rj0": lambda k: mp.besseljzero(n, k + 1),
        "rj1": lambda k: mp.besseljzero(n, k + 1, 1),
        "ry0": lambda k: mp.besselyzero(n, k + 1),
        "ry1": lambda k: mp.besselyzero(n, k + 1, 1),
    }


def _y_zeros(kf: int, kc: int) -> Outputs:
    """The zeros of Y0, Y1 or Y1'. The complex ones lie above the negative real zeros of J."""
    order, derivative = min(kf, 1), kf // 2

    def zero(k: int) -> Any:
        if kc == 1:
            return mp.besselyzero(order, k + 1, derivative)
        if k < order:
            guess = 0.6 + 0.9j if derivative else -0.5 + 0.8j
        else:
            guess = 0.55j - mp.besseljzero(order, k + 1 - order, derivative)
        return mp.findroot(lambda z: mp.bessely(order, z, derivative), (guess, guess + 0.01))

    return {"zo": zero, "zv": lambda k: mp.bessely(0 if kf == 1 else 1, zero(k))}


TRUTHS: dict[str, Callable[..., Outputs]] = {
    "ZAIRY": partial(_airy, "ai"),
    "ZBIRY": partial(_airy, "bi"),
    "ZBESH": _hankel,
    "ZBESI": _bessel(mp.besseli, lambda z: -abs(z.real)),
    "ZBESJ": _bessel(mp.besselj, lambda z: -abs(z.imag)),
    "ZBESK": _bessel(mp.besselk, lambda z: z),
    "ZBESY": _bessel(mp.bessely, lambda z: -abs(z.imag)),
    "ITAIRY": _airy_integrals,
    "ITJYA": lambda x: {
        "tj": lambda: _integral(mp.besselj, mp.struveh, -1, x),
        "ty": lambda: _integral(mp.bessely, mp.struveh, -1, x),
    },
    "ITIKA": lambda x: {
        "ti": lambda: _integral(mp.besseli, mp.struvel, 1, x),
        "tk": lambda: _integral(mp.besselk, mp.struvel, 1, x),
    },
    "ITTJYA": lambda x: {
        "ttj": lambda: _over_t(-1, x),
        "tty": lambda: -2 / mp.pi * _k0_over_t(1j * x).real,
    },
    "ITTIKA": lambda x: {"tti": lambda: _over_t(1, x), "ttk": lambda: _k0_over_t(x)},
    "ITSH0": lambda x: {"th0": lambda: _struve_integral(-1, x)},
    "ITSL0": lambda x: {"tl0": lambda: _struve_integral(1, x)},
    "ITTH0": lambda x: {
        "tth": lambda: mp.pi / 2 - 2 * x / mp.pi * mp.hyper([0.5, 1], [1.5] * 3, -x * x / 4)
    },
    "E1XB": lambda x: {"e1": lambda: mp.e1(x)},
    "EIX": lambda x: {"ei": lambda: mp.ei(x)},
    "E1Z": lambda z: {"ce1": lambda: mp.e1(z)},
    "EIXZ": lambda z: {"cei": lambda: mp.ei(z)},
    "CFS": lambda z: {"zf": lambda: mp.fresnels(z)},
    "CFC": lambda z: {"zf": lambda: mp.fresnelc(z)},
    "FFK": _modified_fresnel,
    "CHGM": lambda a, b, x: {"hg": lambda: mp.hyp1f1(a, b, x)},
    "CCHG": lambda a, b, z: {"chg": lambda: mp.hyp1f1(a, b, z)},
    "CHGU": lambda a, b, x: {"hu": lambda: mp.hyperu(a, b, x)},
    "HYGFZ": lambda a, b, c, z: {"zhf": lambda: mp.hyp2f1(a, b, c, z)},
    "KLVNA": _kelvin,
    "LAMN": lambda x: _lambda("bl dl", 0, x),
    "LAMV": lambda v, x: _lambda("vl dl", mp.frac(v), x),
    "RCTJ": lambda x: _riccati("rj dj", mp.besselj, x),
    "RCTY": lambda x: _riccati("ry dy", mp.bessely, x),
    "LPMV": lambda v, m, x: {"pmv": lambda: mp.legenp(v, m, x)},
    "LQNB": lambda x: _with_slope("qn qd", partial(_legendre_q, 0), x),
    "CLQN": lambda x, y: _with_slope("cqn cqd", partial(_legendre_q, 0), mp.mpc(x, y)),
    "LQMN": lambda x: _with_slope("qm qd", _legendre_q, x),
    "CLQMN": lambda x, y: _with_slope("cqm cqd", _legendre_q, mp.mpc(x, y)),
    "PBDV": lambda v, x: _with_slope("pdf pdd", partial(mp.pcfd, v), x),
    "PBVV": lambda v, x: _with_slope("pvf pvd", partial(mp.pcfv, -v - 0.5), x),
    "PBWA": _weber,
    "CPBDN": lambda n, z: _with_slope("cpb cpd", lambda k, t: mp.pcfd(-k if n < 0 else k, t), z),
    "CVA2": lambda kd, m, q: {"a": lambda: eigenfunctions.mathieu(kd, m, q)[0]},
    "FCOEF": _mathieu_coefficients,
    "MTU0": lambda kf, m, q, x: _with_slope(
        "csf csd", eigenfunctions.angular_mathieu(kf, m, q), mp.radians(x)
    ),
    "MTU12": lambda kf, kc, m, q, x: _with_slope(
        f"f{kc}r d{kc}r", eigenfunctions.radial_mathieu(kf, kc, m, q), x
    ),
    "SEGV": lambda m, n, c, kd: {"cv": lambda: eigenfunctions.spheroidal(m, n, c, kd)[0]},
    "ASWFA": lambda m, n, c, x, kd: _with_slope(
        "s1f s1d", eigenfunctions.angular_spheroidal(m, n, c, kd), x
    ),
    "RSWFP": partial(_radial, 1),
    "RSWFO": partial(_radial, -1),
    "AIRYZO": _airy_zeros,
    "CYZO": _y_zeros,
    "JYZO": _bessel_zeros,
    "BERNOB": lambda: {"bn": mp.bernoulli},
    "EULERB": lambda: {"en": mp.eulernum},
}
