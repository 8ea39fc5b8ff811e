"""Says which side of an alarm is wrong, by mpmath and with no help from the tool.

A value is right if it lies within ``ROUNDING`` times the sum of the true value's size and its
sensitivity to the inputs, |f| + sum |x df/dx|.
"""

import cmath
import inspect
import signal
import sys
from collections.abc import Mapping
from typing import Any

import mpmath as mp

from scipy_ports.truths import TRUTHS

SCIPY_WRONG, FORTRAN_WRONG, BOTH_WRONG = "SciPy wrong", "Fortran wrong", "both wrong"
# The two differ by under a tenth of the error that they share, which may be only their rounding.
WRONG_ALIKE = "both wrong alike"
FALSE, UNJUDGED = "false", "not judged"
VERDICTS = SCIPY_WRONG, FORTRAN_WRONG, BOTH_WRONG, WRONG_ALIKE, FALSE, UNJUDGED
SOLVERS = "NNLS", "DOPRI5"

ROUNDING = 1e-13
_SECONDS = 20
# A value counts as true once two of these precisions agree on it.
_DIGITS = 60, 120, 240, 480
# AMOS calls it an overflow or an underflow about a thousand times before the hardware does.
_HUGE, _TINY = 1e-6 * sys.float_info.max, 1e6 * sys.float_info.min


def judge(
    routine: str,
    inputs: Mapping[str, Any],
    output: str,
    index: tuple[int, ...],
    fortran: Any,
    port: Any,
) -> tuple[Any, str]:
    """Return the right value of one element of an output, and the verdict on the two sides."""
    if fortran is None or port is None:
        return None, UNJUDGED
    if routine == "NNLS":
        return _judge_residuals(inputs, fortran, port)
    signal.signal(signal.SIGVTALRM, _give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS)
    try:
        right, allowed = truth(routine, inputs, output, index)
    except (ArithmeticError, LookupError, ValueError, TimeoutError, mp.libmp.NoConvergence):
        return None, UNJUDGED
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    errors = _error(fortran, right), _error(port, right)
    verdict = _verdict(errors[0] <= allowed, errors[1] <= allowed)
    if verdict == BOTH_WRONG and abs(fortran - port) < min(errors) / 10:
        verdict = WRONG_ALIKE
    return complex(right) if right.imag else float(right.real), verdict


def truth(
    routine: str, inputs: Mapping[str, Any], output: str, index: tuple[int, ...]
) -> tuple[Any, Any]:
    """Return the right value of an element, and the error that counts as rounding."""
    function = TRUTHS[routine]
    given = {name: inputs[name] for name in inspect.signature(function).parameters}
    exact = {name: x if isinstance(x, int) else mp.mpmathify(x) for name, x in given.items()}

    def value(**changes: Any) -> Any:
        return function(**exact | changes)[output](*index)

    last = mp.nan
    for digits in _DIGITS:
        with mp.workdps(digits):
            right = value()
            if mp.isinf(right):
                return right, 0
            if abs(right - last) <= 1e-20 * abs(right):
                break
            last, enough = right, digits
    else:
        raise ArithmeticError("more digits keep changing the value")
    # A whole order or parameter often makes a special case, which the least change would leave.
    moved = (n for n, x in exact.items() if n[0] in "xyz" or not mp.isint(x))
    with mp.workdps(enough):
        step = mp.mpf(10) ** -20
        sensitivity = sum(abs(value(**{n: exact[n] * (1 - step)}) - last) / step for n in moved)
    return right, ROUNDING * (abs(right) + sensitivity) + sys.float_info.min


def residual(inputs: Mapping[str, Any], outputs: Mapping[str, Any]) -> float:
    """Return |A x - b| for what one side of NNLS gave, since many x can be equally good."""
    if outputs.get("mode") != 1:
        return float("inf")
    a, b, x = (mp.matrix(each.tolist()) for each in (inputs["a"], inputs["b"], outputs["x"]))
    with mp.workdps(_DIGITS[0]):
        return float(mp.norm(a * x - b))


def _judge_residuals(inputs: Mapping[str, Any], fortran: float, port: float) -> tuple[Any, str]:
    """The larger residual is surely not the least. The smaller one is taken to be."""
    least = min(fortran, port)
    enough = least + ROUNDING * mp.norm(inputs["b"].tolist())
    return least, _verdict(fortran <= enough, port <= enough)


def _verdict(fortran_is_right: bool, port_is_right: bool) -> str:
    if fortran_is_right:
        return FALSE if port_is_right else SCIPY_WRONG
    return FORTRAN_WRONG if port_is_right else BOTH_WRONG


def _error(value: Any, right: Any) -> Any:
    if not cmath.isfinite(value):
        return 0 if abs(right) > _HUGE else mp.inf
    return 0 if value == 0 and abs(right) < _TINY else abs(value - right)


def _give_up(*_: object) -> None:
    raise TimeoutError
