import pytest

from pyport import InputError
from pyport.io.atomic import write_files
from pyport.programs.answers import Answers
from pyport.programs.cards import Card, fixed


@pytest.mark.parametrize(
    ("field", "value"),
    [("1800", 1.8), ("1.8", 1.8), ("", 0), ("1.5D-3", 0.0015), ("2.5+2", 250), ("-.5", -0.5)],
)
def test_real_fields_follow_fortran(field, value):
    assert Card(field, "card").real(10, 3, "x") == value


@pytest.mark.parametrize("field", ["1,8", "1 8", "nan", "1e999", "1_0", "\t1.8"])
def test_doubtful_fields_are_refused(field):
    with pytest.raises(InputError, match="columns 1-10"):
        Card(field, "card").real(10, 3, "x")


def test_fixed_fields_drop_the_zero_and_then_overflow():
    assert [fixed(v, 5, 3) for v in (0.25, -0.25, -1.25)] == ["0.250", "-.250", "*****"]


@pytest.mark.parametrize(
    "text", ["1.5 20", "1.5,20", "1.5, 20", "1,5;20", "1,5 20", "1.5\n\n2D1", "1.5\t20 ! remark"]
)
def test_answers_as_people_type_them(text):
    answers = Answers(text, "answers")
    assert answers.reals(2, "x") == [1.5, 20]
    assert answers.transcript == "1.5 20\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,250", "decimals or thousands"),
        ("1 2", "one number"),
        ("x", "line 1"),
        ("", "answers end"),
    ],
)
def test_doubtful_answers_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        Answers(text, "answers").real("x")


def test_no_file_is_replaced_unless_all_can_be(tmp_path):
    (tmp_path / "first").write_text("old")
    (tmp_path / "second").mkdir()
    with pytest.raises(InputError, match="second"):
        write_files({tmp_path / "first": "new", tmp_path / "second": "new"})
    assert sorted(path.name for path in tmp_path.iterdir()) == ["first", "second"]
    assert (tmp_path / "first").read_text() == "old"
