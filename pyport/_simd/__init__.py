"""Packs of eight doubles, on which a kernel computes with single instructions.

Numba vectorises only an innermost loop, through memory, and tests each time whether its arrays
overlap. A pack instead stays in a register from one step of a recursion to the next. It takes
``+ - * /`` with packs and floats, but not ``+=``. On a processor with narrower registers the
compiler splits it.

``meanings`` says in NumPy what the operations do, and is what runs if Numba is switched off.
``lowering`` makes instructions of them through Numba's internals. If a later Numba breaks that,
the meanings are compiled as they stand: a pack is then a small array, which is right but slow.
"""

import importlib
import warnings

import numba
import numpy as np

from pyport._jit import kernel
from pyport._simd.meanings import LANES, Pack, load, maximum, spread, store, total, where_less
from pyport.arrays import Doubles, Floats

__all__ = ["LANES", "Pack", "load", "maximum", "spread", "store", "total", "where_less"]

# A later Numba gets a trial first, which costs a tenth of a second at each start.
_NEWEST_TESTED = (0, 68)


@kernel
def _every_operation(series: Doubles, singles: Floats) -> float:
    pack = load(series, 0)
    store(singles, 0, where_less(pack, 2.0, maximum(pack, 1.0) / spread(2.0), pack * pack - 1.0))
    return total(pack + pack)


try:
    importlib.import_module("pyport._simd.lowering")
    # Most of the internals are reached only when something is compiled.
    if numba.version_info[:2] > _NEWEST_TESTED:
        _every_operation(np.zeros(LANES), np.zeros(LANES, np.float32))
except Exception as _error:
    warnings.warn(
        "this version of Numba cannot compile seisport's vector code, so the filters are slower "
        f"({type(_error).__name__}); a later seisport or an earlier Numba restores their speed",
        stacklevel=1,
    )
    load, store, spread = kernel(load), kernel(store), kernel(spread)
    total, maximum, where_less = kernel(total), kernel(maximum), kernel(where_less)
