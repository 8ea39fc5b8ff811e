"""Limited-memory BFGS (Nocedal 1980) for a cost whose curvature is already near 1.

SciPy's version works in double precision and holds the interpreter's lock, and its own work on a
section takes longer than the cost's.
"""

# Unported module: no listing has this.

from collections import deque
from collections.abc import Callable

from pyport._jit import summing_kernel
from pyport.arrays import Floats

Cost = Callable[[Floats], tuple[float, Floats]]

_MEMORY = 5
# Progress is judged over this many steps, since a single one may gain little.
_PATIENCE = 5
_SUFFICIENT_GAIN = 1e-4
_MOST_HALVINGS = 20


def minimise(cost: Cost, x: Floats, tolerance: float, most_steps: int) -> tuple[Floats, bool]:
    """Descend until a step gains under ``tolerance`` of the cost; say too whether it did."""
    value, gradient = cost(x)
    values = [value]
    history: deque[tuple[Floats, Floats, float]] = deque(maxlen=_MEMORY)
    for _ in range(most_steps):
        step = _direction(gradient, history)
        for _ in range(_MOST_HALVINGS):
            value, new_gradient = cost(x + step)
            if value < values[-1] + _SUFFICIENT_GAIN * dot(gradient, step):
                break
            step *= 0.5
        else:
            # After some progress, what is left to gain is below rounding.
            return x, len(values) > 1 or not gradient.any()
        change = new_gradient - gradient
        if (curvature := dot(step, change)) > 0:
            history.append((step, change, curvature))
        x, gradient = x + step, new_gradient
        values.append(value)
        if len(values) > _PATIENCE and values[-1 - _PATIENCE] < value * (1 + _PATIENCE * tolerance):
            return x, True
    return x, False


def _direction(gradient: Floats, history: deque[tuple[Floats, Floats, float]]) -> Floats:
    direction, shares = -gradient, []
    for step, change, curvature in reversed(history):
        shares.append(dot(step, direction) / curvature)
        direction -= shares[-1] * change
    if history:
        _, change, curvature = history[-1]
        direction *= curvature / dot(change, change)
    for step, change, curvature in history:
        direction += (shares.pop() - dot(change, direction) / curvature) * step
    return direction


@summing_kernel
def dot(first: Floats, second: Floats) -> float:
    """Sum the products in double precision. BLAS's order of summing depends on its threads."""
    total, left, right = 0.0, first.ravel(), second.ravel()
    for k in range(len(left)):
        total += left[k] * right[k]
    return total
