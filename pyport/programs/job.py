"""What a program is, and what it is given."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

from pyport.errors import InputError
from pyport.programs.answers import Answers
from pyport.programs.cards import Deck

if TYPE_CHECKING:
    from pyport.plotting.curves import Curve

Settings = TypeVar("Settings")
Files = Mapping[str, str]

# What a program writes to the terminal is kept under this name.
TERMINAL = "terminal.txt"


class Job:
    """A deck and the files it names. It notes what is read, so that Fortran can get the same."""

    def __init__(self, deck: str, name: str, find: Callable[[str], str | None]) -> None:
        self._deck, self._name, self._find = deck, name, find
        self._answers: Answers | None = None
        self.staged: dict[str, str] = {}

    def cards(self) -> Deck:
        """Read the deck as punched cards."""
        return Deck(self._deck, self._name)

    def answers(self) -> Answers:
        """Read the deck as terminal answers."""
        self._answers = self._answers or Answers(self._deck, self._name)
        return self._answers

    def read(self, name: str, hint: str = "") -> str:
        """Return the text of an input file. ``hint`` says where a missing one comes from."""
        if "/" in name or "\\" in name:
            raise InputError(f"{self._name} names {name!r}: give a file name without a folder")
        text = self._find(name)
        if text is None:
            advice = f": {hint}" if hint else ""
            raise InputError(f"{name} is neither beside the deck nor in the output folder{advice}")
        self.staged[name] = text
        return text

    def stage(self, name: str, text: str) -> None:
        """Give the Fortran a plain restatement of a file that was read leniently."""
        self.staged[name] = text

    @property
    def standard_input(self) -> str:
        """What the Fortran should read from the cards or the terminal."""
        return self._answers.transcript if self._answers else self._deck.rstrip() + "\n"


@dataclass(frozen=True)
class Program(Generic[Settings]):
    """A ported program.

    Attributes
    ----------
    read
        Reads and checks all input, raising ``InputError``. It runs before either engine.
    compute
        Returns the text of each output file by name.
    takes_deck
        False if the original read nothing from cards or the terminal.
    curves
        For a program that draws nothing itself: what to plot, given its inputs and outputs.
    """

    read: Callable[[Job], Settings]
    compute: Callable[[Settings], Files]
    takes_deck: bool = True
    curves: "Callable[[Files], Sequence[Curve]] | None" = None
