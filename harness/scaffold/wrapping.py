"""Keeps the lines that ``init`` writes within one width."""

from collections.abc import Sequence

WIDTH = 100


def wrapped(start: str, items: Sequence[str], end: str) -> str:
    """Join items on one line if they fit, and otherwise on indented lines."""
    line = start + ", ".join(items) + end
    if len(line) <= WIDTH:
        return line
    rows = ["   "]
    for item in items:
        if len(rows[-1]) + len(item) + 2 > WIDTH and rows[-1].strip():
            rows.append("   ")
        rows[-1] += f" {item},"
    return "\n".join([start, *rows, end])
