"""Pairs for Zoeppritz's equations, the rays and the composite first arrival."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.li1987 import AIRGUN
from harness.studies.li1987.inputs import GEOMETRY, PULSE, listed_stack, model_of
from harness.studies.li1987.pairs.generated import Random, geometry, seeded, survey
from harness.studies.pairing import Cases, Inputs
from pyport.arrays import Doubles
from pyport.marine.rays import Arrival, trace_rays
from pyport.marine.zoeppritz import Medium, zoeppritz
from pyport.programs.li1987.composite import listed_arrivals, nearest_ray, onsets, weighted
from pyport.programs.li1987.series import INTERVAL

_KINDS = ("far", "near", "slow")
_THESIS = {"thesis": {"geometry": GEOMETRY, "pulse": PULSE}}
_NEAR_CRITICAL = Tolerance(1e-12, "rounding, magnified near a critical angle")
_TABLES = {
    "water on a fluid": [1520.0, 1850.0, 1.02, 1.4, 0.5, 0.5],
    "water on sediment": [1520.0, 1850.0, 1.02, 1.4, 0.5, 0.3],
    "base of the sediment": [1850.0, 1750.0, 1.4, 1.4, 0.3, 0.3],
}


def _media(media: list[float]) -> tuple[Medium, Medium]:
    upper, lower = (Medium.from_poisson(media[i], media[4 + i], media[2 + i]) for i in (0, 1))
    return upper, lower


def _speeds(media: list[float]) -> Doubles:
    return np.array([(each.p_velocity, each.s_velocity) for each in _media(media)]).ravel()


def _interface(random: Random, upper_fluid: bool, lower_fluid: bool) -> Inputs:
    media = random.uniform([1400, 1400, 1, 1, 0.1, 0.1], [3000, 5500, 2.8, 2.8, 0.45, 0.45])
    media[4:][[upper_fluid, lower_fluid]] = 0.5
    return {"media": media.tolist(), "angles": np.r_[0.0, random.uniform(0, 88, 8)]}


def _coefficients(media: list[float], angles: Doubles) -> Any:
    return np.transpose(list(vars(zoeppritz(*_media(media), angles)).values()))


def _magnitudes(media: list[float], angles: Doubles) -> Any:
    sines = np.outer(np.sin(np.radians(angles)), _speeds(media) / media[0])
    return np.abs(_coefficients(media, angles)) * (sines <= 1)


def _many_in_fortran(f: Any, table: Doubles, count: int) -> Any:
    angles = np.linspace(0.0, 15.0, count)[:: count // 3]
    return [[[f.ai(angle, *media) for angle in angles] for media in row] for row in table]


def _many(table: Doubles, count: int) -> Any:
    """Take a grid of interfaces at once, at so many angles that the work is split."""
    found = zoeppritz(*_media(list(np.moveaxis(table, -1, 0))), np.linspace(0.0, 15.0, count))
    return np.abs(np.stack(list(vars(found).values()), axis=-1))[:, :, :: count // 3]


def _tables() -> dict[str, Inputs]:
    random = np.random.default_rng(1)
    table = np.array([[_interface(random, False, False)["media"] for _ in "abc"] for _ in "ab"])
    return {f"{count} angles": {"table": table, "count": count} for count in (4, 2000, 9000)}


def _complex_equations(random: Random) -> Inputs:
    """Return four equations and their right side. A unitary matrix is well conditioned."""
    rows = random.standard_normal((4, 5)) + 1j * random.standard_normal((4, 5))
    rows[:, :4] = np.linalg.qr(rows[:, :4])[0]
    return {"rows": rows}


def _of_kind(arrivals: Any, kind: str) -> list[Arrival]:
    return [ray for ray in arrivals if ray.kind == kind]


def _straight(routine: str, kind: str) -> Pair:
    def fortran(f: Any, geometry: list[float], pulse: list[float]) -> Any:
        depths = [geometry[2]] * (kind == "bottom") + geometry[:2]
        return getattr(f, routine.lower())(*depths, *geometry[4:6], INTERVAL)

    def python(geometry: list[float], pulse: list[float]) -> Any:
        ray = _of_kind(trace_rays(model_of(geometry)), kind)[0]
        first, age = onsets(ray.time)
        return first, ray.distance, age

    tolerance = rounding(1e-14, floor=1.0)
    return Pair(
        routine,
        AIRGUN,
        fortran=fortran,
        python=python,
        tolerance=tolerance,
        published=_THESIS,
        strategy=seeded(survey, _KINDS),
        share=0.3,
    )


def _distan(f: Any, geometry: list[float], pulse: list[float]) -> Any:
    found = np.hstack([f.distan(n, *geometry[:3], *geometry[4:6]) for n in range(3)])
    return tuple(found[:, np.argsort(found[0])])


def _bottom_rays(geometry: list[float], pulse: list[float]) -> Any:
    rays = _of_kind(trace_rays(model_of(geometry)), "bottom")
    return [ray.distance for ray in rays], [ray.angle for ray in rays]


def _grid_search(random: Random) -> Inputs:
    low, high = [60, 10, 50, 1550, 10], [300, 60, 400, 2400, 60]
    return {"values": random.uniform(low, high).tolist()}


def _exact_ray(random: Random, kind: str) -> Inputs:
    """Choose the offset so that the true ray is one of ANGUL's trials."""
    values, below = geometry(random, kind), random.uniform(15, 50)
    above = math.asin(values[5] / values[6] * math.sin(math.radians(below)))
    height = 2 * values[2] - values[0] - values[1]
    values[4] = height * math.tan(above) + 2 * values[3] * math.tan(math.radians(below))
    return {"geometry": values, "height": height, "start": below - 0.1 * int(random.integers(150))}


