"""One call: what went in, and what the Fortran made of it."""

import fnmatch
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

Inputs = Mapping[str, Any]
Outputs = Mapping[str, Any]

GENERATED = "generated"
# The cases of ``source.pair`` have these entries too. No Fortran name has brackets.
# Among the inputs: each output's value before the call, and the state that was left as it was.
STARTS, FIXED = "(starts)", "(fixed)"
# Among the outputs: how far rounding in the Fortran can move each.
ALLOWED = "(allowed)"
# The only output of a case that a side refuses, in a pair that declares ``stop_matches``.
REFUSED = "(refused)"


@dataclass(frozen=True)
class Case:
    """Named inputs and what the Fortran made of them."""

    name: str
    inputs: Inputs
    outputs: Outputs


def is_ignored(name: str, patterns: Sequence[str]) -> bool:
    """Tell whether a name is among those that a pair ignores."""
    return any(fnmatch.fnmatchcase(name.lower(), each.lower()) for each in patterns)
