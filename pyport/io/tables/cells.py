"""Telling a table's rows from its titles, and cutting them into cells."""

import csv
import itertools
import re
from collections.abc import Container

from pyport.errors import InputError
from pyport.io.tables.numbers import MISSING, NUMERIC, Row

# A line's number in its file, and its text.
Line = tuple[int, str]

# A spreadsheet's #DIV/0! or #N/A is a damaged value, not a comment.
_ERROR_CELL = re.compile(r"#(?:N/A|[A-Z/0]+[!?])", re.IGNORECASE)
COMMENT = re.compile(r"\s*(?:#(?!N/A|[A-Z/0]+[!?])|%|!|//|```)", re.IGNORECASE)
_DATE = re.compile(r"\b[0-9]{1,4}([-/.:])[0-9]{1,2}\1[0-9]{2,4}\b")
_WELL_NAME = re.compile(r"[0-9]+/[0-9]+[A-Za-z]?-")
_RULE = re.compile(r"[-=_+:|\s]*(?:---|===|___)[-=_+:|\s]*")
_END = re.compile(r"\s*(?:EOD|EOF|END(?: OF)?(?: DATA)?)[\s,;]*", re.IGNORECASE)
_TOTAL = re.compile(r'[\s,;|"]*(?:total|sum|mean|average)s?[\s":]*[-,;|0-9]', re.IGNORECASE)
_TWO_NUMBERS = re.compile(r"(?<![^\s,])[-+.]?[0-9][-+.0-9eEdD]*\s(?:[^,]*\s)?[-+.]?[0-9]")
_THOUSANDS = re.compile(r"(?:^|(?<=, ))-?[0-9]{1,3}(?: [0-9]{3})+(?=\.[0-9]*(?:, |$)|, |$)")
_SPACED_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}(?: [0-9]{3})+([.,][0-9]+)?")
# A whole cell in single quotes. An apostrophe within a word or a number is none.
_SINGLE_QUOTED = re.compile(r"""(?<![^\s,;|#%!])'([^'"\n]*)'(?![^\s,;|])""")
_TYPOGRAPHY = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"}
    | {"\u2018": "'", "\u201c": '"', "\u201d": '"', "\ufeff": None, "\u200b": None}
)


def split_off_titles(
    text: str, name: str, words: Container[str]
) -> tuple[list[Line], list[Line], list[str]]:
    """Return the lines above the first row, the rows, and the comments among or below those."""
    text = text.translate(_TYPOGRAPHY)
    text = _SINGLE_QUOTED.sub(r'"\1"', text) if "'" in text else text
    lines = [
        (number, line)
        for number, line in enumerate(text.splitlines(), 1)
        if line.strip(' \t,;|"') and not _RULE.fullmatch(line)
    ]
    body = [(number, line.partition(" #")[0]) for number, line in lines if not COMMENT.match(line)]
    if body and _END.fullmatch(body[-1][1]):
        body.pop()
    first = _first_row([line for _, line in body], words)
    if first is None:
        found = f"; line {lines[-1][0]} is {lines[-1][1].strip()[:60]!r}" if lines else ""
        raise InputError(f"{name} holds no row of numbers{found}")
    if _TOTAL.match(body[-1][1]):
        raise InputError(f"{name}, line {body[-1][0]}: a row of totals is not data; remove it")
    start = body[first][0]
    comments = [line for number, line in lines if number > start and COMMENT.match(line)]
    return [line for line in lines if line[0] < start], body[first:], comments


def is_value(cell: str, words: Container[str] = ()) -> bool:
    """Tell a number, a missing value or a mistyped number from a name."""
    word = cell.lower()
    if word in words or word in MISSING or _ERROR_CELL.fullmatch(cell):
        return True
    mistyped = sum(map(str.isdigit, cell)) > len(cell) / 2 and not _WELL_NAME.match(cell)
    return not _DATE.search(cell) and (mistyped or NUMERIC.fullmatch(cell) is not None)


def numbers_in(line: str) -> list[bool]:
    """Tell which words of a line are numbers."""
    return [NUMERIC.fullmatch(word) is not None for word in _words(line)]


