"""How a verdict follows from values, rates and controls."""

import pytest

from harness.studies.claims import matches, measured, unavailable
from harness.studies.trials import Limit, Variant, on_printed_inputs, on_stand_ins

WORDS = {"source": "p. 1", "published": "It is small.", "method": "We measure it."}
SMALL = [Limit("size", "under", 1)]


def passing(count):
    return lambda seed: {"size": 0.0 if seed < count else 2.0}


def conclusion(passes, control_passes=0, **more):
    control = Variant("absent", passing(control_passes))
    claim = on_stand_ins(
        "id", "title", **WORDS, measure=passing(passes), limits=SMALL, control=control, **more
    )
    return claim.judge(claim.published)


def test_a_number_must_round_to_the_published_one():
    assert matches(4.44, 4.4449, 0.01)
    assert not matches(4.44, 4.4451, 0.01)
    assert not matches(4.44, float("nan"), 0.01)
    assert not matches([], [], 0.01)


def test_a_mismatch_is_an_erratum_only_with_a_contradiction():
    found = [measured(1, False, "arithmetic", contradicted=each).status for each in (True, False)]
    assert found == ["erratum", "differs"]


@pytest.mark.parametrize(
    ("passes", "holds"), [(20, True), (18, True), (17, None), (3, None), (2, False), (0, False)]
)
def test_a_mixed_rate_is_inconclusive(passes, holds):
    verdict = conclusion(passes)
    assert (verdict.holds, verdict.rate.passed, verdict.rate.trials) == (holds, passes, 20)


@pytest.mark.parametrize(("control_passes", "holds"), [(2, True), (3, None), (20, None)])
def test_a_conclusion_holds_only_if_its_control_fails(control_passes, holds):
    verdict = conclusion(20, control_passes)
    assert (verdict.holds, verdict.control.passed) == (holds, control_passes)


def test_another_method_is_shown_but_not_judged():
    verdict = conclusion(1, beside=Variant("ours", passing(20)))
    assert (verdict.holds, verdict.beside.passed) == (False, 20)
    assert verdict.computed == {"size": {"median": 2.0, "least": 0.0, "greatest": 2.0}}
    assert verdict.test == "We measure it. To pass: size under 1."


def test_a_rate_needs_twenty_trials():
    with pytest.raises(ValueError, match="needs 20"):
        conclusion(19, trials=19)


@pytest.mark.parametrize(
    ("size", "control", "status"),
    [(0, 2, "reproduced"), (2, 2, "differs"), (float("nan"), 2, "differs"), (0, 0, "unavailable")],
)
def test_words_on_printed_inputs_also_need_a_control_that_fails(size, control, status):
    absent = Variant("absent", lambda: {"size": control})
    claim = on_printed_inputs(
        "id", "title", **WORDS, measure=lambda: {"size": size}, limits=SMALL, control=absent
    )
    assert claim.judge(claim.published).status == status


def test_only_a_figure_or_table_is_its_own_source():
    assert unavailable("figure-2.1", "title", "Lost.").source == "Figure 2.1"
    with pytest.raises(ValueError, match="needs a source"):
        unavailable("cost", "title", "Lost.")
