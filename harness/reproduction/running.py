"""Shares the steps of the chosen studies among the cores, and tells of each as it ends."""

from collections.abc import Callable, Sequence
from typing import Any

from harness.reproduction.evaluate import StudyReport, draw_figures, judge_claims, verify_port
from harness.runtime.jobs import Lost, in_workers

# In the order of a StudyReport's fields.
_STEPS: dict[str, Callable[[str], Any]] = {
    "judging the claims": judge_claims,
    "drawing the figures": draw_figures,
    "checking the port against the Fortran": verify_port,
}


def study_reports(studies: Sequence[str], tell: Callable[[str], None]) -> list[StudyReport]:
    """Do all the work, giving ``tell`` a line of progress after each step."""
    jobs = [(study, step) for study in studies for step in _STEPS]
    tell(f"[0/{len(jobs)}] started on {', '.join(studies)}")
    results = {}
    for job, result in zip(jobs, in_workers(_run, jobs), strict=True):
        study, step = job
        if isinstance(result, Lost):
            raise RuntimeError(f"{step} of {study} {result}")
        results[job] = result
        tell(f"[{len(results)}/{len(jobs)}] {study}: finished {step}")
    return [StudyReport(each, *(results[each, step] for step in _STEPS)) for each in studies]


def _run(job: tuple[str, str]) -> Any:
    study, step = job
    return _STEPS[step](study)
