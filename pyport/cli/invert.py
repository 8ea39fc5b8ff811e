"""``seisport invert``."""

from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pyport.cli.options import Job, interval, option
from pyport.cli.trend import TrendOptions
from pyport.cli.wavelet import WAVELET, Phase, TimeZero, read_source
from pyport.errors import InputError

if TYPE_CHECKING:
    from pyport.inversion.misfit import TieMisfit
    from pyport.io.source import Source
    from pyport.streaming.inverting import LayerInverter, Recording, SectionInverter
    from pyport.streaming.structure import PlacedWell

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
            "the background. Default: what the tie left, or else what neighbours do not share.",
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
    trend: TrendOptions,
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
            "The amplitude of a reflection coefficient of 1; negative for reversed polarity. "
            "Default: 1 with a wavelet from `tie`, or what the wells give; otherwise 1 for data "
            "that peak below the wavelet, or else five times a typical peak.",
        ),
    ] = None,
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
    background_out: Annotated[
        Path | None, option("FILE", "Also write the background at every trace.")
    ] = None,
) -> None:
    """Invert traces for impedance.

    OUT is impedance in time; a step at time t reflects at time t. The section method solves for
    every sample, blocky in time and continuous along dips, and suits field data. The layers method
    finds the tops and impedances of a few distinct layers, each trace starting from its
    neighbour's. A log from `tie` is carried along the beds as the background, and the result is
    checked against it.
    """
    from pyport.cli.at_wells import noted_misfit
    from pyport.cli.inverted import Run
    from pyport.cli.running import open_job, outputs, report
    from pyport.streaming.inverting import Recording

    method = _method(method, section, layers, has_file=bool(trend.files))
    source = open_job(job, whole="invert sets one scale for all traces")
    others = {"synthetic": synthetic_out, "residual": residual_out, "background": background_out}
    if background_out and layers.guess:
        raise InputError("--guess leaves no background for --background-out to write")
    inputs = [job.source, layers.guess, Path(wavelet), *trend.files, *(trend.horizons or ())]
    with outputs(job, inputs, layers.model_out, *others.values()) as files:
        dt, wells = source.interval(), trend.wells(source)
        pulse = read_source(wavelet, phase, dt, time_zero)
        noted = noted_misfit(Path(wavelet))
        recording = Recording(
            dt=dt,
            wavelet=pulse,
            scale=1.0 if scale is None and noted else scale,
            multiples="none" if multiples == MultipleKind.none else "internal",
            window=interval("--window", window),
        )
        background, described = trend.trend(source, wells, recording.record(source.samples))
        inverter: SectionInverter | LayerInverter
        if method == Method.section:
            inverter, origin = _section_inverter(
                section, recording, source, wells, noted, trend.smoothing
            )
        else:
            inverter = _layer_inverter(layers, recording.scaled(source))
            inverter, origin = inverter.calibrated(source, background), ""
        # A guess takes the background's place.
        wells, described = ([], "") if layers.guess else (wells, described)
        run = Run(job, source, inverter, background, wells)
        run.write(files, layers.model_out, {name: path for name, path in others.items() if path})
    report(job, source)
    for path in filter(None, others.values()):
        print(f"Wrote {path}")
    print(f"Method {method}, multiples {multiples}", *filter(None, [described]), sep="\n")
    run.report(layers.solve or "", origin, guessed=layers.guess is not None)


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


def _section_inverter(
    section: SectionOptions,
    recording: "Recording",
    source: "Source",
    wells: "list[PlacedWell]",
    noted: "TieMisfit | None",
    smoothing: float,
) -> "tuple[SectionInverter, str]":
    """Return the inverter, and where its misfit by frequency comes from, in words."""
    from pyport.cli.at_wells import measured_misfit
    from pyport.streaming.inverting import SectionInverter

    misfit, origin = noted, "the tie"
    if noted is None:
        misfit, scale = measured_misfit(wells, source, recording)
        recording = replace(recording, scale=scale)
        origin = "the logs" if misfit else "neighbouring traces, which miss what they share"
    # Any other background may have been smooth already.
    settings = {**_given(section), "misfit": misfit, "smoothing": smoothing if wells else None}
    said = "" if section.noise is not None else f", from {origin}"
    return SectionInverter(recording.scaled(source), settings), said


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
