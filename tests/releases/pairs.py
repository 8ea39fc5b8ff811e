"""A pair as a user of release 1.0.0 would write it."""

from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from harness import FortranFiles, Pair, Tolerance

TWICE = Pair(
    "TWICE",
    FortranFiles(Path(__file__).with_name("twice.f")),
    lambda f, x: f.twice(x),
    lambda x: x + x,
    Tolerance(0.0, "the same operations"),
    {"ramp": {"x": np.arange(1.0, 5.0)}},
    st.fixed_dictionaries({"x": st.lists(st.integers(-9, 9), min_size=1).map(np.float64)}),
)
