"""Calling routines as they are written, through ``f.call`` and through f2py."""

import numpy as np
import pytest

from harness import FortranError, FortranFiles


@pytest.mark.parametrize("name", ["third", "implied", "included"])
def test_types_are_the_compilers(f, name):
    assert getattr(f, name)(1.6) == f.call(name, x=1.6)["result"] == 1.6 / 3


def test_f2py_gets_what_it_would_misread(f):
    assert f.tabbed(1.6, 3) == 1.6 / 3
    assert f.rows(np.arange(6.0).reshape(2, 3)).tolist() == [[1, 2, 3], [5, 6, 7]]
    assert f.total([1, 2, 3, 5], 4) == 11
    assert f.say("TWICE", 1.5) == (3.0, b"DONE")
    assert (f.setk(1.5), f.getk(), f.kount(1.5)) == (None, 3.0, 6)
    assert (f.with_root(4.0).tolist(), f.box.quarters(1.5)) == ([4, 2], 6)
    f.box.keep([0.1])
    assert f.box.kept.tolist() == [0.2]


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_an_array_changed_in_place_is_changed_here(f, dtype):
    x = np.array([1, 9, 3, 9], dtype)
    f.clip(x[::2])
    assert x.tolist() == [1, 9, 2, 9]


def test_an_inout_array_keeps_its_kind(f):
    f.thirds(x := np.array([1.6]))
    assert x[0] == 1.6 / 3


def test_common_is_read_and_written_in_any_case_and_by_element(f):
    switches = f.opt.sw
    assert switches.tolist() == [0, 0, 7]
    switches[1] = 3
    f.OPT.MODE = 2
    f.blank.c, f._blnk_.d = 100, 1000
    assert f.gain(2.0) == f.call("GAIN", x=2)["result"] == 1112
    assert switches.tolist() == [0, 3, 2]


def test_a_module_array_is_written_by_element_and_follows_reallocation(f):
    f.box.keep([1.0, 2.0])
    f.box.kept[0] = 7
    f.call("GAIN", x=0)
    assert f.box.kept.tolist() == [7, 4]
    f.call("keep", x=[3.0])
    assert f.box.kept.tolist() == [6]


@pytest.mark.parametrize(
    ("block", "message"),
    [("opt", "has no member MOOD, only LENGTH, MODE, SW"), ("box", "BOX has no member MOOD")],
)
def test_an_unknown_member_is_an_error(f, block, message):
    with pytest.raises(FortranError, match=message):
        getattr(f, block).mood = 1


def test_every_type_goes_in_and_comes_back(f):
    out = f.call("Mixed", N=2, s=0.1, z=1 + 2j, on=True, k2=7, names=["AB", "C"])
    single = float(np.float32(0.1))
    assert {name: np.asarray(value).tolist() for name, value in out.items()} == {
        "n": 2,
        "s": single,
        "d": [0, 0, single],
        "z": -2 + 1j,
        "on": False,
        "k2": 8,
        "names": ["AB", "AB"],
        "work": [0, 1],
        "result": complex(single, 2),
    }


def test_sizes_come_from_the_arrays_which_are_left_unchanged(f):
    a = np.arange(6.0).reshape(2, 3)
    assert f.call("ROWS", a=a)["b"].tolist() == [[1, 2, 3], [5, 6, 7]]
    assert f.call("CLIP", x=a[1])["x"].tolist() == [2, 2, 2]
    assert a[1].tolist() == [3, 4, 5]
    assert f.call("TOTAL", x=[1, 2, 3, 5], n=4)["result"] == 11


def test_a_size_may_lie_in_common(f):
    f.opt.mode = 2
    assert f.call("ONES")["y"].tolist() == [1, 1]


def test_texts_entries_alternate_returns_and_data_files(f):
    assert f.call("PICK", k=3, word="SEISM")["result"] == "ISM"
    assert f.call("SAY", mode="TWICE", x=1)["msg"] == "DONE"
    f.call("SETK", x=4)
    assert (f.call("GETK")["y"], f.call("KOUNT", x=1.5)["result"]) == (8, 6)
    assert [f.call("BRANCH", x=x)["result"] for x in (-1, 1)] == [0, 2]
    assert f.call("STORED", x=4)["result"] == 8


