"""The tolerances and types that the studies' pairs share."""

from collections.abc import Mapping
from typing import Any

from harness import Tolerance

Inputs = Mapping[str, Any]
# Fixed inputs, each named for what it shows.
Cases = dict[str, Inputs]

EXACT = Tolerance(0.0, "the same operations, or whole numbers")
PRINTED = Tolerance(1.0, "rounding can move the last printed digit", "digit")
FORMATTED = Tolerance(1.0, PRINTED.reason, "digit", aligned=True)
