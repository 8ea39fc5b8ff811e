"""Tables 2 to 7, the conclusions drawn from them, and where the text departs from them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from harness.studies.claims import Claim, Verdict, matches, measured
from harness.studies.hato1986.claims.figures import Finding, on_stand_ins
from harness.studies.hato1986.claims.simulations import METHOD_NAMES, Case, Outcome, simulate
from harness.studies.hato1986.inputs import DT

_ALPHAS = (0.02, 0.05, 0.1)
CASES = {
    2: [Case(alpha) for alpha in _ALPHAS],
    3: [Case(alpha, 0.03) for alpha in _ALPHAS],
    4: [Case(alpha, 0.0, alpha) for alpha in _ALPHAS],
    5: [Case(alpha, 0.03, alpha) for alpha in _ALPHAS],
    6: [Case(0.05, 0.0, 0.1), Case(0.05, 0.0, 0.025)],
    7: [Case(0.1, sparse=True), Case(0.1, 0.0, 0.1, sparse=True)],
}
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
_NEARLY_PERFECT = ("NO", "GP", "RJ", "SH")


def _cell(coefficient: float, shift: int | None) -> str:
    return f"{coefficient:.2f}" + ("" if shift is None else f" ({shift})")


def _published(table: int) -> dict[str, list[str]]:
    names = [name for key, name in METHOD_NAMES.items() if table == 7 or key != "RJ"]
    shifts: Sequence[Sequence[int | None]] = _SHIFTS.get(table, [(None, None)] * len(names))
    return {"columns": [str(case) for case in CASES[table]]} | {
        name: [_cell(value / 100, shift) for value, shift in zip(values, lags, strict=True)]
        for name, values, lags in zip(names, _COEFFICIENTS[table], shifts, strict=True)
    }


def _outcomes(*tables: int) -> list[Outcome]:
    return [simulate(case) for table in tables for case in CASES[table]]


def _table(
    table: int, title: str, criterion: str, holds: Callable[[Sequence[Outcome]], bool]
) -> Claim:
    def find() -> Finding:
        columns = _outcomes(table)
        rows = {
            METHOD_NAMES[key]: [_cell(each.coefficient[key], each.shift[key]) for each in columns]
            for key in columns[0].coefficient
        }
        return {"columns": [str(case) for case in CASES[table]]} | rows, holds(columns)

    heading = f"Correlation with the desired output (and shift in samples): {title}"
    return on_stand_ins(f"table-{table}", heading, _published(table), criterion, find)


def _best_when_attenuated(columns: Sequence[Outcome]) -> bool:
    leads = all(each.best("SH") for each in columns[1:])
    return leads and all(abs(each.shift["SH"]) <= 1 for each in columns)


def _best_when_restored(columns: Sequence[Outcome]) -> bool:
    return all(
        each.best("SH") and round(each.coefficient["SH"], 2) >= 0.83 and not each.shift["SH"]
        for each in columns
    )


def _tolerates_mismatch(columns: Sequence[Outcome]) -> bool:
    over, under = columns
    unshifted = [key for key, shift in over.shift.items() if not shift]
    return unshifted == ["SH"] and under.best("SH") and not under.shift["SH"]


def _klauder_pattern(columns: Sequence[Outcome]) -> bool:
    attenuated, restored = columns
    lowest = min(round(restored.coefficient[key], 2) for key in _NEARLY_PERFECT)
    return attenuated.best("RJ", "SH") and restored.best(*_NEARLY_PERFECT) and lowest >= 0.98


def _margins(*tables: int) -> dict[str, float]:
    """Return by case how far Sengbush-Hato leads the other deconvolutions of Wiener's kind."""
    return {
        "Klauder, " * case.sparse + str(case): simulate(case).coefficient["SH"]
        - max(simulate(case).coefficient[key] for key in ("SP", "SP5", "GP"))
        for table in tables
        for case in CASES[table]
    }


def _leads(*tables: int) -> Callable[[], Finding]:
    return lambda: ({"lead": _margins(*tables)}, min(_margins(*tables).values()) > 0)


def _headline() -> Finding:
    columns = _outcomes(4, 5)
    lowest = min(each.coefficient["SH"] for each in columns)
    highest = max(each.coefficient[key] for each in columns for key in ("SP", "SP5", "GP"))
    found = {"Sengbush-Hato, at least": lowest, "the others, at most": highest}
    return found, round(lowest, 2) >= 0.83 and round(highest, 2) <= 0.72


def _klauder_shifts() -> Finding:
    attenuated, restored = _outcomes(7)
    found = {
        "without the inverse": {METHOD_NAMES[key]: attenuated.shift[key] for key in ("RJ", "SH")},
        "with it": {METHOD_NAMES[key]: restored.shift[key] for key in _NEARLY_PERFECT},
    }
    return found, not any(shift for each in found.values() for shift in each.values())


