"""The thesis's simulations as decks, on stand-ins for the series that it gives only as plots.

No stand-in is fitted to the thesis's scores.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles, Floats
from pyport.programs.hato1986.files import series_text
from pyport.programs.vax import ran
from pyport.wavelets.sweeps import klauder_wavelet

DT = 0.004
SAMPLES = 256
# The minimum-phase wavelet of figures 1 to 7 has spectra that run well past 100 Hz.
FINE_DT = 0.002
SIGNATURE_POINTS = 64
# The thesis marks two strong events, E1 and E2, at 0.45 and 0.7 s.
EVENTS = (112, 175)
EVENT_SIZES = (0.2, -0.2)
# Table 7's shift of -155 samples suggests that the two reflectors were that far apart.
SPIKES = (50, 205)


def watergun(precursor: float = 0.3, frequency: float = 50.0, decay: float = 0.010) -> Doubles:
    """Return a weak precursor, then an implosion that peaks at 52 ms, the shift in table 4."""
    times = DT * np.arange(SIGNATURE_POINTS)
    cycle = precursor * np.sin(2 * np.pi * times / 0.048) * (np.arange(SIGNATURE_POINTS) < 12)
    return cycle + ringing(times - 0.048, frequency, decay)


def vaporchoc(forerunner: float = 0.2, frequency: float = 60.0, decay: float = 0.006) -> Doubles:
    """Return a small forerunner, 40 ms ahead of the collapse of the steam."""
    times = DT * np.arange(SIGNATURE_POINTS)
    return forerunner * ringing(times, frequency, decay) + ringing(times - 0.040, frequency, decay)


def klauder() -> Doubles:
    """Return 101 points of the autocorrelation of a 10 s sweep from 5 to 65 Hz."""
    return klauder_wavelet(5.0, 65.0, DT, 0.4)


def dense_reflectivity() -> Doubles:
    """Return white Laplace noise of scale 0.03 from RAN's seed 1986, with events of 0.2."""
    centred = ran(1986, SAMPLES) - 0.5
    series: Doubles = -0.03 * np.sign(centred) * np.log1p(-2.0 * np.abs(centred))
    series[list(EVENTS)] = EVENT_SIZES
    return series


def sparse_reflectivity() -> Doubles:
    """Return two equal spikes."""
    return np.isin(np.arange(SAMPLES), SPIKES).astype(np.float64)


def ringing(times: Floats, frequency: float, decay: float) -> Doubles:
    """Return a sine that starts at time zero and falls by 1/e every ``decay`` seconds."""
    after = np.maximum(times, 0.0)
    result: Doubles = np.exp(-after / decay) * np.sin(2 * np.pi * frequency * after)
    return result


# The thesis gives these three, but neither the order of the equations nor the design gate.
D_FILTER_POINTS = 45
BAND = (5.0, 6.0, 60.0, 65.0)
ATTENUATION_POINTS = 32
ORDER = 40

SOURCE, REFLECTIVITY, INVERTED = "STANDIN.SRC", "STANDIN.REF", "STANDIN.INV"
_GATE = (1, SAMPLES, ORDER)
# Each method's number in HODCON's menu, and its answers after the name of its output.
METHODS: dict[str, tuple[int, ...]] = {
    "NO": (0,),
    "SP": (1, *_GATE, 1, 0),
    "SP5": (1, *_GATE, 1, 5),
    "GP": (1, *_GATE, 10, 0),
    "RJ": (4, 0, 0, *_GATE),
    "SH": (6, *_GATE, 0),
}


@dataclass(frozen=True)
class Model:
    """A source and a reflectivity."""

    source: Doubles
    reflectivity: Doubles
    zero_phase: bool

    @property
    def methods(self) -> list[str]:
        """The methods that HODCON allows for this source."""
        return [name for name in METHODS if self.zero_phase or name != "RJ"]

    def files(self) -> dict[str, str]:
        """Return the two input files."""
        label = "# Stand-in data, not Hato's: time (s) and amplitude\n"
        series = {SOURCE: self.source, REFLECTIVITY: self.reflectivity}
        return {name: label + series_text(values, DT) for name, values in series.items()}


def dense_model() -> Model:
    """Return the model of tables 2 to 6."""
    return Model(watergun(), dense_reflectivity(), zero_phase=False)


def sparse_model() -> Model:
    """Return the model of table 7."""
    return Model(klauder(), sparse_reflectivity(), zero_phase=True)


def answers(lines: Iterable[object]) -> str:
    """Write one answer on each line. A tuple is the numbers of one line."""
    rows = (line if isinstance(line, tuple) else (line,) for line in lines)
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def hoprep_answers(*steps: Sequence[object] | None) -> str:
    """Write the answers of each of HOPREP's nine steps. None skips a step."""
    return answers(line for step in steps for line in (["Y", *step] if step else ["N"]))


def hoprep_deck(model: Model, alpha: float, noise: float) -> str:
    """Make the attenuated trace SEIS.FIL, with a fraction ``noise`` of natural noise."""
    size, points = (SAMPLES, DT), len(model.source)
    return hoprep_answers(
        [SOURCE, 2, points, DT],
        [REFLECTIVITY, (1, *size, 2)],
        [(D_FILTER_POINTS, DT, *BAND, 1)],
        [size, (D_FILTER_POINTS, DT)],
        [size],
        [size, points, int(not model.zero_phase)],
        None,
        [1, size, ATTENUATION_POINTS, alpha, 1, 0],
        [(*size, noise)],
    )


def hoafil_deck(alpha: float) -> str:
    """Undo the attenuation of SEIS.FIL."""
    return answers(["SEIS.FIL", INVERTED, SAMPLES, DT, ATTENUATION_POINTS, alpha, 1, 0])


def hodcon_deck(model: Model, trace: str) -> str:
    """Run every method on a trace, into files named STANDIN.method."""
    lines: list[object] = [trace, "DREF.FIL", "SOURCE.FIL", int(not model.zero_phase)]
    lines += [len(model.source), "DFILT.FIL", D_FILTER_POINTS, SAMPLES, DT]
    for name in model.methods:
        number, *rest = METHODS[name]
        lines += [number, f"STANDIN.{name}", *rest, "Y"]
    return answers([*lines[:-1], "N", "N"])


def simulation(
    model: Model, alpha: float, noise: float = 0.0, inverse_alpha: float | None = None
) -> Sequence[tuple[str, str]]:
    """Return the (program, deck) steps of one column of a table."""
    first = ("hoprep", hoprep_deck(model, alpha, noise))
    if inverse_alpha is None:
        return [first, ("hodcon", hodcon_deck(model, "SEIS.FIL"))]
    return [first, ("hoafil", hoafil_deck(inverse_alpha)), ("hodcon", hodcon_deck(model, INVERTED))]


def embedded_files() -> dict[str, str]:
    """Return the embedded decks and their inputs: the middle column of table 4."""
    steps = simulation(dense_model(), 0.05, 0.0, 0.05)
    return {f"{program}.deck": deck for program, deck in steps} | dense_model().files()
