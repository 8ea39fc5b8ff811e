"""Comparison of two arrays, whole or a tile at a time."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from harness.compare.scales import (
    NOTES,
    Difference,
    in_scale,
    notable_change,
    scaled_errors,
    some_numbers,
)
from harness.compare.tolerance import Tolerance

Index = tuple[int, ...]


class _Element(NamedTuple):
    """A pair of elements, with its error or its rating as an example."""

    size: float
    at: Index
    expected: Any
    actual: Any


def magnitudes(values: NDArray[Any]) -> NDArray[Any]:
    """Return absolute values, with 0 for NaN and infinity."""
    wide = values.astype(np.result_type(values, np.float64), copy=False)
    sizes: NDArray[Any] = np.abs(np.where(np.isfinite(wide), wide, 0))
    return sizes


def _at_index(index: Index) -> str:
    return f"at index {list(index)}"


class ArrayComparison:
    """Gathers the first difference of two arrays, the worst, and what the tolerance excused.

    ``name`` words an index. Notes cost time, so they are gathered only ``with_notes``.
    """

    def __init__(
        self,
        tolerance: Tolerance,
        sides: tuple[str, str],
        name: Callable[[Index], str] = _at_index,
        with_notes: bool = False,
    ) -> None:
        self._tolerance, self._sides, self._name = tolerance, sides, name
        self._with_notes = with_notes
        self._error, self._failures = 0.0, 0
        self._first: _Element | None = None
        self._worst: _Element | None = None
        self._excused: dict[str, tuple[int, _Element]] = {}

    def add(
        self,
        origin: Sequence[int],
        expected: NDArray[Any],
        actual: NDArray[Any],
        peak: Callable[[], Any] | None = None,
    ) -> None:
        """Take in a tile that begins at ``origin``. ``peak`` gives the peak, if not the tile's."""
        tolerance = self._tolerance
        first, second = (x.astype(np.result_type(x, np.float64)) for x in (expected, actual))
        finite = np.isfinite(first) & np.isfinite(second)
        are_whole = expected.dtype.kind in "iu" and actual.dtype.kind in "iu"
        all_finite = finite.all()
        with np.errstate(all="ignore"):
            gaps, sizes = np.abs(first - second), np.abs(first)
        if not all_finite:
            gaps, sizes = np.where(finite, gaps, 0.0), magnitudes(first)
        if are_whole:
            # A double cannot tell large integers apart.
            gaps = np.maximum(gaps, expected != actual)
        if all_finite and not gaps.any():
            return
        largest = peak() if peak and tolerance.scale == "peak" else sizes.max()
        errors = scaled_errors(gaps, sizes, largest, tolerance)
        if not all_finite:
            alike = (first == second) | (np.isnan(first) & np.isnan(second))
            errors = np.where(finite | (alike & tolerance.equal_nan), errors, math.inf)

        def element(ratings: NDArray[Any]) -> _Element:
            where = np.unravel_index(ratings.argmax(), ratings.shape)
            at = tuple(int(start + step) for start, step in zip(origin, where, strict=True))
            a, b = (expected, actual) if are_whole else (first, second)
            return _Element(float(ratings[where]), at, a[where].item(), b[where].item())

        self._error = max(self._error, float(errors.max()))
        if (failed := errors > tolerance.limit).any():
            self._failures += int(failed.sum())
            earliest, worst = element(failed), element(errors)
            self._first = min(self._first or earliest, earliest, key=lambda each: each.at)
            self._worst = max(self._worst or worst, worst, key=lambda each: each.size)
        elif self._with_notes:
            notable = gaps > (0.0 if are_whole else notable_change(tolerance) * sizes)
            if count := int(notable.sum()):
                larger = np.where(notable, np.maximum(sizes, magnitudes(second)), math.inf)
                self._excuse("whole" if are_whole else "small", count, element(gaps / larger))

    def _excuse(self, cause: str, count: int, example: _Element) -> None:
        before, old = self._excused.get(cause, (0, example))
        self._excused[cause] = before + count, max(old, example, key=lambda each: each.size)

    def difference(self) -> Difference:
        """Return the verdict."""
        if self._first is None or self._worst is None:
            notes = {
                cause: NOTES[cause].format(
                    numbers=some_numbers(count),
                    share=100 * notable_change(self._tolerance),
                    where=self._worded(example),
                )
                for cause, (count, example) in self._excused.items()
            }
            return Difference(self._error, notes=notes)
        lines = [f"first {self._worded(self._first)}"]
        if self._worst.at != self._first.at:
            lines.append(f"worst {self._worded(self._worst)}")
        if self._failures > 1:
            size = f", by up to {in_scale(self._error, self._tolerance)}"
            lines.append(f"{self._failures} numbers differ{size if self._error < math.inf else ''}")
        return Difference(self._error, "\n  ".join(lines))

    def _worded(self, element: _Element) -> str:
        first, second = self._sides
        return f"{self._name(element.at)}: {first} {element.expected}, {second} {element.actual}"
