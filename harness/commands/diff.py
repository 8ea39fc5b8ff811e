"""``seisport diff``."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from pyport.errors import InputError


class Scale(StrEnum):
    """What an error is measured in."""

    DIGIT = "digit"
    PEAK = "peak"
    ABSOLUTE = "absolute"


def diff(
    first: Annotated[Path, typer.Argument(metavar="A", help="The reference file or folder.")],
    second: Annotated[Path, typer.Argument(metavar="B", help="The one to compare with it.")],
    tolerance: Annotated[
        float | None,
        typer.Option(
            metavar="X",
            help="The largest error allowed. Default: one unit of A's last printed digit; "
            "arrays and traces must be equal.",
        ),
    ] = None,
    scale: Annotated[
        Scale | None,
        typer.Option(
            help="The tolerance's unit: A's last printed digit, the peak of A's column or array, "
            "or 1. Default with --tolerance: peak."
        ),
    ] = None,
) -> None:
    """Compare two output files or folders as numbers, and name the first difference."""
    from harness.core.file_comparison import compare_paths
    from harness.core.pair import Tolerance

    if tolerance is None and scale not in (None, Scale.DIGIT):
        raise InputError(f"--scale {scale} needs --tolerance")
    if tolerance is not None and not 0 <= tolerance < float("inf"):
        raise InputError(f"--tolerance must be finite and not negative, not {tolerance}")
    allowed = None
    if tolerance is not None:
        allowed = Tolerance(tolerance, "given", (scale or Scale.PEAK).value)
    found = compare_paths(first, second, allowed)
    failed = {name: each for name, each in found.items() if each.failure}
    for name, each in failed.items():
        print(f"{name}: {each.failure}")
    if failed:
        print(f"{len(failed)} of {len(found)} differ.")
        raise typer.Exit(1)
    worst = max(each.error for each in found.values())
    unit = {"digit": " in the last digit", "peak": " of the peak", "absolute": ""}
    print(
        f"{len(found)} of {len(found)} agree; "
        f"the largest error is {worst:.3g}{unit[allowed.scale if allowed else 'digit']}."
    )
