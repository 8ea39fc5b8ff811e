"""The thesis's sections, with the pages on which its table of contents starts them."""

BASIS = "Vibrolokator: Mathematical Basis (from p. 3)"
FILTER = "Discussion of Filter (from p. 8)"
BENCH = "Results of Analog Model (from p. 13)"
ONE_SWEEP = "Vibrolokator: Results of Computer Model (from p. 19)"
TWO_SWEEPS = "Vibrolokator II: Results of Computer Model (from p. 31)"
PARAMETERS = "Discussion of Parameters (from p. 37)"
CONCLUSIONS = "Conclusions (from p. 52)"
