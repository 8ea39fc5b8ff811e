"""What to build, and the text that the compiler will see."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.fortran.signature import WIDEST_KIND
from harness.fortran.toolchain import BuildError

DOUBLE = ("-fdefault-real-8", "-fdefault-double-8")
WIDEST = (f"-freal-4-real-{WIDEST_KIND}", f"-freal-8-real-{WIDEST_KIND}")
WIDE_INTEGERS = "-fdefault-integer-8"

# The first is much the quicker to search a large file with.
_INCLUDE_WORD = re.compile(r"""include[ \t]*["']""")
_INCLUDE = re.compile(r"""^[ \t]*#?[ \t]*include[ \t]*["']([^"']+)["'].*$""", re.I | re.M)


@dataclass(frozen=True)
class Recipe:
    """What to build.

    Attributes
    ----------
    files, flags
        The Fortran and C, and the user's options.
    widening
        Options that widen the reals. They are refused if they would change the code's meaning.
    instruments
        Options that override all others, to watch or check the code as it runs.
    scratch
        Where to keep the machine code, if not in the user's cache.
    """

    files: tuple[Path, ...]
    flags: tuple[str, ...] = ()
    widening: tuple[str, ...] = ()
    instruments: tuple[str, ...] = ()
    is_program: bool = False
    scratch: Path | None = None

    @property
    def fortran_files(self) -> list[Path]:
        """The files that are not C."""
        return [file for file in self.files if file.suffix != ".c"]

    def options(self) -> list[str]:
        """Return the user's options, with folders that hold wherever the compiler runs."""
        return [
            f"{flag[:2]}{Path(flag[2:]).resolve()}" if flag.startswith(("-I", "-L")) else flag
            for flag in self._joined()
        ]

    def include_options(self) -> list[str]:
        """Return the options that let any file include what lies beside another."""
        return [f"-I{folder}" for folder in dict.fromkeys(file.parent for file in self.files)]

    def text(self, file: Path, above: Sequence[Path] = ()) -> str:
        """Return a source with all that it includes."""

        def expanded(line: re.Match[str]) -> str:
            found = self._included(file, line[1])
            if found is None or found in (*above, file):
                return line[0]
            return f"{line[0]}\n{self.text(found, (*above, file))}"

        text = read_source(file)
        return _INCLUDE.sub(expanded, text) if _INCLUDE_WORD.search(text.lower()) else text

    def includes(self, file: Path, above: Sequence[Path] = ()) -> Iterator[tuple[str, Path]]:
        """Yield each file that a source includes, directly or not, after its name there."""
        for name in _INCLUDE.findall(read_source(file)):
            if (found := self._included(file, name)) and found not in (*above, file):
                yield name, found
                yield from self.includes(found, (*above, file))

    def _included(self, file: Path, name: str) -> Path | None:
        searched = (flag for flag in (*self.include_options(), *self.options()) if flag[:2] == "-I")
        folders = (file.parent, *(Path(flag[2:]) for flag in searched))
        places = ((folder / name).resolve() for folder in folders)
        return next((path for path in places if path.is_file()), None)

    def _joined(self) -> list[str]:
        """Return the options, with each folder joined to its ``-I`` or ``-L``."""
        words = iter(self.flags)
        return [word + next(words, "") if word in ("-I", "-L") else word for word in words]


def read_source(file: Path) -> str:
    """Return a file's text with plain line ends, as it was before DOS or an old Mac saved it."""
    try:
        return file.read_text("latin-1")
    except OSError as error:
        raise BuildError(f"cannot read {file}: {error.strerror}") from None
