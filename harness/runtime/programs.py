"""Whole programs, in Fortran or not: standard input and files in, standard output and files out."""

import contextlib
import copy
import dataclasses
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from harness.fortran.errors import FortranTimeoutError, ended
from harness.fortran.files import GivenSource, PathLike, built
from harness.runtime import activity
from harness.runtime.sessions import RUNTIME_SETTINGS

STDOUT = "stdout"
Files = Mapping[str, str | bytes]

# What libgfortran itself writes to standard error as a good run ends.
_CLOSING_LINES = re.compile(r"^(?:STOP\b|Note: The following floating-point exceptions).*\n?", re.M)


class FortranProgram(GivenSource):
    """Your own main program, which gfortran compiles as it is when it is first needed.

    A pair's Fortran side runs it with ``f.run(stdin, files, arguments)``.

    Parameters
    ----------
    files, double, flags, data
        As for ``FortranFiles``. The files must hold one main program.
    normal_stop
        The message of a ``STOP`` that ends a good run. Any other message marks a failure.
    """

    _timeout = 300.0

    def __init__(
        self,
        *files: PathLike,
        double: bool = False,
        flags: Sequence[str] = (),
        data: Sequence[PathLike] = (),
        normal_stop: str = "",
    ) -> None:
        super().__init__(files, double, flags, data)
        self._recipe = dataclasses.replace(self._recipe, is_program=True)
        self._normal_stop = normal_stop

    @contextlib.contextmanager
    def open(self, timeout: float = 60.0) -> Iterator[Any]:
        """Yield the ``f`` that a pair gets: this program, with a time limit."""
        limited = copy.copy(self)
        limited._timeout = timeout
        yield limited

    def run(
        self, stdin: str = "", files: Files | None = None, arguments: Sequence[object] = ()
    ) -> Mapping[str, Any]:
        """Run it in a new folder that holds ``files``; return ``"stdout"`` and the files written.

        A file is a text, unless it holds a NUL: then it is bytes. ``arguments`` are those of its
        command line. What it wrote to standard error can be read as ``"stderr"``.
        """
        name, executable = self._program()
        activity.current().used.add(name.lower())
        try:
            command = [str(executable), *_words(arguments)]
            status, complaint, outputs = _run(command, stdin, files, self._data, self._timeout)
        except subprocess.TimeoutExpired:
            raise FortranTimeoutError(f"{name} did not end within {self._timeout:g} s") from None
        stops = [line[4:].strip() for line in complaint.splitlines() if line.startswith("STOP")]
        if stops == [self._normal_stop.strip()] or not (status or set(stops) - {"", "0"}):
            written = {key for key in outputs if outputs[key]}
            result = activity.Results(name, outputs, written, _CLOSING_LINES.sub("", complaint))
            activity.current().calls.append(result)
            return result
        hint = "" if status else f" (if that is its normal end, give normal_stop={stops[-1]!r})"
        raise ended(name, status, complaint + hint)

    def _program(self) -> tuple[str, Path]:
        made = built(self)
        return made.interface.programs[0].title, made.product


class Command:
    """Any program as the port of a ``FortranProgram``, such as ``Command("julia", path)``.

    It is called as ``FortranProgram.run`` is. A status other than 0 raises ``ValueError``.

    Parameters
    ----------
    words
        The program and its arguments. It runs in a new folder, so paths should be absolute.
    data
        Files and folders to copy into that folder.
    stderr
        Return its standard error too, to be compared with the Fortran's.
    """

    def __init__(
        self, *words: PathLike, data: Sequence[PathLike] = (), stderr: bool = False
    ) -> None:
        if not words:
            raise ValueError("words must name a program")
        program = os.fspath(words[0])
        self._words = [Path(program).absolute() if os.sep in program else program, *words[1:]]
        self._data = [Path(each).absolute() for each in data]
        self._stderr = stderr

    def __call__(
        self, stdin: str = "", files: Files | None = None, arguments: Sequence[object] = ()
    ) -> dict[str, Any]:
        """Run it in a new folder that holds ``files``; return ``"stdout"`` and what it wrote."""
        status, complaint, outputs = _run(
            [*self._words, *_words(arguments)], stdin, files, self._data, None
        )
        if status:
            # A crash is no refusal of the input, so it must not pass for one.
            kind = RuntimeError if status < 0 else ValueError
            raise kind(str(ended(Path(self._words[0]).name, status, complaint)))
        return outputs | ({activity.STDERR: complaint} if self._stderr else {})


def _words(arguments: Sequence[object]) -> list[str]:
    if isinstance(arguments, str):
        raise ValueError(f"arguments must be a list, such as {arguments.split()}")
    return [str(each) for each in arguments]


def _run(
    command: Sequence[PathLike],
    stdin: str,
    files: Files | None,
    data: Sequence[Path],
    timeout: float | None,
) -> tuple[int, str, dict[str, Any]]:
    """Return a command's status, its complaints, and its outputs by name."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        _stage(folder, files or {}, data)
        started = time.perf_counter()
        done = subprocess.run(
            command,
            input=_bytes(stdin),
            capture_output=True,
            cwd=folder,
            timeout=timeout,
            env=os.environ | RUNTIME_SETTINGS | {"GFORTRAN_UNBUFFERED_PRECONNECTED": "n"},
        )
        activity.current().seconds += time.perf_counter() - started
        written = {
            path.relative_to(folder).as_posix(): path.read_bytes()
            for path in sorted(folder.rglob("*"))
            if path.is_file() and path.stat().st_mtime
        }
    for stream in written.keys() & {STDOUT, activity.STDERR}:
        written[f"./{stream}"] = written.pop(stream)
    outputs = {
        name: raw if b"\0" in raw else raw.decode("latin-1") for name, raw in written.items()
    }
    outputs[STDOUT] = done.stdout.decode("latin-1")
    return done.returncode, done.stderr.decode("latin-1"), outputs


def _stage(folder: Path, files: Files, data: Sequence[Path]) -> None:
    for path in data:
        (shutil.copytree if path.is_dir() else shutil.copy)(path, folder / path.name)
    for name, content in files.items():
        target = (folder / name).resolve()
        if folder.resolve() not in target.parents:
            raise ValueError(f"files must have names within the working folder, unlike {name!r}")
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(_bytes(content))
    for path in folder.rglob("*"):
        # Any write moves this date, even one that leaves the same text.
        os.utime(path, (0, 0))


def _bytes(content: str | bytes) -> bytes:
    # One byte a character keeps the columns of a card in place.
    return content.encode("latin-1", errors="replace") if isinstance(content, str) else content