def test_module_procedures(f):
    a = np.arange(6.0).reshape(2, 3)
    assert f.call("box.corners", a=a)["result"].tolist() == [2, 5]
    assert f.call("corners", a=a, shift=1)["result"].tolist() == [3, 6]
    assert f.call("count_to", n=3)["found"].tolist() == [1, 2, 3]
    assert [f.call("halve", x=x)["result"] for x in (3, 3.0)] == [1, 1.5]


def test_callbacks_are_typed_from_the_calls_of_them(f):
    def rate(n, t, y, dy):
        dy[:] = n * t * y

    assert f.call("AT", fun=lambda x: x + 0.25, x=1)["result"] == 2.25
    assert f.call("AT", fun="STRICT", x=8)["result"] == 4
    out = f.call("DRIVE", rate=rate, y=[1, 2, 4], work=np.zeros(5))
    assert (out["y"].tolist(), out["work"].tolist()) == ([2.5, 5, 10], [0, 1.5, 3, 6, 0])


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("CLOP", {}, "no routine CLOP; the nearest are CLIP"),
        ("CLIP", {"y": 1}, r"no argument Y in SUBROUTINE CLIP\(N, X\(N\)\)"),
        ("CLIP", {}, r"give N, the size of X\(N\)"),
        ("CLIP", {"n": 3, "x": [1, 2]}, r"X\(N\) is \(3\) here, but has the shape \(2,\)"),
        ("CLIP", {"n": 1.5, "x": [1, 2]}, r"N is INTEGER\*4, and cannot hold 1.5"),
        ("CLIP", {"n": 2**31, "x": [1]}, "cannot hold 2147483648"),
        ("CLIP", {"x": [1e39]}, r"X is REAL\*4, and cannot hold 1e\+39"),
        ("CLIP", {"x": [1j]}, "cannot take"),
        ("ROWS", {"m": 2, "n": 2, "a": np.ones((3, 2))}, r"is \(2, 2\) here"),
        ("FILL", {"n": 2}, r"give X, since REAL\*4 X\(\*\) does not say its size"),
        ("FILL", {"n": 3, "x": [0, 0]}, r"wrote outside X\(\*\), which has 2 elements"),
        ("SAY", {"mode": "A", "x": 1, "msg": "NINE LONG"}, "MSG holds 8 characters, not 9"),
        ("QUARTERS", {"x": [1, 2]}, r"X is a scalar, but has the shape \(2,\)"),
        ("RESET", {"c": 1}, r"C is TYPE\(CELL\): give a dict by component"),
        ("AT", {"x": 1}, "FUN must be a Python function"),
        ("AT", {"x": 1, "fun": lambda x: 1 / 0}, "its callback raised ZeroDivisionError"),
        ("DRIVE", {"rate": lambda *_: 1, "y": [1], "work": [0, 0]}, "RATE is a subroutine"),
        ("DRAW", {}, "PLOTS is missing from the build"),
    ],
)
def test_a_bad_call_is_named_and_the_next_is_unharmed(f, name, arguments, message):
    with pytest.raises(FortranError, match=message):
        f.call(name, **arguments)
    assert f.call("THIRD", x=3)["result"] == 1


def test_reading_past_an_array_shows(f):
    assert np.isnan(f.call("TOTAL", x=[1, 2], n=3)["result"])


def test_f2py_points_to_call_for_what_it_cannot_pass(f):
    with pytest.raises(FortranError, match=r"FUN is a procedure: use f\.call"):
        f.at(abs, 1.0)


def test_two_sessions_at_once_keep_their_own_state(f, habits):
    f.opt.mode = 1
    with habits.open() as second:
        assert [each.call("GAIN", x=1)["result"] for each in (f, second, f)] == [2, 1, 2]


def test_a_callback_cannot_call_back_in(f):
    with pytest.raises(FortranError, match="while the Fortran waits for a callback"):
        f.call("AT", fun=lambda x: f.call("THIRD", x=x)["result"], x=1)


def test_arguments_need_names_unless_the_routine_is_itself_named_call(f, tmp_path):
    with pytest.raises(FortranError, match="arguments by name"):
        f.call("THIRD", 1.5)
    (tmp_path / "call.f90").write_text("FUNCTION CALL(X)\nCALL = 2*X\nEND")
    with FortranFiles(tmp_path / "call.f90").open() as own:
        assert own.call(1.5) == own.call(x=1.5) == own.call("CALL", x=1.5)["result"] == 3
