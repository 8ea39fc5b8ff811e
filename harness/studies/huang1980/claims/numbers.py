"""The report's numbers and equations."""

import math

import numpy as np
from scipy.integrate import quad

from harness.studies.claims import equation, numbers, unavailable
from harness.studies.huang1980.claims import experiments, figures
from harness.studies.huang1980.claims.experiments import stations
from pyport.attributes import analytic_signal
from pyport.programs.huang1980.model import INTERVAL
from pyport.wavelets.pulses import lobed_wavelet

# The three windows of section 2.2.
_SIGNAL_WINDOWS = np.r_[75:82, 240:247, 277:284]


def _signal_to_noise() -> dict[str, object]:
    clean, noisy = stations(0.0)[:, _SIGNAL_WINDOWS], stations()[:, _SIGNAL_WINDOWS]
    ratios = np.linalg.norm(clean, axis=1) / np.linalg.norm(noisy - clean, axis=1)
    return {"stations 1 to 7": ratios}


def _berlage_energy() -> list[float]:
    tail, whole = (quad(lambda w: (w**2 + 4) ** -3, w, np.inf, epsabs=0)[0] for w in (2 * np.pi, 0))
    return [tail, tail / whole]


def _quadrature(sign: int = 1) -> float:
    time, curves = experiments.strong_part(())
    cosine = experiments.berlage_shape(time) * np.cos(2 * np.pi * time)
    return float(np.abs(curves["quadrature"] - sign * cosine).max())


def _frequency(power: int = 1) -> float:
    signal = np.exp(2j * np.pi * np.linspace(0.0, 1.0, 9))
    slope = 2j * np.pi * signal
    return float(np.abs(((signal / slope) ** power).imag / (2 * np.pi) - 1).max())


def _ringing_left(order: int, power: int) -> float:
    """Multiply the analytic spectrum of eq. 3-23 or 3-26 by ``(1 + r exp(-jwT)) ** power``."""
    reflection, delay, bounce = 0.5, 25, np.arange(80)
    wavelet, train = np.pad(lobed_wavelet(0.024, INTERVAL), (0, 2041)), np.zeros(2048)
    train[bounce * delay] = (bounce + 1) ** (order - 1) * (-reflection) ** bounce
    spectrum = np.fft.fft(analytic_signal(np.convolve(wavelet, train)[:2048]))
    spectrum *= (1 + reflection * np.exp(-2j * np.pi * delay * np.fft.fftfreq(2048))) ** power
    return float(np.abs(np.fft.ifft(spectrum).real - wavelet).max())


CLAIMS = [
    unavailable(
        "figure-2.1",
        "Signal-to-noise ratio of the noisy section",
        "Section 2.2 gives three time windows, but neither the station nor how they are pooled. "
        "Ours are for each station, with the windows pooled. Of 336 readings that we tried, one "
        "gives 4.44 (station 1, without the windows' last samples), but so wide a search is no "
        "reproduction.",
        "Figure 2.1 (p. 17); section 2.2",
        4.44,
        ours=_signal_to_noise,
        figure=lambda: figures.sections({"Noise scale 0.03": stations()}),
    ),
    equation(
        "relaxation-decay",
        "The adaptive filter's memory, in the text and in the listing",
        "Eq. 2-9 and figure 2.5; BAFL in appendices B and D",
        "Past samples are weighted by exp(-k ΔT / T), with T = 0.16 s and ΔT = 0.004 s.",
        lambda ztau=0.16: abs(math.exp(-1 / ztau) - math.exp(-INTERVAL / 0.16)),
        "BAFL computes EXP(-1./ZTAU), which takes ZTAU in samples, and both main programs pass it "
        "0.16. So a sample's weight falls to 0.0019 in one step, where the equation gives 0.975; "
        "passing 40 corrects that. We judge the report's conclusions with the listing's decay, "
        "and show the equation's beside it.",
        mended={"ztau": 40},
        basis="comparison",
    ),
    equation(
        "frequency-quotient",
        "The instantaneous frequency as a quotient",
        "Eq. 3-11",
        "It is Im(ψ/ψ') / 2π.",
        _frequency,
        "The derivative of ln ψ, earlier on the same line, is ψ'/ψ. We tried both on a tone of "
        "1 Hz. The slip may be the scan's, and no result is affected.",
        mended={"power": -1},
    ),
    numbers(
        "berlage-energy",
        "Share of the envelope's energy above 1 Hz",
        "Section 3.3, before eq. 3-14",
        {"numerator": 1.66e-5, "fraction": 9.01796e-4},
        _berlage_energy,
        [1e-7, 1e-6],
        "The report divides a numerator that it has rounded to three digits, so we compare three "
        "digits of the fraction. The rest of the printed ones come from that rounding.",
    ),
    equation(
        "berlage-quadrature",
        "The sign of the Berlage pulse's quadrature",
        "Eq. 3-14",
        "The Hilbert transform turns the pulse's sin 2πt into +cos 2πt.",
        _quadrature,
        "By eq. 3-5 the Hilbert transform of a sine is minus the cosine, as eq. 3-15 has it on "
        "the next line and as program HUANG computes. No result is affected.",
        mended={"sign": -1},
        tolerance=experiments.NEAR[0],
        basis="decks",
    ),
    unavailable(
        "pulse-table",
        "Delays and sizes of the seven later pulses",
        "They are an input, not a result. HUANG's constants are the same, though the scan has "
        "damaged one, which we restored from this table.",
        "Section 3.4, before figure 3.3",
        {
            "columns": [f"pulse {number}" for number in range(1, 8)],
            "delay (s)": [1.6, 2.3, 3.9, 5.5, 8.5, 9.8, 11.3],
            "size": [0.29, -0.24, 0.36, -0.37, 0.2, 0.25, 0.15],
        },
    ),
    unavailable(
        "fit-window",
        "Window of the straight-line fit (s)",
        "It is an input, not a result. The listing's window is one sample earlier, at 0.35 to "
        "15.85 s.",
        "Section 3.4, on figure 3.3F",
        [0.4, 15.9],
    ),
    equation(
        "reverberations",
        "Removing reverberations through the analytic signal",
        "Section 3.5, eqs. 3-23 to 3-28; section 5.1, conclusion 8",
        "In theory it removes those of the first and second order.",
        lambda: max(_ringing_left(order, order) for order in (1, 2)),
        "We make the report's wavelet ring by eqs. 3-23 and 3-26, with r = 0.5, divide its "
        "analytic spectrum by the factors of eqs. 3-25 and 3-28, and compare the real part with "
        "the wavelet. The report prints no program for this.",
    ),
    equation(
        "dereverberation",
        "The factor that removes second-order reverberation",
        "Section 3.5, after eq. 3-28",
        "Multiplying the spectrum by 1 / (1 + r exp(-jωT))² removes it.",
        lambda power=-2: _ringing_left(2, power),
        "Eq. 3-28 shows that the spectrum already holds this factor, so it must be divided out. "
        "The first-order case and the Backus filter in the same section have it the right way "
        "up, and conclusion 8 stands.",
        mended={"power": 2},
    ),
    unavailable(
        "computing-time",
        "Computing time for removing reverberations",
        "The report gives no timing, no program for it, and no method to compare it with.",
        "Abstract; section 3.5, last paragraph",
        "The analytic signal reduces it.",
    ),
]
