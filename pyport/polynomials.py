"""Levinson's order recursion, which serves prediction filters and layered media alike."""

import math

import numpy as np

from pyport._jit import kernel
from pyport.arrays import Doubles


def step_up(coefficients: Doubles) -> Doubles:
    """Return the polynomial, starting with 1, that has these lattice coefficients."""
    *shape, order = coefficients.shape
    rows = np.ascontiguousarray(coefficients).reshape(math.prod(shape), order)
    return _step_up_rows(rows).reshape(*shape, order + 1)


def step_down(polynomial: Doubles) -> Doubles:
    """Invert ``step_up``. A coefficient of size 1 or more means it is not minimum phase."""
    current = polynomial / polynomial[..., :1]
    coefficients = np.zeros_like(current[..., 1:])
    for stage in reversed(range(coefficients.shape[-1])):
        last = current[..., -1:]
        coefficients[..., stage] = last[..., 0]
        current = (current[..., :-1] - last * current[..., :0:-1]) / (1.0 - last**2)
    return coefficients


@kernel
def _step_up_rows(coefficients: Doubles) -> Doubles:
    polynomials = np.zeros((len(coefficients), coefficients.shape[1] + 1))
    for row, polynomial in enumerate(polynomials):
        polynomial[0] = 1.0
        for order in range(1, len(polynomial)):
            coefficient = coefficients[row, order - 1]
            polynomial[order] = coefficient
            for i in range(1, order // 2 + 1):
                early, late = polynomial[i], polynomial[order - i]
                polynomial[i] = early + coefficient * late
                polynomial[order - i] = late + coefficient * early
    return polynomials
