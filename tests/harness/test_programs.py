"""Whole programs, with a function or a command as the port."""

import sys
from pathlib import Path

import pytest

from harness import Command, FortranError, FortranProgram, Pair, Tolerance, check_pair
from harness.checking.suites import Suite, record
from pyport.errors import InputError

SOURCE = Path(__file__).with_name("fortran") / "scale.f"
PRINTED = Tolerance(1, "rounding", "digit")
CASES = {f"{x}": {"stdin": f"{x}\n", "files": {"FACTOR": "2\n"}} for x in (1.5, 4.0)}
SCRIPT = """
import math
x = math.sqrt(float(input())) ** 2 * float(open("FACTOR").read())
print(x)
open("OUT", "w").write(f"Y = {x + %s}")
"""


@pytest.fixture
def scale(gfortran):
    def make(port, cases=CASES, fortran=lambda f, **given: f.run(**given), **options):
        return Pair("SCALE", FortranProgram(SOURCE), fortran, port, PRINTED, cases, **options)

    return make


def _function(stdin, files):
    y = float(stdin) * float(files["FACTOR"])
    return {"stdout": f"{y}", "OUT": f"Y = {y}"}


def test_a_function_is_the_port_live_and_recorded(scale, tmp_path):
    assert check_pair(scale(_function)).passed
    record(Suite("mine", [scale(_function)], tmp_path))
    assert check_pair(scale(_function), recorded=tmp_path).passed


def test_what_the_comparison_of_texts_excused_is_noted_once(scale):
    def wrapped(stdin, files):
        return {name: text.replace("= ", "=\n") for name, text in _function(stdin, files).items()}

    assert check_pair(scale(wrapped)).notes == (
        "in OUT, the lines break at different places, which counts only if aligned",
    )


def test_a_command_is_the_port(scale):
    right, wrong = (Command(sys.executable, "-S", "-c", SCRIPT % slip) for slip in (0, 0.002))
    assert "OUT: error 2 exceeds 1" in check_pair(scale(wrong)).failure
    refused = CASES | {"negative": {"stdin": "-1\n", "files": {"FACTOR": "2"}}}
    assert check_pair(scale(right, refused, stop_matches=ValueError)).passed


def test_a_command_that_crashes_has_not_refused(scale):
    crash = Command(sys.executable, "-S", "-c", "import os; os.abort()")
    case = {"negative": {"stdin": "-1\n"}}
    assert "crashed (SIGABRT)" in check_pair(scale(crash, case, stop_matches=ValueError)).failure


def test_a_file_that_the_pair_does_not_read_fails_it(scale):
    sides = {"port": lambda **given: _function(**given)["stdout"]}
    sides["fortran"] = lambda f, **given: f.run(**given)["stdout"]
    assert check_pair(scale(**sides)).failure.startswith("SCALE changed OUT")
    assert check_pair(scale(**sides, ignore=["OUT"])).passed


def test_a_stop_with_a_message_is_a_failure_unless_it_is_the_normal_one(gfortran):
    with pytest.raises(FortranError, match="give normal_stop='NEGATIVE'"):
        FortranProgram(SOURCE).run("-1")
    assert FortranProgram(SOURCE, normal_stop="NEGATIVE").run("-1") == {"stdout": ""}


def test_bad_programs_and_file_names_are_refused(write):
    with pytest.raises(InputError, match="needs one main program, and these files have 0"):
        FortranProgram(write("a.f90", "subroutine a\nend")).prepare()
    with pytest.raises(ValueError, match="within the working folder"):
        FortranProgram(SOURCE).run("", {"../FACTOR": ""})


ECHO = """character(9) word
call get_command_argument(2, word)
print *, trim(word)
write (0, *) 'RESIDUAL', command_argument_count()
end"""


def test_arguments_reach_both_sides_and_standard_error_is_compared_if_the_port_gives_it(write):
    def check(port):
        source, cases = FortranProgram(write("a.f90", ECHO)), {"a": {"arguments": ["a b", 7]}}
        return check_pair(
            Pair("ECHO", source, lambda f, **given: f.run(**given), port, PRINTED, cases)
        )

    def command(count, **options):
        script = f"import sys; print(sys.argv[2]); print('RESIDUAL {count}', file=sys.stderr)"
        return Command(sys.executable, "-S", "-c", script, **options)

    right = check(command(2, stderr=True))
    assert (right.failure, right.notes) == ("", ())
    assert check(command(3, stderr=True)).failure.startswith("stderr: ")
    silent = check(command(3))
    assert (silent.failure, "wrote to standard error" in silent.notes[0]) == ("", True)
