"""A first pairs file, written from a routine's signature."""

import json
import os
import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.fortran import reading
from harness.fortran.describing import obstacle, outline
from harness.fortran.files import GivenSource, recipe_of
from harness.fortran.interface import Interface, Routine
from harness.fortran.units import Unit
from harness.scaffold.wrapping import WIDTH, wrapped
from pyport.errors import InputError

_COMMAND_LINE = re.compile(r"get_command|getarg|iargc|command_argument_count")
_PROGRAM = '''"""PROGRAM {title}"""

from pathlib import Path

from hypothesis import strategies as st

from harness import FortranProgram, Pair, Tolerance

{source}


def port(stdin, files, arguments):
    """Return "stdout" and each file written, as texts by name. Or use harness.Command."""
    raise NotImplementedError("write the port of {title}")


def fortran(f, stdin, files, arguments):
    return f.run(stdin, files, arguments)


@st.composite
def inputs(draw):
    """Edit these: the program's standard input, its files by name, and its command line."""
    return {{"stdin": f"{{draw(st.integers(1, 9))}}\\n", "files": {{}}, "arguments": []}}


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
        recipe = recipe_of(GivenSource([x for x in files if x.suffix != ".pyf"], double, flags, ()))
        # Its options hold their folders whole, since the pair may be run from another one.
        return cls(recipe.files, double, recipe.options(), reading.declared(recipe))

    def listing(self) -> Iterator[str]:
        """Yield each file's name, then its programs and routines."""
        for file in self.files:
            yield file.name
            yield from (f"  PROGRAM {u.title}" for u in self.interface.programs if u.file == file)
            for routine in (each for each in self.interface.routines if each.unit.file == file):
                signature = outline(self.interface, routine)
                remark = f" (cannot be called: {reason})" if (reason := obstacle(signature)) else ""
                where = f" in {routine.module.upper()}" if routine.module else ""
                line = signature.heading() + where + remark
                yield textwrap.fill(line, WIDTH, initial_indent="  ", subsequent_indent="      ")

    def pair_file(self, name: str, out: Path) -> tuple[str, Sequence[str]]:
        """Return the text of a pairs file, and the notes on the build, which is tried first."""
        # A mere listing need not wait for these.
        from harness.checking.sources import FortranFiles
        from harness.runtime.programs import FortranProgram
        from harness.scaffold.starter_routine import routine_pair_file

        here = out.resolve().parent
        program = next((u for u in self.interface.programs if u.title == name.upper()), None)
        if program is None:
            files = self._needed(self._routine(name).unit)
            source = FortranFiles(*files, double=self.double, flags=self.flags)
            return routine_pair_file(source, name, self._source("FortranFiles", files, here))
        files = self._needed(program)
        notes = list(FortranProgram(*files, double=self.double, flags=self.flags).prepare())
        if any(
            _COMMAND_LINE.search(line)
            for unit in self.interface.reached([program])
            for line in unit.code
        ):
            notes.append(f'{program.title} reads its command line: give "arguments" in the inputs')
        return _PROGRAM.format(
            title=name.upper(), source=self._source("FortranProgram", files, here)
        ), notes

    def _routine(self, name: str) -> Routine:
        try:
            routine, *others = self.interface.named(name)
        except LookupError as error:
            raise InputError(str(error)) from None
        if others:
            names = ", ".join(each.name.upper() for each in (routine, *others))
            raise InputError(f"{name.upper()} is a generic name: choose one of {names}")
        if reason := obstacle(outline(self.interface, routine)):
            raise InputError(f"{name.upper()} cannot be called: {reason}")
        return routine

    def _needed(self, start: Unit) -> list[Path]:
        """Leave out the files of other main programs, unless they hold something that is called."""
        reached = {unit.file for unit in self.interface.reached([start])}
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
            lines.append(wrapped("FILES = [", names, "]"))
            paths = ["*(FOLDER / name for name in FILES)"]
        return "\n".join([*lines, wrapped(f"SOURCE = {kind}(", [*paths, *options], ")")])
