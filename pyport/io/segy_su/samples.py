"""SEG-Y's sample formats."""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Floats

Bytes = NDArray[np.uint8]
Endian = Literal["big", "little"]

OTHER_ORDER: dict[Endian, Endian] = {"big": "little", "little": "big"}

IBM, INT32, INT16, FIXED_POINT, FLOAT32, FLOAT64, INT8 = 1, 2, 3, 4, 5, 6, 8


class SampleFormat(NamedTuple):
    """A format's name, NumPy kind and bytes a sample."""

    name: str
    kind: str
    size: int

    @property
    def dtype(self) -> np.dtype[Any]:
        """Single precision where that loses nothing."""
        return np.dtype(np.float32 if self.size < 4 or self[1:] == ("f", 4) else np.float64)


FORMATS = {
    IBM: SampleFormat("IBM float", "f", 4),
    INT32: SampleFormat("int32", "i", 4),
    INT16: SampleFormat("int16", "i", 2),
    FIXED_POINT: SampleFormat("fixed point with gain", "f", 4),
    FLOAT32: SampleFormat("float32", "f", 4),
    FLOAT64: SampleFormat("float64", "f", 8),
    7: SampleFormat("int24", "i", 3),
    INT8: SampleFormat("int8", "i", 1),
    9: SampleFormat("int64", "i", 8),
    10: SampleFormat("uint32", "u", 4),
    11: SampleFormat("uint16", "u", 2),
    12: SampleFormat("uint64", "u", 8),
    15: SampleFormat("uint24", "u", 3),
    16: SampleFormat("uint8", "u", 1),
}

# The value of the fraction's last bit, for each first byte: a sign and a power of 16.
_IBM_UNITS = np.outer([1.0, -1.0], 16.0 ** (np.arange(128) - 70)).ravel()


def order_mark(endian: Endian) -> str:
    """Return the prefix that NumPy and ``struct`` use for a byte order."""
    return ">" if endian == "big" else "<"


def decode_samples(raw: Bytes, code: int, endian: Endian) -> Floats:
    """Turn (traces, bytes) into (traces, samples)."""
    form, mark = FORMATS[code], order_mark(endian)
    if code == IBM:
        words = raw.view(f"{mark}u4").astype(np.uint32)
        # No leading digit is assumed, so unnormalised numbers come out right too.
        values = _IBM_UNITS.take(words >> 24) * (words & 0xFFFFFF)
    elif form.size == 3:
        triples = raw.reshape(len(raw), -1, 3)
        padded = np.zeros((*triples.shape[:2], 4), np.uint8)
        padded[..., :3] = triples if endian == "big" else triples[..., ::-1]
        values = padded.view(f">{form.kind}4")[..., 0] >> 8
    else:
        values = raw.view(f"{mark}{form.kind}{form.size}")
    with np.errstate(over="ignore"):
        result: Floats = values.astype(form.dtype)
    return result
