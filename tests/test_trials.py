"""How a verdict follows from values, rates and controls."""

import pytest
from scipy.stats import binomtest

from harness.studies.claims import Limit, equation, matches, numbers, said_twice, unavailable
from harness.studies.trials import Variant, interval, on_printed_inputs, on_stand_ins

WORDS = ("id", "title", "p. 1", "It is small.", "We measure it.")
SMALL = Limit("size", "under", 1, "as published")
PASSING, FAILING = Variant("present", tenths=10), Variant("absent", tenths=0)


def conclusion(tenths, control=FAILING, **more):
    def measure(seed, tenths=tenths):
        return {SMALL: 0.0 if seed % 10 < tenths else 2.0, "seed": seed}

    return on_stand_ins(*WORDS, measure, control, **more).judge(500)


def test_a_number_must_round_to_the_published_one():
    assert matches(4.44, 4.4449, 0.01)
    assert not matches(4.44, 4.4451, 0.01)
    assert not matches(4.44, float("nan"), 0.01)
    assert not matches([], [], 0.01)


@pytest.mark.parametrize(
    ("ours", "slip", "status"),
    [
        (4, None, "reproduced"),
        (2, lambda values: 2 * values, "erratum"),
        (2, lambda values: 3 * values, "unavailable"),
        (2, None, "unavailable"),
    ],
)
def test_a_wrong_number_is_an_erratum_only_if_the_named_slip_gives_it(ours, slip, status):
    claim = numbers(*WORDS[:3], {"x": 4}, lambda: [ours], 1, slip=slip)
    assert claim.judge(0).status == status


@pytest.mark.parametrize(
    ("printed", "mended", "status"),
    [(0, None, "reproduced"), (1, 0, "erratum"), (1, 1, "unavailable"), (1, None, "unavailable")],
)
def test_a_wrong_formula_is_an_erratum_only_if_its_correction_passes(printed, mended, status):
    correction = None if mended is None else {"error": mended}
    claim = equation(*WORDS[:4], lambda error=printed: error, "", mended=correction)
    assert claim.judge(0).status == status


def test_two_passages_are_labelled_as_typed_constants():
    verdicts = [said_twice(*WORDS[:3], {"a": 1, "b": b}, "").judge(0) for b in (1, 2)]
    assert [each.status for each in verdicts] == ["reproduced", "erratum"]
    assert {each.basis for each in verdicts} == {"comparison"}


@pytest.mark.parametrize(("passed", "trials"), [(0, 20), (7, 20), (20, 20), (110, 160)])
def test_the_interval_is_scipys_wilson_interval(passed, trials):
    expected = binomtest(passed, trials).proportion_ci(method="wilson")
    assert interval(passed, trials) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("tenths", "holds", "trials"),
    [(10, True, 20), (9, True, 40), (8, None, 160), (5, None, 20), (1, False, 40), (0, False, 20)],
)
def test_trials_are_added_until_the_interval_decides(tenths, holds, trials):
    verdict = conclusion(tenths, positive=PASSING)
    assert (verdict.status, verdict.holds, verdict.rate.trials) == ("stand-in", holds, trials)
    assert verdict.computed["seed"]["least"] == 500
    assert verdict.computed["seed"]["greatest"] == 499 + trials


def test_a_test_that_passes_without_the_effect_gives_no_verdict():
    verdict = conclusion(10, Variant("absent", tenths=5))
    assert (verdict.status, verdict.holds) == ("unavailable", None)
    assert "effect is absent" in verdict.note


@pytest.mark.parametrize("positive", [None, Variant("present", tenths=5)])
def test_a_failure_gives_no_verdict_without_a_case_that_passes(positive):
    verdict = conclusion(0, positive=positive)
    assert (verdict.status, verdict.holds, verdict.rate.passed) == ("unavailable", None, 0)


@pytest.mark.parametrize(
    ("ours", "other", "holds"), [(10, 10, True), (0, 10, None), (10, 0, None), (0, 0, None)]
)
def test_a_guess_of_ours_never_counts_against_the_author(ours, other, holds):
    reading = Variant("the other", tenths=other)
    verdict = conclusion(ours, positive=PASSING, guess="the rule", reading=reading)
    assert (verdict.status, verdict.holds) == ("stand-in" if holds else "unavailable", holds)
    assert (verdict.rate.passed, verdict.reading.passed) == (2 * ours, 2 * other)


def test_the_reading_that_decides_a_claim_gets_enough_trials():
    verdict = conclusion(10, guess="the rule", reading=Variant("the other", tenths=9))
    assert (verdict.holds, verdict.reading.passed, verdict.reading.trials) == (True, 36, 40)


def test_a_guess_comes_with_its_other_reading():
    with pytest.raises(ValueError, match="other reading"):
        conclusion(0, guess="the rule")


def test_another_case_is_shown_but_not_judged():
    verdict = conclusion(10, beside=FAILING)
    assert (verdict.holds, verdict.beside.passed, verdict.limits) == (True, 0, [SMALL])
    assert verdict.test == "We measure it. To pass: size under 1."


def test_a_test_needs_a_limit():
    with pytest.raises(ValueError, match="needs a limit"):
        on_printed_inputs(*WORDS, lambda: {"size": 0}, Variant("absent")).judge(0)


@pytest.mark.parametrize(
    ("size", "absent", "present", "status"),
    [
        (0, 2, 0, "reproduced"),
        (2, 2, 0, "differs"),
        (float("nan"), 2, 0, "differs"),
        (0, 0, 0, "unavailable"),
        (2, 2, 2, "unavailable"),
    ],
)
def test_words_on_printed_inputs_need_both_controls_too(size, absent, present, status):
    control, positive = Variant("absent", size=absent), Variant("present", size=present)
    claim = on_printed_inputs(*WORDS, lambda size=size: {SMALL: size}, control, positive=positive)
    assert claim.judge(0).status == status


def test_only_a_figure_or_table_is_its_own_source():
    assert unavailable("figure-2.1", "title", "Lost.").source == "Figure 2.1"
    with pytest.raises(ValueError, match="needs a source"):
        unavailable("cost", "title", "Lost.")
