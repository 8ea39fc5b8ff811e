"""The routines of specfun that SciPy exposes, paired with its functions.

The domains are those in the routines' comments. Where these set no limit, arguments, orders and
parameters go up to 100, and a list of zeros has up to 20.
"""

import importlib
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from outside_fortran import package

from harness import ArrayOf, FortranFiles, Pair

# Several releases are run, so the type stubs of the installed one do not apply.
special: Any = importlib.import_module("scipy.special")
# For the routines whose public function trims what they return.
untrimmed: Any = importlib.import_module("scipy.special._specfun")

_SOURCE = FortranFiles(
    package("scipy") / "scipy" / "special" / "specfun" / "specfun.f",
    Path(__file__).with_name("checked_chgu.f90"),
    # CHGU, MTU12 and the radial spheroidal functions read locals that they have not set. These
    # start at zero in SciPy's ports, where they do not outlive a call.
    flags=["-fautomatic", "-finit-local-zero"],
)

REAL, NOT_NEGATIVE, COMPLEX = (-100.0, 100.0), (0.0, 100.0), (-100 - 100j, 100 + 100j)
ORDER, POSITIVE_ORDER, COUNT = (0, 100), (1, 100), (1, 20)
PAIRS: list[Pair] = []


def _add(
    routine: str,
    port: Callable[..., Any],
    where: Callable[..., Any] | None = None,
    ignore: Sequence[str] = (),
    **domain: Any,
) -> None:
    # A list of zeros has at most 160 different inputs, and thousands of cases would repeat them.
    share = 0.1 if "nt" in domain and "n" not in domain else 1.0
    PAIRS.append(
        _SOURCE.pair(routine, port, domain=domain, where=where, ignore=ignore, share=share)
    )


def _named(names: str, values: Any) -> dict[str, Any]:
    return dict(zip(names.split(), values, strict=True))


def _of_x(function: Any, names: str) -> Callable[[float], dict[str, Any]]:
    return lambda x: _named(names, np.atleast_1d(function(x)))


def _is_positive(x: float) -> bool:
    return x > 0


def _is_no_pole(parameter: float) -> bool:
    return parameter > 0 or not parameter.is_integer()


def _kelvin(x: float) -> dict[str, Any]:
    parts = [part for each in special.kelvin(x) for part in (each.real, each.imag)]
    return _named("ber bei ger gei der dei her hei", parts)


def _modified_fresnel(ks: int, x: float) -> dict[str, Any]:
    f, k = (special.modfresnelm if ks else special.modfresnelp)(x)
    return {"fr": f.real, "fi": f.imag, "gr": k.real, "gi": k.imag}


# Integrals.
_add("ITAIRY", _of_x(special.itairy, "apt bpt ant bnt"), x=NOT_NEGATIVE)
_add("ITJYA", _of_x(special.itj0y0, "tj ty"), _is_positive, x=NOT_NEGATIVE)
_add("ITTJYA", _of_x(special.it2j0y0, "ttj tty"), _is_positive, x=NOT_NEGATIVE)
_add("ITIKA", _of_x(special.iti0k0, "ti tk"), x=NOT_NEGATIVE)
_add("ITTIKA", _of_x(special.it2i0k0, "tti ttk"), _is_positive, x=NOT_NEGATIVE)
_add("ITSH0", _of_x(special.itstruve0, "th0"), x=NOT_NEGATIVE)
_add("ITTH0", _of_x(special.it2struve0, "tth"), x=NOT_NEGATIVE)
_add("ITSL0", _of_x(special.itmodstruve0, "tl0"), x=NOT_NEGATIVE)
_add("E1XB", _of_x(special.exp1, "e1"), _is_positive, x=NOT_NEGATIVE)
_add("EIX", _of_x(special.expi, "ei"), lambda x: x != 0, x=REAL)
_add("E1Z", lambda z: {"ce1": special.exp1(z)}, lambda z: z != 0, z=COMPLEX)
_add("EIXZ", lambda z: {"cei": special.expi(z)}, lambda z: z != 0, z=COMPLEX)
_add("CFS", lambda z: {"zf": special.fresnel(z)[0]}, ignore=["zd"], z=COMPLEX)
_add("CFC", lambda z: {"zf": special.fresnel(z)[1]}, ignore=["zd"], z=COMPLEX)
_add("FFK", _modified_fresnel, ignore=["fm", "fa", "gm", "ga"], ks=[0, 1], x=REAL)

