"""No routine's label says more than its publication prints."""

import pytest

from legacy_fortran import sources

# The subprograms whose headings can be read in each publication. Handley and Hato print only
# main programs.
HEADINGS = {
    "huang1980": (
        "ADECON ANALSPE BAFL DATAIN1 DATAIN2 DECON DERIVA2 DRUM FFT2D FLEAST FOLD FORK POLAR "
        "POLATY REMAV SECTION SIGNAL SYNTH WIFLE WLLSEF WVINV ZERO"
    ),
    "handley1978": "",
    "hato1986": "",
    "li1987": (
        "AI ANGUL BOTREF BPASS CONVO CONVO1 CORREL DIRECT DISTAN ERROR FACTOR FFT GAUSS GHOST "
        "GHOST1 INPUT MATRIX MAXMUM MOVE NORMAL OUTPUT PREFFT RANDOM REFLCT REFLEC REFRAC REVERB "
        "SIMIL SOL SOURCE SPECTR SURREF TDELAY WAVE ZERO"
    ),
    "cooke1981": (
        "CRTRMP DIFADB DIFADI DIFADW DIFPHZ EERMS ERMS FOLD FWRD IPDRC LANSW MOVE NTD POLYDV "
        "PRTBND PRTIMP SEARCH TIMU VMXU WAVPAR ZERO"
    ),
}


@pytest.mark.parametrize("module", sources.modules())
def test_a_routine_that_is_not_in_the_publication_says_so(module):
    headings = HEADINGS[module.partition("_")[0]].split()
    for routine in sources.routines(module).values():
        if routine.is_program or routine.name in headings:
            continue
        assert routine.provenance != "printed", routine.path
        if routine.provenance == "repaired":
            assert "repaired. The routine " in routine.path.read_text(), routine.path
