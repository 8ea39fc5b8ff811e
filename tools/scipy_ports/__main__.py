"""Try ``source.pair`` on the ports that SciPy made of its Fortran. Run this in tools/.

    python -m scipy_ports bugs        find ten known bugs, and check the releases that mend them
    python -m scipy_ports sweep       check all of AMOS and specfun, and judge each alarm
    python -m scipy_ports guidance    compare the kinds of search on the ten bugs

The status is 1 if a bug is missed, a mended release raises a false alarm, or more than 1 in 20 of
the sweep's alarms is false.
"""

import argparse
import contextlib
import functools
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor

from scipy_ports import checking, releases, verdicts
from scipy_ports.bugs import BUGS, LATEST, Bug
from scipy_ports.results import Alarm, Result

Releases = Callable[[str], Executor]

_GUIDANCE = {
    "none": (),
    "comparisons": ("comparisons",),
    "branches": ("branches",),
    "both": ("comparisons", "branches"),
}


def find_bugs(release: Releases, bugs: Sequence[Bug], seeds: Sequence[int]) -> bool:
    """Check each bug's release and the mended one, on each seed."""
    for bug in bugs:
        _confirm(release, bug)
    found: Counter[str] = Counter()
    mended: list[Alarm] = []
    for seed in seeds:
        for bug in bugs:
            result = _check(release, bug.wrong_in, bug.routine, seed)
            find = _find(release, bug, result)
            found[bug.name] += find is not None
            print(f"{bug.name}, seed {seed}, {bug.wrong_in}: {result}\n  {find or 'MISSED'}")
            if bug.mended_in:
                result = _check(release, bug.mended_in, bug.routine, seed)
                print(f"  mended, {bug.mended_in}: {result}", *result.alarms, sep="\n    ")
                mended += result.alarms
    print(f"Found, of {len(seeds)} seeds:", ", ".join(f"{k} {n}" for k, n in found.items()))
    print("On the mended releases:", _counted(mended))
    is_quiet = all(each.verdict != verdicts.FALSE for each in mended)
    return is_quiet and all(count == len(seeds) for count in found.values())


def sweep(release: Releases, routines: Sequence[str], seeds: Sequence[int]) -> bool:
    """Check every special function of the latest release."""
    alarms: list[Alarm] = []
    for seed in seeds:
        for routine in routines:
            result = _check(release, LATEST, routine, seed)
            print(result, *result.alarms, sep="\n  ")
            alarms += result.alarms
    print(f"{len(routines)} routines of SciPy {LATEST}:", _counted(alarms))
    return 20 * sum(each.verdict == verdicts.FALSE for each in alarms) <= len(alarms)


def compare_guidance(release: Releases, bugs: Sequence[Bug], seeds: Sequence[int]) -> bool:
    """Count the finds and the branches reached under each kind of guidance."""
    for kind, guidance in _GUIDANCE.items():
        finds, reached, reachable = 0, 0, 0
        for seed in seeds:
            for bug in bugs:
                result = _check(release, bug.wrong_in, bug.routine, seed, guidance)
                is_found = _find(release, bug, result) is not None
                print(f"  {kind}, {bug.name}, seed {seed}: {result}{', MISSED' * (not is_found)}")
                finds += is_found
                reached, reachable = reached + result.branches[0], reachable + result.branches[1]
        runs = len(seeds) * len(bugs)
        print(f"{kind}: {finds} finds in {runs} runs, {reached} of {reachable} branches")
    return True


@functools.cache
def _check(
    release: Releases, version: str, routine: str, seed: int, *guidance: Sequence[str]
) -> Result:
    return release(version).submit(checking.check, routine, seed, *guidance).result()


def _confirm(release: Releases, bug: Bug) -> None:
    """Make sure that the known input would itself count as a find."""
    known = release(bug.wrong_in).submit(checking.try_input, bug.routine, bug.known).result()
    if not (known.failure and _is_bug(release, bug, known)):
        raise RuntimeError(f"the known input of {bug.name} does not show that bug: {known}")


def _find(release: Releases, bug: Bug, result: Result) -> Alarm | None:
    return next((each for each in result.alarms if _is_bug(release, bug, each)), None)


def _is_bug(release: Releases, bug: Bug, alarm: Alarm) -> bool:
    """A fault is this bug if it has its symptom, and the mended release agrees on its input.

    Where no release mends the bug, mpmath must put SciPy far further off than the Fortran.
    """
    if not bug.has_symptom(alarm):
        return False
    if not bug.mended_in:
        return alarm.right is not None and bool(
            abs(alarm.port - alarm.right) > 1000 * abs(alarm.fortran - alarm.right)
        )
    again = release(bug.mended_in).submit(checking.try_input, bug.routine, alarm.inputs)
    return not again.result().failure


def _counted(alarms: Iterable[Alarm]) -> str:
    counts = Counter(each.verdict for each in alarms)
    return f"{counts.total()} alarms; " + ", ".join(f"{x} {counts[x]}" for x in verdicts.VERDICTS)


def main() -> int:
    """Run one part, and return the status."""
    parser = argparse.ArgumentParser(
        "python -m scipy_ports", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("part", choices=["bugs", "sweep", "guidance"])
    parser.add_argument("--seeds", type=int, nargs="+", help="0 for the sweep, else 0 to 4")
    parser.add_argument("--only", nargs="+", default=[], metavar="ROUTINE", type=str.upper)
    options = parser.parse_args()
    bugs = [each for each in BUGS if not options.only or each.routine in options.only]
    with contextlib.ExitStack() as stack:

        @functools.cache
        def release(version: str) -> Executor:
            return stack.enter_context(releases.running(version))

        known = [each.routine for each in BUGS]
        if options.part == "sweep":
            known = release(LATEST).submit(checking.special_functions).result()
        if unknown := [each for each in options.only if each not in known]:
            parser.error(f"{unknown[0]} is not one of {', '.join(dict.fromkeys(known))}")
        if options.part == "sweep":
            return not sweep(release, options.only or known, options.seeds or [0])
        part = find_bugs if options.part == "bugs" else compare_guidance
        return not part(release, bugs, options.seeds or range(5))


if __name__ == "__main__":
    sys.exit(main())
