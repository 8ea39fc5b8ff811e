import dataclasses
import html
import importlib.metadata
import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from threadpoolctl import threadpool_limits

from harness.reproduction.evaluate import Entry, StudyReport, Verification, judge_claims
from harness.reproduction.findings import FINDINGS, MAIN_CLAIMS, WITHHELD, stated
from harness.reproduction.page import report_files
from harness.reproduction.vocabulary import KINDS_REPRODUCED, VERDICTS
from harness.studies import STUDIES
from harness.studies.trials import FIRST_SEED, MOST

pytestmark = pytest.mark.xdist_group("reproduce")

DOCS = Path(__file__).parents[1] / "docs"
LAST_FIGURES = {"handley1978": 26, "hato1986": 57, "li1987": 72, "cooke1981": 37}
# Once every image has loaded or failed, this tries each filter and leaves the tallies in the title.
PROBE = """<script>addEventListener("load", () => {
const count = (selector, test) => [...document.querySelectorAll(selector)].filter(test).length;
const shown = {};
for (const choice of [...document.querySelectorAll("#filter input")].reverse()) {
  choice.click();
  shown[choice.value] = count("article", (each) => each.offsetHeight);
}
document.title = JSON.stringify([
  count("img", (each) => each.naturalWidth), count("img", (each) => !each.naturalWidth), shown]);
})</script>"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    out = tmp_path_factory.mktemp("reproduction")
    command = [sys.executable, "-m", "harness", "reproduce", "--out", out]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return out, done.stderr


@pytest.fixture(scope="module")
def folder(run):
    return run[0]


@pytest.fixture(scope="module")
def entries(folder):
    return [Entry(**entry) for entry in json.loads((folder / "claims.json").read_text())]


def of(study, entries):
    return [entry for entry in entries if entry.study == study]


@pytest.mark.parametrize("study", STUDIES)
def test_no_status_has_changed(entries, study):
    expected = json.loads((Path(__file__).parent / study / "statuses.json").read_text())
    found = [(entry.id, entry.outcome) for entry in of(study, entries)]
    assert sorted(found) == sorted(expected.items())


def test_progress_is_told_step_by_step(run):
    assert re.findall(r"^\[(\d+)/15\]", run[1], re.M) == [str(n) for n in range(16)]


def test_claims_keep_the_keys_and_status_words_of_the_first_release(folder):
    claims = json.loads((folder / "claims.json").read_text())
    keys = {"study", "id", "title", "published", "computed", "status", "holds", "note", "figure"}
    assert all(keys <= set(claim) for claim in claims)
    words = {"reproduced", "erratum", "stand-in", "differs", "redrawn", "unavailable"}
    assert {claim["status"] for claim in claims} <= words


@pytest.mark.parametrize(("study", "last"), LAST_FIGURES.items())
def test_every_figure_is_accounted_for(entries, study, last):
    assert {f"figure-{n}" for n in range(1, last + 1)} <= {e.id for e in of(study, entries)}


def test_each_verdict_says_where_the_claim_is_printed_and_what_it_was(entries):
    place = re.compile(r"\bpp?\. \d|(section|figure|table|eq\.)s? \d|appendix", re.I)
    for entry in (each for each in entries if each.outcome in VERDICTS):
        assert place.search(entry.source), entry.id
        assert entry.published is not None, entry.id
        assert entry.illustrates is None, entry.id
        assert entry.outcome != "reproduced" or entry.basis in KINDS_REPRODUCED, entry.id


@pytest.mark.parametrize("study", STUDIES)
def test_no_verdict_changes_with_the_seeds(entries, study):
    # As in the command's workers: a second thread changes the last bits of some sums.
    with threadpool_limits(1):
        again = judge_claims(study, 2 * FIRST_SEED)
    assert {e.id: e.outcome for e in again} == {e.id: e.outcome for e in of(study, entries)}
    for first, second in zip(of(study, entries), again, strict=True):
        whole = first.rate and all(v["median"] % 1 == 0 for v in first.computed.values())
        assert whole or (first.computed != second.computed) == bool(first.rate), first.id


def test_every_verdict_from_a_test_of_ours_has_a_control_that_fails(entries):
    tested = [entry for entry in entries if entry.test and entry.outcome in VERDICTS]
    assert {entry.study for entry in tested} == set(STUDIES)
    assert [e.id for e in tested if e.control["passed"] > (1 - MOST) * e.control["trials"]] == []


def test_a_verdict_against_an_author_has_a_control_that_passes_and_rests_on_no_guess(entries):
    against = [entry for entry in entries if entry.outcome in ("differs", "stand-in fails")]
    assert [entry.id for entry in against] == ["noise-gain-vibrolokator"]
    assert all(entry.positive["low"] > MOST and entry.reading is None for entry in against)


def test_a_conclusion_that_holds_does_so_on_each_family_of_stand_ins(entries):
    held = [entry for entry in entries if entry.holds]
    guessed = {"spiking-delay", "noise", "short-filter", "gradient", "noisy-gradients", "neighbour"}
    assert {entry.id for entry in held if entry.reading} == guessed
    assert all(entry.reading["low"] > MOST for entry in held if entry.reading)
    assert [entry.id for entry in held if entry.beside] == []


def test_every_limit_says_where_it_comes_from(folder, entries):
    for entry in (each for each in entries if each.test):
        page = html.unescape((folder / f"{entry.study}.html").read_text())
        assert entry.limits, entry.id
        assert all(each["origin"] and each["origin"] in page for each in entry.limits), entry.id


def test_typed_constants_are_not_counted_as_reproduced(entries):
    typed = {entry.id: entry.outcome for entry in entries if entry.basis == "comparison"}
    assert {"storage", "headline-scores", "margins", "field-basin"} <= set(typed)
    assert set(typed.values()) == {"consistent", "erratum"}


def test_the_report_opens_with_a_row_for_each_study(folder):
    opening = html.unescape((folder / "index.html").read_text()).partition("<h2>")[0]
    lead, _, *rows = opening.split("<tr>")
    assert "No redrawn figure was compared with its original" in lead
    assert f"seisport {importlib.metadata.version('seisport')}" in lead
    assert f"seeds from {FIRST_SEED}" in lead
    for row, study in zip(rows, STUDIES, strict=True):
        main = MAIN_CLAIMS[study]
        wanted = [
            main.statement,
            main.code,
            *(f'#{id}"' for id in main.tests),
            'class="tag',
            f'<a href="figures/{study}-{main.picture}.png"><img',
        ]
        assert [each for each in wanted if each not in row] == []


@pytest.mark.parametrize("study", STUDIES)
def test_the_contents_list_every_statement_whether_judged_or_not(folder, entries, study):
    contents = re.search(
        r'class="contents">(.*?)</ul>', (folder / f"{study}.html").read_text(), re.S
    )
    statements = [e.id for e in of(study, entries) if e.published and not e.illustrates]
    assert sorted(re.findall(r'#([\w.-]+)"', contents[1])) == sorted(statements)


def test_the_findings_rest_on_this_runs_verdicts(entries):
    sentences = [text for text, _ in stated(entries)]
    assert len(sentences) == len(FINDINGS)
    assert WITHHELD not in sentences
    upset = [dataclasses.replace(e, holds=None) if e.holds is False else e for e in entries]
    assert [text for text, _ in stated(upset)].count(WITHHELD) == 1


@pytest.mark.parametrize("study", STUDIES)
def test_the_studys_page_in_the_manual_gives_the_current_rates(entries, study):
    text = (DOCS / "studies" / f"{study}.md").read_text()
    given = re.findall(r"^\|.*\(`([\w.-]+)`\) \| ([\w ]+) \| (\d+ of \d+ \(.*?\)) \|", text, re.M)
    rate = "{passed} of {trials} ({low:.0%} to {high:.0%})"
    assert sorted(given) == sorted(
        (e.id, e.outcome.partition(" ")[2] or "not judged", rate.format(**e.rate))
        for e in of(study, entries)
        if e.rate
    )


def test_the_manual_lists_each_erratum_and_no_other(entries):
    tables = re.findall(r"^### Errata\n(.*?)^##", (DOCS / "errata.md").read_text(), re.M | re.S)
    listed = re.findall(r"\(`([\w-]+)`\)", "".join(tables))
    assert sorted(listed) == sorted(entry.id for entry in entries if entry.status == "erratum")


def test_every_link_leads_to_a_file_and_a_place_in_it(folder, entries):
    for page in ["index", *STUDIES]:
        text = (folder / f"{page}.html").read_text()
        for path, place in re.findall(r'(?:src|href)="(?!data:)([^"#]*)#?([^"]*)"', text):
            target = folder / (path or f"{page}.html")
            assert target.is_file(), path
            assert not place or f'id="{place}"' in target.read_text(), place
        assert [entry.id for entry in of(page, entries) if f'id="{entry.id}"' not in text] == []


def browse(page_path, profile):
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if browser is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync dump-dom" + " no-sandbox" * (os.geteuid() == 0)
    command = [browser, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={profile}"]
    shown = subprocess.run([*command, page_path.as_uri()], capture_output=True, timeout=120).stdout
    return json.loads(re.search(rb"<title>(.*?)</title>", shown)[1])


@pytest.mark.parametrize("study", STUDIES)
def test_a_browser_shows_every_figure_and_filters_by_verdict(folder, entries, study, tmp_path):
    probe, planted = folder / f"probe-{study}.html", '<img src="figures/missing.png">'
    probe.write_text((folder / f"{study}.html").read_text() + planted + PROBE)
    figures = sum(entry.figure is not None for entry in of(study, entries)) + 1
    claims = Counter(entry.outcome for entry in of(study, entries) if entry.illustrates is None)
    assert browse(probe, tmp_path) == [figures, 1, {"": claims.total(), **claims}]


def test_text_is_escaped(folder, entries):
    text, study = "<b>x</b>", "cooke1981"
    marked = [
        dataclasses.replace(each, title=text, note=text, published={text: [text]}, figure=None)
        for each in of(study, entries)
    ]
    picture = next((folder / "figures").iterdir()).read_bytes()
    files = report_files([StudyReport(study, marked, {}, Verification([], picture))])
    for page in ("index.html", f"{study}.html"):
        assert text not in files[page]
        assert "&lt;b&gt;x" in files[page]
