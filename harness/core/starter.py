"""A first pairs file, written from a routine's signature."""

import json
import keyword
import os
import re
import tempfile
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.fortran import calls, expressions
from harness.fortran.building import declarations
from harness.fortran.callbacks import Callback
from harness.fortran.declarations import Symbol, Unit
from harness.fortran.files import FortranFiles, recipe_of
from harness.fortran.interface import Interface, Routine
from harness.fortran.programs import FortranProgram
from pyport.errors import InputError

_WIDTH = 100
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
_ROUTINE = '''{heading}

from pathlib import Path

{imports}

from harness import FortranFiles, Pair, Tolerance

{source}
{reals}

def port({parameters}):
    """Return {returned}."""
    raise NotImplementedError("write the port of {title}")
{callbacks}

def fortran({fortran_parameters}):
{call}
    return {{name: out[name] for name in {outputs}}}


@st.composite
def inputs(draw):
    """Edit these, so that they are valid and reach every branch."""
{draws}


TOLERANCE = Tolerance({limit}, "rounding")
PAIRS = [Pair("{title}", SOURCE, fortran, port, TOLERANCE, strategy=inputs(){ignore})]
'''
_PROGRAM = '''"""PROGRAM {title}"""

from pathlib import Path

from hypothesis import strategies as st

from harness import FortranProgram, Pair, Tolerance

{source}


def port(stdin, files):
    """Return "stdout" and each file written, as texts by name. Or use harness.Command."""
    raise NotImplementedError("write the port of {title}")


def fortran(f, stdin, files):
    return f.run(stdin, files)


@st.composite
def inputs(draw):
    """Edit these: what the program reads from its standard input, and from files by name."""
    return {{"stdin": f"{{draw(st.integers(1, 9))}}\\n", "files": {{}}}}


TOLERANCE = Tolerance(1, "rounding can move the last printed digit", scale="digit")
PAIRS = [Pair("{title}", SOURCE, fortran, port, TOLERANCE, strategy=inputs())]
'''


@dataclass(frozen=True)
class Code:
    """A user's files, how they are to be built, and what they declare."""

    files: Sequence[Path]
    double: bool
    flags: Sequence[str]
    interface: Interface

    @classmethod
    def read(cls, files: Sequence[Path], double: bool, flags: Sequence[str]) -> "Code":
        """Have the compiler read the files."""
        recipe = recipe_of(FortranFiles(*files, double=double, flags=flags))
        with tempfile.TemporaryDirectory() as folder:
            interface, _ = declarations(recipe, Path(folder))
        # The pair may be run from another folder.
        options = [
            each
            for each in recipe.options()
            if each[2:] not in map(str, (f.parent for f in recipe.files))
        ]
        return cls(recipe.files, double, options, interface)

    def listing(self) -> Iterator[str]:
        """Yield each file's name, then its programs and routines."""
        for file in self.files:
            yield file.name
            yield from (f"  PROGRAM {u.title}" for u in self.interface.programs if u.file == file)
            for routine in self.interface.routines:
                if routine.unit.file == file and not routine.is_private:
                    reason = calls.obstacle(routine)
                    remark = f" (cannot be called: {reason})" if reason else ""
                    where = f" in {routine.module.upper()}" if routine.module else ""
                    yield textwrap.fill(
                        routine.heading() + where + remark,
                        _WIDTH,
                        initial_indent="  ",
                        subsequent_indent="      ",
                    )

    def pair_file(self, name: str, out: Path) -> tuple[str, Sequence[str]]:
        """Return the text of a pairs file, and the notes on the build, which is tried first."""
        program = next((u for u in self.interface.programs if u.title == name.upper()), None)
        routine = None if program else self._routine(name)
        files = self._needed(routine.unit if routine else program)
        kind = FortranFiles if routine else FortranProgram
        notes = kind(*files, double=self.double, flags=self.flags).prepare()
        source = self._source(kind.__name__, files, out.resolve().parent)
        if routine is None:
            return _PROGRAM.format(title=name.upper(), source=source), notes
        return _RoutinePair(self.interface, routine).text(source), notes

    def _routine(self, name: str) -> Routine:
        try:
            routine, *others = self.interface.named(name)
        except LookupError as error:
            raise InputError(str(error)) from None
        if others:
            names = ", ".join(each.name.upper() for each in (routine, *others))
            raise InputError(f"{name.upper()} is a generic name: choose one of {names}")
        if reason := "it is private to its module" * routine.is_private or calls.obstacle(routine):
            raise InputError(f"{name.upper()} cannot be called: {reason}")
        return routine

    def _needed(self, start: Unit | None) -> list[Path]:
        """Leave out the files of other main programs, unless they hold something that is called."""
        reached = {unit.file for unit in self.interface.reached(filter(None, [start]))}
        others = {unit.file for unit in self.interface.programs} - reached
        others -= {unit.file for unit in self.interface.modules.values()}
        return [file for file in self.files if file not in others]

    def _source(self, kind: str, files: Sequence[Path], here: Path) -> str:
        common = Path(os.path.commonpath([file.parent for file in files]))
        near = len(Path(os.path.commonpath([common, here])).parts) > 1
        folder = os.path.relpath(common, here) if near else str(common)
        place = "Path(__file__).parent" + f" / {json.dumps(folder)}" * (folder != ".")
        names = [json.dumps(str(file.relative_to(common))) for file in files]
        options = ["double=True"] * self.double + [f"flags={json.dumps(self.flags)}"] * bool(
            self.flags
        )
        lines = [f"FOLDER = {place if near else f'Path({json.dumps(folder)})'}"]
        paths = [f"FOLDER / {name}" for name in names]
        if len(names) > 2:
            lines.append(_wrapped("FILES = [", names, "]"))
            paths = ["*(FOLDER / name for name in FILES)"]
        return "\n".join([*lines, _wrapped(f"SOURCE = {kind}(", [*paths, *options], ")")])


