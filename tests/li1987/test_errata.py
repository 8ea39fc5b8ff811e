"""Each fault of the listings, with the effect that the errata give."""

import math
from dataclasses import replace

import numpy as np
import pytest

from harness.compare import numbers_in
from harness.studies.engines import run_chain
from harness.studies.li1987.claims import experiments
from harness.studies.li1987.inputs import PULSE, as_file, listed_stack, near_trace
from harness.studies.li1987.pairs.programs import REFERENCE, reference_case
from pyport.marine.rays import trace_rays
from pyport.marine.zoeppritz import zoeppritz
from pyport.programs.li1987.composite import SURVEY, listed_arrivals, nearest_ray, onsets, weighted
from pyport.programs.li1987.series import INTERVAL, moved, unit_energy
from pyport.programs.li1987.wavpro import rounded_band
from pyport.wavelets.damped_sine import damped_sine
from pyport.wavelets.trapezoid import trapezoid_gain


def column(text):
    return np.loadtxt(text.splitlines())[:, 1]


def run(case, engine, answers=None, **files):
    inputs = reference_case(case)
    program, deck = inputs["steps"][0]
    return run_chain([(program, answers or deck)], inputs["files"] | files, engine)


def deep_times(rays):
    return np.sort([ray.time for ray in rays if ray.kind == "sub-bottom"])


def test_magnitudes_reverse_the_sea_floor_reflections():
    first = [ray for ray in trace_rays(SURVEY) if ray.kind == "bottom" and not ray.multiple]
    floor = zoeppritz(SURVEY.water, SURVEY.sediment, [ray.angle for ray in first]).reflected_p
    assert np.abs(np.angle(floor, deg=True) - 172.5).max() < 4
    listed = listed_stack(weighted(listed_arrivals(SURVEY)), PULSE)
    signed = near_trace(damped_sine(INTERVAL * np.arange(85), *experiments.PLANTED))[192:277]
    assert abs(experiments.likeness(listed, signed, INTERVAL, 0.0)) < 0.01


def test_the_head_wave_is_nearly_as_strong_as_the_direct_wave():
    head, direct = listed_arrivals(SURVEY)[:2]
    assert (head.kind, head.amplitude / direct.amplitude) == (
        "head",
        pytest.approx(0.92, abs=0.005),
    )


def test_the_angle_grid_moves_arrivals_and_runs_out():
    error = deep_times(listed_arrivals(SURVEY)) - deep_times(trace_rays(SURVEY))
    assert np.abs(error).max() == pytest.approx(0.0003, abs=1e-5)
    far = replace(SURVEY, thickness=8.0)
    assert np.abs(deep_times(listed_arrivals(far)) - deep_times(trace_rays(far))).max() > 0.01
    start = math.degrees(math.atan(100 / 142.5))
    assert nearest_ray(82.5, 30, 100, 1520 / 1400, start)[1] == pytest.approx(start)


def test_a_delay_under_a_fifth_of_a_millisecond_is_dropped():
    first, age = onsets([0.10019, 0.10021])
    assert (first.tolist(), age.tolist()) == ([100, 101], pytest.approx([0, 0.00079]))


def test_the_scan_stops_at_the_first_acceptable_trial(engine):
    said = run("appb_farfield", engine, "1\nINSTR.DAT\n35 19 1493 0.0334\nFARFLD.DAT")
    (_, frequency), _, (onset,) = numbers_in(said["terminal.txt"])[-3:]
    assert (frequency, onset) == pytest.approx((35.5, 0.016))


def test_the_scan_misses_a_signature_that_starts_at_once(engine):
    recording = column((REFERENCE / "appb_farfield" / "FARFLD.DAT").read_text())
    said = run("appb_farfield", engine, **{"FARFLD.DAT": as_file(moved(recording, -17, 85))})
    assert "The minimum error is" in said["terminal.txt"]
    assert numbers_in(said["terminal.txt"])[-1][0] > 0.1


def test_the_near_trace_scan_fails_on_its_own_geometry():
    assert experiments.listing_recovery(0).error > 0.5
    assert experiments.listing_recovery(0, advance=6).error > experiments.LISTING_START.threshold


def test_the_printed_correlation_is_not_appendix_a_s(engine):
    files = run("job1_wavelet", engine)
    best = experiments.likeness(column(files["FOR001.DAT"]), column(files["FOR002.DAT"]), INTERVAL)
    printed = numbers_in(files["terminal.txt"])[-1][0]
    assert (printed, abs(best)) == pytest.approx((0.424, 0.829), abs=5e-4)


def test_the_synthetic_direct_wave_is_the_bare_signature_and_noise_an_energy_ratio(engine):
    files = run("appb_job2_clean", engine, **{"REFL.DAT": "0 0\n"})
    signature = column((REFERENCE / "appb_job2_clean" / "FARFLD.DAT").read_text())
    assert column(files["FOR003.DAT"]) == pytest.approx(moved(signature, 196, 300))
    clean, noisy = (column(run(f"appb_job2_{c}", engine)["FOR003.DAT"]) for c in ("clean", "noise"))
    assert unit_energy(clean) @ unit_energy(noisy) == pytest.approx(1.05**-0.5, abs=0.002)


def test_spiking_always_applies_a_tenfold_gain(engine):
    spikes = as_file(np.eye(1500)[0] + np.eye(1500)[-1])
    output = column(run("job2_trace", engine, **{"TRACE.DAT": spikes})["FOR002.DAT"])
    assert output[-1] / output[0] == pytest.approx(10 ** (1499 / 1500))


@pytest.mark.parametrize(("corners", "gain"), [((0, 10, 55, 70), 0.30), ((0, 10, 100, 120), 0.29)])
def test_the_short_bandpass_leaks_at_zero_frequency(corners, gain):
    assert INTERVAL * rounded_band(corners, INTERVAL, 41).sum() == pytest.approx(gain, abs=0.005)


def test_the_bandpass_flanks_are_not_straight():
    gain = INTERVAL * np.abs(np.fft.rfft(rounded_band((10, 30, 60, 80), INTERVAL, 4000), 10_000))
    assert (gain[150], trapezoid_gain(15, (10, 30, 60, 80))) == pytest.approx(
        (0.125, 0.25), abs=1e-3
    )
