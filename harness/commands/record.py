"""``seisport record``."""

from typing import Annotated

import typer

from harness.commands.options import (
    Force,
    PairFiles,
    Studies,
    build_fortran,
    chosen_suites,
    suite_inputs,
)


def record(
    studies: Studies = None,
    pairs: PairFiles = None,
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing; exit 1 if a recording is stale.")
    ] = False,
    force: Force = False,
) -> None:
    """Store the Fortran's outputs, for machines without a compiler."""
    from harness.cases.recordings import is_recording, recording_path
    from harness.checking import suites
    from harness.fortran.errors import FortranError
    from pyport.io.writing import check_outputs

    chosen = chosen_suites(studies, pairs)
    if not check:
        paths = [recording_path(each.recorded, pair.name) for each in chosen for pair in each.pairs]
        check_outputs(dict.fromkeys(paths), suite_inputs(chosen), force, is_recording)
    build_fortran(chosen, "recording")
    stale = False
    for suite in chosen:
        if check:
            reasons = {pair.name: suites.staleness(pair, suite.recorded) for pair in suite.pairs}
            found = [f"{name} is stale: {reason}" for name, reason in reasons.items() if reason]
            stale |= bool(found)
            print(f"{suite.name}:", "\n  ".join(found) or f"{len(reasons)} recordings are current")
            continue
        try:
            renewed = suites.record(suite)
        except FortranError as error:
            print(f"{suite.name}: {error}")
            raise typer.Exit(1) from None
        print(f"{suite.name}: recorded {len(renewed)} of {len(suite.pairs)} in {suite.recorded}")
    raise typer.Exit(int(stale))
