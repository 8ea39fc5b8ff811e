"""Finding a checkshot survey's well, its columns of depth and time, and its datum."""

import re
import warnings
from dataclasses import replace

from pyport.errors import InputError
from pyport.io.tables import labels, units
from pyport.io.tables.labels import Label
from pyport.io.tables.parser import Grid
from pyport.io.wells.las import WellFile

_NOT_A_LEVEL = {"interval", "int", "delta", "drift", "error", "source", "water", "sonic", "transit"}
# A title of two words can pass for a header.
_TITLE = re.compile(
    r"^(?:well \S+|.*\b(?:check ?shots?|survey|table|vsp|data)\b.*)$", re.IGNORECASE
)
_ALONG_HOLE = {"md", "measured"}
# Matches the words of `Depths are below mean sea level`, but not of `Water depth below sea level`,
# `Depth to seabed` or `TD 900 m TVDSS`. The second group tells sea level from the ground.
_DATUM = re.compile(
    r"(?<!water )(?<!total )(?<!source )(?<!gun )(?<!floor )(?<!bed )(?<!td )"
    r"\b(depths?|(?<![0-9] )(?<![0-9] m )(?<![0-9] ft )(?:md|tvd)) "
    r"(?!to )(?:(?:and|are|is|in|to|from|below|the|mean|times?|datum|ref\w*|relative|given"
    r"|measured|tvd|corrected|vertical\w*|m|met[er]+s|ft|feet) )*"
    r"(?:(ss|msl|bsl|sub ?sea|sea level)|gl|ground|bsf|sea ?floor|sea ?bed|mudline)\b"
)
_CHOOSE = "choose with --time-depth-columns DEPTH,TIME"
# Kinds of depth, from the likeliest to be a log's.
_MEASURED, _PLAIN, _VERTICAL, _SUBSEA, _ELEVATION = range(5)


def one_well(grid: Grid, wanted: str | None, logged: str) -> Grid:
    """Keep one well's rows of a survey that has several."""

    def plain(name: str) -> str:
        return re.sub(r"[\W_]", "", name).lower()

    places = [
        c.place for c in grid.labels if re.fullmatch(r"well(bore)?(name|id)?|uwi", plain(c.text))
    ]
    names = grid.cells(places[0]) if places else []
    wells = list(dict.fromkeys(filter(None, names)))
    if wanted is None and len(wells) < 2:
        return grid
    chosen = [name for name in wells if name == (wanted or logged)]
    chosen = chosen or [name for name in wells if plain(name) == plain(wanted or logged)]
    if len(chosen) != 1:
        raise InputError(
            f"{grid.name} has no one well {wanted or logged!r}; with --time-depth-well, choose "
            f"from {', '.join(wells[:20]) or 'a column named Well'}"
        )
    rows, current = [], ""
    for row, name in zip(grid.rows, names, strict=True):
        # A spreadsheet may name each well only once.
        current = name or current
        rows += [row] * (current == chosen[0])
    return replace(grid, rows=rows)


def find_columns(
    grid: Grid, chosen: tuple[str, str] | None, index: str
) -> tuple[Grid, Label, Label]:
    """Find depth and time for a log's ``index``. A false header goes back among the notes."""
    found = (_chosen(grid, chosen[0]), _chosen(grid, chosen[1])) if chosen else _named(grid, index)
    if found is None:
        titles = [" ".join(grid.columns)] if grid.columns else []
        grid = replace(grid, columns=None, notes=(*grid.notes, *titles))
        found = _unnamed(grid)
    depth, time = found
    if depth.place == time.place:
        raise InputError(f"--time-depth-columns names column {depth.place + 1} twice")
    return grid, _with_datum(grid, depth), time


def vertical_beside(grid: Grid, depth: Label) -> Label | None:
    """Return a column of vertical depth in the unit of a measured one, if there is any."""
    is_measured = _depth_kind(depth) <= _PLAIN or depth.words & _ALONG_HOLE
    vertical = [c for c in _levels(grid) if c.words & {"tvd", "z"} and c.unit == depth.unit]
    return next((c for c in vertical if is_measured and c.place != depth.place), None)


def _levels(grid: Grid) -> list[Label]:
    """Return the columns that may be a level's depth or time."""
    filled, others = grid.numeric_columns(), _NOT_A_LEVEL | labels.VELOCITY
    usable = [label for label in grid.labels if label.place in filled and not label.words & others]
    return [label for label in usable if not grid.is_null(label.place)]


def _with_datum(grid: Grid, depth: Label) -> Label:
    """Settle a depth whose name leaves open whether it is from sea level."""
    if depth.words == {"z"} and not any(cell.startswith("-") for cell in grid.cells(depth.place)):
        depth = replace(depth, words=frozenset({"depth"}))
    if depth.words & (labels.RIG | labels.SEA_LEVEL) or _is_from_ground(depth):
        return depth
    # What is said of vertical depth does not hold for measured depth, nor the reverse.
    other = "tvd" if depth.words & _ALONG_HOLE else "md" if "tvd" in depth.words else None
    for clause in (clause for note in grid.notes for clause in re.split("[,;]", note)):
        said = _DATUM.search(" ".join(labels.words_of(clause)))
        if said and said[1] != other:
            return replace(depth, words=depth.words | {"ss" if said[2] else "gl"})
    for note in grid.notes:
        words = set(labels.words_of(note))
        is_open = not words & labels.RIG and not depth.words & _ALONG_HOLE
        if is_open and (words & {"ss", "subsea", "msl", "srd"} or words >= {"sea", "level"}):
            warnings.warn(
                f"{grid.name}: {note.strip()[:60]!r} is not taken to mean that {depth.text!r} is "
                "from sea level; if it is, name it TVDSS or give --log-elevation",
                stacklevel=4,
            )
    return depth


