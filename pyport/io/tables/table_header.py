"""Finding the names of a table's columns among the lines above its rows."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from pyport.errors import InputError
from pyport.io.tables import labels, units
from pyport.io.tables.cells import COMMENT, Line, counted_names, numbers_in, split_cells
from pyport.io.tables.numbers import NUMERIC

_BRACKETED = re.compile(r"[(\[].*[)\]]")
_COMPOUND = re.compile(
    r"\b((well|curve|layer|formation|level|shot|sample) (name|no\.?|number|id)|sea level)$",
    re.IGNORECASE,
)
_INDEX = "index"
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_NUMBERED = re.compile(
    rf"(?:\b({'|'.join(_ORDINALS)}|\d+)(?:st|nd|rd|th)? col(?:umn)?|\bcol(?:umn|\.)? ?(\d+))\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Header:
    """A name for each column, and the numbers of the lines that they came from."""

    names: list[str]
    lines: set[int]


def find_header(
    above: list[Line], separator: str | None, filled: list[bool], name: str
) -> Header | None:
    """Return the last line that has a name for each column, with its units.

    ``filled`` tells which columns hold anything. A header may name empty ones beyond them.
    """
    width = len(filled)
    listed = _listed(above, width, name) or _counted(above, width)
    if header := listed or _numbered(above, width) or _bare_list(above, width):
        return header
    found = [(line, names) for line in above if (names := _names(line[1], separator, filled))]
    if not found:
        return None
    _refuse_damaged_row(found, above[-1][0], name)
    if len(found) > 1 and _are_unknown_units(found[-2], found[-1]):
        found[-1] = found[-1][0], [_unit(cell) * (cell != _INDEX) for cell in found[-1][1]]
    named = [each for each in found if not _are_units(each[1])] or found
    named = [each for each in named if not _are_datums(each[1])] or named
    line, names = _likeliest(named)
    numeric = [cell for cell in names if NUMERIC.fullmatch(cell)]
    if numeric and (re.search(r"[0-9]\.[0-9]", line[1]) or width == 2):
        return None
    header = Header(names, {line[0]})
    for other, cells in found:
        if other[0] > line[0] and (_are_units(cells) or _are_datums(cells)):
            header = _stacked(header, Header([_unit(cell) for cell in cells], {other[0]}))
        elif other[0] == line[0] - 1 and _qualify(cells) and not COMMENT.match(other[1]):
            header = _stacked(Header(cells, {other[0]}), header)
    if _names_a_quantity(header.names):
        _refuse_lost_row(above, max(header.lines), name)
    return header


def _likeliest(found: list[tuple[Line, list[str]]]) -> tuple[Line, list[str]]:
    """Return the last line, unless it is a remark under one that is plainly the header."""
    (_, last), names = found[-1]
    if not _names_a_quantity(names):
        for (number, line), cells in reversed(found[:-1]):
            is_remark = COMMENT.match(last) and not COMMENT.match(line)
            if _names_a_quantity(cells, 2) or (is_remark and _names_a_quantity(cells)):
                return (number, line), cells
    return found[-1]


def _listed(above: list[Line], width: int, name: str) -> Header | None:
    """Read Petrel's header, which has a name on each line."""
    texts = [line.strip(" \t,;") for _, line in above]
    marks = [text.upper() for text in texts]
    if "BEGIN HEADER" not in marks or "END HEADER" not in marks:
        return None
    listed = slice(marks.index("BEGIN HEADER") + 1, marks.index("END HEADER"))
    # An attribute's name may follow its type.
    names = [re.sub(r"^[A-Z]+,", "", text) for text in texts[listed] if not COMMENT.match(text)]
    if len(names) < width:
        raise InputError(f"{name} names {len(names)} columns in its header, but has {width}")
    return Header(names, {number for number, _ in above[listed]})


def _counted(above: list[Line], width: int) -> Header | None:
    """Read the header of Geo-EAS and GSLIB: the number of columns, then a name on each line."""
    lines = [line for line in above if not COMMENT.match(line[1])][-width - 1 :]
    if len(lines) <= width or counted_names(lines[0][1]) != width:
        return None
    return Header([line.strip(' \t,;|"') for _, line in lines[1:]], {number for number, _ in lines})


def _numbered(above: list[Line], width: int) -> Header | None:
    """Read comments such as ``column 2: one-way time in ms``."""
    names, lines = {}, set()
    for number, line in above:
        parts = _NUMBERED.split(line)[1:]
        for word, digits, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            place = (word or digits).lower()
            column = int(place) if place.isdigit() else _ORDINALS.index(place) + 1
            names[column] = re.sub(r"^[\s:=-]*(is )?|[\s,;.]*(and ?)?$", "", text)
            lines.add(number)
    if sorted(names) != list(range(1, width + 1)) or not all(names.values()):
        return None
    return Header([names[column] for column in sorted(names)], lines)


