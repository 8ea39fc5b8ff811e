"""An inversion and its background against the log at a well."""

# Unported module: no listing has this.

from dataclasses import dataclass

import numpy as np
from scipy import fft

from pyport.arrays import Doubles


@dataclass(frozen=True)
class Agreement:
    """The rms difference of ln impedance from a log's, and their correlation."""

    error: float
    correlation: float

    @classmethod
    def of(cls, impedance: Doubles, log: Doubles, dt: float, highest: float) -> "Agreement":
        """Compare from 0 to ``highest`` hertz, since no inversion sees the log's finest beds."""
        count = max(round(2 * highest * dt * len(log)), 2)
        ours, theirs = fft.dct(np.log([impedance, log]), norm="ortho")[:, :count]
        # The first term is the mean.
        sizes = float(np.linalg.norm(ours[1:]) * np.linalg.norm(theirs[1:]))
        return cls(
            error=float(np.linalg.norm(ours - theirs)) / len(log) ** 0.5,
            correlation=float(ours[1:] @ theirs[1:]) / sizes if sizes > 1e-12 else 0.0,
        )

    def __str__(self) -> str:
        return f"error {self.error:.1%}, correlation {self.correlation:.2f}"


@dataclass(frozen=True)
class WellCheck:
    """A log, the background and the result at its trace, at the ``times`` that are compared.

    ``index`` is the trace's, if the well's place is known.
    """

    name: str
    index: int | None
    times: Doubles
    log: Doubles
    background: Doubles
    result: Doubles
    highest: float

    def agreement(self, impedance: Doubles) -> Agreement:
        """Compare the background or the result with the log."""
        return Agreement.of(impedance, self.log, self.times[1] - self.times[0], self.highest)
