"""Write docs/api.md from the signatures and docstrings of the public names."""

import dataclasses
import importlib
import inspect
from pathlib import Path
from typing import Any

PAGE = Path(__file__).resolve().parents[1] / "docs" / "api.md"
PACKAGES = ("pyport", "pyport.io", "harness", "legacy_fortran")
INTRODUCTION = """# API reference

These names are the public API. `help()` on each gives its units, conventions, equations and an
example. Times are in seconds, frequencies in hertz, and time is the last axis. Inputs are never
modified, dead traces come through finite, and a bad argument raises `ValueError` with its name.
`tools/api_reference.py` writes this page.
"""


def reference() -> str:
    """Return the page."""
    lines = [INTRODUCTION]
    for package in PACKAGES:
        module = importlib.import_module(package)
        lines.append(f"## `{package}`\n\n| Name | Purpose |\n|---|---|")
        for _, name in sorted((getattr(module, name).__module__, name) for name in module.__all__):
            lines += _rows(name, getattr(module, name))
        lines.append("")
    return "\n".join(lines)


def _rows(name: str, member: Any) -> list[str]:
    summary = " ".join((inspect.getdoc(member) or "").partition("\n\n")[0].split())
    rows = [f"| `{name}{_arguments(member)}` | {summary} |"]
    if inspect.isclass(member):
        fields = dataclasses.fields(member) if dataclasses.is_dataclass(member) else ()
        for key, value in vars(member).items():
            if not key.startswith("_") and key not in {field.name for field in fields}:
                rows += _rows(f"{name}.{key}", getattr(value, "__func__", value))
    return rows


def _arguments(member: Any) -> str:
    if not callable(member) or (inspect.isclass(member) and issubclass(member, Exception)):
        return ""
    given = inspect.signature(member).parameters.values()
    bare = [
        each.replace(annotation=each.empty) for each in given if each.name not in ("self", "cls")
    ]
    return str(inspect.Signature(bare)).replace("<factory>", "...")


if __name__ == "__main__":
    PAGE.write_text(reference())
