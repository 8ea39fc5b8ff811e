"""Builds of f2py modules and programs in a scratch folder: instrumented, or at other precisions."""

import json
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from harness.fortran import shims, toolchain
from pyport.cores import usable_cores

_DOUBLE = "-fdefault-real-8"
# The wrappers take 8-byte reals in every variant.
_F2CMAP = repr({"real": {"": "double"}, "complex": {"": "complex_double"}})


class Target(Protocol):
    """The files of one extension module."""

    @property
    def module(self) -> str:
        """Its name, without the leading underscore."""

    @property
    def wrapped(self) -> Sequence[Path]:
        """The routines that f2py wraps."""

    @property
    def linked(self) -> Sequence[Path]:
        """All subprograms."""

    @property
    def mains(self) -> Sequence[Path]:
        """The main programs."""


@dataclass(frozen=True)
class Variant:
    """A way to compile: flags beyond the usual ones, the bytes in a real, and traps."""

    name: str
    flags: tuple[str, ...]
    kind: int = 8
    traps: bool = False


SINGLE = Variant("single", (), kind=4)
DOUBLE = Variant("double", (_DOUBLE,))
QUADRUPLE = Variant("quadruple", ("-fdefault-real-16",), kind=16)
COVERAGE = Variant("coverage", (_DOUBLE, "-O0", "--coverage"))
CHECKS = (
    "-O0",
    "-fcheck=all",
    "-ffpe-trap=invalid,zero,overflow",
    "-finit-real=snan",
    "-finit-integer=-2000000000",
)
CHECKED = Variant("checked", (_DOUBLE, *CHECKS), traps=True)


def build(
    chosen: Sequence[Target], variants: Sequence[Variant], flags: Sequence[str], folder: Path
) -> None:
    """Build each variant in the subfolder of its name, with ``flags`` before its own."""
    signatures = [shims.read_signatures(target.wrapped) for target in chosen]
    with ThreadPoolExecutor(usable_cores()) as pool:
        wrappers = list(pool.map(lambda target: _wrap(target, folder), chosen))
        jobs = [
            pool.submit(_build, *module, variant, flags, folder / variant.name)
            for variant in variants
            for module in zip(chosen, signatures, wrappers, strict=True)
        ]
        for job in jobs:
            job.result()
    for variant in variants:
        record = {"compiler": toolchain.version(), "flags": " ".join((*flags, *variant.flags))}
        (folder / variant.name / "build.json").write_text(json.dumps(record))


def _wrap(target: Target, folder: Path) -> list[Path]:
    place = folder / "wrappers" / target.module
    place.mkdir(parents=True)
    return toolchain.wrap(f"_{target.module}", target.wrapped, _F2CMAP, [_DOUBLE], place)


def _build(
    target: Target,
    signatures: Sequence[shims.Signature],
    wrapper: Sequence[Path],
    variant: Variant,
    usual: Sequence[str],
    folder: Path,
) -> None:
    place = folder / target.module
    place.mkdir(parents=True)
    flags, between = [*usual, *variant.flags], []
    if variant.kind != 8 or variant.traps:
        flags += shims.renaming_flags(signatures)
        source = place / "_shims.f90"
        source.write_text("".join(shims.shim(s, variant.kind, variant.traps) for s in signatures))
        between = [toolchain.compile_file(source, ["-ffree-line-length-none"], place / "_shims.o")]
    objects = [toolchain.compile_file(f, flags, place / f"{f.stem}.o") for f in target.linked]
    everything = [*wrapper, *between, *objects]
    toolchain.link_extension(f"_{target.module}", everything, variant.flags, folder)
    for main in target.mains:
        program = toolchain.compile_file(main, flags, place / f"{main.stem}.o")
        options = [*variant.flags, "-o", f"{main.stem}.exe"]
        toolchain.run(
            [toolchain.COMPILER, program, *objects, *options], folder, f"linking {main.name}"
        )
