"""Derived types as flat outputs: ``cells[2].mass`` is one output, judged as ``cells.mass``."""

import re
from collections.abc import Iterator, Mapping
from typing import Any


def flattened(outputs: Mapping[str, Any]) -> dict[str, Any]:
    """Return outputs with each component of a derived type under its own name."""
    if not any(isinstance(value, Mapping | list) for value in outputs.values()):
        return dict(outputs)
    return {path: leaf for name, value in outputs.items() for path, leaf in _leaves(name, value)}


def general_name(path: str) -> str:
    """Return an output's name without its indices."""
    return re.sub(r"(\[\d+\])+(?=\.)", "", path) if "]." in path else path


def _leaves(path: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        for name, each in value.items():
            yield from _leaves(f"{path}.{name}", each)
    elif _holds_structures(value):
        for index, each in enumerate(value):
            yield from _leaves(f"{path}[{index}]", each)
    else:
        yield path, value


def _holds_structures(value: Any) -> bool:
    return (
        isinstance(value, list)
        and bool(value)
        and (isinstance(value[0], Mapping) or _holds_structures(value[0]))
    )
