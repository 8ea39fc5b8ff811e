"""The five studies. Each has ``pairs``, ``claims`` and ``benchmarks``."""

STUDIES = {
    "huang1980": "Huang, McGillem and Anuta (1980): deconvolution and complex-trace attributes",
    "handley1978": "Handley (1978): the Vibrolokator",
    "hato1986": "Hato (1986): Sengbush-Hato deconvolution",
    "li1987": "Li (1987): airgun signatures and wavelet processing",
    "cooke1981": "Cooke (1981): generalised linear inversion for impedance",
}

# How much of the code behind each study's verdicts is ours.
RECONSTRUCTED = {
    "huang1980": "The programs and their input are printed.",
    "handley1978": "The programs are printed, but for the vendor's Fourier transform and plotting.",
    "hato1986": "The three main programs are printed, but every numerical routine that they call "
    "is our reconstruction.",
    "li1987": "The programs are printed but for one page. They are fixed to one survey, so the "
    "tests follow the method in the text, with our library.",
    "cooke1981": "Most of the listing is illegible, so much of Cooke's iteration is our "
    "reconstruction from his text. Its traces come from its own forward model, as his did.",
}

# The pairs and outputs whose two sides the report draws over each other.
SHOWCASES = {
    "huang1980": (("DECON", "output"), ("BAFL", "result"), ("ADECON", "result")),
    "handley1978": (("PRODCT", "output 1"), ("WEIGHT", "output 1")),
    "hato1986": (("HODCON, after HOPREP and HOAFIL", "hoprep/SEIS.FIL"), ("WTRAN86", "result")),
    "li1987": (("FARSCN", "model"), ("COMPOS", "output 1"), ("WAVPRO job 3", "FOR002.DAT")),
    "cooke1981": (("FWRD", "result"), ("PRTBND", "result")),
}
