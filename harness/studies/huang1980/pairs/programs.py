"""Pairs of whole programs."""

from hypothesis import strategies as st

from harness import Pair, Tolerance
from harness.studies.engines import RestoredProgram, run_executable
from harness.studies.fixtures import embedded_deck
from harness.studies.huang1980 import inputs
from harness.studies.huang1980.pairs import generated
from harness.studies.pairing import FORMATTED, Cases, Inputs
from harness.studies.programs import chain, program_pair
from pyport.programs.cards import fixed_rows
from pyport.programs.huang1980.section import draw_section
from pyport.programs.plotter import PLOT_FILE, Plotter


def _deck_pair(program: str, noise_values: int, titles: int, models: int) -> Pair:
    def fixed() -> dict[str, Inputs]:
        more = {"50 layers": chain((program, inputs.fullest_deck()))} if models == 1 else {}
        return {"printed deck": chain((program, embedded_deck(program)))} | more

    return program_pair(
        program.upper(),
        published=fixed,
        strategy=generated.decks(noise_values, titles, models).map(
            lambda deck: chain((program, deck))
        ),
        tolerance=FORMATTED,
        share=0.3 / models,
    )


def _section(text: str) -> str:
    plotter = Plotter()
    draw_section(plotter, text)
    return plotter.finish()


def _section_limits() -> Cases:
    def section(linear_gain: int, values: list[float]) -> dict[str, str]:
        # One unit is an inch, so the samples -3 and 8.5 lie on the limits of the pen.
        axes = "".join(f"{0:10.3f}{last:10.3f}{8:10.3f}{4:5d}\n" for last in (8, 2))
        switches = "".join(f"{each:5d}" for each in (2, 0, 0, 2, 0, 0, 0, linear_gain, 2))
        gains = fixed_rows([0, 0.2, 0.9, 1, 0, 0, 0], 7, 10, 3)
        trace = f"{len(values):5d}{1:10.4f}{0.125:10.4f}{0.25:10.4f}{1:20.10f}\n"
        traces = 2 * (trace + fixed_rows(values, 8, 10, 3))
        return {"text": f"{'LONG TITLE' * 6}\n{axes}{switches}\n{gains}{traces}"}

    return {
        "on the limits": section(0, [0.5, 0.0, -3.0, 8.5, -0.25]),
        "linear gain": section(1, [0.5, -0.4, 0.3, -0.2, 0.1]),
    }


PAIRS = [
    program_pair("SPOT", published={"figure 1.1": chain(("spot", ""))}, tolerance=FORMATTED),
    _deck_pair("thyss", 512, 5, 1),
    program_pair(
        "HUANG",
        published={"figures 3.2 and 3.3": chain(("huang", ""))},
        tolerance={
            PLOT_FILE: FORMATTED,
            "*.csv": Tolerance(1e-8, "the listing's pi is 3.14159265"),
        },
    ),
    _deck_pair("mcgil", 1022, 4, 7),
    Pair(
        "SECTION",
        RestoredProgram("secplot"),
        fortran=lambda _, text: run_executable("secplot", text, {})[PLOT_FILE],
        python=_section,
        tolerance=FORMATTED,
        published=_section_limits,
        strategy=st.fixed_dictionaries({"text": generated.section_files()}),
    ),
]
