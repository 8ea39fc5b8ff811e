"""The options that choose traces of a file: by number, by name, and by inline and crossline."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from pyport.cli.options import option
from pyport.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from pyport.io.source import Source

_RANGE = re.compile(r"(-?\d+)(?:[-,:](-?\d+))?")


@dataclass(kw_only=True)
class Selection:
    """Some of a file's traces. A trace must meet every option that is given."""

    traces: Annotated[
        str | None,
        option("FIRST-LAST", "Only these traces, counted from 1; or one, by number or name."),
    ] = None
    inline: Annotated[
        str | None, option("FIRST-LAST", "Only these inlines, or one; see --inline-byte.")
    ] = None
    crossline: Annotated[str | None, option("FIRST-LAST", "Only these crosslines, or one.")] = None

    @property
    def by_line(self) -> bool:
        """Whether an inline or a crossline is chosen."""
        return self.inline is not None or self.crossline is not None

    def narrow(self, source: "Source") -> "Source":
        """Return the chosen traces as a file of their own."""
        if self.by_line:
            return source.chosen(self.indices(source))
        return source if self.traces is None else source.part(*trace_range(source, self.traces))

    def indices(self, source: "Source") -> "NDArray[np.intp]":
        """Return the indices of the chosen traces, in the file's order."""
        import numpy as np

        from pyport.cli.running import counted, require_file
        from pyport.io.segy_su.headers import line_numbers
        from pyport.io.segy_su.lines import no_lines
        from pyport.streaming.lines import LineRanges

        require_file(source, "traces are chosen before any is used")
        first, stop = trace_range(source, self.traces)
        if not self.by_line:
            return np.arange(first, stop)
        low, high = np.transpose(
            [_range("--inline", self.inline), _range("--crossline", self.crossline)]
        )
        places = source.header.line_bytes
        part, found, chosen = source.part(first, stop), LineRanges(places), []
        for block in counted(part.blocks(), part):
            found.add(block)
            if (numbers := line_numbers(block.headers, places)) is not None:
                chosen.append(block.indices[((numbers >= low) & (numbers <= high)).all(axis=1)])
        if not chosen:
            raise no_lines(source.name, source.header)
        if not any(map(len, chosen)):
            lines = {"inline": self.inline, "crossline": self.crossline}
            wanted = " and ".join(f"{kind} {text}" for kind, text in lines.items() if text)
            inlines, crosslines = found.described()
            raise InputError(
                f"{source.name} has no trace at {wanted}; it has inlines {inlines}, and "
                f"crosslines {crosslines}"
            )
        return np.asarray(first + np.concatenate(chosen))


def _range(name: str, text: str | None) -> tuple[float, float]:
    if text is None:
        return float("-inf"), float("inf")
    match = _RANGE.fullmatch(text.strip())
    if match is None:
        raise InputError(f"{name} needs a number, or a range such as 300-400, not {text!r}")
    first, last = sorted((float(match[1]), float(match[2] or match[1])))
    return first, last


def trace_range(source: "Source", text: str | None) -> tuple[int, int]:
    """Return the first index and the end of the traces that an option chooses."""
    if text is None:
        return 0, source.count
    if text in source.names:
        return source.names.index(text), source.names.index(text) + 1
    ends = text.split("-")
    if len(ends) <= 2 and all(end.isdecimal() for end in ends):
        first, last = int(ends[0]), int(ends[-1])
        if 1 <= first <= last <= source.count:
            return first - 1, last
    named = f", or one of {', '.join(source.names[:20])}" if source.names else ""
    raise InputError(f"{source.name} has no traces {text!r}; choose from 1-{source.count}{named}")
