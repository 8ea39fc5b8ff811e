"""Recorded Fortran outputs, for machines without a compiler.

A recording is a compressed ``.npz`` without pickles. Its ``index`` entry is UTF-8 JSON,
``{"format": 1, "cases": [{"name", "inputs", "outputs"}, ...]}``, in which ``{"$array": KEY}``
stands for another entry, and ``{"$tuple": [...]}`` and ``{"$complex": [re, im]}`` for those types,
as does ``{"$bytes": ARRAY}``. An optional ``"source"`` beside ``"cases"`` is the Fortran's digest.
"""

import io
import json
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.cases.case import Case
from pyport.errors import InputError
from pyport.io.atomic import write_files

FORMAT = 1


def recording_path(folder: Path, pair_name: str) -> Path:
    """Return the file that holds a pair's recording."""
    return folder / (re.sub(r"[^a-z0-9]+", "-", pair_name.lower()).strip("-") + ".npz")


def save(path: Path, cases: list[Case], source: str | None = None) -> None:
    """Write a recording, with the fingerprint of the Fortran that gave it."""
    arrays: dict[str, Any] = {}
    index = {"format": FORMAT, "cases": [_encode(vars(case), arrays) for case in cases]}
    index |= {"source": source} if source else {}
    arrays["index"] = np.frombuffer(json.dumps(index).encode(), np.uint8)
    content = io.BytesIO()
    np.savez_compressed(content, **arrays)
    write_files({path: content.getvalue()})


def load(path: Path) -> list[Case]:
    """Read a recording's cases."""
    return load_with_source(path)[0]


def load_with_source(path: Path) -> tuple[list[Case], str | None]:
    """Read a recording's cases, and the fingerprint of its Fortran if it has one."""
    if not path.is_file():
        raise InputError(f"there is no recording {path}: run 'seisport record' with gfortran")
    try:
        with zipfile.ZipFile(path) as archive:
            # NumPy reaches an entry's checksum only if its header is sound.
            if entry := archive.testzip():
                raise ValueError(f"its entry {entry} fails its checksum")
        with np.load(path) as arrays:
            index = json.loads(arrays["index"].tobytes())
            if index["format"] == FORMAT:
                cases = [Case(**_decode(case, arrays)) for case in index["cases"]]
                return cases, index.get("source")
    except MemoryError:
        raise
    except Exception as error:  # Damaged bytes can make zipfile, zlib and NumPy raise anything.
        raise InputError(
            f"cannot read the recording {path}, which is damaged ({error}): restore it, or renew "
            "it with 'seisport record'"
        ) from None
    raise InputError(
        f"cannot read the recording {path}: it has format {index['format']}, and this release "
        f"reads {FORMAT}"
    )


def is_recording(path: Path) -> bool:
    """Tell a recording of this format, sound or damaged, from any other file."""
    content = path.read_bytes()
    try:
        with np.load(io.BytesIO(content)) as arrays:
            entries = dict(arrays)
    except Exception:
        # What is left of one begins as an archive does, names its entries, or is all zeros.
        is_named = re.search(rb"(index|array[0-9]+)\.npy", content) is not None
        return is_named or b"PK".startswith(content[:2]) or not content.strip(b"\0")
    if "index" not in entries:
        return b"index.npy" in content  # A damaged list of entries can hide it.
    index: bytes = entries["index"].tobytes()
    return index.startswith(b'{"format": %d,' % FORMAT)


def _encode(value: Any, arrays: dict[str, NDArray[Any]]) -> Any:
    match value:
        case np.ndarray() if value.dtype.kind != "O":
            arrays[f"array{len(arrays)}"] = value
            return {"$array": f"array{len(arrays) - 1}"}
        case np.generic():
            return _encode(value.item(), arrays)
        case bytes():
            return {"$bytes": _encode(np.frombuffer(value, np.uint8), arrays)}
        case complex():
            return {"$complex": [value.real, value.imag]}
        case tuple():
            return {"$tuple": _encode(list(value), arrays)}
        case list():
            return [_encode(item, arrays) for item in value]
        case Mapping() if all(isinstance(key, str) for key in value):
            return {key: _encode(item, arrays) for key, item in value.items()}
        case None | int() | float() | str():
            return value
    raise InputError(f"a {type(value).__name__} cannot be recorded: use arrays, numbers or text")


def _decode(value: Any, arrays: Mapping[str, NDArray[Any]]) -> Any:
    match value:
        case {"$array": key}:
            return arrays[key]
        case {"$bytes": array}:
            return _decode(array, arrays).tobytes()
        case {"$complex": parts}:
            return complex(*parts)
        case {"$tuple": items}:
            return tuple(_decode(items, arrays))
        case dict():
            return {key: _decode(item, arrays) for key, item in value.items()}
        case list():
            return [_decode(item, arrays) for item in value]
    return value
