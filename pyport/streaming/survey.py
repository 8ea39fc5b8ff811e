"""What a pass over every trace of a file finds."""

import math
from dataclasses import dataclass, field

import numpy as np

from pyport.io.source import Block

_MOST_LISTED = 10


@dataclass
class Survey:
    """Running totals. The amplitudes leave out NaN and infinity, and trace numbers count from 1."""

    minimum: float = math.inf
    maximum: float = -math.inf
    rms: float = 0.0
    dead_traces: int = 0
    auxiliary_traces: int = 0
    bad_samples: int = 0
    first_bad_traces: list[int] = field(default_factory=list)
    earliest_start: float = math.inf
    latest_start: float = -math.inf
    good_samples: int = 0

    def add(self, block: Block) -> None:
        """Count one more block."""
        finite = np.isfinite(block.data)
        values = block.data.ravel() if finite.all() else block.data[finite]
        self.dead_traces += int((~block.live & ~block.auxiliary).sum())
        self.auxiliary_traces += int(block.auxiliary.sum())
        self.bad_samples += finite.size - values.size
        self.first_bad_traces += (block.indices[~finite.all(axis=1)] + 1).tolist()
        del self.first_bad_traces[_MOST_LISTED:]
        self.earliest_start = min(self.earliest_start, float(block.starts.min()))
        self.latest_start = max(self.latest_start, float(block.starts.max()))
        if not values.size:
            return
        low, high = float(values.min()), float(values.max())
        self.minimum, self.maximum = min(self.minimum, low), max(self.maximum, high)
        # Dividing by the peak keeps the squares in range.
        peak, total = max(-low, high) or 1.0, self.good_samples + values.size
        norm = peak * math.sqrt(np.square(values / peak).sum(dtype=np.float64) / total)
        self.rms = math.hypot(self.rms * math.sqrt(self.good_samples / total), norm)
        self.good_samples = total
