"""The thesis's sections, with the pages on which its table of contents starts them."""

INSTRUMENTS = "Impulse Response of Instruments (from p. 12)"
FAR_FIELD = "Far-field Airgun Array Signature (p. 16)"
VALIDITY = "The Validity of Formulation (from p. 19)"
ESTIMATION = "Wavelet Estimation from Marine Data (from p. 41)"
MARINE = "Wavelet Processing of Marine Data (from p. 58)"
SYNTHETIC = "Wavelet Processing of Synthetic Data (from p. 84)"
