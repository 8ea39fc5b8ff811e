"""Domains for the routines of Li (1987)."""

from typing import Any

import numpy as np
from restored import SAMPLES, restored

from harness import Tolerance
from harness.studies.li1987.inputs import listed_stack
from pyport.arrays import Doubles
from pyport.filtering import correlate
from pyport.marine.zoeppritz import Medium, zoeppritz
from pyport.programs.li1987 import airgun, composite, series
from pyport.programs.li1987.series import INTERVAL
from pyport.programs.li1987.wavpro import rounded_band
from pyport.similarity import correlation_coefficient
from pyport.wavelets.damped_sine import damped_sine
from pyport.wavelets.minimum_phase import wiener_transform

AIRGUN, WAVPRO = restored("li1987_airgun"), restored("li1987_wavpro")
PULSE = {"f": (5.0, 120.0), "phi": (-180.0, 180.0), "c": (100.0, 5000.0)}
WATER = {"deep": (1.0, 100.0), "tsr": INTERVAL, "velo": [1520.0, 1500.0, 2000.0], "la": (1, 300)}


def _ai(ang: float, vp1: float, vp2: float, d1: float, d2: float, pr1: float, pr2: float) -> Any:
    upper, lower = Medium.from_poisson(vp1, pr1, d1), Medium.from_poisson(vp2, pr2, d2)
    speeds = np.array([(each.p_velocity, each.s_velocity) for each in (upper, lower)]).ravel()
    sizes = np.abs(list(vars(zoeppritz(upper, lower, ang)).values()))
    travelling = speeds / vp1 * np.sin(np.radians(ang)) <= 1
    return dict(zip(("p1", "s1", "p2", "s2"), sizes * travelling, strict=True))


def _angul(dw: float, de: float, x0: float, v1: float, v2: float, alp0: float) -> dict[str, Any]:
    above, below = composite.nearest_ray(dw, de, x0, v1 / v2, alp0)
    return {"alp1": above, "alp2": below}


def _ghost(deep: float, velo: float, f: float, phi: float, c: float) -> Doubles:
    return listed_stack(composite.ghost_pair(deep, velo), [f, phi, c])


def _likeness(x: Doubles, y: Doubles) -> Any:
    return correlation_coefficient(x, y, INTERVAL, max_shift=0.0).coefficient


def _wiener(x: Doubles, n: int, wn: float) -> Any:
    inverse = wiener_transform(x, n, white_noise=100 * wn)
    return inverse * inverse[0] * (x @ x or 1 / (1 + wn))


PAIRS = [
    AIRGUN.pair(
        "AI",
        _ai,
        domain={"ang": (0.0, 89.0), "vp1": (1400.0, 3000.0), "vp2": (1400.0, 5500.0)}
        | {"d1": (1.0, 2.8), "d2": (1.0, 2.8), "pr1": (0.0, 0.5), "pr2": (0.0, 0.5)},
    ),
    AIRGUN.pair(
        "ANGUL",
        _angul,
        domain={"dw": (10.0, 300.0), "de": (1.0, 60.0), "x0": (0.0, 400.0), "v1": 1520.0}
        | {"v2": (1520.0, 2400.0), "alp0": (0.0, 74.0)},
    ),
    AIRGUN.pair(
        "GHOST",
        _ghost,
        ignore=["aa"],
        domain=PULSE
        | {"la": 85, "lb": 85, "deep": (0.0, 80.0), "velo": 1520.0, "t": INTERVAL}
        | {"a": lambda f, phi, c: damped_sine(INTERVAL * np.arange(85), f, c, phi)},
    ),
    AIRGUN.pair(
        "GHOST1", lambda deep, velo, la: airgun.ghost_operator(2 * deep / velo, la), domain=WATER
    ),
    AIRGUN.pair(
        "RANDOM",
        lambda l: airgun.gaussian_noise(l),  # noqa: E741 (the routine's name for it)
        domain={"l": (1, 600), "mean": 0.0, "stdev": 1.0},
    ),
    AIRGUN.pair(
        "REVERB",
        lambda deep, velo, rc, la: airgun.reverberation_operator(2 * deep / velo, rc, la),
        domain=WATER | {"rc": (-1.0, 1.0)},
    ),
    AIRGUN.pair(
        "SOURCE",
        lambda t0, lb, f, phi, c: damped_sine(t0 + INTERVAL * np.arange(lb), f, c, phi),
        domain=PULSE | {"t0": (0.0, INTERVAL), "lb": (1, 85), "tsr": INTERVAL, "amp": 1.0},
    ),
    AIRGUN.pair(
        "TDELAY",
        lambda time: dict(zip(("id", "t0"), composite.onsets(time), strict=True)),
        domain={"time": (0.0, 2.0), "t": INTERVAL},
    ),
    WAVPRO.pair(
        "BPASS",
        lambda lh, f1, f2, f3, f4: rounded_band([f1, f2, f3, f4], INTERVAL, lh),
        Tolerance(1e-6, "BPASS's pi is 3.1415926"),
        domain={"lh": (0, 41), "tsr": INTERVAL}
        | {"f1": (0.0, 30.0), "f2": (1.0, 60.0), "f3": (30.0, 200.0), "f4": (30.0, 300.0)},
        where=lambda f1, f2, f3, f4: f1 < f2 <= f3 < f4,
    ),
    WAVPRO.pair(
        "CORREL",
        lambda x, y, lz1: correlate(x, y, -lz1),
        domain={"lx": (1, 60), "ly": (1, 40), "x": SAMPLES, "y": SAMPLES, "lz1": (-39, 0)}
        | {"lz2": lambda lx, lz1: lz1 + lx - 1},
        where=lambda lz1, ly: -lz1 < ly,
    ),
    WAVPRO.pair(
        "FACTOR", lambda a: series.unit_peak(a), domain={"l": (1, 60), "a": SAMPLES, "amp": 1.0}
    ),
    WAVPRO.pair(
        "MOVE",
        lambda id, a, lb: series.moved(a, id, lb),
        domain={"id": (-70, 70), "la": (1, 60), "lb": (1, 60), "a": SAMPLES},
    ),
    WAVPRO.pair(
        "NORMAL",
        lambda a: series.unit_energy(a),
        domain={"l": (1, 60), "a": SAMPLES},
        where=lambda a: a.any(),
    ),
    WAVPRO.pair(
        "SIMIL",
        _likeness,
        Tolerance(1e-14, "the port correlates by FFT, which rounds as the peak does", floor=1.0),
        domain={"l": (1, 60), "x": SAMPLES, "y": SAMPLES},
        where=lambda x, y: x.any() and y.any(),
    ),
    WAVPRO.pair(
        "WIENER",
        _wiener,
        ignore=["a", "c"],
        domain={"lx": (1, 40), "n": (1, 15), "wn": (0.0, 0.1), "x": SAMPLES},
    ),
]
