"""The report as HTML pages that need no network: the findings, and one for each study."""

import dataclasses
import importlib.metadata
import json
import platform
import struct
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
from markdown_it import MarkdownIt
from markupsafe import Markup

import legacy_fortran
from harness.checking import report
from harness.reproduction import vocabulary
from harness.reproduction.evaluate import EXAMPLES, Entry, StudyReport
from harness.reproduction.findings import MAIN_CLAIMS, stated
from harness.studies import RECONSTRUCTED, STUDIES, trials
from harness.studies.fixtures import ERRATA

_PACKAGES = ("seisport", "numpy", "scipy", "numba", "matplotlib", "hypothesis")


def report_files(reports: Sequence[StudyReport]) -> dict[str, str | bytes]:
    """Return the pages, their pictures and claims.json, by relative path."""
    entries = [entry for each in reports for entry in each.entries]
    templates = _templates()
    files: dict[str, str | bytes] = {
        "index.html": templates.get_template("index.html").render(
            reports=reports, findings=stated(entries)
        ),
        "claims.json": json.dumps([*map(dataclasses.asdict, entries)], indent=1, allow_nan=False)
        + "\n",
    }
    for each in reports:
        images = each.images | {each.overlay: each.verification.picture}
        files[f"{each.study}.html"] = templates.get_template("study.html").render(
            study=each,
            claims=_in_order(each.entries),
            sizes={name: _png_size(content) for name, content in images.items()},
            errata=_errata(each.study),
        )
        files |= images
    return files


def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters["number"] = _number
    environment.globals |= {
        "titles": STUDIES,
        "reconstructed": RECONSTRUCTED,
        "main_claims": MAIN_CLAIMS,
        "words": vocabulary,
        "trials": trials,
        "versions": _versions(),
        "report": report,
        "examples": EXAMPLES,
        "live": legacy_fortran.available(),
    }
    return environment


def _in_order(entries: Sequence[Entry]) -> list[Entry]:
    """Return the claims that stand alone: those that we tested first, and then by outcome."""
    alone, outcomes = [entry for entry in entries if not entry.illustrates], [*vocabulary.OUTCOMES]
    return sorted(alone, key=lambda e: (not e.test, outcomes.index(e.outcome), not e.published))


def _png_size(content: bytes) -> tuple[int, ...]:
    """Return the width and height, which keep a link on its claim while pictures load."""
    return struct.unpack_from(">II", content, 16)


def _errata(study: str) -> Markup:
    """Return the study's section, which is headed by its first author."""
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table").disable("link")
    for section in ERRATA.read_text("utf-8").split("\n## ")[1:]:
        heading, _, body = section.partition("\n")
        if heading.lower().startswith(study.rstrip("0123456789")):
            return Markup(markdown.render(body))
    raise ValueError(f"{ERRATA} has no section on {study}")


def _versions() -> dict[str, str]:
    versions = {"Python": platform.python_version(), "Machine": platform.machine()}
    for package in _PACKAGES:
        try:
            versions[package] = importlib.metadata.version(package)
        except importlib.metadata.PackageNotFoundError:
            versions[package] = "not installed as a package"
    if not legacy_fortran.available():
        return versions | {"Fortran": "not built; recorded outputs were used"}
    build = json.loads(legacy_fortran.built_file("build.json").read_text())
    return versions | {"Fortran compiler": build["compiler"], "Fortran flags": build["flags"]}


def _number(value: Any, digits: int) -> str:
    if isinstance(value, float):
        return f"{value:z.{max(digits, len(f'{abs(value):.0f}'))}g}"
    return "\N{EN DASH}" if value is None else str(value)
