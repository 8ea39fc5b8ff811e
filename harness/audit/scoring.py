"""The score of the planted faults, and the list of survivors."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from harness.audit.mutants import Mutant
from harness.audit.report import Finding
from harness.pair import Pair
from harness.report import RESTATED

TARGET = 0.98

# Searches of our own that stand in for a listing's. Their faults count like any others, and are
# also shown apart.
NEW_SEARCHES = (
    *("inversion.blocky", "inversion.guess", "inversion._plan", "inversion._fitting"),
    *("inversion._objective", "inversion._problem", "inversion._record", "inversion._unknowns"),
    *("marine.signature", "marine._search"),
)


@dataclass(frozen=True)
class Outcome:
    """What became of a fault: ``"killed"``, ``"equivalent"`` or ``"survived"``, and how.

    ``means`` is the first that caught it: ``"plain"`` pairs, ``"restated"`` ones, or any pair with
    ``"bounds"`` checks in the kernels.
    """

    mutant: Mutant
    verdict: str
    evidence: str
    reason: str = ""
    means: str = ""


def is_new_search(mutant: Mutant) -> bool:
    """Tell whether a fault lies in a search that no listing has."""
    return mutant.module.name.partition(".")[2] in NEW_SEARCHES


def is_restated(pair: Pair) -> bool:
    """Tell whether a pair's reference is a method stated again in Python around the Fortran."""
    return RESTATED in pair.name


def judge(
    outcomes: Sequence[Outcome],
    population: int,
    unreached: Sequence[Mutant],
    extra: Mapping[str, Any],
) -> Finding:
    """Hold the whole sample to the target."""
    whole = _score(outcomes)
    parts = {
        "ported_code": _score([each for each in outcomes if not is_new_search(each.mutant)]),
        "new_searches": _score([each for each in outcomes if is_new_search(each.mutant)]),
    }
    ways = Counter(each.evidence for each in outcomes if each.verdict == "killed")
    survivors = sorted(
        (each for each in outcomes if each.verdict != "killed"),
        key=lambda each: (each.verdict, each.mutant.module.name, each.mutant.node.lineno),
    )
    details = [
        *(f"In {name.replace('_', ' ')}: {_in_words(part)}." for name, part in parts.items()),
        f"{len(outcomes)} planted, {whole['equivalent']} of them equivalent. Caught because "
        f"the port {', '.join(f'{way} ({count})' for way, count in ways.most_common()) or '-'}.",
        f"Of those caught, {whole['killed_by_means']['restated']} needed a restated method as the "
        f"reference, and {whole['killed_by_means']['bounds']} bounds checks in the kernels.",
        f"They are drawn from the {population - len(unreached)} in code that these pairs run; "
        f"{len(unreached)} more ({len(unreached) / population:.0%}) lie in code that they do not.",
        *(line for each in survivors for line in _lines(each)),
    ]
    figures = {
        **whole,
        **parts,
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
    summary = f"of the faults that change behaviour, {_in_words(whole)} (target {TARGET:.0%})"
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
