from pathlib import Path

from pairs import SMOOTH

from harness import assert_pair


def test_smooth():
    assert_pair(SMOOTH, recorded=Path(__file__).parent / "recorded" / "pairs")
