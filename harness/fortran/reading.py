"""Has the compiler read a set of files, each after the modules that it uses."""

import dataclasses
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from harness.fortran import cache, dialects, staging, toolchain
from harness.fortran.declarations import read_units
from harness.fortran.dialects import Flags
from harness.fortran.interface import Interface
from harness.fortran.recipe import Recipe
from harness.fortran.toolchain import BuildError
from harness.fortran.units import Unit
from pyport.cores import usable_cores

Result = TypeVar("Result")

# No fused multiply-add, no loop cut short because its array is declared X(1), and integers that
# overflow as old random number generators expect.
_USUAL = ("-O2", "-ffp-contract=off", "-fno-aggressive-loop-optimizations", "-fwrapv")
# These only order the files. A match too many is harmless.
_GAP = r"(?:\s|&|!.*)"
_PROVIDES = re.compile(
    r"(?:^|;)[ \t]*(?:module|submodule[ \t]*\([\w :]+\))[ \t&]*\s*(\w+)[ \t]*(?:$|[!;])", re.M
)
_NEEDS = re.compile(
    rf"(?:^|;)[ \t\d!$]*(?:use\b(?:{_GAP}|[,:]|non_intrinsic)*|submodule *\( *(?:\w+ *: *)?)(\w+)",
    re.M,
)


@dataclass(frozen=True)
class ReadFile:
    """One file as the compiler has read it.

    Attributes
    ----------
    key
        Names all that decides its machine code, apart from the options of a build.
    flags
        Those without which it does not compile.
    modules, used
        The compiled modules that it writes, and those that it needs.
    """

    key: str
    flags: Flags
    units: Sequence[Unit]
    modules: Sequence[Path]
    used: Sequence[Path]


def declared(recipe: Recipe) -> Interface:
    """Return what a recipe's files declare."""

    def make(_: Path) -> Interface:
        return Interface([unit for each in read_files(recipe).values() for unit in each.units])

    texts = [recipe.text(file) for file in recipe.fortran_files]
    key = recipe.fortran_files, recipe.options(), recipe.widening, texts
    return cache.step("interface", key, make)[1]


def read_files(recipe: Recipe) -> dict[Path, ReadFile]:
    """Read the Fortran files, as many at once as their modules allow."""
    texts = {file: recipe.text(file) for file in recipe.fortran_files}
    needs = _providers(texts)
    done: dict[Path, ReadFile] = {}

    def read(file: Path) -> ReadFile:
        before = [done[each] for each in needs[file] if each in done]
        used = [module for each in before for module in each.modules]
        return _read_file(recipe, file, texts[file], used)

    while waiting := [file for file in texts if file not in done]:
        # A preprocessor's alternatives can look like a circle. The given order then decides.
        ready = [file for file in waiting if done.keys() >= set(needs[file])] or waiting[:1]
        done.update(in_parallel(read, ready))
    return {file: done[file] for file in texts}


def in_parallel(job: Callable[[Path], Result], files: Iterable[Path]) -> dict[Path, Result]:
    """Run a job on each file on every core, the largest first so that the cores end together."""
    ordered = sorted(files, key=lambda file: -file.stat().st_size)
    pool = ThreadPoolExecutor(usable_cores())
    try:
        return dict(zip(ordered, pool.map(job, ordered), strict=True))
    finally:
        pool.shutdown(cancel_futures=True)


def command(recipe: Recipe, file: Path, found: Iterable[str]) -> list[str | Path]:
    """Return the compiler and the options for a file, given the flags found for it."""
    flags = [*_USUAL, *recipe.widening, *found, *recipe.include_options(), *recipe.options()]
    return [*toolchain.compiler(), "-fPIC", *dialects.language(file), *flags]


def _providers(texts: Mapping[Path, str]) -> dict[Path, list[Path]]:
    """Return for each file the others that hold the modules that it uses."""
    lowered = {file: text.lower() for file, text in texts.items()}
    homes: dict[str, Path] = {}
    for file, text in lowered.items():
        if "module" in text:
            homes |= dict.fromkeys(_PROVIDES.findall(text), file)
    needs = {}
    for file, text in lowered.items():
        names = _NEEDS.findall(text) if homes else []
        needs[file] = sorted({homes[name] for name in names if name in homes} - {file})
    return needs


def _read_file(recipe: Recipe, file: Path, text: str, used: Sequence[Path]) -> ReadFile:
    # A module's file holds only its interface, so an edit to its code leaves its users alone.
    interfaces = [cache.digest(module.read_bytes()) for module in used]
    key = cache.digest(repr((file, text, recipe.options(), recipe.widening, interfaces)))

    def make(folder: Path) -> ReadFile:
        staging.link_modules(used, folder)
        source = staging.readable(recipe, file, folder, for_dump=True)
        tree, dumps = folder / "tree", []

        def attempt(flags: Flags) -> None:
            tree.write_text("")
            options = [
                "-w",
                "-fsyntax-only",
                "-fdump-fortran-original",
                "-fdump-tree-original=tree",
            ]
            words = [*command(recipe, file, flags), *options, source]
            dumps.append(toolchain.run(words, folder, f"compiling {file.name}", merged=False))

        try:
            flags = dialects.reading_flags(file, text, recipe.flags, attempt)
        except BuildError as error:
            texts = map(recipe.text, recipe.fortran_files)
            advice = dialects.advice_on_intrinsics(error, texts, folder)
            raise BuildError(f"{error}{advice}", error.output) from None
        units = read_units(file, dumps[-1], tree.read_text(errors="replace"))
        tree.unlink()
        modules = [each for each in sorted(folder.glob("*mod")) if not each.is_symlink()]
        return ReadFile(key, flags, units, modules, used)

    folder, found = cache.step("read", key, make)
    modules = [folder / each.name for each in found.modules]
    return dataclasses.replace(found, modules=modules, used=used)
