"""The text of a first pair for one routine."""

import json
import keyword
import re
import textwrap
from collections.abc import Iterator, Sequence

from harness.fortran import expressions
from harness.fortran.declarations import Symbol
from harness.fortran.interface import Interface, Routine
from harness.runtime.callbacks import Callback
from pyport.errors import InputError

WIDTH = 100
# The largest integer that is drawn, and so the extent of an array that declares none.
_LARGEST = "9"
# Names that the file itself uses.
_TAKEN = re.compile("f|np|st|draw|arrays|out|name|port|fortran|inputs|min|max|abs|int|float|bool")
_WORK_ARRAY = re.compile(r"[irdcz]?(work|wk|wrk)\d*|i?w[a\d]?\d?")
_ELEMENTS = {
    "real": ("float", "REALS"),
    "complex": ("complex", "st.builds(complex, REALS, REALS)"),
    "integer": ("int", f"st.integers(1, {_LARGEST})"),
    "logical": ("bool", "st.booleans()"),
    "character": ('"U1"', 'st.sampled_from(["A", "B"])'),
}
# Each import, after the text that calls for it.
_IMPORTS = {
    "np.": "import numpy as np",
    "return": "from hypothesis import strategies as st",
    "arrays(": "from hypothesis.extra.numpy import arrays",
}
_REALS = "REALS = st.integers(-9999, 9999).map(lambda count: count / 1024)\n"
_ROUTINE = '''{heading}

from pathlib import Path

{imports}

from harness import FortranFiles, Pair, Tolerance

{source}
{reals}

{port}
    """Return {returned}."""
    raise NotImplementedError("write the port of {title}")
{callbacks}

{fortran}
{call}
{outputs}


@st.composite
def inputs(draw):
    """Edit these, so that they are valid and reach every branch."""
{draws}


{tolerance}
PAIRS = [Pair("{title}", SOURCE, fortran, port, TOLERANCE, strategy=inputs(){ignore})]
'''


