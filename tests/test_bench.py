"""That the benchmarks compare like with like. Nothing here asserts a speed."""

import json
import sys
from dataclasses import replace

import pytest

from harness.bench.processes import run_together
from harness.bench.races import Benchmark, Race, judge_race
from harness.bench.report import Row, print_report
from harness.studies import STUDIES, file_job
from harness.studies.catalogue import study_benchmarks
from harness.studies.pairing import EXACT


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


# The keys of release 1.0.0's report.
KEYS = {"name", "baseline", "target", "size", "gain", "ratio", "their_seconds", "our_seconds"}
KEYS |= {"first_call_seconds", "two_thread_gain", "agrees", "agreement", "single_case_ratio"}


def test_the_summary_is_the_median_and_range_of_the_fortran_rows_that_agree(capsys):
    row = Row("A", "fortran", 3.0, "", "", 2.0, 2.0, 1.0, 1.0, None, True, "")
    rows = [replace(row, ratio=ratio) for ratio in (2.5, 500.0, 4.0)]
    rows += [replace(row, ratio=900.0, agrees=False), replace(row, ratio=900.0, baseline="scipy")]
    print_report(rows, "")
    assert "of 3: median 4.0x, range 2.5x to 500.0x" in capsys.readouterr().out


@pytest.fixture
def in_this_process(seisport, monkeypatch):
    """Run the file jobs' commands here and once each, which spares their start-up."""

    def run(*commands):
        for command in commands:
            if "harness" in command:
                assert seisport(*command[command.index("harness") + 1 :])[0] == 0

    monkeypatch.setattr(file_job, "_ROUNDS", 1)
    monkeypatch.setattr(file_job, "run_together", run)
    return run


def test_the_file_jobs_report_with_the_same_keys(seisport, in_this_process, tmp_path):
    assert (
        seisport("bench", "--only", "file", "--gathers", 3, "--json", tmp_path / "b.json")[0] == 0
    )
    rows = json.loads((tmp_path / "b.json").read_text())
    assert [row["baseline"] for row in rows] == ["copy", "processes", "numba"]
    assert all(row.keys() == KEYS and row["agrees"] for row in rows)
    assert "400 traces of 1,500 samples" in rows[0]["size"]


def test_a_wrong_byte_from_two_workers_fails_the_file_job(in_this_process, monkeypatch, tmp_path):
    def faulty(*commands):
        in_this_process(*commands)
        if commands[0][-1] == "2":
            with (tmp_path / "out.su").open("r+b") as file:
                file.seek(-4, 2)
                file.write(bytes(4))

    monkeypatch.setattr(file_job, "run_together", faulty)
    assert [row.agrees for row in file_job.time_file_jobs(tmp_path, 2, file_job.NAMES[:2])] == [
        True,
        False,
    ]


def test_a_process_that_fails_is_not_timed():
    with pytest.raises(ValueError, match="failed: no good"):
        run_together([sys.executable, "-c", "pass"], [sys.executable, "-c", "exit('no good')"])


TWICE = """
      SUBROUTINE TWICE(X, Y)
      DOUBLE PRECISION X, Y
      Y = 2D0 * X
      END
"""
PAIRS = """
import os
from pathlib import Path
from harness import FortranFiles, Pair, Tolerance

source = FortranFiles(Path(__file__).with_name("twice.f"))
ports = {"right": lambda x: x + x, "wrong": lambda x: x}
ports["crashing"] = lambda x: os.kill(os.getpid(), 9)
PAIRS = [
    Pair(
        f"TWICE {name}",
        source,
        fortran=lambda f, x: f.call("TWICE", x=x, y=0.0)["y"],
        python=port,
        tolerance=Tolerance(0, "exact"),
        published={"one": {"x": 1.0}, "three": {"x": 3.0}},
    )
    for name, port in ports.items()
]
"""


@pytest.mark.fortran
def test_a_user_s_pairs_are_timed_only_if_they_agree(seisport, tmp_path):
    (tmp_path / "twice.f").write_text(TWICE)
    (tmp_path / "pairs.py").write_text(PAIRS)
    status, out, _ = seisport(
        "bench", "--pairs", tmp_path / "pairs.py", "--json", tmp_path / "b.json"
    )
    right, wrong, crashing = json.loads((tmp_path / "b.json").read_text())
    assert status == 1
    assert right.keys() == KEYS
    assert right["agrees"]
    assert right["ratio"] == right["their_seconds"] / right["our_seconds"] > 0
    assert "2 cases" in right["size"]
    assert not any(row["agrees"] or row["our_seconds"] for row in (wrong, crashing))
    assert "exceeds" in wrong["agreement"]
    assert "SIGKILL" in crashing["agreement"]
    assert out.count("DISAGREE") == 2
