"""A text of any size as blocks of lines, with what compilers spell differently written one way.

This is the first step of reading printed output. It blanks what is to be ignored, writes repeat
counts out, and gives namelists one spelling. No block is much over half a million characters:
gfortran prints a whole array on one line, so a long line comes in pieces.
"""

import bisect
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from pyport.errors import InputError

# Gives a text from its start, in chunks with plain line feeds, as often as it is called.
Text = Callable[[], Iterable[str]]

BLOCK_LINES = 1024
PIECE = 2**18
# A pattern to ignore needs its line whole.
LONGEST_WHOLE_LINE = 2**23
# Stands for a namelist's quotes. It is a blank, yet shows what 3*'a b' repeats.
_STRING_MARK = "\v"
ANY_DIGIT = str.maketrans("123456789", "0" * 9)
# The later steps use these characters as marks, so they must not come from the text.
_RESERVED = {
    "\0": "\N{SYMBOL FOR NULL}",
    "\x01": "\N{SYMBOL FOR START OF HEADING}",
    **dict.fromkeys("\x1d\x1e\x1f", " "),
}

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

    @cached_property
    def text(self) -> str:
        """The lines as they are read, joined."""
        return "\n".join(self.lines)

    @cached_property
    def shapes(self) -> list[str]:
        """Each line with every digit as 0."""
        return self.text.translate(ANY_DIGIT).split("\n")

    @cached_property
    def distinct_shapes(self) -> str:
        """Each shape once, joined. Most blocks have few, and much can be told from them alone."""
        return "\n".join(dict.fromkeys(self.shapes))


def text_of(content: str) -> Text:
    """Wrap a text that is in memory."""
    plain = content.replace("\r\n", "\n").replace("\r", "\n") if "\r" in content else content
    return lambda: (plain[start : start + PIECE] for start in range(0, len(plain), PIECE))


def blocks(text: Text, ignore: Sequence[str] = ()) -> Iterator[Block]:
    """Read a text in blocks. Two texts with the same lines are divided at the same lines."""
    numbers: list[int] = []
    originals: list[str] = []
    lines: list[str] = []
    for part in _rewritten(text, ignore):
        numbers += part.numbers
        originals += part.originals
        lines += part.lines
        start = 0
        while start < len(lines):
            end = _end_of_block(lines, start)
            if end > len(lines) and not part.runs_on:
                break
            rows, runs_on = slice(start, end), part.runs_on and end >= len(lines)
            yield Block(numbers[rows], originals[rows], lines[rows], runs_on)
            start = end
        del numbers[:start], originals[:start], lines[:start]
    if lines:
        yield Block(numbers, originals, lines)


def _end_of_block(lines: list[str], start: int) -> int:
    """Return where the block from ``start`` ends, which is past these lines if it is not full."""
    rows = lines[start : start + BLOCK_LINES]
    if sum(map(len, rows)) <= PIECE:
        return start + BLOCK_LINES
    return start + 1 + bisect.bisect_right(list(itertools.accumulate(map(len, rows))), PIECE)


def _rewritten(text: Text, ignore: Sequence[str]) -> Iterator[Block]:
    """Yield the lines as they are to be read, in parts of any length."""
    patterns = [re.compile(each) for each in ignore]
    first, in_namelist, continues = 1, False, False
    for originals, runs_on in _split(text):
        is_part = bool(originals) and (runs_on or continues)
        if is_part and any(each.search(originals[0]) for each in patterns):
            raise InputError(
                f"a pattern to ignore matches in line {first}, which is too long for that: "
                f"it has over {LONGEST_WHOLE_LINE} characters"
            )
        continues = runs_on if originals else continues
        part = Block(range(first, first + len(originals)), originals, originals, runs_on)
        first += 0 if runs_on else len(originals)
        if patterns:
            part = _without_ignored(part, patterns)
        if any(each in part.text for each in _RESERVED):
            part = replace(part, lines=part.text.translate(str.maketrans(_RESERVED)).split("\n"))
        if "," in part.text:
            # A list may be wrapped before a comma. A CSV file's first comma has no blank before it.
            part = replace(part, lines=f"\n{part.text}".replace("\n ,", "\n  ").split("\n")[1:])
        if in_namelist or "&" in part.text or "$" in part.text:
            lines = list(part.lines)
            for row, line in enumerate(lines):
                lines[row], in_namelist = _namelist_line(line, in_namelist)
            part = replace(part, lines=lines)
        if "*" in part.text or max(map(len, part.lines), default=0) > PIECE:
            yield from _in_pieces(part)
        else:
            yield part


def _without_ignored(part: Block, patterns: Sequence[re.Pattern[str]]) -> Block:
    """Blank what the patterns match, and drop the lines that this empties."""
    lines = [_masked(line, patterns) for line in part.lines]
    kept = [
        bool(new.strip() or not old.strip()) for old, new in zip(part.lines, lines, strict=True)
    ]
    return Block(
        list(itertools.compress(part.numbers, kept)),
        list(itertools.compress(part.originals, kept)),
        list(itertools.compress(lines, kept)),
        part.runs_on,
    )


def _in_pieces(part: Block) -> Iterator[Block]:
    """Write out the repeat counts, and cut the lines that are then too long."""
    done = 0
    for row, line in enumerate(part.lines):
        if len(line) <= PIECE and not ("*" in line and _REPEAT.search(line)):
            continue
        yield Block(part.numbers[done:row], part.originals[done:row], part.lines[done:row])
        original, done = part.originals[row], row + 1
        for piece, is_last in _pieces(_written_out(line)):
            shown = original if len(original) <= PIECE else piece
            yield Block([part.numbers[row]], [shown], [piece], part.runs_on or not is_last)
    if done < len(part.lines):
        yield Block(part.numbers[done:], part.originals[done:], part.lines[done:], part.runs_on)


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
        held, start = held + part, 0
        while len(held) - start > PIECE + PIECE // 4:
            end = _end_of_value(held, start + PIECE)
            yield held[start:end], False
            start = end
        held = held[start:]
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
    if not spans:
        return line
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
