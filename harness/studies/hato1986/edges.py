"""Fixed inputs on limits and dead data, by the name of their pair."""

from collections.abc import Callable

import numpy as np

from harness.pair import Inputs
from harness.restored import chain
from harness.strategies import noise
from harness.studies.edges import Cases
from harness.studies.hato1986.decks import answers
from pyport._checks import Doubles
from pyport.programs.hato1986.files import series_text


def _hoprep(lines: list[object], **series: Doubles) -> Inputs:
    files = {f"{name}.FIL": series_text(values, 0.004) for name, values in series.items()}
    return chain(("hoprep", answers(lines)), files=files)


def _sizes() -> Cases:
    most, one, rows = (600, 0.004), (1, 0.004), noise(5, (2, 600))
    fullest: list[object] = [
        "N",
        "N",
        "Y",
        (125, 0.004, 5, 10, 50, 60, 1),
        "N",
        "Y",
        most,
        "N",
        "N",
    ]
    fullest += ["Y", 1, (3, 0.004), 512, 0.02, 1, 0.1, "N"]
    least = [*"NNNN", "Y", one, *"NNN", "Y", (*one, 0.5)]
    wide = "".join(f"{n} {a:.4f} {b:.4f}\n" for n, (a, b) in enumerate(rows.T[:30]))
    deck: list[object] = ["N", "Y", "R.FIL", (7, 9, 0.004, 2), *"NNNNNNN"]
    return {
        "three columns": chain(("hoprep", answers(deck)), files={"R.FIL": wide}),
        "full arrays": _hoprep(fullest, KREF=rows[0]),
        "one sample": _hoprep(least, KAREF=rows[1]),
    }


def unusual_values() -> Cases:
    """Return runs of HOPREP whose inputs lose digits if they are restated in the wrong notation."""
    deck: list[object] = ["N", "Y", "R.FIL", (1, 20, 0.004, 2), *"NNNNNNN"]
    faint = "".join(f" {0.0:15.7f}{value:15.7E}\n" for value in 1e-18 * (1 + np.arange(20) / 5))
    return {
        "a large mean": _hoprep(deck, R=1000.0 + noise(6, 20)),
        "faint values": chain(("hoprep", answers(deck)), files={"R.FIL": faint}),
    }


def _overlaps() -> Cases:
    early, late = np.array([1.0, 0.1, 0.0, 0.2, 0.0]), np.array([0.1, 0.0, 0.2, 0.0, 0.0, -1.0])
    return {
        "the latest shift": {"trace": late, "other": early},
        "the earliest shift": {"trace": early, "other": late},
    }


def _wavelets() -> Cases:
    wavelets = {
        "zeros near the circle": np.convolve([1.0, 0.8], [0.8, -1.0]),
        "faint": 1e-10 * np.array([1.0, 2.0]),
        "ends at rounding level": np.array([1e-250, 1.0, 2.5, 1.0, 1e-200, 0.0]),
    }
    return {name: {"wavelet": wavelet} for name, wavelet in wavelets.items()}


EDGES: dict[str, Callable[[], Cases]] = {
    "HOPREP": _sizes,
    "SIMLR86": _overlaps,
    "WTRAN86": lambda: {"dead": {"wavelet": np.zeros(4), "percent": 0.0}},
    "MNORM86, and the phase compensator": lambda: {
        "unit energy": {"wavelet": np.array([0.5, 0.5, 0.5, -0.5]), "points": 4},
    },
    "WTRAN86 twice, and three minimum-phase methods": _wavelets,
}
