"""The original programs on top of the library: the same decks in, the same files out."""

import importlib
from typing import Any

from pyport.errors import InputError
from pyport.programs.job import Program

STUDY_PROGRAMS = {
    "huang1980": ("spot", "thyss", "huang", "mcgil"),
    "handley1978": (
        "vib10",
        "vibro1",
        "vibro2",
        "nofl10",
        "nofilt",
        "analog",
        "plotv1",
        "plotv2",
        "plotv3",
    ),
    "hato1986": ("hoprep", "hoafil", "hodcon"),
    "li1987": ("airgun", "wavpro"),
    "cooke1981": ("inver",),
}


def study_of(name: str) -> str:
    """Return the study that printed a program."""
    for study, names in STUDY_PROGRAMS.items():
        if name in names:
            return study
    known = ", ".join(name for names in STUDY_PROGRAMS.values() for name in names)
    raise InputError(f"there is no program {name!r}; choose from {known}")


def find_program(name: str) -> Program[Any]:
    """Return a program by its lower-case name."""
    module = importlib.import_module(f"{__name__}.{study_of(name)}")
    program: Program[Any] = getattr(module, name.upper())
    return program
