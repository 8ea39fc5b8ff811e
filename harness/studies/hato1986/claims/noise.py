"""What natural and white noise do to deconvolution: figures 1 to 7, 13, 14, 21 and 22."""

import numpy as np

from harness.studies.hato1986.claims import experiments as measure
from harness.studies.hato1986.claims.figures import (
    Finding,
    Series,
    amplitudes,
    in_time,
    on_stand_ins,
    phases,
)
from harness.studies.hato1986.inputs import DT, FINE_DT, klauder, minimum_phase_wavelet
from pyport.wavelets.minimum_phase import minimum_phase_wiener

_WHITE_NOISE = (0.0, 0.1, 1.0, 5.0)


def _wavelets() -> Series:
    return {"clean": minimum_phase_wavelet(), "3% natural noise": measure.noisy_wavelet()}


def _natural() -> Series:
    return {name: measure.spiked(wavelet) for name, wavelet in _wavelets().items()}


def _white(levels: tuple[float, ...] = (0.0, 1.0)) -> Series:
    wavelet = minimum_phase_wavelet()
    return {f"{level:g}% white noise": measure.spiked(wavelet, level) for level in levels}


def _equivalents() -> Series:
    return {
        f"{level:g}% white noise": minimum_phase_wiener(klauder(), white_noise=level)
        for level in (0.0, 0.1)
    }


def _compensations() -> Series:
    return {
        f"{level:g}% in the compensator": measure.compensated(klauder(), 0.5, level)
        for level in (0.5, 0.0)
    }


def _alike() -> Finding:
    value = measure.likeness(*_wavelets().values())
    return {"correlation": value}, value > 0.999


def _spike_lost(outputs: Series, spoilt_below: float) -> Finding:
    found = {name: measure.spikiness(output) for name, output in outputs.items()}
    clean, spoilt = found.values()
    return {"correlation with a spike": found}, clean > 0.99 and spoilt < spoilt_below


def _flatness_lost(outputs: Series) -> Finding:
    found = {name: float(np.ptp(measure.decibels(output))) for name, output in outputs.items()}
    clean, spoilt = found.values()
    return {"range of the spectrum (dB)": found}, clean < 0.1 and spoilt > 3.0


def _phase_lost(outputs: Series) -> Finding:
    found = {name: measure.largest_phase(output) for name, output in outputs.items()}
    clean, spoilt = found.values()
    return {"largest phase (degrees)": found}, clean < 1.0 and spoilt > 10.0


def _progression() -> Finding:
    outputs = _white(_WHITE_NOISE)
    phase = {name: measure.largest_phase(output) for name, output in outputs.items()}
    spike = {name: measure.spikiness(output) for name, output in outputs.items()}
    worsens = (np.diff([*phase.values()]) > 0).all() and (np.diff([*spike.values()]) < 0).all()
    found = {"largest phase (degrees)": phase, "correlation with a spike": spike}
    return found, bool(worsens) and phase["1% white noise"] > 10.0


def _equivalent_changed() -> Finding:
    value = measure.likeness(*_equivalents().values())
    return {"correlation": value}, value < 0.99


def _stop_band_raised() -> Finding:
    above = measure.frequencies(DT) > 80.0
    levels = {name: measure.decibels(each) for name, each in _equivalents().items()}
    found = {name: float(level[above].mean() - level.max()) for name, level in levels.items()}
    clean, noisy = found.values()
    return {"level above 80 Hz (dB)": found}, noisy > clean + 3.0


def _equivalents_spiked() -> Finding:
    found = {k: measure.spikiness(measure.spiked(each)) for k, each in _equivalents().items()}
    clean, noisy = found.values()
    return found, 0.99 < noisy < clean


def _not_a_spike() -> Finding:
    value = measure.spikiness(measure.spiked(klauder(), 0.5))
    return {"correlation with a spike": value}, value < 0.9


def _noise_matched() -> Finding:
    found = {name: measure.symmetry(each) for name, each in _compensations().items()}
    matched, unmatched = found.values()
    return {"correlation with the reverse": found}, matched > 0.99 and unmatched < 0.9


_FLAT = "the clean spectrum varies by under 0.1 dB and the other by over 3 dB"
_PHASE = "the clean phase stays within 1 degree and the other passes 10"

