"""Runs a compiled program in a scratch folder."""

import os
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

from harness.fortran.isolation import FortranError, FortranTimeoutError, describe_exit

_TIMEOUT = 300.0


def run_in_scratch(
    program: Path, deck: str, files: Mapping[str, str]
) -> tuple[str, dict[str, str]]:
    """Run a program with ``deck`` as its input; return what it printed and the files it wrote."""
    name, command = program.stem.upper(), [program.resolve()]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for file, text in files.items():
            (folder / file).write_bytes(_bytes(text))
            # Any write moves this date, even one that leaves the same text.
            os.utime(folder / file, (0, 0))
        try:
            done = subprocess.run(
                command, input=_bytes(deck), capture_output=True, cwd=folder, timeout=_TIMEOUT
            )
        except subprocess.TimeoutExpired:
            raise FortranTimeoutError(f"{name} did not end within {_TIMEOUT:g} s") from None
        complaint = done.stderr.decode("latin-1")
        # A STOP with a message has status 0.
        if done.returncode or "STOP" in complaint:
            raise FortranError(f"{name} {describe_exit(done.returncode, complaint)}")
        written = [path for path in sorted(folder.iterdir()) if path.stat().st_mtime]
        outputs = {path.name: path.read_text("latin-1") for path in written}
    return done.stdout.decode("latin-1"), outputs


def _bytes(text: str) -> bytes:
    # One byte a character keeps the columns of a card in place.
    return text.encode("latin-1", errors="replace")