def _bare_list(above: list[Line], width: int) -> Header | None:
    """Read the last lines as a name each, if each is just one quantity and its unit."""
    names = [line.strip("#%!/ \t,;") for _, line in above[-width:]]
    read = [labels.Label.read(name, 0) for name in names]
    kinds = (labels.TIME, labels.DEPTH, labels.THICKNESS, labels.VELOCITY, labels.DENSITY)
    counts = [sum(bool(label.words & kind) for kind in kinds) for label in read]
    if width < 2 or counts != [1] * width or any(label.unknown for label in read):
        return None
    return Header(names, {number for number, _ in above[-width:]})


def _names(line: str, separator: str | None, filled: list[bool]) -> list[str] | None:
    text, width = line.strip(" ").lstrip("#%!/ "), len(filled)
    if text.startswith("`") or _gives_settings(text):
        return None
    # Cells under the rows' own separator keep their places, empty or not.
    if separator and len(cells := split_cells(text, separator)) >= width:
        unnamed = [place for place in range(width) if filled[place] and not cells[place]]
        is_title = len(unnamed) > 1 and not _are_units(cells) and not _names_a_quantity(cells, 2)
        if unnamed == [0] and width > 1 and not _are_units(cells):
            # pandas leaves its index unnamed.
            return [_INDEX, *cells[1:]]
        fits = not any(cells[width:]) or _names_a_quantity(cells[:width])
        if fits and (not unnamed or (any(cells[1:]) and not is_title)):
            return cells
    for cells in _divisions(text):
        names = [cell for cell in cells if cell]
        if len(names) == sum(filled):
            return [names.pop(0) if is_filled else "" for is_filled in filled]
    return None


def _gives_settings(text: str) -> bool:
    """Tell a title such as ``dt 4 ms, 33 samples`` from names such as ``25 Hz, 30 Hz``."""
    parts = re.split(r"\s*[,;|\t]\s*", text)
    if len(parts) == 1:
        return re.fullmatch(r"[\w ]+=\s*-?[0-9.]+ ?\w*", text) is not None
    if len({re.sub(r"[0-9.]", "", part) for part in parts}) == 1 or _names_a_quantity(parts, 2):
        return False
    after_numbers = re.findall(r"\b[0-9.]+ ?([a-z]+)\b", parts[0].lower())
    return any(word == "hz" or units.seconds(word) for word in after_numbers)


def _divisions(text: str) -> Iterator[list[str]]:
    """Yield the ways to cut a line into names, the surest first."""
    for mark in (",", ";", "|", "\t"):
        if mark in re.sub(r"\(.*?\)|\[.*?\]", "", text):
            yield split_cells(text, mark)
    words = re.findall(r'"[^"]*"|(?:\(.*?\)|\[.*?\]|\S)+', text)
    wide = re.split(r"\s{2,}(?![\s(\[])|\t", text.strip())
    if (
        '"' not in text
        and len(wide) > 1
        and _names_a_quantity(wide)
        and not any(map(units.is_unit, wide))
    ):
        yield wide
    words = [word.strip('" ') for word in words]
    if _are_datums(wide):
        yield wide
    if _are_units(words) or re.fullmatch(r'(?:\s*"[^"]*")+\s*', text):
        yield words
        return
    if _names_a_quantity(words) and not _is_prose(text):
        yield _grouped(words, labels.LEADING)
        yield _grouped(words, labels.LEADING - {"layer"})
        yield _grouped(words, labels.LEADING | labels.TOP | {"base", "bottom"})
    if not any(itertools.starmap(_belong_together, itertools.pairwise(words))):
        yield _grouped(words, None)


def _belong_together(word: str, following: str) -> bool:
    """Tell such as ``P velocity`` and ``depth ft``, which cannot head two columns."""
    first, second = ("".join(labels.words_of(each)) for each in (word, following))
    if first in labels.LEADING - {"layer"}:
        return len(second) > 1 and second in labels.QUANTITIES
    return len(first) > 1 and first in labels.QUANTITIES and units.is_unit(following)


def _is_prose(text: str) -> bool:
    """Tell a title such as ``Gun at 6 m depth``, whose words could be grouped into names."""
    words = labels.words_of(text)
    for before, word, after in zip(words, words[1:], words[2:], strict=False):
        is_link = word in labels.LINKING and not units.is_unit(after)
        if is_link and labels.Label.read(before, 0).unknown:
            return True
    return False


