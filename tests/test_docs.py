"""The manual's examples run, and its tables and links are current."""

import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from legacy_fortran import sources

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
EXAMPLE = re.compile(r"^```(sh|python)\n(.*?)^```", re.M | re.S)
# The tutorial needs a compiler and its own files, and has its own test.
RUNNABLE = [p for p in PAGES if EXAMPLE.search(p.read_text()) and p.stem != "your-own-port"]


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.stem)
def test_examples_run(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    script = []
    for language, code in EXAMPLE.findall(page.read_text()):
        if language == "python":
            script.append(f"python - <<'END_OF_EXAMPLE'\n{code}END_OF_EXAMPLE")
        elif not code.startswith(("make ", "pip ")):
            script.append(code)
    assert script
    done = subprocess.run(
        ["bash", "-ec", "\n".join(script)],
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_api_reference_is_current():
    tool = runpy.run_path(ROOT / "tools" / "api_reference.py")
    assert tool["PAGE"].read_text() == tool["reference"](), "run tools/api_reference.py"


@pytest.mark.parametrize("module", sources.modules())
def test_each_numerical_routine_is_in_its_studys_page(module):
    text = (ROOT / "docs" / "studies" / f"{module.partition('_')[0]}.md").read_text()
    names = {routine.name for routine in sources.wrapped(module)}
    assert names - set(re.findall(r"\w+", text)) == set()
