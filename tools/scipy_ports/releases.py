"""Installs releases of SciPy beside one another, and runs code under each in its own process."""

import contextlib
import multiprocessing
import shutil
import subprocess
import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path

from outside_fortran import FOLDER


@contextlib.contextmanager
def running(version: str) -> Iterator[Executor]:
    """Yield a process in which ``import scipy`` gives this release."""
    fresh = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, fresh, _use, (version, _installed(version))) as process:
        yield process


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
