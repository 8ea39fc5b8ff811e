"""The names that checks had in earlier releases, which ``verify --only`` still takes."""

RENAMED = {
    "huang1980": {
        "SYNTH, library timing": "SYNTH against layer_reflectivity",
        "SIGNAL, library": "SIGNAL against lobed_wavelet",
        "DATAIN1, library in other units": "DATAIN1 against berlage_pulse",
        "BAFL, library": "BAFL against lattice_deconvolution",
        "WVINV, library": "WVINV against minimum_entropy_filter",
        "CMPTRC, library": "CMPTRC against the attributes",
    },
    "handley1978": {
        "PRODCT (library)": "PRODCT against sweep_product",
        "TRANSF (library)": "TRANSF against vibrolokator_one and _two",
        "IMSLFT with FFT2 and FFRDR2 (library correlation)": "IMSLFT against correlate_sweep",
        "STEPFT (library)": "STEPFT against stepped_frequency_record",
    },
    "hato1986": {
        "FILT86, rotated in phase": "FILT86 against trapezoid_wavelet",
        "FILT86, as a band-pass filter": "FILT86 against bandpass",
        "MNORM86, and the phase compensator": "MNORM86 against phase_compensator",
        "WTRAN86 twice, and three minimum-phase methods": (
            "WTRAN86 twice, against the minimum-phase methods"
        ),
        "PDCON86, with phase compensation": "PDCON86 against Sengbush-Hato and Ristow-Jurczyk",
        "ATTEN86, library": "ATTEN86 against attenuate",
        "ATTEN86, library inverse": "ATTEN86 against inverse_q",
        "ATTEN86, library defaults": "ATTEN86 against both, at their defaults",
        "ATTEN86, phase velocity": "ATTEN86 against phase_velocity",
    },
    "li1987": {
        "SOL with signed coefficients": "SOL",
        "ANGUL library": "ANGUL against trace_rays",
        "REFLEC library, pre-critical": "REFLEC against trace_rays, pre-critical",
        "REFLCT library, zero offset": "REFLCT against trace_rays, at zero offset",
        "REVERB library, with GHOST1": "REVERB and GHOST1 against the echo filters",
        "SOURCE library, delayed and rotated": "SOURCE against marine_trace",
        "FARSCN library": "FARSCN against estimate_far_field",
        "FARSCN library, as a near trace of two rays": "FARSCN against estimate_near_trace",
        "ERROR library, as misfit and its surface": "ERROR against the misfit of a fit",
        "FFT library, in the whole wavelet processing": "FFT and WIENER against wavelet_processing",
    },
    "cooke1981": {
        "IPDRC, of a recursive inversion": "IPDRC against recursive_inversion",
        "FWRD, library": "FWRD against blocky_synthetic",
        "FWRD, library between samples": "FWRD against tops between samples",
        "ITERAT, library": "ITERAT against invert_stepwise",
        "ITERAT, final model of the default solver": "ITERAT against invert_trace's final model",
        "ITERAT, library with a trapezoid": "ITERAT against invert_stepwise, with a trapezoid",
        "ITERAT, library with every output": "ITERAT against invert_stepwise, every output",
        "POLYDV, as a free surface": "FWRD and POLYDV against layered_response",
        # These two have no exact successor, so they lead to the check of their routine.
        "FWRD, library derivatives": "FWRD against blocky_synthetic",
        "FOLD, as the doublet": "FOLD",
    },
}

WITHDRAWN = {
    "huang1980": (
        "DECON, in the restated lattice",
        "WLLSEF, in the restated minimum-entropy filter",
    ),
    "hato1986": ("CONV85, in the restated Hilbert method",),
    "li1987": (
        "SOURCE, in the restated far-field search",
        "SOURCE, in the restated near-trace search",
        "CONVO1, in the restated ringing between samples",
    ),
    "cooke1981": (
        "IPDRC, in the restated choice of an FFT's length",
        "GAUSS, in the restated first guess",
        "IPDRC, in the restated objective",
        "IPDRC, in the restated solver",
        "IPDRC, in the restated solver of a line",
        "GAUSS, in the restated first guess of chosen traces",
        "IPDRC, in the restated solver of chosen traces",
        "IPDRC, in the restated solver of chosen lines",
    ),
}
WHY_WITHDRAWN = (
    "it compared the library with a second Python copy of the method, which shows nothing about "
    "the Fortran"
)
