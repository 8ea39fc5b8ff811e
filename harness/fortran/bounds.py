"""The integer arithmetic in array bounds and text lengths, such as ``MAX(1, 2*N)``."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

# A number, a variable such as "n" or "grid.n", or an operation and its operands.
Expression: TypeAlias = int | str | tuple[Any, ...]
# The lower and upper limit of one axis. None is a limit that is open, or not plain arithmetic.
Bound: TypeAlias = tuple[Expression | None, Expression | None]

OPERATIONS: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: int(a / b),
    "**": lambda a, b: int(a**b),
    "negative": operator.neg,
    "max": max,
    "min": min,
    "abs": abs,
}
INQUIRIES = ("size", "len", "len_trim")


def evaluate(expression: Expression | None, values: Mapping[str, Any]) -> int | None:
    """Return an expression's value, or None if it needs more than is given."""
    if expression is None or isinstance(expression, int):
        return expression
    try:
        return _value(expression, values)
    except (LookupError, TypeError, ValueError, ZeroDivisionError):
        return None


def extents(bounds: Sequence[Bound], values: Mapping[str, Any]) -> list[int | None]:
    """Return the length of each axis, or None where it is open or cannot be worked out."""
    limits = ((evaluate(low, values), evaluate(high, values)) for low, high in bounds)
    return [None if low is None or high is None else max(high - low + 1, 0) for low, high in limits]


def names_in(expression: Expression | None) -> Iterator[str]:
    """Yield the variables that an expression needs."""
    if isinstance(expression, str):
        yield expression
    elif isinstance(expression, tuple):
        for operand in expression[1:]:
            yield from names_in(operand)


def spell_expression(expression: Expression | None) -> str:
    """Return an expression as Fortran, with ``*`` for an open one."""
    if not isinstance(expression, tuple):
        return "*" if expression is None else str(expression).replace(".", "%")
    operation, *operands = expression
    texts = [spell_expression(each) for each in operands]
    if operation[0].isalpha() and operation != "negative":
        return f"{operation}({','.join(texts)})"
    texts = [
        text if text.replace("%", "_").isidentifier() or text.isdigit() else f"({text})"
        for text in texts
    ]
    return f"-{texts[0]}" if operation == "negative" else str(operation.join(texts))


def spell_bounds(bounds: Sequence[Bound]) -> list[str]:
    """Return each axis as Fortran, such as ``0:n``."""
    return [
        "*"
        if low is None or high is None
        else spell_expression(high)
        if low == 1
        else f"{spell_expression(low)}:{spell_expression(high)}"
        for low, high in bounds
    ]


def _value(expression: Expression, values: Mapping[str, Any]) -> int:
    if isinstance(expression, int):
        return expression
    if isinstance(expression, str):
        return int(_variable(expression, values))
    operation, *operands = expression
    if operation not in INQUIRIES:
        return OPERATIONS[operation](*(_value(each, values) for each in operands))
    subject = _variable(operands[0], values)
    if operation == "size":
        shape = np.shape(subject)
        return shape[_value(operands[1], values) - 1] if operands[1:] else math.prod(shape)
    return len(subject.rstrip(" ") if operation == "len_trim" else subject)


def _variable(name: str, values: Mapping[str, Any]) -> Any:
    found: Any = values
    for part in name.split("."):
        found = found[part]
    if found is None:
        raise LookupError(name)
    return found
