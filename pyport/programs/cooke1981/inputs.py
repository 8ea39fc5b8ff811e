"""The menu and the four input files of INVER."""

from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.inversion.iteration import first_step
from pyport.inversion.listing import Setup, State, profile
from pyport.io.reals import parse_real
from pyport.io.tables.parser import parse_table
from pyport.programs.answers import Answers
from pyport.programs.job import Job

MAX_SAMPLES, MAX_LAYERS, MAX_WAVELET, MAX_DOUBLET = 220, 50, 100, 30
# These keep every number inside its printed field.
_LARGEST_AMPLITUDE, _LARGEST_IMPEDANCE = 1e6, 1e8


@dataclass(frozen=True)
class InverDeck:
    """Everything that INVER reads."""

    title: str
    iterations: int
    print_all: bool
    setup: Setup
    guess: State


def read(job: Job) -> InverDeck:
    """Read the menu (the listing's MENUA), then INVTES, CONV2, NOPER and INITIAL."""
    title, interfaces, trace = _trace(job)
    menu = job.answers()
    iterations = menu.integer("the most iterations", 1, 9999)
    print_all = menu.yes("whether to print every iteration")
    trip = menu.real("the correction that moves a boundary, in samples,", 0.0, 100.0) or 0.2
    solve = {name for name in ("phase", "wavelet") if menu.yes(f"whether to solve for the {name}")}
    dt, shape, wavelet = _wavelet(job, solve)
    scale, slope = menu.reals(2, "the scale and its change per sample")
    ends = np.array([scale + slope, scale + slope * len(trace)]) * np.sign(scale + slope)
    if not 1e-6 <= ends.min() <= ends.max() <= _LARGEST_AMPLITUDE:
        raise menu.refuse("a scale of one sign, from 1e-6 to 1e6 in size, throughout the trace")
    for name in ("scale", "scale_slope", "gradient"):
        if menu.yes(f"whether to solve for the {name.replace('_', ' ')}"):
            solve.add(name)
    menu.finish()
    doublet, delay = _doublet(job)
    table = _guess(job, len(trace))
    setup = Setup(
        trace=trace,
        dt=dt,
        interfaces=interfaces,
        wavelet=wavelet,
        doublet=doublet,
        doublet_delay=delay,
        fixed=table[:, 3] > 0,
        solve=frozenset(solve),
        band=(shape[0], shape[3]),
        trip=trip,
    )
    bases, shape = table[:, 0].astype(np.intp), np.append(shape, [scale, slope])
    guess = State(bases, table[:, 1:3].T, shape, np.zeros(len(bases) - 1))
    values = profile(bases, guess.layers, len(trace))
    if (bad := (values < 0.01) | (values > _LARGEST_IMPEDANCE)).any():
        raise InputError(
            f"INITIAL: expected impedances from 0.01 to 1e8, but interval "
            f"{np.searchsorted(bases, bad.argmax() + 1) + 1} has {values[bad][0]:g} "
            f"at sample {bad.argmax() + 1}"
        )
    return InverDeck(title, iterations, print_all, setup, first_step(setup, guess).state)


def _trace(job: Job) -> tuple[str, int, Doubles]:
    text = job.read("INVTES", "it holds the trace")
    head, _, rest = text.partition("\n")
    words = head.replace(",", " ").replace(";", " ").split()
    title = "UNTITLED"
    if words and parse_real(words[0]) is None:
        # A blank line in its place keeps the line numbers of messages right.
        title, text = head.strip().encode("ascii", "replace").decode()[:72], "\n" + rest
    lines = Answers(text, "INVTES")
    interfaces, samples = lines.reals(2, "the numbers of interfaces and samples")
    if interfaces % 1 or samples % 1 or not 1 <= interfaces < samples <= MAX_SAMPLES:
        raise lines.refuse(f"at most {MAX_SAMPLES} samples, and fewer interfaces, at least one")
    trace = _series(job, "INVTES", lines, int(samples), f"{title}\n")
    return title, int(interfaces), trace


