"""Signature estimation and wavelet processing."""

import re
from dataclasses import replace

import numpy as np
import pytest
from typer.testing import CliRunner

from harness.cli import app
from harness.studies.li1987 import inputs
from harness.studies.li1987.claims import experiments
from pyport.decon.matched import apply_matched_filter, matched_filter, wavelet_processing
from pyport.decon.wiener import wiener_deconvolution
from pyport.marine.echoes import add_ghost, marine_trace
from pyport.marine.rays import trace_rays
from pyport.marine.signature import estimate_far_field, estimate_near_trace
from pyport.programs.li1987.composite import SURVEY
from pyport.similarity import correlation_coefficient
from pyport.wavelets.damped_sine import damped_sine

DT = 0.001
PULSE = damped_sine(DT * np.arange(120), 40, 1500, 20)
FAR_FIELD = add_ghost(np.pad(PULSE, (20, 0)), DT, 7.5)
NEAR = inputs.near_trace(PULSE)


def parameters(fit):
    return fit.frequency, fit.damping, fit.phase, fit.amplitude, fit.onset


@pytest.mark.parametrize("seed", range(30))
def test_a_noisy_near_trace_gives_the_planted_pulse(seed):
    assert experiments.library_recovery(seed).correlation >= 0.98


@pytest.mark.parametrize(
    ("dt", "shape"), [(0.0005, (90, 6000, -120)), (0.002, (18, 900, 60)), (0.004, (45, 2500, 175))]
)
def test_a_near_trace_is_solved_at_any_interval_scale_and_clock_error(dt, shape):
    pulse = 3e7 * damped_sine(dt * np.arange(round(0.2 / dt)), *shape)
    trace = marine_trace(pulse, dt, trace_rays(SURVEY), round(0.3 / dt), start_time=0.1063)
    fit = estimate_near_trace(trace, dt, SURVEY, start_time=0.1)
    expected = (*shape, 3e7, trace_rays(SURVEY)[0].time - 0.0063)
    assert parameters(fit) == pytest.approx(expected, rel=1e-4)


def test_the_onset_can_be_held_and_the_rays_chosen():
    rays = [ray for ray in trace_rays(SURVEY) if ray.kind != "head"]
    trace = marine_trace(PULSE, DT, rays, 300)
    fit = estimate_near_trace(trace, DT, SURVEY, arrivals=rays, max_shift=0.0)
    assert parameters(fit) == pytest.approx((40, 1500, 20, 1, rays[0].time), rel=1e-5)
    assert estimate_near_trace(trace, DT, SURVEY, max_shift=0.0).misfit > 0.05


def test_a_far_field_is_found_in_a_long_record_through_an_instrument():
    instrument = inputs.GSI.instrument()
    record = np.pad(np.convolve(FAR_FIELD, instrument), (700, 2000))
    fit = estimate_far_field(record, DT, 7.5, instrument=instrument, start_time=-0.2)
    assert parameters(fit) == pytest.approx((40, 1500, 20, 1, 0.52), rel=1e-4)
    assert fit.signature[:80] == pytest.approx(record[720:800], abs=1e-3)
    assert fit.observed.tolist() == record[np.rint((fit.times + 0.2) / DT).astype(int)].tolist()


def test_the_clock_changes_neither_the_pulse_s_length_nor_the_grid():
    fits = [estimate_far_field(FAR_FIELD, DT, 7.5, start_time=start) for start in (0, 0.4, 1, 7)]
    assert len({(len(fit.pulse), fit.surface.frequencies[0]) for fit in fits}) == 1


def test_a_window_chooses_the_event():
    weak = add_ghost(damped_sine(DT * np.arange(-20, 120), 60, 3000, -40), DT, 7.5)
    fit = estimate_far_field(np.r_[FAR_FIELD, 0.1 * weak], DT, 7.5, window=(0.14, 0.28))
    assert parameters(fit) == pytest.approx((60, 3000, -40, 0.1, 0.16), rel=1e-2)


def test_the_misfit_is_the_listing_s_error_and_its_surface_is_least_near_the_answer():
    fit = estimate_far_field(inputs.with_noise(FAR_FIELD, 0.05, 1), DT, 7.5)
    assert fit.misfit == pytest.approx(1 - experiments.likeness(fit.fitted, fit.observed, DT, 0.0))
    surface = fit.surface
    row, column = np.unravel_index(surface.misfit.argmin(), surface.misfit.shape)
    assert fit.misfit <= surface.misfit.min() < fit.misfit + 0.01
    assert surface.frequencies[row] == pytest.approx(40, rel=0.1)
    assert surface.dampings[column] == pytest.approx(1500, rel=0.5)


def test_the_rms_misfit_is_the_sine_of_the_angle_whose_cosine_li_uses():
    fit = estimate_far_field(inputs.with_noise(FAR_FIELD, 0.05, 1), DT, 7.5)
    assert fit.rms_misfit == pytest.approx(np.sqrt(1 - (1 - fit.misfit) ** 2))
    noise = fit.observed - FAR_FIELD[np.rint(fit.times / DT).astype(int)]
    planted = np.linalg.norm(noise) / np.linalg.norm(fit.observed)
    assert 0.9 * planted < fit.rms_misfit <= planted


