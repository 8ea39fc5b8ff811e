"""Files that appear whole or not at all."""

import contextlib
import secrets
from collections.abc import Iterator, Mapping
from pathlib import Path

from pyport.errors import InputError


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path beside ``path``, which takes its place only on success."""
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    target = path.resolve()
    if target.exists() and not target.is_file():
        raise InputError(f"cannot write {path}: it is not a regular file")
    temporary = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        temporary.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def write_files(files: Mapping[Path, str | bytes]) -> None:
    """Write several files, replacing none until all are on disk."""
    with contextlib.ExitStack() as stack:
        for path, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            stack.enter_context(replacing(path)).write_bytes(data)
