import numpy as np
import pytest

import pyport


@pytest.mark.parametrize("q", [1e40, 1e159, 1e163, np.inf])
def test_a_vanishing_attenuation_changes_nothing(q):
    trace = np.array([0.1, -0.2, 0.6, 0.1, -0.5])
    np.testing.assert_allclose(pyport.inverse_q(trace, 0.004, q), trace, atol=1e-14)