# Hypergeometric functions.
_add(
    "CHGM",
    lambda a, b, x: {"hg": special.hyp1f1(a, b, x)},
    lambda b: _is_no_pole(b),
    ignore=["a", "x"],
    a=REAL,
    b=REAL,
    x=REAL,
)
_add(
    "CCHG",
    lambda a, b, z: {"chg": special.hyp1f1(a, b, z)},
    lambda b: _is_no_pole(b),
    ignore=["a", "b", "z"],
    a=REAL,
    b=REAL,
    z=COMPLEX,
)
PAIRS.append(
    _SOURCE.pair(
        "CHECKED_CHGU",
        lambda a, b, x: {"hu": special.hyperu(a, b, x)},
        name="CHGU",
        domain={"a": REAL, "b": REAL, "x": NOT_NEGATIVE},
        where=_is_positive,
    )
)
_add(
    "HYGFZ",
    lambda a, b, c, z: {"zhf": special.hyp2f1(a, b, c, z)},
    lambda c: _is_no_pole(c),
    ignore=["a", "b", "c", "isfer"],
    a=REAL,
    b=REAL,
    c=REAL,
    z=COMPLEX,
)


def _riccati(name: str, n: int, x: float) -> Any:
    """Above the highest order computed, the public functions return memory that was never set."""
    return getattr(special._basic, name)(x, out=(np.zeros(n + 1), np.zeros(n + 1)))


# Relatives of the Bessel functions.
_add("KLVNA", _kelvin, _is_positive, x=NOT_NEGATIVE)
_add(
    "LAMN",
    lambda n, x: _named("nm bl dl", untrimmed.lamn(n, x)),
    n=POSITIVE_ORDER,
    x=NOT_NEGATIVE,
)
_ONE_FOR_EACH_ORDER = ArrayOf(shape=lambda v: int(v) + 1)
_add(
    "LAMV",
    lambda v, x: _named("vm vl dl", untrimmed.lamv(v, x)),
    v=(1.0, 100.0),
    x=NOT_NEGATIVE,
    vl=_ONE_FOR_EACH_ORDER,
    dl=_ONE_FOR_EACH_ORDER,
)
_add(
    "RCTJ",
    lambda n, x: _named("rj dj", _riccati("_rctj", n, x)),
    ignore=["nm"],
    n=POSITIVE_ORDER,
    x=NOT_NEGATIVE,
)
_add(
    "RCTY",
    lambda n, x: _named("ry dy", _riccati("_rcty", n, x)),
    _is_positive,
    ignore=["nm"],
    n=POSITIVE_ORDER,
    x=NOT_NEGATIVE,
)

# Legendre functions. Those of the second kind are infinite at 1 and -1.
_add(
    "LPMV",
    lambda v, m, x: {"pmv": special.lpmv(m, v, x)},
    v=REAL,
    m=(-100, 100),
    x=(-1.0, 1.0),
)
_add(
    "LQNB",
    lambda n, x: _named("qn qd", special.lqn(n, x)),
    lambda x: abs(x) != 1,
    n=POSITIVE_ORDER,
    x=REAL,
)
_add(
    "CLQN",
    lambda n, x, y: _named("cqn cqd", special.lqn(n, complex(x, y))),
    lambda x, y: (abs(x), y) != (1, 0),
    n=POSITIVE_ORDER,
    x=REAL,
    y=REAL,
)
_TABLE = {"m": COUNT, "n": COUNT, "mm": lambda m: m}
_add(
    "LQMN",
    lambda m, n, x: _named("qm qd", special.lqmn(m, n, x)),
    lambda x: abs(x) != 1,
    (),
    x=REAL,
    **_TABLE,
)
_add(
    "CLQMN",
    lambda m, n, x, y: _named("cqm cqd", special.lqmn(m, n, complex(x, y))),
    lambda x, y: (abs(x), y) != (1, 0),
    (),
    x=REAL,
    y=REAL,
    **_TABLE,
)


