"""Choosing the sonic and the density among a well's curves."""

import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.tables import units
from pyport.io.wells.las_text import Curve, Logs

_SHEAR_NAME = re.compile(
    r"(DT|AC|V|VEL)[_-]?\d*(S|SH|SM|ST|SD|SX|SY|SHEAR)(?![A-Z])|DT[12]R?$|DTS|S_?(VEL|WAVE|SON)"
    r"|.*[_-](S|SH|ST|VS|SHEAR|STON\w*)(?![A-Z])"
)
_SHEAR = re.compile(r"shear|stoneley|\bs[- ]?(wave|sonic|vel)|delta-?t s\b", re.IGNORECASE)
# What a description may say of a compressional curve, though it has the word "shear".
_NOT_SHEAR = re.compile(
    r"shear (sonic )?(imager|tool|removed)"
    r"|\b(no|not|non|from|using|with|without|against)\b[^,;]*?shear",
    re.IGNORECASE,
)
_COMPRESSIONAL = re.compile(r"compressional|\bp[- ]?(wave|sonic|vel)|delta-?t p\b", re.IGNORECASE)
_COMPRESSIONAL_NAME = re.compile(r"DT_?4?[CP]|VP|VELP|P_?(VEL|WAVE)")
# Such as the matrix's slowness, the fluid's density and an average velocity.
_DERIVED = re.compile(r".*[_-](MA|MAT|MATRIX|F|FL|FLUID|MUD|GRAIN|POR|PHI|AVG|RMS|QC|FLAG|ERR)$")
# A curve that has this share of the fullest one's readings is as good.
_NEARLY = 0.95


def _velocity(curve: Curve, unit: str) -> Doubles | None:
    if speed := units.metres_a_second(unit):
        return curve.values * speed
    if slowness := units.seconds_a_metre(unit):
        with np.errstate(divide="ignore"):
            return 1 / (curve.values * slowness)
    return None


def _density(curve: Curve, unit: str) -> Doubles | None:
    if not unit and np.isfinite(curve.values).any():
        # The two usual units are a thousand times apart, so the values tell which it is.
        unit = "g/cc" if np.nanmedian(curve.values) < 10 else "kg/m3"
    factor = units.kilograms_a_cubic_metre(unit)
    return None if factor is None else curve.values * factor


@dataclass(frozen=True)
class Kind:
    """How to know a log and put it in SI. ``mnemonics`` are in order of preference.

    Values outside ``limits`` are nulls that the file does not declare, or tool failures.
    """

    name: str
    mnemonics: list[str]
    description: str
    convert: Callable[[Curve, str], Doubles | None]
    limits: tuple[float, float]
    si_unit: str
    usual_units: str

    def usable(self, curve: Curve, unit: str | None) -> Doubles:
        """Return a curve in SI, with NaN for whatever cannot be a reading."""
        values = self.convert(curve, unit or curve.unit)
        if values is None:
            return np.full(len(curve.values), np.nan)
        return np.where((values >= self.limits[0]) & (values <= self.limits[1]), values, np.nan)


SONIC = Kind(
    name="sonic",
    mnemonics=re.findall(
        r"\w+",
        "DT DTC DTCO DTP DT4P AC DTLN DTLF DTL DT24 DTCOMP SONIC SON SLOW "
        "VP VEL VELP VELOCITY PVEL",
    ),
    description=r"sonic|compressional|p-wave|delta-?t\b",
    convert=_velocity,
    limits=(400.0, 10_000.0),
    si_unit="m/s",
    usual_units="a unit such as us/ft, us/m or m/s",
)
DENSITY = Kind(
    name="density",
    mnemonics=re.findall(r"\w+", "RHOB RHOZ DEN ZDEN DENS DENB RHO RHO8 ZDNC BDEN DENSITY"),
    description=r"(bulk|formation|compensated) density|^[\d\s]*density$",
    convert=_density,
    limits=(800.0, 6000.0),
    si_unit="kg/m3",
    usual_units="g/cc or kg/m3",
)


def is_shear(curve: Curve) -> bool:
    """Tell a shear or Stoneley curve, by its mnemonic if that is plain, or else its description."""
    name = _base(curve)
    if _SHEAR_NAME.match(name):
        return True
    if _COMPRESSIONAL_NAME.match(name) or _COMPRESSIONAL.search(curve.description):
        return False
    return _SHEAR.search(_NOT_SHEAR.sub("", curve.description)) is not None


