"""Where the embedded decks and recorded outputs are."""

from pathlib import Path

from pyport.io.text import read_text
from pyport.programs import study_of

_HERE = Path(__file__).resolve().parent
# An installed package holds the folder; a checkout has it beside the package.
FIXTURES = _HERE / "fixtures" if (_HERE / "fixtures").is_dir() else _HERE.parent / "fixtures"


def deck_path(program: str) -> Path:
    """Return a program's embedded deck. The files that it names are beside it."""
    return FIXTURES / study_of(program) / "decks" / f"{program}.deck"


def embedded_deck(program: str) -> str:
    """Return the text of a program's embedded deck."""
    return read_text(deck_path(program))
