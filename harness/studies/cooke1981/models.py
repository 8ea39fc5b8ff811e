"""Stand-in earths. Cooke drew his models and gave none of their numbers."""

import numpy as np

from pyport._checks import Doubles
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Trapezoid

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


ONE_REFLECTOR = layers([100], [16, 24])
THREE_LAYERS = layers([70, 130], [16, 24, 19])
THREE_LAYER_GUESS = layers([74, 126], [16, 20, 17])
# Contrasts this strong give a multiple of over a tenth of the primaries.
STRONG_LAYER = layers([40, 90], [16, 44, 14])
GRADED = layers([40, 80, 160, 200], [16, 22, 17, 27, 20], [0, 0, 50, 0, 0])
GRADED_GUESS = layers([44, 78, 156, 202], [16, 20, 16, 20, 16])
# Its multiples arrive at the published 180 and 275 ms.
RINGING = layers([60, 120, 215], [16, 40, 17, 38])
RINGING_GUESS = layers([62, 116, 182, 212, 278], [16, 30, 20, 18, 30, 33])
# The hard bed's multiple arrives at 200 ms with the sign of the gas sand's top.
_GRADES: list[float] = [0, 0, 4, 0, 4, 0]
WITH_GAS = layers([60, 130, 200, 220, 260], [16, 36, 18, 14, 18.4, 23], _GRADES)
WITHOUT_GAS = layers([60, 130, 200, 220, 260], [16, 36, 18, 18.28, 18.36, 23], [0, 0, 4, 4, 4, 0])
GAS_GUESS = layers([62, 128, 202, 220, 258], [16, 32, 19, 16, 19, 23])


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
