"""Groups the failures of ``source.pair`` by their causes, and finds a simple input for each."""

import dataclasses
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from harness.cases.case import FIXED, GENERATED, STARTS, Outputs
from harness.cases.observed import Run, elements_in
from harness.cases.sampling import Draw, Sampler, as_stored
from harness.cases.search import number_at, numbers_in, with_number
from harness.checking import routine_calls, routine_notes
from harness.checking.judging import Judged
from harness.checking.routine_cases import Cases
from harness.checking.routine_pair import on_build
from harness.checking.verdicts import Fault, describe
from harness.compare.structures import general_name
from harness.fortran.errors import FortranError
from harness.fortran.recipe import WIDEST
from harness.fortran.signature import Scalar, element_of
from harness.fortran.toolchain import BuildError

_MOST_FAULTS = 12
# A block marks a fault if at least this share of the cases that run it fail.
_MARKING = 0.75
_SIMPLIFYING_STEPS = 12
# No fault is reported on presumed failures alone: this many of them are then measured.
_SAMPLE = 8


@dataclass(slots=True)
class Outcome:
    """What became of one case: it agrees, it has a ``failure``, or it is counted ``apart``.

    ``refusal`` is what the Fortran said if it did not accept the input. ``is_unsteady`` says that
    rounding was seen to change its path. One that ``is_presumed`` to fail is like many that did,
    and its rounding was not measured in full.
    """

    run: Run
    expected: Outputs = field(default_factory=dict)
    actual: Outputs = field(default_factory=dict)
    judged: Sequence[Judged] = ()
    output: str = ""
    error: float = 0.0
    failure: str = ""
    is_numerical: bool = False
    apart: str = ""
    refusal: str = ""
    is_unsteady: bool = False
    is_presumed: bool = False

    def fail(self, output: str, message: str) -> None:
        """Mark a failure that is no difference between values."""
        self.output, self.error, self.failure = output, math.inf, message

    def take(self, judged: Sequence[Judged]) -> None:
        """Sum up the judgements of its outputs."""
        self.judged, self.failure, self.error = judged, "", 0.0
        if wrong := [each for each in judged if each.failure]:
            worst = max(wrong, key=lambda each: (not each.is_numerical, each.error))
            self.output, self.error, self.failure = (
                general_name(worst.output),
                worst.error,
                worst.failure,
            )
            self.is_numerical = worst.is_numerical
            if (
                len(
                    names := list(
                        dict.fromkeys(
                            general_name(each.output) for each in wrong if not each.is_numerical
                        )
                    )
                )
                > 1
            ):
                self.failure += (
                    f" (so too {', '.join(name for name in names if name != self.output)})"
                )
        for each in () if wrong else judged:
            self.error = max(self.error, each.error)
            self.apart = self.apart or (each.doubt if self.run.name == GENERATED else "")

    def point(self) -> tuple[dict[str, float], float, str]:
        """Return its single numbers, its error and its verdict, for a plot."""
        numbers = {}
        for name, value in self.run.inputs.items():
            if type(value) in (int, float):
                numbers[name] = value
            elif isinstance(value, complex):
                numbers |= {f"{name}.real": value.real, f"{name}.imag": value.imag}
            elif isinstance(value, np.ndarray) and value.dtype.kind in "fc":
                numbers[f"max |{name}|"] = float(np.abs(value).max(initial=0.0))
        return numbers, self.error, "fails" if self.failure else "apart" if self.apart else "agrees"


Judge = Callable[[Sequence[Run]], list[Outcome]]
# Failures with one cause, and the block that marks them, if one does.
_Group = tuple[int | None, list[Outcome]]


