"""Python values as the bytes that a Fortran variable holds, and back."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.fortran import expressions
from harness.fortran.declarations import Symbol

Shape = tuple[int, ...]


def to_fortran(symbol: Symbol, value: Any, length: int | None = None) -> NDArray[Any]:
    """Convert a value, refusing a change that is more than rounding.

    ``length`` is that of a CHARACTER variable; without it, the value's own serves.
    """
    name, given = symbol.name.upper(), np.asarray(value)
    allowed = {"character": "SU", "complex": "biufc"}.get(symbol.type, "biuf")
    if given.dtype.kind not in allowed:
        raise ValueError(f"{name} is {symbol.spelling()}, and cannot take {value!r:.60}")
    if symbol.type == "character":
        texts = [each.encode("latin-1") if isinstance(each, str) else each for each in given.flat]
        longest = max(map(len, texts), default=0)
        if length is not None and longest > length:
            raise ValueError(f"{name} holds {length} characters, not {longest}")
        width = max(longest if length is None else length, 1)
        return np.array([each.ljust(width) for each in texts], f"S{width}").reshape(given.shape)
    with np.errstate(all="ignore"):
        converted = (given != 0 if symbol.type == "logical" else given).astype(symbol.dtype())
    lost = converted != given if symbol.type == "integer" else np.isinf(converted) > np.isinf(given)
    if np.any(lost):
        raise ValueError(f"{name} is {symbol.spelling()}, and cannot hold {given[lost].flat[0]}")
    return np.asarray(converted)


def from_fortran(symbol: Symbol, values: NDArray[Any] | None) -> Any:
    """Return an array, or a plain number, truth value or text. Texts lose their padding."""
    if values is None:
        return None
    if symbol.type == "character":
        values = np.asarray(np.strings.rstrip(np.strings.decode(values, "latin-1"), " "))
    elif symbol.type == "logical":
        values = np.asarray(values != 0)
    return values if values.ndim else values.item()


def extents(
    symbol: Symbol, integers: Mapping[str, int], shapes: Mapping[str, Shape]
) -> list[int | None]:
    """Return the declared length of each axis, or None where the caller decides it."""
    found: list[int | None] = []
    for pair in symbol.bounds:
        low, high = (expressions.evaluate(each, integers, shapes) for each in pair)
        found.append(None if low is None or high is None else max(high - low + 1, 0))
    if symbol.ends_in_one and symbol.has("DUMMY"):
        found[-1] = None
    return found
