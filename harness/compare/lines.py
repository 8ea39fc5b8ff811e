"""A text of any size as blocks of lines, with what compilers spell differently written one way.

This is the first step of reading printed output. It blanks what is to be ignored, writes repeat
counts out, and gives namelists one spelling. No block is much over half a million characters:
gfortran prints a whole array on one line, so a long line comes in pieces.
"""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from pyport.errors import InputError

# Gives a text from its start, in chunks with plain line feeds, as often as it is called.
Text = Callable[[], Iterable[str]]

BLOCK_LINES = 512
PIECE = 2**18
# A pattern to ignore needs its line whole.
LONGEST_WHOLE_LINE = 2**23
# Stands for a namelist's quotes. It is a blank, yet shows what 3*'a b' repeats.
_STRING_MARK = "\v"

# After a value, but not inside "0.1E 02"; or before the sign of a field that touches.
_BETWEEN_VALUES = re.compile(r"(?<=[^\sEeDd])(?=\s)|(?<=,)|(?<=\d)(?=-\d*\.)")
_REPEAT = re.compile(
    r"""(?<![^\s,=])([1-9]\d{0,8})\*
    ( [+-]?(?:\.?\d[\d.]*(?:[EeDdQq]?[+-]?\d+)?|NaN|Infinity|Inf) | [TF] | \.TRUE\. | \.FALSE\.
    | \([^()]{1,100}\) | "[^"]{0,999}" | '[^']{0,999}' | \v[^\v]{0,999}\v )(?![^\s,/])""",
    re.VERBOSE | re.ASCII,
)
_GROUP_START = re.compile(r"\s*[&$](?!end\b)([a-z]\w*)(?=\s*$|\s+[a-z][\w%(),:]*\s*=)", re.I)
_GROUP_PART = re.compile(
    r"""(?P<string>"[^"]*"|'[^']*')
    | (?P<name>(?<![\w.])[a-z][\w%(),:]*(?=\s*=))
    | (?P<logical>\.true\.|\.false\.)
    | (?P<end>(?<![^\s,])/(?!\S)|[&$]end\b|\$\s*$)
    | ,(?!\s*,)""",
    re.VERBOSE | re.IGNORECASE,
)


@dataclass(frozen=True)
class Block:
    """Consecutive lines: their numbers in the file, as they stand there, and as they are read.

    If ``runs_on``, the last is a piece of a line that the next block continues.
    """

    numbers: Sequence[int]
    originals: Sequence[str]
    lines: Sequence[str]
    runs_on: bool = False


def text_of(content: str) -> Text:
    """Wrap a text that is in memory."""
    plain = content.replace("\r\n", "\n").replace("\r", "\n") if "\r" in content else content
    return lambda: (plain[start : start + PIECE] for start in range(0, len(plain), PIECE))


def blocks(text: Text, ignore: Sequence[str] = ()) -> Iterator[Block]:
    """Read a text in blocks. Two texts with the same lines are divided at the same lines."""
    held: list[tuple[int, str, str]] = []
    size = 0
    for number, original, line, runs_on in _read_lines(text, ignore):
        held.append((number, original, line))
        size += len(line)
        if runs_on or size > PIECE or len(held) == BLOCK_LINES:
            yield _block(held, runs_on)
            held, size = [], 0
    if held:
        yield _block(held, False)


def _block(held: list[tuple[int, str, str]], runs_on: bool) -> Block:
    numbers, originals, lines = zip(*held, strict=True)
    return Block(numbers, originals, lines, runs_on)


def _read_lines(text: Text, ignore: Sequence[str]) -> Iterator[tuple[int, str, str, bool]]:
    """Yield each line or piece: its number, its original, its reading and whether it runs on."""
    patterns = [re.compile(each) for each in ignore]
    number, in_namelist = 1, False
    for originals, runs_on in _split(text):
        if runs_on and patterns:
            raise InputError(
                f"line {number} has over {LONGEST_WHOLE_LINE} characters, "
                "which is too long for a pattern to ignore"
            )
        for at, original in enumerate(originals, number):
            line = original
            if patterns:
                line = _masked(line, patterns)
                if not line.strip() and original.strip():
                    continue
            if in_namelist or "&" in line or "$" in line:
                line, in_namelist = _namelist_line(line, in_namelist)
            if len(line) <= PIECE and "*" not in line:
                yield at, original, line, runs_on
                continue
            for piece, is_last in _pieces(_written_out(line)):
                shown = original if len(original) <= PIECE else piece
                yield at, shown, piece, runs_on or not is_last
        number += 0 if runs_on else len(originals)


def _split(text: Text) -> Iterator[tuple[list[str], bool]]:
    """Yield whole lines with False, or the next part of one huge line with True."""
    rest = ""
    for chunk in text():
        lines = chunk.split("\n")
        lines[0] = rest + lines[0]
        rest = lines.pop()
        yield lines, False
        if len(rest) > LONGEST_WHOLE_LINE + PIECE:
            end = _end_of_value(rest, LONGEST_WHOLE_LINE)
            yield [rest[:end]], True
            rest = rest[end:]
    if rest:
        yield [rest], False


def _end_of_value(line: str, near: int) -> int:
    found = _BETWEEN_VALUES.search(line, near, near + PIECE // 4)
    return found.start() if found else near


def _pieces(parts: Iterable[str]) -> Iterator[tuple[str, bool]]:
    """Join the parts of a line, and cut it between values. The last piece comes with True."""
    held = ""
    for part in parts:
        held += part
        while len(held) > PIECE + PIECE // 4:
            end = _end_of_value(held, PIECE)
            yield held[:end], False
            held = held[end:]
    yield held, True


def _written_out(line: str) -> Iterator[str]:
    """Yield a line in parts, with "3*1.5" as "1.5 1.5 1.5". A count may be many millions."""
    done = 0
    for repeat in _REPEAT.finditer(line) if "*" in line else ():
        yield line[done : repeat.start()] + repeat[2]
        another = " " + repeat[2]
        at_once = 1 + PIECE // len(another)
        full, rest = divmod(int(repeat[1]) - 1, at_once)
        if full:
            yield from itertools.repeat(another * at_once, full)
        yield another * rest
        done = repeat.end()
    yield line[done:]


def _masked(line: str, patterns: Sequence[re.Pattern[str]]) -> str:
    spans = [
        match.span("ignored" if "ignored" in pattern.groupindex else 0)
        for pattern in patterns
        for match in pattern.finditer(line)
    ]
    parts, done = [], 0
    for start, end in sorted(spans):
        if end > done:
            parts += [line[done:start], " " * (end - max(start, done))]
            done = end
    return "".join(parts) + line[done:]


def _namelist_line(line: str, inside: bool) -> tuple[str, bool]:
    """Spell a line of a namelist one way, and tell whether its group is still open after it.

    Compilers differ in the marks that open and close a group, in the case of names, in commas and
    in the quotes round strings. Every character keeps its column.
    """
    opening = ""
    if start := _GROUP_START.match(line):
        opening, line = start[0].upper().replace("$", "&"), line[start.end() :]
    elif not inside:
        return line, False
    is_open = True

    def respell(part: re.Match[str]) -> str:
        nonlocal is_open
        match part.lastgroup:
            case "string":
                return f"{_STRING_MARK}{part[0][1:-1]}{_STRING_MARK}"
            case "name":
                return part[0].upper()
            case "logical":
                return part[0][1].upper().ljust(len(part[0]))
            case "end":
                is_open = False
                return "/".ljust(len(part[0]))
        return " "

    return opening + _GROUP_PART.sub(respell, line), is_open
