"""HODCON: four deconvolutions of one trace, each scored against the desired output."""

from dataclasses import dataclass

from pyport.arrays import Doubles, Floats
from pyport.errors import InputError
from pyport.programs.hato1986 import routines
from pyport.programs.hato1986.dialogue import Dialogue, program
from pyport.similarity import correlation_coefficient

_MOST_SAMPLES = 1200
_MOST_WAVELET = 600
_MENU = "Method (0 none, 1 predictive, 4 Ristow-Jurczyk, 6 Sengbush-Hato)"
_DECONVOLUTION_NOISE = "White noise in the deconvolution (%)"
_COMPENSATOR_NOISE = "White noise in the compensator (%)"
_RISTOW_JURCZYK = 4


@dataclass(frozen=True)
class _Data:
    trace: Doubles
    desired: Doubles
    source: Doubles
    zero_phase: bool
    d_filter: Doubles
    dt: float


def _read_data(user: Dialogue) -> _Data:
    trace, desired = user.name("Input file"), user.name("Desired output file")
    source, zero_phase = user.name("Source file"), user.zero_phase()
    source_points = user.integer("Samples in the source", 1, _MOST_WAVELET)
    pulse = user.name("D-filter file")
    pulse_points = user.integer("Samples in the d-filter", 1, _MOST_WAVELET)
    samples, dt = user.integer("Samples in the trace", 2, _MOST_SAMPLES), user.interval()
    data = _Data(
        user.read(trace, samples),
        user.read(desired, samples),
        user.read(source, source_points),
        zero_phase,
        user.read(pulse, pulse_points),
        dt,
    )
    if not data.source.any():
        raise InputError(f"the first {source_points} samples of {source} are all zero")
    return data


def _gate(user: Dialogue, data: _Data) -> routines.Gate:
    first = user.integer("First sample of the design gate", 1, len(data.trace) - 1)
    samples = user.integer("Samples in the design gate", 2, len(data.trace) - first + 1)
    order = user.integer("Order of the normal equations", 1, samples - 1)
    return routines.Gate(first, samples, order)


def _predictive(user: Dialogue, data: _Data) -> Floats:
    gate = _gate(user, data)
    question = "Prediction distance in samples (1 for spiking)"
    distance = user.integer(question, 1, gate.samples - gate.order)
    return gate.deconvolve(data.trace, distance, user.real(_DECONVOLUTION_NOISE))


def _ristow_jurczyk(user: Dialogue, data: _Data) -> Floats:
    first_noise, second_noise = user.real(_DECONVOLUTION_NOISE), user.real(_COMPENSATOR_NOISE)
    spiked = _gate(user, data).deconvolve(data.trace, 1, first_noise)
    return routines.ristow_jurczyk(spiked, data.source, second_noise)


def _sengbush_hato(user: Dialogue, data: _Data) -> Floats:
    spiked = _gate(user, data).deconvolve(data.trace)
    noise = user.real(_COMPENSATOR_NOISE)
    return routines.sengbush_hato(spiked, data.source, data.zero_phase, noise)


_METHODS = {
    0: lambda _, data: data.trace,
    1: _predictive,
    _RISTOW_JURCZYK: _ristow_jurczyk,
    6: _sengbush_hato,
}


def _run_method(user: Dialogue, data: _Data, method: int) -> None:
    name = user.name("Output file")
    deconvolved = _METHODS[method](user, data)
    output = routines.with_wavelet(deconvolved, data.d_filter)
    # The listing scores this one method after the d-filter, but writes it before.
    user.write(name, deconvolved if method == _RISTOW_JURCZYK else output, data.dt)
    match = correlation_coefficient(output, data.desired, 1.0)
    user.say(f"RMS ERROR = {routines.root_mean_square(output - data.desired):14.7f}")
    user.say(f"CC VALUE = {float(match.coefficient):10.7f} ISHIFT = {int(match.shift):5d}")


def _menu(user: Dialogue, data: _Data) -> bool:
    """Offer the methods until the user has done, and tell whether the program goes on."""
    while True:
        method = user.integer(_MENU, -9999, 9999)
        if method not in _METHODS:
            if not user.yes("No such method. Choose again"):
                return False
        elif method == _RISTOW_JURCZYK and not data.zero_phase:
            user.say("That method needs a zero-phase source")
        else:
            _run_method(user, data, method)
            if not user.yes("Another method"):
                return True


def _converse(user: Dialogue) -> None:
    while _menu(user, _read_data(user)):
        if not user.yes("Another trace"):
            user.say("HODCON complete")
            return


HODCON = program(_converse)
