"""What is asked of one call on a case, and what is seen of it. Both cross between processes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

# One comparison in the Fortran, with its two values at the moment when they were nearest.
COMPARISON = np.dtype([("place", "u4"), ("is_real", "u4"), ("left", "f8"), ("right", "f8")])
ROUND_UP, ROUND_DOWN = 1, 2


@dataclass(slots=True)
class Trial:
    """A call that starts from the state as it is, and leaves it so.

    Attributes
    ----------
    given
        Arguments and state to set.
    wanted, before, measured
        The names of those to read after the call and before it, and of the arrays of which to
        note how much it used.
    seconds
        The processor time after which it is given up, if less than the session's limit.
    rounding
        0 for the usual, ``ROUND_UP``, ``ROUND_DOWN``, or any other number as the seed for
        rounding up and down at random.
    compares
        Whether to note its comparisons.
    """

    given: Mapping[str, Any]
    wanted: Sequence[str]
    before: Sequence[str] = ()
    measured: Sequence[str] = ()
    seconds: float = 0.0
    rounding: int = 0
    compares: bool = False


@dataclass(slots=True)
class Observation:
    """What a call did. Only a watched build tells more than its values and its failure.

    Attributes
    ----------
    reach
        How many bytes of each measured array it used.
    read, written
        The variables of which it read some part before writing that, and those that it wrote.
    outside
        The arguments beyond whose ends it read or wrote.
    blocks, path
        The addresses of the blocks of code that ran, as 4-byte integers, and a digest of the
        order in which they ran.
    comparisons
        The bytes of an array of ``COMPARISON``.
    refusal
        Why the call could not be made, or what it did that voids it.
    ending
        If it did not return, its process's status and last words.
    """

    values: dict[str, Any] = field(default_factory=dict)
    before: dict[str, Any] = field(default_factory=dict)
    reach: dict[str, int] = field(default_factory=dict)
    read: tuple[str, ...] = ()
    written: tuple[str, ...] = ()
    outside: tuple[str, ...] = ()
    blocks: bytes = b""
    path: int = 0
    comparisons: bytes = b""
    seconds: float = 0.0
    refusal: str = ""
    ending: tuple[int, str] | None = None

    @property
    def is_valid(self) -> bool:
        """Whether it returned, and kept within its arguments."""
        return not (self.refusal or self.ending or self.outside)
