"""Runs a program on either engine, from text in to text out."""

from collections.abc import Mapping, Sequence
from typing import Literal

import legacy_fortran
from harness.fortran.executables import run_in_scratch
from pyport.programs import find_program
from pyport.programs.job import TERMINAL, Job

Engine = Literal["python", "fortran"]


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
    """Run a restored program on files as they are, and return the files that it wrote."""
    printed, written = run_in_scratch(legacy_fortran.executable(name), deck, files)
    return written | ({TERMINAL: printed} if printed else {})
