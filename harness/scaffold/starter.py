"""A first pairs file, written from a routine's signature."""

import json
import os
import tempfile
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.fortran.building import declarations
from harness.fortran.declarations import Unit
from harness.fortran.files import FortranFiles, recipe_of
from harness.fortran.interface import Interface, Routine
from harness.runtime import calls
from harness.runtime.programs import FortranProgram
from harness.scaffold.starter_routine import WIDTH, RoutinePair, wrapped
from pyport.errors import InputError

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
                        WIDTH,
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
        return RoutinePair(self.interface, routine).text(source), notes

    def _routine(self, name: str) -> Routine:
        try:
            routine, *others = self.interface.named(name)
        except LookupError as error:
            raise InputError(str(error)) from None
        if others:
            names = ", ".join(each.name.upper() for each in (routine, *others))
            raise InputError(f"{name.upper()} is a generic name: choose one of {names}")
        reason = "it is private to its module" if routine.is_private else calls.obstacle(routine)
        if reason:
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
            lines.append(wrapped("FILES = [", names, "]"))
            paths = ["*(FOLDER / name for name in FILES)"]
        return "\n".join([*lines, wrapped(f"SOURCE = {kind}(", [*paths, *options], ")")])
