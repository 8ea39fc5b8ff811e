"""MCGIL: phase attributes of the 13-station bright-spot section."""

from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.attributes import (
    continuous_phase,
    instantaneous_frequency,
    instantaneous_phase,
    residual_phase,
)
from pyport.programs.huang1980.complex_trace import SHORT_PI, complex_trace
from pyport.programs.huang1980.model import (
    INTERVAL,
    MAX_LAYERS,
    NOISE_SCALE,
    SAMPLES,
    Model,
    read_model,
    read_noise,
    read_titles,
    synthesize,
)
from pyport.programs.huang1980.section import Scale, draw_section, section_header, section_trace
from pyport.programs.job import Files, Job, Program
from pyport.programs.plotter import NEW_ORIGIN, PLOT_FILE, Plotter

_STATIONS = 7
_NOISE_SHIFT = 85
# Stations 8 to 13 mirror 6 to 1, and each is written after its twin.
_FILE_ORDER = (1, 13, 2, 12, 3, 11, 4, 10, 5, 9, 6, 8, 7)


@dataclass(frozen=True)
class McgilDeck:
    """The cards of MCGIL."""

    noise: Doubles
    titles: list[str]
    models: list[Model]


def read(job: Job) -> McgilDeck:
    """Read 64 noise cards, four titles and seven models."""
    deck = job.cards()
    noise = read_noise(deck, SAMPLES + (_STATIONS - 1) * _NOISE_SHIFT)
    cards = McgilDeck(noise, read_titles(deck, 4), [read_model(deck) for _ in range(_STATIONS)])
    deck.finish()
    return cards


def stations(cards: McgilDeck, noise_scale: float = NOISE_SCALE) -> Doubles:
    """Return the seven noisy traces. A short seismogram keeps the tail of the trace before it."""
    coefficients, trace, traces = np.zeros(MAX_LAYERS), np.zeros(SAMPLES), []
    for index, model in enumerate(cards.models):
        clean = synthesize(model, coefficients)[:SAMPLES]
        noise = cards.noise[index * _NOISE_SHIFT :][:SAMPLES]
        trace = np.append(clean, trace[len(clean) :]) + noise_scale * noise
        traces.append(trace)
    return np.array(traces)


def compute(cards: McgilDeck) -> Files:
    """Return FILE3 to FILE6, OUTPUT and PLOT. The listing never uses its deconvolved traces."""
    signal = complex_trace(stations(cards))
    attributes = (
        (instantaneous_phase(signal) / (5 * SHORT_PI), 1),
        (continuous_phase(signal) / 400, 0),
        (2 * np.pi * instantaneous_frequency(signal, INTERVAL) / 1500, 1),
        (residual_phase(signal, INTERVAL) / 50, 1),
    )
    files, plotter = {"OUTPUT": "".join(model.echo() for model in cards.models)}, Plotter()
    for unit, (title, (values, fill)) in enumerate(zip(cards.titles, attributes, strict=True), 3):
        text = section_header(title, Scale(0.0, 14.0, 6.0, 14), len(_FILE_ORDER), fill)
        for station in _FILE_ORDER:
            trace = values[min(station, 14 - station) - 1]
            text += section_trace(trace, SAMPLES, station, INTERVAL)
        files[f"FILE{unit}"] = text
        draw_section(plotter, text)
        if unit == 3:
            plotter.move(2.0, 0.0, NEW_ORIGIN)
    return files | {PLOT_FILE: plotter.finish()}


MCGIL = Program(read, compute)
