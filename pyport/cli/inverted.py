"""What ``seisport invert`` writes beside OUT, and what it says at the end."""

import array
import contextlib
import warnings
from collections.abc import Generator
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np

from pyport.arrays import Floats
from pyport.io.source import Block, Source
from pyport.io.tables.models import model_header, model_rows
from pyport.io.writing import Writer
from pyport.streaming.inverting import Inverted, Recording


class Tally:
    """Takes the models, synthetics and misfits from the results on their way to OUT."""

    def __init__(
        self,
        source: Source,
        recording: Recording,
        models: BinaryIO | None,
        synthetic: Writer | None,
        residual: Writer | None,
    ) -> None:
        self._source, self._recording = source, recording
        self._models, self._synthetic, self._residual = models, synthetic, residual
        self._misfits, self._noises = array.array("f"), array.array("f")
        self._unconverged = self._dead = 0

    def blocks(self, results: Generator[Inverted]) -> Generator[Block]:
        """Yield the impedance. Auxiliary traces pass through to every file."""
        by_trace = self._source.count > 1
        if self._models:
            self._models.write(model_header(by_trace).encode())
        with contextlib.closing(results):
            for result in results:
                block, residual = result.block, result.block.data - result.synthetic
                self._count(result, residual)
                if self._models:
                    for index, model in result.models.items():
                        rows = model_rows(model, index + 1 if by_trace else None)
                        self._models.write("".join(rows).encode())
                if self._synthetic:
                    self._synthetic(_holding(block, result.synthetic))
                if self._residual:
                    self._residual(_holding(block, residual))
                yield _holding(block, result.impedance)

    def report(self, solved: str, guessed: bool) -> None:
        """Say how well the traces were fitted, and with what."""
        misfits = np.array(self._misfits)
        if self._dead:
            fate = (
                "are left as they were, and hold no impedance" if guessed else "get the background"
            )
            warnings.warn(f"dead traces {fate}: {self._dead} of {self._source.count}", stacklevel=2)
        if not len(misfits):
            return
        worst = f" (median; worst {misfits.max():.1%})" if len(misfits) > 1 else ""
        print(f"Misfit {np.median(misfits):.1%} of the data's rms{worst}")
        if self._noises:
            print(f"Noise {np.median(self._noises):.1%} of the data's rms")
        print(f"Scale {self._recording.scale:.6g}")
        if "phase" in solved or "wavelet" in solved:
            found: Any = self._recording.wavelet
            corners = ",".join(f"{corner:.4g}" for corner in found.corners)
            print(f"Wavelet {corners} Hz, phase {found.phase:.1f} degrees")
        if self._unconverged:
            count = f"{self._unconverged} of {len(misfits)} traces"
            warnings.warn(f"{count} did not converge; their best models are kept", stacklevel=2)

    def _count(self, result: Inverted, residual: Floats) -> None:
        block, fitted = result.block, len(self._misfits)
        for row in np.flatnonzero(block.live):
            gate = self._recording.gate(block.data.shape[1], float(block.starts[row]))
            if size := np.linalg.norm(block.data[row, gate].astype(np.float64)):
                self._misfits.append(float(np.linalg.norm(residual[row, gate]) / size))
        self._dead += int((~block.auxiliary).sum()) - (len(self._misfits) - fitted)
        self._unconverged += result.unconverged
        if result.noise:
            self._noises.append(result.noise)


def _holding(block: Block, values: Floats) -> Block:
    data = np.where(block.auxiliary[:, None], block.data, values)
    return replace(block, data=data.astype(block.data.dtype))
