"""Sets up the folder in which the compiler runs on one file."""

import re
from collections.abc import Iterable
from pathlib import Path

from harness.fortran.recipe import Recipe, read_source

_LABELLED_END = re.compile(r"^([ \t]*\d+[ \t]+)(end *(?:if|select)\b)", re.I | re.M)
_DOS_END = re.compile(r"(?:^|(?<=\n)|(?<=[eE][nN][dD]))[ \t]*\x1a.*", re.S)
_BYTE_ORDER_MARK = "\xef\xbb\xbf"


def link_modules(modules: Iterable[Path], folder: Path) -> None:
    """Put compiled modules in the compiler's working folder.

    gfortran looks there first. It would otherwise prefer an old ``.mod`` beside the source.
    """
    for module in modules:
        (folder / module.name).unlink(missing_ok=True)
        (folder / module.name).symlink_to(module)


def readable(recipe: Recipe, file: Path, folder: Path, for_dump: bool = False) -> Path:
    """Return a source, or a copy in ``folder`` if it or what it includes would defeat gfortran.

    Copies lose DOS's end-of-file byte and old Mac line ends. ``for_dump`` also moves the label of
    each ``END IF`` to a ``CONTINUE``, since the compiler's dump crashes on one.
    """
    files = {file.name: file} | dict(recipe.includes(file))
    texts = {name: _mended(read_source(path), for_dump) for name, path in files.items()}
    originals = (path.read_bytes().decode("latin-1") for path in files.values())
    if [each.replace("\r\n", "\n") for each in originals] == list(texts.values()):
        return file
    # Deep enough that an INCLUDE '../x' still lands within the folder.
    home = folder.joinpath("copy", *["in"] * max(Path(name).parts.count("..") for name in files))
    for name, text in texts.items():
        if not Path(name).is_absolute():
            (home / name).parent.mkdir(parents=True, exist_ok=True)
            # The marker keeps the user's file in messages and in line numbers.
            marker = f'# 1 "{file}"\n' if name == file.name else ""
            (home / name).write_bytes(marker.encode() + text.encode("latin-1"))
    return home / file.name


def _mended(text: str, for_dump: bool) -> str:
    text = text.removeprefix(_BYTE_ORDER_MARK)
    if "\x1a" in text:
        text = _DOS_END.sub("\n", text)
    if not for_dump:
        return text
    return _LABELLED_END.sub(
        lambda end: f"{end[1]}CONTINUE\n{re.sub('[0-9]', ' ', end[1])}{end[2]}", text
    )
