"""What was written against a release, or by it, still works. store.sh makes each one's folder."""

import json
import runpy
from pathlib import Path

import numpy as np
import pytest

from harness import check_pair
from harness.commands.earlier_outputs import is_verify_report
from harness.commands.verify import narrowed
from harness.studies.catalogue import study_suite
from pyport import InputError
from pyport.io import read_traces
from pyport.io.tables.models import read_model

HERE = Path(__file__).parent
pytestmark = pytest.mark.parametrize(
    "release", sorted(HERE.glob("[0-9]*")), ids=lambda folder: folder.name
)


@pytest.fixture(scope="module")
def today():
    return runpy.run_path(HERE.parents[1] / "tools" / "public_interface.py")["interface"]()


def _stored(release, name):
    return json.loads((release / name).read_text())


def test_every_call_still_binds_in_the_same_way(release, today):
    for name, before in _stored(release, "interface.json")["names"].items():
        now = today["names"][name]
        positional = [each for each in before if each[1] != "KEYWORD_ONLY"]
        assert [each[:2] for each in now[: len(positional)]] == [e[:2] for e in positional], name
        defaults, old = ({each[0]: each[2] for each in side} for side in (now, before))
        assert {key: defaults[key] for key in old if old[key]} == {
            k: v for k, v in old.items() if v
        }
        assert old.keys() <= defaults.keys(), name
        assert all(defaults[key] for key in defaults.keys() - old.keys()), name


def test_every_flag_and_choice_remains_and_none_has_become_needed(release, today):
    for command, before in _stored(release, "interface.json")["commands"].items():
        now = today["commands"][command]
        for flag, (_, choices) in before.items():
            assert set(choices) <= set(now[flag][1] or choices), (command, flag)
        needed = ({flag for flag in side if side[flag][0]} for side in (now, before))
        assert set.issubset(*needed), command


def test_every_check_is_still_found_by_its_name_or_is_said_to_be_withdrawn(release):
    for study, names in _stored(release, "interface.json")["checks"].items():
        suites = [study_suite(study)]
        for name in names:
            if "restated" in name:
                with pytest.raises(InputError, match=r"was withdrawn in release 1\.1\.0"):
                    narrowed(suites, name)
                continue
            (found,) = narrowed(suites, name)
            routine = name.split()[0].rstrip(",")
            assert all(routine in pair.name for pair in found.pairs), name


def test_its_report_may_be_replaced_unasked(release):
    assert is_verify_report(release / "verify.json")


def test_its_recording_still_judges_a_port(release):
    pair = runpy.run_path(HERE / "pairs.py")["TWICE"]
    check = check_pair(pair, recorded=release / "recorded" / "pairs")
    assert (check.failure, check.cases) == ("", 7)
    wrong = type(pair)(pair.name, pair.source, pair.fortran, lambda x: 3 * x, pair.tolerance)
    assert not check_pair(wrong, recorded=release / "recorded" / "pairs").passed


@pytest.mark.fortran
def test_its_pair_still_runs_and_the_report_keeps_its_keys(release, seisport, tmp_path):
    def keys(report):
        (check,) = report["checks"]
        return {*report, *(f"check {key}" for key in check), *check["outputs"]["result"]}

    assert seisport("verify", "--pairs", HERE / "pairs.py", "--json", tmp_path / "now.json")[0] == 0
    assert keys(_stored(release, "verify.json")) <= keys(_stored(tmp_path, "now.json"))


def test_its_model_table_opens_whole(release):
    model = read_model(release / "model.csv")
    np.testing.assert_allclose(model.tops, [0.0, 0.1, 0.2], atol=1e-5)
    np.testing.assert_allclose(model.impedances, [5000, 7000, 6000], rtol=1e-3)
    assert (model.gradients.tolist(), model.fixed.tolist()) == ([0, 0, 0], [True, False, False])


@pytest.mark.parametrize("suffix", ["sgy", "su", "txt"])
def test_its_traces_open_whole(release, suffix):
    traces = read_traces(release / f"trace.{suffix}")
    assert (traces.dt, traces.start_time) == (0.004, 0.0)
    np.testing.assert_allclose(
        traces.data.ravel(), np.load(release / "trace.npy").ravel(), atol=1e-7
    )
