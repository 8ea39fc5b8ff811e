"""WAVPRO (appendix C): the steps of wavelet processing, one job a run."""

import functools
from collections.abc import Callable, Sequence

import numpy as np

from pyport.arrays import Doubles, Floats
from pyport.decon.matched import matched_filter
from pyport.decon.phase import phase_compensator
from pyport.decon.wiener import wiener_deconvolution
from pyport.filtering import correlate
from pyport.plotting.curves import Curve
from pyport.programs.job import TERMINAL, Files, Job, Program
from pyport.programs.li1987.curves import file_curves
from pyport.programs.li1987.dialogue import Dialogue, Gather, gather_text
from pyport.programs.li1987.series import INTERVAL, columns, unit_peak
from pyport.programs.vax import listed
from pyport.similarity import correlation_coefficient
from pyport.wavelets.minimum_phase import wiener_transform

POINTS = 83
TRACE_SAMPLES = 1500
WHITE_NOISE = 0.1

_HALF = POINTS // 2
_FFT_SIZE = 128
_GATHER_WINDOW = (0.5, 1.5)
_WHOLE = slice(None)

# A job with all its input read and checked. It is given the terminal's text so far.
Work = Callable[[str], Files]


def read(job: Job) -> tuple[Work, str]:
    """Read the answers and the files that they name."""
    talk = Dialogue(job, "Enter the input filename :")
    talk.say("This program can do the following jobs:")
    talk.say("1. Double Wiener transform.", "2. Spiking deconvolution.")
    talk.say("3. Minimum phase conversion.", "4. Matched or bandpass filtering.")
    readers = (_read_transform, _read_spiking, _read_compensation, _read_filtering)
    work = readers[talk.choose(len(readers))[0] - 1](talk)
    talk.answers.finish()
    return work, talk.said


def compute(settings: tuple[Work, str]) -> Files:
    """Return the terminal's text and the files FOR00n.DAT."""
    work, said = settings
    return work(said)


def _read_transform(talk: Dialogue) -> Work:
    samples = TRACE_SAMPLES if talk.yes("Is the input a seismic trace?") else POINTS
    return functools.partial(_transform, talk.series("the input", samples, _WHOLE))


def _read_spiking(talk: Dialogue) -> Work:
    if talk.yes("SP deconvolution to seismic data?"):
        return functools.partial(_spike, talk.gather(TRACE_SAMPLES))
    return functools.partial(_spike, Gather(talk.series("the wavelet", POINTS, _WHOLE)[None], []))


def _read_compensation(talk: Dialogue) -> Work:
    wavelet = _read_wavelet(talk)
    talk.say("The seismic data will be read in.")
    return functools.partial(_compensate, wavelet, talk.gather(TRACE_SAMPLES))


def _read_filtering(talk: Dialogue) -> Work:
    if talk.yes("Matched filtering?"):
        operator = matched_filter(_read_wavelet(talk), fft_size=_FFT_SIZE)[_HALF:-_HALF]
    else:
        talk.say("Enter the filter passband:")
        corners = talk.answers.reals(4, "the corners F1, F2, F3 and F4")
        low, rise, fall, high = corners
        # The listing divides by the width of each flank.
        if not (0 <= low < rise <= fall < high <= 0.5 / INTERVAL):
            raise talk.answers.refuse("corners with 0 <= F1 < F2 <= F3 < F4 <= 500 Hz")
        operator = rounded_band(corners, INTERVAL, _HALF)
    talk.say("The seismic data will be read.")
    return functools.partial(_filter, unit_peak(operator), talk.gather(TRACE_SAMPLES))


def _read_wavelet(talk: Dialogue) -> Doubles:
    talk.say("The source wavelet will be read.")
    return talk.series("the source wavelet", POINTS, _WHOLE)


def rounded_band(corners: Sequence[float], dt: float, half: int) -> Doubles:
    """Return the zero-phase response of a band whose flanks are S-shaped, not straight (BPASS)."""
    times = dt * np.arange(-half, half + 1)

    def low_pass(start: float, end: float) -> Doubles:
        taper = np.sinc(0.5 * (end - start) * times) ** 2
        return np.asarray((start + end) * np.sinc((start + end) * times) * taper)

    return low_pass(*corners[2:]) - low_pass(*corners[:2])


def _transform(series: Doubles, said: str) -> Files:
    inverse = wiener_transform(series, POINTS, white_noise=WHITE_NOISE)
    equivalent = unit_peak(wiener_transform(inverse, white_noise=WHITE_NOISE))
    files = {TERMINAL: said, "FOR002.DAT": columns(equivalent)}
    if len(series) == POINTS:
        likeness = correlation_coefficient(series, equivalent, INTERVAL, max_shift=0.0)
        files[TERMINAL] += listed("The correlation coefficient is", float(likeness.coefficient))
        files["FOR001.DAT"] = columns(unit_peak(series))
    return files


def _spike(gather: Gather, said: str) -> Files:
    samples = gather.traces.shape[1]
    gained = gather.traces * 10.0 ** (np.arange(1, samples + 1) / samples)
    window = _GATHER_WINDOW if gather.titles else None
    spiked = wiener_deconvolution(
        gained, INTERVAL, (POINTS - 1) * INTERVAL, white_noise=WHITE_NOISE, window=window
    )
    return {TERMINAL: said, "FOR002.DAT": _written(spiked, gather)}


def _compensate(wavelet: Doubles, gather: Gather, said: str) -> Files:
    compensated = correlate(gather.traces, phase_compensator(wavelet, white_noise=WHITE_NOISE), 0)
    return {TERMINAL: said, "FOR002.DAT": _written(compensated, gather)}


def _filter(operator: Doubles, gather: Gather, said: str) -> Files:
    filtered = _written(correlate(gather.traces, operator, _HALF), gather)
    return {TERMINAL: said, "FOR002.DAT": columns(operator, -_HALF), "FOR003.DAT": filtered}


def _written(traces: Floats, like: Gather) -> str:
    scaled = unit_peak(traces)
    return gather_text(Gather(scaled, like.titles)) if like.titles else columns(scaled[0])


def _curves(files: Files) -> list[Curve]:
    titles = {
        "FOR001.DAT": "the wavelet",
        "FOR002.DAT": "the filter" if "FOR003.DAT" in files else "the result",
        "FOR003.DAT": "the result",
    }
    return file_curves(files, titles)


WAVPRO = Program(read, compute, curves=_curves)