def candidates(logs: Logs, kind: Kind) -> list[Curve]:
    """Return the curves that may be of a kind, the likeliest first."""
    curves = [c for c in logs.curves[1:] if kind is not SONIC or not is_shear(c)]
    found = [curve for name in kind.mnemonics for curve in curves if _base(curve) == name]
    others = [c for c in curves if _base(c) not in kind.mnemonics and not _DERIVED.match(_base(c))]
    stems = [re.split(r"[\W_\d]", curve.mnemonic)[0] for curve in others]
    found += [curve for curve, stem in zip(others, stems, strict=True) if stem in kind.mnemonics]
    for curve, stem in zip(others, stems, strict=True):
        is_described = re.search(kind.description, curve.description, re.IGNORECASE)
        is_measure = curve.unit and kind.convert(curve, curve.unit) is not None
        is_derived = re.search("matrix|fluid|mud|average|rms", curve.description, re.IGNORECASE)
        if stem not in kind.mnemonics and is_described and is_measure and not is_derived:
            found.append(curve)
    return found or [curve for curve in others if _has_usual_part(curve, kind)]


def _has_usual_part(curve: Curve, kind: Kind) -> bool:
    """Tell such as LFP_DT and P-WAVE, in a unit that fits."""
    name = _base(curve)
    is_named = name.rpartition("_")[2] in kind.mnemonics or re.match(kind.description, name, re.I)
    return bool(is_named and curve.unit) and kind.convert(curve, curve.unit) is not None


def choose(logs: Logs, kind: Kind, wanted: str | None, unit: str | None) -> list[Curve]:
    """Return the runs of the named curve, or else of the likeliest among the fullest."""
    if wanted:
        return _named(logs, kind, wanted)
    runs: dict[str, list[Curve]] = {}
    for curve in candidates(logs, kind):
        # A curve such as RHOB_CORR is a log only if its values can be readings.
        is_usual = _base(curve) in kind.mnemonics or kind.convert(curve, curve.unit) is None
        if np.isfinite(curve.values if is_usual else kind.usable(curve, unit)).any():
            runs.setdefault(_base(curve), []).append(curve)
    usable = {name: _spliced([kind.usable(c, unit) for c in each]) for name, each in runs.items()}
    if kind is SONIC:
        usable = {name: log for name, log in usable.items() if not _is_slower(name, usable)}
    counts = {name: int(np.isfinite(log).sum()) for name, log in usable.items()}
    fullest = max(counts.values(), default=0)
    return next((runs[name] for name, count in counts.items() if count >= _NEARLY * fullest), [])


def in_si(logs: Logs, kind: Kind, runs: list[Curve], unit: str | None) -> Doubles:
    """Splice the runs of a curve. The fullest run holds wherever it has readings."""
    for curve in runs:
        if kind.convert(curve, unit or curve.unit) is None:
            raise InputError(
                f"{logs.path}: the {kind.name} {curve.mnemonic} is in {unit or curve.unit!r}; "
                f"give {kind.usual_units} with --{kind.name}-unit"
            )
    usable = [kind.usable(curve, unit) for curve in runs]
    log = _spliced(usable)
    for curve, values in zip(runs, usable, strict=True):
        if outside := int(np.isfinite(curve.values).sum() - np.isfinite(values).sum()):
            complaint = (
                f"{logs.path}: {curve.mnemonic} in {unit or curve.unit or 'no unit'} gives "
                f"{outside} values outside {kind.limits[0]:g} to {kind.limits[1]:g} {kind.si_unit}"
            )
            if np.isnan(log).all():
                raise InputError(
                    f"{complaint} and none inside: they are nulls, or the unit is wrong"
                )
            warnings.warn(f"{complaint}; they count as gaps", stacklevel=4)
    if len(runs) > 1:
        names = " and ".join(curve.mnemonic for curve in runs)
        warnings.warn(f"{logs.path}: the runs {names} are spliced", stacklevel=4)
    return log


def _base(curve: Curve) -> str:
    return re.sub(r":\d+$|\[\d+\]$", "", curve.mnemonic)


def _named(logs: Logs, kind: Kind, wanted: str) -> list[Curve]:
    curves = logs.curves[1:]
    named = [curve for curve in curves if wanted.upper() in (curve.mnemonic, _base(curve))]
    if not named:
        known = ", ".join(curve.mnemonic for curve in curves)
        raise InputError(f"{logs.path} has no curve {wanted}; it has {known}")
    if kind is SONIC and all(map(is_shear, named)):
        warnings.warn(f"{logs.path}: {wanted} looks like a shear curve", stacklevel=5)
    elif kind is SONIC:
        named = [curve for curve in named if not is_shear(curve)]
    return [curve for curve in named if np.isfinite(curve.values).any()] or named[:1]


def _spliced(runs: list[Doubles]) -> Doubles:
    log, *others = sorted(runs, key=lambda values: np.isnan(values).sum())
    for other in others:
        log = np.where(np.isnan(log), other, log)
    return log


def _is_slower(name: str, velocities: dict[str, Doubles]) -> bool:
    """Tell a shear curve that does not say so, by a much faster curve at the same depths."""
    if name in SONIC.mnemonics or _COMPRESSIONAL_NAME.match(name):
        return False
    ratios = (other / velocities[name] for other in velocities.values())
    return any(np.isfinite(ratio).any() and np.nanmedian(ratio) > 1.35 for ratio in ratios)
