"""INVER: generalised linear inversion of one trace."""

from collections.abc import Iterable

import numpy as np

from pyport.inversion.iteration import first_step, steps
from pyport.inversion.listing import SCALE, Setup, State, profile, synthetic
from pyport.plotting.curves import Curve
from pyport.programs.cards import fixed, fixed_rows
from pyport.programs.cooke1981.inputs import InverDeck, read
from pyport.programs.job import TERMINAL, Files, Program

_ENDINGS = {
    "fitted": " CONVERGED: THE ERROR IS BELOW THE LIMIT\n",
    "settled": " STOPPED ABOVE THE LIMIT: THE ERROR NO LONGER FALLS\n",
    None: " DID NOT CONVERGE: NO ITERATIONS ARE LEFT\n",
}


def compute(deck: InverDeck) -> Files:
    """Return LPOUT and the terminal's text."""
    setup = deck.setup
    history = [first_step(setup, deck.guess)]
    history += steps(setup, history[0], deck.iterations)
    last, ending = history[-1].state, _ENDINGS[history[-1].ending]
    terminal = _menu(deck) + "".join(
        f" ITERATION{number:5d} ERROR{fixed(step.error, 16, 6)}\n"
        for number, step in enumerate(history)
    )
    text = f" {deck.title}\n SAMPLE INTERVAL{fixed(setup.dt, 12, 6)}\n"
    text += _block("OBSERVED TRACE", setup.trace)
    text += _model(setup, deck.guess, "IMPEDANCE GUESS", "SYNTHETIC OF GUESS")
    for number in range(1 if deck.print_all else len(history) - 1, len(history)):
        text += f" ITERATION{number:5d}\n"
        text += _model(setup, history[number].state, "IMPEDANCE", "SYNTHETIC")
    text += _block("DIFFERENCE", setup.trace - synthetic(setup, last))
    text += _block("RMS ERROR", [history[-1].error]) + " LAST SAMPLE, IMPEDANCE AND GRADIENT\n"
    for base, layer in zip(last.bases, last.layers.T, strict=True):
        text += f"{base:16d}{fixed_rows(layer, 2, 16, 2)}"
    text += " CORNERS, PHASE AND HIGH GAIN\n" + fixed_rows(last.shape[:SCALE], 6, 12, 3)
    text += _block("SCALE AND LINEAR SCALE", last.shape[SCALE:])
    return {"LPOUT": text + ending, TERMINAL: terminal + ending}


def listed_blocks(text: str) -> dict[str, list[float]]:
    """Return the numbers under each heading of LPOUT; of a repeated heading, the last."""
    blocks: dict[str, list[float]] = {}
    values: list[float] = []
    for line in text.splitlines()[2:]:
        if line[1:2].isalpha():
            values = blocks[line.strip()] = []
        else:
            values += [np.nan if "*" in word else float(word) for word in line.split()]
    return blocks


def curves(files: Files) -> list[Curve]:
    """Show the guess and the solution, and their traces beside the data."""
    title, interval = files["LPOUT"].splitlines()[:2]
    blocks = listed_blocks(files["LPOUT"])
    times = float(interval.split()[-1]) * np.arange(len(blocks["DIFFERENCE"]))
    impedances = {"guess": blocks["IMPEDANCE GUESS"], "solution": blocks["IMPEDANCE"]}
    traces = {"guess": blocks["SYNTHETIC OF GUESS"], "solution": blocks["SYNTHETIC"]}
    return [
        Curve(title.strip(), times, impedances, y_label="Impedance (g/cm³ ft/s)"),
        Curve("Traces", times, traces | {"observed": blocks["OBSERVED TRACE"]}),
        Curve("Observed less solution", times, blocks["DIFFERENCE"]),
    ]


def _menu(deck: InverDeck) -> str:
    def answer(query: str, name: str) -> str:
        return f" SOLVE FOR {query}? {'NY'[name in deck.setup.solve]}\n"

    return (
        f" {deck.title}\n MOST ITERATIONS{deck.iterations:5d}\n"
        f" PRINT EVERY ITERATION? {'NY'[deck.print_all]}\n"
        f" CORRECTION THAT MOVES A BOUNDARY{fixed(deck.setup.trip, 10, 4)}\n"
        + answer("PHASE", "phase")
        + answer("THE WAVELET", "wavelet")
        + _block("GUESS OF SCALE AND LINEAR SCALE", deck.guess.shape[SCALE:])
        + answer("SCALE", "scale")
        + answer("LINEAR SCALE", "scale_slope")
        + answer("GRADIENTS", "gradient")
    )


def _block(heading: str, values: Iterable[float], decimals: int = 6) -> str:
    return f" {heading}\n{fixed_rows(values, 5, 16, decimals)}"


def _model(setup: Setup, state: State, first_heading: str, second_heading: str) -> str:
    impedance = profile(state.bases, state.layers, len(setup.trace))
    return _block(first_heading, impedance, 2) + _block(second_heading, synthetic(setup, state))


INVER = Program(read, compute, curves=curves)