def _words(line: str) -> list[str]:
    return [word for word in re.split(r'[\s,;|"]+', _DATE.sub("date", line)) if word]


def _first_row(lines: list[str], words: Container[str]) -> int | None:
    """Find the first plain row, or else the last named one, and the named rows that lead to it."""
    plain = (
        index
        for index, (line, below) in enumerate(itertools.pairwise([*lines, ""]))
        if _is_plain_row(line, below, words)
    )
    first = next(plain, None)
    names = 0 if first is None else _names_below(lines[first:], words)
    # One name under a 1 could be a damaged sample, unless there is a title and it holds no number.
    if first is not None and (
        names > 1 or (names and first and not any(numbers_in(lines[first + 1])))
    ):
        return first + 1 + names
    if first is None:
        named = [index for index, line in enumerate(lines) if sum(numbers_in(line)) > 1]
        if not named:
            return None
        first = named[-1]
    while first and _is_named_row(lines[first - 1], lines[first]):
        first -= 1
    return first


def counted_names(line: str) -> int:
    """Return the number of columns that a line of Geo-EAS or GSLIB states, or else 0.

    GSLIB may add the sizes of a grid.
    """
    cells = _words(line)
    return int(cells[0]) if 0 < len(cells) <= 4 and all(map(str.isdecimal, cells)) else 0


def _names_below(lines: list[str], words: Container[str]) -> int:
    """Return how many names follow a count of columns, each on its own line; or else 0."""
    count = counted_names(lines[0])
    if not 0 < count < len(lines) - 1 or sum(numbers_in(lines[count + 1])) == 0:
        return 0
    are_names = not any(
        is_value(next(iter(_words(line)), ""), words) for line in lines[1 : count + 1]
    )
    return count if are_names and len(_words(lines[count + 1])) >= count else 0


def _is_plain_row(line: str, below: str, words: Container[str]) -> bool:
    """Count a damaged row as a row, so that it is refused, not lost."""
    cells = _words(line)
    # A title may be a name such as F02-1.
    is_name = len(cells) == 1 < len(_words(below)) and not NUMERIC.fullmatch(cells[0])
    if set(cells) == {"-"} or (is_name and not _ERROR_CELL.fullmatch(cells[0])):
        return False
    if numbers_in(line)[:2] == [True, True] or any(map(_ERROR_CELL.fullmatch, cells)):
        return True
    return all(is_value(cell, words) for cell in cells)


def _is_named_row(line: str, below: str) -> bool:
    """Tell a row that has words in it from a header or a title, given the row below."""
    mark = next((mark for mark in ";|\t" if mark in below.strip()), None)
    mark = mark or ("," if re.search(r",\D|\D,|^\S*,\S*$", below.strip()) else None)
    cells = split_cells(line, mark) if mark else [line]
    numbers, numbers_below = numbers_in(line), numbers_in(below)
    if all(numbers_below):
        # A header may number its columns, or give their offsets after the time.
        rest = _words(line)[1:]
        counts = [[str(n + base) for n in range(len(rest))] for base in (0, 1)]
        if line.lstrip(' "').lower().startswith(("time", "twt")):
            return False
        is_alike = len(cells) > 2 or len(numbers) == len(numbers_below)
        return _side_by_side(numbers) and is_alike and rest not in counts
    if _side_by_side(numbers):
        return True
    if mark:
        return any(map(NUMERIC.fullmatch, cells)) and len(cells) >= len(split_cells(below, mark))
    return any(numbers) and sum(map(is_value, _words(line))) >= max(sum(numbers_below), 2)


def _side_by_side(numbers: list[bool]) -> bool:
    return any(map(all, itertools.pairwise(numbers)))