class _RoutinePair:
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
        call = _wrapped("    out = f.call(", [json.dumps(title), *self._passed()], ")")
        draws = "\n".join(self._draws())
        single = any(
            a.kind == 4 and a.type in ("real", "complex")
            for a in (*routine.arguments, routine.result)
            if a
        )
        imports = ["import numpy as np"] * ("np." in call) + [
            "from hypothesis import strategies as st"
        ]
        imports += ["from hypothesis.extra.numpy import arrays"] * ("arrays(" in draws)
        return _ROUTINE.format(
            heading=self._heading(),
            imports="\n".join(imports),
            source=source,
            reals="REALS = st.integers(-9999, 9999).map(lambda count: count / 1024)\n"
            * ("REALS" in draws),
            parameters=", ".join(names),
            fortran_parameters=", ".join(["f", *names]),
            returned=f"a dict of {', '.join(outputs)}"
            if outputs
            else "what the routine leaves in COMMON or in files",
            title=title,
            callbacks="".join(map(self._callback, self._procedures)),
            call=call,
            outputs=json.dumps(outputs),
            draws=draws,
            limit="1e-5" if single else "1e-12",
            ignore=f", ignore={json.dumps([a.name for a in self._work])}" * bool(self._work),
        )

    def _heading(self) -> str:
        types: dict[str, list[str]] = {}
        for each in self._routine.arguments:
            types.setdefault("EXTERNAL" if each.is_procedure else each.spelling(), []).append(
                each.name.upper()
            )
        lines = [
            self._routine.heading(),
            "",
            *(f"{kind} {', '.join(names)}" for kind, names in types.items()),
        ]
        filled = (textwrap.fill(line, _WIDTH - 3, subsequent_indent="    ") for line in lines)
        return '"""' + "\n".join(filled).rstrip() + '\n"""'

    def _passed(self) -> Iterator[str]:
        """Yield the call's arguments: the inputs, and what ``f.call`` cannot allocate itself."""
        for each in self._routine.arguments:
            value = self._fixed.get(each.name, _python_name(each.name))
            if each not in (*self._inputs, *self._procedures) and each.name not in self._fixed:
                unsized = not self._is_sized(each)
                if not unsized or each.has("OPTIONAL", "ALLOCATABLE"):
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
        # Sizes first, since the arrays need them.
        for each in sorted(self._inputs, key=lambda each: bool(each.bounds)):
            dtype, strategy = _ELEMENTS[each.type]
            if each.bounds:
                strategy = f"arrays({dtype}, {self._shape(each)}, elements={strategy})"
            yield f"    {_python_name(each.name)} = draw({strategy})"
        names = [_python_name(each.name) for each in self._inputs]
        yield _wrapped("    return {", [f'"{name}": {name}' for name in names], "}")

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


def _wrapped(start: str, items: Sequence[str], end: str) -> str:
    """Join items on one line if they fit, and otherwise on indented lines."""
    line = start + ", ".join(items) + end
    if len(line) <= _WIDTH:
        return line
    margin = start[: len(start) - len(start.lstrip())]
    rows = [margin + "   "]
    for item in items:
        if len(rows[-1]) + len(item) + 2 > _WIDTH and rows[-1].strip():
            rows.append(margin + "   ")
        rows[-1] += f" {item},"
    return "\n".join([start, *rows, margin + end])
