"""The restored Fortran: f2py modules and executables, where a compiler was there to build them.

``load`` gives direct access, for speed. A Fortran ``STOP`` or crash then ends the process, which
is why the harness makes its calls in another one.
"""

import functools
import importlib.machinery
import importlib.resources
import importlib.util
from pathlib import Path
from types import ModuleType

__all__ = ["NotBuiltError", "available", "executable", "load"]


class NotBuiltError(RuntimeError):
    """The package was installed without a Fortran compiler, or gfortran's library is missing."""


def available() -> bool:
    """Tell whether the Fortran was compiled, and this machine has the libraries that it needs."""
    return _find("build.json") is not None and not _missing_library()


def executable(program: str) -> Path:
    """Return the path of a compiled program, such as ``thyss``."""
    return built_file(f"{program}.exe")


def load(module: str) -> ModuleType:
    """Import an f2py module, such as ``huang1980``, into this process."""
    return load_extension(extension(module))


def extension(module: str) -> Path:
    """Return the path of an f2py module."""
    return built_file(f"_{module}{importlib.machinery.EXTENSION_SUFFIXES[0]}")


def load_extension(path: Path) -> ModuleType:
    """Import any extension module by its path."""
    spec = importlib.util.spec_from_file_location(path.name.partition(".")[0], path)
    if spec is None or spec.loader is None:
        raise ImportError(f"{path} is not an extension module")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def built_file(name: str) -> Path:
    """Return the path of a product of the Fortran build."""
    path = _find(name)
    if path is None:
        raise NotBuiltError(
            f"the Fortran is not built ({name} is missing): "
            "install gfortran, then install seisport again"
        )
    if missing := _missing_library():
        raise NotBuiltError(f"the Fortran cannot run ({missing}): install gfortran")
    return path


@functools.cache
def _missing_library() -> str:
    """Say what keeps the installed modules from loading, as with a wheel built elsewhere."""
    import ctypes

    suffix = importlib.machinery.EXTENSION_SUFFIXES[0]
    for each in importlib.resources.files(__name__).iterdir():
        if isinstance(each, Path) and each.name.endswith(suffix):
            try:
                ctypes.CDLL(str(each))
            except OSError as error:
                return str(error)
    return ""


def _find(name: str) -> Path | None:
    found = importlib.resources.files(__name__) / name
    return found if isinstance(found, Path) and found.is_file() else None
