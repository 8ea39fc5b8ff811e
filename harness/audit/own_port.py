"""Plants faults in a user's Python port, and lists those that the pairs miss."""

import ast
import functools
import site
import sys
import sysconfig
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from harness.audit.baseline import Baseline
from harness.audit.jobs import map_fresh
from harness.audit.mutants import Mutant, all_mutants, sample
from harness.audit.mutation import SPARE_SECONDS, changed_output, confine
from harness.audit.population import Module, assigned_names, loaded_name, read_module
from harness.audit.reloading import reload_files
from harness.audit.report import Finding
from harness.checking.checks import Tally, call_python
from harness.checking.pair import Pair
from harness.checking.suites import file_suite
from harness.runtime.jobs import Lost, limit_processor_time

_CAUGHT = "caught"
_UNSEEN = "no input tried shows it: it is harmless, or lies where no case goes"
_OURS = [Path(__file__).resolve().parents[2] / name for name in ("harness", "legacy_fortran")]


def missed_faults(baselines: Sequence[Baseline], count: int, seed: int, only: str) -> Finding:
    """Try a sample of the faults in the port. One that changes an output unnoticed fails this."""
    modules = _port_modules(baselines)
    population = [each for module in modules for each in all_mutants(module) if only in each.key]
    chosen = sample(population, count, seed)
    if not chosen:
        return Finding(
            "mutation", True, "nothing was planted: the ports have no arithmetic in Python"
        )
    trial = functools.partial(_fate, baselines, [module.path for module in modules])
    fates = [
        _CAUGHT if isinstance(fate, Lost) else fate for fate in map_fresh(trial, [None, *chosen])
    ]
    if fates.pop(0) != _UNSEEN:
        return Finding(
            "mutation", False, "the port changes when it is imported again, even with no fault"
        )
    missed = [(each, fate) for each, fate in zip(chosen, fates, strict=True) if fate != _CAUGHT]
    missed.sort(key=lambda each: (each[1] == _UNSEEN, each[0].module.name, each[0].node.lineno))
    harmful = sum(fate != _UNSEEN for _, fate in missed)
    summary = (
        f"the pairs catch {len(chosen) - len(missed)} of {len(chosen)} faults planted in the port; "
        f"{harmful} of the others are known to change an output"
    )
    details = [
        line
        for each, fate in missed
        for line in (f"missed at {each.place}", f"  {each.key}", f"  {fate}")
    ]
    figures = {
        "mutants": len(chosen),
        "killed": len(chosen) - len(missed),
        "population": len(population),
        "seed": seed,
        "survivors": [
            {"mutant": each.key, "place": each.place, "verdict": "survived", "evidence": fate}
            for each, fate in missed
        ],
    }
    return Finding("mutation", not harmful, summary, details, figures)


def _fate(baselines: Sequence[Baseline], files: Collection[Path], mutant: Mutant | None) -> str:
    confine()
    code = {mutant.module.path: mutant.code()} if mutant else {}
    reload_files(files, code)
    suites = {
        name: file_suite(Path(name), code.get(Path(name).resolve()))
        for name in dict.fromkeys(each.study for each in baselines)
    }
    pairs: list[Pair] = [
        next(pair for pair in suites[each.study].pairs if pair.name == each.pair.name)
        for each in baselines
    ]
    for baseline, pair in zip(baselines, pairs, strict=True):
        limit_processor_time(SPARE_SECONDS + 10 * baseline.seconds)
        if not Tally(pair).replay(baseline.cases):
            return _CAUGHT
    try:
        effects = map(changed_output, baselines, pairs)
        return next(filter(None, effects), _UNSEEN)
    except Exception as error:
        return f"it raises {type(error).__name__} on further inputs"


def _port_modules(baselines: Sequence[Baseline]) -> list[Module]:
    """Return the user's modules that the Python sides run, with all but the port excluded."""
    ran = _code_run(baselines)
    files = {Path(code.co_filename).resolve() for code in ran}
    # A Numba kernel or a table leaves no trace, and is found by its name among the neighbours.
    ports = {Path(each.study).resolve().parent for each in baselines} | {
        f.parent for f in files if _is_own(f)
    }
    for loaded in list(sys.modules.values()):
        file = Path(getattr(loaded, "__file__", None) or "/").resolve()
        if file.parent in ports:
            files.add(file)
    modules = [read_module(file.stem, file) for file in sorted(files) if _is_own(file)]
    roots = {module.path: list(_functions_run(module, ran)) for module in modules}
    while _add_definitions(modules, roots):
        pass
    for module in modules:
        port = {node for root in roots[module.path] for node in ast.walk(root)}
        module.excluded.update(node for node in ast.walk(module.tree) if node not in port)
    return modules


def _add_definitions(modules: Sequence[Module], roots: dict[Path, list[ast.AST]]) -> bool:
    """Add the functions and constants that the port names, and tell whether there were any."""
    nodes = (node for each in roots.values() for root in each for node in ast.walk(root))
    names = set(map(loaded_name, nodes))
    added = [
        (module.path, statement)
        for module in modules
        for statement in module.tree.body
        if _defined(statement) & names and statement not in roots[module.path]
    ]
    for path, statement in added:
        roots[path].append(statement)
    return bool(added)


def _defined(statement: ast.stmt) -> set[str]:
    return {statement.name} if isinstance(statement, ast.FunctionDef) else assigned_names(statement)


def _code_run(baselines: Sequence[Baseline]) -> set[CodeType]:
    ran: set[CodeType] = set()

    def notice(frame: FrameType, *_: Any) -> None:
        ran.add(frame.f_code)

    earlier = sys.gettrace()
    sys.settrace(notice)
    try:
        for baseline in baselines:
            for case in baseline.cases:
                call_python(baseline.pair, case.inputs)
    finally:
        sys.settrace(earlier)
    return ran


def _functions_run(module: Module, ran: Collection[CodeType]) -> Iterator[ast.AST]:
    """Yield the functions that ran, known by their columns, since lambdas share lines."""
    own = (code for code in ran if Path(code.co_filename).resolve() == module.path)
    spans = {span for code in own for span in code.co_positions()}
    for function in ast.walk(module.tree):
        if isinstance(function, ast.FunctionDef | ast.Lambda):
            body = function.body if isinstance(function.body, list) else [function.body]
            parts = (n for part in body for n in ast.walk(part) if isinstance(n, ast.expr))
            if any(
                (n.lineno, n.end_lineno, n.col_offset, n.end_col_offset) in spans for n in parts
            ):
                yield function


def _is_own(file: Path) -> bool:
    libraries = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    foreign = [*(Path(each).resolve() for each in libraries), *_OURS]
    return file.suffix == ".py" and file.is_file() and not any(map(file.is_relative_to, foreign))
