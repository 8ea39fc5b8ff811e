"""Every pair of the study, and those of its programs."""

from hypothesis import strategies as st

from harness.engines import run_executable
from harness.fixtures import embedded_deck
from harness.pair import FORMATTED, Inputs, Pair, Tolerance
from harness.restored import chain, program_pair
from harness.studies.edges import with_edges
from harness.studies.huang1980 import (
    FORTRAN,
    attribute_pairs,
    decon_pairs,
    inputs,
    model_pairs,
    section_pairs,
)
from harness.studies.huang1980.edges import EDGES
from pyport.programs.huang1980.section import draw_section
from pyport.programs.plotter import PLOT_FILE, Plotter


def _deck_pair(program: str, noise_values: int, titles: int, models: int) -> Pair:
    def fixed() -> dict[str, Inputs]:
        more = {"50 layers": chain((program, inputs.fullest_deck()))} if models == 1 else {}
        return {"printed deck": chain((program, embedded_deck(program)))} | more

    return program_pair(
        program.upper(),
        FORTRAN,
        fixed,
        inputs.decks(noise_values, titles, models).map(lambda deck: chain((program, deck))),
        FORMATTED,
        share=0.3 / models,
    )


def _section(text: str) -> str:
    plotter = Plotter()
    draw_section(plotter, text)
    return plotter.finish()


_PAIRS = [
    program_pair("SPOT", FORTRAN, {"figure 1.1": chain(("spot", ""))}, tolerance=FORMATTED),
    _deck_pair("thyss", 512, 5, 1),
    program_pair(
        "HUANG",
        FORTRAN,
        {"figures 3.2 and 3.3": chain(("huang", ""))},
        tolerance={
            PLOT_FILE: FORMATTED,
            "*.csv": Tolerance(1e-8, "the listing's pi is 3.14159265"),
        },
    ),
    _deck_pair("mcgil", 1022, 4, 7),
    Pair(
        "SECTION",
        FORTRAN,
        lambda _, text: run_executable("secplot", text, {})[PLOT_FILE],
        _section,
        FORMATTED,
        strategy=st.fixed_dictionaries({"text": inputs.section_files()}),
    ),
    *model_pairs.PAIRS,
    *decon_pairs.PAIRS,
    *section_pairs.PAIRS,
    *attribute_pairs.PAIRS,
]
PAIRS = with_edges(_PAIRS, EDGES)
