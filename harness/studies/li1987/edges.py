"""Fixed inputs on ties and limits, by the name of their pair."""

import math
from collections.abc import Callable

import numpy as np

from harness.pair import Inputs
from harness.restored import chain
from harness.strategies import noise
from harness.studies.edges import Cases
from harness.studies.li1987 import inputs
from harness.studies.li1987.inputs import PULSE, SURVEY
from harness.studies.li1987.stand_ins import as_file


def _changed(**values: float) -> Inputs:
    names = ["ds", "dr", "db", "de", "x0", "v", "v2", "v3", "d2", "d3", "pr2", "pr3"]
    geometry = dict(zip(names, SURVEY, strict=True)) | values
    return {"geometry": list(geometry.values()), "pulse": PULSE}


def _surveys() -> Cases:
    critical = (100.0 - 7.5 - 10.0) * math.tan(math.asin(1520 / 1850))
    return {
        "just short of a head wave": _changed(x0=critical - 0.5),
        "just a head wave": _changed(x0=critical + 0.5),
        "shallow enough for a third multiple": _changed(db=14.0, x0=12.0),
        "no contrast in impedance below": _changed(v3=1850.0, pr3=0.4),
    }


def _scans(near: bool) -> Cases:
    """Plant the pulse on the last nodes of the grid, and one past each limit."""
    first, last = (184, 189) if near else (14, 27)
    nodes = {
        "on the last nodes": (last, [29, 1, 14]),
        "before the first onset": (first - 1, [3, 0, 3]),
        "past every limit": (last + 1, [30, 2, 15]),
        "past the frequencies and phases": (first, [30, 2, 7]),
    }
    wanted = list(nodes)[: 3 if near else 4]
    return {
        name: inputs.scan(np.random.default_rng(4), near, "exactly", SURVEY, nodes[name])
        for name in wanted
    }


def _lone_samples() -> Cases:
    """Return data that are live only at the first onset, where any pulse is accepted."""

    def run(job: str, samples: int, onset: int) -> Inputs:
        files = {"h": as_file(np.ones(1)), "w": as_file(np.eye(samples)[onset])}
        return chain(("airgun", f"{job}\nh\n40 20 1500 2\nw\n"), files=files)

    return {"one far sample": run("1", 85, 14), "one near sample": run("1 NEAR", 300, 184)}


def _grazing() -> Cases:
    height, below = 82.5, math.radians(89.9)
    above = math.asin(1520 / 1850 * math.sin(below))
    geometry = _changed(de=0.2, x0=height * math.tan(above) + 0.4 * math.tan(below))["geometry"]
    return {"grazing a thin bed": {"geometry": geometry, "height": height, "start": 75.0}}


def _flows() -> Cases:
    signature, trace = noise(1, 17), noise(2, 200)
    given = {"trace": trace, "signature": signature, "points": 9, "noises": [1.0, 2.0]}
    return {"a signature that needs a longer transform": given}


EDGES: dict[str, Callable[[], Cases]] = {
    "AI": lambda: {
        "equal S velocities": {"media": [2000.0, 2000.0, 1.5, 2.5, 0.3, 0.3], "angles": [0, 25.0]}
    },
    "AIRGUN job 1": _lone_samples,
    "ANGUL library": _grazing,
    "COMPOS": _surveys,
    "TDELAY": lambda: {"the least delay that counts": {"pulse": PULSE, "delay": 0.0002}},
    "FARSCN": lambda: _scans(near=False),
    "NERSCN": lambda: _scans(near=True),
    "FFT library, in the whole wavelet processing": _flows,
}
