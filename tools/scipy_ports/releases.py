"""Installs releases of SciPy beside one another, and runs code under each in its own process."""

import multiprocessing
import shutil
import subprocess
import sys
import warnings
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path
from typing import Any

from outside_fortran import FOLDER

from harness.checking.routine_cases import GUIDANCE
from scipy_ports import checking
from scipy_ports.results import Alarm, Result


class Releases:
    """Calls the functions of ``checking`` in a process where ``import scipy`` gives one release."""

    def __init__(self, examples: int | None) -> None:
        self._examples = examples
        self._processes: dict[str, Executor] = {}

    def special_functions(self, version: str) -> list[str]:
        """Return the names of the pairs of AMOS and specfun."""
        return self._process(version).submit(checking.special_functions).result()

    def check(
        self, version: str, routine: str, seed: int, guidance: Sequence[str] = GUIDANCE
    ) -> Result:
        """Check a pair, and judge its alarms."""
        options = seed, self._examples, guidance
        return self._process(version).submit(checking.check, routine, *options).result()

    def try_input(self, version: str, routine: str, inputs: Mapping[str, Any]) -> Alarm:
        """Run a pair on one input."""
        return self._process(version).submit(checking.try_input, routine, inputs).result()

    def close(self) -> None:
        """End the processes."""
        for process in self._processes.values():
            process.shutdown()

    def _process(self, version: str) -> Executor:
        if version not in self._processes:
            fresh, folder = multiprocessing.get_context("spawn"), _installed(version)
            self._processes[version] = ProcessPoolExecutor(1, fresh, _use, (version, folder))
        return self._processes[version]


def _installed(version: str) -> Path:
    folder = FOLDER / f"scipy-{version}-{sys.implementation.cache_tag}"
    if not folder.is_dir():
        part = folder.with_name(f"{folder.name}.part")
        shutil.rmtree(part, ignore_errors=True)
        options = "--quiet", "--no-deps", "--only-binary", ":all:", "--target", str(part)
        command = [sys.executable, "-m", "pip", "install", *options, f"scipy=={version}"]
        if subprocess.run(command, check=False).returncode:
            raise OSError(f"pip could not install SciPy {version}; Python 3.11 and 3.12 have all")
        part.replace(folder)
    return folder


def _use(version: str, folder: Path) -> None:
    sys.path.insert(0, str(folder))
    # Old releases warn of a newer NumPy, and the solvers of every ill-conditioned case.
    warnings.simplefilter("ignore")
    import scipy

    if scipy.__version__ != version:
        raise ImportError(f"SciPy {scipy.__version__} was imported in place of {version}")
