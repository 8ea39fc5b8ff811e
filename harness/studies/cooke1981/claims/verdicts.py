"""Tests of Cooke's numbers and conclusions. Each note states its criterion."""

from collections.abc import Callable
from typing import Any

import numpy as np

from harness.studies.claims import Verdict, matches, measured, stand_in
from harness.studies.cooke1981 import inputs
from harness.studies.cooke1981.claims import experiments as run
from harness.studies.cooke1981.inputs import DT, errors, recovered
from pyport.arrays import Doubles
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.recursive import recursive_inversion, scale_from_multiple
from pyport.inversion.result import Inversion
from pyport.inversion.source import Trapezoid
from pyport.synthetics import layered_response

Judge = Callable[[Any], Verdict]

SCALES = (0.5, 1.0, 1.5, 2.0, 5.0, 10.0, 100.0)
_EXACT = "The default solver must be within 0.5% and a tenth of a sample."
_RANDOM_EARTHS = 30


def _both(trial: run.Experiment, measure: Callable[[Inversion], Any]) -> dict[str, Any]:
    return {"default solver": measure(trial.default), "Cooke's iteration": measure(trial.cooke)}


def _errors(trial: run.Experiment) -> dict[str, Any]:
    def measure(found: Inversion) -> dict[str, float]:
        impedance, top = errors(found.model, trial.earth)
        return {"impedance error (%)": round(impedance, 3), "top error (samples)": round(top, 3)}

    return _both(trial, measure)


def _parameters(wavelet: Trapezoid | Doubles) -> list[float]:
    assert isinstance(wavelet, Trapezoid)
    return [round(each, 2) for each in (*wavelet.corners, wavelet.phase, wavelet.high_gain)]


def _one_layer(top: float, base: float) -> list[float]:
    return [float(each) for each in layered_response([top, base, 0.0, 0.0])]


def scale_table(_: Any) -> Verdict:
    """Compute the table that the scan lost."""
    values = {
        f"x = {scale:g}": round(float(recursive_inversion([0.2 * scale], 16000.0)[0]))
        for scale in SCALES[:4]
    }
    note = "The scan lost the table's body. These follow from its stated 16,000 and 0.2 (eq. 23)."
    return Verdict("unavailable", values, note)


def distortion_table(published: dict[str, float]) -> Verdict:
    """Measure the relative distortion of the second coefficient by stripping a scaled response."""
    first, second = _one_layer(0.2, 0.1)[:2]
    scales = np.array([float(name.split()[-1]) for name in published])
    found = second / (1.0 - (scales * first) ** 2) / 0.1
    note = (
        "The scan merges rows: 1 at x = 1 is lost, infinity at x = 5 reads +00, and -0.32 at "
        "x = 10 reads 032, of which only the size is compared."
    )
    sizes = np.where(scales == 10, np.abs(found), found)
    agrees = matches(list(published.values()), sizes, np.where(scales == 100, 0.001, 0.01))
    return measured(dict(zip(published, found.round(4).tolist(), strict=True)), agrees, note)


def series(published: list[float]) -> Verdict:
    """Compare eq. 13, as evaluated from its printed terms, with a propagated impulse."""
    found = _one_layer(0.2, 0.5)
    return measured(np.round(found, 9).tolist(), matches(published, found, 1e-9))


def scale_formula(published: float) -> Verdict:
    """Apply appendix A's last formula to signed amplitudes, and to their sizes."""
    first, second, multiple, _ = published * np.array(_one_layer(0.4, -0.5))
    printed = float(np.sqrt(complex(first**2 + first * second**2 / multiple)).real)
    ours = scale_from_multiple(first, second, multiple)
    sizes = float(np.sqrt(first**2 + abs(first * second**2 / multiple)))
    note = (
        "Appendix A works with the sizes of the arrivals and so drops the multiple's minus sign "
        "in eq. 13. On signed amplitudes its square root is imaginary."
    )
    computed = {"from sizes": sizes, "signed, with the minus": ours, "signed, as printed": printed}
    return measured(computed, matches([published] * 2, [sizes, ours], 1e-9), note)


def converging(_: Any) -> Verdict:
    """Figure 2."""
    misfits = run.experiment(2).cooke.misfits[1:]
    holds = bool((np.diff(misfits) < 0).all()) and misfits[-1] < 0.05
    note = "Three layers. Each correction must lower the misfit, to below 5%."
    return stand_in({"misfit": misfits.round(4).tolist()}, holds, note)


def wrong_wavelet(_: Any) -> Verdict:
    """Figure 7."""
    error = run.experiment(14).error(run.sample_by_sample())
    note = (
        "Three layers, with the published wavelets. Layer stripping of the deconvolved trace "
        "stands in for Vandell's program, and also lacks what lies below 5 Hz. Its rms error must "
        "exceed 5%."
    )
    return stand_in({"rms impedance error (%)": round(error, 1)}, error > 5, note)


