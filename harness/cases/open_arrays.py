"""Gives each ``X(*)`` the length that its call uses, so that a port can go by ``len(x)``."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from harness.cases.domains import NO_RULE, Rule
from harness.fortran.signature import Array, Scalar, Signature
from harness.runtime.observations import Observation
from harness.runtime.values import same

Given = Mapping[str, Any]

_GROWTH, _MOST_GROWTHS = 16, 2


class OpenArrays:
    """A routine's arrays of numbers whose length neither a declaration nor the domain gives."""

    def __init__(self, signature: Signature, rules: Mapping[str, Rule]) -> None:
        self._element_bytes: dict[str, int] = {}
        for argument in signature.arguments:
            array, rule = argument.type, rules.get(argument.name, NO_RULE)
            if not (isinstance(array, Array) and isinstance(array.element, Scalar)):
                continue
            is_shaped = rule.shape or rule.compute or (rule.choices and np.ndim(rule.choices[0]))
            if array.storage == "explicit" and array.bounds[-1][1] is None and not is_shaped:
                self._element_bytes[argument.name] = array.element.size
        self.names = list(self._element_bytes)

    def fitted(
        self, givens: Sequence[Given], observe: Callable[[Sequence[Given]], list[Observation]]
    ) -> list[tuple[Given, Observation]]:
        """Make calls, with longer arrays if they go outside them, and then with none to spare."""
        calls = list(zip(givens, observe(givens), strict=True))
        if not self.names:
            return calls
        for _ in range(_MOST_GROWTHS):
            longer = {
                number: self._longer(given, seen)
                for number, (given, seen) in enumerate(calls)
                if self._element_bytes.keys() & seen.outside
            }
            for number, seen in zip(longer, observe(list(longer.values())), strict=True):
                calls[number] = longer[number], seen
        shorter = {n: self._trimmed(*call) for n, call in enumerate(calls) if call[1].is_valid}
        for number, seen in zip(shorter, observe(list(shorter.values())), strict=True):
            # What libgfortran reads is not seen, so a shorter array must prove itself.
            if seen.is_valid and self._agree(seen.values, calls[number][1].values):
                calls[number] = shorter[number], seen
        return calls

    def _longer(self, given: Given, seen: Observation) -> Given:
        short = self._element_bytes.keys() & seen.outside
        return {**given, **{name: np.tile(given[name], _GROWTH) for name in short}}

    def _trimmed(self, given: Given, seen: Observation) -> Given:
        trimmed = dict(given)
        for name, size in self._element_bytes.items():
            if (values := given.get(name)) is not None:
                column_bytes = max(size * math.prod(values.shape[:-1]), 1)
                trimmed[name] = values[..., : math.ceil(seen.reach[name] / column_bytes)]
        return trimmed

    def _agree(self, short: Given, long: Given) -> bool:
        for name, value in long.items():
            if name in self._element_bytes and value is not None:
                value = value[..., : short[name].shape[-1]]
            if not same(short[name], value):
                return False
        return True
