"""What a process with one release of SciPy sends back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

# Stands for the output of an alarm where the port ended its process.
CRASH = "crash"


@dataclass(frozen=True)
class Alarm:
    """A reported fault, with the three values of the element that the report names.

    ``failure`` is what the tool says of these inputs when it runs them again. A value that is not
    known is None.
    """

    routine: str
    inputs: Mapping[str, Any]
    message: str
    output: str
    index: tuple[int, ...]
    fortran: Any
    port: Any
    right: Any
    verdict: str
    failure: str

    def __str__(self) -> str:
        inputs = ", ".join(f"{k}={np.asarray(each).tolist()}" for k, each in self.inputs.items())
        values = f"Fortran {self.fortran}, SciPy {self.port}, right {self.right}"
        found = self.message if self.fortran is None else values
        element = f"{self.output}{list(self.index) or ''}"
        return f"{self.verdict}: {self.routine}({inputs}) {element}: {found}"


@dataclass(frozen=True)
class Result:
    """One check of one pair. It ``is_cut_short`` if the clock stopped it."""

    routine: str
    cases: int
    branches: tuple[int, int]
    is_cut_short: bool
    alarms: Sequence[Alarm]

    def __str__(self) -> str:
        reached, reachable = self.branches
        cases = f"{self.cases} cases{' (stopped by the clock)' * self.is_cut_short}"
        return f"{self.routine}: {cases}, {reached} of {reachable} branches"
