"""The author's slips, each with its measured effect, and the reconstructed routines."""

from dataclasses import replace

import numpy as np
import pytest

import legacy_fortran
from harness.compare import numbers_in
from harness.studies.engines import run_chain
from harness.studies.handley1978 import inputs
from harness.studies.handley1978.claims import experiments
from harness.studies.handley1978.inputs import SWEEP_60, TIMES, UNFILTERED_60, answers
from pyport.io.tables.vibrolokator import parse_values
from pyport.programs.handley1978.generators import products
from pyport.programs.handley1978.transforms import two_sweep_transform, weighted_parts, windowed


def plot(model, transform, program, engine, seconds="6"):
    steps = [("vib10", answers(model)), (transform, ""), (program, seconds)]
    return run_chain(steps, {}, engine)[f"{program}/PLOT"]


@pytest.mark.parametrize(
    ("sizes", "listed", "moved"),
    [(experiments.EQUAL, 0.120, 0.028), (experiments.MIXED, 0.115, 0.022)],
)
def test_the_one_bin_slip_weakens_late_reflections(sizes, listed, moved):
    slipped, right = (experiments.fine_record(SWEEP_60, sizes, slip=s) for s in (True, False))
    assert slipped.spread(TIMES, sizes) == pytest.approx(listed, abs=5e-4)
    assert right.spread(TIMES, sizes) == pytest.approx(moved, abs=5e-4)
    assert slipped.peaks(TIMES).times[-1] == pytest.approx(5 - 0.0022, abs=2e-4)
    assert right.peaks(TIMES).times == pytest.approx(TIMES, abs=2e-4)


@pytest.mark.fortran
def test_the_zero_fill_skips_one_cell():
    loaded = legacy_fortran.load("handley1978").loadud(*np.ones((2, 1876)), np.full(8192, 7 + 0j))
    assert np.flatnonzero(loaded == 7).tolist() == [8192 - 1876 - 1]


def test_nofl10_leaves_its_down_pilot_unramped(engine):
    files = run_chain([("nofl10", answers(UNFILTERED_60))], {}, engine)
    up, down = products(UNFILTERED_60)
    change = np.abs(parse_values(files["FOR09.DAT"], "") - down)
    assert parse_values(files["FOR08.DAT"], "") == pytest.approx(up, abs=1e-7)
    assert ((change > 1e-7).sum(), round(change.max(), 2)) == (37, 1.61)


def test_a_sweep_that_starts_between_samples_can_leave_its_last_point_unset(engine):
    model = replace(SWEEP_60, low=11.0, high=47.0, duration=50.0, decimation=9)
    up = parse_values(run_chain([("vib10", answers(model))], {}, engine)["FOR08.DAT"], "")
    assert up[-1] == 0
    assert abs(up[-2]) > 1


def test_the_hanning_window_is_a_half_cosine():
    assert windowed(np.ones(1876), SWEEP_60.constants)[375 + 375] == pytest.approx(0.5**0.5)


def test_the_continuous_weight_omits_the_interval_and_half_a_sample():
    cosine, sine = weighted_parts(np.full(1093, 1 + 1j), SWEEP_60.constants)
    time, alpha = SWEEP_60.constants.times()[1092], SWEEP_60.constants.alpha
    exact = np.exp(1j * alpha * time**2) * (1 - 0.99 * np.exp(-2j * alpha * time * 0.004))
    ratio = (cosine + 1j * sine)[-1] / exact
    assert abs(ratio) == pytest.approx(251.3, abs=0.05)
    assert np.angle(ratio, deg=True) == pytest.approx(2.4, abs=0.05)


def test_the_parts_must_be_subtracted_where_the_text_adds():
    constants = SWEEP_60.constants
    real, imaginary = weighted_parts(two_sweep_transform(*products(SWEEP_60), constants), constants)
    signs = [
        (experiments.Record(constants.times(), record).peaks(TIMES).values > 0).sum()
        for record in (real - imaginary, real + imaginary)
    ]
    assert signs == [10, 6]


def test_analog_takes_one_reading_past_the_band(engine):
    files = run_chain([("analog", "25\n25\n50\n3")], {"DATA.DAT": "0\n0\n4\n"}, engine)
    assert numbers_in(files["FOR02.DAT"])[2][1] == 1.0


def test_plotv2_starts_the_down_sweep_at_minus_50_hz_whatever_the_band(engine):
    text = plot(replace(SWEEP_60, low=5.0, high=25.0), "vibro2", "plotv2", engine)
    labels = {line.split()[-1] for line in text.splitlines() if line.startswith("TEXT")}
    assert {"-50", "-25", "25"} <= labels
    assert "-20" not in labels


def test_plotv1_scales_only_the_start_of_a_long_record(engine):
    model = replace(inputs.SWEEP_600, times=(5.5,) * 10, decimation=300)
    text = plot(model, "vibro1", "plotv1", engine, "5.7")
    assert max(abs(row[1]) for row in numbers_in(text)[-300:]) > 10


def test_the_real_pilot_and_the_window_account_for_the_lost_noise_gain():
    expected = 10 * np.log10(2 * 120 * 40 / 2 * 8 / np.pi**2)
    gains = [experiments.vibrolokator_gain(seed) for seed in range(6)]
    assert np.mean(gains) == pytest.approx(expected, abs=0.25)


@pytest.mark.fortran
@pytest.mark.parametrize("power", [1, 2, 5, 13])
def test_the_imsl_stand_ins_are_numpys_unscaled_inverse(power):
    module = legacy_fortran.load("handley1978")
    values = np.random.default_rng(power).standard_normal(2 ** (power + 1)).view(complex)
    result = module.imslft(values, power)
    assert np.abs(result - np.fft.ifft(values, norm="forward")).max() < 1e-12


def test_the_axis_stand_in_puts_seconds_where_the_record_has_them(engine):
    rows = numbers_in(plot(SWEEP_60, "vibro2", "plotv3", engine))
    ticks = [row[1] - 1 for row in rows if len(row) == 3 and row[0] == 8.8]
    record = np.array(rows[-1311:-1])
    second = record[np.abs(record[:, 1] - ticks[1]) < 0.2]
    assert ticks == pytest.approx(np.arange(7) * 7 / 6, abs=1e-3)
    assert second[second[:, 0].argmin(), 1] == pytest.approx(ticks[1], abs=0.006)
