import dataclasses
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness.reproduction.evaluate import Entry, StudyReport
from harness.reproduction.page import page
from harness.studies import STUDIES
from harness.studies.claims import STATUSES, matches, measured

pytestmark = pytest.mark.xdist_group("reproduce")

# Runs once every image has loaded or failed, and leaves the tally in the title.
PROBE = """<script>addEventListener("load", () => { const all = [...document.images];
document.title = `images=${all.length} broken=${all.filter(i => !i.naturalWidth).length}`})
</script>"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("reproduction")
    subprocess.run([sys.executable, "-m", "harness", "reproduce", "--out", out], check=True)
    return out


@pytest.fixture(scope="module")
def entries(folder):
    return [Entry(**entry) for entry in json.loads((folder / "claims.json").read_text())]


@pytest.mark.parametrize("study", STUDIES)
def test_no_status_has_changed(entries, study):
    expected = json.loads((Path(__file__).parent / study / "statuses.json").read_text())
    found = [(entry.id, entry.outcome) for entry in entries if entry.study == study]
    assert sorted(found) == sorted(expected.items())


def test_readme_gives_the_current_totals(entries):
    readme = (Path(__file__).parents[1] / "README.md").read_text()
    counts = [sum(entry.status == status for entry in entries) for status in STATUSES]
    assert f"| {' | '.join(map(str, [len(entries), *counts]))} |" in readme


def test_page_needs_no_network(folder):
    assert not re.search(r"""(src|href)=["']?(https?:)?//""", (folder / "index.html").read_text())


def browse(page_path, profile):
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if browser is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync dump-dom" + " no-sandbox" * (os.geteuid() == 0)
    command = [browser, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={profile}"]
    shown = subprocess.run([*command, page_path.as_uri()], capture_output=True, timeout=120).stdout
    return tuple(map(int, re.search(rb"<title>images=(\d+) broken=(\d+)", shown).groups()))


def test_browser_finds_every_image_and_would_notice_a_missing_one(folder, entries, tmp_path):
    planted = '<img src="figures/planted.png">'
    (folder / "probe.html").write_text((folder / "index.html").read_text() + planted + PROBE)
    figures = sum(entry.figure is not None for entry in entries) + len(STUDIES)
    assert browse(folder / "probe.html", tmp_path) == (figures + 1, 1)


def test_text_is_escaped(entries):
    text = "<script>x</script>"
    entry = dataclasses.replace(entries[0], title=text, note=text, computed={text: [text]})
    html = page([StudyReport(entry.study, [entry], [], "none.png", {})])
    assert "<script>" not in html
    assert "&lt;script&gt;" in html


def test_verdicts_follow_the_values():
    assert matches(4.44, 4.4449, 0.01)
    assert not matches(4.44, 4.4451, 0.01)
    assert not matches(4.44, float("nan"), 0.01)
    assert not matches([], [], 0.01)
    assert [measured(1, False, explained=known).status for known in (True, False)] == [
        "erratum",
        "differs",
    ]
