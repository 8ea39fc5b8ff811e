"""The report as one HTML page that needs no network."""

import dataclasses
import importlib.metadata
import json
import platform
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
from markdown_it import MarkdownIt
from markupsafe import Markup, escape

import legacy_fortran
from harness.core import report
from harness.reproduction.evaluate import EXAMPLES, StudyReport
from harness.studies import STUDIES
from harness.studies.claims import STATUSES
from harness.studies.fixtures import ERRATA

_PACKAGES = ("seisport", "numpy", "scipy", "numba", "matplotlib", "hypothesis")


def claims_json(reports: Sequence[StudyReport]) -> str:
    """Return every entry as a JSON list."""
    entries = [dataclasses.asdict(entry) for each in reports for entry in each.entries]
    return json.dumps(entries, indent=1, allow_nan=False) + "\n"


def page(reports: Sequence[StudyReport]) -> str:
    """Return the HTML."""
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["value"] = _value
    template = environment.from_string(Path(__file__).with_name("page.html").read_text("utf-8"))
    entries = [entry for each in reports for entry in each.entries]
    return template.render(
        reports=reports,
        titles=STUDIES,
        statuses=STATUSES,
        counts={each.study: Counter(entry.status for entry in each.entries) for each in reports},
        totals=Counter(entry.status for entry in entries),
        outcomes=Counter(entry.outcome for entry in entries),
        errata=_errata(),
        versions=_versions(),
        examples=EXAMPLES,
        report=report,
        live=legacy_fortran.available(),
    )


def _errata() -> dict[str, Markup]:
    """Return each study's section, which is headed by its first author and year."""
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table").disable("link")
    found = {}
    for section in ERRATA.read_text("utf-8").split("\n## ")[1:]:
        heading, _, body = section.partition("\n")
        for study in STUDIES:
            if heading.lower().startswith(study[:-4]):
                found[study] = Markup(markdown.render(body.replace("\n### ", "\n#### ")))
    return found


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


def _value(value: Any, digits: int = 5) -> Markup:
    """Set a number, text, list or dict for a table cell."""
    if isinstance(value, dict):
        row = Markup('<div><span class="key">{}:</span> {}</div>')
        return Markup().join(row.format(key, _value(item, digits)) for key, item in value.items())
    if isinstance(value, list):
        nested = any(isinstance(item, list | dict) for item in value)
        return Markup("<br>" if nested else ", ").join(_value(item, digits) for item in value)
    if isinstance(value, float):
        return escape(f"{value:.{digits}g}")
    return escape("\N{EN DASH}" if value is None else value)
