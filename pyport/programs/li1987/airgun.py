"""AIRGUN (appendix B): signature estimation, and synthetic marine data."""

import math
from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.marine.rays import trace_rays
from pyport.plotting.curves import Curve
from pyport.programs.job import TERMINAL, Files, Job, Program
from pyport.programs.li1987.composite import SAMPLES, SURVEY, VELOCITY, ghost_pair, onsets, stack
from pyport.programs.li1987.curves import file_curves
from pyport.programs.li1987.dialogue import Dialogue
from pyport.programs.li1987.scans import (
    FAR_ONSETS,
    NEAR_ONSETS,
    Start,
    Trial,
    scan_far_field,
    scan_near_trace,
)
from pyport.programs.li1987.series import INTERVAL, columns, moved, unit_energy, unit_peak
from pyport.programs.vax import listed, ran
from pyport.wavelets.damped_sine import damped_sine

TRACE_SAMPLES = 300

_FLOOR_COEFFICIENT = 0.5
_SEED = 100000
# The scan goes 14.5 Hz above its start, and this damping leaves a pulse of about three samples.
_HIGHEST_FREQUENCY, _HIGHEST_DAMPING = 485.0, 1e6
_FAR_FIELD_PROMPT = "Far-field signature will be read now."


@dataclass(frozen=True)
class Estimation:
    """The answers of job 1."""

    said: str
    near: bool
    instrument: Doubles
    start: Start
    data: Doubles


@dataclass(frozen=True)
class Synthesis:
    """The answers of job 2. ``noise`` is a fraction of the trace's energy."""

    said: str
    signature: Doubles
    reflectivity: Doubles
    reverberation: bool
    ghost: bool
    noise: float


def read(job: Job) -> Estimation | Synthesis:
    """Read the answers and the files that they name."""
    talk = Dialogue(job, "Enter the input filename:")
    talk.say("This program can do two types of jobs:")
    talk.say("1. Airgun signature estimation.", "2. Synthetic seismic data generation.")
    choice, near = talk.choose(2, "NEAR")
    settings = _read_estimation(talk, near) if choice == 1 else _read_synthesis(talk)
    talk.answers.finish()
    return settings


def _read_estimation(talk: Dialogue, near: bool) -> Estimation:
    instrument = talk.series("the instrument response", SAMPLES, slice(None))
    start = Start(*talk.answers.reals(4, "F0, PHI0, C0 and ERR0"))
    for valid, expected in (
        (0 < start.frequency <= _HIGHEST_FREQUENCY, f"F0 above 0, up to {_HIGHEST_FREQUENCY:g} Hz"),
        (abs(start.phase) <= 720, "PHI0 from -720 to 720 degrees"),
        (0 <= start.damping <= _HIGHEST_DAMPING, f"C0 from 0 to {_HIGHEST_DAMPING:g} per s**2"),
        (start.threshold >= 0, "ERR0 of at least 0"),
    ):
        if not valid:
            raise talk.answers.refuse(expected)
    if near:
        talk.say("Near trace will be read now.")
        scanned = slice(NEAR_ONSETS[0], NEAR_ONSETS[-1] + SAMPLES)
        data = talk.series("the near trace", TRACE_SAMPLES, scanned)
    else:
        talk.say(_FAR_FIELD_PROMPT)
        data = talk.series("the far-field signature", SAMPLES, slice(FAR_ONSETS[0], None))
    return Estimation(talk.said, near, instrument, start, data)


def _read_synthesis(talk: Dialogue) -> Synthesis:
    talk.say(_FAR_FIELD_PROMPT)
    signature = talk.series("the far-field signature", SAMPLES, slice(None))
    talk.say("Reflectivity function will be read.")
    reflectivity = talk.series("the reflectivity", TRACE_SAMPLES)
    reverberation = talk.yes("Include reverberation ?", following=2)
    ghost = talk.yes("Include ghost ?", following=1)
    noise = 0.0
    if talk.yes("Add natural noise?"):
        talk.say("Enter noise level:")
        noise = talk.answers.real("the noise level (a ratio of energies)", 0.0)
    return Synthesis(talk.said, signature, reflectivity, reverberation, ghost, noise)