def wrong_scale(_: Any) -> Verdict:
    """Figure 9."""
    right, wrong = (run.experiment(9).error(run.wrongly_scaled(scale)) for scale in (1.0, 2.0))
    computed = {"rms error (%), scale 1": round(right, 2), "scale 2": round(wrong, 2)}
    return stand_in(computed, wrong > 10 * right, "Three layers. The error must grow tenfold.")


def exact(figure: int, earth: str) -> Judge:
    """Return the judge of a noise-free experiment that should recover everything."""

    def judge(_: Any) -> Verdict:
        trial = run.experiment(figure)
        computed, found = _errors(trial), trial.default
        holds = recovered(found.model, trial.earth) and trial.error(found.impedance) < 0.5
        if "scale" in trial.solve:
            computed["scale"] = _both(trial, lambda each: round(each.scale, 4))
            holds &= abs(found.scale / trial.scale - 1) < 0.005
        if "wavelet" in trial.solve:
            computed["wavelet"] = _both(trial, lambda each: _parameters(each.wavelet))
            computed["wavelet"]["true"] = true = _parameters(trial.true_wavelet)
            holds &= np.allclose(_parameters(found.wavelet), true, rtol=0.005)
        return stand_in(computed, holds, f"{earth} {_EXACT}")

    return judge


def slow_boundary(_: Any) -> Verdict:
    """Figure 12's count of iterations."""
    trial = run.experiment(12)
    counts = _both(trial, lambda each: len(each.misfits) - 1)
    tops = [trial.guess.tops[1], *(trial.stepwise(most).model.tops[1] for most in (1, 2, 3))]
    note = (
        "The count depends on the unpublished guess. Ours is three samples away, and must "
        "arrive at one sample an iteration."
    )
    holds = np.allclose(np.diff(tops), -DT) and recovered(trial.cooke.model, trial.earth)
    return stand_in({"iterations": counts}, holds, note)


def phase_error(_: Any) -> Verdict:
    """Figure 14."""
    trial = run.experiment(14)
    sampled = trial.error(run.sample_by_sample())
    found = _both(trial, lambda each: round(trial.error(each.impedance), 2))
    note = "The trace of figure 7. Both solvers must have under a third of that rms error (%)."
    holds = max(found.values()) < sampled / 3
    return stand_in(found | {"one impedance a sample": round(sampled, 2)}, holds, note)


def noisy(_: Any) -> Verdict:
    """Figure 15."""
    trial = run.experiment(15)
    impedance, top = errors(trial.default.model, trial.earth)
    computed = _errors(trial) | {"wavelet": _both(trial, lambda each: _parameters(each.wavelet))}
    note = "One reflector, white noise. The default solver must be within 10% and one sample."
    return stand_in(computed, impedance < 10 and top < 1, note)


def false_boundaries(_: Any) -> Verdict:
    """Figure 17."""
    trial = run.experiment(17)

    def left(found: Inversion) -> list[float]:
        values = found.model.impedances
        return [round(100 * float(values[layer] / values[layer - 1] - 1), 3) for layer in (3, 5)]

    note = (
        "Four layers, with multiples at the published times. The default solver must leave "
        "under 0.5% at each false boundary; the middle top lies between Cooke's samples."
    )
    holds = np.abs(left(trial.default)).max() < 0.5
    return stand_in({"contrast left (%)": _both(trial, left)}, holds, note)


def hidden_sand(_: Any) -> Verdict:
    """Figure 20."""
    at_sand = round(inputs.WITH_GAS.tops[3] / DT)
    multiple, both = (float(trial.trace[at_sand]) for trial in run.gas(22))
    note = "A hard bed over a 20 ms sand. Both traces must have a trough of over 0.02 at its top."
    return stand_in(
        {"A": round(multiple, 3), "B": round(both, 3)}, max(multiple, both) < -0.02, note
    )


def _gas_summary(figure: int) -> dict[str, Any]:
    def summary(trial: run.Experiment) -> dict[str, Any]:
        return _both(
            trial,
            lambda found: {
                "sand contrast (%)": round(run.sand_contrast(found.impedance), 1),
                "rms error (%)": round(trial.error(found.impedance), 2),
                "bottom over true": round(float(found.impedance[-1] / trial.true[-1]), 3),
            },
        )

    return dict(zip(("A: no gas", "B: gas"), map(summary, run.gas(figure)), strict=True))


def _gas_error(figure: int, solver: str) -> float:
    return max(trial.error(getattr(trial, solver).impedance) for trial in run.gas(figure))


def _tells_gas(figure: int, solver: str) -> bool:
    """Tell whether the sand's contrast is beyond half the true one in B alone."""
    without, with_gas = (run.sand_contrast(getattr(t, solver).impedance) for t in run.gas(figure))
    return with_gas < run.sand_contrast(run.gas(figure)[1].true) / 2 < without


def clean_gas(_: Any) -> Verdict:
    """Figure 22."""
    worst = max(np.abs(trial.default.impedance / trial.true - 1).max() for trial in run.gas(22))
    note = "The default solver must be within 0.5% at every sample of both traces."
    return stand_in(_gas_summary(22), worst < 0.005, note)


