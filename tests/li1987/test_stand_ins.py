"""What the verdicts on Li's processing take from his table 1."""

import numpy as np
import pytest

from harness.studies.li1987.claims.synthetic import synthetic
from harness.studies.li1987.claims.tables import TABLES


def test_the_broad_band_stand_ins_are_the_nearer_to_table_1():
    def distance(rings):
        tables = [abs(synthetic(1, seed, rings).scores.coefficient) for seed in range(20)]
        return np.abs(np.median(tables, axis=0) - TABLES[1]).mean()

    assert [distance(False), distance(True)] == pytest.approx([0.062, 0.075], abs=5e-4)


def test_the_limits_are_the_losses_of_his_fitted_signature():
    losses = np.subtract(TABLES[1][2:5], TABLES[1][5:])
    assert [losses.mean(), losses.max()] == pytest.approx([0.033, 0.058], abs=5e-4)