def find_separator(above: list[Line], body: list[Line], name: str, min_columns: int) -> str | None:
    """Return the character between cells, or None for blanks."""
    bare = [re.sub(r'"[^"]*"', "q", line).strip(" ") for _, line in body]
    for mark in ";|":
        if 2 * sum(mark in line for line in bare) > len(bare):
            return mark
    if _is_tabbed(bare):
        return "\t"
    if not any("," in line for line in bare):
        return None
    if "," not in bare[0] and len(bare[0].split()) > 1:
        return None
    # Blanks between two numbers divide columns, unless they group thousands.
    spaced = [line for line in bare if " " in line or "\t" in line]
    if any(_TWO_NUMBERS.search(_THOUSANDS.sub("0", line)) for line in spaced):
        return None
    # A comma that touches anything but digits is no decimal mark.
    if any(re.search(r",[^0-9]|[^0-9\s+-],|,$|\.[0-9]*,[0-9]*\.", line) for line in bare):
        return ","
    if any(re.search(r"\S\s+\S", line) for line in spaced):
        return None if all(map(_is_numbers, bare)) else ","
    if any("." in line for line in bare):
        return ","
    return _separator_of_digits(above, body, name, min_columns)


def _is_numbers(line: str) -> bool:
    return all(numbers_in(line))


def _is_tabbed(lines: list[str]) -> bool:
    """Tell tabs that end cells from tabs that only line columns up."""
    if not all("\t" in line for line in lines):
        return False
    # Some editors drop the tabs of a row's last, empty cells.
    is_even = len({line.count("\t") for line in lines}) == 1
    if not is_even and any("\t\t" in line.rstrip() or line[0] == "\t" for line in lines):
        return False
    cells = (
        cell.strip() for line in lines if " " in line or "," in line for cell in line.split("\t")
    )
    several = re.compile(r"[-+.,0-9eEdD]+ +[-+.,0-9eEdD ]+|.*,|,[^0-9].*|.*\.[0-9]*,[0-9]*\..*")
    doubtful = [cell for cell in cells if several.fullmatch(cell)]
    grouped = [_SPACED_THOUSANDS.fullmatch(cell) for cell in doubtful]
    # `1 902` may be two numbers, unless a fraction shows the habit or the rows would then differ.
    is_ragged = is_even and len({len(line.split()) for line in lines}) > 1
    is_habit = is_ragged or any(match and match[1] for match in grouped)
    return not doubtful or (all(grouped) and is_habit)


def _separator_of_digits(
    above: list[Line], body: list[Line], name: str, min_columns: int
) -> str | None:
    """Decide for rows such as ``1,5``, which hold only digits and commas."""
    counts = {line.count(",") for _, line in body}
    fraction = next((row for row in body if re.search(r",0[0-9]|^\s*-0,", row[1])), None)
    if max(counts) == 1 and (fraction or 0 in counts):
        return None
    names = len(split_cells(above[-1][1], ",")) if above else 0
    if max(counts) > 1 and not fraction:
        return ","
    if max(counts) == 1 and (min_columns > 1 or names == 2):
        return ","
    number, line = fraction or body[0]
    raise InputError(
        f"{name}, line {number}: the commas in {line.strip()[:40]!r} may be decimal marks or "
        "separators; write decimal points, or separate the columns with semicolons or blanks"
    )


def split_cells(line: str, separator: str | None) -> list[str]:
    """Cut a line at a separator, or at blanks, except within quotes."""
    if '"' not in line:
        return line.split() if separator is None else [c.strip() for c in line.split(separator)]
    if separator is None:
        return [cell.strip('" ') for cell in re.findall(r'"[^"]*"|\S+', line)]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def aligned_cells(body: list[Line]) -> list[Row] | None:
    """Cut rows where all of them have two blanks, if that leaves one value to a cell."""
    lines = [line.expandtabs() for _, line in body]
    used = "".join(
        " x"[set(column) != {" "}] for column in itertools.zip_longest(*lines, fillvalue=" ")
    )
    spans = [slice(*match.span()) for match in re.finditer(r"x+(?: x+)*", used)]
    rows = [[line[span].strip('" ') for span in spans] for line in lines]
    cells = (cell.split() for row in rows for cell in row if " " in cell)
    if len(spans) < 2 or any(is_value(cell[0]) or sum(map(is_value, cell)) > 1 for cell in cells):
        return None
    return [(number, row) for (number, _), row in zip(body, rows, strict=True)]


def joined_names(cells: list[str]) -> list[str]:
    """Make one cell of each run of words, such as a layer's name or a remark."""
    runs = itertools.groupby(cells, is_value)
    return [cell for is_data, run in runs for cell in (run if is_data else [" ".join(run)])]
