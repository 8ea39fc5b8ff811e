"""Expressions as gfortran dumps them, such as ``(+ (* 2 fold:n) 1)``."""

import re
from collections.abc import Callable, Iterator, Mapping

# A variable is written after the unit that declares it.
REFERENCE = re.compile(r"[\w.$@]+:([a-z][\w$]*)")
_FUNCTION = re.compile(r"([\w$]+)\[\[?(?=\()")
_EXTREME = re.compile(r"_*(max|min|abs)(?:0|_i\d+)?")
_BRACKET = re.compile(r"[()\[\] ]")


def without_texts(line: str) -> str:
    """Empty the character constants, whose brackets would otherwise count."""
    return re.sub(r"'(?:[^']|'')*'", "''", line)


def words(text: str) -> list[str]:
    """Split at the blanks outside brackets, and stop at a bracket that closes nothing."""
    found, depth, start, end = [], 0, 0, len(text)
    for mark in _BRACKET.finditer(text):
        depth += (mark[0] in "([") - (mark[0] in ")]")
        if depth < 0:
            end = mark.start()
            break
        if depth == 0 and mark[0] == " ":
            found.append(text[start : mark.start()])
            start = mark.end()
    return [word for word in [*found, text[start:end]] if word]


def calls_in(statement: str) -> Iterator[tuple[str, list[str]]]:
    """Yield the name and the actual arguments of each subroutine or function that it calls."""
    starts = [*re.finditer(r"\bCALL ([\w$]+) ", statement), *_FUNCTION.finditer(statement)]
    for start in starts:
        yield start[1], [word[1:-1] for word in words(statement[start.end() + 1 :])]


def designated(expression: str) -> tuple[str, str] | None:
    """Return the variable that an expression merely names, and its subscripts."""
    named = REFERENCE.match(expression)
    if named is None or " % " in expression:
        return None
    return named[1], expression[named.end() :]


def infix(expression: str) -> str | None:
    """Rewrite an array bound as Fortran, or return None if it is not plain arithmetic."""
    try:
        return str(_fold(expression, _as_text))
    except LookupError:
        return None


def evaluate(
    expression: str, values: Mapping[str, int], shapes: Mapping[str, tuple[int, ...]]
) -> int | None:
    """Return the value of an array bound, or None if it needs more than is given."""

    def apply(operation: str, operands: list[int | str]) -> int | str:
        if operation == "name":
            return values.get(str(operands[0]), operands[0])
        if operation == "size":
            shape, size = shapes[str(operands[0])], 1
            for extent in [shape[int(operands[1]) - 1]] if operands[1:] else shape:
                size *= extent
            return size
        if any(isinstance(each, str) for each in operands):
            raise LookupError(operands)
        return _ARITHMETIC[operation](*operands)

    try:
        value = _fold(expression, apply)
    except (LookupError, ZeroDivisionError):
        return None
    return value if isinstance(value, int) else None


_ARITHMETIC: dict[str, Callable[..., int]] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: int(a / b),
    "**": lambda a, b: int(a**b),
    "U-": lambda a: -a,
    "max": max,
    "min": min,
    "abs": abs,
}


def _as_text(operation: str, operands: list[int | str]) -> str:
    texts = [str(each) for each in operands]
    if operation == "name":
        return texts[0]
    if operation.isalpha():
        return f"{operation}({','.join(texts)})"
    if operation not in _ARITHMETIC:
        raise LookupError(operation)
    texts = [text if re.fullmatch(r"\w+", text) else f"({text})" for text in texts]
    return f"-{texts[0]}" if operation == "U-" else operation.join(texts)


def _fold(expression: str, apply: Callable[[str, list[int | str]], int | str]) -> int | str:
    if number := re.fullmatch(r"(-?\d+)(?:_\d+)?", expression):
        return int(number[1])
    if (variable := designated(expression)) and variable[1] in ("", "(FULL)"):
        return apply("name", [variable[0]])
    if _FUNCTION.match(expression):
        name, given = next(calls_in(expression))
        operands = [_fold(each, apply) for each in given if each != "(arg not-present)"]
        if name.startswith("__convert_i"):
            return operands[0]
        if extreme := _EXTREME.fullmatch(name):
            return apply(extreme[1], operands)
        if name == "size":
            return apply(name, operands)
    elif expression.startswith("(") and len(parts := words(expression[1:])) > 1:
        operands = [_fold(each, apply) for each in parts[1:]]
        return operands[0] if parts[0] in ("parens", "U+") else apply(parts[0], operands)
    raise LookupError(expression)