def grouped(
    cases: Cases, failed: Sequence[Outcome], passing: Mapping[bytes, int], even: int, judge: Judge
) -> list[tuple[Fault, Outcome]]:
    """Return the faults, the largest first, each with its simple case.

    ``passing`` counts the cases that agreed by the blocks that they ran, and ``even`` the cases
    that were drawn evenly.
    """
    if not failed:
        return []
    agreeing: Counter[int] = Counter()
    for blocks, count in passing.items():
        agreeing.update(dict.fromkeys(_blocks(blocks), count))
    found = []
    for marker, members in _merged(_groups(failed, agreeing)):
        measured = [each for each in members if not each.is_presumed] or [
            each for each in judge([each.run for each in members[:_SAMPLE]]) if each.failure
        ]
        if not measured:
            continue
        worst = max(measured, key=_gravity)
        simple = _simplified(cases, _smallest(measured, worst), marker, judge)
        common = set.intersection(*(_blocks(each.run.seen.blocks) for each in members))
        marks = {x for x in common if len(members) >= _MARKING * (len(members) + agreeing[x])}
        evenly = sum(bool(each.run.draw and each.run.draw.is_even) for each in members)
        fault = Fault(
            output=simple.output,
            error=max(worst.error, simple.error),
            cases=len(members),
            share=evenly / even if even else None,
            inputs={
                name: value
                for name, value in simple.run.inputs.items()
                if name not in (STARTS, FIXED) and not callable(value)
            },
            message=simple.failure,
            lines=routine_notes.lines_of(cases, common - agreeing.keys() or marks)
            if marker
            else (),
        )
        found.append((fault, simple))
    found.sort(
        key=lambda each: (each[1].run.name == GENERATED, -min(each[0].error, 1.0), -each[0].cases)
    )
    return _with_nearer_sides(cases, found)


def report(cases: Cases, found: Sequence[tuple[Fault, Outcome]], failed: int, judged: int) -> str:
    """Describe the faults."""
    parts = []
    for number, (fault, outcome) in enumerate(found, 1):
        extent = f"{fault.cases} of {judged} cases fail so"
        if fault.share is not None and outcome.run.name == GENERATED:
            extent += (
                f", on about {100 * fault.share:.2g}% of the domain"
                if fault.share
                else ", in a small part of the domain"
            )
        if math.isfinite(fault.error):
            extent += f"; the worst error is {fault.error:.3g}"
        lines = [f"Fault {number} of {len(found)}: " * (number > 1) + fault.message, extent + "."]
        if fault.lines:
            lines.append(f"They are the cases that run {', '.join(fault.lines)}.")
        if fault.nearer:
            lines.append(f"A build with wider reals shows that {fault.nearer} is nearer the truth.")
        parts.append("\n".join([*lines, describe(outcome.run.name, fault.inputs)]))
    return "\n".join(
        [*parts, *routine_notes.hints(cases, [outcome.failure for _, outcome in found])]
    )


def _groups(failed: Sequence[Outcome], agreeing: Mapping[int, int]) -> Iterator[_Group]:
    """Split failures by a block that little else runs, and the rest by how they go wrong."""
    numerical = [each for each in failed if each.is_numerical]
    blocks = {id(each): _blocks(each.run.seen.blocks) for each in numerical}
    count = 0
    while numerical and agreeing and count < _MOST_FAULTS // 2:
        failing = Counter(block for each in numerical for block in blocks[id(each)])
        marks = [
            block
            for block, times in failing.items()
            if (times >= _MARKING * (times + agreeing.get(block, 0)) and times > 1)
            or block not in agreeing
        ]
        if not marks:
            break
        marker = max(marks, key=lambda block: (failing[block], -agreeing.get(block, 0), -block))
        yield marker, [each for each in numerical if marker in blocks[id(each)]]
        numerical, count = [each for each in numerical if marker not in blocks[id(each)]], count + 1
    kinds: dict[tuple[str, str], list[Outcome]] = {}
    for each in (*numerical, *(each for each in failed if not each.is_numerical)):
        kinds.setdefault((each.output, _manner(each)), []).append(each)
    ordered = sorted(kinds.values(), key=lambda members: -max(map(_gravity, members)))
    last = _MOST_FAULTS - count - 1
    yield from ((None, members) for members in ordered[:last])
    if ordered[last:]:
        yield None, [each for members in ordered[last:] for each in members]


def _merged(groups: Iterable[_Group]) -> list[_Group]:
    """Join a group to a graver one whose cases take the same ways and fail in its output too.

    One mistake often spoils several outputs, and is barely seen at the edge of its region.
    """
    merged: list[_Group] = []
    symptoms: list[set[tuple[bytes, str, str]]] = []
    for marker, members in sorted(groups, key=lambda group: -max(map(_gravity, group[1]))):
        own = [(each.run.seen.blocks, each.output, _manner(each)) for each in members]
        for (_, graver), known in zip(merged, symptoms, strict=True):
            if sum(each in known for each in own) >= _MARKING * len(own):
                graver += members
                break
        else:
            merged.append((marker, members))
            symptoms.append(
                {
                    (each.run.seen.blocks, general_name(judged.output), _manner(each))
                    for each in members
                    for judged in each.judged
                    if judged.failure and judged.is_numerical
                }
            )
    return merged


