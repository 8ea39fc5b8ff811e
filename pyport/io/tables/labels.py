"""What the name of a column, and the notes above a table, say of its quantity and unit."""

import itertools
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from pyport.errors import InputError
from pyport.io.tables import units

# Gives the size of a unit in SI, or None if the unit is of another dimension.
Dimension = Callable[[str], float | None]


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


ONE_WAY = _set("ow owt owtt oneway 1way 1wt")
TWO_WAY = _set("tw twt twtt twoway 2way 2wt")
TIME = _set("t time times traveltime tt") | ONE_WAY | TWO_WAY
DEPTH = _set("depth depths dept md tvd z")
THICKNESS = _set("thickness thicknesses thick thk h dz")
VELOCITY = _set("velocity velocities vel v vp vint pvel speed")
DENSITY = _set("density densities dens den rho rhob \u03c1")
IMPEDANCE = _set("impedance impedances imp ai ip zp")
TOP = _set("top tops")
BASE = _set("base bottom bot lower")
RIG = _set("kb rkb bkb rt df")
GROUND = _set("gl ground bsf seafloor seabed mudline")
SEA_LEVEL = _set("ss msl amsl bsl lat subsea sea srd sd datum btdd elevation z")
QUANTITIES = TIME | DEPTH | THICKNESS | VELOCITY | DENSITY | IMPEDANCE | TOP

# Words that stand before a name, after one, and between two.
LEADING = _set(
    "acoustic average avg bulk compressional corrected curve first interval layer measured "
    "observed one oneway p pwave rms shear sub swave travel true two twoway vertical way"
)
TRAILING = _set("amsl bkb bsf bsl corr df final gl int kb msl pick picked rkb rt srd ss")
LINKING = _set("at below from in of per to")
_KNOWN = QUANTITIES | BASE | SEA_LEVEL | LEADING | TRAILING | LINKING
_KNOWN |= _set("axis lag level relative the upper values vector wave")

_WAY = re.compile(r"\b(one|two|1|2|p|s)[ _-]?(way|wave)")
_DEPTH_AND_DATUM = re.compile(
    r"\b(?!mm\b)(m|ft)?(md|tvd|depth)?(ss|msl|bs[lf]|sr?d|btdd|r?kb|bkb|rt|df)?(m|ft)?\b"
)
# A unit and the number that it belongs to, as in `Window (ms): 800`.
_UNIT_OF_SETTING = re.compile(r"(\w+)[)\]]?[\s:=]+(?=[-+]?[0-9.]+(?![ -]?way)\b)", re.IGNORECASE)
_TIME_AND_UNIT = re.compile(r"\b(twt|owt|time)(ms|msec|sec)\b")
# These are units only in a column's name: in prose they are words and initials.
_ALSO_WORDS = {"in", "f", "mt", "second", "us", "min"}
_COORDINATES = {"x", "y", "xy", "easting", "northing", "coordinates", "offset", "elevation"}


def words_of(text: str) -> list[str]:
    """Cut a name into lower-case words. A unit such as ``m/s`` is one word."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text.replace("\u03bc", "u")).lower()
    text = _WAY.sub(r"\1\2 ", text.replace("_", " ").replace("sstvd", "tvdss"))
    text = _TIME_AND_UNIT.sub(r"\1 \2", text)
    text = _DEPTH_AND_DATUM.sub(lambda match: " ".join(filter(None, match.groups())), text)
    found = re.findall(r"[\w^']+(?: ?/ ?[\w^]+)*", text)
    return [part for word in found for part in ([word] if units.is_unit(word) else _parts(word))]


def _parts(word: str) -> list[str]:
    """Divide ``time/ms`` and ``velocity/m/s``, but not an unknown unit."""
    first, _, rest = (part.strip() for part in word.partition("/"))
    return [first, rest] if rest and first in QUANTITIES else [word]


@dataclass(frozen=True)
class Label:
    """A column's name, as its other words and its unit. ``place`` counts from 0."""

    text: str
    place: int
    words: frozenset[str]
    unit: str | None

    @classmethod
    def read(cls, text: str, place: int) -> "Label":
        """Read such as ``Two-way time (ms)``, ``depth_ft`` or ``Vp m/s``."""
        words = words_of(text)
        # In `depth in m` the first unit is a word, and `vp_m_s` has lost its stroke.
        words = [word for word in words[:-1] if word not in ("in", "per")] + words[-1:]
        for size in (2, 1):
            for start in range(1, len(words) - size + 1):
                if units.is_unit(unit := "/".join(words[start : start + size])):
                    rest = words[:start] + words[start + size :]
                    if not (unit == "s" and VELOCITY.intersection(words)):
                        return cls(text, place, frozenset(rest), unit)
        return cls(text, place, frozenset(words), None)

    @property
    def unknown(self) -> frozenset[str]:
        """The words that are neither a quantity nor its usual companions."""
        return self.words - _KNOWN

    def scale(self, dimension: Dimension, name: str) -> float | None:
        """Return the size of the unit in SI, or None if the name states none."""
        if self.unit is None and not self.unknown.intersection(words_of(self.text)[1:]):
            return None
        factor = dimension(self.unit or "")
        if factor is None:
            raise InputError(f"{name}: the unit of the column {self.text!r} is unknown or unfit")
        return factor


def best(labels: Iterable[Label], name: str, remedy: str) -> Label:
    """Return the plainest of the columns that could hold a quantity, refusing a tie."""
    ranked = sorted(labels, key=lambda label: len(label.unknown))
    for first, other in itertools.product(ranked[:1], ranked[1:]):
        in_two_units = first.words == other.words and first.unit != other.unit
        if len(other.unknown) == len(first.unknown) and not in_two_units:
            raise InputError(
                f"{name}: either column {first.place + 1}, {first.text!r}, or column "
                f"{other.place + 1}, {other.text!r}, may be meant; {remedy}"
            )
    return ranked[0]


def noted_unit(
    notes: Iterable[str], subjects: frozenset[str], dimension: Dimension, name: str
) -> str | None:
    """Return the unit that a title or comment gives a quantity, as in ``Depths in feet``."""
    found: dict[float, str] = {}
    for note in notes:
        words = words_of(_UNIT_OF_SETTING.sub(lambda m: "" if dimension(m[1]) else m[0], note))
        is_about = bool(subjects.intersection(words))
        is_general = {"unit", "units"} & set(words) or all(map(units.is_unit, words))
        if not is_about and _COORDINATES.intersection(words):
            continue
        for before, word in itertools.pairwise(["", *words]):
            # After a number it is that number's unit, as in `KB 30 ft`.
            is_statement = not before.isdigit() and (is_about or is_general or len(word) > 3)
            if (factor := dimension(word)) and is_statement and word not in _ALSO_WORDS:
                found[factor] = word
    if len(found) > 1:
        raise InputError(
            f"{name} speaks of both {' and '.join(found.values())} above its numbers; put each "
            "column's unit in its name"
        )
    return next(iter(found.values()), None)


def is_one_way(label: Label, notes: Iterable[str], name: str) -> bool | None:
    """Tell whether a column of times is one-way, or return None if nothing says."""
    noted = {word for note in notes for word in words_of(note)}
    for words in (label.words, noted):
        one, two = bool(words & ONE_WAY), bool(words & TWO_WAY)
        if one and two:
            raise InputError(
                f"{name} speaks of both one-way and two-way time; name the column OWT or TWT"
            )
        if one or two:
            return one
    return None
