"""The thesis's sections, with the pages on which its table of contents starts them."""

FORWARD = "The Forward Model (from p. 18)"
SCALE = "The Scale Factor (from p. 30)"
DERIVATIVES = "Partial Derivatives (from p. 41)"
GUESS = "Generation of the Initial Guess (from p. 46)"
RESULTS = "Results (from p. 50)"
CONCLUSIONS = "Conclusions (from p. 93)"
APPENDIX = "Appendix A (from p. 98)"
