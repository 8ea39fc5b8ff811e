"""An empty line answers no, as in the listings, unless it only spaces the deck."""

import pytest

from pyport.programs.answers import Answers


@pytest.mark.parametrize(
    ("deck", "expected"),
    [
        ("\nY\nN\n", "NYN"),
        ("Y\n\n\n", "YNN"),
        ("\n\n\n", "NNN"),
        ("\nY\n\nN\n\nY\n", "YNY"),
    ],
)
def test_three_questions_in_a_row(deck, expected):
    answers = Answers(deck, "deck")
    found = [answers.yes_or_empty("an answer", following) for following in (2, 1, 0)]
    answers.finish()
    assert found == [letter == "Y" for letter in expected]
    assert answers.transcript.split() == list(expected)


def test_a_missing_line_is_no_answer():
    answers = Answers("Y\n", "deck")
    assert answers.yes_or_empty("an answer", 1)
    with pytest.raises(ValueError, match="the answers end"):
        answers.yes_or_empty("an answer", 0)
