"""No command destroys an input, or unasked a file that it did not write."""

import itertools
import json
import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import typer.main

from harness.cli import app
from harness.commands import earlier_outputs

TESTS = Path(__file__).resolve().parents[1]
FILTER = "<line.sgy> [out.sgy] --plot [out.png]"
# Each command with all of its <inputs> and [outputs]. After a # come those that it does not name.
COMMANDS = {
    "init": "<twice.f> --routine TWICE --out [new.py]",
    "verify": "--pairs <pairs.py> --json [a.json] --junit [a.xml] --plot [a.png] "
    "# <twice.f> <my_port.py>",
    "record": "--pairs <pairs.py> # <twice.f> [recorded/pairs/twice.npz]",
    "audit": "--pairs <pairs.py> --json [a.json] # <twice.f>",
    "bench": "--pairs <pairs.py> --json [a.json] # <twice.f>",
    "diff": "<line.sgy> <down.sgy>",
    "reproduce": "li1987 --out site # [site/index.html] [site/claims.json] [site/li1987.html]",
    "run": "analog <analog.deck> --out . --plot # <DATA.DAT> [terminal.txt] [PLOT] [analog.png]",
    "info": "<line.sgy>",
    "plot": "<line.sgy> --out [out.png]",
    "convert": FILTER,
    "mute": f"{FILTER} --above 0.3",
    "gain": f"{FILTER} --power 2",
    "inverse-q": f"{FILTER} --q 100",
    "dereverb": f"{FILTER} --water-time 0.1",
    "attribute": f"envelope {FILTER}",
    "signature": f"{FILTER} --source-depth 6 --instrument <pulse.txt>",
    "vibro": f"{FILTER} --pilot <pulse.txt>",
    "vibro --method vibrolokator": f"{FILTER} --sweep 10,40,1 --length 0.2 --down <down.sgy> "
    "--start-time 0",
    "synth": "<well.las> [out.sgy] --plot [out.png] --wavelet <pulse.txt> --time-depth <shots.txt> "
    "--deviation <down.sgy>",
    "tie": "<well.las> <line.sgy> --wavelet <pulse.txt> --time-depth <shots.txt> --plot [out.png] "
    "--wavelet-out [w.txt] --impedance-out [z.txt] --json [a.json] --deviation <down.sgy>",
    "invert": f"{FILTER} --wavelet <pulse.txt> --background <down.sgy> --synthetic-out [s.sgy] "
    "--residual-out [r.sgy] --background-out [b.sgy] --horizons <shots.txt>",
    "invert --method layers": f"{FILTER} --wavelet ricker:25 --guess <shots.txt> "
    "--model-out [m.csv]",
    "decon wiener": f"{FILTER} --signature <pulse.txt>",
    "decon burg": FILTER,
    "decon lattice": FILTER,
    "decon lms": FILTER,
    "decon med": FILTER,
}


@pytest.fixture(autouse=True)
def _inputs(line, monkeypatch):
    monkeypatch.setattr("sys.path", [*sys.path])
    monkeypatch.delitem(sys.modules, "my_port", raising=False)
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    shutil.copy("line.sgy", "down.sgy")
    shutil.copy(TESTS / "releases" / "twice.f", ".")
    for name in ("analog.deck", "DATA.DAT"):
        shutil.copy(TESTS.parent / "fixtures" / "handley1978" / "decks" / name, ".")
    Path("pairs.py").write_text((TESTS / "releases" / "pairs.py").read_text() + "import my_port\n")
    Path("pulse.txt").write_text("time_s amplitude\n0 1\n0.004 -0.5\n0.008 0.2\n")
    for name in ("my_port.py", "well.las", "shots.txt"):
        Path(name).write_text("# Refused before it is read.\n")


def parts(command):
    """Return the command line, its inputs and its outputs."""
    text = COMMANDS[command]
    line = re.sub(r"[][<>]", "", f"{command} {text.partition('#')[0]}")
    outputs = [Path(name) for name in re.findall(r"\[(.*?)\]", text)]
    for path in outputs:
        path.parent.mkdir(parents=True, exist_ok=True)
    return line, re.findall(r"<(.*?)>", text), outputs


def test_every_command_and_every_option_for_a_file_is_tried():
    top = typer.main.get_command(app).commands
    methods = {f"decon {name}": each for name, each in top.pop("decon").commands.items()}
    for name, command in (top | methods).items():
        tried = " ".join(v for key, v in COMMANDS.items() if key.partition(" --")[0] == name)
        assert tried, name
        for option in (each for each in command.params if "FILE" in (each.metavar or "")):
            assert option.param_type_name == "argument" or option.opts[0] in tried.split(), name


@pytest.mark.parametrize("command", COMMANDS)
def test_no_output_replaces_an_input_even_by_force(refused, command):
    line, inputs, outputs = parts(command)
    for source, target in itertools.product(inputs, outputs):
        target.symlink_to(Path(source).resolve())
        assert "is the same file as the input" in refused(f"{line} --force")
        target.unlink()


@pytest.mark.parametrize("command", COMMANDS)
def test_no_output_replaces_a_file_of_the_user_unasked(refused, command):
    line, _, outputs = parts(command)
    for target in outputs:
        target.write_text("A year of work.\n")
        assert re.search(f"{target} exists.* --force", refused(line))
        target.unlink()


def test_a_report_replaces_its_own_kind_or_an_empty_file_and_any_other_by_force(ok, refused):
    verify = "verify hato1986 --only ZERO85 --oracle recorded"
    Path("a.json").touch()
    for _ in range(2):
        ok(f"{verify} --json a.json --junit a.xml")
    assert "not an earlier output" in refused(f"{verify} --json a.xml --junit a.json")
    assert "both name" in refused(f"{verify} --json a.json --junit a.json")
    ok(f"{verify} --json a.xml --force")
    assert json.loads(Path("a.xml").read_text())["checks"][0]["passed"]


def test_the_reports_of_audit_and_bench_are_known_again():
    from harness.audit.report import as_json
    from harness.bench.report import Row

    Path("audit.json").write_text(as_json([], []))
    Path("bench.json").write_text(json.dumps([dict.fromkeys(Row.__dataclass_fields__)]))
    tests = earlier_outputs.is_audit_report, earlier_outputs.is_bench_report
    known = [[test(Path(name)) for name in ("audit.json", "bench.json")] for test in tests]
    assert known == [[True, False], [False, True]]


def test_a_file_in_a_folder_of_data_is_an_input(refused):
    text = Path("pairs.py").read_text()
    Path("pairs.py").write_text(text.replace('"twice.f"))', '"twice.f"), data=["."])'))
    assert "one of the inputs in" in refused("verify --pairs pairs.py --json shots.txt --force")


def test_programs_replace_the_files_of_each_other(ok):
    for program in ("analog --plot", "spot", "airgun", "analog --plot"):
        ok(f"run {program} --out results")
    assert "FREQUENCY" in Path("results/terminal.txt").read_text()


@pytest.mark.fortran
def test_a_damaged_recording_is_named_and_renewed_but_other_arrays_are_kept(ok, refused):
    path, verify = Path("recorded/pairs/twice.npz"), "verify --pairs pairs.py --oracle recorded"
    ok("record --pairs pairs.py")
    path.write_bytes(path.read_bytes()[:100] + b"XXXX" + path.read_bytes()[104:])
    assert f"{path}, which is damaged" in refused(verify)
    assert "recorded 1 of 1" in ok("record --pairs pairs.py")
    assert "1 of 1 checks agree" in ok(verify)
    np.savez(path, mine=np.ones(3))
    assert "not an earlier output" in refused("record --pairs pairs.py")
