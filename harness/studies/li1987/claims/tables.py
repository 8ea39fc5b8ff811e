"""Li's three tables as printed, and the figures of his synthetic data."""

from collections.abc import Callable, Mapping

import numpy as np

from harness.studies.claims import Claim, numbers, stand_in_figure, unavailable
from harness.studies.li1987.claims import figures, sections
from harness.studies.li1987.claims.synthetic import DT, FILTERS, ROWS, Synthetic, margins, synthetic
from harness.studies.trials import SEEDS
from pyport.arrays import Doubles, Floats
from pyport.plotting.curves import Curve

# Rows as in ``ROWS`` and columns as in ``FILTERS``. Table 3 has no uncompensated rows.
TABLES = {
    1: [
        [0.793, 0.623, 0.765, 0.792],
        [0.675, 0.672, 0.715, 0.721],
        [0.914, 0.719, 0.871, 0.868],
        [0.779, 0.897, 0.850, 0.823],
        [0.889, 0.801, 0.908, 0.895],
        [0.856, 0.675, 0.821, 0.834],
        [0.729, 0.862, 0.809, 0.794],
        [0.875, 0.771, 0.890, 0.906],
    ],
    2: [
        [0.734, 0.570, 0.699, 0.712],
        [0.588, 0.441, 0.530, 0.547],
        [0.772, 0.592, 0.737, 0.751],
        [0.611, 0.579, 0.633, 0.631],
        [0.742, 0.618, 0.742, 0.751],
        [0.716, 0.549, 0.688, 0.715],
        [0.566, 0.547, 0.593, 0.601],
        [0.736, 0.600, 0.733, 0.759],
    ],
    3: [
        [0.811, 0.626, 0.774, 0.788],
        [0.685, 0.623, 0.701, 0.700],
        [0.783, 0.648, 0.779, 0.788],
        [0.785, 0.608, 0.753, 0.775],
        [0.673, 0.609, 0.689, 0.696],
        [0.795, 0.644, 0.786, 0.812],
    ],
}


def _treatment(row: int) -> str:
    source, number = ROWS[row]
    phase = f"compensated for the {source} signature" if source else "not compensated"
    return f"{phase}, then the {FILTERS[number]}"


def _cells(sizes: Doubles, shifts: Doubles, signs: Doubles) -> dict[str, list[str]]:
    """Write a table as Li does: a delay in milliseconds is negative, and p=-1 marks a reversal."""
    cells = [
        [
            f"{size:.3f}" + f" ({shift:.0f})" * bool(shift) + " p=-1" * bool(sign < 0)
            for size, shift, sign in zip(*row, strict=True)
        ]
        for row in zip(sizes, shifts, signs, strict=True)
    ]
    named = {_treatment(n): row for n, row in enumerate(cells, len(ROWS) - len(cells))}
    return {"columns": [*FILTERS], **named}


def _table(number: int, what: str, of: str) -> Claim:
    sizes = np.array(TABLES[number])
    shifts, signs = np.zeros_like(sizes), np.ones_like(sizes)
    if number == 1:
        shifts[:2] = -8
    if number == 2:
        shifts[:2], signs[:2] = -20, -1
        shifts[1, 1], signs[1, 1] = -8, 1

    def medians() -> dict[str, list[str]]:
        found = [synthetic(number, seed).scores for seed in SEEDS]
        values = [(abs(each.coefficient), -1000 * each.shift, each.coefficient) for each in found]
        return _cells(*np.quantile(values, 0.5, axis=0, method="lower")[:, -len(sizes) :])

    return unavailable(
        f"table-{number}",
        f"Correlation of each output with the reflectivity through each filter, {what}",
        "A delay in milliseconds is negative, and p=-1 marks a reversal. The signature and the log "
        "are only plotted. Ours are medians over the broad-band stand-ins.",
        published=_cells(sizes, shifts, signs),
        ours=medians,
        of=of,
    )


def _shown(
    number: int,
    title: str,
    series: Callable[[Synthetic], Mapping[str, Floats]],
    of: str,
    table: int = 1,
) -> Claim:
    def draw() -> Curve:
        trial = synthetic(table, 0, rings=of == "fitted-signature")
        return figures.waveforms(title, DT, series(trial))

    return stand_in_figure(number, title, draw, of)


def _correlations() -> Curve:
    true, fitted = synthetic(1, 0, rings=True).compensators.values()
    series = {
        "true with itself": np.correlate(true, true, "same"),
        "true with fitted": np.correlate(true, np.pad(fitted, (0, len(true)))[: len(true)], "same"),
    }
    return figures.waveforms("Correlations of the compensators", DT, series, -DT * (len(true) // 2))


def _desired(number: int) -> Claim:
    title = f"The reflectivity through the {FILTERS[number]}"
    return _shown(53 + number, title, lambda each: {"": each.desired[number]}, "matched-filter")


def _output(table: int, row: int) -> Claim:
    source, number = ROWS[row]

    def series(trial: Synthetic) -> dict[str, Floats]:
        return {"desired": trial.desired[number], "output": trial.outputs[row]}

    noisy = "-noisy" * (table == 2)
    of = "matched-filter" + noisy if number > 1 else "delay" + noisy
    if source == "fitted" and table == 1:
        of = "fitted-signature"
    title = f"Spiked {'noisy ' * (table == 2)}data, {_treatment(row)}"
    return _shown(49 + 8 * table + row, title, series, of, table)


CLAIMS = [
    numbers(
        "margins",
        "The matched filter's margins over the two bands (%)",
        f"{sections.SYNTHETIC}, on table 1",
        {"narrow": 8.2, "wide": 11.0, "narrow, when fitted": 9.6, "wide, when fitted": 14.6},
        lambda: 100 * margins(np.array(TABLES[1])),
        0.1,
        "They are differences within the printed table 1, so they are percentage points.",
        basis="comparison",
    ),
    _table(1, "without noise", "delay"),
    _table(2, "with 5% noise", "delay-noisy"),
    _table(3, "with 5% noise in the data and in the compensator", "compensator-noise"),
    _shown(47, "The two phase compensators", lambda each: each.compensators, "fitted-signature"),
    stand_in_figure(48, "Their correlations", _correlations, "fitted-signature"),
    _shown(49, "The reflectivity", lambda each: {"": each.reflectivity}, "delay"),
    _shown(50, "The synthetic trace", lambda each: {"": each.trace}, "delay"),
    _shown(51, "The noise", lambda each: {"": each.trace - synthetic(1, 0).trace}, "noise", 2),
    _shown(52, "The synthetic trace with 5% noise", lambda each: {"": each.trace}, "noise", 2),
    *map(_desired, range(len(FILTERS))),
    *(_output(table, row) for table in (1, 2) for row in range(len(ROWS))),
]
