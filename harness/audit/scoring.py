"""The score of the planted faults, and the list of survivors."""

import tomllib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.audit.mutants import Mutant
from harness.audit.report import Finding

TARGET = 0.98
UNCHANGED = "no output changes on any input tried"


@dataclass(frozen=True)
class Reasons:
    """Why some faults survive, by key: those that change nothing, and those that do."""

    equivalent: Mapping[str, str]
    missed: Mapping[str, str]

    @classmethod
    def read(cls, path: Path) -> "Reasons":
        """Read the list, in which one reason may serve several faults."""
        tables = tomllib.loads(path.read_text("utf-8"))
        equivalent, missed = (
            {key: entry["reason"] for entry in tables.get(kind, []) for key in entry["mutants"]}
            for kind in ("equivalent", "missed")
        )
        return cls(equivalent, missed)


@dataclass(frozen=True)
class Outcome:
    """What became of a fault: ``"killed"``, ``"equivalent"`` or ``"survived"``, and how.

    ``means`` is the first that caught it: the ``"plain"`` pairs, or the same with ``"bounds"``
    checks in the kernels.
    """

    mutant: Mutant
    verdict: str
    evidence: str
    reason: str = ""
    means: str = ""


def judge(
    outcomes: Sequence[Outcome],
    population: int,
    unreached: Sequence[Mutant],
    unported: Sequence[Mutant],
    extra: Mapping[str, Any],
) -> Finding:
    """Hold the whole sample to the target. ``unported`` are the faults in marked code."""
    whole = _score(outcomes)
    ways = Counter(each.evidence for each in outcomes if each.verdict == "killed")
    survivors = sorted(
        (each for each in outcomes if each.verdict != "killed"),
        key=lambda each: (each.verdict, each.mutant.module.name, each.mutant.node.lineno),
    )
    details = [
        f"{len(outcomes)} planted, {whole['equivalent']} of them equivalent. Caught because "
        f"the port {', '.join(f'{way} ({count})' for way, count in ways.most_common()) or '-'}.",
        f"Of those, {whole['killed_by_means']['bounds']} needed bounds checks in the kernels.",
        f"They are drawn from the {population - len(unreached)} in code that these pairs run; "
        f"{len(unreached)} more ({len(unreached) / population:.0%}) lie in code that they do not.",
        f"Another {len(unported)} lie in code that is marked as unported.",
        *(line for each in survivors for line in _lines(each)),
    ]
    figures = {
        **whole,
        # Reports keep their keys, although all the faults now lie in ported code.
        "ported_code": whole,
        "new_searches": _score([]),
        **extra,
        "killed_by": ways,
        "mutants_by_kind": Counter(each.mutant.kind for each in outcomes),
        "unreached": len(unreached),
        "unreached_by_module": Counter(mutant.module.name for mutant in unreached),
        "unported": len(unported),
        "unported_by_module": Counter(mutant.module.name for mutant in unported),
        "survivors": list(map(_entry, survivors)),
    }
    passed = whole["mutation_score"] is None or whole["mutation_score"] >= TARGET
    summary = f"of the harmful faults in ported code, {_in_words(whole)} (target {TARGET:.0%})"
    return Finding("mutation", passed, summary, details, figures)


def judge_without_reasons(outcomes: Sequence[Outcome], extra: Mapping[str, Any]) -> Finding:
    """Judge a port whose survivors nobody has explained. One that changes an output fails it."""
    missed = [each for each in outcomes if each.verdict != "killed"]
    missed.sort(
        key=lambda each: (
            each.evidence == UNCHANGED,
            each.mutant.module.name,
            each.mutant.node.lineno,
        )
    )
    harmful = sum(each.evidence != UNCHANGED for each in missed)
    summary = (
        f"the pairs catch {len(outcomes) - len(missed)} of {len(outcomes)} faults planted in the "
        f"port; {harmful} of the others are known to change an output"
    )
    details = [
        line
        for each in missed
        for line in (f"missed at {each.mutant.place}", f"  {each.mutant.key}", f"  {each.evidence}")
    ]
    figures = {
        "mutants": len(outcomes),
        "killed": len(outcomes) - len(missed),
        **extra,
        "survivors": list(map(_entry, missed)),
    }
    return Finding("mutation", not harmful, summary, details, figures)


def _entry(survivor: Outcome) -> dict[str, str]:
    named = {"mutant": survivor.mutant.key, "place": survivor.mutant.place}
    return named | {
        "verdict": survivor.verdict,
        "evidence": survivor.evidence,
        "reason": survivor.reason,
    }


def _score(outcomes: Sequence[Outcome]) -> dict[str, Any]:
    verdicts = Counter(each.verdict for each in outcomes)
    changing = len(outcomes) - verdicts["equivalent"]
    return {
        "mutants": len(outcomes),
        "killed": verdicts["killed"],
        "killed_by_means": Counter(each.means for each in outcomes if each.means),
        "equivalent": verdicts["equivalent"],
        "mutation_score": verdicts["killed"] / changing if changing else None,
    }


def _in_words(score: Mapping[str, Any]) -> str:
    changing = score["mutants"] - score["equivalent"]
    share = f", {score['mutation_score']:.1%}" if changing else ""
    return f"the pairs catch {score['killed']} of {changing}{share}"


def _lines(survivor: Outcome) -> list[str]:
    return [
        f"{survivor.verdict} at {survivor.mutant.place}",
        f"  {survivor.mutant.key}",
        f"  {survivor.evidence}: {survivor.reason}",
    ]
