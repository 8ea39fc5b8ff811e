"""Telling what a command wrote before from a user's own file of the same name.

A command may replace the first unasked, so that it can be run twice. Each test goes by content,
and must go on knowing the files of every release. ``check_outputs`` applies them.
"""

import json
import re
from pathlib import Path

# A right-justified row of numbers, a line after its blank for carriage control, or a plotter call.
_PRINTED_LINE = re.compile(rb" [-+.0-9ED(), *]*$| {1,2}[A-Za-z0-9]|(?:PLOT|TEXT|AXIS) +-?[0-9]")
_PAGE_MARKS = (
    b'<meta name="generator" content="seisport">',
    b".findings { max-width: 55em; }",  # Release 1.1.0.
    b"<title>seisport: the published results",  # Release 1.0.0.
)
_LARGEST_REPORT = 2**27


def is_verify_report(path: Path) -> bool:
    """Tell the file of ``verify --json``."""
    return _json_keys(path) >= {"oracle", "seed", "checks"}


def is_junit_report(path: Path) -> bool:
    """Tell the file of ``verify --junit``, but not another test runner's."""
    return re.search(rb'<testsuite [^>]*name="seisport ', _start(path)) is not None


def is_audit_report(path: Path) -> bool:
    """Tell the file of ``audit --json``."""
    return _json_keys(path) >= {"studies", "passed", "parts"}


def is_bench_report(path: Path) -> bool:
    """Tell the file of ``bench --json``."""
    return _json_keys(path) >= {"name", "baseline", "agrees"}


def is_reproduction_file(path: Path) -> bool:
    """Tell a page, a figure or the list of claims that ``reproduce`` wrote."""
    if path.suffix == ".json":
        return _json_keys(path) >= {"study", "published", "computed"}
    if path.suffix == ".png":
        return _is_figure(path)
    return any(mark in _start(path) for mark in _PAGE_MARKS)


def is_program_output(path: Path) -> bool:
    """Tell a file of ``run``. Programs share names, so that of any program counts.

    Most lines decide, since a program also echoes the titles and answers of its deck.
    """
    if path.suffix == ".png":
        return _is_figure(path)
    lines = [line for line in _start(path).splitlines() if line.strip()]
    return 2 * sum(_PRINTED_LINE.match(line) is not None for line in lines) >= len(lines)


def _is_figure(path: Path) -> bool:
    return b"Software\0Matplotlib" in _start(path)


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(8192)


def _json_keys(path: Path) -> set[str]:
    """Return the keys of a JSON object, or of the first in a list. Any other file has none."""
    if path.stat().st_size > _LARGEST_REPORT:
        return set()
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        return set()
    first = content[0] if isinstance(content, list) and content else content
    return set(first) if isinstance(first, dict) else set()
