"""SMOOTH against its port in C. First run: cc -shared -fPIC smooth.c -o libsmooth.so"""

from pathlib import Path

from harness import FortranFiles, SharedLibrary

FOLDER = Path(__file__).parent
SOURCE = FortranFiles(FOLDER.parent / "smoothing" / "smooth.f", double=True)
PORT = SharedLibrary(FOLDER / "libsmooth.so")

PAIRS = [SOURCE.pair("SMOOTH", PORT, ignore=["work"], domain={"alpha": (-0.5, 1.5)})]
