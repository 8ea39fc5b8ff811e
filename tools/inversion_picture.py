"""Draw docs/inversion.png: the first earth of the section race, and its inversions."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from harness.studies.cooke1981.benchmarks import sections

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "inversion.png"


def draw() -> Figure:
    """Draw the traces, the earth and both inversions, with multiples."""
    given = sections.surveys("internal")[0]
    ours = sections.at_defaults(given, "internal")
    theirs = sections.pylops_blocky(given, sections.PYLOPS_WEIGHTS["internal"])
    impedances = {
        "The generated earth": given.impedance,
        f"invert_section: error {given.error(ours):.1%}": ours,
        f"PyLops, tuned: error {given.error(theirs):.1%}": theirs,
    }
    figure = Figure(figsize=(12, 6.5), layout="constrained")
    first, *others = panels = figure.subplots(1, 4, sharey=True)
    count, samples = given.traces.shape
    extent = (0.5, count + 0.5, samples * given.dt, 0.0)
    style: dict[str, Any] = {"aspect": "auto", "extent": extent, "interpolation": "nearest"}
    clip = np.percentile(np.abs(given.traces), 99)
    first.imshow(given.traces.T, "RdBu_r", vmin=-clip, vmax=clip, **style)
    first.set(title="Traces, with multiples and noise", ylabel="Time (s)")
    low, high = np.percentile(given.impedance / 1e6, [1, 99])
    for axes, (title, values) in zip(others, impedances.items(), strict=True):
        image = axes.imshow(values.T / 1e6, vmin=low, vmax=high, **style)
        axes.set_title(title)
    for axes in panels:
        axes.set_xlabel("Trace")
    figure.colorbar(image, ax=others[-1], label="Impedance (10⁶ kg/m²s)")
    return figure


if __name__ == "__main__":
    draw().savefig(PICTURE, dpi=85)
