"""The thesis's sections, with the pages on which its table of contents starts them."""

WHITE_NOISE = "Addition of White Noise (from p. 13)"
CONVERSION = "Minimum Phase Conversions (from p. 22)"
COMPENSATOR = "Allpass Phase Compensator (from p. 27)"
ATTENUATION = "Inverse Attenuation Filter (from p. 35)"
DENSE = "Simulation Using Dense Reflectivity and Watergun Signature (from p. 43)"
MISMATCH = "Mismatched Attenuation Constant (from p. 60)"
SPARSE = "Simulation Using Sparse Reflectivity and Klauder Wavelet (from p. 65)"
