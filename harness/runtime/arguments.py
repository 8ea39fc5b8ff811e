"""Works out the size of each argument of a call, from its declaration and from what is given."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from harness.fortran.bounds import evaluate, extents
from harness.fortran.signature import (
    Argument,
    Array,
    Polymorphic,
    Reference,
    Scalar,
    Signature,
    Text,
    Type,
    array_of,
    declaration,
    element_of,
    is_allocated,
    spelling,
)
from harness.runtime.memory import Shape, shaped
from harness.runtime.values import to_fortran


class Sizes:
    """The sizes of one call.

    ``whole`` returns a variable's value as the Fortran will see it: from the state, or with the
    default values of the components that were left out.
    """

    def __init__(
        self, signature: Signature, given: Mapping[str, Any], whole: Callable[[str], Any]
    ) -> None:
        self.values = dict(given)
        by_name = {each.name: each for each in signature.arguments}
        sized = [
            each
            for each in (*signature.arguments, *filter(None, [signature.result]))
            if each.size_names
        ]
        for each in sized:
            self._infer_from(each, by_name)
        for each in sized:
            for name in each.size_names:
                root = name.partition(".")[0]
                type_ = by_name[root].type if root in by_name else None
                if type_ is None or root != name:
                    self.values[root] = whole(root)
                elif isinstance(type_, Scalar) and name not in self.values:
                    raise ValueError(
                        f"give {name.upper()}, the size of {declaration(each.name, each.type)}"
                    )
                elif isinstance(type_, Scalar):
                    to_fortran(type_, self.values[name], name)

    def settle(self, argument: Argument, value: Any) -> tuple[Type, int]:
        """Return an argument's type with numbers for its sizes, and the elements that it declares.

        An argument that is left out has the value None.
        """
        type_, name = argument.type, argument.name
        element = type_.element if isinstance(type_, Array) else type_
        if isinstance(text := element_of(type_), Text) and text.length_at is None:
            element = Text(self._length(argument, text, value))
            if isinstance(type_, Reference):
                return Reference(element), 0
        if (
            isinstance(type_, Polymorphic)
            and isinstance(type_.data, Array)
            and value is None
            and not type_.allocatable
        ):
            raise ValueError(f"give {name.upper()}, since its declaration does not say its size")
        if not isinstance(type_, Array):
            if (
                value is not None
                and isinstance(type_, Scalar | Text)
                and not np.isscalar(value)
                and np.size(value) != 1
            ):
                raise ValueError(f"{name.upper()} is a scalar, but has the shape {np.shape(value)}")
            return element, 0
        if is_allocated(type_):
            return Array(element, type_.bounds, type_.storage), 0
        declared = extents(type_.bounds, self.values)
        if value is None:
            shape = self._declared_shape(argument, declared)
            self.values[name] = np.broadcast_to(0, shape)
            return shaped(element, shape), 0
        shape = _shape(value) or (1,) * (type_.storage == "explicit")
        if type_.storage == "explicit":
            return shaped(element, shape), _room(argument, declared, shape)
        if len(shape) != len(type_.bounds):
            raise ValueError(f"{declaration(name, type_)} cannot take the shape {shape}")
        return shaped(element, shape), 0

    def _infer_from(self, argument: Argument, by_name: Mapping[str, Argument]) -> None:
        """Take N from the array that is given for X(N)."""
        array = array_of(argument.type)
        if array is None or argument.name not in self.values:
            return
        shape = _shape(self.values[argument.name])
        if len(shape) == len(array.bounds):
            for (low, high), extent in zip(array.bounds, shape, strict=True):
                if low == 1 and isinstance(high, str) and high in by_name:
                    self.values.setdefault(high, extent)

    def _length(self, argument: Argument, text: Text, value: Any) -> int:
        if (length := evaluate(text.length, self.values)) is not None:
            return max(length, 0)
        if value is None:
            raise _unsized(argument)
        return max(
            (len(each) for each in np.ravel(value) if isinstance(each, str | bytes)), default=0
        )

    def _declared_shape(self, argument: Argument, declared: list[int | None]) -> Shape:
        if None in declared:
            raise _unsized(argument)
        return tuple(each or 0 for each in declared)


def _unsized(argument: Argument) -> ValueError:
    if argument.name == "result":
        return ValueError("the size of its result cannot be worked out from its declaration")
    spelt = f"{spelling(argument.type)} {declaration(argument.name, argument.type)}"
    return ValueError(f"give {argument.name.upper()}, since {spelt} does not say its size")


def _shape(value: Any) -> Shape:
    return value.shape if isinstance(value, np.ndarray) else np.array(value, dtype=object).shape


def _room(argument: Argument, declared: list[int | None], shape: Shape) -> int:
    """Return the declared number of elements, refusing a shape that would be misread."""
    size = math.prod(each or 0 for each in declared)
    leading = zip(declared[:-1], shape, strict=False) if len(shape) > 1 else ()
    crooked = len(shape) == len(declared) and any(a not in (None, 1, b) for a, b in leading)
    # Old code often declares more than it uses, as X(1000). The guards then watch the rest.
    if crooked or (argument.size_names and math.prod(shape) < size):
        sizes = ", ".join("*" if each is None else str(each) for each in declared)
        spelt = declaration(argument.name, argument.type)
        raise ValueError(f"{spelt} is ({sizes}) here, but has the shape {shape}")
    return size
