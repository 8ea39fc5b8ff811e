"""Judging from their bits whether samples can be what a header says they are."""

import numpy as np

from pyport.io.segy_su.samples import (
    FLOAT32,
    FORMATS,
    IBM,
    INT32,
    OTHER_ORDER,
    Bytes,
    Endian,
    decode_samples,
    order_mark,
)

# Half of all bit patterns lie outside this range as floats, and hardly any data.
_SMALLEST, _LARGEST = 1e-20, 1e20
# So this many different samples fall inside it by chance twice in a million times.
_ENOUGH = 20
# About one IEEE number in 12 has the zero leading digit that a normalised IBM number lacks.
_ENOUGH_FOR_DIGITS = 200
_MOST = 4096


def distinct(raw: Bytes, code: int) -> Bytes:
    """Return some different samples of (traces, bytes) that are not zero, as (samples, bytes)."""
    size = FORMATS[code].size
    if size not in (4, 8):
        return np.empty((0, size), np.uint8)
    words = raw.view(f"u{size}")
    words = words[words != 0]
    words = np.sort(words[:: 1 + len(words) // _MOST])
    is_new = np.ones(len(words), bool)
    is_new[1:] = words[1:] != words[:-1]
    return words[is_new].view(np.uint8).reshape(-1, size)


def are_swapped(samples: Bytes, code: int, endian: Endian) -> bool:
    """Tell whether ``distinct`` samples make sense as floats only in the other byte order."""
    if FORMATS[code].kind != "f" or len(samples) < _ENOUGH:
        return False
    return _share_sane(samples, code, endian) < 0.75 and _are_sane(
        samples, code, OTHER_ORDER[endian]
    )


def float_format(samples: Bytes, endian: Endian) -> int | None:
    """Return the kind of four-byte floats that ``distinct`` samples are, if that is clear."""
    if _lack_leading_digits(samples, endian):
        return FLOAT32 if _are_sane(samples, FLOAT32, endian) else None
    enough = len(samples) >= _ENOUGH_FOR_DIGITS
    return IBM if enough and _are_sane(samples, IBM, endian) else None


def doubt(samples: Bytes, code: int, endian: Endian) -> str | None:
    """Say why ``distinct`` samples are unlikely to have this format, or return None."""
    if FORMATS[code].kind == "f" and _are_absurd(samples, code, endian):
        return (
            f"as {FORMATS[code].name}, its samples are absurdly large or small; they may be "
            "integers, or damaged (see --sample-format and --endian)"
        )
    if FORMATS[code].size != 4 or len(samples) < _ENOUGH:
        return None
    likelier = float_format(samples, endian)
    if likelier is None or likelier == code:
        return None
    # Impedances, say, can all have a leading digit as IEEE floats, and pass for floats as integers.
    if (code, likelier) != (IBM, FLOAT32) and not _are_varied(samples, endian):
        return None
    return (
        f"its samples are read as {FORMATS[code].name}, as stated, but their bits look like "
        f"{FORMATS[likelier].name}; if so, give --sample-format {likelier}"
    )


def _share_sane(samples: Bytes, code: int, endian: Endian) -> float:
    with np.errstate(invalid="ignore"):
        sizes = np.abs(decode_samples(samples, code, endian))
        return float(np.mean((sizes > _SMALLEST) & (sizes < _LARGEST)))


def _are_sane(samples: Bytes, code: int, endian: Endian) -> bool:
    return len(samples) >= _ENOUGH and _share_sane(samples, code, endian) > 0.99


def _are_absurd(samples: Bytes, code: int, endian: Endian) -> bool:
    """Small values alone prove nothing, since the tails of a synthetic wavelet are full of them."""
    if len(samples) < 2:
        return False
    with np.errstate(invalid="ignore"):
        values = decode_samples(samples, code, endian)
        huge = ~(np.abs(values) < _LARGEST)
        vanishing = np.abs(values) < 100 * np.finfo(values.dtype).tiny
    many_huge = len(samples) >= _ENOUGH and huge.mean() > 0.1
    return bool(many_huge or (vanishing.any() and (vanishing | huge).all()))


def _lack_leading_digits(samples: Bytes, endian: Endian) -> bool:
    words = samples.view(f"{order_mark(endian)}u4")
    words = words[words & 0x7FFFFFFF != 0]
    return bool(np.count_nonzero(words & 0xF00000 == 0) > 0.01 * len(words))


def _are_varied(samples: Bytes, endian: Endian) -> bool:
    """Tell whether the samples have both signs, and more than one exponent."""
    first_bytes = decode_samples(samples, INT32, endian).astype(np.int64) >> 24
    return bool(first_bytes.min() < 0 < first_bytes.max() and np.ptp(first_bytes & 0x7F) > 0)
