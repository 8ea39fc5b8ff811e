"""Running a command: its outputs, which appear together or not at all, and its progress."""

import contextlib
import io
import sys
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import numpy as np

from pyport._checks import window_slice
from pyport.arrays import Floats
from pyport.cli.options import Job, Output
from pyport.cli.piping import PIPE
from pyport.errors import InputError
from pyport.io.reading import Format
from pyport.io.segy_su.headers import new_headers
from pyport.io.segy_su.samples import Endian
from pyport.io.source import Block, Source, Stored, in_memory, join
from pyport.io.writing import Writer, check_outputs, new_files, output_format, trace_writer
from pyport.streaming.steps import Step, for_processing, muted, write_step

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pyport.plotting.displays import Scale, View

PICTURE_TRACES = 1000
_PICTURE_FORMATS = (".png", ".pdf", ".svg", ".jpg", ".jpeg", ".eps")


def check_picture(path: Path) -> None:
    """Refuse a picture's name before the work is done."""
    if path.suffix.lower() not in _PICTURE_FORMATS:
        raise InputError(f"cannot draw {path}: end it with {', '.join(_PICTURE_FORMATS)}")


def picture_bytes(figure: "Figure", path: Path) -> bytes:
    """Render a figure in the format of a path's suffix."""
    content = io.BytesIO()
    figure.savefig(content, format=path.suffix[1:].lower(), dpi=110)
    return content.getvalue()


@contextlib.contextmanager
def outputs(
    output: Output, inputs: Iterable[Path | None], *extra: Path | None
) -> Iterator[dict[Path, BinaryIO]]:
    """Check and open OUT, its picture and any other files."""
    named = None if output.stream else output.target
    paths = [path for path in (named, output.plot, *extra) if path]
    if PIPE in paths:
        raise InputError("only IN and OUT can be -; give the other outputs names")
    check_outputs(paths, filter(None, inputs), output.force)
    _format(output)
    if output.plot:
        check_picture(output.plot)
    with new_files(paths) as files:
        if output.stream is None:
            yield files
            return
        try:
            yield {**files, output.target: output.stream}
            output.stream.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            raise InputError(f"cannot write standard output: {error.strerror or error}") from None


def _format(output: Output) -> Format:
    return "su" if output.stream else output_format(output.target)


def _name(output: Output) -> Path:
    return Path("standard output") if output.stream else output.target


def _writer(
    output: Output, files: dict[Path, BinaryIO], like: Source, su_endian: Endian | None = None
) -> contextlib.AbstractContextManager[Writer]:
    file = files[output.target]
    return trace_writer(file, _name(output), like, output.note, su_endian, _format(output))


