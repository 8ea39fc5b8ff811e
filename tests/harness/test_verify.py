"""The ``verify`` and ``record`` commands, and their reports."""

import json
import shlex
from pathlib import Path
from xml.etree import ElementTree

import pytest

RARELY_WRONG = "2 * x + (len(x) > 20 and x[3] > 0)"


def _failure(output):
    return output[output.index("FAILED") : output.index("repeat with")]


def test_a_wrong_port_exits_1_with_a_command_that_repeats_it(seisport, pairs_file):
    status, output, _ = seisport("verify", "--pairs", pairs_file(RARELY_WRONG), "--seed", 5)
    assert status == 1
    assert "1 of 2 checks agree" in output
    command = shlex.split(output.partition("repeat with: ")[2].splitlines()[0])
    assert command[0] == "seisport"
    status, again, _ = seisport(*command[1:])
    assert status == 1
    assert "0 of 1 checks agree" in again
    assert _failure(again) == _failure(output)


@pytest.mark.parametrize("oracle", ["recorded", pytest.param("live", marks=pytest.mark.fortran)])
def test_a_fault_in_a_study_is_caught(seisport, monkeypatch, oracle):
    from harness.studies.huang1980.pairs import modelling

    right = modelling.apply_filter
    arguments = ("verify", "huang1980", "--only", "FOLD", "--oracle", oracle)
    assert seisport(*arguments)[0] == 0
    monkeypatch.setattr(modelling, "apply_filter", lambda *given: right(*given) * (1 + 1e-11))
    status, output, _ = seisport(*arguments)
    assert status == 1
    assert "repeat with: seisport verify huang1980 --only FOLD" in output


def test_json_and_junit_tell_of_the_failure(seisport, pairs_file):
    name = pairs_file("x * np.nan")
    assert seisport("verify", "--pairs", name, "--json", "r.json", "--junit", "r.xml")[0] == 1
    report = json.loads(Path("r.json").read_text())
    assert report["oracle"] == "live"
    keys = ("study", "name", "provenance", "error", "tolerance", "passed")
    assert [[check[key] for key in keys] for check in report["checks"]] == [
        [name, "TWICE, sum", "given", 0.0, 0.0, True],
        [name, "TWICE, product", "given", None, 0.0, False],
    ]
    root = ElementTree.parse("r.xml").getroot()
    assert (root.get("tests"), root.get("failures")) == ("2", "1")
    good, bad = root.iter("testcase")
    assert good.find("failure") is None
    assert "Python is not finite" in bad.find("failure").get("message")


def test_recordings_are_used_without_a_compiler_and_say_so(seisport, pairs_file, monkeypatch):
    name = pairs_file()
    assert seisport("record", "--pairs", name, "--check")[0] == 1
    assert seisport("record", "--pairs", name)[0] == 0
    assert seisport("record", "--pairs", name, "--check")[0] == 0
    monkeypatch.setenv("PATH", "")
    status, output, _ = seisport("verify", "--pairs", name)
    assert status == 0
    assert "2 of 2 checks agree with the RECORDED (not run) Fortran" in output
    assert seisport("verify", "--pairs", pairs_file("3 * x"))[0] == 1
    for arguments in (["verify", "--oracle", "live"], ["record"]):
        status, _, error = seisport(*arguments, "--pairs", name)
        assert (status, "install gfortran" in error) == (2, True)


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        ("PAIRS = []", "declares no pairs"),
        ("PAIRS = [1]", "must be a list of harness.Pair"),
        ("PAIRS *= 2", "two pairs named like 'TWICE, sum'"),
        ("import absent_module", "line 11: ModuleNotFoundError"),
        ("raise SystemExit(0)", "line 11: SystemExit"),
        ("def (", "SyntaxError"),
        ("SOURCE = FortranFiles('absent.f'); PAIRS = [pair('A', abs)]", "absent.f: No such file"),
    ],
)
def test_an_unusable_file_is_refused(seisport, pairs_file, addition, message):
    path = Path(pairs_file())
    path.write_text(path.read_text() + addition)
    status, output, error = seisport("verify", "--pairs", path, "--json", "r.json")
    assert (status, output, Path("r.json").exists()) == (2, "", False)
    assert message in error


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--pairs", "absent.py"], "absent.py: No such file"),
        (["nobody1999"], "there is no study"),
        (["huang1980", "--only", "ABSENT"], "no pair has a name"),
    ],
)
def test_choosing_nothing_is_bad_usage(seisport, arguments, message):
    status, _, error = seisport("verify", *arguments)
    assert (status, message in error) == (2, True)


def test_several_suites_end_with_a_summary(seisport, pairs_file):
    files = pairs_file(name="right.py"), pairs_file("3 * x", "wrong.py")
    output = seisport("verify", "--pairs", files[0], "--pairs", files[1], "--examples", 2)[1]
    rows = [line.split()[:3] for line in output[output.index("Summary") :].splitlines()]
    assert rows[2:4] == [["right.py", "2", "2"], ["wrong.py", "2", "1"]]
    assert output.splitlines()[-1].startswith("3 of 4 checks agree")
