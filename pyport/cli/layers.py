"""``seisport synth`` and ``invert``: from layers to traces, and back."""

import contextlib
import statistics
import warnings
from collections.abc import Generator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, BinaryIO

import typer

from pyport.cli.options import Job, Output, flag, numbers, option
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport._checks import Doubles
    from pyport.inversion.model import BlockyModel
    from pyport.inversion.source import Trapezoid
    from pyport.io.inverting import Inverted, Inverter
    from pyport.io.source import Block

Multiples = StrEnum("Multiples", ["none", "internal", "surface"])

_CORNERS = "F1,F2,F3,F4"
_TAIL = 0.2
_MOST_SAMPLES = 2**16


@dataclass(kw_only=True)
class Earth:
    """A well or a table of layers, and how to read it."""

    source: Annotated[Path, typer.Argument(metavar="IN", help="A LAS file or a table of layers.")]
    time_depth: Annotated[
        Path | None,
        option("FILE", "A checkshot survey: depth as in the log (m), and two-way time (s)."),
    ] = None
    replacement_velocity: Annotated[
        float | None,
        option("M/S", "From depth 0 to the top of the sonic log. Default: its first value."),
    ] = None
    sonic: Annotated[str | None, option("CURVE", "The sonic's mnemonic, if unusual.")] = None
    density: Annotated[str | None, option("CURVE", "The density's mnemonic, if unusual.")] = None
    depth_unit: Annotated[str | None, option("UNIT", "Override the log's: m or ft.")] = None
    sonic_unit: Annotated[str | None, option("UNIT", "Override: us/ft, us/m, m/s...")] = None
    density_unit: Annotated[str | None, option("UNIT", "Override: g/cc or kg/m3.")] = None

    def in_time(self, dt: float, length: float | None) -> "tuple[Doubles, BlockyModel | None]":
        """Return impedance from time 0, and the layers if IN is a table."""
        import numpy as np

        from pyport.io.models import read_model, read_time_depth
        from pyport.io.reading import is_las

        if not is_las(self.source):
            if given := [key for key, value in vars(self).items() if value and key != "source"]:
                raise InputError(f"--{given[0].replace('_', '-')} applies only to a LAS file")
            model = read_model(self.source)
            return model.sample(dt, _samples(length or model.tops[-1] + _TAIL, dt)), model
        from pyport.io.las import read_well
        from pyport.wells import well_impedance

        names = ("sonic", "density", "depth_unit", "sonic_unit", "density_unit")
        values = well_impedance(
            read_well(self.source, **{name: getattr(self, name) for name in names}),
            dt,
            replacement_velocity=self.replacement_velocity,
            time_depth=read_time_depth(self.time_depth) if self.time_depth else None,
        )
        samples = _samples(length or (len(values) - 1) * dt + _TAIL, dt)
        return np.pad(values, (0, samples), "edge")[:samples], None


def _samples(length: float, dt: float) -> int:
    samples = round(length / dt) + 1
    if not 2 <= samples <= _MOST_SAMPLES:
        raise InputError(
            f"{length:g} s at --dt {dt:g} is {samples} samples; expected 2 to {_MOST_SAMPLES}. "
            "Times are in seconds"
        )
    return samples


def _wavelet(text: str, phase: float, dt: float) -> "Trapezoid | Doubles":
    """Return a trapezoid, or a file's samples with time zero in the middle."""
    import numpy as np

    from pyport.inversion.source import Trapezoid
    from pyport.io.wavelets import read_wavelet
    from pyport.wavelets.trapezoid import require_band

    if "," in text and not Path(text).exists():
        f1, f2, f3, f4 = numbers("--wavelet", text, _CORNERS)
        require_band("--wavelet", (f1, f2, f3, f4), dt)
        return Trapezoid((f1, f2, f3, f4), phase)
    if phase:
        raise InputError("--phase applies to a trapezoid, not to a wavelet from a file")
    values, origin = read_wavelet(Path(text), dt)
    after = len(values) - 1 - origin
    return np.pad(values, (max(after - origin, 0), max(origin - after, 0)))


Phase = Annotated[float, option("DEGREES", "Rotate the trapezoid's phase; 180 reverses polarity.")]


