"""PLOTV1, PLOTV2 and PLOTV3: the pen plots of the products and records."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.programs.handley1978.files import (
    DOWN,
    IMAGINARY,
    POINTS,
    REAL,
    UP,
    WEIGHTED_IMAGINARY,
    WEIGHTED_REAL,
    Constants,
    prompts,
    read_constants,
    read_values,
)
from pyport.programs.handley1978.generators import NOFL10_POINTS
from pyport.programs.job import TERMINAL, Files, Job, Program
from pyport.programs.plotter import NEW_ORIGIN, PLOT_FILE, Plotter


@dataclass(frozen=True)
class Page:
    """What one plot shows: whole products, and records cut to ``seconds``."""

    constants: Constants
    seconds: float
    series: dict[str, Doubles]


def normalised(values: Doubles) -> Doubles:
    """Scale to a peak of 1, leaving a flat series alone (NORMAL)."""
    return values / (float(np.abs(values).max()) or 1.0)


def draw_upward(
    plotter: Plotter, origin: tuple[float, float], values: Doubles, inches: float = 7.0
) -> None:
    """Move the origin, and draw a record up the page from it (UPWARD)."""
    plotter.move(*origin, NEW_ORIGIN)
    plotter.line(values, np.arange(len(values)) * inches / len(values))


def _axis(
    plotter: Plotter,
    start: complex,
    inches: float,
    angle: float,
    span: float,
    first_frequency: float | None = None,
) -> None:
    """Draw an axis of ``span`` seconds, or hertz from ``first_frequency`` (AXES)."""
    along = cmath.rect(1.0, math.radians(angle))

    def stroke(*offsets: complex) -> None:
        points = start + along * np.array(offsets)
        plotter.line(points.real, points.imag)

    def letter(text: str, centre: float, drop: float) -> None:
        corner = start + along * complex(centre - 0.04 * len(text), -drop)
        plotter.text(corner.real, corner.imag, 0.1, text, angle)

    stroke(0, inches)
    every, unit = 1 if first_frequency is None else 5, 1
    while inches / span * unit * every < 0.5:
        unit *= 2
    for tick in range(int(span / unit + 1e-4) + 1):
        value, place = tick * unit, tick * unit * inches / span
        stroke(place, place - 0.05j)
        if first_frequency is None:
            letter(f"{value:.1f}", place, 0.2)
        elif tick % every == 0:
            letter(f"{first_frequency + value:.0f}", place, 0.2)
    title = "RECORD TIME (SEC)" if first_frequency is None else "INSTANTANEOUS FREQUENCY"
    letter(title, inches / 2, 0.38)


def _read(job: Job, products: tuple[str, ...], records: tuple[str, ...]) -> Page:
    answers = job.answers()
    seconds = answers.real("the seconds of record to plot", 0, 1e9)
    # PLOTV1's arrays are one shorter than the others', and it rounds the rate in another order.
    is_first = records == (REAL,)
    constants = read_constants(job, NOFL10_POINTS - is_first)
    rate = constants.size / (constants.last / constants.high) if is_first else constants.record_rate
    count = int(seconds * rate)
    if not 2 <= count <= POINTS:
        raise answers.refuse(
            f"{2.01 / rate:.4g} to {POINTS / rate:.4g} seconds, since the record holds "
            f"{POINTS} points"
        )
    answers.finish()
    series = {name: read_values(job, name, constants.last + 1) for name in products}
    series |= {name: read_values(job, name, POINTS)[:count] for name in records}
    return Page(constants, seconds, series)


def _finish(plotter: Plotter) -> Files:
    return {PLOT_FILE: plotter.finish(), TERMINAL: prompts(["SECONDS OF DATA ON PLOT"])}


def _one_sweep(page: Page) -> Files:
    up, record = page.series[UP], page.series[REAL]
    # The listing scales only as many points of the record as the product has.
    record = np.concatenate([normalised(record[: len(up)]), record[len(up) :]])
    plotter = Plotter()
    _axis(plotter, 4.5j, 9.0, 0.0, page.constants.high, 0.0)
    plotter.line(0.0, [1.0, 8.0])
    plotter.move(0.0, 6.0, NEW_ORIGIN)
    plotter.line(np.arange(len(up)) * 9.0 / len(up), normalised(up))
    _axis(plotter, -5j, 9.0, 0.0, page.seconds)
    plotter.move(0.0, -3.5, NEW_ORIGIN)
    plotter.line(np.arange(len(record)) * 9.0 / len(record), record)
    return _finish(plotter)


def _two_sweeps(page: Page) -> Files:
    plotter = Plotter()
    _axis(plotter, 8.75 + 1j, 7.0, 90.0, page.seconds)
    _axis(plotter, 5 + 1j, 7.0, 90.0, page.constants.high, 0.0)
    # The listing starts this axis at -50 Hz whatever the band.
    _axis(plotter, 2.5 + 1j, 7.0, 90.0, page.constants.high, -50.0)
    plotter.line([0.0, 8.75], 1.0)
    for shift, product in ((1.25, page.series[DOWN][::-1]), (2.5, page.series[UP])):
        plotter.move(shift, 0.0, NEW_ORIGIN)
        plotter.line(-normalised(product), np.linspace(1.0, 8.0, len(product)))
    draw_upward(plotter, (2.25, 1.0), -normalised(page.series[REAL]))
    draw_upward(plotter, (1.75, 0.0), normalised(page.series[IMAGINARY]))
    return _finish(plotter)


def _record(page: Page) -> Files:
    real, imaginary = page.series[WEIGHTED_REAL], page.series[WEIGHTED_IMAGINARY]
    plotter = Plotter()
    _axis(plotter, 8.75 + 1j, 7.0, 90.0, page.seconds)
    plotter.line([0.0, 8.75], 1.0)
    draw_upward(plotter, (2.0, 1.0), -normalised(real))
    draw_upward(plotter, (2.0, 0.0), normalised(imaginary))
    draw_upward(plotter, (2.75, 0.0), -2 * normalised(real - imaginary))
    return _finish(plotter)


PLOTV1 = Program(lambda job: _read(job, (UP,), (REAL,)), _one_sweep)
PLOTV2 = Program(lambda job: _read(job, (UP, DOWN), (REAL, IMAGINARY)), _two_sweeps)
PLOTV3 = Program(lambda job: _read(job, (), (WEIGHTED_REAL, WEIGHTED_IMAGINARY)), _record)
