"""Print pip constraints that pin every declared requirement to its lower bound."""

import re
import tomllib
from pathlib import Path

if __name__ == "__main__":
    declared = tomllib.loads((Path(__file__).resolve().parents[1] / "pyproject.toml").read_text())
    project = declared["project"]
    groups = [
        declared["build-system"]["requires"],
        project["dependencies"],
        *project["optional-dependencies"].values(),
    ]
    for requirement in sorted({each for group in groups for each in group}):
        if bound := re.fullmatch(r"([\w-]+)(?:\[.*\])?>=(.+)", requirement):
            print(f"{bound[1]}=={bound[2]}")
