"""Runs a program on either engine, from text in to text out."""

import contextlib
import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

import legacy_fortran
from harness.fortran.building import build
from harness.runtime.programs import STDOUT, FortranProgram
from harness.studies.restored import OTHER_BUILD, Restored, building_as, built_file, usual_recipe
from legacy_fortran import sources
from pyport.programs import find_program
from pyport.programs.job import TERMINAL, Job

Engine = Literal["python", "fortran"]


class RestoredProgram(FortranProgram):
    """One of the restored programs, such as ``thyss``, which the installation compiled."""

    def __init__(self, name: str) -> None:
        routine = sources.programs()[name]
        super().__init__(routine.path)
        files = sorted(each.path for each in sources.reached(routine.module, routine.name))
        self._recipe = usual_recipe(files, is_program=True)
        self._name, self._restored = name, Restored(routine.module)

    def available(self) -> bool:
        """Tell whether the Fortran was compiled."""
        return self._restored.available()

    def prepare(self) -> Sequence[str]:
        """Return no notes: it is built already."""
        return ()

    def fingerprint(self, routine: str) -> str:
        """Return a digest of its statements."""
        return self._restored.fingerprint(self._name.upper())

    def provenance(self, routine: str) -> tuple[str, tuple[str, ...]]:
        """Return what a routine's file declares, and the reconstructed numerics it calls."""
        return self._restored.provenance(routine)

    @contextlib.contextmanager
    def open(self, timeout: float = 60.0) -> Iterator[Any]:
        """Yield itself. On the audit's builds, the other programs of a chain are built alike."""
        is_usual = self._recipe == usual_recipe(self._recipe.files, is_program=True)
        with building_as(None if is_usual else self._recipe), super().open(timeout) as f:
            yield f

    def _program(self) -> tuple[str, Path]:
        if other := OTHER_BUILD.get():
            recipe = dataclasses.replace(other, files=self._recipe.files, is_program=True)
            return self._name.upper(), build(recipe).product
        return self._name.upper(), built_file(legacy_fortran.executable, self._name)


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
    written = dict(RestoredProgram(name).run(deck, files))
    printed = written.pop(STDOUT)
    return written | ({TERMINAL: printed} if printed else {})