@contextlib.contextmanager
def progress(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that counts traces done, and shows them if errors go to a terminal."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(escape(label), total=total)
        yield lambda count: bar.advance(task, count)


def counted(blocks: Generator[Block], source: Source) -> Generator[Block]:
    """Pass on the blocks of a file, showing progress."""
    if source.is_pipe:
        # There is no total, and the commands of a pipeline would all draw on one line.
        yield from blocks
        return
    with contextlib.closing(blocks), progress(Path(source.name).name, source.count) as advance:
        for block in blocks:
            yield block
            advance(len(block.data))


def open_job(job: Job, path: Path | None = None, *, whole: str | None = None) -> Source:
    """Open IN or a file like it, with zeros for its NaN samples if that was asked for.

    A command that reads more than each block once, in order, gives its reason as ``whole``, such
    as "decon med designs one filter for all traces". A pipe is then refused with it.
    """
    check_outputs([] if job.stream else [job.target], [job.source], job.force)
    source = for_processing(job.open(path), job.process_auxiliary)
    if whole:
        require_file(source, whole)
    if not job.zero_nan:
        return source
    reported: list[str] = []

    def load(first: int, stop: int) -> Stored:
        block = source.read(first, stop)
        if not reported and (bad := block.first_bad_sample()):
            reported.append(bad)
            warnings.warn(f"{source.name}: {bad}; such samples count as zeros", stacklevel=2)
        return Stored(block.zeroed().data, block.headers, block.starts)

    return replace(source, load=load)


def require_file(source: Source, reason: str) -> None:
    """Refuse a pipe, with a reason such as "decon med designs one filter for all traces"."""
    if source.is_pipe:
        raise InputError(f"{reason}, so it must see the whole file; give a file as IN, not a pipe")


def sample(source: Source, most: int) -> Block:
    """Return evenly spaced traces of a file, or the first of a pipe, which keeps them."""
    if source.is_pipe:
        return source.read(0, min(most, source.block_traces))
    return source.pick(source.spread(most))


def from_first_sample(
    window: tuple[float, float] | None, start: float, dt: float, samples: int
) -> tuple[float, float] | None:
    """Turn a window in record time into the library's, refusing it in the user's own terms."""
    window_slice("window", window, dt, samples, start)
    return None if window is None else (window[0] - start, window[1] - start)


def run(
    job: Job,
    source: Source,
    step: Step,
    *,
    inputs: Iterable[Path | None] = (),
    scale: "Scale" = "signed",
    unit: str = "Amplitude",
) -> None:
    """Stream IN through a step into OUT."""
    # A dead trace reports bad settings at once, even if the file has no live one.
    step.apply(np.zeros((1, source.samples), source.dtype), source.start_time, new_headers(0, 1))
    step = replace(step, keep_mute=job.keep_mute)
    like = step.output(source)
    with (
        outputs(job, [job.source, *inputs]) as files,
        _writing(job, files, source, like, scale, unit) as (writer, draw),
    ):
        written = write_step(step, source, writer, job.workers, job.scheduler)
        with contextlib.closing(counted(written, source)) as blocks:
            for block in blocks:
                draw(block)
    report(job, like)


def write_blocks(
    output: Output,
    files: dict[Path, BinaryIO],
    source: Source,
    like: Source,
    blocks: Generator[Block],
    *,
    scale: "Scale" = "signed",
    unit: str = "Amplitude",
    su_endian: Endian | None = None,
) -> None:
    """Write the blocks made from ``source`` to OUT, and draw a sample of both."""
    with (
        _writing(output, files, source, like, scale, unit, su_endian) as (writer, draw),
        contextlib.closing(blocks),
    ):
        for block in blocks:
            if isinstance(output, Job) and output.keep_mute:
                original = source.chosen(block.indices).read(0, len(block.indices))
                mute = muted(original.data, like.samples)
                block = replace(block, data=np.where(mute, 0, block.data))
            writer(block)
            draw(block)


@contextlib.contextmanager
def _writing(
    output: Output,
    files: dict[Path, BinaryIO],
    source: Source,
    like: Source,
    scale: "Scale",
    unit: str,
    su_endian: Endian | None = None,
) -> Iterator[tuple[Writer, Callable[[Block], None]]]:
    """Yield OUT's writer, and a function that takes the written blocks for the picture."""
    if output.plot is None:
        with _writer(output, files, like, su_endian) as writer:
            yield writer, lambda _: None
        return
    from pyport.plotting.displays import compare

    require_file(source, "--plot draws evenly spaced traces")
    shown = min(like.spread(PICTURE_TRACES), source.spread(PICTURE_TRACES), key=len)
    dt = source.interval()
    kept: list[Block] = []
    with _writer(output, files, like, su_endian) as writer:
        yield writer, lambda block: kept.append(block.take(block.indices % shown.step == 0))
    before = view(f"Before: {Path(source.name).name}", source.pick(shown), dt)
    after = view(f"After: {_name(output).name}", join(kept), like.interval())
    figure = compare([before, replace(after, scale=scale, unit=unit)])
    files[output.plot].write(picture_bytes(figure, output.plot))


def write_trace(output: Output, files: dict[Path, BinaryIO], values: Floats, dt: float) -> Source:
    """Write one new trace, which starts at time 0, to OUT."""
    like = replace(in_memory(str(output.target), "", values[None]), dt=dt)
    with _writer(output, files, like) as write:
        write(like.read(0, 1))
    return like


def view(title: str, block: Block, dt: float) -> "View":
    """Prepare traces for drawing, on one time axis."""
    from pyport.plotting.displays import View

    data, start = block.zeroed().data, float(block.starts.min())
    shifts = np.rint((block.starts - start) / dt).astype(np.intp)
    if shifts.max() > 3 * data.shape[1]:
        warnings.warn("the start times differ too much to draw; the first is used", stacklevel=2)
        start = float(block.starts[0])
    elif shifts.any():
        pairs = zip(data, shifts, strict=True)
        data = np.array([np.pad(row, (shift, shifts.max() - shift)) for row, shift in pairs])
    return View(title, data, dt, start, block.indices + 1)


def report(output: Output, like: Source) -> None:
    """Say what was written, and what its format could not keep."""
    axis = f" at {like.dt:.9g} s from {like.start_time:g} s" if like.dt else ""
    traces = "1 trace" if like.count == 1 else f"{like.count} traces"
    print(f"Wrote {_name(output)}: {traces} of {like.samples} samples{axis}")
    if like.dt and _format(output) == "npy":
        start = f" --start-time {like.start_time:g}" if like.start_time else ""
        print(f"A .npy file holds no times: read it with --dt {like.dt:.9g}{start}")
    if output.plot:
        print(f"Drew {output.plot}")