def _angul(f: Any, geometry: list[float], height: float, start: float) -> Any:
    above, below = f.angul(height, *geometry[3:7], start)
    legs = [height, 2 * geometry[3]] / np.cos(np.radians([above, below]))
    return above, legs.sum(), np.sum(legs / geometry[5:7])


def _first_deep_ray(geometry: list[float], height: float, start: float) -> Any:
    ray = _of_kind(trace_rays(model_of(geometry)), "sub-bottom")[0]
    return ray.angle, ray.distance, ray.time


def _group(
    routine: str, kind: str, label: str, rays: Any, cases: Any, tolerance: Tolerance
) -> Pair:
    """Pair the sum of one kind of arrival, with its first path and onset."""

    def fortran(f: Any, geometry: list[float], pulse: list[float]) -> Any:
        used = geometry if kind == "sub-bottom" else np.take(geometry, [0, 1, 2, 4, 5, 6, 8, 10])
        sizes = [85] if kind == "head" else [85, 85]
        return getattr(f, routine.lower())(*used, INTERVAL, *pulse, *sizes)

    def python(geometry: list[float], pulse: list[float]) -> Any:
        found = _of_kind(rays(model_of(geometry)), kind)
        weights = [found[0].distance * ray.amplitude.real for ray in found]
        total = listed_stack(([ray.time for ray in found], weights), pulse)
        return total, found[0].distance, onsets(found[0].time)[0]

    published = {} if label else _THESIS
    return Pair(
        routine + label,
        AIRGUN,
        fortran=fortran,
        python=python,
        tolerance=tolerance,
        published=published,
        strategy=cases,
        share=0.5,
    )


def _changed(kind: str, place: int, low: float, high: float) -> st.SearchStrategy[Inputs]:
    def make(random: Random) -> Inputs:
        case = survey(random, kind)
        case["geometry"][place] = random.uniform(low, high)
        return case

    return seeded(make)


def _composite(geometry: list[float], pulse: list[float]) -> Any:
    times, weights = weighted(listed_arrivals(model_of(geometry)))
    return listed_stack((times, weights), pulse), onsets(min(times))[0]


def _without_base(model: Any) -> Any:
    return trace_rays(replace(model, thickness=None, substratum=None))


def _survey_with(**values: float) -> Inputs:
    names = ["ds", "dr", "db", "de", "x0", "v", "v2", "v3", "d2", "d3", "pr2", "pr3"]
    geometry = dict(zip(names, GEOMETRY, strict=True)) | values
    return {"geometry": list(geometry.values()), "pulse": PULSE}