class RoutinePair:
    """Sorts a routine's arguments into inputs, outputs and work arrays, and writes its pair."""

    def __init__(self, interface: Interface, routine: Routine) -> None:
        self._interface, self._routine = interface, routine
        data = [a for a in routine.arguments if not a.is_procedure and not a.has("OPTIONAL")]
        changed = [a for a in data if interface.may_change(routine.unit, a.name)]
        self._work = [a for a in changed if a.bounds and _WORK_ARRAY.fullmatch(a.name)]
        self._outputs = [a for a in changed if a not in self._work]
        self._sizes = {
            name for a in data for name in expressions.REFERENCE.findall(str([a.bounds, a.length]))
        }
        # A port has no use for the size of a work array, or for a leading dimension.
        needed = expressions.REFERENCE.findall(str([a.bounds for a in data if a not in self._work]))
        self._fixed = {
            a.name: _LARGEST if a.name in needed else "1000"
            for a in data
            if a.name in self._sizes and (a.name not in needed or a.name.startswith("ld"))
            if a.name.startswith("l")
        }
        self._inputs = [
            a
            for a in data
            if a.name not in self._fixed and a not in self._work
            if a not in changed
            or a.name in self._sizes
            or interface.reads_first(routine.unit, a.name)
        ]
        self._procedures = [
            a for a in routine.arguments if a.is_procedure and not a.has("OPTIONAL")
        ]

    def text(self, source: str) -> str:
        """Return the file."""
        routine, names = self._routine, [_python_name(each.name) for each in self._inputs]
        outputs = [each.name for each in self._outputs]
        outputs += ["result"] * bool(routine.result or "*" in routine.symbol.arguments)
        title = routine.name.upper()
        call = wrapped("    out = f.call(", [json.dumps(title), *self._passed()], ")")
        draws = "\n".join(self._draws())
        returned = f"a dict of {', '.join(outputs)}" if outputs else "what it leaves in COMMON"
        work = [each.name for each in self._work]
        return _ROUTINE.format(
            heading=self._heading(),
            imports="\n".join(line for use, line in _IMPORTS.items() if use in call + draws),
            source=source,
            reals=_REALS if "REALS" in draws else "",
            port=wrapped("def port(", names, "):"),
            fortran=wrapped("def fortran(", ["f", *names], "):"),
            returned=returned,
            title=title,
            callbacks="".join(map(self._callback, self._procedures)),
            call=call,
            outputs=wrapped(
                "    return {name: out[name] for name in [", list(map(json.dumps, outputs)), "]}"
            ),
            draws=draws,
            tolerance=self._tolerance(),
            ignore=f", ignore={json.dumps(work)}" if work else "",
        )

    def _tolerance(self) -> str:
        limit = "1e-5" if self._is_single() else "1e-12"
        rounding, result = f'Tolerance({limit}, "rounding")', self._routine.result
        # A large integer, such as a seed, could be wrong within the tolerance of the reals.
        whole = [
            f'"{"result" if each is result else each.name}": EXACT'
            for each in filter(None, [*self._outputs, result])
            if each.type == "integer" and float(limit) * 256**each.kind > 1
        ]
        if not whole:
            return f"TOLERANCE = {rounding}"
        by_name = wrapped("TOLERANCE = {", [*whole, f'"*": {rounding}'], "}")
        return f'EXACT = Tolerance(0, "whole numbers")\n{by_name}'

    def _is_single(self) -> bool:
        symbols = filter(None, [*self._routine.arguments, self._routine.result])
        return any(each.kind == 4 and each.type in ("real", "complex") for each in symbols)

    def _heading(self) -> str:
        types: dict[str, list[str]] = {}
        for each in self._routine.arguments:
            kind = "EXTERNAL" if each.is_procedure else each.spelling()
            types.setdefault(kind, []).append(each.name.upper())
        declared = [f"{kind} {', '.join(names)}" for kind, names in types.items()]
        lines = [self._routine.heading(), "", *declared]
        filled = (textwrap.fill(line, WIDTH - 3, subsequent_indent="    ") for line in lines)
        return '"""' + "\n".join(filled).rstrip() + '\n"""'

    def _passed(self) -> Iterator[str]:
        """Yield the call's arguments: the inputs, and what ``f.call`` cannot allocate itself."""
        for each in self._routine.arguments:
            value = self._fixed.get(each.name, _python_name(each.name))
            if each not in (*self._inputs, *self._procedures) and each.name not in self._fixed:
                if self._is_sized(each) or each.has("OPTIONAL", "ALLOCATABLE"):
                    continue
                value = f"np.zeros({self._shape(each)})"
                if each.type == "character":
                    value = f'np.full({self._shape(each)}, " " * 80)' if each.bounds else '" " * 80'
            plain = each.name.isidentifier() and not keyword.iskeyword(each.name)
            yield f"{each.name}={value}" if plain else f'**{{"{each.name}": {value}}}'

    def _is_sized(self, symbol: Symbol) -> bool:
        known = {*self._fixed, *(each.name for each in self._inputs)}
        stated = not symbol.ends_in_one and not {"*", ":"} & set(symbol.dimensions())
        names = expressions.REFERENCE.findall(str(symbol.bounds))
        return stated and symbol.length != "()" and known.issuperset(names)

    def _draws(self) -> Iterator[str]:
        if not self._inputs:
            yield "    return draw(st.just({}))"
            return
        # Sizes first, since the arrays need them.
        for each in sorted(self._inputs, key=lambda each: bool(each.bounds)):
            dtype, strategy = _ELEMENTS[each.type]
            if each.bounds:
                strategy = f"arrays({dtype}, {self._shape(each)}, elements={strategy})"
            yield f"    {_python_name(each.name)} = draw({strategy})"
        names = [_python_name(each.name) for each in self._inputs]
        yield wrapped("    return {", [f'"{name}": {name}' for name in names], "}")

    def _shape(self, symbol: Symbol) -> str:
        """Return an array's shape as Python."""
        known = {each.name for each in self._inputs if not each.bounds}
        extents = []
        for bound in symbol.dimensions():
            low, _, high = bound.rpartition(":")
            text = f"{high}+1" if low == "0" else f"{high}-({low})+1" if low else high
            names = set(re.findall(r"[a-z]\w*(?![\w(])", text))
            usable = high not in ("*", "") and names <= known and "size(" not in text
            text = re.sub(r"[a-z]\w*(?![\w(])", lambda name: _python_name(name[0]), text)
            extents.append(text.replace("/", "//") if usable else _LARGEST)
        if symbol.ends_in_one:
            extents[-1] = _LARGEST
        return extents[0] if len(extents) == 1 else f"({', '.join(extents)})"

    def _callback(self, symbol: Symbol) -> str:
        try:
            callback = Callback(print, self._interface, self._routine.unit, symbol.name)
        except ValueError as error:
            raise InputError(f"{self._routine.name.upper()} cannot be paired: {error}") from None
        names = [
            _python_name(each.name or f"value{n}") for n, each in enumerate(callback.passed, 1)
        ]
        names = [f"{name}{n}" if names.count(name) > 1 else name for n, name in enumerate(names, 1)]
        task = (
            "Return its value"
            if callback.is_function
            else "Set its outputs in place, as in y[:] = 0"
        )
        return (
            f"\n\ndef {_python_name(symbol.name)}({', '.join(names)}):\n"
            f'    """The Fortran calls this as {symbol.name.upper()}. {task}."""\n'
            f'    raise NotImplementedError("write {symbol.name.upper()}")\n'
        )


def _python_name(name: str) -> str:
    plain = name.replace("$", "_")
    return f"{plain}_" if keyword.iskeyword(plain) or _TAKEN.fullmatch(plain) else plain


def wrapped(start: str, items: Sequence[str], end: str) -> str:
    """Join items on one line if they fit, and otherwise on indented lines."""
    line = start + ", ".join(items) + end
    if len(line) <= WIDTH:
        return line
    margin = start[: len(start) - len(start.lstrip())]
    rows = [margin + "   "]
    for item in items:
        if len(rows[-1]) + len(item) + 2 > WIDTH and rows[-1].strip():
            rows.append(margin + "   ")
        rows[-1] += f" {item},"
    return "\n".join([start, *rows, margin + end])