def test_a_sound_fit_has_no_cautions():
    assert estimate_far_field(FAR_FIELD, DT, 7.5).cautions == ()
    assert estimate_near_trace(NEAR, DT, SURVEY, max_shift=0.0).cautions == ()


def test_a_pulse_of_one_lobe_is_called_degenerate_however_well_it_fits():
    fit = estimate_far_field(inputs.GSI.signature(), DT, 6.0, instrument=inputs.GSI.instrument())
    assert fit.misfit < 0.025
    assert [each[:35] for each in fit.cautions] == [
        "the fitted pulse does not oscillate",
        "the fitted frequency is at the edge",
    ]


def test_an_arrival_beyond_the_allowed_shift_is_called_out():
    late = np.pad(NEAR, (5, 0))
    short, enough = (estimate_near_trace(late, DT, SURVEY, max_shift=s) for s in (0.002, 0.006))
    assert "onset is at the edge" in short.cautions[0]
    assert enough.cautions == ()


@pytest.mark.parametrize(("record", "warned"), [(FAR_FIELD, False), (inputs.GSI.signature(), True)])
def test_the_command_prints_both_misfits_and_warns_of_a_degenerate_fit(tmp_path, record, warned):
    np.save(tmp_path / "in.npy", record)
    paths = [str(tmp_path / name) for name in ("in.npy", "out.npy")]
    options = ["--dt", str(DT), "--source-depth", "6" if warned else "7.5"]
    result = CliRunner().invoke(app, ["signature", *paths, *options])
    assert result.exit_code == 0
    assert re.search(r"misfit \d+\.\d% \(1 - correlation\), or \d+\.\d% rms", result.stdout)
    assert ("does not oscillate" in result.stderr) == warned


def test_the_damped_sine_fits_modelled_airguns_as_well_as_li_s_arrays(shared):
    guns = np.loadtxt(shared / "data" / "marine" / "nuc.csv", delimiter=",").T[::8]
    for gun in add_ghost(guns, 0.0005, 7.0):
        assert 0.01 < estimate_far_field(gun, 0.0005, 7.0, window=(0, 0.085)).misfit < 0.045


def test_the_matched_filter_is_zero_phase_with_the_signature_s_spectrum():
    operator = matched_filter(-5 * PULSE)
    assert operator.tolist() == operator[::-1].tolist()
    amplitude = np.abs(np.fft.rfft(PULSE, 512))
    spectrum = np.fft.rfft(np.roll(np.pad(operator, (0, 512 - len(operator))), -119))
    assert spectrum == pytest.approx(amplitude / amplitude.max(), abs=2e-3)


def test_processing_puts_reflections_at_their_times_where_spiking_alone_does_not():
    signature = inputs.MODEL_ARRAY.signature()
    earth = np.random.default_rng(2).laplace(size=3000)
    trace, desired = np.convolve(earth, signature)[:3000], apply_matched_filter(earth, signature)
    spiked = apply_matched_filter(wiener_deconvolution(trace, 0.004, 0.2), signature)
    found = correlation_coefficient(
        [wavelet_processing(trace, 0.004, 0.2, signature), spiked], desired, 0.004
    )
    assert (found.shift[0], found.coefficient[0] > 0.95) == (0, True)
    assert found.shift[1] >= 0.008


def test_processing_takes_float32_dead_traces_and_dask():
    import dask.array

    rows = np.stack([NEAR, 0 * NEAR]).astype(np.float32)
    result = wavelet_processing(rows, DT, 0.05, PULSE)
    assert (result.dtype, result.any(axis=1).tolist()) == (np.float32, [True, False])
    lazy = wavelet_processing(dask.array.from_array(rows, chunks=1), DT, 0.05, PULSE)
    assert lazy.compute(scheduler="synchronous").tolist() == result.tolist()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: estimate_far_field(0 * FAR_FIELD, DT, 7.5), "recording is zero"),
        (lambda: estimate_far_field(FAR_FIELD, DT, 0), "source_depth"),
        (lambda: estimate_far_field(FAR_FIELD, DT, 7.5, instrument=[0, 0]), "instrument is zero"),
        (lambda: estimate_far_field(FAR_FIELD, DT, 7.5, window=(0.02, 0.024)), "a fit needs 8"),
        (lambda: estimate_far_field(FAR_FIELD, DT, 7.5, start_time=np.nan), "start_time"),
        (lambda: estimate_far_field([FAR_FIELD] * 2, DT, 7.5), "one-dimensional"),
        (lambda: estimate_near_trace(NEAR, DT, replace(SURVEY, offset=900)), "trace spans 0 to"),
        (lambda: estimate_near_trace(NEAR, DT, SURVEY, window=(0, 0.1)), "before the first"),
        (lambda: estimate_near_trace(NEAR, DT, SURVEY, max_shift=-1), "max_shift"),
        (lambda: matched_filter([0, 0]), "signature is zero"),
        (lambda: matched_filter(PULSE, fft_size=64), "fft_size"),
        (lambda: wavelet_processing(NEAR, DT, 0.05, PULSE, compensator_noise=-1), "compensator"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
