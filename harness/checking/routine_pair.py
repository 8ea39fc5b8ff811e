"""The pair that ``source.pair`` makes: a routine and its port, with nothing written by hand."""

import dataclasses
import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from harness.cases.domains import Rule
from harness.checking.pair import Pair
from harness.compare.tolerance import Tolerance
from harness.fortran.building import WATCHED
from harness.fortran.describing import obstacle, signatures
from harness.fortran.files import GivenSource, built, varied
from harness.fortran.signature import Signature
from pyport.errors import InputError


@dataclass(frozen=True)
class RoutinePair(Pair):
    """A pair whose inputs and outputs are found by watching the routine.

    An output that ``tolerance`` does not name has a measured one.

    Attributes
    ----------
    called
        The routine, as ``f.call`` would name it.
    rules, where
        The domain, and the condition that drawn inputs must meet.
    setup
        The routine to call first, or a function of ``f`` that prepares the state.
    """

    called: str = ""
    rules: Mapping[str, Rule] = field(default_factory=dict)
    where: Callable[..., Any] | None = None
    setup: str | Callable[[Any], object] | None = None

    @property
    def given_source(self) -> GivenSource:
        """Its source, which is a user's files."""
        assert isinstance(self.source, GivenSource), "only such a source makes these pairs"
        return self.source

    @functools.cached_property
    def watched_signature(self) -> Signature:
        """Its routine's signature in the watched build."""
        return signature_of(on_watched_build(self))

    def stated_tolerance(self, output: str, is_real: bool) -> Tolerance | None:
        """Return the tolerance given for an output. A whole number gets one only by name."""
        if not is_real:
            return self.tolerance.get(output) if isinstance(self.tolerance, Mapping) else None
        whole = self.tolerance_for(output.partition(".")[0])
        return self.tolerance_for(output) or whole


def on_build(pair: RoutinePair, **changes: Any) -> RoutinePair:
    """Return a pair on another build of its source, with these fields of its recipe changed."""
    source: Any = varied(pair.given_source, **changes)
    return dataclasses.replace(pair, source=source)


def on_watched_build(pair: RoutinePair) -> RoutinePair:
    """Return a pair on the build that reports what each call does."""
    return on_build(pair, instruments=WATCHED)


def signature_of(pair: RoutinePair) -> Signature:
    """Return the signature of a pair's routine, refusing one that cannot be called."""
    try:
        signature, *others = signatures(built(pair.given_source), pair.called)
    except LookupError as error:
        raise InputError(str(error)) from None
    if others:
        names = ", ".join(each.title for each in (signature, *others))
        raise InputError(f"{pair.called.upper()} is a generic name: choose one of {names}")
    if reason := obstacle(signature):
        raise InputError(f"{pair.called.upper()} cannot be called: {reason}")
    return signature
