"""Cases in which the default solver's thresholds and choices make a difference.

The seeds were found by planting faults, and keeping few cases that show them all. A change to a
generator in ``solver_cases`` needs new seeds; ``seisport audit --only inversion`` shows that.
"""

import numpy as np

from harness.strategies import noise
from harness.studies.cooke1981.solver_cases import (
    Case,
    guessed,
    line,
    picks,
    probed,
    spikes,
    unguessed,
)

PICKS = (7, 18, 27, 28)
SPIKES = (1, 3, 5, 11, 138, 318, 789)
PROBED = (33, 127, 182, 1141)
GUESSED = (0, 1, 3, 5, 11, 25, 43, 58, 59, 109, 172)
UNGUESSED = (1, 34, 80, 91, 116, 132, 941, 1124, 1410, 1924)
LINES = (1, 3, 10, 11, 14, 46)
BEDS = (5, 34, 42, 76, 196)


def guesses() -> dict[str, Case]:
    """Return arguments for ``first_guess``."""
    cases = {f"picks {seed}": picks(seed) for seed in PICKS}
    cases |= {f"spikes {seed}": spikes(seed) for seed in SPIKES}
    spike = {"dt": 0.004, "wavelet": np.ones(1)}
    broad = {"dt": 0.004, "wavelet": np.hanning(7), "background": 2.0}
    cases |= {f"a lobe and {n} samples": broad | {"trace": 0.1 * np.arange(n)} for n in (3, 4)}
    peaks = (0.001, 1 - 1.2e-6, 1 - 1e-6, 1.0)
    return cases | {f"a peak of {peak}": spike | {"trace": peak * np.eye(8)[3]} for peak in peaks}


def _thin_ramp(samples: float) -> Case:
    layers = np.array([[0.0, 0.0413, 0.0413 + 0.004 * samples], [1.0, 1.5, 2.0], [0.0, 40.0, 0.0]])
    wavelet = np.hanning(9) * np.cos(0.9 * np.arange(-4, 5))
    trace = 0.3 * np.pad(wavelet, (7, 14)) + 0.01 * noise(1, 30)
    given = {"solve": ("top", "impedance", "gradient[1]"), "scale": 1.0, "max_iterations": 1}
    return {"trace": trace, "dt": 0.004, "wavelet": wavelet, "guess": layers} | given


def probes() -> dict[str, Case]:
    """Return points at which to evaluate the objective."""
    steep = _thin_ramp(4.0)
    del steep["max_iterations"]
    # The ramp's last step is above zero, but by less than one more fall.
    steep["guess"][2, 1] = -1.5 / (0.004 * 3.5)
    cases = {f"probed {seed}": probed(seed) for seed in PROBED}
    lags, layers = np.arange(-12, 13), np.array([[0.0, 0.009], [1.0, 1.5], [0.0, 0.0]])
    short = {"trace": noise(2, 6), "guess": layers, "solve": ("top",), "moves": np.ones((1, 13))}
    wavelet = np.hanning(25) * np.cos(0.3 * lags)
    cases["a record that ends inside the lobe"] = steep | short | {"wavelet": wavelet}
    return cases | {"a ramp that nearly reaches zero": steep | {"moves": np.zeros((1, 16))}}


def traces() -> dict[str, Case]:
    """Return arguments for ``invert_trace``."""
    cases = {f"guessed {seed}": guessed(seed) for seed in GUESSED}
    cases |= {f"unguessed {seed}": unguessed(seed) for seed in UNGUESSED}
    cases |= {f"a ramp of {samples} samples": _thin_ramp(samples) for samples in (0.5, 1.5)}
    cases["a thin ramp over a thick one"] = _thin_ramp(0.5)
    cases["a thin ramp over a thick one"]["guess"][2, 2] = 5.0
    dead = guessed(1)
    return cases | {"dead": dead | {"trace": 0 * dead["trace"]}}


def lines() -> dict[str, Case]:
    """Return arguments for ``invert_line``."""
    cases = {f"line {seed}": line(seed) for seed in LINES}
    loud = line(1)
    loud["traces"] = 100 * loud["traces"][[0, 0, 0]] * np.array([[0], [1], [0]])
    given = {name: loud[name] for name in loud.keys() - {"scale", "first_trace"}}
    return cases | {"mostly dead, in unknown units": given}
