"""The printed decks as arrays, and the fullest deck that THYSS takes."""

import functools

import numpy as np

from harness.studies.fixtures import embedded_deck
from pyport.arrays import Doubles
from pyport.programs.cards import fixed_rows
from pyport.programs.huang1980 import mcgil, thyss
from pyport.programs.job import Job


@functools.cache
def thyss_cards() -> thyss.ThyssDeck:
    """Return THYSS's printed deck."""
    return thyss.read(Job(embedded_deck("thyss"), "thyss", lambda _: None))


@functools.cache
def mcgil_cards() -> mcgil.McgilDeck:
    """Return MCGIL's printed deck."""
    return mcgil.read(Job(embedded_deck("mcgil"), "mcgil", lambda _: None))


def station_seven() -> Doubles:
    """Return the noisy trace of figure 2.16."""
    return thyss.noisy_trace(thyss_cards())[0]


def section() -> Doubles:
    """Return the seven noisy traces of figure 2.1."""
    return mcgil.stations(mcgil_cards())


def fullest_deck() -> str:
    """Return THYSS's printed noise and titles, with as many layers as its arrays hold.

    The first has the least density that does not count as blank.
    """
    rng = np.random.default_rng(0)
    layers = rng.uniform([1.5, 1.5, 0.02], [4.0, 2.8, 0.06], (50, 3))
    layers[0, 1] = 0.001
    start = "".join(embedded_deck("thyss").splitlines(keepends=True)[:37])
    return f"{start}   50  506    2   0.02400   0.00400\n{fixed_rows(layers.flat, 3, 10, 3)}"
