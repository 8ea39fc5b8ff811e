"""Stand-in earths, since Cooke gave none of his models' numbers, and INVER's files for them.

``python -m harness.studies.cooke1981.inputs`` rewrites the embedded example.
"""

from collections.abc import Iterable

import numpy as np

from harness.studies.fixtures import deck_path
from pyport.arrays import Doubles
from pyport.inversion import listing
from pyport.inversion.listing import Setup, State
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Trapezoid, trapezoid_samples

DT = 0.002
SEED = 1981
WAVELET = Trapezoid((5.0, 10.0, 60.0, 80.0))
# The time from that wavelet's peak to its first zero.
HALF_LOBE = 0.0065


def layers(
    tops: list[float], impedances: list[float], gradients: list[float] | None = None
) -> BlockyModel:
    """Build a model from the later tops in milliseconds, and thousands of g/cm3 ft/s."""
    slopes = None if gradients is None else 1e3 * np.array(gradients)
    return BlockyModel(1e-3 * np.array([0.0, *tops]), 1e3 * np.array(impedances), slopes)


THREE_LAYERS = layers([70, 130], [16, 24, 19])
THREE_LAYER_GUESS = layers([74, 126], [16, 20, 17])
GRADED = layers([40, 80, 160, 200], [16, 22, 17, 27, 20], [0, 0, 50, 0, 0])
GRADED_GUESS = layers([44, 78, 156, 202], [16, 20, 16, 20, 16])
# Its multiples arrive at the published 180 and 275 ms.
RINGING = layers([60, 120, 215], [16, 40, 17, 38])


def random_case(seed: int, samples: int = 220) -> tuple[BlockyModel, BlockyModel]:
    """Return an earth of 3 to 8 boundaries, and a guess with each up to half a lobe away.

    Tops lie on samples, as INVER needs, at least three half lobes apart. Impedance changes by
    6% to 49% at each. The guess has only the sign of each change right.
    """
    random = np.random.default_rng(seed)
    count, least = int(random.integers(3, 9)), 3 * HALF_LOBE + DT
    gaps = least + random.dirichlet(np.ones(count + 1)) * (samples * DT - (count + 1) * least)
    tops = np.append(0.0, np.rint(np.cumsum(gaps[:-1]) / DT) * DT)
    changes = random.uniform(0.06, 0.4, count) * random.choice([-1, 1], count)
    shifts = np.append(0.0, random.uniform(-HALF_LOBE, HALF_LOBE, count))
    return (
        BlockyModel(tops, stepped(changes)),
        BlockyModel(tops + shifts, stepped(0.2 * np.sign(changes))),
    )


def stepped(changes: Doubles) -> Doubles:
    """Return impedances from 16,000 down, given the change of the logarithm at each boundary."""
    return np.asarray(16000.0 * np.exp(np.append(0.0, np.cumsum(changes))))


def errors(found: BlockyModel, earth: BlockyModel) -> tuple[float, float]:
    """Return the worst error of impedance in percent, and of a top in samples."""
    return (
        100.0 * float(np.abs(found.impedances / earth.impedances - 1.0).max()),
        float(np.abs(found.tops - earth.tops).max()) / DT,
    )


def recovered(found: BlockyModel, earth: BlockyModel) -> bool:
    """Tell whether impedances are within 0.5% and tops within a tenth of a sample."""
    impedance, top = errors(found, earth)
    return impedance <= 0.5 and top <= 0.1


DECK = "inver.deck"


def example() -> tuple[Setup, State]:
    """Return the stand-in for figure 16: five layers, one with a gradient."""
    samples, source = 130, WAVELET
    wavelet = trapezoid_samples(source, DT, 99)
    shape = np.array([*source.corners, 0.0, 1.0, 1.0, 0.0])
    earth, guess = (
        State(
            bases=np.append(np.rint(model.tops[1:] / DT) + 1, samples).astype(np.intp),
            layers=np.array([model.impedances, model.gradients * DT]),
            shape=shape,
            pulls=np.zeros(4),
        )
        for model in (GRADED, GRADED_GUESS)
    )
    response = listing.impulse_response(
        listing.profile(earth.bases, earth.layers, samples), samples - 1
    )
    setup = Setup(
        trace=listing.fold(response, wavelet),
        dt=DT,
        interfaces=samples - 1,
        wavelet=wavelet,
        doublet=listing.doublet_for(wavelet),
        doublet_delay=14,
        fixed=GRADED.fixed,
        solve=frozenset({"gradient"}),
        band=(shape[0], shape[3]),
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
