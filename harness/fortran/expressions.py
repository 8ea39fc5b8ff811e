"""Expressions as gfortran dumps them, such as ``(+ (* 2 fold:n) 1)``."""

import re
from collections.abc import Iterator

from harness.fortran.bounds import INQUIRIES, OPERATIONS, Expression

# A variable is written after the unit that declares it.
REFERENCE = re.compile(r"[\w.$@]+:([a-z][\w$]*)")
# A type-bound procedure is called as ``type%_vptr%binding``, and its name here is ``%binding``.
SUBROUTINE = re.compile(r"\bCALL (?:\S*(?=%))?(%?[\w$]+) ?(?=\()")
_FUNCTION = re.compile(r"((?:%|(?<![\w$]))[\w$]+)\[\[?(?=\()")
_EXTREME = re.compile(r"_*(max|min|abs)(?:0|_i\d+)?")
_INQUIRY = re.compile(r"_*(?:gfortran_)?([a-z_]+?)\d*")
_BRACKET = re.compile(r"[()\[\] ]")


def tidied(line: str) -> str:
    """Empty the character constants, whose brackets would count, and close up ``a % b``."""
    return re.sub(r"'(?:[^']|'')*'", "''", line).replace(" % ", "%")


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
    if "CALL " not in statement and "[" not in statement:
        return
    starts = [*SUBROUTINE.finditer(statement), *_FUNCTION.finditer(statement)]
    for start in starts:
        yield start[1], [word[1:-1] for word in words(statement[start.end() + 1 :])]


def designated(expression: str) -> tuple[str, str] | None:
    """Return the variable that an expression merely names, and its subscripts."""
    named = REFERENCE.match(expression)
    if named is None or "%" in expression:
        return None
    return named[1], expression[named.end() :]


def parse(expression: str) -> Expression | None:
    """Return a bound or a length as a tree, or None if it is open or not plain arithmetic."""
    try:
        return _parse(expression)
    except LookupError:
        return None


def _parse(expression: str) -> Expression:
    if number := re.fullmatch(r"(-?\d+)(?:_\d+)?", expression):
        return int(number[1])
    if variable := re.fullmatch(rf"{REFERENCE.pattern}((?:%\w+)*)(?:\(FULL\))?", expression):
        return variable[1] + variable[2].replace("%", ".")
    if _FUNCTION.match(expression):
        name, given = next(calls_in(expression))
        operands = [_parse(each) for each in given if each != "(arg not-present)"]
        if name.startswith("__convert_i"):
            return operands[0]
        if extreme := _EXTREME.fullmatch(name):
            return (extreme[1], *operands)
        if (inquiry := _INQUIRY.fullmatch(name)) and inquiry[1] in INQUIRIES:
            return (inquiry[1], *operands)
    elif expression.startswith("(") and len(parts := words(expression[1:])) > 1:
        operation = "negative" if parts[0] == "U-" else parts[0]
        if operation in ("parens", "U+"):
            return _parse(parts[1])
        if operation in OPERATIONS:
            return (operation, *map(_parse, parts[1:]))
    raise LookupError(expression)
