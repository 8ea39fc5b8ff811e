"""Generated inputs. Real numbers come from a seed, so that none lies on a rounding edge."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness.studies.li1987.inputs import GEOMETRY, listed_stack, model_of
from harness.studies.pairing import Inputs
from harness.studies.strategies import SEEDS
from pyport.arrays import Doubles
from pyport.programs.li1987.composite import ghost_pair, listed_arrivals, weighted
from pyport.programs.li1987.series import moved

Random = np.random.Generator


def seeded(make: Callable[..., Inputs], *choices: Sequence[Any]) -> st.SearchStrategy[Inputs]:
    """Call ``make`` with a random generator and one item from each of ``choices``."""
    return st.builds(make, SEEDS.map(np.random.default_rng), *map(st.sampled_from, choices))


def geometry(random: Random, kind: str) -> list[float]:
    """Return a survey in which ANGUL's trial angles stay real and under 90 degrees.

    ``near`` has no post-critical ray, ``far`` a head wave, and ``slow`` a floor slower than water.
    """
    offsets = {"near": (5, 50), "far": (260, 330), "slow": (20, 120)}[kind]
    floor = random.uniform(1400, 1500) if kind == "slow" else 1850.0
    lengths = random.uniform([5, 5, 42, 25, offsets[0]], [14, 14, 80, 60, offsets[1]])
    rest = random.uniform([1500, 1.3, 1.3, 0.28, 0.2], [2400, 1.9, 2.2, 0.45, 0.45])
    return [*lengths.tolist(), 1520.0, float(floor), *rest.tolist()]


def pulse(random: Random) -> list[float]:
    """Return a frequency, a phase and a damping."""
    return list(random.uniform([25, -170, 900], [70, 170, 3000]).tolist())


def survey(random: Random, kind: str) -> Inputs:
    """Return a geometry and a pulse."""
    return {"geometry": geometry(random, kind), "pulse": pulse(random)}


def instrument(random: Random) -> Doubles:
    """Return a short response, padded to the listing's 85 samples."""
    return moved(np.hanning(7)[:-1] + random.uniform(-0.2, 0.2, 6), 0, 85)


def scan(
    random: Random,
    near: bool,
    ending: str,
    survey: Sequence[float] = GEOMETRY,
    node: tuple[int, list[int]] | None = None,
    shape: list[float] | None = None,
) -> Inputs:
    """Plant a pulse on the scan's grid. It ends ``exactly`` there, ``early``, or ``never``.

    ``node`` fixes the onset, and the steps of frequency, phase and damping; ``shape``, the pulse.
    """
    shape, response = shape or pulse(random), instrument(random)
    steps = random.integers([30, 2, 15]) * [0.5, 1.0, 1.0]
    if near:
        arrivals, onset = weighted(listed_arrivals(model_of(survey))), random.integers(184, 190)
    else:
        arrivals, onset = ghost_pair(survey[0], survey[5]), random.integers(14, 28)
    if node:
        onset, steps = np.int64(node[0]), np.multiply(node[1], [0.5, 1.0, 1.0])
    recorded = np.convolve(listed_stack(arrivals, shape), response)[:85]
    data = moved(recorded, int(onset), 300 if near else 85)
    if ending != "exactly":
        data += 0.02 * np.abs(data).max() * random.standard_normal(len(data))
    start = [*(shape - steps).tolist(), 0.03 if ending == "early" else 1e-10]
    return {"geometry": list(survey), "data": data, "instrument": response, "start": start}
