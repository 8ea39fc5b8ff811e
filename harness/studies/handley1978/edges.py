"""Fixed inputs on ties and limits, by the name of their pair."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from harness.pair import Inputs
from harness.restored import chain
from harness.studies.edges import Cases
from harness.studies.handley1978 import inputs, models
from pyport.programs.handley1978 import files
from pyport.programs.handley1978.generators import Model

# These fill NOFL10's arrays and PLOTV1's.
_FULLEST = Model(0.0, 50.0, 8.0, 250.0, models.TIMES, 1.0, 0.0, 1)
_NEARLY_FULL = replace(_FULLEST, duration=7.997)
# Its record lasts 17 s.
_LONG_RECORD = replace(models.SWEEP_60, low=5.0, high=25.0)


def _products() -> Cases:
    return {
        "reflections at once": inputs.fields(Model(10, 50, 2.0, 250.0, (0.0,) * 10, 0.0, 0.9, 1)),
        "ramps that overlap by part of a sample": inputs.fields(
            Model(10, 50, 2.003, 250.0, (0.101,) * 10, 1.0015, 0.9, 1)
        ),
    }


def _correlations() -> Cases:
    def case(samples: int, lags: int) -> Inputs:
        return {"samples": samples, "lags": lags, "ramp": 0, "high": 61.3, "seed": 1}

    return {
        "one sample past a block, and an echo on its last": case(256, 255),
        "one sample past a fast length": case(769, 255),
        "a duration that rounds down": case(2001, 9),
    }


def _axes() -> Cases:
    names = files.WEIGHTED_REAL, files.WEIGHTED_IMAGINARY
    return {"no room left": inputs.later_run(_FULLEST, 1, 2.0, "plotv3", *names)} | {
        f"{seconds} s": inputs.later_run(_LONG_RECORD, 1, seconds, "plotv3", *names)
        for seconds in (5.99988, 14.0, 16.0)
    }


def _readings() -> Cases:
    """Return a record with one sample on each side of the floor under which zero is printed."""
    readings = np.fft.rfft([1.0, 1.2e-9, 0.8e-9, 0.0, 0.0, 0.0, 0.0, 0.0])
    rows = "".join(f"{each.real!r} {each.imag!r}\n" for each in readings.tolist())
    text = f"#{'~0123456' * 11}\n{rows}"
    return {
        "faint samples, long label": chain(("analog", "1\n0\n3\n3\n"), files={"DATA.DAT": text})
    }


EDGES: dict[str, Callable[[], Cases]] = {
    "NOFL10": lambda: {"no room left": chain(("nofl10", models.answers(_FULLEST)))},
    "PLOTV1": lambda: {
        "no room left": inputs.later_run(_NEARLY_FULL, 1, 2.0, "plotv1", files.UP, files.REAL)
    },
    "PLOTV3": _axes,
    "ANALOG": _readings,
    "PRODCT": _products,
    "IMSLFT with FFT2 and FFRDR2 (library correlation)": _correlations,
}
