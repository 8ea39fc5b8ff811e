"""Drives watching.c, the observer within a watched build. It runs beside the Fortran."""

import ctypes
from collections.abc import Iterable, Mapping

from harness.fortran.signature import Signature, Text, is_allocated, parts_of
from harness.runtime.convention import Frame
from harness.runtime.libraries import Loaded
from harness.runtime.memory import Memory
from harness.runtime.observations import COMPARISON, Observation, Trial

_READ, _WRITTEN, _OUTSIDE = 1, 2, 4
_STATE, _ARGUMENTS = 0, 1
# malloc keeps this much of its own before each block, so no other variable can lie there.
_BLOCK_MARGIN = 8


class Watcher:
    """Watches calls of one routine, each from the state as it is when this is made."""

    def __init__(self, library: Loaded, signature: Signature) -> None:
        self._library, self._signature, self._c = library, signature, library.handle
        self._names = [*signature.state, *(each.name for each in signature.arguments), "result"]
        self._owners = {name: number for number, name in enumerate(self._names)}
        size = ctypes.c_size_t
        self._c.watch_add.argtypes = [ctypes.c_int, size, size, size, ctypes.c_int, ctypes.c_int]
        self._c.watch_start.argtypes = [ctypes.c_uint64, ctypes.c_int]
        ctypes.c_int64.in_dll(self._c, "watch_origin").value = library.origin
        count = len(self._names)
        self._flags = (ctypes.c_ubyte * count).in_dll(self._c, "watch_flags")
        self._flagged = (ctypes.c_int * count).in_dll(self._c, "watch_owners")
        self._reach = (ctypes.c_size_t * count).in_dll(self._c, "watch_reach")
        self._counts = [
            ctypes.c_uint32.in_dll(self._c, f"watch_{each}_count")
            for each in ("owner", "block", "comparison")
        ]
        self._path = ctypes.c_uint64.in_dll(self._c, "watch_path")
        self._blocks = ctypes.addressof(ctypes.c_char.in_dll(self._c, "watch_blocks"))
        self._comparisons = ctypes.addressof(ctypes.c_char.in_dll(self._c, "watch_comparisons"))
        # The length of such a text lies apart from it, and is not put back.
        self._lasting: set[str] = set()
        self._list_state()

    def start(
        self, frame: Frame, state: Mapping[str, Iterable[tuple[int, int]]], trial: Trial
    ) -> None:
        """Begin watching. ``state`` has the blocks of each variable that the call was given."""
        add = self._c.watch_add
        for name, slot in frame.slots.items():
            buffer, owner = slot.buffer, self._owners[name]
            add(_ARGUMENTS, buffer.start, buffer.size, buffer.margin, owner, True)
            for block in slot.blocks:
                add(_ARGUMENTS, *block, _BLOCK_MARGIN, owner, True)
        for name, blocks in state.items():
            variable, owner = self._signature.state[name], self._owners[name]
            add(_ARGUMENTS, self._library.address(variable), variable.size, 0, owner, True)
            for block in blocks:
                add(_ARGUMENTS, *block, _BLOCK_MARGIN, owner, True)
        self._c.watch_start(trial.rounding, trial.compares)

    def stop(self, seen: Observation, trial: Trial) -> None:
        """End watching, and fill in what was seen."""
        self._c.watch_stop()
        owners, blocks, comparisons = (each.value for each in self._counts)
        flagged = [(self._names[each], self._flags[each]) for each in self._flagged[:owners]]
        seen.read = tuple(name for name, flags in flagged if flags & _READ)
        seen.written = tuple(name for name, flags in flagged if flags & _WRITTEN)
        seen.outside = tuple(name for name, flags in flagged if flags & _OUTSIDE)
        seen.blocks = ctypes.string_at(self._blocks, 4 * blocks)
        seen.comparisons = ctypes.string_at(self._comparisons, COMPARISON.itemsize * comparisons)
        seen.reach = {name: self._reach[self._owners[name]] for name in trial.measured}
        seen.path = self._path.value

    def restore(self, touched: Iterable[str]) -> bool:
        """Put the state back, and tell whether that could be done."""
        return bool(self._c.watch_restore()) and self._lasting.isdisjoint(touched)

    def _list_state(self) -> None:
        self._c.watch_forget_state()
        for name, variable in self._signature.state.items():
            address, owner = self._library.address(variable), self._owners[name]
            # A copy of every table of constants would be compared after each call, for nothing.
            copied = variable.reached and (variable.settable or variable.shared)
            self._c.watch_add(_STATE, address, variable.size, 0, owner, copied)
            parts = parts_of(variable.type)
            if any(map(is_allocated, parts)):
                memory = Memory(self._library.origin)
                memory.load(variable.type, address, name)
                for block in dict.fromkeys(memory.blocks):
                    self._c.watch_add(_STATE, *block, 0, owner, copied)
            if any(isinstance(each, Text) and each.length_at for each in parts[:2]):
                self._lasting.add(name)
        self._c.watch_sort_state()
