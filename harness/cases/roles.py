"""Which of a routine's arguments and state are its inputs, and which its outputs.

That is learnt by watching calls, and grows as further calls take other branches.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from harness.cases.case import is_ignored
from harness.fortran.signature import RESULT, Argument, Procedure, Signature, Variable, array_of


@dataclass
class Roles:
    """What is known of a routine so far.

    Attributes
    ----------
    taken, stated
        The names that the port takes, and those to which the domain gives values or refers.
    prepared
        The state that the set-up call changed.
    read, written
        What some call read before writing it, and what some call wrote.
    inert
        Locals whose values change no output: unset ones, and first-call caches.
    """

    signature: Signature
    ignore: Sequence[str]
    taken: Collection[str]
    stated: Collection[str]
    prepared: Collection[str] = ()
    read: set[str] = field(default_factory=set)
    written: set[str] = field(default_factory=set)
    inert: set[str] = field(default_factory=set)

    def varied(self) -> list[str]:
        """Return the inputs to draw."""
        arguments = [each.name for each in self.signature.arguments if self._is_input(each)]
        state = self.signature.state
        wanted = (
            name for name in state if name in self.read or name in self.taken or name in self.stated
        )
        return arguments + [name for name in wanted if self.can_vary(state[name])]

    def fixed(self) -> list[str]:
        """Return the state that the port takes as the set-up or the source left it."""
        state = self.signature.state
        return [name for name in state if name in self.taken and not self.can_vary(state[name])]

    def outputs(self) -> list[str]:
        """Return what the port must give."""
        signature = self.signature
        names = [
            each.name
            for each in signature.arguments
            if each.name in self.written and not each.by_value
        ]
        names += [
            name
            for name, each in signature.state.items()
            if name in self.written and self._lasts(each)
        ]
        names += [RESULT] * bool(signature.result or signature.alternate_returns)
        return [name for name in names if not is_ignored(name, self.ignore)]

    def can_vary(self, variable: Variable) -> bool:
        """Tell whether a piece of state could have had another value on entry."""
        name = variable.name
        if name in self.stated:
            return True
        if name in self.prepared or name in self.inert:
            return False
        if is_ignored(name, self.ignore) and name not in self.taken:
            return False
        is_table = variable.initialised and array_of(variable.type) is not None
        return variable.settable or (variable.shared and not is_table)

    def _is_input(self, argument: Argument) -> bool:
        name = argument.name
        if isinstance(argument.type, Procedure):
            return name in self.stated
        if argument.intent == "out":
            return False
        # What no call has written is varied too, in case the observer cannot see it being read.
        return (
            name not in self.written
            or name in self.read
            or name in self.taken
            or name in self.stated
        )

    def _lasts(self, variable: Variable) -> bool:
        """Tell whether a value that is left in a variable can ever be used."""
        if variable.storage in ("common", "module") or variable.name in self.taken:
            return True
        return variable.name in self.read and variable.name not in self.inert
