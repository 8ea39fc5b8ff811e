"""Zeros and blanks for the outputs that the Fortran's process would not allocate by itself.

It allocates an argument that is left out only if the declaration gives its size, and takes an
OPTIONAL one that is left out to be absent.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from harness.cases.sampling import Draw, Sampler
from harness.fortran.signature import (
    Argument,
    Derived,
    Procedure,
    Text,
    array_of,
    element_of,
    is_allocated,
)

_TEXT_LENGTH = 80


def with_blanks(values: Mapping[str, Any], draw: Draw | None, sampler: Sampler) -> dict[str, Any]:
    """Add such outputs to some inputs. Without a ``draw``, they are inputs that a user wrote."""
    given = dict(values)
    for number, argument in enumerate(sampler.signature.arguments):
        if argument.name in given or not _needs_blank(argument):
            continue
        may_be_absent = argument.name in sampler.plan.absent
        if may_be_absent and (draw is None or draw.seed >> number % 60 & 1):
            continue
        if argument.settable or (draw and not argument.optional):
            given[argument.name] = _blank(argument, sampler, draw or _as_draw(values, sampler))
    return given


def _needs_blank(argument: Argument) -> bool:
    type_, element, array = argument.type, element_of(argument.type), array_of(argument.type)
    if isinstance(type_, Procedure):
        return False
    if argument.optional or is_allocated(type_):
        return argument.optional
    if isinstance(element, Text) and element.length is None:
        return True
    return array is not None and (array.storage != "explicit" or array.bounds[-1][1] is None)


def _blank(argument: Argument, sampler: Sampler, draw: Draw) -> Any:
    element, array = element_of(argument.type), array_of(argument.type)
    blank: Any = {} if isinstance(element, Derived) else 0
    if isinstance(element, Text):
        blank = " " * _TEXT_LENGTH if element.length is None else ""
    if array is None:
        return blank
    blanks = np.full(sampler.shape(argument.name, array, draw), blank)
    return blanks.tolist() if isinstance(element, Derived) else blanks


def _as_draw(values: Mapping[str, Any], sampler: Sampler) -> Draw:
    """Return a user's inputs with the sizes that their arrays imply."""
    known, longest = dict(values), 1
    for name, value in values.items():
        array = array_of(sampler.types[name])
        for (low, high), extent in zip(
            array.bounds if array else (), np.shape(value), strict=False
        ):
            longest = max(longest, extent)
            if low == 1 and isinstance(high, str):
                known.setdefault(high, extent)
    return Draw({}, longest, 0, values=known)
