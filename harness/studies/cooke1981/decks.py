"""Input for INVER. ``python -m harness.studies.cooke1981.decks`` rewrites the embedded example."""

from collections.abc import Iterable

import numpy as np

from harness.fixtures import deck_path
from harness.studies.cooke1981 import models
from pyport.inversion import _listing as listing
from pyport.inversion._listing import Setup, State
from pyport.inversion.source import trapezoid_samples

DECK = "inver.deck"


def example() -> tuple[Setup, State]:
    """Return the stand-in for figure 16: five layers, one with a gradient."""
    samples, source = 130, models.WAVELET
    wavelet = trapezoid_samples(source, models.DT, 99)
    shape = np.array([*source.corners, 0.0, 1.0, 1.0, 0.0])
    earth, guess = (
        State(
            np.append(np.rint(model.tops[1:] / models.DT) + 1, samples).astype(np.intp),
            *(np.array([model.impedances, model.gradients * models.DT]), shape, np.zeros(4)),
        )
        for model in (models.GRADED, models.GRADED_GUESS)
    )
    response = listing.impulse_response(
        listing.profile(earth.bases, earth.layers, samples), samples - 1
    )
    setup = Setup(
        *(listing.fold(response, wavelet), models.DT, samples - 1, wavelet),
        *(listing.doublet_for(wavelet), 14, models.GRADED.fixed, frozenset({"gradient"})),
        (shape[0], shape[3]),
    )
    return setup, guess


def example_files() -> dict[str, str]:
    """Return the embedded deck and its files."""
    return input_files(*example(), "STAND-IN DATA: FIVE LAYERS, ONE WITH A GRADIENT", 40, False)


def input_files(
    setup: Setup, guess: State, title: str, iterations: int, print_all: bool
) -> dict[str, str]:
    """Write a problem as the menu and the four files."""

    def answer(name: str) -> str:
        return "YES" if name in setup.solve else "NO"

    menu = [
        f"{iterations} iterations at most",
        "YES" if print_all else "NO",
        f"{setup.trip:g} samples of correction move a boundary",
        *map(answer, ("phase", "wavelet")),
        "{:.8g} {:.8g} scale, and its change per sample".format(*guess.shape[listing.SCALE :]),
        *map(answer, ("scale", "scale_slope", "gradient")),
    ]
    rows = zip(guess.bases, *guess.layers, setup.fixed, strict=True)
    shape = " ".join(f"{value:.8g}" for value in guess.shape[: listing.SCALE])
    return {
        DECK: "\n".join(menu) + "\n",
        "INVTES": f"{title}\n{setup.interfaces} {len(setup.trace)}\n{_rows(setup.trace)}",
        "CONV2": f"{len(setup.wavelet)} {setup.dt:g} {shape}\n{_rows(setup.wavelet)}",
        "NOPER": f"{len(setup.doublet)} {setup.doublet_delay}\n{_rows(setup.doublet)}",
        "INITIAL": "last_sample impedance gradient fixed\n"
        + "".join(f"{base} {value:.8g} {rise:.8g} {fix:d}\n" for base, value, rise, fix in rows),
    }


def _rows(values: Iterable[float]) -> str:
    fields = [f"{round(value, 8) + 0.0:13.8f}" for value in values]
    return "".join("".join(fields[at : at + 5]) + "\n" for at in range(0, len(fields), 5))


if __name__ == "__main__":
    for name, text in example_files().items():
        deck_path("inver").with_name(name).write_text(text)
