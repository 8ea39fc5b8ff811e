"""Builds of the restored Fortran in a scratch folder: instrumented, or with other word lengths.

Each build's folder can be named in ``SEISPORT_FORTRAN_BUILD``.
"""

import json
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from legacy_fortran import shims, sources, toolchain
from legacy_fortran.sources import Target


@dataclass(frozen=True)
class Variant:
    """A way to compile: flags beyond the usual ones, the bytes in a real, and traps."""

    name: str
    flags: tuple[str, ...]
    kind: int = 8
    traps: bool = False


SINGLE = Variant("single", (), kind=4)
DOUBLE = Variant("double", sources.DOUBLE_FLAGS)
QUADRUPLE = Variant("quadruple", ("-fdefault-real-16",), kind=16)
COVERAGE = Variant("coverage", (*sources.DOUBLE_FLAGS, "-O0", "--coverage"))
CHECKED = Variant(
    "checked",
    (
        *(*sources.DOUBLE_FLAGS, "-O0", "-fcheck=all", "-ffpe-trap=invalid,zero,overflow"),
        *("-finit-real=snan", "-finit-integer=-2000000000"),
    ),
    traps=True,
)


def targets(studies: Sequence[str]) -> list[Target]:
    """Return the modules of some studies."""
    return [sources.target(name) for name in sources.modules() if name.partition("_")[0] in studies]


def build(chosen: Sequence[Target], variants: Sequence[Variant], folder: Path) -> None:
    """Build each variant in the subfolder of its name."""
    signatures = [shims.read_signatures(target.wrapped) for target in chosen]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        wrappers = list(pool.map(lambda target: _wrap(target, folder), chosen))
        jobs = [
            pool.submit(_build, *module, variant, folder / variant.name)
            for variant in variants
            for module in zip(chosen, signatures, wrappers, strict=True)
        ]
        for job in jobs:
            job.result()
    for variant in variants:
        flags = " ".join((*sources.FLAGS, *variant.flags))
        record = {"compiler": toolchain.version(), "flags": flags}
        (folder / variant.name / "build.json").write_text(json.dumps(record))


def _wrap(target: Target, folder: Path) -> list[Path]:
    place = folder / "wrappers" / target.module
    place.mkdir(parents=True)
    f2cmap = (sources.ROOT / "f2cmap").read_text()
    return toolchain.wrap(f"_{target.module}", target.wrapped, f2cmap, sources.DOUBLE_FLAGS, place)


def _build(
    target: Target,
    signatures: Sequence[shims.Signature],
    wrapper: Sequence[Path],
    variant: Variant,
    folder: Path,
) -> None:
    place = folder / target.module
    place.mkdir(parents=True)
    flags, between = [*sources.FLAGS, *variant.flags], []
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
