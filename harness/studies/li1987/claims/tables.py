"""Li's three tables as printed, and the figures of his synthetic data."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.figure import Figure

from harness.studies.claims import Claim, Verdict, matches, measured, stand_in_figure, unavailable
from harness.studies.li1987.claims import figures, sections
from harness.studies.li1987.claims.synthetic import DT, FILTERS, ROWS, Synthetic, margins, synthetic
from harness.studies.trials import FEWEST_TRIALS
from pyport.arrays import Doubles, Floats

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


def _labelled(rows: Doubles) -> dict[str, list[object]]:
    first = len(ROWS) - len(rows)
    named = {_treatment(row): list(values) for row, values in enumerate(rows, first)}
    return {"columns": [*FILTERS], **named}


def _table(number: int, what: str, of: str) -> Claim:
    def medians() -> dict[str, list[object]]:
        found = [synthetic(number, seed).scores.coefficient for seed in range(FEWEST_TRIALS)]
        return _labelled(np.median(np.abs(found), axis=0)[-len(TABLES[number]) :].round(3))

    return unavailable(
        f"table-{number}",
        f"Correlation of each output with the reflectivity through each filter, {what}",
        "The signature and the log are only plotted. Ours are medians over the stand-ins.",
        published=_labelled(np.array(TABLES[number])),
        ours=medians,
        of=of,
    )


def _margins(published: list[float]) -> Verdict:
    found = 100 * margins(np.array(TABLES[1]))
    note = "They are differences within the printed table 1, so they are percentage points."
    return measured(found.round(1).tolist(), matches(published, found, 0.1), "arithmetic", note)


def _shown(
    number: int,
    title: str,
    series: Callable[[Synthetic], Mapping[str, Floats]],
    of: str,
    table: int = 1,
) -> Claim:
    def draw() -> Figure:
        trial = synthetic(table, 0, rings=of == "fitted-signature")
        return figures.waveforms(title[0].lower() + title[1:], DT, series(trial))

    return stand_in_figure(f"figure-{number}", title, draw, of)


def _correlations() -> Figure:
    true, fitted = synthetic(1, 0, rings=True).compensators.values()
    series = {
        "true with itself": np.correlate(true, true, "same"),
        "true with fitted": np.correlate(true, np.pad(fitted, (0, len(true)))[: len(true)], "same"),
    }
    return figures.waveforms("correlations of the compensators", DT, series, -DT * (len(true) // 2))


def _desired(number: int) -> Claim:
    title = f"The reflectivity through the {FILTERS[number]}"
    return _shown(53 + number, title, lambda each: {"": each.desired[number]}, "matched-filter")


def _output(table: int, row: int) -> Claim:
    source, number = ROWS[row]

    def series(trial: Synthetic) -> dict[str, Floats]:
        return {"output": trial.outputs[row], "desired": trial.desired[number]}

    noisy = "-noisy" * (table == 2)
    of = "matched-filter" + noisy if number > 1 else "delay" + noisy
    if source == "fitted" and table == 1:
        of = "fitted-signature"
    title = f"Spiked {'noisy ' * (table == 2)}data, {_treatment(row)}"
    return _shown(49 + 8 * table + row, title, series, of, table)


CLAIMS = [
    Claim(
        id="margins",
        title="The matched filter's margins over the two bands (%)",
        source=f"{sections.SYNTHETIC}, on table 1",
        published=[8.2, 11.0, 9.6, 14.6],
        judge=_margins,
    ),
    _table(1, "without noise", "delay"),
    _table(2, "with 5% noise", "delay-noisy"),
    _table(3, "with 5% noise in the data and in the compensator", "compensator-noise"),
    _shown(47, "The two phase compensators", lambda each: each.compensators, "fitted-signature"),
    stand_in_figure("figure-48", "Their correlations", _correlations, "fitted-signature"),
    _shown(49, "The reflectivity", lambda each: {"": each.reflectivity}, "delay"),
    _shown(50, "The synthetic trace", lambda each: {"": each.trace}, "delay"),
    _shown(51, "The noise", lambda each: {"": each.trace - synthetic(1, 0).trace}, "noise", 2),
    _shown(52, "The synthetic trace with 5% noise", lambda each: {"": each.trace}, "noise", 2),
    *map(_desired, range(len(FILTERS))),
    *(_output(table, row) for table in (1, 2) for row in range(len(ROWS))),
]
