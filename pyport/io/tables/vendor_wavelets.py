"""The text wavelets of Petrel, Hampson-Russell, Landmark and OpendTect, all in milliseconds."""

import re
from dataclasses import replace

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.reals import parse_real
from pyport.io.source import Source, in_memory
from pyport.io.tables.parser import parse_table

_FLAGS = re.IGNORECASE | re.MULTILINE


def read_vendor_wavelet(text: str, name: str) -> Source | None:
    """Read a wavelet with its interval and time zero, or return None for any other text."""
    start = text[:65536]
    if re.search(r"^[ \t]*WAVELET-(NAME|TFS)\b", start, _FLAGS):
        return _petrel(text, name)
    if re.search(r"^[ \t]*(#STRATA_WPARAMS|~SR\b)", start, _FLAGS):
        return _hampson_russell(text, name)
    if re.match(r"\s*Landmark\sASCII\sWavelet", start, _FLAGS):
        return _landmark(text, name)
    if re.search(r"^dTect\b.*\n\s*Wavelet\b|^[ \t]*Index First Sample\b", start, _FLAGS):
        return _opendtect(text, name)
    return None


def _petrel(text: str, name: str) -> Source:
    """WAVELET-TFS is the time of the first sample. The column of times may count from it."""
    kind = "Petrel"
    if len(re.findall(r"^[ \t]*WAVELET-TFS", text, _FLAGS)) > 1:
        raise InputError(f"{name} holds several Petrel wavelets; give each its own file")
    first, step = (_keyword(text, key, name, kind) for key in ("WAVELET-TFS", "SAMPLE-RATE"))
    rows = parse_table(_after(text, r"^[ \t]*EOH\b.*", name, kind), name).values
    if rows.shape[1] > 2:
        raise InputError(f"{name} is a Petrel wavelet, but has {rows.shape[1]} columns, not 2")
    if rows.shape[1] == 2:
        times = rows[:, 0]
        drift = np.abs(times - times[0] - step * np.arange(len(times))).max()
        if drift > 0.25 * step or min(abs(times[0]), abs(times[0] - first)) > 0.25 * step:
            raise InputError(
                f"{name} is a Petrel wavelet whose {len(times)} times, {times[0]:g} to "
                f"{times[-1]:g}, do not fit its WAVELET-TFS {first:g} and SAMPLE-RATE {step:g}"
            )
    return _wavelet(name, kind, rows[:, -1], step, first)


def _hampson_russell(text: str, name: str) -> Source:
    """~TZ is the sample at time zero, counted from 1."""
    kind = "Hampson-Russell"
    step, zero, count = (_keyword(text, key, name, kind) for key in ("~SR", "~TZ", "~NS"))
    values = _series(_after(text, r"^[ \t]*~[A-Z]{2}\b.*", name, kind), name)
    _require_count(name, kind, values, count)
    source = _wavelet(name, kind, values, step, (1 - zero) * step)
    if re.search(r"^[ \t]*~PR\b", text, _FLAGS) and (phase := _keyword(text, "~PR", name, kind)):
        remark = f"its samples are used as they are, without a further rotation by ~PR {phase:g}"
        return replace(source, remarks=(remark,))
    return source


def _landmark(text: str, name: str) -> Source:
    """Three numbers lead: the count, the sample at time zero, and the interval."""
    kind = "Landmark"
    numbers = _series(_after(text, r"Landmark\sASCII\sWavelet.*", name, kind), name)
    if len(numbers) < 4 or not 0 <= numbers[1] <= numbers[0]:
        raise InputError(
            f"{name} is a Landmark wavelet, but does not begin with its count of samples, the "
            "sample at time zero and the interval"
        )
    (count, zero, step), values = numbers[:3], numbers[3:]
    _require_count(name, kind, values, count)
    # Programs disagree on whether that sample is counted from 0 or from 1.
    marks = (int(np.abs(values).argmax()), (count - 1) / 2)
    base = next((base for mark in marks for base in (1, 0) if zero - base == mark), None)
    source = _wavelet(
        name, kind, values, step, ((min(zero, 1) if base is None else base) - zero) * step
    )
    if base == 1 or zero == 0:
        return source
    counted = "0, which puts it at the peak or the middle" if base == 0 else "1"
    return replace(source, remarks=(f"its time zero, sample {zero:g}, is counted from {counted}",))


def _opendtect(text: str, name: str) -> Source:
    """Index First Sample counts from time zero. A line of ``!`` ends each part of the header."""
    kind, keys = "OpendTect", ("Length", "Index First Sample", "Sample Rate")
    count, first, step = (_keyword(text, key, name, kind) for key in keys)
    rest = _after(text, r"^[ \t]*[A-Z].*:.*", name, kind)
    values = _series(rest.replace("!", "#"), name)
    _require_count(name, kind, values, count)
    return _wavelet(name, kind, values, step, first * step)


def _keyword(text: str, key: str, name: str, kind: str) -> float:
    match = re.search(rf"^[ \t]*{key}[ \t:=]*(\S+)", text, _FLAGS)
    value = parse_real(match[1].replace(",", ".")) if match else None
    if value is None:
        raise InputError(f"{name} is {_a(kind)} wavelet, but gives no number for {key}")
    return value


def _after(text: str, pattern: str, name: str, kind: str) -> str:
    """Return what follows the header's last line, at the same line numbers."""
    ends = [match.end() for match in re.finditer(pattern, text, _FLAGS)]
    if not ends:
        raise InputError(f"{name} is {_a(kind)} wavelet, but its header has no end (EOH)")
    return "\n" * text.count("\n", 0, ends[-1]) + text[ends[-1] :]


def _series(text: str, name: str) -> Doubles:
    """Read numbers in order, however many a line holds."""
    values = []
    for number, line in enumerate(text.split("\n"), 1):
        for word in line.partition("#")[0].split():
            value = parse_real(word.replace(",", ".").replace("\u2212", "-"))
            if value is None:
                raise InputError(f"{name}, line {number}: expected a number, found {word[:40]!r}")
            values.append(value)
    return np.array(values)


def _require_count(name: str, kind: str, values: Doubles, count: float) -> None:
    if len(values) != count or not count:
        raise InputError(
            f"{name} is {_a(kind)} wavelet that states {count:g} samples, but holds {len(values)}"
        )


def _wavelet(name: str, kind: str, values: Doubles, step: float, first: float) -> Source:
    if step <= 0:
        raise InputError(f"{name} is {_a(kind)} wavelet with an interval of {step:g} ms")
    source = in_memory(name, f"{kind} wavelet", np.ascontiguousarray(values[None]))
    return replace(source, dt=float(step) / 1000, start_time=float(first) / 1000 + 0.0)


def _a(kind: str) -> str:
    return f"{'an' if kind[0] in 'AEIOU' else 'a'} {kind}"