def _weber(a: float, x: float) -> dict[str, Any]:
    (w1f, w1d), (w2f, slope) = special.pbwa(a, x), special.pbwa(a, -x)
    return {"w1f": w1f, "w1d": w1d, "w2f": w2f, "w2d": -slope}


# Parabolic cylinder functions.
_WORK = ArrayOf(shape=lambda v: int(abs(v)) + 3)
_add(
    "PBDV",
    lambda v, x: _named("pdf pdd", special.pbdv(v, x)),
    ignore=["dv", "dp"],
    v=REAL,
    x=REAL,
    dv=_WORK,
    dp=_WORK,
)
_add(
    "PBVV",
    lambda v, x: _named("pvf pvd", special.pbvv(v, x)),
    ignore=["vv", "vp"],
    v=REAL,
    x=REAL,
    vv=_WORK,
    vp=_WORK,
)
_add("PBWA", _weber, a=(-5.0, 5.0), x=(-5.0, 5.0))
_add(
    "CPBDN",
    lambda n, z: _named("cpb cpd", untrimmed.cpbdn(n, z)),
    n=(-100, 100),
    z=COMPLEX,
    cpb=ArrayOf(shape=lambda n: abs(n) + 2),
    cpd=ArrayOf(shape=lambda n: abs(n) + 2),
)


def _mathieu_value(kd: int, m: int, q: float) -> float:
    return float((special.mathieu_a if kd <= 2 else special.mathieu_b)(m, q))


def _is_mathieu_case(kd: int, m: int) -> bool:
    return m % 2 == (kd in (2, 3)) and (m > 0 or kd == 1)


def _mathieu(kf: int, m: int, q: float, x: float) -> dict[str, Any]:
    return _named("csf csd", (special.mathieu_cem if kf == 1 else special.mathieu_sem)(m, q, x))


def _modified_mathieu(kf: int, kc: int, m: int, q: float, x: float) -> dict[str, Any]:
    function = getattr(special, f"mathieu_mod{'cem' if kf == 1 else 'sem'}{kc}")
    return _named(f"f{kc}r d{kc}r", function(m, q, x))


# Mathieu functions. The odd ones start at the order 1.
_MATHIEU = {"m": ORDER, "q": NOT_NEGATIVE}
_KINDS = [1, 2, 3, 4]
_add(
    "CVA2",
    lambda kd, m, q: {"a": _mathieu_value(kd, m, q)},
    _is_mathieu_case,
    (),
    kd=_KINDS,
    **_MATHIEU,
)
_add(
    "FCOEF",
    lambda kd, m, q, a: {"fc": untrimmed.fcoef(kd, m, q, a)},
    _is_mathieu_case,
    (),
    kd=_KINDS,
    a=_mathieu_value,
    **_MATHIEU,
)
_add("MTU0", _mathieu, lambda kf, m: m >= kf - 1, (), kf=[1, 2], x=(-360.0, 360.0), **_MATHIEU)
_add(
    "MTU12",
    _modified_mathieu,
    lambda kf, m, q: m >= kf - 1 and q > 0,
    (),
    kf=[1, 2],
    kc=[1, 2],
    # The Bessel functions in its series then have arguments of up to 100, times the root of q.
    x=(0.0, math.log(100)),
    **_MATHIEU,
)


