"""Where the embedded decks, the recorded outputs and the errata are."""

from pathlib import Path

from pyport.io.text import read_text
from pyport.programs import study_of

_HARNESS = Path(__file__).resolve().parents[1]
# An installed package holds them; a checkout has them beside the package.
FIXTURES = (
    _HARNESS / "fixtures" if (_HARNESS / "fixtures").is_dir() else _HARNESS.parent / "fixtures"
)
ERRATA = (
    _HARNESS if (_HARNESS / "errata.md").is_file() else _HARNESS.parent / "docs"
) / "errata.md"


def deck_path(program: str) -> Path:
    """Return a program's embedded deck. The files that it names are beside it."""
    return FIXTURES / study_of(program) / "decks" / f"{program}.deck"


def embedded_deck(program: str) -> str:
    """Return the text of a program's embedded deck."""
    return read_text(deck_path(program))
