"""Times listing IRI-2016, writing a pair and verifying it: from an empty cache, then again.

Usage: python tools/build_benchmark.py [OTHER_SEISPORT]

OTHER_SEISPORT is the command of another installation, such as release 1.1.0, to time beside this
one. Run it on an idle machine.
"""

import os
import runpy
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# EPST is an Epstein step. Release 1.1.0 does not see its limit in COMMON, which is then zero.
_STUB = 'raise NotImplementedError("write the port of EPST")'
_PORT = """import math
    limit = locals().get("argmax", 0.0)
    d = (x - hx) / sc if sc else math.copysign(math.inf, sc) * (x - hx)
    return {"result": 1 / (1 + math.exp(min(-d, 700))) if abs(d) < limit else float(d > 0)}"""


def timed(command: str, folder: Path, files: list[Path]) -> list[float]:
    """Return the seconds that each of the three steps takes."""
    steps = (
        ["init", *files],
        ["init", *files, "--routine", "EPST", "--force"],
        ["verify", "--pairs", "pairs.py"],
    )
    environment = os.environ | {"XDG_CACHE_HOME": str(folder / "cache")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode.
    seconds = []
    for step in steps:
        if step[0] == "verify":
            (folder / "pairs.py").write_text(
                (folder / "pairs.py").read_text().replace(_STUB, _PORT)
            )
        started = time.perf_counter()
        done = subprocess.run(
            [command, *map(str, step)], cwd=folder, env=environment, capture_output=True, text=True
        )
        seconds.append(time.perf_counter() - started)
        if done.returncode:
            sys.exit(f"{command} {step[0]} failed:\n{done.stdout}{done.stderr}")
    return seconds


def main() -> None:
    """Print a row for each installation and each state of the cache."""
    files = runpy.run_path(str(Path(__file__).with_name("outside_fortran.py")))["iri"]()
    print(f"{'':24}{'list':>8}{'init':>8}{'verify':>8}{'total':>8}")
    commands = {"this": str(Path(sys.executable).with_name("seisport"))}
    if sys.argv[1:]:
        commands["other"] = str(Path(sys.argv[1]).absolute())
    for name, command in commands.items():
        with tempfile.TemporaryDirectory() as folder:
            for cache in ("empty cache", "nothing changed"):
                seconds = timed(command, Path(folder), files)
                figures = "".join(f"{each:8.2f}" for each in (*seconds, sum(seconds)))
                print(f"{f'{name}, {cache}':24}{figures}", flush=True)


if __name__ == "__main__":
    main()
