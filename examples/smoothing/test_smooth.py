from pathlib import Path

from pairs import PAIRS

from harness import assert_pair


def test_smooth():
    assert_pair(PAIRS[0], recorded=Path(__file__).parent / "recorded" / "pairs")
