"""Renders a PLOT file, the record of a pen plotter's moves."""

import cmath
import math
from dataclasses import dataclass, field

import numpy as np
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

_FONT = FontProperties(family="monospace")
_MARGIN = 0.2
_PAGE_WIDTH = 24.0


@dataclass
class _Frame:
    """One picture on the roll of paper. Points are complex numbers, in inches."""

    strokes: list[list[complex]] = field(default_factory=list)
    letters: list[Path] = field(default_factory=list)

    def write(self, at: complex, height: float, angle: float, text: str, align: float = 0) -> None:
        if text.strip():
            # Capitals are 0.73 of the font size high, and every letter 0.6 wide.
            size = height / 0.73
            outline = TextPath((-align * 0.6 * size * len(text), 0), _plain(text), size, _FONT)
            placing = Affine2D().rotate_deg(angle).translate(at.real, at.imag)
            self.letters.append(outline.transformed(placing))

    def axis(self, origin: complex, record: str) -> None:
        *numbers, label = (record[4:] + " ").split(None, 7) + [""] * (len(record.split()) < 9)
        x, y, length, angle, first, gain, side = map(float, numbers)
        start, along = origin + complex(x, y), cmath.rect(1, math.radians(angle))
        out = 1j * along * side
        self.strokes.append([start, start + length * along])
        for inch in range(int(length) + 1):
            at = start + inch * along
            self.strokes.append([at, at + 0.07 * out])
            value = f"{round(first + inch * gain, 12):.4g}"
            self.write(at + (0.17 - 0.05 * side) * out, 0.1, angle, value, 0.5)
        middle = start + length / 2 * along + (0.4 - 0.06 * side) * out
        self.write(middle, 0.12, angle, label.strip(), 0.5)

    def paths(self) -> tuple[Path, Path]:
        lines = [Path(np.array(each).view(float).reshape(-1, 2)) for each in self.strokes]
        return Path.make_compound_path(*lines), Path.make_compound_path(*self.letters)


def render_plot(text: str) -> Figure:
    """Draw the record at true size. The roll is cut between pictures and laid out in rows."""
    placed, x, top, tallest, widest = [], 0.0, 0.0, 0.0, 1.0
    for frame in _frames(text):
        paths = frame.paths()
        points = np.vstack([np.asarray(path.vertices) for path in paths])
        low, high = points.min(axis=0) - _MARGIN, points.max(axis=0) + _MARGIN
        width, height = high - low
        if x and x + width > _PAGE_WIDTH:
            x, top, tallest = 0.0, top - tallest, 0.0
        placed.append((paths, Affine2D().translate(x - low[0], top - high[1])))
        x, tallest = x + width, max(tallest, height)
        widest = max(widest, x)
    depth = max(tallest - top, 1.0)
    shrink = min(1.0, 2 * _PAGE_WIDTH / max(widest, depth))
    figure = Figure(figsize=(widest * shrink, depth * shrink))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, widest), ylim=(-depth, 0))
    axes.set_axis_off()
    for (lines, letters), shift in placed:
        axes.add_artist(PathPatch(lines.transformed(shift), fill=False, linewidth=0.6))
        axes.add_artist(PathPatch(letters.transformed(shift), color="black", linewidth=0))
    return figure


def _frames(text: str) -> list[_Frame]:
    frames, origin, pen, drawing = [_Frame()], 0j, 0j, False
    for record in text.splitlines():
        frame = frames[-1]
        if record.startswith("AXIS"):
            frame.axis(origin, record)
        elif record.startswith("TEXT"):
            x, y, height, angle = map(float, record[4:52].split())
            frame.write(origin + complex(x, y), height, angle, record[53:])
        else:
            x, y, code = map(float, record[4:].split())
            target = origin + complex(x, y)
            if abs(code) == 2:
                if not drawing:
                    frame.strokes.append([pen])
                frame.strokes[-1].append(target)
            pen, drawing = target, code == 2
            if code < 0:
                origin = target
                # An origin to the right of where every line began starts a new picture.
                if frame.strokes and x > 0 and all(s[0].real < pen.real for s in frame.strokes):
                    frames.append(_Frame())
    return [frame for frame in frames if frame.strokes or frame.letters]


def _plain(text: str) -> str:
    return text.replace("$", r"\$")
