"""Keeping a message from advising an option that would not work.

Readers serve many commands. They end a message with their advice, in a clause of its own: after a
semicolon or a full stop, or in brackets. Whoever knows that the option is missing drops the clause.
"""

import re
from collections.abc import Callable

_CLAUSE_STARTS = re.compile(r"(?=; |\. [A-Z-]| \(see --)")
# What is in backquotes names its own command.
_OPTION = re.compile(r"`[^`]*`|(?<![^\s(])(--[a-z][a-z-]*)")


def without_advice(message: str, is_missing: Callable[[str], bool], instead: str = "") -> str:
    """Drop the clauses that name a missing option, and if there are any, add ``instead``.

    Examples
    --------
    >>> without_advice("a.txt is wide (see --layout); see --dt", lambda name: name != "--dt")
    'a.txt is wide; see --dt'
    """
    first, *rest = _CLAUSE_STARTS.split(message)
    kept = [each for each in rest if not any(map(is_missing, filter(None, _OPTION.findall(each))))]
    return "".join([first, *kept, f"; {instead}" if instead and kept != rest else ""])
