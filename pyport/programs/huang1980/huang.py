"""HUANG: complex-trace attributes of one Berlage pulse, and of a train of eight."""

import numpy as np

from pyport import attributes
from pyport.arrays import Doubles, Floats
from pyport.programs.huang1980.complex_trace import SHORT_PI, centred, complex_trace
from pyport.programs.job import Files, Program
from pyport.programs.plotter import NEW_ORIGIN, PLOT_FILE, Plotter
from pyport.wavelets.pulses import berlage_pulse

INTERVAL = 0.05
# The later pulses of section 3.4: delay in samples, and size.
ECHOES = ((32, 0.29), (46, -0.24), (78, 0.36), (110, -0.37), (170, 0.2), (196, 0.25), (226, 0.15))
FITTED = slice(27, 338)

# Column, title, height in inches, first value, and gain an inch.
_PANELS = (
    ("signal", "SIGNAL FIGURE", 2.0, -1.5, 1.5),
    ("quadrature", "QUADRATURE SIGNAL", 2.0, -1.5, 1.5),
    ("envelope", "ENVELOPE", 2.0, -1.5, 1.5),
    ("phase", "INSTAN. PHASE BY ARCTAN", 2.0, -4.0, 4.0),
    ("freq_formula", "FREQUENCY BY FORMULA", 2.0, -6.0, 6.0),
    ("cont_phase", "INSTAN. PHASE BY DRUM", 4.0, -4.0, 30.0),
    ("resid_phase", "LEAST SQUARE FITTING(FIRST ORDER)", 2.0, -2.0, 2.0),
    ("freq_drum", "FRE. BY DERIVA DRUM", 2.0, -6.0, 6.0),
    ("polarity", "POLARITY", 2.0, -1.5, 1.5),
)


def pulse_train(
    echoes: tuple[tuple[int, float], ...], samples: int = 512, dt: float = INTERVAL
) -> tuple[Doubles, Doubles]:
    """Return times, which are 0 at sample 21, and the pulses (DATAIN1 and DATAIN2)."""
    steps = np.arange(samples, dtype=np.float64) - 20
    delays, sizes = np.array([(0, 1.0), *echoes]).T
    return dt * steps, sizes @ berlage_pulse(dt * (steps - delays[:, None]), SHORT_PI / np.pi)


def curves(echoes: tuple[tuple[int, float], ...]) -> dict[str, Floats]:
    """Return HUANG's curves by column name. The residual phase is NaN outside its fit."""
    times, trace = pulse_train(echoes)
    signal = complex_trace(trace)
    demeaned, amplitude = centred(trace), attributes.envelope(signal)
    phase = attributes.continuous_phase(signal)
    residual = np.full(len(trace), np.nan)
    residual[FITTED] = attributes.remove_line(phase, FITTED)[FITTED]
    return {
        "t": times,
        "signal": trace,
        "demeaned": demeaned,
        "real": signal.real,
        "quadrature": signal.imag,
        "envelope": amplitude,
        "phase": attributes.instantaneous_phase(signal),
        "cont_phase": phase,
        "resid_phase": residual,
        "freq_formula": attributes.quotient_frequency(signal, INTERVAL),
        "freq_drum": attributes.instantaneous_frequency(signal, INTERVAL),
        "polarity": attributes.hold_peaks(demeaned, amplitude, 2),
    }


def compute(_: None) -> Files:
    """Return PLOT, and a table of each example's curves."""
    files, plotter = {}, Plotter()
    for number, echoes in enumerate(((), ECHOES), 1):
        columns = curves(echoes)
        lines = [",".join(["i", *columns])]
        for index, row in enumerate(zip(*columns.values(), strict=True), 1):
            cells = ("" if np.isnan(value) else f"{value:.15e}" for value in row)
            lines.append(",".join([str(index), *cells]))
        files[f"huang_datain{number}.csv"] = "\n".join(lines) + "\n"
        for column, title, height, first, gain in _PANELS:
            known = ~np.isnan(columns[column])
            plotter.axis("TIME AXIS", 6.0, 0.0, (-5.0, 5.0), -1)
            plotter.axis("Y AXIS", height, 90.0, (first, gain), 1)
            plotter.text(0.0, height + 0.3, 0.2, title)
            plotter.line([0.0, 6.0, 6.0], [height, height, 0.0])
            plotter.line((columns["t"][known] + 5) / 5, (columns[column][known] - first) / gain)
            plotter.move(7.5, 0.0, NEW_ORIGIN)
    return files | {PLOT_FILE: plotter.finish()}


HUANG = Program(lambda _: None, compute, takes_deck=False)
