"""That the benchmarks compare like with like. Nothing here asserts a speed."""

import json

import pytest

from harness.bench.races import Benchmark, Race, judge_race
from harness.core.pair import EXACT
from harness.studies import STUDIES
from harness.studies.catalogue import study_benchmarks


@pytest.mark.parametrize(
    "declared",
    [
        pytest.param(each, id=each.name, marks=[pytest.mark.fortran] * (each.baseline == "fortran"))
        for study in STUDIES
        for each in study_benchmarks(study)
    ],
)
def test_both_sides_agree(declared):
    race = (declared.single or declared.race)()
    agrees, agreement = judge_race(race, race.theirs(), race.ours())
    assert agrees, agreement


@pytest.mark.parametrize(
    ("ours", "threaded", "status"), [(1.0, 1.0, 0), (2.0, 1.0, 1), (1.0, 2.0, 1)]
)
def test_disagreement_fails_the_command(seisport, monkeypatch, tmp_path, ours, threaded, status):
    race = Race(lambda: 1.0, lambda: ours, EXACT, lambda: threaded)
    trial = Benchmark("Trial", "scipy", 1.0, "one number", "none", lambda: race)
    monkeypatch.setattr("harness.studies.catalogue.study_benchmarks", lambda _: [trial])
    assert seisport("bench", "huang1980", "--json", tmp_path / "bench.json")[0] == status
    (row,) = json.loads((tmp_path / "bench.json").read_text())
    assert (row["name"], row["baseline"], row["agrees"]) == ("Trial", "scipy", not status)
    assert row["ratio"] > 0