def _spheroidal_value(m: int, n: int, c: float, kd: int) -> float:
    return float((special.pro_cv if kd == 1 else special.obl_cv)(m, n, c))


def _angular(m: int, n: int, c: float, x: float, kd: int) -> dict[str, Any]:
    return _named("s1f s1d", (special.pro_ang1 if kd == 1 else special.obl_ang1)(m, n, c, x))


def _radial(shape: str) -> Callable[..., dict[str, Any]]:
    def port(m: int, n: int, c: float, x: float, kf: int) -> dict[str, Any]:
        return _named(f"r{kf}f r{kf}d", getattr(special, f"{shape}_rad{kf}")(m, n, c, x))

    return port


# Spheroidal wave functions. The Fortran is given the eigenvalue that SciPy's function works out.
# Its work arrays hold 252 Bessel functions, which needs n + 2 c <= 200.
_SPHEROIDAL = {"m": (0, 60), "n": (0, 60), "c": (0.0, 60.0)}
# The Fortran raises a c below 1e-10 to that value, in its caller's variable.
_CLAMPED = ["c"]
_add(
    "SEGV",
    lambda m, n, c, kd: {"cv": _spheroidal_value(m, n, c, kd)},
    lambda m, n: n >= m,
    ["eg"],
    kd=[1, -1],
    **_SPHEROIDAL,
)
_add(
    "ASWFA",
    _angular,
    lambda m, n, x: n >= m and abs(x) < 1,
    _CLAMPED,
    x=(-1.0, 1.0),
    kd=[1, -1],
    cv=_spheroidal_value,
    **_SPHEROIDAL,
)
_add(
    "RSWFP",
    _radial("pro"),
    lambda m, n, c, x: n >= m and c > 0 and x > 1,
    _CLAMPED,
    x=(1.0, 100.0),
    kf=[1, 2],
    cv=lambda m, n, c: _spheroidal_value(m, n, c, 1),
    **_SPHEROIDAL,
)
_add(
    "RSWFO",
    _radial("obl"),
    lambda m, n, c: n >= m and c > 0,
    _CLAMPED,
    x=NOT_NEGATIVE,
    kf=[1, 2],
    cv=lambda m, n, c: _spheroidal_value(m, n, c, -1),
    **_SPHEROIDAL,
)


def _all_bessel_zeros(nt: int) -> dict[str, Any]:
    found = zip(untrimmed.jdzo(nt), (1400, 1400, 1400, 1401), strict=True)
    return _named("n m p zo", (np.pad(each, (0, size - each.size)) for each, size in found))


# Zeros, and numbers.
_add(
    "AIRYZO",
    lambda nt, kf: _named("xa xb xc xd", (special.ai_zeros if kf == 1 else special.bi_zeros)(nt)),
    nt=COUNT,
    kf=[1, 2],
)
_add("CERZO", lambda nt: {"zo": special.erf_zeros(nt)}, nt=COUNT)
_add("FCSZO", lambda kf, nt: {"zo": special.fresnel_zeros(nt)[2 - kf]}, kf=[1, 2], nt=COUNT)
_add("KLVNZO", lambda nt, kd: {"zo": untrimmed.klvnzo(nt, kd)}, nt=COUNT, kd=(1, 8))
_add(
    "CYZO",
    lambda nt, kf, kc: _named("zo zv", untrimmed.cyzo(nt, kf, kc)),
    nt=COUNT,
    kf=[0, 1, 2],
    kc=[0, 1],
)
_add(
    "JYZO",
    lambda n, nt: _named("rj0 rj1 ry0 ry1", special.jnyn_zeros(n, nt)),
    n=POSITIVE_ORDER,
    nt=COUNT,
)
_add("JDZO", _all_bessel_zeros, nt=COUNT)
_add("BERNOB", lambda n: {"bn": special.bernoulli(n)}, n=(2, 100))
_add("EULERB", lambda n: {"en": special.euler(n)}, n=(2, 100))
