"""A user's own modules as the port under audit. They are found by running the pairs."""

import ast
import importlib.machinery
import site
import sys
import sysconfig
from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from harness.audit.baseline import Baseline
from harness.audit.mutants import Mutant, all_mutants
from harness.audit.mutation import Population
from harness.audit.population import Module, assigned_names, loaded_name, read_module
from harness.audit.reloading import reload_files
from harness.checking.pair import Pair
from harness.checking.sides import call_python
from harness.checking.suites import file_suite
from harness.runtime.programs import Command
from harness.runtime.shared_library import SharedLibrary

_OURS = [Path(__file__).resolve().parents[2] / name for name in ("harness", "legacy_fortran")]
# Python reaches other languages through these.
_BRIDGES = {"ctypes", "ctypeslib", "cffi", "subprocess", "juliacall", "rpy2"}


class UserPort:
    """The functions that the Python sides run, and the constants that those name."""

    reasons = None

    def __init__(self) -> None:
        self._modules: list[Module] | None = None

    def population(self, baselines: Sequence[Baseline]) -> Population:
        """Find its faults. Each is tried on every pair."""
        mutants = [each for module in self._found(baselines) for each in all_mutants(module)]
        return Population(mutants, lambda _: range(len(baselines)))

    def unseen(self, baselines: Sequence[Baseline]) -> list[str]:
        """Name the libraries and programs that stand as ports, or that the ports call."""
        outside = (
            each.pair for each in baselines if isinstance(each.pair.python, Command | SharedLibrary)
        )
        found = [f"the port of {pair.name}" for pair in outside]
        for module in self._found(baselines):
            if bridges := _BRIDGES & set(_names_in(module.tree)):
                found.append(f"what {module.path.name} calls through {min(bridges)}")
        suffixes = tuple(importlib.machinery.EXTENSION_SUFFIXES)
        files = (
            Path(getattr(each, "__file__", None) or "/") for each in list(sys.modules.values())
        )
        return found + [
            file.name
            for file in files
            if file.name.endswith(suffixes) and _is_users(file.resolve())
        ]

    def planted(self, mutant: Mutant | None, checked: bool) -> Callable[[Baseline], Pair]:
        """Import it afresh with a fault."""
        code = {mutant.module.path: mutant.code()} if mutant else {}
        reload_files([module.path for module in self._modules or ()], code, checked)
        suites: dict[str, Sequence[Pair]] = {}

        def pair_of(baseline: Baseline) -> Pair:
            if (path := Path(baseline.study)) and baseline.study not in suites:
                suites[baseline.study] = file_suite(path, code.get(path.resolve())).pairs
            return next(each for each in suites[baseline.study] if each.name == baseline.pair.name)

        return pair_of

    def _found(self, baselines: Sequence[Baseline]) -> list[Module]:
        if self._modules is None:
            self._modules = _port_modules(baselines)
        return self._modules


def _names_in(tree: ast.AST) -> Iterator[str]:
    """Yield the modules that a module imports, and the attributes that it reads."""
    for node in ast.walk(tree):
        if isinstance(node, ast.alias | ast.ImportFrom):
            yield from (node.name if isinstance(node, ast.alias) else node.module or "").split(".")
        elif isinstance(node, ast.Attribute):
            yield node.attr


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
    modules = [
        read_module(file.stem, file, by_name=False) for file in sorted(files) if _is_own(file)
    ]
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
    return file.suffix == ".py" and _is_users(file)


def _is_users(file: Path) -> bool:
    libraries = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    foreign = [*(Path(each).resolve() for each in libraries), *_OURS]
    return file.is_file() and not any(map(file.is_relative_to, foreign))
