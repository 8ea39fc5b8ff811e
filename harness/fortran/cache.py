"""Keeps the result of each build step in a folder that is named for all that shaped it.

A step is one file read, one file compiled, a link and so on. Commands that need the same step
share it, and an edit repeats only the steps whose keys it changes. Each folder lists the checksums
of its files, so one that was damaged or left half made is made again.
"""

import contextlib
import fcntl
import functools
import hashlib
import json
import os
import pickle
import shutil
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from harness.fortran import toolchain
from harness.fortran.toolchain import BuildError

Value = TypeVar("Value")

_CHECKSUMS = "checksums.json"
_VALUE = "value.pickle"
# What this process has loaded already, by folder.
_loaded: dict[Path, Any] = {}


def step(
    kind: str, key: object, make: Callable[[Path], Value], root: Path | None = None
) -> tuple[Path, Value]:
    """Return a step's folder, and what ``make`` returned when it filled that folder.

    ``root`` is where to keep it, if not in the user's cache.
    """
    shaping = repr((key, toolchain.compiler(), toolchain.version(), _own_code()))
    folder = (root or _user_cache()) / f"{kind}-{digest(shaping)}"
    if folder in _loaded and folder.is_dir():
        return folder, _loaded[folder]
    with _exclusively(folder):
        if _is_whole(folder):
            value = pickle.loads((folder / _VALUE).read_bytes())
        else:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            value = make(folder)
            (folder / _VALUE).write_bytes(pickle.dumps(value))
            (folder / _CHECKSUMS).write_text(json.dumps(_checksums(folder)))
    _loaded[folder] = value
    return folder, value


def digest(content: str | bytes) -> str:
    """Return a short name for some content."""
    data = content.encode(errors="surrogatepass") if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()[:24]


def _is_whole(folder: Path) -> bool:
    try:
        expected = json.loads((folder / _CHECKSUMS).read_text())
        return _VALUE in expected and expected.items() <= _checksums(folder).items()
    except (OSError, ValueError, AttributeError, TypeError):
        return False


def _checksums(folder: Path) -> dict[str, int]:
    files = (path for path in folder.rglob("*") if path.is_file() and not path.is_symlink())
    return {
        str(path.relative_to(folder)): zlib.crc32(path.read_bytes())
        for path in files
        if path.name != _CHECKSUMS
    }


@contextlib.contextmanager
def _exclusively(folder: Path) -> Iterator[None]:
    """Keep other processes and threads from making the same step meanwhile."""
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@functools.cache
def _own_code() -> str:
    """Identify this package's code, which shapes every step and defines what is pickled."""
    files = (path for path in Path(__file__).parent.iterdir() if path.suffix in (".py", ".c"))
    return digest(b"".join(path.read_bytes() for path in sorted(files)))


def _user_cache() -> Path:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "seisport").resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BuildError(
            f"cannot keep builds in {folder} ({error.strerror}): set XDG_CACHE_HOME"
        ) from None
    return folder