def compute(settings: Estimation | Synthesis) -> Files:
    """Return the terminal's text and the files FOR00n.DAT."""
    if isinstance(settings, Synthesis):
        return {TERMINAL: settings.said, "FOR003.DAT": columns(unit_peak(synthesize(settings)))}
    data, instrument, start = settings.data, settings.instrument, settings.start
    if settings.near:
        outcome = scan_near_trace(data, instrument, SURVEY, start)
    else:
        outcome = scan_far_field(data, instrument, SURVEY.source_depth, VELOCITY, start)
    if (trial := outcome.trial) is None:
        return {TERMINAL: settings.said + listed("The minimum error is", outcome.error)}
    said = settings.said + listed("ERR=", outcome.error, " F=", trial.frequency)
    said += listed("PHI=", trial.phase, " C=", trial.damping)
    said += listed("TIME=", INTERVAL * trial.onset)
    units = _fitted_series(settings, trial).items()
    return {TERMINAL: said} | {f"FOR{n:03}.DAT": columns(unit_peak(each)) for n, each in units}


def _fitted_series(settings: Estimation, trial: Trial) -> dict[int, Doubles]:
    pulse = damped_sine(INTERVAL * np.arange(SAMPLES), trial.frequency, trial.damping, trial.phase)
    if not settings.near:
        return {2: pulse, 3: moved(trial.model, trial.onset, SAMPLES), 4: settings.data}
    single = np.array([[trial.phase], [trial.frequency], [trial.damping]])
    ghosted = stack(*ghost_pair(SURVEY.source_depth, VELOCITY), *single)[:, 0]
    return {
        2: pulse,
        3: trial.model,
        4: moved(settings.data, -trial.onset, SAMPLES),
        7: np.convolve(pulse, settings.instrument)[:SAMPLES],
        8: np.convolve(ghosted, settings.instrument)[:SAMPLES],
    }


def synthesize(settings: Synthesis) -> Doubles:
    """Return job 2's trace. Delays are whole samples, and the direct wave has no spreading."""
    rays = trace_rays(SURVEY, multiples=0)
    onset = {ray.kind: int(onsets(ray.time)[0]) for ray in rays if not ray.ghosts}
    water_time = 2 * SURVEY.water_depth / VELOCITY
    delay = onset["bottom"] - _nearest_sample(water_time)
    earth = moved(settings.reflectivity, delay, TRACE_SAMPLES)
    ringing = reverberation_operator(water_time, _FLOOR_COEFFICIENT, TRACE_SAMPLES)
    ghost = ghost_operator(2 * SURVEY.receiver_depth / VELOCITY, SAMPLES)
    for operator in [ringing] * 2 * settings.reverberation + [ghost] * settings.ghost:
        earth = np.convolve(earth, operator)[:TRACE_SAMPLES]
    earth[onset["direct"]] += 1.0
    trace = unit_energy(np.convolve(earth, settings.signature)[:TRACE_SAMPLES])
    return trace + math.sqrt(settings.noise) * unit_energy(gaussian_noise(TRACE_SAMPLES))


def ghost_operator(delay: float, samples: int) -> Doubles:
    """Return a spike less another at the sample nearest to ``delay`` (GHOST1)."""
    lags = np.arange(samples)
    return np.where(lags == _nearest_sample(delay), -1.0, lags == 0)


def reverberation_operator(water_time: float, reflection: float, samples: int) -> Doubles:
    """Return the water's ringing at one end of the path, on the nearest samples (REVERB)."""
    operator = np.zeros(samples)
    for trip in range(math.floor(INTERVAL * (samples - 1) / water_time) + 1):
        operator[_nearest_sample(water_time * trip)] = (-reflection) ** trip
    return operator


def gaussian_noise(samples: int) -> Doubles:
    """Return the listing's one series of noise, of unit variance (RANDOM)."""
    totals: Doubles = ran(_SEED, 12 * samples).reshape(samples, 12).sum(axis=1)
    return totals - 6


def _nearest_sample(seconds: float) -> int:
    return math.floor(seconds / INTERVAL + 0.5)


def _curves(files: Files) -> list[Curve]:
    titles = {
        "FOR002.DAT": "the pulse",
        "FOR003.DAT": "the model" if "FOR002.DAT" in files else "the synthetic trace",
        "FOR004.DAT": "the data",
        "FOR007.DAT": "the pulse through the instrument",
        "FOR008.DAT": "the pulse and its ghost through the instrument",
    }
    return file_curves(files, titles)


AIRGUN = Program(read, compute, curves=_curves)
