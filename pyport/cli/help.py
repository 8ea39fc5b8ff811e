"""The list of commands in ``--help``."""

from collections.abc import Mapping, Sequence
from typing import Any

from typer.core import TyperGroup


def listed_under(headings: Mapping[str, Sequence[str]]) -> type[TyperGroup]:
    """Return a kind of group whose help lists commands under headings, with whole descriptions.

    Commands that no heading names go under the last.
    """

    class Group(TyperGroup):
        def format_commands(self, ctx: Any, formatter: Any) -> None:
            named = [name for names in headings.values() for name in names]
            rest = [name for name in self.commands if name not in named]
            width = max(map(len, self.commands))
            for number, (heading, names) in enumerate(headings.items(), 1):
                chosen = [*names, *rest] if number == len(headings) else names
                rows = [
                    (name.ljust(width), self.commands[name].get_short_help_str(limit=1000))
                    for name in chosen
                    if name in self.commands
                ]
                with formatter.section(heading):
                    formatter.write_dl(rows)

    return Group
