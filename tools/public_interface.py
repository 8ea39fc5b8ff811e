"""Print the installed seisport's public names, arguments, flags and names of checks as JSON.

Run it at each release, into ``tests/releases/VERSION/interface.json``.
"""

import dataclasses
import importlib
import inspect
import json
import re
from typing import Any

import typer.main

from harness.cli import app
from harness.studies import STUDIES

PACKAGES = ("pyport", "pyport.io", "harness", "legacy_fortran")


def interface() -> dict[str, dict[str, Any]]:
    """Return the arguments of each public name and of each command, and each study's checks."""
    names: dict[str, Any] = {}
    for package in PACKAGES:
        module = importlib.import_module(package)
        for name in module.__all__:
            names |= _members(f"{package}.{name}", getattr(module, name))
    commands = _commands("seisport", typer.main.get_command(app))
    return {"names": names, "commands": commands, "checks": {s: _checks(s) for s in STUDIES}}


def _checks(study: str) -> list[str]:
    return [pair.name for pair in importlib.import_module(f"harness.studies.{study}.pairs").PAIRS]


def _members(name: str, member: Any) -> dict[str, Any]:
    found = {name: _parameters(member)}
    if inspect.isclass(member) and not issubclass(member, Exception):
        fields = dataclasses.fields(member) if dataclasses.is_dataclass(member) else ()
        for key in sorted({*dir(member), *(field.name for field in fields)}):
            if not key.startswith("_"):
                found[f"{name}.{key}"] = _parameters(getattr(member, key, None))
    return found


def _parameters(member: Any) -> list[list[str | None]]:
    """Return each parameter's name, kind and default."""
    if not callable(member) or (inspect.isclass(member) and issubclass(member, Exception)):
        return []
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(member).parameters.values()
        if not each.name.startswith("_")
    ]


def _choices(parameter: Any, command: Any) -> list[str]:
    """Read them from the help, which stays the same while Typer's classes change."""
    shown, _ = parameter.get_help_record(typer.Context(command)) or ("", "")
    choices = re.search(r"[a-z-]+(\|[a-z-]+)+", shown)
    return choices[0].split("|") if choices else []


def _commands(name: str, command: Any) -> dict[str, Any]:
    """Return for each flag or argument whether it is needed, and its choices."""
    given = {}
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        spellings = [*each.opts, *each.secondary_opts]
        for key in [f"argument {arguments.index(each) + 1}"] if each in arguments else spellings:
            given[key] = [each.required, _choices(each, command)]
    found = {name: given}
    for word, inner in getattr(command, "commands", {}).items():
        found |= _commands(f"{name} {word}", inner)
    return found


if __name__ == "__main__":
    # One name to a line keeps the file short and its changes readable.
    parts = (
        f'"{part}": {{\n'
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        for part, entries in interface().items()
    )
    print("{" + "\n},\n".join(parts) + "\n}}")
