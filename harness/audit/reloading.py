"""Imports a package afresh with other code in some modules. For use in a forked job only."""

import importlib.machinery
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any
from unittest import mock

import numba
import numpy as np

from harness.checking.pair import Pair


@dataclass(frozen=True)
class Package:
    """The package under audit.

    Attributes
    ----------
    package, folder
        Its name, and where its source is.
    pairs
        Imports and returns the pairs of a study.
    users
        The other modules and packages that keep references into it.
    """

    package: str
    folder: Path
    pairs: Callable[[str], Sequence[Pair]]
    users: tuple[str, ...] = ()

    def pair(self, study: str, name: str) -> Pair:
        """Return a pair, made from the modules as they now are."""
        return next(pair for pair in self.pairs(study) if pair.name == name)


def reload_with(
    port: Package, code: Mapping[str, CodeType], *, checked: bool = False, **shared: Any
) -> None:
    """Forget the package, so that later imports run ``code``, with ``shared`` among its globals.

    A Numba kernel keeps its machine code only if nothing that it reads or calls has changed.
    The others are compiled again, and none reads or writes the cache on disk. With ``checked``,
    all are compiled again with bounds checks.
    """
    roots = tuple(f"{name}." for name in (port.package, *port.users))
    warm = {name: sys.modules.pop(name) for name in [*sys.modules] if f"{name}.".startswith(roots)}
    for name in warm:
        parent, _, child = name.rpartition(".")
        if parent in sys.modules:
            vars(sys.modules[parent]).pop(child, None)
    _force_options(cache=False, boundscheck=checked)

    class Loader(importlib.machinery.SourceFileLoader):
        def exec_module(self, module: ModuleType) -> None:
            if self.name in code:
                vars(module).update(shared)
                exec(code[self.name], vars(module))
            else:
                super().exec_module(module)
            if self.name in warm and not checked:
                _reuse_kernels(module, warm[self.name], port.package)

    class Finder:
        def find_spec(self, name: str, path: Any, target: Any = None) -> Any:
            if not f"{name}.".startswith(f"{port.package}."):
                return None
            spec = importlib.machinery.PathFinder.find_spec(name, path or [str(port.folder.parent)])
            if spec is None or spec.origin is None:
                return None
            spec.loader = Loader(name, spec.origin)
            return spec

    sys.meta_path.insert(0, Finder())


def reload_files(files: Collection[Path], code: Mapping[Path, CodeType], checked: bool) -> None:
    """Forget the modules in some files, so that later imports run them again, or run ``code``."""
    for name, module in list(sys.modules.items()):
        if Path(getattr(module, "__file__", None) or "/").resolve() in files:
            del sys.modules[name]
            parent, _, child = name.rpartition(".")
            if parent in sys.modules:
                vars(sys.modules[parent]).pop(child, None)
    _force_options(cache=False, **{"boundscheck": True} if checked else {})
    usual = importlib.machinery.SourceFileLoader.get_code

    def get_code(loader: Any, name: str) -> CodeType | None:
        return code.get(Path(loader.path).resolve()) or usual(loader, name)

    mock.patch.object(importlib.machinery.SourceFileLoader, "get_code", get_code).start()


def _force_options(**forced: bool) -> None:
    njit, jit = numba.njit, numba.jit
    numba.njit = lambda *args, **options: njit(*args, **options | forced)
    numba.jit = lambda *args, **options: jit(*args, **options | forced)


def _reuse_kernels(fresh: ModuleType, warm: ModuleType, package: str) -> None:
    for name, value in list(vars(fresh).items()):
        old = vars(warm).get(name)
        both = hasattr(value, "py_func") and hasattr(old, "py_func")
        if old is not None and both and _essence(value, package) == _essence(old, package):
            old._cache.disable()
            setattr(fresh, name, old)


def _essence(value: Any, package: str, names: Sequence[str] = (), above: Any = ()) -> Any:
    """Return all that Numba would build into a kernel from a value, in a form that compares."""
    value = getattr(value, "py_func", value)
    if any(value is each for each in above):
        return "recursion"
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype, value.tobytes()
    if isinstance(value, tuple):
        return [_essence(each, package, names, above) for each in value]
    if isinstance(value, FunctionType) and value.__module__.partition(".")[0] == package:
        names = _names(value.__code__)
        held = [cell.cell_contents for cell in value.__closure__ or ()]
        parts = (value.__defaults__, *held, *map(value.__globals__.get, names))
        return value.__code__, _essence(parts, package, names, (*above, value))
    if isinstance(value, ModuleType) and value.__name__.partition(".")[0] == package:
        return _essence(tuple(map(vars(value).get, names)), package, names, (*above, value))
    return repr(value)


def _names(code: CodeType) -> list[str]:
    inner = (each for each in code.co_consts if isinstance(each, CodeType))
    return [*code.co_names, *(name for each in inner for name in _names(each))]
