"""``seisport invert``."""

import contextlib
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pyport.cli.options import Job, interval, option
from pyport.cli.wavelet import WAVELET, Phase, TimeZero, read_source
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.io.source import Source
    from pyport.streaming.background import Background
    from pyport.streaming.inverting import LayerInverter, Recording

Method = StrEnum("Method", ["section", "layers"])
MultipleKind = StrEnum("MultipleKind", ["none", "internal"])
Multiples = Annotated[
    MultipleKind,
    typer.Option(
        help="What the traces hold: primaries alone, as most processed stacks do, or also internal "
        "multiples and transmission loss."
    ),
]


@dataclass(kw_only=True)
class SectionOptions:
    """The options of ``--method section``."""

    noise: Annotated[
        float | None,
        option(
            "SHARE",
            "Section: the rms of what should not be fitted, over the data's. More stays nearer to "
            "the background. Default: measured.",
        ),
    ] = None
    blockiness: Annotated[
        float | None, option("FACTOR", "Section: more gives fewer, sharper steps. Default: 1.")
    ] = None
    continuity: Annotated[
        float | None,
        option("FACTOR", "Section: more is smoother along dips; 0 couples nothing. Default: 1."),
    ] = None


@dataclass(kw_only=True)
class LayerOptions:
    """The options of ``--method layers``."""

    guess: Annotated[
        Path | None,
        option(
            "MODEL.csv",
            "Layers at the first trace, as top,impedance and optionally gradient,fixed. Put each "
            "top within half the wavelet's central lobe. Default: layers are picked from the data.",
        ),
    ] = None
    solve: Annotated[
        str | None,
        option(
            "NAMES",
            "Layers: more unknowns, from gradient,scale,phase,wavelet. The last three are found on "
            "the first live trace. Gradients that the guess sets are always solved for.",
        ),
    ] = None
    model_out: Annotated[
        Path | None, option("MODEL.csv", "Also write the layers, with a trace column for a line.")
    ] = None
    max_layers: Annotated[
        int | None, option("N", "Fewer are faster and blockier. Default: what the band resolves.")
    ] = None
    spread: Annotated[
        float | None,
        option(
            "LOG",
            "Layers: how far ln impedance may stray: 0.5 from a guess, 0.1 from a background.",
        ),
    ] = None
    max_iterations: Annotated[
        int | None, option("N", "Layers: the most for one trace. Default: 100.")
    ] = None


