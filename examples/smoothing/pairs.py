from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from scipy.signal import lfilter

from harness import FortranFiles, Pair, Tolerance


def smooth(trace: np.ndarray, alpha: float) -> np.ndarray:
    for _ in range(2):
        start = (1 - alpha) * trace[:1]
        trace = lfilter([alpha], [1, alpha - 1], trace, zi=start)[0][::-1]
    return trace


traces = st.lists(st.integers(-999, 999), min_size=1, max_size=200).map(np.float64)
SMOOTH = Pair(
    "SMOOTH",
    FortranFiles(Path(__file__).with_name("smooth.f"), double=True),
    fortran=lambda f, trace, alpha: f.smooth(trace, alpha),
    python=smooth,
    tolerance=Tolerance(1e-13, "rounding"),
    published={"spike": {"trace": np.eye(9)[4], "alpha": 0.5}},
    strategy=st.fixed_dictionaries({"trace": traces, "alpha": st.floats(0.1, 1.0)}),
)
