"""A pen plotter that records its moves, in the format of the Fortran stand-in's PLOT file."""

import numpy as np
from numpy.typing import ArrayLike

PLOT_FILE = "PLOT"
PEN_DOWN, PEN_UP, NEW_ORIGIN, END = 2, 3, -3, 999


class Plotter:
    """Positions are in inches from the current origin."""

    def __init__(self) -> None:
        self._records: list[str] = []

    def move(self, x: float, y: float, pen: int = PEN_UP) -> None:
        """Move the pen: up, down, or up and making the point the origin."""
        self._records.append(f"PLOT{x:12.3f}{y:12.3f}{pen:5d}")

    def draw(self, x: ArrayLike, y: ArrayLike) -> None:
        """Draw from where the pen is through each point."""
        for across, up in zip(np.ravel(x).tolist(), np.ravel(y).tolist(), strict=True):
            self.move(across, up, PEN_DOWN)

    def line(self, x: ArrayLike, y: ArrayLike) -> None:
        """Lift the pen to the first point and draw through the rest."""
        across, up = np.broadcast_arrays(x, y)
        self.move(across[0], up[0])
        self.draw(across[1:], up[1:])

    def text(self, x: float, y: float, height: float, text: str, angle: float = 0.0) -> None:
        """Letter a text from its lower left corner."""
        self._records.append(f"TEXT{x:12.3f}{y:12.3f}{height:12.3f}{angle:12.3f} {text.rstrip()}")

    def axis(
        self,
        label: str,
        size: float,
        angle: float,
        scale: tuple[float, float],
        side: int,
        start: tuple[float, float] = (0.0, 0.0),
    ) -> None:
        """Draw an axis. ``scale`` is its first value and gain an inch; side -1 is clockwise."""
        place = "".join(f"{value:12.3f}" for value in (*start, size, angle))
        self._records.append(f"AXIS{place}{scale[0]:15.5E}{scale[1]:15.5E}{side:3d} {label}")

    def finish(self) -> str:
        """End the plot and return the file's text."""
        self.move(0.0, 0.0, END)
        return "\n".join(self._records) + "\n"
