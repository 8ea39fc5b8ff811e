"""THYSS: four deconvolutions of one noisy synthetic trace."""

from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles, Floats
from pyport.decon.burg import burg_deconvolution
from pyport.errors import InputError
from pyport.filtering import apply_filter
from pyport.programs.cards import fixed_rows
from pyport.programs.huang1980.filters import adecon, bafl, wavelet_estimate, wvinv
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
from pyport.programs.plotter import PLOT_FILE, Plotter

_POINTS = 10


@dataclass(frozen=True)
class ThyssDeck:
    """The cards of THYSS."""

    noise: Doubles
    titles: list[str]
    model: Model


def read(job: Job) -> ThyssDeck:
    """Read 32 noise cards, five titles and one model."""
    deck = job.cards()
    cards = ThyssDeck(read_noise(deck, SAMPLES), read_titles(deck, 5), read_model(deck))
    deck.finish()
    if not np.ptp(cards.noise) and not np.ptp(noisy_trace(cards)[0]):
        raise InputError(
            "cards 1-32, columns 1-80: expected noise that varies, since the model has no "
            "reflection within the record and a flat trace cannot be deconvolved"
        )
    return cards


def noisy_trace(cards: ThyssDeck) -> tuple[Doubles, int]:
    """Return the 512 samples that THYSS works on, and the length of the seismogram in them."""
    clean = synthesize(cards.model, np.zeros(MAX_LAYERS))
    return np.pad(clean, (0, SAMPLES))[:SAMPLES] + NOISE_SCALE * cards.noise, len(clean)


def deconvolve(trace: Doubles, length: int = SAMPLES) -> tuple[list[Floats], Doubles]:
    """Return the Burg, lattice, minimum-entropy and gradient outputs, and the entropy filter."""
    # The listing reads one sample past the trace.
    burg = burg_deconvolution(np.append(trace, 0.0), INTERVAL, (_POINTS - 1) * INTERVAL)[:-1]
    lattice = bafl(np.where(np.arange(SAMPLES) < length, trace, 0.0), _POINTS, 0.16)
    lattice[:_POINTS] = 0.0
    operator, _ = wvinv(trace, np.eye(_POINTS)[4], 1.1, 6)
    return [burg, lattice, apply_filter(trace, operator), adecon(trace, _POINTS, 0.01)], operator


def compute(cards: ThyssDeck) -> Files:
    """Return FILE3 to FILE7, OUTPUT and PLOT."""
    trace, length = noisy_trace(cards)
    outputs, operator = deconvolve(trace, length)
    bodies = [section_trace(trace, length, 1.0, cards.model.dt)]
    bodies += [section_trace(output, SAMPLES, 1.0, INTERVAL) for output in outputs]
    files, plotter = {}, Plotter()
    for unit, (title, body) in enumerate(zip(cards.titles, bodies, strict=True), 3):
        files[f"FILE{unit}"] = section_header(title, Scale(0.0, 2.0, 1.2, 2), 1, 1) + body
        draw_section(plotter, files[f"FILE{unit}"])
    wavelet = fixed_rows(wavelet_estimate(operator, 1.1), 10, 8, 4)
    files["OUTPUT"] = cards.model.echo() + "".join(f" {row}\n" for row in wavelet.splitlines())
    return files | {PLOT_FILE: plotter.finish()}


THYSS = Program(read, compute)
