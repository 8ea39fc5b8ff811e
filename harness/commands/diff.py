"""``seisport diff``."""

import re
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from pyport.errors import InputError


class Scale(StrEnum):
    """What an error is measured in."""

    DIGIT = "digit"
    PEAK = "peak"
    RELATIVE = "relative"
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
            help="The tolerance's unit: A's last printed digit, the peak of A's quantity or array, "
            "each number of A, or 1. Default with --tolerance: peak."
        ),
    ] = None,
    floor: Annotated[
        float,
        typer.Option(
            metavar="X",
            help="An absolute error that is allowed as well; with --scale peak, the smallest peak.",
        ),
    ] = 0.0,
    equal_nan: Annotated[
        bool, typer.Option("--equal-nan", help="NaN or infinity in the same place agrees.")
    ] = False,
    rounded_integers: Annotated[
        bool, typer.Option("--rounded-integers", help="Whole numbers may move in their last digit.")
    ] = False,
    aligned: Annotated[
        bool,
        typer.Option("--aligned", help="Texts must have the same lines, columns and decimals."),
    ] = False,
    widths: Annotated[
        str | None,
        typer.Option(
            metavar="LIST",
            help="The widths of fields that touch, such as 8 or 6*11,4,2. The last serves the "
            "rest of a line.",
        ),
    ] = None,
    ignore: Annotated[
        list[str] | None,
        typer.Option(metavar="REGEX", help="Leave out text that matches. May be repeated."),
    ] = None,
    ignore_lines: Annotated[
        list[str] | None,
        typer.Option(metavar="REGEX", help="Leave out lines that hold a match. May be repeated."),
    ] = None,
    ignore_field: Annotated[
        list[int] | None,
        typer.Option(
            metavar="N",
            min=1,
            help="Leave out each line's Nth field, between blanks or commas. May be repeated.",
        ),
    ] = None,
    unformatted: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TYPES",
            help="The types in a record of an unformatted sequential file, such as f8 or "
            "2*i4,a8,f4. The last type fills the record. Repeat it for records that differ; "
            "the last serves the rest.",
        ),
    ] = None,
) -> None:
    """Compare two output files or folders as numbers, and show the first and worst difference."""
    from dataclasses import replace

    from harness.compare.files import Rules, compare_paths
    from harness.compare.scales import in_scale
    from harness.compare.tolerance import Tolerance
    from harness.compare.unformatted import parse_layout

    unit = _unit(tolerance, scale, floor)
    patterns = [
        *(ignore or []),
        *(f"^.*(?:{pattern}).*$" for pattern in ignore_lines or []),
        *(rf"^\s*(?:[^\s,]+[\s,]+){{{n - 1}}}(?P<ignored>[^\s,]+)" for n in ignore_field or []),
    ]
    texts = Tolerance(
        1.0 if tolerance is None else tolerance,
        "given",
        unit.value,
        floor,
        aligned=aligned,
        equal_nan=equal_nan,
        rounded_integers=rounded_integers,
        ignore=patterns,
        widths=() if widths is None else _widths(widths),
    )
    arrays = (
        replace(texts, limit=0.0, scale="relative" if floor else "peak")
        if tolerance is None
        else texts
    )
    layouts = [parse_layout(each) for each in unformatted or []]
    found = compare_paths(first, second, Rules(texts, arrays, layouts))
    failed = [name for name, each in found.items() if each.failure]
    for name, each in found.items():
        for said in [each.failure] if each.failure else [f"note: {n}" for n in each.notes.values()]:
            _print(f"{name}: {said}")
    if failed:
        print(f"{len(failed)} of {len(found)} differ.")
        raise typer.Exit(1)
    worst = max(each.error for each in found.values())
    print(f"{len(found)} of {len(found)} agree; the largest error is {in_scale(worst, texts)}.")


def _print(text: str) -> None:
    """Print lines of the user's files, whatever the terminal can show."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))


def _unit(tolerance: float | None, scale: Scale | None, floor: float) -> Scale:
    if tolerance is None and scale not in (None, Scale.DIGIT):
        raise InputError(f"--scale {scale} needs --tolerance")
    if tolerance is not None and not 0 <= tolerance < float("inf"):
        raise InputError(f"--tolerance must be finite and not negative, not {tolerance}")
    unit = scale or (Scale.DIGIT if tolerance is None else Scale.PEAK)
    if floor and unit == Scale.ABSOLUTE:
        raise InputError("--floor adds nothing to --scale absolute; raise --tolerance instead")
    return unit


def _widths(text: str) -> list[int]:
    widths = []
    for item in text.replace(" ", "").split(","):
        if not (found := re.fullmatch(r"(?:([1-9]\d{0,3})\*)?([1-9]\d{0,3})", item)):
            raise InputError(f"--widths must be a list such as 8 or 6*11,4,2, not {text!r}")
        widths += [int(found[2])] * int(found[1] or 1)
    return widths
