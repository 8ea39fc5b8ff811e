"""The pairs of ``seisport verify``, and the recordings that stand in for the Fortran."""

import pytest

from harness import assert_pair, check_pair
from harness.cases.recordings import recording_path
from harness.checking.suites import staleness
from harness.studies import STUDIES
from harness.studies.catalogue import study_suite

SUITES = [study_suite(study) for study in STUDIES]
every_pair = pytest.mark.parametrize(
    ("pair", "recorded"),
    [
        pytest.param(pair, suite.recorded, id=f"{suite.name}-{pair.name}")
        for suite in SUITES
        for pair in suite.pairs
    ],
)


@pytest.mark.fortran
@every_pair
def test_port_agrees_with_the_live_fortran(pair, recorded):
    assert_pair(pair, seed=1)


@every_pair
def test_port_agrees_with_the_recording(pair, recorded):
    assert check_pair(pair, recorded=recorded).failure == ""


@pytest.mark.fortran
@every_pair
def test_recording_is_current(pair, recorded):
    assert staleness(pair, recorded) == "", "run 'seisport record'"


@pytest.mark.parametrize("suite", SUITES, ids=list(STUDIES))
def test_each_pair_has_its_own_recording_and_none_is_left_over(suite):
    wanted = sorted(recording_path(suite.recorded, pair.name) for pair in suite.pairs)
    assert wanted == sorted(suite.recorded.iterdir())
