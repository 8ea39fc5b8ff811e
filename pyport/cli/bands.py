"""Running a deconvolution, and saying so if it has lost the band of its input."""

import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from pyport.cli.options import Job

if TYPE_CHECKING:
    from pyport.io.source import Source
    from pyport.streaming.steps import Step

_TRACES = 48


def run_checked(
    job: Job, source: "Source", step: "Step", *, inputs: Iterable[Path | None] = ()
) -> None:
    """Stream IN through a step into OUT, and compare the spectra of a few of the traces."""
    from pyport.cli.running import run, sample
    from pyport.decon.bands import lost_band

    # A pipe's traces are gone once they have been written.
    before = sample(source, _TRACES)
    run(job, source, step, inputs=inputs)
    before = before.take(before.live)
    if len(before.data) and (lost := lost_band(before.data, step(before).data, source.interval())):
        warnings.warn(
            f"the output has lost the band of {lost[0]:.0f} to {lost[1]:.0f} Hz, which held most "
            "of the input's energy; unless that was noise, compare the two with --plot",
            stacklevel=2,
        )
