"""An f2py module in the Fortran's process. ``remote.py`` is its stand-in in the pair's."""

import functools
import importlib.util
import re
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import numpy as np

_DOCUMENTED = re.compile(r"^(\w+) : (?:input|in/output) (?:rank-[1-9]\d* array\('(\w)'\))?", re.M)


@functools.cache
def load(path: str) -> Any:
    """Import an f2py module."""
    spec = importlib.util.spec_from_file_location(Path(path).name.partition(".")[0], path)
    if spec is None or spec.loader is None:
        raise ImportError(f"{path} is not an extension module")
    return importlib.util.module_from_spec(spec)


def find(path: str, names: Sequence[str]) -> Any:
    """Return a routine, a block, a Fortran module or a variable in one."""
    return functools.reduce(getattr, names, load(path))


def call(
    routine: Any,
    args: Sequence[Any],
    kwargs: dict[str, Any],
    running: Callable[[], AbstractContextManager[None]],
) -> tuple[Any, dict[int | str, Any]]:
    """Call a routine. Return its result, and the arrays that it changed without saying."""
    inputs, _, outputs = (routine.__doc__ or "").partition("\nReturns\n")
    codes = dict(_DOCUMENTED.findall(inputs))
    given: dict[Any, Any] = {**dict(enumerate(args)), **kwargs}
    for key, name in [*enumerate(codes), *zip(codes, codes, strict=True)]:
        # f2py would convert such an array itself, and then drop what was written in the copy.
        hidden = codes[name] and codes[name] in "fdFDgGhilq" and f"\n{name} :" not in f"\n{outputs}"
        if hidden and isinstance(given.get(key), np.ndarray):
            given[key] = np.asarray(given[key], codes[name], order="F")
    before = {key: each.tobytes() for key, each in given.items() if isinstance(each, np.ndarray)}
    with running():
        result = routine(*map(given.get, range(len(args))), **{key: given[key] for key in kwargs})
    return result, {key: given[key] for key in before if given[key].tobytes() != before[key]}