def _wavelet(job: Job, solve: set[str]) -> tuple[float, Doubles, Doubles]:
    lines = Answers(job.read("CONV2", "it holds the wavelet"), "CONV2")
    points, dt, *shape = lines.reals(8, "points, interval, four corners, phase and high gain")
    if points % 1 or not 1 <= points <= MAX_WAVELET or not 1e-5 <= dt <= 0.1:
        raise lines.refuse(f"1 to {MAX_WAVELET} points, and an interval of 1e-5 to 0.1 s")
    if np.abs(shape).max() > 1e5:
        raise lines.refuse("corners, phase and high gain of at most 1e5")
    if solve and (np.diff([0.0, *shape[:4], 0.5 / dt + 0.01]) < 0.01 - 1e-9).any():
        raise lines.refuse(f"corners that rise from above 0 to at most {0.5 / dt:g} Hz")
    if solve and shape[5] < 0.01:
        raise lines.refuse("a high gain of at least 0.01")
    if "phase" in solve and 0 < abs(shape[4]) < 1e-6:
        raise lines.refuse("a phase of 0, or of at least 1e-6 degrees in size")
    return dt, np.array(shape), _series(job, "CONV2", lines, int(points))


def _doublet(job: Job) -> tuple[Doubles, int]:
    lines = Answers(job.read("NOPER", "it holds the doublet"), "NOPER")
    points, delay = lines.reals(2, "the doublet's points and delay")
    if points % 1 or delay % 1 or not 0 <= delay < points <= MAX_DOUBLET:
        raise lines.refuse(f"1 to {MAX_DOUBLET} points, and a whole delay that lies among them")
    return _series(job, "NOPER", lines, int(points)), int(delay)


def _series(job: Job, name: str, lines: Answers, count: int, head: str = "") -> Doubles:
    values = np.array(lines.reals(count, "samples"))
    lines.finish()
    if (peak := np.abs(values).max()) > _LARGEST_AMPLITUDE:
        raise InputError(f"{name}: expected samples of at most 1e6 in size, found {peak:g}")
    job.stage(name, head + lines.transcript)
    return values


def _guess(job: Job, samples: int) -> Doubles:
    """Return a row for each interval: last sample, impedance, gradient, and 1 if it is fixed."""
    given = parse_table(job.read("INITIAL", "it holds the guess"), "INITIAL", min_columns=2).values
    if given.shape[1] > 4 or not 2 <= len(given) <= MAX_LAYERS:
        raise InputError(
            f"INITIAL: expected 2 to {MAX_LAYERS} rows of last sample, impedance, and optionally "
            f"gradient and fixed; found {len(given)} rows of {given.shape[1]}"
        )
    table = np.pad(given, ((0, 0), (0, 4 - given.shape[1])))
    bases, last = table[:, 0], np.arange(len(table)) == len(table) - 1
    faults = {
        "a whole last sample, after that of the interval above": (np.diff(bases, prepend=0) < 1)
        | (bases % 1 != 0),
        f"the last interval alone to end at sample {samples}": (bases == samples) != last,
        "a gradient of at most 1e6 in size": np.abs(table[:, 2]) > _LARGEST_AMPLITUDE,
        "0 or 1 for fixed": ~np.isin(table[:, 3], (0, 1)),
    }
    for expected, bad in faults.items():
        if bad.any():
            found = " ".join(f"{value:g}" for value in given[bad.argmax()])
            raise InputError(
                f"INITIAL, interval {bad.argmax() + 1}: expected {expected}, found {found!r}"
            )
    rows = "".join(f"{a!r} {b!r} {c!r} {d:.0f}\n" for a, b, c, d in table.tolist())
    job.stage("INITIAL", f"{len(table)}\n{rows}")
    return table
