"""Trials of one routine: calls that each start from the same state."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np

from harness.cases.case import FIXED, STARTS, Inputs
from harness.cases.domains import types_in
from harness.fortran.building import Build
from harness.fortran.errors import FortranError
from harness.fortran.signature import (
    RESULT,
    Procedure,
    Signature,
    declaration,
)
from harness.runtime import activity, calls
from harness.runtime.observations import Observation, Trial
from harness.runtime.sessions import Session
from harness.runtime.values import Unreadable


class Caller:
    """Makes trials of one routine in a session, each from the state that the session has."""

    def __init__(self, session: Session, build: Build, signature: Signature) -> None:
        self.session, self.build, self.signature = session, build, signature
        self._has_procedures = any(isinstance(x.type, Procedure) for x in signature.arguments)

    def observe(self, trials: Sequence[Trial]) -> list[Observation]:
        """Return what each trial did."""
        if not trials:
            return []
        signature, given = self.signature, [each.given for each in trials]
        if self._has_procedures:
            try:
                trials = [
                    dataclasses.replace(
                        each, given=calls.sendable(self.build, signature, each.given)
                    )
                    for each in trials
                ]
            except ValueError as error:
                raise FortranError(f"{signature.title}: {error}") from None
        activity.current().used.add(signature.name)
        request = (
            "observe",
            self.session.learn(self.build.product, signature),
            trials,
            self.build.is_watched,
            not self.build.is_watched,
        )
        seen: list[Observation] = self.session.ask(
            signature.title, *request, callback=calls.answering(signature, given)
        )
        return seen

    def error(self, seen: Observation) -> FortranError:
        """Return the error for a trial that was not valid."""
        title = self.signature.title
        if seen.ending:
            return self.session.error(title, *seen.ending)
        if seen.refusal:
            return FortranError(
                f"{title}{' ' if seen.refusal.startswith('wrote') else ': '}{seen.refusal}"
            )
        name, types = seen.outside[0], types_in(self.signature)
        spelt = declaration(name, types[name]) if name in types else "its result"
        return FortranError(f"{title} went outside {spelt}")

    def checksums(self) -> dict[str, int]:
        """Return a checksum of each variable that the routine can reach."""
        key = self.session.learn(self.build.product, self.signature)
        found: dict[str, int] = self.session.ask(self.signature.title, "checksums", key)
        return found

    def state(self, name: str) -> Any:
        """Return the value that a variable has at the start of each trial."""
        variable = self.signature.state[name]
        return widened(
            self.session.ask(variable.home, "load", str(self.build.product), variable)[1]
        )


def given_for(inputs: Inputs) -> dict[str, Any]:
    """Return what to give the Fortran so that it repeats a case."""
    starts = {name: value for name, value in inputs.get(STARTS, {}).items() if name != RESULT}
    skipped = {STARTS, FIXED, *inputs.get(FIXED, ())}
    return {
        name: settable(value) for name, value in {**starts, **inputs}.items() if name not in skipped
    }


def widened(value: Any) -> Any:
    """Return a value with its arrays in the types that Python computes in."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "ifc":
        return value.astype(
            np.promote_types(value.dtype, {"i": "i8", "f": "d", "c": "D"}[value.dtype.kind]),
            copy=False,
        )
    if isinstance(value, dict):
        return {key: widened(each) for key, each in value.items()}
    return [widened(each) for each in value] if isinstance(value, list) else value


def settable(value: Any) -> Any:
    """Leave out the components that Python cannot set. They then keep their default values."""
    if isinstance(value, dict):
        return {
            key: settable(each) for key, each in value.items() if not isinstance(each, Unreadable)
        }
    return [settable(each) for each in value] if isinstance(value, list) else value