CLAIMS = [
    on_stand_ins(
        "figure-1",
        "A minimum-phase wavelet, with and without 3% natural noise",
        "The two look the same.",
        "they correlate above 0.999",
        _alike,
        lambda: [in_time("Minimum-phase wavelet", _wavelets(), FINE_DT)],
    ),
    on_stand_ins(
        "figure-2",
        "Spiking deconvolution of the two",
        "The clean wavelet becomes a spike, and the noisy one is ruined.",
        "their correlations with a spike are above 0.99 and below 0.9",
        lambda: _spike_lost(_natural(), 0.9),
        lambda: [in_time("After spiking deconvolution", _natural(), FINE_DT)],
    ),
    on_stand_ins(
        "figure-3",
        "Their amplitude spectra",
        "Only the clean output is flat.",
        _FLAT,
        lambda: _flatness_lost(_natural()),
        lambda: [amplitudes("After spiking deconvolution", _natural(), FINE_DT)],
    ),
    on_stand_ins(
        "figure-4",
        "Their phase spectra",
        "Only the clean output is zero phase.",
        _PHASE,
        lambda: _phase_lost(_natural()),
        lambda: [phases("After spiking deconvolution", _natural(), FINE_DT)],
    ),
    on_stand_ins(
        "figure-5",
        "Spiking deconvolution with and without 1% white noise",
        "White noise turns the spike into a band-limited pulse.",
        "the correlation with a spike falls from above 0.99 to below it",
        lambda: _spike_lost(_white(), 0.99),
        lambda: [in_time("After spiking deconvolution", _white(), FINE_DT)],
    ),
    on_stand_ins(
        "figure-6",
        "Their amplitude spectra",
        "With white noise the high frequencies are lost.",
        _FLAT,
        lambda: _flatness_lost(_white()),
        lambda: [amplitudes("After spiking deconvolution", _white(), FINE_DT)],
    ),
    on_stand_ins(
        "figure-7",
        "Their phase spectra",
        "With white noise the output is no longer zero phase.",
        _PHASE,
        lambda: _phase_lost(_white()),
        lambda: [phases("After spiking deconvolution", _white(), FINE_DT)],
    ),
    on_stand_ins(
        "white-noise-phase",
        "What white noise does to phase (abstract)",
        "Even 1% distorts the phase considerably, and more does more harm.",
        "1% gives over 10 degrees, and both measures worsen at each level",
        _progression,
        lambda: [phases("After spiking deconvolution", _white(_WHITE_NOISE), FINE_DT)],
    ),
    on_stand_ins(
        "figure-13",
        "The Klauder wavelet's minimum-phase equivalent, with and without 0.1% white noise",
        "The two differ markedly.",
        "they correlate below 0.99",
        _equivalent_changed,
        lambda: [in_time("Minimum-phase Klauder wavelet", _equivalents())],
    ),
    on_stand_ins(
        "figure-14",
        "Their amplitude spectra",
        "White noise makes the spectrum whiter.",
        "it raises the stop band by over 3 dB",
        _stop_band_raised,
        lambda: [amplitudes("Minimum-phase Klauder wavelet", _equivalents())],
    ),
    on_stand_ins(
        "equivalent-spikes",
        "Correlation with a spike after deconvolving the two equivalents",
        {"0% white noise": 0.9999, "0.1% white noise": 0.9987},
        "both are above 0.99 and the noise-free one is the higher",
        _equivalents_spiked,
    ),
    on_stand_ins(
        "figure-21",
        "Spiking deconvolution of the Klauder wavelet with 0.5% white noise",
        "The output is not a spike.",
        "it correlates with one below 0.9",
        _not_a_spike,
        lambda: [
            in_time("Klauder wavelet", klauder()),
            in_time("After spiking deconvolution", measure.spiked(klauder(), 0.5)),
        ],
    ),
    on_stand_ins(
        "figure-22",
        "Phase compensation of that output",
        "The compensator needs the same white noise as the deconvolution.",
        "the result correlates with its reverse above 0.99 with it and below 0.9 without",
        _noise_matched,
        lambda: [in_time("After phase compensation", _compensations(), centred=True)],
    ),
]
