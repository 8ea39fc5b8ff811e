"""The inlines and crosslines that a pass over a file finds."""

import numpy as np

from pyport.io.segy_su.headers import LineBytes, line_numbers
from pyport.io.source import Block


class LineRanges:
    """The least and greatest numbers so far, and the step that all the others keep to."""

    def __init__(self, places: LineBytes) -> None:
        self._places = places
        self._ends = np.empty((0, 2), np.int64)
        self._steps = np.zeros(2, np.int64)

    def add(self, block: Block) -> None:
        """Count one more block. A trace with zeros for both numbers states none."""
        if (numbers := line_numbers(block.headers, self._places)) is None:
            return
        numbers = np.vstack([self._ends, numbers[numbers.any(axis=1)]])
        self._steps = np.gcd(self._steps, np.gcd.reduce(numbers - numbers[0]))
        self._ends = np.array([numbers.min(axis=0), numbers.max(axis=0)])

    def described(self) -> list[str]:
        """Return the inlines and the crosslines in words, or nothing if the file states none."""
        if not self._ends.size:
            return []
        return [
            f"{low}" + f" to {high}" * (high > low) + f" in steps of {step}" * (step > 1)
            for (low, high), step in zip(self._ends.T.tolist(), self._steps.tolist(), strict=True)
        ]
