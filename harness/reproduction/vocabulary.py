"""The words in which the pages give a verdict, and what each means."""

from dataclasses import dataclass

from harness.studies.trials import DECISIVE


@dataclass(frozen=True)
class Term:
    """A label for a reader, and its meaning."""

    label: str
    meaning: str


# By an entry's outcome, in the order in which a study's page lists its claims.
VERDICTS = {
    "erratum": Term("Erratum", "The publication contradicts itself or mathematics."),
    "differs": Term(
        "Differs", "We find something else, which does not show that the publication is wrong."
    ),
    "stand-in fails": Term(
        "Fails on stand-ins",
        f"The data were not published, and the conclusion fails on at least {DECISIVE:.0%} of our "
        "substitutes. It may still be true of the author's data.",
    ),
    "stand-in inconclusive": Term(
        "Inconclusive", "The conclusion holds on some of our substitutes and not on others."
    ),
    "stand-in holds": Term(
        "Holds on stand-ins",
        f"The data were not published, and the conclusion holds on at least {DECISIVE:.0%} of our "
        "substitutes.",
    ),
    "reproduced": Term("Reproduced", "We get the published result from the published inputs."),
}
NO_VERDICTS = {
    "unavailable": Term(
        "Not judged", "The data are lost, it is a drawing, or we found no fair test of it."
    ),
    "redrawn": Term("Redrawn", "Our version of a figure, which has no verdict of its own."),
}
OUTCOMES = VERDICTS | NO_VERDICTS

BASES = {
    "decks": Term(
        "from the programs", "A printed program, run on its printed input, gives a number."
    ),
    "arithmetic": Term("arithmetic", "A formula is evaluated on the stated constants or tables."),
    "prose": Term(
        "words under our test",
        "The study says it in words. The inputs are the printed ones, but the measure and its "
        "limit are ours.",
    ),
    "comparison": Term("two passages compared", "Two places in the publication should agree."),
}
KINDS_REPRODUCED = ("decks", "arithmetic", "prose")
