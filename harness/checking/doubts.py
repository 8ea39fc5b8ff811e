"""What a pair's cases leave untested, although every one of them agrees."""

import pickle
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from harness.compare.quantities import shares_of_peak
from harness.compare.tolerance import Tolerance

_SHOWN = 3


@dataclass
class _History:
    """One output over the cases."""

    first: bytes
    cases: int = 0
    varied: bool = False
    inexact_integers: bool = False
    # Where it has been other than zero, and where it has stood above the tolerance.
    present: set[tuple[int, ...]] = field(default_factory=set)
    visible: set[tuple[int, ...]] = field(default_factory=set)
    arrays: list[tuple[Any, Any]] = field(default_factory=list)
    # The first note of each cause that a comparison gave.
    notes: dict[str, str] = field(default_factory=dict)


class Doubts:
    """Watches the Fortran's outputs, for those that could hide a wrong port."""

    def __init__(self) -> None:
        self._outputs: dict[str, _History] = {}

    def see(
        self,
        name: str,
        value: Any,
        tolerance: Tolerance,
        error: float,
        notes: Mapping[str, str] | None = None,
    ) -> None:
        """Take in one output of one case, the port's error in it, and the ``Difference.notes``."""
        content = pickle.dumps(np.asarray(value).tolist())
        history = self._outputs.setdefault(name, _History(content))
        history.cases += 1
        for cause, note in (notes or {}).items():
            history.notes.setdefault(cause, note)
        history.varied |= content != history.first
        if error and tolerance.scale != "absolute":
            history.inexact_integers |= np.asarray(value).dtype.kind in "iu"
        if tolerance.scale != "peak" or not tolerance.limit:
            return
        if isinstance(value, str):
            shares = shares_of_peak(value, tolerance)
            history.present.update(shares)
            history.visible.update(at for at, share in shares.items() if share > tolerance.limit)
        elif (values := np.atleast_1d(value)).dtype.kind in "iufc":
            sizes = np.abs(np.where(np.isfinite(values), values, 0.0))
            threshold = tolerance.limit * max(sizes.max(initial=0.0), tolerance.floor)
            history.arrays.append((sizes > 0, sizes > threshold))

    def notes(self) -> list[str]:
        """Describe fixed outputs, unequal integers, and elements that were never judged."""
        fixed = [name for name, each in self._outputs.items() if each.cases > 1 and not each.varied]
        notes = [f"{', '.join(fixed)} never varied, so a constant would pass"] if fixed else []
        if inexact := [name for name, each in self._outputs.items() if each.inexact_integers]:
            notes.append(
                f"the whole numbers in {', '.join(inexact)} differ, though within the tolerance "
                "(a seed, count or index needs a tolerance of 0)"
            )
        hidden = [
            f"{name} at {_some(places)}"
            for name, history in self._outputs.items()
            if (places := _hidden_places(history))
        ]
        if hidden:
            notes.append(
                f"{'; '.join(hidden)} stayed below the tolerance on every case, so zero would "
                'pass there (scale="relative" judges each element)'
            )
        for name, history in self._outputs.items():
            notes += [f"in {name}, {note}" for note in history.notes.values()]
        return notes


def _some(places: list[str]) -> str:
    more = f" and {len(places) - _SHOWN} more" if len(places) > _SHOWN else ""
    return ", ".join(places[:_SHOWN]) + more


def _hidden_places(history: _History) -> list[str]:
    printed = sorted(history.present - history.visible)
    lines = [f"line {line} number {column}" for line, column in printed]
    return [*lines, *map(str, _hidden_elements(history.arrays))]


def _hidden_elements(arrays: list[tuple[Any, Any]]) -> list[list[int]]:
    """Return the indices that were sometimes present and never visible, in cases of any shape."""
    hidden: list[list[int]] = []
    for rank in sorted({present.ndim for present, _ in arrays}):
        alike = [each for each in arrays if each[0].ndim == rank]
        faint = [np.argwhere(present & ~visible) for present, visible in alike]
        indices = np.unique(np.concatenate(faint), axis=0)
        for _, visible in alike:
            inside = (indices < visible.shape).all(axis=1)
            inside[inside] = visible[tuple(indices[inside].T)]
            indices = indices[~inside]
        hidden += indices.tolist()
    return hidden
