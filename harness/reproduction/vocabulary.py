"""The words in which the pages give a verdict, and what each means."""

from dataclasses import dataclass

from harness.studies.trials import MOST


@dataclass(frozen=True)
class Term:
    """A label for a reader, and its meaning."""

    label: str
    meaning: str


# By an entry's outcome, in the order in which a study's page lists its claims.
VERDICTS = {
    "reproduced": Term("Reproduced", "We get the published result from the published inputs."),
    "stand-in holds": Term(
        "Holds on stand-ins",
        f"The data were not published. The rate's whole interval is above {MOST:.0%}.",
    ),
    "stand-in inconclusive": Term(
        "Inconclusive", "The conclusion holds on some of our stand-ins and not on others."
    ),
    "stand-in fails": Term(
        "Fails on stand-ins",
        f"The rate's whole interval is below {1 - MOST:.0%}, and a positive control passes.",
    ),
    "differs": Term(
        "Differs", "The published inputs give something else, and a positive control passes."
    ),
    "erratum": Term("Erratum", "The publication, as scanned, contradicts itself or mathematics."),
    "consistent": Term(
        "Consistent", "Two passages agree. No program is run, and nothing is reproduced."
    ),
}
NO_VERDICTS = {
    "unavailable": Term(
        "Not judged",
        "The data are lost, the result turns on a guess of ours, or we found no fair test.",
    ),
    "redrawn": Term("Redrawn", "Our version of a figure, which has no verdict of its own."),
}
OUTCOMES = VERDICTS | NO_VERDICTS

BASES = {
    "decks": Term(
        "from the programs", "A printed program, run on its printed input, gives a number."
    ),
    "prose": Term(
        "words under our test",
        "The study says it in words. The programs and inputs are the printed ones unless the test "
        "says otherwise, but the measure is ours.",
    ),
    "arithmetic": Term("arithmetic", "A formula is evaluated on the stated constants."),
    "comparison": Term(
        "typed constants", "Two places in the publication, as we typed them, should agree."
    ),
}
KINDS_REPRODUCED = ("decks", "prose", "arithmetic")

# The other runs of a test, by their keys in an entry.
RUNS = {
    "reading": "The other reading",
    "control": "Control, to fail",
    "positive": "Control, to pass",
    "beside": "For comparison",
}
