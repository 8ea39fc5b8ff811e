"""The score of the planted faults, and the list of survivors."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from harness.audit.mutants import Mutant
from harness.audit.report import Finding

TARGET = 0.98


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
    extra: Mapping[str, Any],
) -> Finding:
    """Hold the whole sample to the target."""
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
        "survivors": [
            {"mutant": each.mutant.key, "place": each.mutant.place, "verdict": each.verdict}
            | {"evidence": each.evidence, "reason": each.reason}
            for each in survivors
        ],
    }
    passed = whole["mutation_score"] is None or whole["mutation_score"] >= TARGET
    summary = f"of the harmful faults in ported code, {_in_words(whole)} (target {TARGET:.0%})"
    return Finding("mutation", passed, summary, details, figures)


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