def _is_from_ground(label: Label) -> bool:
    words = label.words
    return bool(words & labels.GROUND or ("sea" in words and words & {"floor", "bed", "bottom"}))


def _named(grid: Grid, index: str) -> tuple[Label, Label] | None:
    if grid.columns is None:
        return None
    usable = _levels(grid)
    times = [c for c in usable if c.words & labels.TIME]
    # Where no name says time, as in `CHKS ms`, the unit does.
    times = times or [c for c in usable if units.is_seismic_time(c.unit)]
    depths = [c for c in usable if c.words & (labels.DEPTH | {"elevation"}) and c not in times]
    if not (depths and times) and _TITLE.search(" ".join(grid.columns)):
        return None
    if not depths or not times:
        names = (c.text + " (empty)" * grid.is_null(c.place) for c in grid.labels if c.text)
        raise InputError(
            f"{grid.name} has no column of {'time' if depths else 'depth'} among "
            f"{', '.join(names)}; {_CHOOSE}"
        )
    depths = [c for c in depths if not _is_from_ground(c)] or depths
    # The depth that is measured as the log's is, or else the likeliest to be.
    own = _depth_kind(Label.read(index, 0))
    own = _MEASURED if own == _PLAIN else own
    nearest = min(map(_depth_kind, depths), key=lambda kind: (abs(kind - own), -kind))
    depths = [c for c in depths if _depth_kind(c) == nearest]
    depths = [c for c in depths if c.words & _ALONG_HOLE] or depths
    for preferred in (labels.TWO_WAY, labels.ONE_WAY, {"vertical", "corrected", "corr", "srd"}):
        times = [c for c in times if c.words & preferred] or times
    return labels.best(depths, grid.name, _CHOOSE), labels.best(times, grid.name, _CHOOSE)


def is_vertical(label: Label) -> bool:
    """Tell a depth that is not measured along the hole."""
    return _depth_kind(label) >= _VERTICAL and not label.words & _ALONG_HOLE


def _depth_kind(label: Label) -> int:
    if label.words & labels.SEA_LEVEL and not _is_from_ground(label):
        return _SUBSEA if label.words & {"ss", "subsea"} else _ELEVATION
    if label.words & _ALONG_HOLE:
        return _MEASURED
    return _VERTICAL if label.words & {"tvd", "vertical"} else _PLAIN


def _chosen(grid: Grid, text: str) -> Label:
    named = [label for label in grid.labels if label.text.lower() == text.lower()]
    named = named or [c for c in grid.labels if c.words == Label.read(text, 0).words]
    if len(named) == 1:
        return named[0]
    if not named and text.isdecimal() and 1 <= int(text) <= grid.width:
        return grid.labels[int(text) - 1] if grid.columns else _by_place(int(text) - 1)
    names = "".join(f"{name}, " for name in grid.columns or () if name)
    raise InputError(
        f"{grid.name} has no one column {text!r}; choose from {names}1 to {grid.width}"
    )


def _unnamed(grid: Grid) -> tuple[Label, Label]:
    """Take two bare columns for depth and time, unless a line above them says otherwise."""
    places = grid.numeric_columns()
    header = grid.notes[-1].strip()[:80] if grid.notes else ""
    words = labels.words_of(re.sub(r"(?i)time[ -](to[ -])?depth", "", header))
    order = [word in labels.TIME for word in words if word in labels.TIME | labels.DEPTH]
    if len(places) != 2 or (len(set(order)) > 1 and order[0]):
        fault = f", which {header!r} does not fit" if header else " and no header"
        raise InputError(
            f"{grid.name} has numbers in {len(places)} of its columns{fault}; {_CHOOSE}"
        )
    return _by_place(places[0]), _by_place(places[1])


def _by_place(place: int) -> Label:
    return Label(f"column {place + 1}", place, frozenset(), None)


def datum_shift(name: str, depth: Label, log: WellFile, elevation: float | None) -> float:
    """Return the metres that turn the survey's depths into the log's."""
    index = Label.read(log.index, 0)
    if elevation is None and _is_from_ground(depth) and not _is_from_ground(index):
        raise InputError(
            f"{name}: {depth.text!r} is from the ground or the sea floor; give the height of the "
            "log's depth 0 above that with --log-elevation, which may be 0"
        )
    kind, own = _depth_kind(depth), _depth_kind(index)
    if kind >= _VERTICAL > own and not depth.words & _ALONG_HOLE:
        warnings.warn(
            f"{name}: {depth.text!r} is vertical and the log's depth may be measured; they agree "
            "only in a vertical well",
            stacklevel=3,
        )
    if elevation is not None:
        return -elevation if own >= _SUBSEA else elevation
    if (kind >= _SUBSEA) == (own >= _SUBSEA) or kind == _PLAIN:
        return 0.0
    if log.elevation is None:
        warnings.warn(
            f"{name}: only one of {depth.text!r} and the log's {log.index} is from sea level, and "
            "the log gives no elevation; 0 m is taken, see --log-elevation",
            stacklevel=3,
        )
    return (log.elevation or 0.0) * (1 if kind >= _SUBSEA else -1)
