"""Files that appear whole or not at all."""

import contextlib
import os
import secrets
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from pyport.errors import InputError

_MOST_LINKS = 40


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path, whose content goes to ``path`` only on success.

    A file is replaced, and keeps its mode. A device, a pipe or an open descriptor is written to.
    """
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    try:
        with _spooled(path) if is_stream(path) else _renamed(path.resolve()) as temporary:
            yield temporary
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def write_files(files: Mapping[Path, str | bytes]) -> None:
    """Write several files, replacing none until all are on disk."""
    with contextlib.ExitStack() as stack:
        # Streams come last, so that they are written first: that can still fail, unlike a rename.
        for path in sorted(files, key=is_stream):
            content = files[path]
            data = content.encode() if isinstance(content, str) else content
            stack.enter_context(replacing(path)).write_bytes(data)


def is_stream(path: Path) -> bool:
    """Tell whether a path is a device, a pipe or a descriptor, which has no content to replace."""
    special = path.exists() and not (path.is_file() or path.is_dir())
    return special or _descriptor(path) is not None


def _descriptor(path: Path) -> int | None:
    """Return the descriptor that a name such as ``/dev/stdout`` stands for."""
    descriptors = Path("/dev/fd").resolve()
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and path.parent.resolve() == descriptors:
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


@contextlib.contextmanager
def _renamed(target: Path) -> Iterator[Path]:
    temporary = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        old = target.stat() if target.exists() else None
        # The new content of a private file must not be readable even while it is written.
        temporary.touch(0o600 if old else 0o666, exist_ok=False)
        yield temporary
        if old:
            for owner in (-1, old.st_uid):
                with contextlib.suppress(OSError):
                    os.chown(temporary, owner, old.st_gid)
            with contextlib.suppress(PermissionError):  # Some file systems have no modes.
                temporary.chmod(stat.S_IMODE(old.st_mode))
        temporary.replace(target)
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


@contextlib.contextmanager
def _spooled(path: Path) -> Iterator[Path]:
    with tempfile.NamedTemporaryFile() as spool:
        yield Path(spool.name)
        sys.stdout.flush()
        # Opening /dev/stdout anew would empty a file that the shell opened for appending.
        descriptor = _descriptor(path)
        with path.open("wb") if descriptor is None else os.fdopen(os.dup(descriptor), "wb") as out:
            shutil.copyfileobj(spool, out)