def _grouped(words: list[str], leading: frozenset[str] | None) -> list[str]:
    """Join each name to its unit in brackets and, given ``leading``, to its other words."""
    names: list[str] = []
    is_open = False
    for word, following in itertools.pairwise([*words, ""]):
        parts = labels.words_of(word) or [""]
        is_shear = word.lower() == "s" and following.lower().startswith(("vel", "wave", "imp"))
        follows = word.startswith(("(", "["))
        if leading is not None and not is_shear:
            follows |= units.is_unit(word) or word.isdigit()
            follows |= parts[0] in labels.TRAILING | labels.LINKING
            follows |= bool(names and _COMPOUND.search(f"{names[-1]} {word}"))
        if names and (is_open or follows):
            names[-1] += f" {word}"
        else:
            names.append(word)
        opening = (leading or set()) | labels.LINKING | {"wave"}
        is_open = leading is not None and (is_shear or opening.issuperset(parts))
    return names


def _names_a_quantity(cells: list[str], count: int = 1) -> bool:
    words = [labels.words_of(cell) for cell in cells]
    return sum(bool(labels.QUANTITIES.intersection(each)) for each in words) >= count


def _are_units(cells: list[str]) -> bool:
    given = [cell for cell in cells if cell]
    sure = [cell for cell in given if _BRACKETED.fullmatch(cell) or units.is_unit(cell)]
    likely = sure + [cell for cell in given if re.fullmatch(r"-|\w+/\w+", cell)]
    names_one = _names_a_quantity([cell for cell in given if cell not in likely])
    return bool(likely) and len(likely) >= len(given) / 2 and not names_one


def _are_datums(cells: list[str]) -> bool:
    """Tell a header's row such as ``KB,below MSL,SRD`` or ``m MSL,ms``."""
    words = {word for cell in cells for word in labels.words_of(cell) if not units.is_unit(word)}
    datums = (labels.SEA_LEVEL | labels.RIG | labels.GROUND) - {"z", "elevation"}
    return bool(words & datums) and words <= datums | labels.LINKING | {"mean", "level"}


def _are_unknown_units(upper: tuple[Line, list[str]], lower: tuple[Line, list[str]]) -> bool:
    """Tell a row of units, such as ``hours,volts``, by its place right under the names."""
    ((above, _), names), ((number, line), cells) = upper, lower
    is_header = any(
        label.words & labels.QUANTITIES and not label.unknown and not label.unit
        for label in (labels.Label.read(name, 0) for name in names)
    )
    is_header = is_header and not {"vs", "vs.", "versus", "against"}.intersection(names)
    is_under = number == above + 1 and not COMMENT.match(line)
    return is_header and is_under and not _names_a_quantity(cells) and not _are_units(cells)


def _unit(cell: str) -> str:
    return "" if cell in ("", "-") else f"({cell.strip('()[]')})"


def _qualify(cells: list[str]) -> bool:
    """Tell the upper line of a header in two, such as ``Measured  One-way``."""
    qualifiers = labels.LEADING | {"subsea"}
    return all(qualifiers.intersection(labels.words_of(cell)) for cell in cells if cell)


def _stacked(upper: Header, lower: Header) -> Header:
    width = max(len(upper.names), len(lower.names))
    pairs = zip(*([*each.names, *[""] * width][:width] for each in (upper, lower)), strict=True)
    return Header([" ".join(pair).strip() for pair in pairs], upper.lines | lower.lines)


def _refuse_damaged_row(found: list[tuple[Line, list[str]]], last: int, name: str) -> None:
    (number, line), names = found[-1]
    numeric = [cell for cell in names if NUMERIC.fullmatch(cell)]
    has_fraction = re.search(r"[0-9]\.[0-9]", line) or not all(map(str.isdigit, numeric))
    is_suspect = has_fraction or len(found) > 1 or names[0] in numeric
    if numeric and is_suspect and number == last and not COMMENT.match(line):
        raise _doubt(name, number, line)


def _refuse_lost_row(above: list[Line], header: int, name: str) -> None:
    """Refuse numbers between the header and the rows, unless they are given as ``name: 4``."""
    for number, line in above:
        is_setting = COMMENT.match(line) or re.match(r"[^0-9]*[:=]", line)
        if number > header and any(numbers_in(line)) and not is_setting:
            raise _doubt(name, number, line)


def _doubt(name: str, number: int, line: str) -> InputError:
    return InputError(
        f"{name}, line {number}: {line.strip()[:60]!r} may be a header or a damaged row; "
        "correct it, or begin it with #"
    )
