"""Tables 2 to 7 as printed, and the statements in the text that quote them."""

from collections.abc import Sequence

import numpy as np

from harness.studies.claims import Claim, numbers, said_twice, unavailable
from harness.studies.hato1986.claims import sections
from harness.studies.hato1986.claims.simulations import CASES, METHOD_NAMES, simulate
from harness.studies.trials import SEEDS

# By table: a row for each method and a column for each case, in hundredths.
_COEFFICIENTS: dict[int, list[tuple[int, ...]]] = {
    2: [(75, 64, 51), (50, 45, 35), (61, 45, 34), (71, 54, 43), (71, 66, 52)],
    3: [(75, 64, 51), (50, 45, 35), (62, 45, 34), (71, 54, 43), (73, 65, 53)],
    4: [(75, 76, 75), (56, 56, 56), (67, 67, 67), (72, 72, 71), (85, 85, 85)],
    5: [(75, 75, 74), (56, 53, 55), (68, 67, 67), (72, 72, 71), (85, 83, 84)],
    6: [(72, 51), (48, 59), (59, 60), (68, 57), (68, 73)],
    7: [(63, 99), (56, 66), (57, 81), (63, 98), (68, 99), (68, 99)],
}
_SHIFTS: dict[int, list[tuple[int, ...]]] = {
    2: [(13, 14, 14), (4, 4, 4), (13, 4, 14), (13, 14, 14), (0, 1, 1)],
    3: [(13, 14, 14), (4, 4, 4), (13, 14, 14), (13, 14, 14), (0, 1, 1)],
    4: [*[(13, 13, 13)] * 4, (0, 0, 0)],
    5: [*[(13, 13, 13)] * 4, (0, 0, 0)],
    7: [(1, 0), (-155, -1), (0, -1), (1, 0), (0, 0), (0, 0)],
}


def _cell(coefficient: float, shift: int | None) -> str:
    return f"{coefficient:.2f}" + ("" if shift is None else f" ({shift})")


def _published(table: int) -> dict[str, list[str]]:
    names = [name for key, name in METHOD_NAMES.items() if table == 7 or key != "RJ"]
    shifts: Sequence[Sequence[int | None]] = _SHIFTS.get(table, [(None, None)] * len(names))
    return {"columns": [str(case) for case in CASES[table]]} | {
        name: [_cell(value / 100, shift) for value, shift in zip(values, lags, strict=True)]
        for name, values, lags in zip(names, _COEFFICIENTS[table], shifts, strict=True)
    }


def _medians(table: int) -> dict[str, list[str]]:
    def cell(case: int, method: str) -> str:
        outcomes = [simulate(CASES[table][case], seed) for seed in SEEDS]
        score = np.median([each.coefficient[method] for each in outcomes])
        shift = np.quantile([each.shift[method] for each in outcomes], 0.5, method="lower")
        return _cell(float(score), int(shift))

    return {"columns": [str(case) for case in CASES[table]]} | {
        METHOD_NAMES[method]: [cell(case, method) for case in range(len(CASES[table]))]
        for method in simulate(CASES[table][0], SEEDS[0]).coefficient
    }


def _table(table: int, what: str, of: str) -> Claim:
    return unavailable(
        f"table-{table}",
        f"Correlation with the desired output, and shift in samples: {what}",
        "The source and the reflectivity are only plotted. Ours are medians over the stand-ins.",
        published=_published(table),
        ours=lambda: _medians(table),
        of=of,
    )


def _headline() -> list[float]:
    _, *others, best = np.hstack([_COEFFICIENTS[4], _COEFFICIENTS[5]]) / 100
    return [best.min(), np.max(others)]


def _table_6_fits() -> dict[str, int]:
    low, high = np.sort(np.array(_COEFFICIENTS[2])[:, :2]).T
    columns = np.transpose(_COEFFICIENTS[6])
    over, under = ((low <= columns) & (columns <= high)).sum(axis=1)
    return {"scores that fit, of 5, under the heading 0.025": under, "under 0.1": over}


CLAIMS = [
    _table(2, "watergun, no inverse filter", "conclusion-4"),
    _table(3, "watergun, no inverse filter, 3% noise", "conclusion-4"),
    _table(4, "watergun, inverse filter", "conclusion-3"),
    _table(5, "watergun, inverse filter, 3% noise", "conclusion-3"),
    _table(6, "watergun, inverse filter of the wrong constant", "conclusion-5"),
    _table(7, "Klauder wavelet and two reflectors", "vibroseis"),
    numbers(
        "headline-scores",
        "The abstract's scores after the inverse filter",
        "Abstract; tables 4 and 5 (pp. 58-59)",
        {"Sengbush-Hato, over": 0.83, "the other methods, no more than": 0.72},
        _headline,
        0.01,
        "The abstract quotes the tables, whose least score is 0.83 to two places. Its other "
        "methods are spiking and gapped deconvolution; with none the tables reach 0.76.",
        basis="comparison",
    ),
    said_twice(
        "watergun-shift",
        "The time shift that the other methods leave on watergun data (ms)",
        "Abstract; tables 4 and 5 (pp. 58-59)",
        {"abstract": 42, "tables 4 and 5, as 13 samples of 4 ms": 4 * _SHIFTS[4][0][0]},
        "42 ms is not a whole number of samples. No conclusion is affected.",
    ),
    said_twice(
        "low-attenuation-score",
        "Sengbush-Hato's score at low attenuation, without noise",
        f"{sections.DENSE}, on table 2 (p. 56)",
        {"the text": 0.73, "table 2": _COEFFICIENTS[2][-1][0] / 100},
        "It is table 3 that has 0.73. No conclusion is affected.",
    ),
    unavailable(
        "table-6-headings",
        "Which column of table 6 has the constant that is too small",
        "Undoing 0.025 of an attenuation of 0.05 leaves 0.025, so we expect each score to lie "
        "between table 2's for 0.02 and 0.05. Only the column headed 0.1 does, which suggests that "
        "the two were exchanged. That is only an inference. The text follows the headings, and so "
        "do our stand-ins, on which Sengbush-Hato scores higher with the smaller constant.",
        "Table 6 (p. 62)",
        "The second, headed 0.025.",
        ours=_table_6_fits,
    ),
]
