"""The early arrivals at a hydrophone in flat, shallow water (Li 1987, eqs. 3-34)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import brentq

from pyport._checks import require_between, require_count, require_positive
from pyport.marine.zoeppritz import Medium, zoeppritz

Kind = Literal["direct", "surface", "head", "bottom", "sub-bottom"]


@dataclass(frozen=True)
class MarineModel:
    """A source and a receiver in water over sediment. Lengths are in metres.

    Attributes
    ----------
    source_depth, receiver_depth, water_depth
        Below the sea surface.
    offset
        The horizontal distance from source to receiver.
    water, sediment
        One medium each, with densities in the same unit. The water is a fluid.
    thickness, substratum
        The sediment's thickness and what lies under it. Without them it has no base.
    """

    source_depth: float
    receiver_depth: float
    water_depth: float
    offset: float
    water: Medium
    sediment: Medium
    thickness: float | None = None
    substratum: Medium | None = None

    def __post_init__(self) -> None:
        depths = {"source_depth": self.source_depth, "receiver_depth": self.receiver_depth}
        require_positive(water_depth=self.water_depth, **depths)
        for name, depth in depths.items():
            if depth >= self.water_depth:
                raise ValueError(
                    f"{name} of {depth:g} m is at or below the sea floor: "
                    f"water_depth is {self.water_depth:g} m"
                )
        require_between("offset", self.offset, 0.0)
        if self.offset == 0 and self.source_depth == self.receiver_depth:
            raise ValueError("offset of 0 m puts the receiver at the source, at equal depths")
        if (self.thickness is None) != (self.substratum is None):
            raise ValueError("thickness and substratum must be given together")
        if self.thickness is not None:
            require_positive(thickness=self.thickness)
        for name in ("water", "sediment", "substratum"):
            medium = getattr(self, name)
            if medium is not None and any(np.ndim(each) for each in vars(medium).values()):
                raise ValueError(f"{name} must be one medium, not an array of them")
        if self.water.s_velocity != 0:
            raise ValueError("water must be a fluid, with an s_velocity of 0")


@dataclass(frozen=True)
class Arrival:
    """One ray.

    Attributes
    ----------
    kind
        ``"direct"``, ``"surface"``, ``"head"``, ``"bottom"`` or ``"sub-bottom"``.
    time
        The travel time in seconds.
    amplitude
        The pressure, relative to the source's at 1 m. It multiplies the positive frequencies
        of ``numpy.fft.rfft``, and is complex after a post-critical reflection.
    distance
        The length of the path in metres.
    angle
        From the vertical in the water, in degrees.
    multiple
        The number of extra round trips through the water.
    ghosts
        The reflections from the sea surface beside the source and the receiver: 0, 1 or 2.
    """

    kind: Kind
    time: float
    amplitude: complex
    distance: float
    angle: float
    multiple: int = 0
    ghosts: int = 0


class WaterPath(NamedTuple):
    """The vertical distance that a reflection covers in the water, and how it comes about."""

    height: float
    multiple: int
    ghosts: int


def trace_rays(model: MarineModel, multiples: int = 2) -> tuple[Arrival, ...]:
    """Return the arrivals in order of time (DIRECT, SURREF, REFRAC, REFLEC and REFLCT).

    They are the direct wave, its surface reflection, the head wave if there is one, and the
    reflections from the sea floor and the sediment's base, each with its three ghosts and up to
    ``multiples`` reverberations. Rays are solved exactly at any offset.

    Amplitudes follow Li's eqs. 33 and 34: plane-wave coefficients over the length of the path.
    The head wave is thus an unghosted copy of the pulse, stronger than a real one; leave it out
    of the result if your data show none.

    Examples
    --------
    >>> water, mud = Medium(1520, 0, 1020), Medium.from_poisson(1850, 0.3, 1400)
    >>> rays = trace_rays(MarineModel(7.5, 10, 50, 298, water, mud))
    >>> [(ray.kind, round(ray.time, 4)) for ray in rays[:2]]
    [('head', 0.192), ('direct', 0.1961)]
    """
    require_count("multiples", multiples, 0)
    paths = water_paths(model, multiples)
    arrivals = [*water_arrivals(model, paths), *_head_wave(model, paths[0].height)]
    if model.thickness is not None:
        tangents = [_tangents(model, path.height, 2 * model.thickness) for path in paths]
        arrivals += sub_bottom_arrivals(model, paths, tangents)
    return tuple(sorted(arrivals, key=lambda arrival: arrival.time))


def water_paths(model: MarineModel, multiples: int) -> list[WaterPath]:
    """Return each reflection plain, then with the source ghost, the receiver ghost and both."""
    source, receiver = model.source_depth, model.receiver_depth
    ends = ((-source - receiver, 0), (source - receiver, 1), (receiver - source, 1))
    return [
        WaterPath(2 * (multiple + 1) * model.water_depth + extra, multiple, ghosts)
        for multiple in range(multiples + 1)
        for extra, ghosts in (*ends, (source + receiver, 2))
    ]


def water_arrivals(model: MarineModel, paths: list[WaterPath]) -> Iterator[Arrival]:
    """Yield the straight rays from the source and its images (eqs. 3-21 and 33)."""

    def straight(kind: Kind, path: WaterPath, strength: complex) -> Arrival:
        distance = math.hypot(model.offset, path.height)
        amplitude = (-1) ** (path.multiple + path.ghosts) * complex(strength) / distance
        time = distance / _velocity(model.water)
        return Arrival(kind, time, amplitude, distance, angle(path), path.multiple, path.ghosts)

    def angle(path: WaterPath) -> float:
        return math.degrees(math.atan2(model.offset, path.height))

    yield straight("direct", WaterPath(abs(model.receiver_depth - model.source_depth), 0, 0), 1)
    yield straight("surface", WaterPath(model.receiver_depth + model.source_depth, 0, 1), 1)
    floor = zoeppritz(model.water, model.sediment, [angle(path) for path in paths]).reflected_p
    for path, reflection in zip(paths, floor, strict=True):
        yield straight("bottom", path, reflection ** (path.multiple + 1))


def sub_bottom_arrivals(
    model: MarineModel, paths: list[WaterPath], tangents: list[tuple[float, float]]
) -> Iterator[Arrival]:
    """Yield the reflections from the sediment's base (eqs. 28, 32 and 34).

    ``tangents`` are those of each ray's angles in the water and in the sediment.
    """
    if model.thickness is None or model.substratum is None:
        return
    above, below = np.degrees(np.arctan(tangents)).T
    floor = zoeppritz(model.water, model.sediment, above).reflected_p
    base = zoeppritz(model.sediment, model.substratum, below).reflected_p
    for ray, (height, multiple, ghosts) in enumerate(paths):
        wet = height * math.hypot(1, tangents[ray][0])
        dry = 2 * model.thickness * math.hypot(1, tangents[ray][1])
        time = wet / _velocity(model.water) + dry / _velocity(model.sediment)
        strength = (1 - floor[ray] ** 2) * (-floor[ray]) ** multiple * base[ray]
        amplitude = (-1) ** ghosts * complex(strength) / (wet + dry)
        yield Arrival("sub-bottom", time, amplitude, wet + dry, float(above[ray]), multiple, ghosts)


def _head_wave(model: MarineModel, height: float) -> Iterator[Arrival]:
    """Yield the head wave of eqs. 22, 23 and 31, if the floor is fast and the offset long."""
    slow, fast = _velocity(model.water), _velocity(model.sediment)
    if fast <= slow:
        return
    critical = math.asin(slow / fast)
    along, wet = model.offset - height * math.tan(critical), height / math.cos(critical)
    if along > 0:
        # The reflection coefficient at the critical angle is exactly 1.
        time, distance = along / fast + wet / slow, along + wet
        yield Arrival("head", time, complex(1 / distance), distance, math.degrees(critical))


def _tangents(model: MarineModel, wet: float, dry: float) -> tuple[float, float]:
    """Solve eqs. 29 and 30 for the tangents of the angles in the water and in the sediment."""
    ratio = _velocity(model.water) / _velocity(model.sediment)
    fast, slow, bend = (dry, wet, ratio) if ratio <= 1 else (wet, dry, 1 / ratio)

    # The tangent in the faster layer is unbounded, so no offset is out of reach.
    def refracted(tangent: float) -> float:
        return bend * tangent / math.sqrt(1 + (1 - bend * bend) * tangent * tangent)

    def miss(tangent: float) -> float:
        return fast * tangent + slow * refracted(tangent) - model.offset

    steep = brentq(miss, 0.0, 1 + model.offset / fast, xtol=1e-300)
    return (refracted(steep), steep) if ratio <= 1 else (steep, refracted(steep))


def _velocity(medium: Medium) -> float:
    return float(np.asarray(medium.p_velocity))