def _shift_in_milliseconds(published: float) -> Verdict:
    shifts = {shift for table in (4, 5) for row in _SHIFTS[table][:-1] for shift in row}
    computed = 1000 * DT * max(shifts)
    note = "Tables 4 and 5 give 13 samples of 4 ms throughout; 42 ms is not a whole sample."
    return measured(computed, matches(published, computed, 1), note, explained=len(shifts) == 1)


def _low_attenuation_score(published: float) -> Verdict:
    clean, noisy = (_COEFFICIENTS[table][-1][0] / 100 for table in (2, 3))
    note = "The text quotes table 3's value for table 2."
    agrees, is_noisy = matches(published, clean, 0.01), matches(published, noisy, 0.01)
    return measured(clean, agrees, note, explained=is_noisy)


def _table_6_headings(_: Any) -> Verdict:
    def between(values: Sequence[float], bounds: Sequence[Sequence[float]]) -> int:
        return sum(min(b) <= value <= max(b) for value, b in zip(values, bounds, strict=True))

    bounds = [row[:2] for row in _COEFFICIENTS[2]]
    over, under = (between(column, bounds) for column in zip(*_COEFFICIENTS[6], strict=True))
    # Allow the last printed digit on the stand-ins, as the rounded tables do.
    low, moderate, _, ours = (each.coefficient for each in (*_outcomes(2), _outcomes(6)[1]))
    rounded = [(round(low[key], 2), round(moderate[key], 2)) for key in ours]
    found: Mapping[str, int] = {
        "rows that fit, of 5, in the column headed 0.025": under,
        "in the column headed 0.1": over,
        "for 0.025 on the stand-ins": between([round(x, 2) for x in ours.values()], rounded),
    }
    note = (
        "Undoing 0.025 of 0.05 leaves 0.025, so each score should lie between those of table 2 "
        "for 0.02 and 0.05. The other column does, so the two appear to be exchanged."
    )
    return measured(found, under == len(bounds), note, explained=over == len(bounds))


_ATTENUATED = "Sengbush-Hato scores highest at 0.05 and 0.1, and never shifts by over one sample"
_RESTORED = "Sengbush-Hato scores highest and at least 0.83, with no shift, in every column"
_LEADS = "it scores above spiking and gapped deconvolution in every column of"

CLAIMS = [
    _table(2, "watergun, no inverse filter", _ATTENUATED, _best_when_attenuated),
    _table(3, "watergun, no inverse filter, 3% noise", _ATTENUATED, _best_when_attenuated),
    _table(4, "watergun, inverse filter", _RESTORED, _best_when_restored),
    _table(5, "watergun, inverse filter, 3% noise", _RESTORED, _best_when_restored),
    _table(
        6,
        "watergun, inverse filter of the wrong constant",
        "Sengbush-Hato alone has no shift for 0.1, and scores highest with no shift for 0.025",
        _tolerates_mismatch,
    ),
    _table(
        7,
        "Klauder wavelet and two reflectors",
        "Ristow-Jurczyk and Sengbush-Hato lead without the inverse filter, and with it only "
        "spiking deconvolution stays below 0.98",
        _klauder_pattern,
    ),
    on_stand_ins(
        "headline-scores",
        "Scores after the inverse filter, with and without noise (abstract)",
        {"Sengbush-Hato, at least": 0.83, "the others, at most": 0.72},
        "both bounds are met to two decimals",
        _headline,
    ),
    on_stand_ins(
        "klauder-shifts",
        "Time shifts with the Klauder wavelet (abstract)",
        "The best methods have no shift, with or without the inverse filter.",
        "every such shift is zero samples",
        _klauder_shifts,
    ),
    Claim(
        "watergun-shift",
        "The shift in ms that the other methods leave (abstract)",
        42,
        _shift_in_milliseconds,
    ),
    Claim(
        "low-attenuation-score",
        "Sengbush-Hato's score at low attenuation, in the discussion of table 2",
        0.73,
        _low_attenuation_score,
    ),
    Claim(
        "table-6-headings",
        "Which column of table 6 is the underestimate",
        "The second, headed 0.025.",
        _table_6_headings,
    ),
    on_stand_ins(
        "conclusion-3",
        "Sengbush-Hato deconvolution after the inverse filter",
        "It always does best on data that are not minimum phase.",
        f"{_LEADS} tables 4 and 5",
        _leads(4, 5),
    ),
    on_stand_ins(
        "conclusion-4",
        "Sengbush-Hato deconvolution without the inverse filter",
        "It still works well.",
        f"{_LEADS} tables 2 and 3",
        _leads(2, 3),
    ),
    on_stand_ins(
        "conclusion-5",
        "Tolerance of a wrong attenuation constant",
        "It tolerates a constant that is too large or too small.",
        f"{_LEADS} table 6",
        _leads(6),
    ),
    on_stand_ins(
        "conclusion-6",
        "Any type of source",
        "It does best whatever the source.",
        f"{_LEADS} tables 2 to 7",
        _leads(*CASES),
    ),
]
