"""Try ``source.pair`` on the ports that SciPy made of its Fortran. Run this in tools/.

    python -m scipy_ports bugs        find ten known bugs
    python -m scipy_ports mended      judge each alarm on the releases that mend them
    python -m scipy_ports sweep       check all of AMOS and specfun, and judge each alarm
    python -m scipy_ports guidance    compare the kinds of search on the ten bugs

The status is 1 if a bug is missed, a mended release raises a false alarm, or more than 1 in 20 of
the sweep's alarms is false.
"""

import argparse
import contextlib
import sys
from collections import Counter
from collections.abc import Sequence

from scipy_ports import verdicts
from scipy_ports.bugs import BUGS, LATEST, Bug
from scipy_ports.releases import Releases
from scipy_ports.results import Alarm, Result

_GUIDANCE = {
    "none": (),
    "comparisons": ("comparisons",),
    "branches": ("branches",),
    "both": ("comparisons", "branches"),
}


def find_bugs(releases: Releases, bugs: Sequence[Bug], seeds: Sequence[int]) -> bool:
    """Check each bug's release on each seed, and tell whether all were found."""
    for bug in bugs:
        known = releases.try_input(bug.wrong_in, bug.routine, bug.known)
        if not (known.failure and _is_bug(releases, bug, known)):
            raise RuntimeError(f"the known input of {bug.name} does not show that bug: {known}")
    found: Counter[str] = Counter()
    for seed in seeds:
        for bug in bugs:
            result = releases.check(bug.wrong_in, bug.routine, seed)
            find = _find(releases, bug, result)
            found[bug.name] += find is not None
            print(f"{bug.name}, seed {seed}: {result}\n  {find or 'MISSED'}")
    print(f"Found, of {len(seeds)} seeds:", ", ".join(f"{k} {n}" for k, n in found.items()))
    return all(count == len(seeds) for count in found.values())


def judge_alarms(
    releases: Releases, ports: Sequence[tuple[str, str]], seeds: Sequence[int]
) -> Counter[str]:
    """Check some routines, each in a release, and count the verdicts on their alarms."""
    counts: Counter[str] = Counter()
    for seed in seeds:
        for version, routine in ports:
            result = releases.check(version, routine, seed)
            print(f"SciPy {version}, seed {seed}: {result}", *result.alarms, sep="\n  ")
            counts.update(each.verdict for each in result.alarms)
    listed = ", ".join(f"{each} {counts[each]}" for each in verdicts.VERDICTS)
    print(f"{counts.total()} alarms on {len(ports)} routines: {listed}")
    return counts


def compare_guidance(releases: Releases, bugs: Sequence[Bug], seeds: Sequence[int]) -> None:
    """Count the finds and the branches reached under each kind of guidance."""
    finds: Counter[str] = Counter()
    branches: dict[str, dict[tuple[str, int], tuple[int, int]]] = {kind: {} for kind in _GUIDANCE}
    for seed in seeds:
        for bug in bugs:
            for kind, guidance in _GUIDANCE.items():
                result = releases.check(bug.wrong_in, bug.routine, seed, guidance)
                is_found = _find(releases, bug, result) is not None
                print(f"{bug.name}, seed {seed}, {kind}: {result}{', MISSED' * (not is_found)}")
                finds[kind] += is_found
                branches[kind][bug.routine, seed] = result.branches
    for kind, counts in branches.items():
        reached, reachable = map(sum, zip(*counts.values(), strict=True))
        runs = len(seeds) * len(bugs)
        print(f"{kind}: {finds[kind]} finds in {runs} runs, {reached} of {reachable} branches")


def _find(releases: Releases, bug: Bug, result: Result) -> Alarm | None:
    return next((each for each in result.alarms if _is_bug(releases, bug, each)), None)


def _is_bug(releases: Releases, bug: Bug, alarm: Alarm) -> bool:
    """A fault is this bug if it has its symptom, and the mended release agrees on its input.

    Where no release mends the bug, mpmath must put SciPy far further off than the Fortran.
    """
    if not bug.has_symptom(alarm):
        return False
    if bug.mended_in:
        return not releases.try_input(bug.mended_in, bug.routine, alarm.inputs).failure
    return alarm.right is not None and bool(
        abs(alarm.port - alarm.right) > 1000 * abs(alarm.fortran - alarm.right)
    )


def main() -> int:
    """Run one part, and return the status."""
    parser = argparse.ArgumentParser(
        "python -m scipy_ports", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("part", choices=["bugs", "mended", "sweep", "guidance"])
    parser.add_argument("--seeds", type=int, nargs="+", help="by default 0 to 4, or 0 for a sweep")
    parser.add_argument("--examples", type=int, help="so many cases, in place of the default")
    parser.add_argument("--only", nargs="+", default=[], metavar="ROUTINE", type=str.upper)
    options = parser.parse_args()
    is_sweep = options.part == "sweep"
    seeds = options.seeds or range(1 if is_sweep else 5)
    with contextlib.closing(Releases(options.examples)) as releases:
        known = releases.special_functions(LATEST) if is_sweep else [x.routine for x in BUGS]
        if unknown := [each for each in options.only if each not in known]:
            parser.error(f"{unknown[0]} is not one of {', '.join(dict.fromkeys(known))}")
        routines = options.only or known
        bugs = [each for each in BUGS if each.routine in routines]
        if is_sweep:
            counts = judge_alarms(releases, [(LATEST, each) for each in routines], seeds)
            return 20 * counts[verdicts.FALSE] > counts.total()
        if options.part == "mended":
            ports = [(each.mended_in, each.routine) for each in bugs if each.mended_in]
            return judge_alarms(releases, ports, seeds)[verdicts.FALSE] > 0
        if options.part == "bugs":
            return not find_bugs(releases, bugs, seeds)
        compare_guidance(releases, bugs, seeds)
        return 0


if __name__ == "__main__":
    sys.exit(main())
