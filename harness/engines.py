"""Runs a program on either engine, from text in to text out."""

import os
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

import legacy_fortran
from harness.isolation import FortranError, FortranTimeoutError, describe_exit
from pyport.programs import find_program
from pyport.programs.job import TERMINAL, Job

Engine = Literal["python", "fortran"]

_TIMEOUT = 300.0


def run_job(name: str, job: Job, engine: Engine) -> dict[str, str]:
    """Check the input, run the program, and return its files by name."""
    program = find_program(name)
    settings = program.read(job)
    if engine == "python":
        return dict(program.compute(settings))
    return run_executable(name, job.standard_input, job.staged)


def run_chain(
    steps: Sequence[Sequence[str]], files: Mapping[str, str], engine: Engine
) -> dict[str, str]:
    """Run (program, deck) steps, each seeing the files so far, and return all that they wrote."""
    folder = dict(files)
    written: dict[str, str] = {}
    for name, deck in steps:
        outputs = run_job(name, Job(deck, "deck", folder.get), engine)
        folder |= outputs
        prefix = f"{name}/" if len(steps) > 1 else ""
        while any(prefix + file in written for file in outputs):
            prefix = f"{prefix[:-1]}+/"
        written |= {prefix + file: text for file, text in outputs.items()}
    return written


def run_executable(name: str, deck: str, files: Mapping[str, str]) -> dict[str, str]:
    """Run a compiled program in a scratch folder, and return the files that it wrote."""
    command = [legacy_fortran.executable(name).resolve()]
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
            raise FortranTimeoutError(f"{name.upper()} did not end within {_TIMEOUT:g} s") from None
        complaint = done.stderr.decode("latin-1")
        # A STOP with a message has status 0.
        if done.returncode or "STOP" in complaint:
            raise FortranError(f"{name.upper()} {describe_exit(done.returncode, complaint)}")
        written = [path for path in sorted(folder.iterdir()) if path.stat().st_mtime]
        outputs = {path.name: path.read_text("latin-1") for path in written}
    return outputs | ({TERMINAL: done.stdout.decode("latin-1")} if done.stdout else {})


def _bytes(text: str) -> bytes:
    # One byte a character keeps the columns of a card in place.
    return text.encode("latin-1", errors="replace")