def synth(
    earth: Earth,
    output: Output,
    dt: Annotated[float, option("S", "The sample interval in seconds.")] = 0.004,
    wavelet: Annotated[
        str | None,
        option(
            f"{_CORNERS}|FILE",
            "A zero-phase trapezoid in hertz that peaks at 1, or a file of time and amplitude. "
            "Match the spectrum of the data. Default: 5,10,60,80, scaled down above 4 ms.",
        ),
    ] = None,
    phase: Phase = 0.0,
    length: Annotated[
        float | None, option("S", "The last time. Default: 0.2 s past the deepest boundary.")
    ] = None,
    multiples: Annotated[
        Multiples,
        typer.Option(help="Primaries alone, with internal multiples, or with a free surface too."),
    ] = Multiples.internal,
    impedance: Annotated[
        bool, flag("--impedance", "Write the impedance in time instead of the trace.")
    ] = False,
) -> None:
    """Make a synthetic trace from a well log or a table of layers.

    A table has the columns thickness,velocity,density (or depth for thickness), or those of
    `invert`: top,impedance. A rise in impedance gives a peak.
    """
    from pyport._checks import require_positive
    from pyport.cli.running import outputs, picture_bytes, report, write_trace

    require_positive(dt=dt, length=1.0 if length is None else length)
    wavelet = wavelet or ",".join(f"{f * min(1.0, 0.004 / dt):g}" for f in (5, 10, 60, 80))
    with outputs(output, [earth.source, earth.time_depth, Path(wavelet)]) as files:
        values, model = earth.in_time(dt, length)
        trace = _synthetic(values, model, _wavelet(wavelet, phase, dt), dt, multiples)
        like = write_trace(output, files, values if impedance else trace, dt)
        if output.plot:
            from pyport.plotting.curves import Curve, plot_curves

            times = [dt * index for index in range(like.samples)]
            before = Curve(earth.source.name, times, values, y_label="Impedance")
            figure = plot_curves([before, Curve("Synthetic trace", times, trace)])
            files[output.plot].write(picture_bytes(figure, output.plot))
    report(output, like)


def _synthetic(
    values: "Doubles",
    model: "BlockyModel | None",
    wavelet: "Trapezoid | Doubles",
    dt: float,
    multiples: Any,
) -> "Doubles":
    from pyport.inversion.forward import blocky_synthetic
    from pyport.inversion.source import Trapezoid
    from pyport.wavelets.trapezoid import trapezoid_wavelet
    from pyport.wells import impedance_synthetic

    # The model that `invert` fits, which keeps tops between samples.
    if model is not None and multiples == Multiples.internal:
        return blocky_synthetic(model, wavelet, dt, len(values))
    if isinstance(wavelet, Trapezoid):
        wavelet = trapezoid_wavelet(wavelet.corners, dt, 2 * dt * len(values), phase=wavelet.phase)
    return impedance_synthetic(values, wavelet, multiples=multiples)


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
            f"{_CORNERS}|FILE",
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
    from pyport.io.inverting import invert_runs

    source = open_job(job)
    settings = {"max_layers": max_layers, "spread": spread, "max_iterations": max_iterations}
    inputs = [job.source, prior.guess, Path(wavelet), Path(prior.background)]
    tally = _Tally(source.count > 1)
    with outputs(job, inputs, model_out) as files, progress("Inverting", source.count) as advance:
        dt = source.interval()
        inverter = _inverter(prior, _wavelet(wavelet, phase, dt), dt, settings).calibrated(source)
        runs = invert_runs(inverter, source, job.workers, job.scheduler, advance)
        blocks = tally.blocks(runs, files[model_out] if model_out else None)
        write_blocks(job, files, source, source, blocks, scale="value", unit="Impedance")
    report(job, source)
    tally.report(inverter, prior.solve or "")


def _inverter(
    prior: Prior, wavelet: "Trapezoid | Doubles", dt: float, settings: dict[str, Any]
) -> "Inverter":
    from pyport.io.inverting import Inverter, smooth_trend
    from pyport.io.models import read_model
    from pyport.io.reading import open_traces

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
