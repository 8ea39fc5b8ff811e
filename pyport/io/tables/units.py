"""The units that logs and tables are written in, as factors to SI."""

import re

FOOT = 0.3048

_LENGTHS = {
    **dict.fromkeys(("m", "meter", "meters", "metre", "metres", "mt"), 1.0),
    **dict.fromkeys(("f", "ft", "feet", "foot"), FOOT),
    **dict.fromkeys(("usft", "ftus"), 1200 / 3937),
    **dict.fromkeys(("km", "kilometers", "kilometres"), 1000.0),
    "kft": 1000 * FOOT,
    "cm": 0.01,
    "mm": 0.001,
    "in": 0.0254,
    **dict.fromkeys((".1in", "0.1in"), 0.00254),
    # Russian, and the same bytes of code page 1251 as `decode` reads them.
    **{
        word.encode("cp1251").decode(page): 1.0
        for word in ("\u043c", "\u043c\u0435\u0442\u0440", "\u043c\u0435\u0442\u0435\u0440")
        for page in ("cp1251", "cp1252")
    },
}
_TIMES = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec", "msecs", "millisec", "millisecond", "milliseconds"), 1e-3),
    **dict.fromkeys(("microsecond", "microseconds", "usecs"), 1e-6),
    **dict.fromkeys(("ns", "nsec", "nanosecond", "nanoseconds"), 1e-9),
    **dict.fromkeys(("ps", "picosecond", "picoseconds"), 1e-12),
    **dict.fromkeys(("min", "minutes"), 60.0),
    **dict.fromkeys(("us", "usec", "microsec", "mks", "\u043c\u043a\u0441", "\xec\xea\xf1"), 1e-6),
}
_DENSITIES = {
    **dict.fromkeys(("g/cm3", "g/cc", "g/c3", "gm/cc", "gr/cc", "gr/cm3", "gcc", "g/ml"), 1e3),
    **dict.fromkeys(("gm/cm3", "t/m3", "kg/l", "\u0433/\u0441\u043c3", "\xe3/\xf1\xec3"), 1e3),
    **dict.fromkeys(("gr/c3", "gm/c3", "gram/cc", "g/ccm"), 1e3),
    **dict.fromkeys(("kg/m3", "k/m3", "kgm3", "k/m"), 1.0),
    **dict.fromkeys(("lb/ft3", "lb/f3", "lbm/ft3"), 0.45359237 / FOOT**3),
}
_SPELLINGS = str.maketrans({"\xb5": "u", "\u03bc": "u", "\xb3": "3", "^": None, " ": None})


def _plain(unit: str) -> str:
    plain = unit.translate(_SPELLINGS).replace("**", "").lower().strip("()[]").rstrip(".")
    return re.sub(r"^(us|f|ft|m|km)p?(f|ft|m|s)$", r"\1/\2", plain) if len(plain) > 2 else plain


def metres(unit: str) -> float | None:
    """Return the metres in a unit of length, or None if it is not one."""
    return _LENGTHS.get(_plain(unit))


def seconds(unit: str) -> float | None:
    """Return the seconds in a unit of time, or None."""
    return _TIMES.get(_plain(unit))


def is_seismic_time(unit: str | None) -> bool:
    """Tell a unit that a survey's times have. A sonic log's microseconds are not one."""
    return seconds(unit or "") in (1.0, 1e-3)


def metres_a_second(unit: str) -> float | None:
    """Return the size of a unit of velocity, or None."""
    length, _, time = _plain(unit).partition("/")
    return _LENGTHS[length] / _TIMES[time] if length in _LENGTHS and time in _TIMES else None


def seconds_a_metre(unit: str) -> float | None:
    """Return the size of a unit of slowness, or None."""
    time, _, length = _plain(unit).partition("/")
    return _TIMES[time] / _LENGTHS[length] if length in _LENGTHS and time in _TIMES else None


def kilograms_a_cubic_metre(unit: str) -> float | None:
    """Return the size of a unit of density, or None."""
    return _DENSITIES.get(_plain(unit))


def is_unit(word: str) -> bool:
    """Tell whether a word is a unit of any of these kinds."""
    kinds = (metres, seconds, metres_a_second, seconds_a_metre, kilograms_a_cubic_metre)
    return any(kind(word) for kind in kinds)
