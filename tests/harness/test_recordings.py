from pathlib import Path

import numpy as np
import pytest

from harness import assert_pair, check_pair
from harness.cases import recordings
from harness.cases.case import Case
from harness.checking.suites import Suite, record, staleness
from pyport.errors import InputError

# Written by release 1.0.0. It must never be regenerated.
FROZEN = Path(__file__).with_name("format-1.npz")
CASES = [
    Case(
        "every type",
        {"x": np.float32([[1.5, -2.0]]), "n": 3, "none": None, "nested": {"a": [0.1, (1, "é")]}},
        {"z": 1 - 2j, "spectrum": np.array([1j, 0.1]), "FILE3": " 1.0\n", "flag": True},
    ),
    Case("generated", {"x": np.arange(3, dtype=np.int32)}, {"result": np.zeros((0, 2))}),
]


def test_a_format_1_recording_opens_whole():
    assert repr(recordings.load(FROZEN)) == repr(CASES)


def test_every_type_comes_back(tmp_path):
    recordings.save(tmp_path / "new.npz", CASES)
    assert repr(recordings.load(tmp_path / "new.npz")) == repr(CASES)


def test_an_object_is_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(InputError, match="a range cannot be recorded"):
        recordings.save(tmp_path / "new.npz", [Case("a", {"x": range(3)}, {})])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("kept", [0, 3, 200, -30])
def test_a_damaged_recording_is_named(tmp_path, kept):
    (tmp_path / "cut.npz").write_bytes(FROZEN.read_bytes()[:kept])
    with pytest.raises(InputError, match=r"cannot read the recording .*cut.npz"):
        recordings.load(tmp_path / "cut.npz")


def test_a_recording_with_any_byte_changed_is_named_or_is_read_right(tmp_path):
    path, content, named = tmp_path / "changed.npz", FROZEN.read_bytes(), 0
    for place in range(len(content)):
        path.write_bytes(content[:place] + bytes([content[place] ^ 0x55]) + content[place + 1 :])
        assert recordings.is_recording(path)
        try:
            cases = recordings.load(path)
        except InputError as error:
            named += "changed.npz, which is damaged" in str(error)
        else:
            assert repr(cases) == repr(CASES)
    assert named > len(content) / 2


def test_a_later_format_is_refused(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(recordings, "FORMAT", 99)
        recordings.save(tmp_path / "later.npz", CASES)
    with pytest.raises(InputError, match="it has format 99"):
        recordings.load(tmp_path / "later.npz")


def test_a_missing_recording_fails(twice, tmp_path):
    assert "there is no recording" in check_pair(twice(), recorded=tmp_path).failure


def test_a_recording_stands_in_where_there_is_no_compiler(twice, tmp_path, monkeypatch):
    assert record(Suite("mine", [twice()], tmp_path)) == ["TWICE"]
    monkeypatch.setenv("PATH", "")
    assert_pair(twice(), recorded=tmp_path)
    with pytest.raises(AssertionError, match="recorded Fortran"):
        assert_pair(twice(python=lambda x: 3 * x), recorded=tmp_path)
    with pytest.raises(AssertionError, match="needs gfortran"):
        assert_pair(twice())


def test_only_stale_recordings_are_renewed(twice, tmp_path):
    suite = Suite("mine", [twice()], tmp_path)
    assert (record(suite), record(suite)) == (["TWICE"], [])
    assert "recorded" in staleness(twice(fortran=lambda f, x: f.twice(-x)), tmp_path)
    assert "have changed" in staleness(twice(published={"new": {"x": np.ones(2)}}), tmp_path)
