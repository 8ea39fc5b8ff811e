"""The blocks of a watched build: its stretches of code without a branch, and their lines.

Each block begins with a call of the observer, and is known by the address that follows that call.
"""

import bisect
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from harness.fortran import cache
from harness.fortran.building import Build

_OBSERVER = "__sanitizer_cov_trace_pc"


def reachable_blocks(build: Build, routine: str) -> frozenset[int]:
    """Return the blocks of a routine, and of all that it can call."""

    def make(_: Path) -> frozenset[int]:
        interface = build.interface
        units = interface.reached(each.unit for each in interface.named(routine))
        return frozenset(_blocks(build.product, {unit.name for unit in units}))

    return cache.step("blocks", (build.folder, routine.lower()), make)[1]


def source_lines(build: Build, blocks: Iterable[int]) -> list[tuple[str, int]]:
    """Return the file's name and the line at which each block starts, in order."""
    wanted = sorted(blocks)

    def make(_: Path) -> list[tuple[str, int]]:
        addresses, places = _line_table(build.product, wanted)
        return sorted({places[bisect.bisect(addresses, block) - 1] for block in wanted})

    return cache.step("lines", (build.folder, wanted), make)[1] if wanted else []


def unit_name(link_name: str) -> str:
    """Undo what the compiler adds to the name of a routine, in a module or in another routine."""
    name = re.sub(r"^__[\w.]+?_MOD_|\.\d+$", "", link_name)
    is_external = name == link_name and name != "MAIN__"
    return name.removesuffix("_") if is_external else name


def _blocks(library: Path, units: set[str]) -> Iterator[int]:
    from elftools.elf.elffile import ELFFile

    with library.open("rb") as stream:
        elf: Any = ELFFile(stream)
        text = elf.get_section_by_name(".text")
        code, origin = text.data(), text["sh_addr"]
        symbols = [s for s in elf.get_section_by_name(".symtab").iter_symbols() if s["st_size"]]
        is_arm = elf["e_machine"] == "EM_AARCH64"
    observer = next(each["st_value"] for each in symbols if each.name == _OBSERVER)
    for symbol in symbols:
        if symbol["st_info"]["type"] == "STT_FUNC" and unit_name(symbol.name) in units:
            start = symbol["st_value"]
            body = code[start - origin : start - origin + symbol["st_size"]]
            calls = _arm_calls(body) if is_arm else _x86_calls(body)
            yield from (start + end for end, jump in calls if start + end + jump == observer)


def _x86_calls(body: bytes) -> Iterator[tuple[int, int]]:
    """Yield the end of whatever looks like a call, and the distance from there to its target."""
    for call in re.finditer(rb"(?s)\xe8(?=(....))", body):
        yield call.start() + 5, int.from_bytes(call[1], "little", signed=True)


def _arm_calls(body: bytes) -> Iterator[tuple[int, int]]:
    words = np.frombuffer(body, "<u4")
    for index in np.flatnonzero(words >> 26 == 0b100101).tolist():
        steps = (int(words[index]) + 2**25) % 2**26 - 2**25
        yield 4 * index + 4, 4 * steps - 4


def _line_table(library: Path, blocks: list[int]) -> tuple[list[int], list[tuple[str, int]]]:
    from elftools.elf.elffile import ELFFile

    rows: dict[int, tuple[str, int]] = {}
    with library.open("rb") as stream:
        elf: Any = ELFFile(stream)
        dwarf = elf.get_dwarf_info()
        for unit in dwarf.iter_CUs():
            top = unit.get_top_DIE().attributes
            if "DW_AT_high_pc" in top:
                start = top["DW_AT_low_pc"].value
                if not any(start <= each <= start + top["DW_AT_high_pc"].value for each in blocks):
                    continue
            program = dwarf.line_program_for_CU(unit)
            names = [
                Path(each.name.decode(errors="replace")).name for each in program["file_entry"]
            ]
            first = 0 if program["version"] >= 5 else 1
            for state in filter(None, (entry.state for entry in program.get_entries())):
                if not state.end_sequence:
                    rows[state.address] = names[state.file - first], state.line
    return sorted(rows), [rows[address] for address in sorted(rows)]
