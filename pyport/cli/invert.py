"""``seisport invert``."""

import contextlib
import statistics
import warnings
from collections.abc import Generator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, BinaryIO

from pyport.cli.options import Job, option
from pyport.cli.wavelet import CORNERS, Phase, read_source

if TYPE_CHECKING:
    from pyport.arrays import Doubles
    from pyport.inversion.source import Trapezoid
    from pyport.io.source import Block
    from pyport.streaming.inverting import Inverted, Inverter


@dataclass(kw_only=True)
class Prior:
    """What an inversion starts from."""

    guess: Annotated[
        Path | None,
        option(
            "MODEL.csv",
            "Layers at the first trace, as top,impedance and optionally gradient,fixed. Put each "
            "top within half the wavelet's central lobe. Default: layers are picked from the data.",
        ),
    ] = None
    background: Annotated[
        str,
        option(
            "VALUE|FILE",
            "Without a guess: the first layer's impedance, or a trace of impedance such as "
            "`synth --impedance` writes, which supplies the trend that the band lacks.",
        ),
    ] = "1"
    smoothing: Annotated[
        float, option("S", "The Gaussian that smooths a background file; about 1 / (4 F2).")
    ] = 0.04
    scale: Annotated[
        float | None,
        option(
            "A",
            "The amplitude of a reflection coefficient of 1; negative for reversed polarity. "
            "Default: 1 for data that peak below 1, or else five times a typical peak.",
        ),
    ] = None
    solve: Annotated[
        str | None,
        option(
            "NAMES",
            "More unknowns, from gradient,scale,phase,wavelet. The last three are found on the "
            "first live trace. Gradients that the guess sets are always solved for.",
        ),
    ] = None


def invert(
    prior: Prior,
    job: Job,
    wavelet: Annotated[
        str,
        option(
            f"{CORNERS}|FILE",
            "A zero-phase trapezoid in hertz that peaks at 1, read off the spectrum in `seisport "
            "plot`; or a file of time and amplitude.",
        ),
    ],
    phase: Phase = 0.0,
    model_out: Annotated[
        Path | None, option("MODEL.csv", "Also write the layers, with a trace column for a line.")
    ] = None,
    max_layers: Annotated[
        int | None, option("N", "Fewer are faster and blockier. Default: what the band resolves.")
    ] = None,
    spread: Annotated[
        float | None,
        option("LOG", "How far ln impedance may stray: 0.5 from a guess, 0.1 from a background."),
    ] = None,
    max_iterations: Annotated[int, option("N", "The most for one trace.")] = 100,
) -> None:
    """Invert traces for blocky impedance.

    OUT is impedance in time. A top at time t reflects at time t. Traces give only ratios of
    impedance, so the first layer is fixed unless the model says otherwise. Each trace starts from
    its neighbour's solution.
    """
    from pyport.cli.running import open_job, outputs, progress, report, write_blocks
    from pyport.streaming.inverting import invert_runs

    source = open_job(job)
    settings = {"max_layers": max_layers, "spread": spread, "max_iterations": max_iterations}
    inputs = [job.source, prior.guess, Path(wavelet), Path(prior.background)]
    tally = _Tally(source.count > 1)
    with outputs(job, inputs, model_out) as files, progress("Inverting", source.count) as advance:
        dt = source.interval()
        inverter = _inverter(prior, read_source(wavelet, phase, dt), dt, settings).calibrated(
            source
        )
        runs = invert_runs(inverter, source, job.workers, job.scheduler, advance)
        blocks = tally.blocks(runs, files[model_out] if model_out else None)
        write_blocks(job, files, source, source, blocks, scale="value", unit="Impedance")
    report(job, source)
    tally.report(inverter, prior.solve or "")


def _inverter(
    prior: Prior, wavelet: "Trapezoid | Doubles", dt: float, settings: dict[str, Any]
) -> "Inverter":
    from pyport.io.models import read_model
    from pyport.io.reading import open_traces
    from pyport.streaming.inverting import Inverter, smooth_trend

    guess = read_model(prior.guess) if prior.guess else None
    trend: Doubles | float
    try:
        trend = float(prior.background)
    except ValueError:
        trend = smooth_trend(open_traces(Path(prior.background)), dt, prior.smoothing)
    solve = ["top", "impedance", *(prior.solve.split(",") if prior.solve else [])]
    if guess is not None:
        solve += [f"gradient[{layer}]" for layer in guess.gradients.nonzero()[0]]
    return Inverter(dt, wavelet, guess, trend, prior.scale, tuple(solve), settings)


class _Tally:
    """Takes the models and misfits from the runs on their way to OUT."""

    def __init__(self, by_trace: bool) -> None:
        self.by_trace, self.unconverged = by_trace, 0
        self.misfits: list[float] = []

    def blocks(self, runs: "Generator[Inverted]", file: BinaryIO | None) -> "Generator[Block]":
        from pyport.io.models import model_header, model_rows

        if file:
            file.write(model_header(self.by_trace).encode())
        with contextlib.closing(runs):
            for run in runs:
                self.misfits += run.misfits
                self.unconverged += run.unconverged
                if file:
                    for index, model in run.models.items():
                        rows = model_rows(model, index + 1 if self.by_trace else None)
                        file.write("".join(rows).encode())
                yield run.block

    def report(self, inverter: "Inverter", solved: str) -> None:
        if not self.misfits:
            return
        worst = f" (median; worst {max(self.misfits):.1%})" if len(self.misfits) > 1 else ""
        print(f"Misfit {statistics.median(self.misfits):.1%} of the data's rms{worst}")
        print(f"Scale {inverter.scale:.6g}")
        if "phase" in solved or "wavelet" in solved:
            found: Any = inverter.wavelet
            corners = ",".join(f"{corner:.4g}" for corner in found.corners)
            print(f"Wavelet {corners} Hz, phase {found.phase:.1f} degrees")
        if self.unconverged:
            count = f"{self.unconverged} of {len(self.misfits)} traces"
            warnings.warn(f"{count} did not converge; their best models are kept", stacklevel=2)
