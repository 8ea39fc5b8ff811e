"""Levinson's order recursion, which serves prediction filters and layered media alike."""

import numpy as np

from pyport.arrays import Doubles


def step_up(coefficients: Doubles) -> Doubles:
    """Return the polynomial, starting with 1, that has these lattice coefficients."""
    order = coefficients.shape[-1]
    polynomial = np.zeros((*coefficients.shape[:-1], order + 1))
    polynomial[..., 0] = 1.0
    for stage in range(order):
        polynomial[..., 1 : stage + 2] += (
            coefficients[..., stage, None] * polynomial[..., stage::-1]
        )
    return polynomial


def step_down(polynomial: Doubles) -> Doubles:
    """Invert ``step_up``. A coefficient of size 1 or more means it is not minimum phase."""
    current = polynomial / polynomial[..., :1]
    coefficients = np.zeros_like(current[..., 1:])
    for stage in reversed(range(coefficients.shape[-1])):
        last = current[..., -1:]
        coefficients[..., stage] = last[..., 0]
        current = (current[..., :-1] - last * current[..., :0:-1]) / (1.0 - last**2)
    return coefficients
