"""Li's tables, figures and conclusions on the processing of synthetic data."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.stats import normaltest

from harness.studies.claims import Claim, Verdict, matches, measured, stand_in
from harness.studies.li1987 import inputs
from harness.studies.li1987.claims import experiments, figures
from harness.studies.li1987.claims.experiments import DT, FILTERS, ROWS, likeness, margins, scores
from harness.studies.li1987.inputs import SEED
from pyport.arrays import Doubles
from pyport.filtering import autocorrelation
from pyport.programs.li1987.airgun import gaussian_noise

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
MARGINS = [8.2, 11.0, 9.6, 14.6]

_DATA = "The signature is a model of air bubbles, and the well log is white noise."
_OTHER_SEEDS = range(20)


def _size(table: int, seed: int = SEED) -> Doubles:
    return np.abs(scores(table, seed).coefficient)


def _in_place(table: int, seed: int = SEED) -> Any:
    return (scores(table, seed).shift == 0) & (scores(table, seed).coefficient > 0)


def _tested(computed: Any, test: Callable[[int], Any], criterion: str) -> Verdict:
    """Judge on the main stand-in log, and say on how many others the verdict would be a pass."""
    others = sum(bool(np.all(test(seed))) for seed in _OTHER_SEEDS)
    note = f"{_DATA} {criterion} That holds on {others} of {len(_OTHER_SEEDS)} other logs."
    return stand_in(computed, bool(np.all(test(SEED))), note)


def _table_1(_: Any) -> Verdict:
    def better(seed: int) -> bool:
        size = _size(1, seed)
        return bool(
            _in_place(1, seed)[2:].all() and (size[[2, 3, 5, 6]] > size[[0, 1, 0, 1]]).all()
        )

    criterion = "Compensated outputs should be on time, upright, and above the uncompensated ones."
    return _tested(_size(1).round(3).tolist(), better, criterion)


def _table_2(_: Any) -> Verdict:
    def worse(seed: int) -> bool:
        return bool(_in_place(2, seed)[2:].all() and (_size(2, seed) < _size(1, seed)).all())

    criterion = "Noise should lower every value, and compensated outputs stay on time and upright."
    return _tested(_size(2).round(3).tolist(), worse, criterion)


def _table_3(_: Any) -> Verdict:
    raised = int((_size(3) > _size(2))[2:].sum())
    return _tested(
        _size(3)[2:].round(3).tolist(),
        lambda seed: (_size(3, seed) > _size(2, seed))[2:],
        f"5% white noise in the compensator should raise all 24 values; it raises {raised}.",
    )


def _published_margins(published: list[float]) -> Verdict:
    found = 100 * margins(np.array(TABLES[1]))
    note = "Differences within the published table 1. They are percentage points, not percentages."
    return measured(found.round(1).tolist(), matches(published, found, 0.1), note)


def _matched_filter(table: int, _: Any) -> Verdict:
    criterion = (
        "By these points the matched filter beats each band on the other band's desired output; "
        "all four should be positive."
    )
    found = (100 * margins(_size(table))).round(1).tolist()
    return _tested(found, lambda seed: margins(_size(table, seed)) > 0, criterion)


def _uncompensated(table: int, polarity: int, _: Any) -> Verdict:
    def wrong(seed: int) -> Any:
        found = scores(table, seed)
        return (found.shift[0] > 0) & (found.polarity[0] == polarity)

    first = scores(table)
    found = {"delay (ms)": round(1000 * first.shift[0, 0]), "polarity": int(first.polarity[0, 0])}
    sense = "upright" if polarity > 0 else "reversed"
    return _tested(found, wrong, f"The narrow-band output should be late and {sense}.")


def _fitted_is_enough(_: str) -> Verdict:
    def loss(seed: int) -> float:
        return float((_size(1, seed)[2:5] - _size(1, seed)[5:]).max())

    criterion = "Using the fitted signature should cost no value more than 0.1; Li's lose 0.058."
    return _tested(loss(SEED), lambda seed: loss(seed) <= 0.1, criterion)


def _output(table: int, row: int) -> Claim:
    source, number = ROWS[row]

    def judge(_: float) -> Verdict:
        found, placed = scores(table), bool(_in_place(table)[row, number])
        computed = {
            "correlation": float(found.coefficient[row, number]),
            "delay (ms)": round(1000 * found.shift[row, number]),
        }
        note = f"{_DATA} It should be on time and upright only if the phase is compensated."
        return stand_in(computed, placed == (source != "none"), note)

    return Claim(
        f"figure-{49 + 8 * table + row}",
        f"Output {'with' if table > 1 else 'without'} noise "
        f"(compensator: {source}; filter: {FILTERS[number]})",
        TABLES[table][row][number],
        judge,
        functools.partial(figures.processed, table, row),
    )


def _shown(
    number: int, title: str, said: str, series: Callable[[], Any], test: Callable[[], Verdict]
) -> Claim:
    def draw() -> Any:
        return figures.waveforms(title.lower(), DT, series())

    return Claim(f"figure-{number}", title, said, lambda _: test(), draw)


def _desired(number: int) -> Claim:
    def test() -> Verdict:
        source, used = ROWS[int(_size(1)[:, number].argmax())]
        note = f"{_DATA} This is the best of the eight outputs without noise."
        return stand_in(f"compensator: {source}; filter: {FILTERS[used]}", used == number, note)

    return _shown(
        53 + number,
        f"Desired output ({FILTERS[number]})",
        "The output made with the same filter matches it best",
        lambda: {"desired": experiments.desired()[number]},
        test,
    )


def _compensators() -> dict[str, Doubles]:
    return {source: experiments.compensator(source) for source in experiments.signatures()}


def _similar_compensators() -> Verdict:
    true, fitted = _compensators().values()
    found = likeness(true, fitted, DT, 0.0)
    return stand_in(found, found > 0.9, f"{_DATA} In place, they should correlate at 0.9.")


def _correlations() -> dict[str, Doubles]:
    true, fitted = _compensators().values()
    cross = np.correlate(true, np.pad(fitted, (0, len(true) - len(fitted))), "same")
    return {"auto": np.correlate(true, true, "same"), "cross": cross}


def _spiky(_: str) -> Verdict:
    found = {k: float(v[len(v) // 2] ** 2 / (v @ v)) for k, v in _correlations().items()}
    note = f"{_DATA} The share of energy at zero lag, which should exceed a half in both."
    return stand_in(found, min(found.values()) > 0.5, note)


def _correlation_figure() -> Any:
    series = _correlations()
    return figures.waveforms("compensators", DT, series, -DT * (len(series["auto"]) // 2))


def _white() -> Verdict:
    lags = autocorrelation(inputs.reflectivity(DT), 39)
    found = float(np.abs(lags[1:]).max() / lags[0])
    return stand_in(found, found < 0.2, f"{_DATA} Its autocorrelation should stay under 0.2.")


def _masked() -> Verdict:
    found = abs(likeness(experiments.synthetic(False), experiments.desired()[2], DT))
    note = f"{_DATA} It should match the desired output less well than the processed trace does."
    return stand_in(found, found < _size(1)[4, 2], note)


def _normal() -> Verdict:
    chance = float(normaltest(gaussian_noise(375)).pvalue)
    note = "RANDOM on a reconstructed RAN. The p-value of D'Agostino's test should exceed 0.05."
    return stand_in(chance, chance > 0.05, note)


def _noise_level() -> Verdict:
    found = likeness(experiments.synthetic(True), experiments.synthetic(False), DT)
    note = f"{_DATA} At 5% of the energy, the correlation with the clean trace is near 0.976."
    return stand_in(found, matches(1.05**-0.5, found, 0.01), note)


def _trace(noisy: bool) -> dict[str, Doubles]:
    return {"trace": experiments.synthetic(noisy)}


CLAIMS = [
    _shown(47, "Phase compensators", "They are alike", _compensators, _similar_compensators),
    Claim(
        "figure-48",
        "Correlations of the compensators",
        "Both are spikes",
        _spiky,
        _correlation_figure,
    ),
    _shown(49, "Reflectivity", "It is white", lambda: {"r": inputs.reflectivity(DT)}, _white),
    _shown(50, "Synthetic trace", "It needs processing", lambda: _trace(False), _masked),
    _shown(51, "Random process", "It is normal", lambda: {"noise": gaussian_noise(375)}, _normal),
    _shown(52, "Noisy synthetic trace", "5% noise", lambda: _trace(True), _noise_level),
    *map(_desired, range(len(FILTERS))),
    *(_output(table, row) for table in (1, 2) for row in range(len(ROWS))),
    Claim("table-1", "Correlations without noise", TABLES[1], _table_1),
    Claim("table-2", "Correlations with 5% noise", TABLES[2], _table_2),
    Claim("table-3", "The same, with 5% white noise in the compensator", TABLES[3], _table_3),
    Claim("margins", "The matched filter's margins, from table 1", MARGINS, _published_margins),
    Claim(
        "matched-filter",
        "The matched filter keeps high frequencies and suppresses noise",
        MARGINS,
        functools.partial(_matched_filter, 1),
    ),
    Claim(
        "matched-filter-noisy",
        "The same with 5% noise",
        (100 * margins(np.array(TABLES[2]))).round(1).tolist(),
        functools.partial(_matched_filter, 2),
    ),
    Claim(
        "delay", "Spiking alone delays the data", "8 ms", functools.partial(_uncompensated, 1, 1)
    ),
    Claim(
        "delay-noisy",
        "With noise it also reverses them",
        "20 ms, reversed",
        functools.partial(_uncompensated, 2, -1),
    ),
    Claim(
        "fitted-signature",
        "Processing with the fitted signature",
        "It is accurate enough",
        _fitted_is_enough,
    ),
]
