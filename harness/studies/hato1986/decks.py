"""Answers and input files for the thesis's simulations on the stand-ins."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from harness.studies.hato1986 import stand_ins
from harness.studies.hato1986.stand_ins import DT, SAMPLES
from pyport._checks import Doubles
from pyport.programs.hato1986.files import series_text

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
    return Model(stand_ins.watergun(), stand_ins.dense_reflectivity(), zero_phase=False)


def sparse_model() -> Model:
    """Return the model of table 7."""
    return Model(stand_ins.klauder(), stand_ins.sparse_reflectivity(), zero_phase=True)


def answers(lines: Iterable[object]) -> str:
    """Write one answer on each line. A tuple is the numbers of one line."""
    rows = (line if isinstance(line, tuple) else (line,) for line in lines)
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def hoprep_deck(model: Model, alpha: float, noise: float) -> str:
    """Make the attenuated trace SEIS.FIL, with a fraction ``noise`` of natural noise."""
    size, points = (SAMPLES, DT), len(model.source)
    return answers(
        [
            *("Y", SOURCE, 2, points, DT),
            *("Y", REFLECTIVITY, (1, *size, 2)),
            *("Y", (D_FILTER_POINTS, DT, *BAND, 1)),
            *("Y", size, (D_FILTER_POINTS, DT)),
            *("Y", size),
            *("Y", size, points, int(not model.zero_phase)),
            "N",
            *("Y", 1, size, ATTENUATION_POINTS, alpha, 1, 0),
            *("Y", (*size, noise)),
        ]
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
