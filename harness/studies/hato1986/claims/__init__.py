"""Every figure, table and stated result of the thesis, and those on the attenuation filters."""

import numpy as np

from harness.studies.claims import Claim, redrawn, stand_in_figure, unavailable
from harness.studies.drawing import in_time
from harness.studies.hato1986.claims import conclusions, noise, sections, tables, traces, wavelets
from harness.studies.hato1986.claims.experiments import decibels, frequencies
from harness.studies.hato1986.claims.figures import amplitudes, centred
from harness.studies.hato1986.inputs import ATTENUATION_POINTS, BAND, D_FILTER_POINTS, DT
from pyport.attenuation import phase_velocity, q_from_attenuation
from pyport.plotting.curves import Curve
from pyport.programs.hato1986.routines import Attenuation, d_filter

_ALPHA = 0.05
_RECONSTRUCTED = "Made by the reconstructed ATTEN86, WTRAN86 and MNORM86."
_PIERRE_SHALE = "The Pierre Shale recordings of McDonal and others (1958) appear only as plots."
_SHALE_ALPHA = 1.40e-5


def _spectra(figure: int, tau: float) -> Claim:
    def panels() -> list[Curve]:
        design, hertz = Attenuation(ATTENUATION_POINTS, _ALPHA, 1.0, tau), frequencies(DT)
        levels = {
            "attenuation": decibels(design.filters(1, DT)[0]),
            "inverse": decibels(design.inverses(1, DT)[0]),
        }
        return [Curve(title, hertz, levels, "Frequency (Hz)", "Amplitude (dB)")]

    title = f"Attenuation and its inverse at {tau:g} s, alpha {_ALPHA}"
    return redrawn(figure, title, panels, note=_RECONSTRUCTED)


def _filters(figure: int, tau: float) -> Claim:
    def panels() -> list[Curve]:
        design = Attenuation(ATTENUATION_POINTS, _ALPHA, 1.0, tau)
        return [
            centred(f"Zero phase, at {tau:g} s", design.zero_phase(1, DT)[0]),
            in_time("Minimum phase", design.filters(1, DT)[0], DT),
            in_time("Inverse", design.inverses(1, DT)[0], DT),
        ]

    title = f"The three attenuation filters at {tau:g} s, alpha {_ALPHA}"
    return redrawn(figure, title, panels, note=_RECONSTRUCTED)


def _d_filter_panels() -> list[Curve]:
    pulse = d_filter(D_FILTER_POINTS, DT, BAND, tapered=True)
    return [centred("D-filter", pulse), amplitudes("Spectrum", {"d-filter": pulse})]


def _shale_velocities() -> Curve:
    # The distance in feet is published; the onset's velocity and the sample interval are not.
    distance, velocity, hertz = 399.7, 7100.0, np.linspace(10.0, 600.0, 119)
    q = q_from_attenuation(_SHALE_ALPHA, velocity)
    speeds = phase_velocity(hertz, 0.0005, q, distance, distance / velocity)
    return Curve("Onset at 7,100 ft/s", hertz, speeds, "Frequency (Hz)", "Phase velocity (ft/s)")


_OWN = [
    unavailable("figure-23", "Observed and predicted pulses in Pierre Shale", _PIERRE_SHALE),
    unavailable("figure-24", "Their correlation against the constant", _PIERRE_SHALE),
    unavailable(
        "pierre-shale-constant",
        "The attenuation constant that best predicts the far-field pulse",
        _PIERRE_SHALE,
        f"{sections.ATTENUATION}, on figure 24",
        {"Hato": _SHALE_ALPHA, "McDonal and others": 1.38e-5},
    ),
    unavailable(
        "pierre-shale-phase",
        "Attenuation is minimum phase",
        _PIERRE_SHALE,
        f"{sections.ATTENUATION}, on figure 23",
        "A minimum-phase filter predicts the far pulse far better than a zero-phase one.",
    ),
    stand_in_figure(
        25,
        "Phase velocity in Pierre Shale by eq. 12, for an assumed onset and sample interval",
        _shale_velocities,
    ),
    unavailable("figure-26", "The steps of Sengbush-Hato deconvolution", "It is a drawing."),
    redrawn(
        29,
        "The d-filter: 45 points, 5/6 to 60/65 Hz",
        _d_filter_panels,
        note="Made by the reconstructed FILT86. The thesis does not say whether it tapered; we do.",
    ),
    *map(_spectra, (30, 31), (0.5, 1.0)),
    *map(_filters, (32, 33), (0.5, 1.0)),
]

CLAIMS = [
    *conclusions.CLAIMS,
    *noise.CLAIMS,
    *wavelets.CLAIMS,
    *tables.CLAIMS,
    *traces.CLAIMS,
    *_OWN,
]
