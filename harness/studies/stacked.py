"""Calls a per-trace function on a stack, so that a pair of single traces shows a wrong axis."""

from collections.abc import Callable
from typing import Any

import numpy as np


def stacked(
    method: Callable[..., Any], other: Callable[[Any], Any] = lambda trace: 0.5 * trace[::-1]
) -> Callable[..., Any]:
    """Return ``method`` with its first argument after ``other``, in shape (1, 2, samples)."""

    def call(trace: Any, *args: Any, **kwargs: Any) -> Any:
        return method(np.array([[other(trace), trace]]), *args, **kwargs)[0, 1]

    return call