def invert(
    section: SectionOptions,
    layers: LayerOptions,
    job: Job,
    wavelet: Annotated[
        str,
        option(
            WAVELET,
            "A file from `seisport tie`, or another of time and amplitude; or a zero-phase "
            "trapezoid or Ricker wavelet in hertz that peaks at 1, read off the spectrum in "
            "`seisport plot`.",
        ),
    ],
    phase: Phase = 0.0,
    time_zero: TimeZero = None,
    scale: Annotated[
        float | None,
        option(
            "A",
            "The amplitude of a reflection coefficient of 1; negative for reversed polarity, and 1 "
            "with a wavelet from `tie`. Default: 1 for data that peak below the wavelet, or else "
            "five times a typical peak.",
        ),
    ] = None,
    background: Annotated[
        str,
        option(
            "VALUE|FILE",
            "Impedance, which supplies the trend that the band lacks: one trace, as `tie` writes, "
            "or one for each trace of IN. A value is a section's level, or the first layer's.",
        ),
    ] = "1",
    smoothing: Annotated[
        float, option("S", "The Gaussian that smooths a background file; about 1 / (4 F2).")
    ] = 0.04,
    method: Annotated[
        Method | None,
        typer.Option(
            help="Default: section if --background is a file and no option of layers is given."
        ),
    ] = None,
    multiples: Multiples = MultipleKind.internal,
    window: Annotated[
        str | None,
        option("T0,T1", "Fit only these record times; the rest of OUT is the background."),
    ] = None,
    synthetic_out: Annotated[
        Path | None, option("FILE", "Also write the traces that the impedance predicts.")
    ] = None,
    residual_out: Annotated[
        Path | None, option("FILE", "Also write IN minus those traces.")
    ] = None,
) -> None:
    """Invert traces for impedance.

    OUT is impedance in time; a step at time t reflects at time t. The section method solves for
    every sample, blocky in time and continuous along dips, and suits field data. The layers method
    finds the tops and impedances of a few distinct layers, each trace starting from its
    neighbour's.
    """
    from pyport.cli.inverted import Tally
    from pyport.cli.running import open_job, outputs, progress, report, write_blocks
    from pyport.io.writing import trace_writer
    from pyport.streaming.inverting import Recording, SectionInverter

    method = _method(method, section, layers, has_file=_number(background) is None)
    source = open_job(job, whole="invert sets one scale for all traces")
    inputs = [job.source, layers.guess, Path(wavelet), Path(background)]
    with contextlib.ExitStack() as stack:
        files = stack.enter_context(
            outputs(job, inputs, layers.model_out, synthetic_out, residual_out)
        )
        dt, trend = source.interval(), _background(background, source, smoothing)
        recording = Recording(
            dt=dt,
            wavelet=read_source(wavelet, phase, dt, time_zero),
            scale=scale,
            multiples="none" if multiples == MultipleKind.none else "internal",
            window=interval("--window", window),
        ).scaled(source)
        inverter = (
            SectionInverter(recording, _given(section))
            if method == Method.section
            else _layer_inverter(layers, recording).calibrated(source, trend)
        )
        synthetic, residual = (
            stack.enter_context(trace_writer(files[path], path, source, job.note)) if path else None
            for path in (synthetic_out, residual_out)
        )
        models = files[layers.model_out] if layers.model_out else None
        tally = Tally(source, inverter.recording, models, synthetic, residual)
        advance = stack.enter_context(progress("Inverting", source.count))
        results = inverter.invert(source, trend, job.workers, job.scheduler, advance)
        write_blocks(
            job, files, source, source, tally.blocks(results), scale="value", unit="Impedance"
        )
    report(job, source)
    for path in filter(None, (synthetic_out, residual_out)):
        print(f"Wrote {path}")
    print(f"Method {method}, multiples {multiples}")
    tally.report(layers.solve or "", guessed=layers.guess is not None)


def _method(
    chosen: Method | None, section: SectionOptions, layers: LayerOptions, has_file: bool
) -> Method:
    """Choose the method, and refuse the options of the other."""
    method = chosen or (Method.section if has_file and not _given(layers) else Method.layers)
    other, options = (
        (Method.layers, layers) if method == Method.section else (Method.section, section)
    )
    if foreign := list(_given(options)):
        flag = foreign[0].replace("_", "-")
        raise InputError(f"--{flag} applies to --method {other}, but the method here is {method}")
    return method


def _given(options: SectionOptions | LayerOptions) -> dict[str, Any]:
    return {name: value for name, value in vars(options).items() if value is not None}


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _background(text: str, source: "Source", smoothing: float) -> "Background | float":
    from pyport._checks import require_positive
    from pyport.io.reading import open_side_file
    from pyport.streaming.background import Background

    if (value := _number(text)) is None:
        return Background(open_side_file(Path(text)), source, smoothing)
    require_positive(background=value)
    return value


def _layer_inverter(layers: LayerOptions, recording: "Recording") -> "LayerInverter":
    from pyport.io.tables.models import read_model
    from pyport.streaming.inverting import LayerInverter

    guess = read_model(layers.guess) if layers.guess else None
    solve = ["top", "impedance", *(layers.solve.split(",") if layers.solve else [])]
    if guess is not None:
        solve += [f"gradient[{layer}]" for layer in guess.gradients.nonzero()[0]]
    names = ("max_layers", "spread", "max_iterations")
    settings = {name: value for name, value in _given(layers).items() if name in names}
    return LayerInverter(recording, guess, tuple(solve), settings)