def _manner(outcome: Outcome) -> str:
    if not outcome.is_numerical:
        return outcome.failure.partition(": ")[0]
    if not math.isfinite(outcome.error):
        return "no number"
    # An error of exactly 1 means that one side gave zero.
    return "zero" if outcome.error == 1 else "inexact"


def _gravity(outcome: Outcome) -> float:
    return min(outcome.error, 1e300)


def _smallest(members: Sequence[Outcome], worst: Outcome) -> Outcome:
    """Choose a published case if there is one, and else a small one with a large error."""
    if published := [each for each in members if each.run.name != GENERATED]:
        return published[0]
    grave = [each for each in members if _gravity(each) >= 0.3 * min(worst.error, 1.0)]

    def oddity(outcome: Outcome) -> tuple[int, float]:
        sizes = [abs(each) for each in outcome.point()[0].values()]
        return elements_in(outcome.run), sum(abs(math.log10(x)) for x in sizes if 0 < x < math.inf)

    return min(grave, key=oddity)


def _simplified(cases: Cases, outcome: Outcome, marker: int | None, judge: Judge) -> Outcome:
    """Round a failing input's numbers, for as long as it fails alike and nearly as badly."""
    least = 0.5 * min(outcome.error, 1.0)
    for _ in range(_SIMPLIFYING_STEPS):
        if (
            outcome.run.draw is None
            or elements_in(outcome.run) > 100_000
            or outcome.run.seen.seconds > 0.05
        ):
            break
        tried = judge(
            cases.observer.drawn(list(_simpler(cases.observer.sampler, outcome.run.draw))[:40])
        )
        alike = (
            each
            for each in tried
            if each.failure
            and not each.is_presumed
            and each.error >= least
            and (each.output, _manner(each)) == (outcome.output, _manner(outcome))
            if marker is None or marker in _blocks(each.run.seen.blocks)
        )
        if (found := next(alike, None)) is None:
            break
        outcome = found
    return outcome


def _simpler(sampler: Sampler, draw: Draw) -> Iterator[Draw]:
    """Yield a draw with one number or array cut to fewer digits, the shortest first."""
    for digits in (1, 2, 3, 6):
        for place in numbers_in(draw, sampler):
            value = number_at(draw, place)
            if isinstance(value, float) and (
                found := with_number(sampler, draw, place, float(f"{value:.{digits}g}"))
            ):
                yield found
        for name, values in draw.raw.items():
            scalar = element_of(sampler.types[name])
            if (
                isinstance(values, np.ndarray)
                and values.dtype.kind == "f"
                and isinstance(scalar, Scalar)
                and values.size <= 2000
            ):
                cut = as_stored(
                    scalar,
                    np.reshape([float(f"{each:.{digits}g}") for each in values.flat], values.shape),
                )
                if (
                    not np.array_equal(cut, values)
                    and sampler.allows(name, cut)
                    and (found := sampler.changed(draw, {name: cut}))
                ):
                    yield found


def _with_nearer_sides(
    cases: Cases, found: list[tuple[Fault, Outcome]]
) -> list[tuple[Fault, Outcome]]:
    """Ask a build with wider reals which side is nearer the truth."""
    if not any(outcome.is_numerical for _, outcome in found):
        return found
    try:
        with routine_calls.repeating(
            on_build(cases.pair, widening=WIDEST, instruments=("-O0",))
        ) as wide:
            return [
                (dataclasses.replace(fault, nearer=_nearer(outcome, wide)), outcome)
                for fault, outcome in found
            ]
    except (BuildError, FortranError):
        return found


def _nearer(outcome: Outcome, wide: Callable[[Any], Outputs]) -> str:
    wrong = [each.output for each in outcome.judged if each.failure == outcome.failure]
    if not (
        outcome.is_numerical and wrong and np.asarray(outcome.expected[wrong[0]]).dtype.kind in "fc"
    ):
        return ""
    try:
        truth = wide(outcome.run.inputs)[wrong[0]]
        with np.errstate(all="ignore"):
            gaps = [
                np.abs(np.subtract(side[wrong[0]], truth)).max()
                for side in (outcome.expected, outcome.actual)
            ]
    except (FortranError, LookupError, ValueError):
        return ""
    fortran, port = (each if each == each else math.inf for each in gaps)
    return "the Fortran" if 10 * fortran < port else "the port" if 10 * port < fortran else ""


def _blocks(blocks: bytes) -> set[int]:
    return set(np.frombuffer(blocks, "u4").tolist())
