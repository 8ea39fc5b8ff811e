"""One call: what went in, and what the Fortran made of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

Inputs = Mapping[str, Any]
Outputs = Mapping[str, Any]


@dataclass(frozen=True)
class Case:
    """Named inputs and what the Fortran made of them."""

    name: str
    inputs: Inputs
    outputs: Outputs