def free_gradients(published: float) -> Verdict:
    """Figure 25."""
    bottom = max(trial.cooke.impedance[-1] / trial.true[-1] for trial in run.gas(25))
    note = (
        "Filtered noise at a signal-to-noise ratio of 4; Cooke's level is not given. His "
        "iteration must end above twice the true impedance, on either trace."
    )
    return stand_in(_gas_summary(25), bottom > published, note)


def constrained(figure: int) -> Judge:
    """Return the judge of figure 26 or 27."""

    def judge(_: Any) -> Verdict:
        better = _gas_error(figure, "cooke") < _gas_error(25, "cooke")
        note = (
            "The noise of figure 25. Cooke's iteration must have a smaller rms error than there, "
            "and find over half of the sand's contrast in trace B alone. Noise that peaks at the "
            "sand's top with its sign looks like a sand to any solver."
        )
        return stand_in(_gas_summary(figure), better and _tells_gas(figure, "cooke"), note)

    return judge


def reach(_: Any) -> Verdict:
    """The guideline for a guess."""
    counts = run.successes(_RANDOM_EARTHS)
    note = (
        f"{_RANDOM_EARTHS} random earths, with tops guessed up to half a lobe away and only the "
        "signs of the contrasts right. Cooke's iteration must recover nine in ten."
    )
    computed = {"default solver": counts["default"], "Cooke's iteration": counts["cooke"]}
    return stand_in(computed, counts["cooke"] >= 0.9 * _RANDOM_EARTHS, note)


def weak_multiples(published: float) -> Verdict:
    """The strength of multiples that the scale needs."""
    found = {}
    for earth in (inputs.STRONG_LAYER, inputs.layers([40, 90], [16, 22, 15])):
        clean = blocky_synthetic(earth, [1.0], DT, 100)
        added = 0.004 * np.random.default_rng(inputs.SEED).standard_normal(100)
        trial = run.Experiment(
            earth=earth,
            guess=earth,
            samples=100,
            solve=(*run.LAYERS, "scale"),
            scale=2.0,
            noise=added,
            options={"spread": np.inf},
        )
        share = trial.default.standard_errors["scale"] / trial.default.scale
        found[float(abs(clean[70] / clean[20]))] = share
    note = (
        "One layer, with the same faint noise. The scale's standard error must be under 10% with "
        "a multiple above the published share of the first primary, and over 10% below it."
    )
    holds = all((share < 0.1) == (size > published) for size, share in found.items())
    computed = {f"multiple {size:.2f}": f"{share:.1%}" for size, share in found.items()}
    return stand_in(computed, holds, note)


def difference_step(_: Any) -> Verdict:
    """The accuracy of a finite difference."""

    def slope(step: float) -> Doubles:
        first, second = (
            blocky_synthetic(inputs.layers([70, 130], [16, 24 * k, 19]), inputs.WAVELET, DT, 100)
            for k in (1.0, 1.0 + step)
        )
        return (second - first) / step

    limit = slope(1e-7)
    found = {
        f"step {step:g}": round(float(np.abs(slope(step) - limit).max() / np.abs(limit).max()), 5)
        for step in (0.1, 0.001)
    }
    note = "Three layers. The derivative must be within 10% of its peak at both steps."
    return stand_in(found, max(found.values()) < 0.1, note)


def neighbour(_: Any) -> Verdict:
    """The gain from starting at the adjacent trace's solution."""
    first = run.experiment(16)
    earth = inputs.layers([42, 82, 160, 200], [16, 22.4, 17, 26.5, 20], [0, 0, 50, 0, 0])
    cold, warm = (
        len(run.Experiment(earth, guess, first.samples, first.solve).cooke.misfits) - 1
        for guess in (first.guess, first.cooke.model)
    )
    note = "Figure 16's earth, a little changed. Cooke's iteration must need fewer passes."
    return stand_in({"from the guess": cold, "from the neighbour": warm}, warm < cold, note)


def gas_guess(_: Any) -> Verdict:
    """Figure 21, which is an input."""
    contrast = run.sand_contrast(inputs.GAS_GUESS.sample(DT, run.GAS_SAMPLES))
    note = "An input of figures 22 to 27, built to the description. The sand must be softer."
    return stand_in({"sand contrast (%)": round(contrast, 1)}, contrast < 0, note)


def gas_noise(_: Any) -> Verdict:
    """Figures 23 and 24, which are inputs."""
    added = [
        noisy.trace - clean.trace for noisy, clean in zip(run.gas(25), run.gas(22), strict=True)
    ]
    peak = DT * int(np.abs(added[0]).argmax())
    size = float(added[0][round(peak / DT)])
    note = "An input of figures 25 to 27, built to the description. It must peak at the sand's top."
    holds = np.allclose(added[0], added[1]) and np.isclose(peak, inputs.WITH_GAS.tops[3])
    return stand_in({"time of the peak (s)": round(peak, 3), "peak": round(size, 3)}, holds, note)
