"""Python functions in place of procedure arguments.

The function stays in the pair's process. Beside the Fortran, a stand-in works out how much of each
argument is meant, sends it there, and copies back what the function changed.
"""

import ctypes
import math
import os
import sys
from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import NDArray

from harness.fortran.bounds import extents
from harness.fortran.signature import Argument, Procedure
from harness.runtime.convention import Frame, c_scalar
from harness.runtime.memory import Shape, view
from harness.runtime.values import from_fortran, to_fortran

# What is sent in place of a function, which may not pickle.
PYTHON_FUNCTION = "(a Python function)"


def answer(
    function: Callable[..., Any], argument: Argument, arrays: Sequence[NDArray[Any]] | str
) -> tuple[Any, dict[int, NDArray[Any]]]:
    """Call a function for the Fortran, and return its result and the arguments that it changed.

    A function gets numbers and arrays, and returns its result. A subroutine gets arrays, with no
    axes for a scalar, and changes them in place. A text in their place says why they are unknown.
    """
    if isinstance(arrays, str):
        raise ValueError(arrays)
    procedure = argument.type
    assert isinstance(procedure, Procedure), "only a procedure calls back"
    before = [each.tobytes() for each in arrays]
    plain = [
        from_fortran(passed.element, each) if procedure.result and not each.ndim else each
        for passed, each in zip(procedure.calls[0], arrays, strict=True)
    ]
    result = function(*plain)
    changed = {n: each for n, each in enumerate(arrays) if each.tobytes() != before[n]}
    if procedure.result:
        return to_fortran(procedure.result, result, argument.name).item(), changed
    if result is not None and not changed:
        title = argument.name.upper()
        raise ValueError(f"{title} is a subroutine: set its arguments, as in y[:] = ...")
    return None, changed


def stand_in(argument: Argument, frame: Frame, ask: Callable[[Any], Any]) -> Any:
    """Return machine code that the Fortran can call. ``ask`` sends arrays to ``answer``."""
    procedure = argument.type
    assert isinstance(procedure, Procedure), "only a procedure calls back"
    passed = procedure.calls[0] if procedure.calls else ()

    def called(*addresses: int) -> Any:
        try:
            try:
                shapes = _shapes(argument.name.upper(), procedure, addresses, frame)
            except ValueError as error:
                return ask(str(error))
            views = [
                view(at, p.element.code, s)
                for at, p, s in zip(addresses, passed, shapes, strict=True)
            ]
            result, changed = ask(views)
            for position, values in changed.items():
                views[position][...] = values
            return result
        except Exception as error:
            # ctypes would only print it, and let the Fortran go on with a wrong value.
            print(f"a callback failed: {error!r}", file=sys.stderr, flush=True)
            os.abort()

    result = c_scalar(procedure.result) if procedure.result else None
    return ctypes.CFUNCTYPE(result, *[ctypes.c_void_p] * len(passed))(called)


def _shapes(
    title: str, procedure: Procedure, addresses: Sequence[int], frame: Frame
) -> list[Shape]:
    if not procedure.calls:
        raise ValueError(f"cannot tell from these files what {title} is given")
    integers = [
        {
            each.name: int(view(at, each.element.code, ()))
            for each, at in zip(call, addresses, strict=True)
            if each.element.base == "integer" and not each.bounds
        }
        for call in procedure.calls
    ]
    shapes: list[Shape] = []
    for position, address in enumerate(addresses):
        given = [call[position] for call in procedure.calls]
        declared = [
            extents(each.bounds, known)
            for each, known in zip(given, integers, strict=True)
            if each.whole
        ]
        sized = [tuple(each or 0 for each in shape) for shape in declared if None not in shape]
        if any(not each.bounds for each in given) or (procedure.result and not declared):
            shapes.append(())
        elif sized:
            shapes.append(min(sized, key=math.prod))
        else:
            # Part of a work array, or an array of open size: all that follows may be meant.
            buffers = (slot.buffer for slot in frame.slots.values())
            within = [each for each in buffers if each.start <= address < each.start + each.size]
            if not within:
                raise ValueError(
                    f"cannot tell the size of {given[0].name.upper()}, which {title} is given"
                )
            shapes.append(((within[0].start + within[0].size - address) // given[0].element.size,))
    return shapes