def _survey_limits() -> Cases:
    critical = (100.0 - 7.5 - 10.0) * math.tan(math.asin(1520 / 1850))
    return {
        "just short of a head wave": _survey_with(x0=critical - 0.5),
        "just a head wave": _survey_with(x0=critical + 0.5),
        "shallow enough for a third multiple": _survey_with(db=14.0, x0=12.0),
        "no contrast in impedance below": _survey_with(v3=1850.0, pr3=0.4),
    }


def _grazing() -> Cases:
    height, below = 82.5, math.radians(89.9)
    above = math.asin(1520 / 1850 * math.sin(below))
    geometry = _survey_with(de=0.2, x0=height * math.tan(above) + 0.4 * math.tan(below))["geometry"]
    return {"grazing a thin bed": {"geometry": geometry, "height": height, "start": 75.0}}


PAIRS = [
    Pair(
        "AI",
        AIRGUN,
        fortran=lambda f, media, angles: [f.ai(angle, *media) for angle in angles],
        python=_magnitudes,
        tolerance=_NEAR_CRITICAL,
        published=lambda: (
            {name: {"media": media, "angles": np.arange(90.0)} for name, media in _TABLES.items()}
            | {
                "equal S velocities": {
                    "media": [2000.0, 2000.0, 1.5, 2.5, 0.3, 0.3],
                    "angles": [0, 25.0],
                }
            }
        ),
        strategy=seeded(_interface, (False, True), (False, True)),
    ),
    Pair(
        "AI, many interfaces",
        AIRGUN,
        fortran=_many_in_fortran,
        python=_many,
        tolerance=rounding(2e-14),
        published=_tables,
    ),
    Pair(
        "SOL",
        AIRGUN,
        fortran=lambda f, rows: f.sol(len(rows), rows),
        python=lambda rows: np.linalg.solve(rows[:, :-1], rows[:, -1]),
        tolerance=rounding(4e-14),
        strategy=seeded(_complex_equations),
        share=0.5,
    ),
    _straight("DIRECT", "direct"),
    _straight("SURREF", "surface"),
    _straight("BOTREF", "bottom"),
    Pair(
        "DISTAN",
        AIRGUN,
        fortran=_distan,
        python=_bottom_rays,
        tolerance=rounding(1e-14),
        published=_THESIS,
        strategy=seeded(survey, _KINDS),
    ),
    Pair(
        "ANGUL",
        AIRGUN,
        fortran=lambda f, values: f.angul(*values[:3], 1520.0, *values[3:]),
        python=lambda values: nearest_ray(
            values[0], values[1], values[2], 1520 / values[3], values[4]
        ),
        tolerance=rounding(1e-14),
        strategy=seeded(_grid_search),
    ),
    Pair(
        "ANGUL against trace_rays",
        AIRGUN,
        fortran=_angul,
        python=_first_deep_ray,
        tolerance=rounding(3e-14),
        published=_grazing,
        strategy=seeded(_exact_ray, ("far", "slow")),
    ),
    _group("REFLEC", "bottom", "", listed_arrivals, seeded(survey, _KINDS), _NEAR_CRITICAL),
    _group(
        "REFLEC",
        "bottom",
        " against trace_rays, pre-critical",
        _without_base,
        seeded(survey, ["near"]),
        rounding(1e-12),
    ),
    _group(
        "REFLCT",
        "sub-bottom",
        "",
        listed_arrivals,
        seeded(survey, _KINDS),
        # The reflection can vanish, while its rounding stays that of the impedances.
        replace(_NEAR_CRITICAL, limit=2e-12, floor=0.1),
    ),
    _group(
        "REFLCT",
        "sub-bottom",
        " against trace_rays, at zero offset",
        trace_rays,
        _changed("near", 4, 0, 0),
        rounding(1e-12, floor=0.1),
    ),
    _group(
        "REFRAC",
        "head",
        "",
        trace_rays,
        _changed("far", 6, 1800, 2600),
        Tolerance(2e-6, "AI takes the square root of a rounding error at the critical angle"),
    ),
    Pair(
        "COMPOS",
        AIRGUN,
        fortran=lambda f, geometry, pulse: f.compos(geometry, *pulse),
        python=_composite,
        tolerance=replace(_NEAR_CRITICAL, limit=2e-12),
        published=lambda: _THESIS | _survey_limits(),
        strategy=seeded(survey, _KINDS),
    ),
]
