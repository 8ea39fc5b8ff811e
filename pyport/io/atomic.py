"""Files that appear whole or not at all."""

import contextlib
import os
import secrets
import shutil
import stat
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from pyport.errors import InputError

_MOST_LINKS = 40
_UNFINISHED = "unfinished-"
# Where a link to each unfinished file is kept, for a process that outlives this one.
_list_folder: Path | None = None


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


@contextlib.contextmanager
def unfinished(path: Path) -> Iterator[Path]:
    """Remove a file or folder after the block, even if a command is killed within it.

    What is in the usual temporary folder does not need this.
    """
    link = _list_folder and _list_folder / f"{_UNFINISHED}{secrets.token_hex(8)}"
    try:
        if link:
            with contextlib.suppress(OSError):
                link.symlink_to(path.absolute())
        yield path
    finally:
        _remove(path)
        if link:
            _remove(link)


def list_unfinished_in(folder: Path) -> None:
    """Keep a list of this process's unfinished files in a folder, for ``remove_unfinished``."""
    global _list_folder
    _list_folder = folder


def remove_unfinished(folder: Path) -> None:
    """Remove what a process that has ended still lists in a folder."""
    for link in folder.glob(f"{_UNFINISHED}*"):
        with contextlib.suppress(OSError):
            _remove(link.readlink())


def _remove(path: Path) -> None:
    try:
        path.unlink()
    except OSError:
        shutil.rmtree(path, ignore_errors=True)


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
    hidden = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    with unfinished(hidden) as temporary:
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


@contextlib.contextmanager
def _spooled(path: Path) -> Iterator[Path]:
    with tempfile.NamedTemporaryFile() as spool:
        yield Path(spool.name)
        print(end="", flush=True)
        # Opening /dev/stdout anew would empty a file that the shell opened for appending.
        descriptor = _descriptor(path)
        with path.open("wb") if descriptor is None else os.fdopen(os.dup(descriptor), "wb") as out:
            shutil.copyfileobj(spool, out)
