"""How fast ``source.pair`` checks a scalar routine, beside the same calls in a bare loop."""

import ctypes
import math
import tempfile
import time
from pathlib import Path

from harness.bench.report import Row
from harness.checking.checks import check_pair
from harness.checking.sources import FortranFiles
from harness.fortran.files import built

NAME = "checking a scalar routine"
_CASES, _TARGET_PER_SECOND, _ROUNDS = 20_000, 5000, 3
_ROUTINE = """
real(8) function damped(t, rate)
  real(8) t, rate
  damped = exp(-rate*t)
  if (t > 1) damped = damped*cos(t)
end
"""


def time_checking() -> Row:
    """Time a whole check, with its drawing, watching and judging, and then only its calls."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "damped.f90")).write_text(_ROUTINE)
        source = FortranFiles(path)
        pair = source.pair("damped", _damped, domain={"t": (0.0, 9.0), "rate": (0.0, 2.0)})
        check_pair(pair, examples=1)  # This builds it.
        checks = sorted(
            (check_pair(pair, examples=_CASES) for _ in range(_ROUNDS)),
            key=lambda each: each.seconds,
        )
        check = checks[_ROUNDS // 2]
        routine = ctypes.CDLL(str(built(source).product)).damped_
    routine.restype = ctypes.c_double
    inputs = [(numbers["t"], numbers["rate"]) for numbers, _, _ in check.points]
    started = time.perf_counter()
    for t, decay in inputs:
        routine(ctypes.byref(ctypes.c_double(t)), ctypes.byref(ctypes.c_double(decay)))
        _damped(t, decay)
    bare = time.perf_counter() - started
    rate = len(inputs) / check.seconds
    return Row(
        name=NAME,
        baseline="bare loop",
        target=bare * _TARGET_PER_SECOND / len(inputs),
        size=f"{rate:.0f} cases a second (target {_TARGET_PER_SECOND}); "
        f"the bare loop makes {len(inputs) / bare:.0f}",
        gain="",
        ratio=bare / check.seconds,
        their_seconds=bare,
        our_seconds=check.seconds,
        first_call_seconds=0.0,
        two_thread_gain=None,
        agrees=check.passed,
        agreement=check.failure.partition("\n")[0] or "every case is within the measured tolerance",
    )


def _damped(t: float, rate: float) -> float:
    return math.exp(-rate * t) * (math.cos(t) if t > 1 else 1.0)
