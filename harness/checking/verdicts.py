"""The result of checking a pair."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from harness.cases.case import FIXED, GENERATED, STARTS, Inputs
from harness.compare.tolerance import Tolerance


@dataclass(frozen=True)
class Fault:
    """Failures that seem to have one cause.

    Attributes
    ----------
    output, error
        The output that is most wrong, and its worst error. That is infinite if it is no number.
    cases, share
        How many cases failed so, and the share of the evenly drawn ones that did.
    inputs, message
        A simple input on which the error is still large, and what goes wrong there.
    lines
        The Fortran lines that these cases run and hardly any others do, as ``"file:first-last"``.
    nearer
        The side that is nearer to the Fortran with wider reals, if that could be told.
    """

    output: str
    error: float
    cases: int
    share: float | None
    inputs: Inputs
    message: str
    lines: tuple[str, ...] = ()
    nearer: str = ""


@dataclass(frozen=True)
class Check:
    """The result of one pair.

    Attributes
    ----------
    name, provenance
        The pair's name, and its routine's provenance.
    reconstructed
        The reconstructed routines that it calls.
    oracle
        ``"live"`` or ``"recorded"``.
    cases
        How many inputs were compared.
    error, tolerance
        Those of the output that came nearest to its tolerance, or went furthest past it.
    outputs
        The worst error and the tolerance of each output.
    failure
        What went wrong, and on which input. It is empty for a pass.
    notes
        What could hide a wrong port, such as an output that never varied.
    branches
        For ``source.pair``: how many blocks of the Fortran ran, and how many it can reach.
    apart
        How many further cases could not be judged, by the reason.
    faults
        The failures, grouped by their cause.
    points
        For each case, its single numbers, its error, and ``"agrees"``, ``"apart"`` or ``"fails"``.
    """

    name: str
    provenance: str
    reconstructed: tuple[str, ...]
    oracle: str
    cases: int
    error: float
    tolerance: Tolerance | None
    outputs: Mapping[str, tuple[float, Tolerance]]
    failure: str
    seconds: float
    notes: tuple[str, ...] = ()
    branches: tuple[int, int] | None = None
    apart: Mapping[str, int] = field(default_factory=dict)
    faults: tuple[Fault, ...] = ()
    points: Sequence[tuple[Mapping[str, float], float, str]] = field(default=(), repr=False)

    @property
    def passed(self) -> bool:
        """Whether every sample of every case agreed."""
        return not self.failure


def describe(name: str, inputs: Inputs, shrunk: bool = False) -> str:
    """Return a case's inputs as lines to print."""
    shown = {key: value for key, value in inputs.items() if key not in (STARTS, FIXED)}
    with np.printoptions(threshold=40, precision=17, floatmode="unique", linewidth=100):
        lines = [f"  {key} = {_shortened(repr(value))}" for key, value in shown.items()]
    heading = "shrunk input:" if shrunk and name == GENERATED else f"input ({name}):"
    return "\n".join([heading, *lines])


def _shortened(text: str) -> str:
    return text if len(text) <= 1600 else f"{text[:600]} ... {text[-1000:]}"
