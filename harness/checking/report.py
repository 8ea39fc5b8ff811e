"""The results of ``verify`` as a table, as JSON and as JUnit XML."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any
from xml.etree import ElementTree

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from harness.checking.judging import MEASURED
from harness.checking.verdicts import Check

# Each check, after the name of its study or file.
Results = Sequence[tuple[str, Check]]


RECORDED_WARNING = (
    "RECORDED FORTRAN: the port is compared with stored outputs on stored inputs, so --seed and "
    "--examples do nothing. A live check needs gfortran and its library libgfortran; install "
    "what is missing, then seisport again."
)
_MOST_ELEMENTS = 10_000
_NOT_IN_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def provenance_label(check: Check) -> str:
    """Return the provenance, marked if the routine relies on reconstructed ones."""
    relies = check.reconstructed and check.provenance != "reconstructed"
    return check.provenance + (" +R" if relies else "")


def amounts(check: Check) -> tuple[str, str]:
    """Return the worst error and its tolerance as text."""
    if check.tolerance is None:
        return "-", "-"
    units = {"peak": "", "relative": " rel", "absolute": " abs", "digit": " digit"}
    unit = units[check.tolerance.scale]
    error = f"{check.error:.2g}{unit}" if math.isfinite(check.error) else "-"
    measured = check.tolerance.reason == MEASURED
    return error, MEASURED if measured else f"{check.tolerance.limit:.2g}{unit}"


def print_table(console: Console, study: str, checks: Sequence[Check]) -> None:
    """Print one study's table, with the reasons for tolerances that are not plain rounding."""
    table = Table(title=Text(study), title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False)
    searched = any(check.branches for check in checks)
    figures = ("Cases", *["Branches"] * searched, "Worst error", "Tolerance")
    for heading in ("Routine or program", "Provenance", *figures, ""):
        numeric = heading in figures
        table.add_column(heading, justify="right" if numeric else "left", overflow="fold")
    notes: list[str] = []
    for check in checks:
        reasons = dict.fromkeys(
            tolerance.reason
            for _, tolerance in check.outputs.values()
            if tolerance.limit
            and tolerance.reason not in ("rounding", MEASURED)
            and tolerance.scale != "digit"
        )
        notes += [reason for reason in reasons if reason not in notes]
        marks = "".join(f" [{notes.index(reason) + 1}]" for reason in reasons)
        verdict = Text("ok", "green") if check.passed else Text("FAIL", "bold red")
        name = Text.assemble(check.name, (marks, "dim"))
        counts = [str(check.cases), *[_share_of_branches(check)] * searched]
        table.add_row(name, provenance_label(check), *counts, *amounts(check), verdict)
    console.print(table)
    for number, note in enumerate(notes, 1):
        console.print(Text(f"[{number}] {note}", "dim"))
    if any(provenance_label(check).endswith("+R") for check in checks):
        console.print(Text("+R: calls reconstructed routines, so agreement shows less", "dim"))
    for check in checks:
        for note in check.notes:
            console.print(Text(f"Note on {check.name}: {note}.", "yellow"))
    console.print()


def print_summary(console: Console, results: Results) -> None:
    """Print a line for each study or file."""
    table = Table("Summary", box=box.SIMPLE_HEAD, pad_edge=False)
    table.columns[0].overflow = "fold"
    for heading in ("Checks", "Agree", "Cases", "Rely on reconstructions", "With notes"):
        table.add_column(heading, justify="right")
    for study in dict.fromkeys(name for name, _ in results):
        checks = [check for name, check in results if name == study]
        counts = (
            len(checks),
            sum(check.passed for check in checks),
            sum(check.cases for check in checks),
            sum(
                check.provenance == "reconstructed" or bool(check.reconstructed) for check in checks
            ),
            sum(bool(check.notes) for check in checks),
        )
        table.add_row(Text(study), *map(str, counts), style="" if counts[0] == counts[1] else "red")
    console.print(table)


def as_json(results: Results, oracle: str, seed: int, examples: int) -> str:
    """Return the report. An error that is not a finite number is null."""
    checks = [
        {
            "study": study,
            "name": check.name,
            "provenance": check.provenance,
            "reconstructed": check.reconstructed,
            "cases": check.cases,
            "error": _finite(check.error),
            "tolerance": check.tolerance.limit if check.tolerance else None,
            "passed": check.passed,
            "failure": check.failure,
            "notes": check.notes,
            "branches": check.branches
            and dict(zip(("reached", "all"), check.branches, strict=True)),
            "apart": check.apart,
            "faults": [
                vars(fault) | {"error": _finite(fault.error), "inputs": _plain(fault.inputs)}
                for fault in check.faults
            ],
            "outputs": {
                name: {"error": _finite(error), **vars(tolerance)}
                for name, (error, tolerance) in check.outputs.items()
            },
        }
        for study, check in results
    ]
    report = {"oracle": oracle, "seed": seed, "examples": examples, "checks": checks}
    return json.dumps(report, indent=1, allow_nan=False) + "\n"


def as_junit(results: Results, oracle: str) -> str:
    """Return the report as JUnit XML."""
    failures = sum(not check.passed for _, check in results)
    counts = {"tests": str(len(results)), "failures": str(failures)}
    root = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(root, "testsuite", counts, name=f"seisport ({oracle} Fortran)")
    for study, check in results:
        case = ElementTree.SubElement(
            suite, "testcase", classname=study, name=check.name, time=f"{check.seconds:.3f}"
        )
        if not check.passed:
            message = check.failure.partition("\n")[0]
            ElementTree.SubElement(case, "failure", message=message).text = check.failure
        said = [f"branches reached: {_share_of_branches(check)}"] if check.branches else []
        if said := [*said, *check.notes]:
            ElementTree.SubElement(case, "system-out").text = "\n".join(said)
    text = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="utf-8"?>\n{_NOT_IN_XML.sub("?", text)}\n'


def _share_of_branches(check: Check) -> str:
    reached, total = check.branches or (0, 0)
    return f"{100 * reached // total}%" if total else "-"


def _plain(value: Any) -> Any:
    """Return a value as JSON can hold it. A complex number is [real, imaginary]."""
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if hasattr(value, "tolist"):
        return (
            _plain(value.tolist())
            if value.size <= _MOST_ELEMENTS
            else f"an array of shape {value.shape}"
        )
    if isinstance(value, list | tuple | complex):
        return [
            _plain(each)
            for each in ((value.real, value.imag) if isinstance(value, complex) else value)
        ]
    is_plain = (
        value is None
        or isinstance(value, int | str)
        or (isinstance(value, float) and math.isfinite(value))
    )
    return value if is_plain else str(value)


def _finite(value: float) -> Any:
    return value if math.isfinite(value) else None
