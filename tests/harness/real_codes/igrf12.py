from hypothesis import strategies as st
from ports import CODES, field_program

from harness import FortranProgram, Pair, Tolerance


def answers(year, height, latitude, longitude):
    """One place, in geodetic degrees, with the results in the file OUT."""
    return {"stdin": f"OUT\n1\n1\n2\n{year}\n{height}\n{latitude} {longitude}\nHERE\nn\n"}


SOURCE = FortranProgram(*sorted(CODES.glob("igrf12/*.f")))
RANGES = (1900, 2019), (0, 500), (-89, 89), (-179, 179)
INPUTS = st.builds(answers, *(st.integers(*span) for span in RANGES))
PRINTED = Tolerance(1, "rounding can move the last digit", "digit", rounded_integers=True)
PAIRS = [Pair("IGRF", SOURCE, lambda f, stdin: f.run(stdin), field_program, PRINTED, {}, INPUTS)]
