"""Numbers and texts as the bytes that a Fortran variable holds, and back."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.fortran.signature import Scalar, Text, spelling


@dataclass(frozen=True)
class Unreadable:
    """Stands where the Fortran holds what Python has no value for, and says what that is."""

    reason: str


def to_fortran(
    element: Scalar | Text, value: Any, name: str, length: int | None = None
) -> NDArray[Any]:
    """Convert a value, refusing a change that is more than rounding.

    ``length`` is that of a CHARACTER variable; without it, the value's own serves.
    """
    given = np.asarray(value)
    allowed = (
        "SU" if isinstance(element, Text) else "biufc" if element.base == "complex" else "biuf"
    )
    if given.dtype.kind not in allowed and given.size:
        raise ValueError(f"{name.upper()} is {spelling(element)}, and cannot take {value!r:.60}")
    if isinstance(element, Text):
        texts = [each.encode("latin-1") if isinstance(each, str) else each for each in given.flat]
        longest = max(map(len, texts), default=0)
        if length is not None and longest > length:
            raise ValueError(f"{name.upper()} holds {length} characters, not {longest}")
        width = max(longest if length is None else length, 1)
        return np.array([each.ljust(width) for each in texts], f"S{width}").reshape(given.shape)
    if given.dtype == element.code and element.base != "logical":
        return given
    with np.errstate(all="ignore"):
        converted = (given != 0 if element.base == "logical" else given).astype(element.code)
    lost = np.isinf(converted) > np.isinf(given) if element.is_floating else converted != given
    if element.base != "logical" and np.any(lost):
        raise ValueError(
            f"{name.upper()} is {spelling(element)}, and cannot hold {given[lost].flat[0]}"
        )
    return np.asarray(converted)


def from_fortran(element: Scalar | Text, values: NDArray[Any]) -> Any:
    """Return an array, or a plain number, truth value or text. Texts lose their padding."""
    if isinstance(element, Text):
        values = np.asarray(np.strings.rstrip(np.strings.decode(values, "latin-1"), " "))
    elif element.base == "logical":
        values = np.asarray(values != 0)
    return values if values.ndim else values.item()


def same(first: Any, second: Any) -> bool:
    """Tell whether two values are equal in every element. A NaN equals a NaN."""
    if isinstance(first, dict) or isinstance(second, dict):
        alike = (
            isinstance(first, dict) and isinstance(second, dict) and first.keys() == second.keys()
        )
        return alike and all(same(first[key], second[key]) for key in first)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(same, first, second))
    if isinstance(first, np.ndarray | list) or isinstance(second, np.ndarray | list):
        one, other = np.asarray(first), np.asarray(second)
        floating = one.dtype.kind in "fc" and other.dtype.kind in "fc"
        return np.array_equal(one, other, equal_nan=floating)
    return bool(first == second or (first != first and second != second))


def outputs_differ(start: Any, end: Any, other_start: Any, other_end: Any) -> bool:
    """Tell whether two calls gave different outputs, apart from elements that neither wrote."""
    if isinstance(end, dict) and isinstance(other_end, dict):
        first, second = (each if isinstance(each, dict) else {} for each in (start, other_start))
        return any(
            outputs_differ(first.get(key), end[key], second.get(key), other_end.get(key))
            for key in end
        )
    parts = (start, end, other_start, other_end)
    if all(isinstance(each, list) and len(each) == len(end) for each in parts):
        return any(map(outputs_differ, *parts))
    if all(isinstance(each, np.ndarray) and each.shape == end.shape for each in parts):
        differ = (end != other_end) & (end == end)
        return bool((differ & ((start != end) | (other_start != other_end))).any())
    return not same(end, other_end) and not (same(start, end) and same(other_start, other_end))
